// Draws of every kind.
#include "api/draw/draw_checks.h"

#include "api/draw/draw_tracking.h"
#include "api/draw/indirect_checks.h"
#include "api/render_pass/pass_state.h"
#include "generated/hooks.h"

#define FIND_BUFFER(handle) FIND(call->check.device, Buffer, handle)

// Each returns whether the command is to be forwarded.
ALWAYS_INLINE bool take_draw(Call *call, Draw draw)
{
    Check *c = &call->check;
    CommandBuffer *commands = call_commands(call);
    uint32_t changed = draw.kind & ~commands->draw->checked;
    if (changed)
        draw_state_resolve(commands, changed, c->doubts | command_buffer_doubts(commands));
    pass_state_of(commands)->draw_count++;
    bool is_mesh = draw.kind == DRAW_MESH;
    return allowed(call,
                   THEN(check_draw(c, draw),
                        is_mesh ? PORTABILITY(c, check_portable_work(c, "mesh shaders")) : FINE)) &&
           recorded(call, track_draw(commands, c, draw, changed));
}

static bool take_indirect(Call *call, DrawKind kind, IndirectDraw draw)
{
    return allowed(call, check_indirect_draw(&call->check, &draw)) &&
           recorded(call, track_indirect(call_commands(call), draw.buffer) &&
                              track_indirect(call_commands(call), draw.count_buffer)) &&
           take_draw(call, (Draw){kind});
}

// An indexed record starts like a plain one.
static bool take_multi(Call *call, Draw draw, uint32_t count, const void *records, uint32_t stride)
{
    uint32_t size =
        draw.kind == DRAW_INDEXED ? sizeof(VkMultiDrawIndexedInfoEXT) : sizeof(VkMultiDrawInfoEXT);
    if (!allowed(call, check_multi_draw(&call->check, count, records, size, stride)))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *record = (const uint32_t *)records + (size_t)i * (stride / 4);
        draw.first = record[0];
        draw.count = record[1];
        if (!take_draw(call, draw))
            return false;
    }
    return count || take_draw(call, (Draw){draw.kind});
}

void hook_CmdDraw(Call *call, VkCommandBuffer handle, uint32_t count, uint32_t instances,
                  uint32_t first, uint32_t first_instance)
{
    if (take_draw(call, (Draw){DRAW_VERTICES, count, instances, first, first_instance}))
        next_CmdDraw(call, handle, count, instances, first, first_instance);
}

void hook_CmdDrawIndexed(Call *call, VkCommandBuffer handle, uint32_t count, uint32_t instances,
                         uint32_t first, int32_t vertex_offset, uint32_t first_instance)
{
    if (take_draw(call, (Draw){DRAW_INDEXED, count, instances, first, first_instance}))
        next_CmdDrawIndexed(call, handle, count, instances, first, vertex_offset, first_instance);
}

void hook_CmdDrawMultiEXT(Call *call, VkCommandBuffer handle, uint32_t count,
                          const VkMultiDrawInfoEXT *records, uint32_t instances,
                          uint32_t first_instance, uint32_t stride)
{
    if (take_multi(call, (Draw){DRAW_VERTICES, 0, instances, 0, first_instance}, count, records,
                   stride))
        next_CmdDrawMultiEXT(call, handle, count, records, instances, first_instance, stride);
}

void hook_CmdDrawMultiIndexedEXT(Call *call, VkCommandBuffer handle, uint32_t count,
                                 const VkMultiDrawIndexedInfoEXT *records, uint32_t instances,
                                 uint32_t first_instance, uint32_t stride,
                                 const int32_t *vertex_offset)
{
    if (take_multi(call, (Draw){DRAW_INDEXED, 0, instances, 0, first_instance}, count, records,
                   stride))
        next_CmdDrawMultiIndexedEXT(call, handle, count, records, instances, first_instance, stride,
                                    vertex_offset);
}

void hook_CmdDrawMeshTasksEXT(Call *call, VkCommandBuffer handle, uint32_t x, uint32_t y,
                              uint32_t z)
{
    if (take_draw(call, (Draw){DRAW_MESH, x && y && z, 1}))
        next_CmdDrawMeshTasksEXT(call, handle, x, y, z);
}

void hook_CmdDrawMeshTasksNV(Call *call, VkCommandBuffer handle, uint32_t count, uint32_t first)
{
    if (take_draw(call, (Draw){DRAW_MESH, count, 1}))
        next_CmdDrawMeshTasksNV(call, handle, count, first);
}

#define INDIRECT_HOOK(command, kind, record) \
    void hook_##command(Call *call, VkCommandBuffer handle, VkBuffer buffer, VkDeviceSize offset, \
                        uint32_t count, uint32_t stride) \
    { \
        IndirectDraw draw = {FIND_BUFFER(buffer), offset, sizeof(record), count, stride}; \
        if (take_indirect(call, kind, draw)) \
            next_##command(call, handle, buffer, offset, count, stride); \
    }

INDIRECT_HOOK(CmdDrawIndirect, DRAW_VERTICES, VkDrawIndirectCommand)
INDIRECT_HOOK(CmdDrawIndexedIndirect, DRAW_INDEXED, VkDrawIndexedIndirectCommand)
INDIRECT_HOOK(CmdDrawMeshTasksIndirectEXT, DRAW_MESH, VkDrawMeshTasksIndirectCommandEXT)
INDIRECT_HOOK(CmdDrawMeshTasksIndirectNV, DRAW_MESH, VkDrawMeshTasksIndirectCommandNV)

#define COUNTED_HOOK(command, kind, record) \
    void hook_##command(Call *call, VkCommandBuffer handle, VkBuffer buffer, VkDeviceSize offset, \
                        VkBuffer count_buffer, VkDeviceSize count_offset, uint32_t count, \
                        uint32_t stride) \
    { \
        IndirectDraw draw = { \
            FIND_BUFFER(buffer),       offset,      sizeof(record), count, stride, \
            FIND_BUFFER(count_buffer), count_offset}; \
        if (take_indirect(call, kind, draw)) \
            next_##command(call, handle, buffer, offset, count_buffer, count_offset, count, \
                           stride); \
    }

COUNTED_HOOK(CmdDrawIndirectCount, DRAW_VERTICES, VkDrawIndirectCommand)
COUNTED_HOOK(CmdDrawIndexedIndirectCount, DRAW_INDEXED, VkDrawIndexedIndirectCommand)
COUNTED_HOOK(CmdDrawMeshTasksIndirectCountEXT, DRAW_MESH, VkDrawMeshTasksIndirectCommandEXT)
COUNTED_HOOK(CmdDrawMeshTasksIndirectCountNV, DRAW_MESH, VkDrawMeshTasksIndirectCommandNV)

void hook_CmdDrawIndirectByteCountEXT(Call *call, VkCommandBuffer handle, uint32_t instances,
                                      uint32_t first_instance, VkBuffer buffer, VkDeviceSize offset,
                                      uint32_t counter_offset, uint32_t stride)
{
    if (allowed(call, check_counter_buffer(&call->check, FIND_BUFFER(buffer), offset)) &&
        recorded(call, track_indirect(call_commands(call), FIND_BUFFER(buffer))) &&
        take_draw(call, (Draw){DRAW_VERTICES}))
        next_CmdDrawIndirectByteCountEXT(call, handle, instances, first_instance, buffer, offset,
                                         counter_offset, stride);
}

// The layer does not know what lies at an address, so these only have their bound state checked.
#ifdef VK_KHR_device_address_commands
#define ADDRESS_HOOK(command, kind, type) \
    void hook_##command(Call *call, VkCommandBuffer handle, const type *info) \
    { \
        check_note_unchecked(&call->check, UNCHECKED_NOT_FOLLOWED); \
        if (take_draw(call, (Draw){kind})) \
            next_##command(call, handle, info); \
    }

ADDRESS_HOOK(CmdDrawIndirect2KHR, DRAW_VERTICES, VkDrawIndirect2InfoKHR)
ADDRESS_HOOK(CmdDrawIndexedIndirect2KHR, DRAW_INDEXED, VkDrawIndirect2InfoKHR)
ADDRESS_HOOK(CmdDrawMeshTasksIndirect2EXT, DRAW_MESH, VkDrawIndirect2InfoKHR)
ADDRESS_HOOK(CmdDrawIndirectCount2KHR, DRAW_VERTICES, VkDrawIndirectCount2InfoKHR)
ADDRESS_HOOK(CmdDrawIndexedIndirectCount2KHR, DRAW_INDEXED, VkDrawIndirectCount2InfoKHR)
ADDRESS_HOOK(CmdDrawMeshTasksIndirectCount2EXT, DRAW_MESH, VkDrawIndirectCount2InfoKHR)

void hook_CmdDrawIndirectByteCount2EXT(Call *call, VkCommandBuffer handle, uint32_t instances,
                                       uint32_t first_instance,
                                       const VkBindTransformFeedbackBuffer2InfoEXT *counter,
                                       uint32_t counter_offset, uint32_t stride)
{
    check_note_unchecked(&call->check, UNCHECKED_NOT_FOLLOWED);
    if (take_draw(call, (Draw){DRAW_VERTICES}))
        next_CmdDrawIndirectByteCount2EXT(call, handle, instances, first_instance, counter,
                                          counter_offset, stride);
}
#endif
