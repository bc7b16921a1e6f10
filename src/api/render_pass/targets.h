// What a subpass, or a dynamic render pass, draws to. Both are described in the same terms.
#pragma once

#include "core/object.h"

#include <vulkan/vulkan_core.h>

// Equal addresses mean compatible render passes. It lasts as long as the device.
typedef struct PassCompatibility PassCompatibility;

enum {
    MAX_COLOR_SLOTS = 32 // a pass or pipeline with more goes unchecked
};

// What a pipeline or a secondary must agree on with the pass. Zero it before filling it in.
typedef struct {
    const PassCompatibility *render_pass; // NULL for dynamic rendering
    uint32_t subpass;
    uint32_t view_mask;
    VkFormat depth_format; // VK_FORMAT_UNDEFINED without that aspect
    VkFormat stencil_format;
    uint32_t color_count; // unused slots included
    uint32_t used_colors; // a bit for each slot whose format is not VK_FORMAT_UNDEFINED
    VkFormat color_formats[MAX_COLOR_SLOTS];
} Targets;

// For dynamic rendering. `color_count` is at most MAX_COLOR_SLOTS, and NULL formats are undefined.
Targets targets_of_formats(uint32_t view_mask, uint32_t color_count, const VkFormat *color_formats,
                           VkFormat depth_format, VkFormat stencil_format);
// Takes a lock, so it is not for recording. NULL when memory runs out.
const Targets *targets_intern(Device *device, const Targets *targets);

// A format with depth and stencil is attached twice, once in each role.
typedef enum {
    ROLE_COLOR,
    ROLE_DEPTH,
    ROLE_STENCIL,
    ROLE_COLOR_RESOLVE,
    ROLE_DEPTH_RESOLVE,
    ROLE_STENCIL_RESOLVE,
    ROLE_INPUT,
    ROLE_SHADING_RATE,
    ROLE_DENSITY_MAP,
    ROLE_COUNT
} AttachmentRole;

enum {
    SINGLE_ROLE_COUNT = 6 // the roles that a subpass fills at most once
};

// Sets of roles, with a bit for each.
enum {
    ROLES_COLOR = 1 << ROLE_COLOR | 1 << ROLE_COLOR_RESOLVE,
    ROLES_DEPTH_STENCIL =
        1 << ROLE_DEPTH | 1 << ROLE_STENCIL | 1 << ROLE_DEPTH_RESOLVE | 1 << ROLE_STENCIL_RESOLVE,
    ROLES_FULL_SIZE = ROLES_COLOR | ROLES_DEPTH_STENCIL | 1 << ROLE_INPUT,
};

// One use of an attachment by a subpass. Unused slots have none.
typedef struct {
    Ref view;       // NO_REF in a render pass's record
    uint32_t index; // among the render pass's attachments
    uint32_t slot;  // among the colour or input attachments
    AttachmentRole role;
    VkFormat format;
    VkSampleCountFlagBits samples;
    VkAttachmentLoadOp load_op;
    VkAttachmentStoreOp store_op;
    VkImageLayout layout;
    bool read_only; // by its role or its layout
    bool first_use; // in the render pass, so the load op applies here
    bool last_use;  // the same for the store op
} Attachment;

// Those of a subpass dependency, or of the VkMemoryBarrier2 that replaces them.
typedef struct {
    VkPipelineStageFlags2 source, destination;
    VkAccessFlags2 source_accesses, destination_accesses;
    uint64_t flags; // VkDependencyFlags, widened so that the struct has no padding
} DependencyMasks;

DependencyMasks dependency_masks(const VkSubpassDependency2 *dependency);

typedef struct {
    const Targets *targets;        // interned, in a render pass's record
    const Attachment *attachments; // a resolve target follows its source
    const DependencyMasks *self_dependencies;
    uint32_t self_dependency_count;
    uint32_t attachment_count;
    // What rasterizationSamples must equal. 0 if any will do, or if an extension leaves it open.
    VkSampleCountFlags samples;
    VkImageAspectFlags read_only; // depth and stencil
    // Depth and stencil, where VkRenderingInfo has a null pointer. Unlike a null view, that asks
    // nothing of the formats of pipelines.
    VkImageAspectFlags omitted;
    bool renders_to_single_sampled;
    bool resolves_freely; // by a shader
} Subpass;

static inline bool targets_have_attachment(const Targets *targets)
{
    return targets->used_colors || targets->depth_format || targets->stencil_format;
}

#define FOR_EACH_ATTACHMENT(attachment, subpass) \
    for (const Attachment *attachment = (subpass)->attachments; \
         attachment && attachment < (subpass)->attachments + (subpass)->attachment_count; \
         attachment++)

static inline bool role_is_drawn_to(AttachmentRole role)
{
    return role <= ROLE_STENCIL;
}

static inline bool role_is_resolve(AttachmentRole role)
{
    return role >= ROLE_COLOR_RESOLVE && role <= ROLE_STENCIL_RESOLVE;
}

// For a role that is drawn to.
static inline AttachmentRole role_resolve_of(AttachmentRole role)
{
    return (AttachmentRole)(role + ROLE_COLOR_RESOLVE);
}

// What a resolve target of the subpass resolves, or NULL if that slot is unused.
static inline const Attachment *subpass_resolve_source(const Subpass *subpass,
                                                       const Attachment *target)
{
    const Attachment *source = target == subpass->attachments ? NULL : target - 1;
    return source && role_resolve_of(source->role) == target->role && source->slot == target->slot
               ? source
               : NULL;
}

// The aspect that a role stands for, or 0 for an input attachment, which may have any.
VkImageAspectFlags role_aspect(AttachmentRole role);
// Which of depth and stencil cannot be written in this layout.
VkImageAspectFlags layout_read_only_aspects(VkImageLayout layout);
bool role_is_read_only(AttachmentRole role, VkImageLayout layout);
// Whether an extension lets colour and depth attachments have different sample counts.
bool device_mixes_samples(const Device *device);
// Whether the rasterizer's sample count may differ from that of the attachments.
bool device_frees_rasterizer_samples(const Device *device);

// For messages, such as "color attachment 2".
typedef struct {
    char text[48];
} AttachmentName;

AttachmentName attachment_name(const Attachment *attachment);
#define ATTACHMENT_NAME(attachment) (attachment_name(attachment).text)

// Fills in `samples` and `read_only`, and the formats of `targets`, from the attachments.
// `chain` is the pNext of the subpass description or the rendering info.
void subpass_summarize(Subpass *subpass, Targets *targets, const Device *device, const void *chain);
