// Draws and dispatches.
#include "checks/bound_sets.h"
#include "generated/hooks.h"
#include "state/pipeline.h"

void hook_CmdBindPipeline(Call *call, VkCommandBuffer buffer, VkPipelineBindPoint point,
                          VkPipeline pipeline)
{
    call_buffer(call)->recording.draw.needs[bind_point_of(point)] =
        FIND(call->check.device, Pipeline, pipeline)->needs;
    next_CmdBindPipeline(call, buffer, point, pipeline);
}

static bool take_work(Call *call, BindPoint point, bool runs)
{
    const PipelineNeeds *needs = call_buffer(call)->recording.draw.needs[point];
    call_buffer(call)->recording.pass.draw_count += point == BIND_POINT_GRAPHICS;
    return allowed(call, runs ? check_bindings(&call->check, point, needs)
                              : check_idle_bindings(&call->check, point, needs));
}

void hook_CmdDraw(Call *call, VkCommandBuffer buffer, uint32_t vertices, uint32_t instances,
                  uint32_t first_vertex, uint32_t first_instance)
{
    if (take_work(call, BIND_POINT_GRAPHICS, vertices && instances))
        next_CmdDraw(call, buffer, vertices, instances, first_vertex, first_instance);
}

void hook_CmdDispatch(Call *call, VkCommandBuffer buffer, uint32_t x, uint32_t y, uint32_t z)
{
    if (take_work(call, BIND_POINT_COMPUTE, x && y && z))
        next_CmdDispatch(call, buffer, x, y, z);
}
