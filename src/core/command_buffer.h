// Command pools and command buffers. The app locks a command buffer while it records, so nothing
// here does.
#pragma once

#include "core/debug_groups.h"
#include "core/device.h"
#include "core/pool.h"
#include "core/use_set.h"

typedef struct {
    Pool base;
    VkCommandPoolCreateFlags flags;
    uint32_t queue_family;
} CommandPool;

// What may stand in the way of a command. A generated entry point tests the bits that concern its
// command all at once.
enum {
    SITUATION_NOT_RECORDING = 1 << 0,
    SITUATION_SPOILED = 1 << 1, // it has an error, and drops further commands
    SITUATION_OPAQUE = 1 << 2,  // it was allocated unchecked, so not even its level is known
    SITUATION_INSIDE_PASS = 1 << 3,
    SITUATION_OUTSIDE_PASS = 1 << 4,
    SITUATION_SECONDARIES_ONLY = 1 << 5, // the subpass takes no inline draws
    SITUATION_SUSPENDED = 1 << 6,        // a pass is waiting to be resumed
};

// Whether a buffer is pending is for object_pending to say.
typedef enum {
    LIFECYCLE_INITIAL,
    LIFECYCLE_RECORDING,
    LIFECYCLE_EXECUTABLE,
    LIFECYCLE_SPENT,   // submitted, and begun with ONE_TIME_SUBMIT
    LIFECYCLE_INVALID, // its recording failed: see `error`
} Lifecycle;

typedef struct EventChange EventChange;

// A use that each submit must look at, since it can go wrong while no count of Changes moves.
typedef struct WatchedUse {
    struct WatchedUse *next;
    uint32_t index; // among the uses
} WatchedUse;

// Zeroed for each recording. What does not fit comes from the command buffer's arena.
typedef struct {
    VkCommandBufferUsageFlags usage;
    uint32_t command_count;
    uint32_t first_work; // the number of its first action or barrier, or 0
    uint32_t last_work;
    uint32_t suspended_at; // the number of the command that left a render pass suspended, or 0
    uint16_t checkpoint;   // what a use gets now: see track/checkpoints.h
    uint8_t idle_points;   // a bit for each bind point that has had no action since the last one
    bool unchecked;        // it has been counted as such
    atomic_bool submitted;
    Doubts doubts;
    uint64_t destructions_seen; // the device's, when all that is bound was last found alive
    uint64_t whole_at;          // recording_changes, when all its uses were last found whole
    _Atomic uint64_t verdict;   // what its latest submit found: see api/submit/recording_checks.c
    _Atomic Ref executor;       // of a secondary: the primary that it was last recorded into
    uint32_t device_mask;       // that it was begun with, or 0 for all devices
    WatchedUse *watched;
    DebugGroups groups;
    EventChange *events; // see api/barrier/event.h
} Recording;

// Repeats of portability findings are counted here, since threads that record share no memory.
typedef struct {
    bool any;
    uint32_t counts[RULE_PORTABILITY_COUNT];
} RepeatedFindings;

// What each subject keeps of a recording. They lie in one block with the record, which
// api/command_buffer/lifecycle.c lays out. A check only has the pointers to const below, and a hook
// gets a writable one from a function such as draw_state_of.
typedef struct Accesses Accesses;
typedef struct Bindings Bindings;
typedef struct DrawState DrawState;
typedef struct PassState PassState;
typedef struct QueryState QueryState;

typedef struct CommandBuffer {
    Pooled base;
    Device *device;
    CommandPool *pool; // NULL if it is opaque or invalid
    uint32_t situation;
    VkQueueFlags queue_flags; // with the transfer bit that graphics and compute imply
    UseSet uses;
    Recording recording;
    const Accesses *accesses;
    const DrawState *draw;
    const Bindings *bindings;
    const PassState *pass;
    const QueryState *queries;
    RepeatedFindings *findings;
    Arena arena;
    Lifecycle lifecycle;
    VkCommandBufferLevel level;
    VkCommandPoolCreateFlags pool_flags;
    uint32_t queue_family;
    uint32_t recording_number; // differs for each recording, and fits the detail of a use
    Cause *error;
    bool open_in_driver; // the driver's buffer was begun and never ended
    void *loader_data;   // what the handle of an invalid buffer points to
} CommandBuffer;

void command_buffer_note_submit(CommandBuffer *commands);
// Keeps the first error, and takes over the caller's reference.
void command_buffer_spoil(CommandBuffer *commands, Cause *error);

// What is not known of the recording, be it for its own commands or for those that went unseen.
static inline Doubts command_buffer_doubts(const CommandBuffer *commands)
{
    return commands->recording.doubts | device_doubts(commands->device);
}

// Counts the recording as unchecked, once, and adds to its doubts.
COLD void command_buffer_doubt(CommandBuffer *commands, Doubts doubts, UncheckedReason reason);

// Forgets the bound pipelines, or the open pass, which a command has changed unseen.
static inline void command_buffer_forget(CommandBuffer *commands, Doubts state)
{
    object_kinds[KIND_CommandBuffer].object_class->forget(&commands->base.object, state);
}

static inline bool command_buffer_is_in_pass(const CommandBuffer *commands)
{
    return commands->situation & SITUATION_INSIDE_PASS;
}

// `situation` is OUTSIDE_PASS with or without SUSPENDED, or INSIDE_PASS with or without
// SECONDARIES_ONLY.
static inline void command_buffer_set_pass(CommandBuffer *commands, uint32_t situation)
{
    uint32_t all = SITUATION_INSIDE_PASS | SITUATION_OUTSIDE_PASS | SITUATION_SECONDARIES_ONLY |
                   SITUATION_SUSPENDED;
    commands->situation = (commands->situation & ~all) | situation;
}

// Changes when something that a recording uses may have been destroyed or rewritten.
static inline uint64_t recording_changes(const Device *device)
{
    return device_destructions(device, REACH_RECORDING) + device_destructions(device, REACH_SET) +
           device_destructions(device, REACH_LARGE_ARRAY) + atomic_load(&device->changes.rewrites);
}

// Notes that the GPU will use an object, and returns its first use. Guards do this, with a `detail`
// of 0, for each handle that they check. Returns NULL when memory runs out.
Use *command_buffer_use(CommandBuffer *commands, const Object *object, uint32_t detail);
// The same, for a use that each submit must look at.
Use *command_buffer_watch(CommandBuffer *commands, const Object *object, uint32_t detail);

// For a use that is there already. Returns false when memory runs out.
bool command_buffer_watch_at(CommandBuffer *commands, uint32_t index);

#define FOR_EACH_WATCHED(watched, commands) \
    for (const WatchedUse *watched = (commands)->recording.watched; watched; \
         watched = watched->next)

// The secondary that a use executes, if it still has that recording. Otherwise NULL.
static inline CommandBuffer *use_secondary(const Use *use)
{
    Object *object = ref_get(use->ref);
    CommandBuffer *secondary =
        object && object->kind == KIND_CommandBuffer ? (CommandBuffer *)object : NULL;
    return secondary && secondary->recording_number == use->detail ? secondary : NULL;
}
