// The pipelines, buffers and dynamic state that a command buffer has bound.
#pragma once

#include "api/buffer/buffer.h"
#include "api/descriptor/bindings.h"
#include "api/draw/dynamic_values.h"
#include "core/command_buffer.h"
#include "util/arena.h"
#include "util/range.h"

// What a draw has found in order. A change clears the bits that depend on it.
enum {
    CHECKED_PIPELINE = 1 << 0, // against the subpass, with the dynamic state
    CHECKED_MESH_STAGE = 1 << 1,
    CHECKED_VERTEX_INPUT = 1 << 2,
    CHECKED_VERTEX_BUFFERS = 1 << 3,
    CHECKED_INDEX_BUFFER = 1 << 4,
    CHECKED_SCISSOR = 1 << 5,
    CHECKED_BUFFERS = CHECKED_VERTEX_BUFFERS | CHECKED_INDEX_BUFFER,
};

// The CHECKED_ bits that each kind of draw needs.
typedef enum {
    DRAW_MESH = CHECKED_PIPELINE | CHECKED_SCISSOR | CHECKED_MESH_STAGE,
    DRAW_VERTICES =
        CHECKED_PIPELINE | CHECKED_SCISSOR | CHECKED_VERTEX_INPUT | CHECKED_VERTEX_BUFFERS,
    DRAW_INDEXED = DRAW_VERTICES | CHECKED_INDEX_BUFFER,
} DrawKind;

// The numbers are 0 where only the GPU knows them.
typedef struct {
    DrawKind kind;
    uint32_t count; // of vertices or indices
    uint32_t instance_count;
    uint32_t first;
    uint32_t first_instance;
} Draw;

typedef struct {
    Ref pipeline;
    const PipelineNeeds *needs;
    bool unknown; // shader objects or a shader group may have taken its place
} BoundPipeline;

typedef struct {
    Ref buffer; // NO_REF for a null one, which has no size, or for a range of addresses
    VkDeviceSize size;
    uint32_t address; // the low bits of where the range starts in its memory
    uint32_t stride;  // the dynamic one
} BoundRange;

// What vkCmdSetVertexInputEXT gave. The attributes join `input` at the draw.
typedef struct {
    VertexInput input;
    uint32_t attribute_count;
    VkVertexInputAttributeDescription attributes[VERTEX_SLOT_LIMIT];
} DynamicVertexInput;

// What has been bound before a vkCmdExecuteCommands.
typedef struct {
    DynamicMask states;
    uint64_t vertex_buffers;
    bool pipelines[BIND_POINT_COUNT];
    bool index_buffer;
} LostState;

// What a secondary does to a pass whose layouts and size it cannot know.
typedef struct {
    VkImageAspectFlags written;
    VkImageAspectFlags bound_to_write;
    VkExtent2D scissor_end;
} PassDemands;

// Zeroed at vkBeginCommandBuffer.
struct DrawState {
    uint32_t checked;
    bool discards;
    bool attachments_are_readable; // a descriptor could hold one; known with CHECKED_PIPELINE
    // A draw that ends within these needs no closer look.
    uint64_t vertex_limit;
    uint64_t instance_limit;
    uint64_t index_limit;
    BoundPipeline pipelines[BIND_POINT_COUNT];

    // In effect, once CHECKED_VERTEX_INPUT is set. NULL if it is not known.
    const VertexInput *input;
    bool strides_are_dynamic;
    Robustness robustness;
    uint64_t instance_ceiling; // what `instance_limit` is without any buffer
    uint64_t vertex_bound;     // a bit for each binding
    uint64_t vertex_null;
    BoundRange index;
    uint32_t index_size; // 0 until one is bound
    DynamicValues dynamic;
    StateValues values; // in effect, once CHECKED_PIPELINE is set

    uint32_t bound_in_subpass; // the subpass_number at the latest bind of a graphics pipeline

    // The rest outlasts a vkCmdExecuteCommands. The pointers are into the arena.
    BoundRange *vertex_ranges;
    DynamicVertexInput *dynamic_input;
    bool conditional; // conditional rendering is active
    LostState lost;
    PassDemands demands;
};

static inline DrawState *draw_state_of(CommandBuffer *commands)
{
    return (DrawState *)commands->draw;
}

// vkCmdBindVertexBuffers, or its `2` form.
typedef struct {
    uint32_t first;
    uint32_t count;
    const VkBuffer *handles;
    const VkDeviceSize *offsets;
    const VkDeviceSize *sizes;   // may be NULL
    const VkDeviceSize *strides; // the same
} VertexBind;

// `size` may be VK_WHOLE_SIZE. The range is cut to fit.
static inline void bound_range_set(BoundRange *range, const Buffer *buffer, VkDeviceSize offset,
                                   VkDeviceSize size)
{
    range->buffer = REF(buffer);
    range->size = buffer && offset < buffer->size ? MIN(size, buffer->size - offset) : 0;
    range->address = buffer ? (uint32_t)(buffer->memory_offset + offset) : 0;
}

// 1 for a type that is not known.
static inline uint32_t index_type_size(VkIndexType type)
{
    return type == VK_INDEX_TYPE_UINT32 ? 4 : type == VK_INDEX_TYPE_UINT16 ? 2 : 1;
}

static inline uint32_t draw_state_stride(const DrawState *state, uint64_t binding)
{
    if (!state->strides_are_dynamic)
        return state->input->bindings[binding].stride;
    return state->dynamic.strides_set >> binding & 1 ? state->vertex_ranges[binding].stride : 0;
}

// A NULL pipeline stands for shaders of which nothing is known.
void draw_state_bind_pipeline(DrawState *state, BindPoint point, const Pipeline *pipeline);
void draw_state_lose(DrawState *state);
void pass_demands_add(PassDemands *demands, PassDemands more);

// These return false when memory runs out. No count is above VERTEX_SLOT_LIMIT.
bool draw_state_bind_vertex_buffers(DrawState *state, Arena *arena, const VertexBind *bind,
                                    const Buffer *const *buffers);
bool draw_state_bind_vertex_range(DrawState *state, Arena *arena, uint32_t binding,
                                  BoundRange range, bool sets_stride);
bool draw_state_set_vertex_input(DrawState *state, Arena *arena, uint32_t binding_count,
                                 const VkVertexInputBindingDescription2EXT *bindings,
                                 uint32_t attribute_count,
                                 const VkVertexInputAttributeDescription2EXT *attributes);
// The step before a draw's check: works out what is in effect, for the CHECKED_ bits in `changed`.
void draw_state_resolve(CommandBuffer *commands, uint32_t changed, Doubts doubts);

// The bindings with whose divisors the device can start only at instance 0.
uint64_t bindings_tied_to_first_instance(const Device *device, const VertexInput *input);
// How many instances the subpass allows.
uint64_t multiview_instance_limit(const CommandBuffer *commands);

// The vertex bindings whose ranges the rules look at.
static inline uint64_t draw_state_fetched_bindings(const DrawState *state, const Device *device)
{
    if (!state->input)
        return 0;
    uint64_t safety = state->robustness == ROBUSTNESS_NONE ? state->input->read_bindings : 0;
    return (device->checks_portability ? state->input->described_bindings : safety) &
           state->vertex_bound & ~state->vertex_null;
}

static inline bool vertex_binding_starts_aligned(const VertexBinding *binding, uint64_t address)
{
    return !binding->never_aligned && is_aligned(address + binding->phase, binding->alignment);
}

// Whether a draw runs shaders for certain.
ALWAYS_INLINE bool draw_surely_runs(const DrawState *state, Draw draw)
{
    return draw.count && draw.instance_count && !state->discards && !state->conditional;
}

// What WebGPU's rules take a pipeline's bind, and a draw's scissor, to demand of the pass.
PassDemands demands_of_bind(const Pipeline *pipeline);
PassDemands demands_of_scissor(const DrawState *state, const Pipeline *pipeline);
