// Command pools and command buffers. The app locks a command buffer while it records, so nothing
// here does.
#pragma once

#include "core/debug_groups.h"
#include "core/device.h"
#include "core/pool.h"
#include "core/use_set.h"
#include "track/usage_scope.h"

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

// Whether a buffer is pending is for object_in_use to say.
typedef enum {
    LIFECYCLE_INITIAL,
    LIFECYCLE_RECORDING,
    LIFECYCLE_EXECUTABLE,
    LIFECYCLE_SPENT,   // submitted, and begun with ONE_TIME_SUBMIT
    LIFECYCLE_INVALID, // its recording failed: see `error`
} Lifecycle;

typedef struct EventChange EventChange;

// Zeroed for each recording. What does not fit comes from the buffer's arena.
typedef struct {
    VkCommandBufferUsageFlags usage;
    uint32_t command_count;
    uint32_t first_work; // the number of its first action or barrier, or 0
    uint32_t last_work;
    uint32_t submissions; // written under the progress lock
    bool has_findings;
    bool unchecked; // it has been counted as such
    Doubts doubts;
    Ref last_retired; // the device's, when it began
    Ref retired_seen; // the same, when its state was last found whole
    UsageScope usage_scope;
    DebugGroups groups;
    EventChange *events; // see api/barrier/event.h
} Recording;

// What each subject keeps of a recording. They lie in one block with the record, which
// api/command_buffer/lifecycle.c lays out.
typedef struct Bindings Bindings;
typedef struct DrawState DrawState;
typedef struct PassState PassState;
typedef struct QueryState QueryState;

typedef struct CommandBuffer {
    Pooled base;
    Device *device;
    uint32_t situation;
    VkQueueFlags queue_flags; // with the transfer bit that graphics and compute imply
    UseSet uses;
    Recording recording;
    DrawState *draw;
    Bindings *bindings;
    PassState *pass;
    QueryState *queries;
    Arena arena;
    Lifecycle lifecycle;
    VkCommandBufferLevel level;
    VkCommandPoolCreateFlags pool_flags;
    uint32_t queue_family;
    // Differs for each recording. It is the `detail` under which a primary uses a secondary.
    uint64_t recording_number;
    uint64_t checked_in_call; // see Progress.calls
    Cause *error;
    bool open_in_driver; // the driver's buffer was begun and never ended
    // Repeats of portability findings, counted here since threads that record share no memory.
    uint32_t findings[RULE_PORTABILITY_COUNT];
    void *loader_data; // what the handle of an invalid buffer points to
} CommandBuffer;

// Counts a submit, or with -1 takes it back.
void command_buffer_count_submission(CommandBuffer *commands, int change);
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

// Notes that the GPU will use an object, so that a submit sees whether it is still there and marks
// it as in use. Guards do this, with a `detail` of 0, for each handle that they check.
// Returns false when memory runs out.
static inline bool command_buffer_use(CommandBuffer *commands, const Object *object,
                                      uint64_t detail)
{
    return use_set_add(&commands->uses, object, detail) != NULL;
}

// Walks all that the buffer uses.
bool command_buffer_walk(Walk *walk, const CommandBuffer *commands);
// The same when a recording ends, without what cannot have changed since its command was checked.
bool command_buffer_walk_again(Walk *walk, const CommandBuffer *commands);
