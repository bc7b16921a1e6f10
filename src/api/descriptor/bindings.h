// The descriptor sets and push constants that a command buffer has bound.
#pragma once

#include "api/descriptor/pipeline_needs.h"
#include "core/command_buffer.h"

typedef struct Descriptor Descriptor;

typedef enum {
    BIND_POINT_GRAPHICS,
    BIND_POINT_COMPUTE,
    BIND_POINT_OTHER, // ray tracing and the like, where nothing is checked against a pipeline
    BIND_POINT_COUNT
} BindPoint;

static inline BindPoint bind_point_of(VkPipelineBindPoint point)
{
    return (BindPoint)MIN((uint32_t)point, (uint32_t)BIND_POINT_OTHER);
}

typedef struct {
    Ref set;            // NO_REF for pushed descriptors
    uint32_t first_use; // of the set, as an index into the command buffer's uses
    const LayoutContents *through;
    // These two come from the arena, and are used again by later binds.
    Descriptor *pushed;
    uint32_t *dynamic_offsets; // only kept for the portability rules
    uint32_t pushed_capacity;
    uint32_t offset_capacity;
} BoundSet;

// The masks have a bit for each set number.
typedef struct {
    const PipelineNeeds *latest;  // what the latest draw or dispatch needed
    const PipelineNeeds *checked; // the same, or NULL if the rules on accesses were left out
    uint32_t dirty;               // bound or disturbed since then
    uint32_t bound;
    uint32_t disturbed; // at some time, for the message about a set that is not bound
    uint32_t unvisited; // bound since the usage scope last cleared this
    uint32_t writable;  // has had a set that may hold something that a pass can write
    BoundSet *sets;
    const LayoutContents *sole_layout; // if not NULL, each bound set was bound through it
} BindPointState;

// What has been pushed through the layouts that have these ranges.
typedef struct PushState PushState;
struct PushState {
    const PushRanges *ranges;
    VkShaderStageFlags stages;
    ShaderPushWords words; // only kept for the portability rules
    PushState *next;
};

// What has been bound or pushed since the subpass began, for WebGPU's rules: its passes start with
// nothing bound. Only kept for the portability rules.
typedef struct {
    const PipelineNeeds *needs; // of the latest draw or dispatch
    bool writes;                // some draw has had writable storage
    bool pipeline;
    bool index_buffer;
    bool pushed;
    uint32_t sets;
    uint64_t vertex_buffers;
} UsageScope;

// Zeroed at vkBeginCommandBuffer.
struct Bindings {
    BindPointState points[BIND_POINT_COUNT];
    PushState *pushes;
    UsageScope scope;
    const PipelineLayout *latest_layout; // spares a lookup; it may have been destroyed since
};

static inline Bindings *bindings_of(CommandBuffer *commands)
{
    return (Bindings *)commands->bindings;
}

// Forgets all sets and push constants, as vkCmdExecuteCommands does.
static inline void bindings_reset(Bindings *bindings)
{
    for (BindPoint point = 0; point < BIND_POINT_COUNT; point++)
        bindings->points[point] = (BindPointState){.sets = bindings->points[point].sets};
    for (PushState *push = bindings->pushes; push; push = push->next)
        *push = (PushState){.ranges = push->ranges, .next = push->next};
}
