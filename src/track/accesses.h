// How a recording uses its buffers and images.
//
// An access is a resource, a range, a usage and a layout. A hook emits each once, when its command
// has been allowed, and the recording keeps the first and the last for each resource. The first
// says what the recording expects to find, and the last what it leaves for later work. A buffer's
// two usages lie in its Use. An image's Use leads to a record that has both for each subresource.
//
// What shaders reach through a descriptor set is not copied here. The set is one use, and
// api/descriptor/set_accesses.h gives its accesses to whoever needs them.
#pragma once

#include "core/command_buffer.h"
#include "track/subresource_map.h"

typedef enum {
    USAGE_NONE,
    USAGE_VERTEX,
    USAGE_INDEX,
    USAGE_INDIRECT,
    USAGE_UNIFORM,
    USAGE_SAMPLED,
    USAGE_STORAGE_READ,
    USAGE_STORAGE_WRITE,
    USAGE_TRANSFER_READ,
    USAGE_TRANSFER_WRITE,
    USAGE_ATTACHMENT_READ,
    USAGE_ATTACHMENT_WRITE,
    USAGE_BARRIER,
    USAGE_COUNT
} Usage;

// For messages, such as "a vertex buffer".
const char *usage_noun(Usage usage);

// Expected, any layout will do. Left behind, nothing is known of it.
#define LAYOUT_UNKNOWN VK_IMAGE_LAYOUT_MAX_ENUM

typedef struct {
    const Object *image;
    Subresources whole; // all that the image has
    Subresources range; // within that
    Usage usage;
    VkImageLayout layout;       // what the command expects
    VkImageLayout final_layout; // what it leaves
    bool is_transition;
    CommandId command_id;
    // A message names the argument that gives `layout`, or without one the command's number.
    const char *member;
    uint32_t command;
} ImageAccess;

typedef struct {
    Ref image;
    bool has_transitions;
    SubresourceMap map;
} ImageRecord;

typedef struct StatusChange StatusChange;

// Zeroed at vkBeginCommandBuffer. All that it points to lies in the arena.
struct Accesses {
    ImageRecord **images; // the detail of an image's use is an index, counted from 1
    uint32_t image_count;
    uint32_t image_capacity;
    bool changes_textures; // it has a transition of an image that no pass or shader can write
    // See track/checkpoints.h.
    uint32_t checkpoint_count;
    StatusChange *first_change, *last_change;
};

static inline Accesses *accesses_of(CommandBuffer *commands)
{
    return (Accesses *)commands->accesses;
}

// These three take a resource that the command's guard has noted.
ALWAYS_INLINE void track_buffer_use(Use *use, Usage usage)
{
    if (UNLIKELY(!use->usage.first))
        use->usage.first = (uint8_t)usage;
    use->usage.last = (uint8_t)usage;
}

void track_buffer(CommandBuffer *commands, const Object *buffer, Usage usage);
// Returns false when memory runs out, as does the next.
bool track_image(CommandBuffer *commands, const ImageAccess *access);
// The accesses of a secondary's images become those of the command that executes it.
bool track_secondary_images(CommandBuffer *commands, const CommandBuffer *secondary);

// NULL if the recording has no access to the image.
const SubresourceMap *recorded_subresources(const CommandBuffer *commands, const Object *image);

#define FOR_EACH_IMAGE_RECORD(record, commands) \
    for (ImageRecord *const *at = (commands)->accesses->images, *record = NULL; \
         at && at < (commands)->accesses->images + (commands)->accesses->image_count && \
         (record = *at); \
         at++)

// Whether commands that the layer could not follow may have changed any image's layout.
static inline bool layouts_are_lost(const CommandBuffer *commands)
{
    return command_buffer_doubts(commands) & (DOUBT_LAYOUTS | DOUBT_PASS) ||
           commands->situation & SITUATION_OPAQUE;
}
