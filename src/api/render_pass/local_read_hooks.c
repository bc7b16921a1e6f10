// Mapping the attachments of dynamic rendering to a shader's outputs and inputs.
#include "api/command_buffer/pass_events.h"
#include "api/render_pass/rendering_checks.h"
#include "generated/hooks.h"

#ifdef VK_KHR_dynamic_rendering_local_read
// The count that the command must give. Outside a known pass any will do.
static uint32_t color_count(const Call *call, uint32_t given)
{
    const Targets *targets = call_commands(call)->pass->subpass.targets;
    return targets ? targets->color_count : given;
}

void hook_CmdSetRenderingAttachmentLocationsKHR(Call *call, VkCommandBuffer handle,
                                                const VkRenderingAttachmentLocationInfoKHR *info)
{
    Check *c = &call->check;
    uint32_t count = info->colorAttachmentCount;
    if (!allowed(call, THEN(check_may_map_attachments(c),
                            check_attachment_locations(c, info, color_count(call, count)))))
        return;
    uint32_t unmapped = 0;
    for (uint32_t i = 0; info->pColorAttachmentLocations && i < MIN(count, MAX_COLOR_SLOTS); i++)
        unmapped |= (uint32_t)(info->pColorAttachmentLocations[i] == VK_ATTACHMENT_UNUSED) << i;
    PassState *pass = pass_state_of(call_commands(call));
    pass->unmapped_colors = unmapped;
    pass->locations = map_of_locations(info);
    on_attachments_mapped(call_commands(call));
    next_CmdSetRenderingAttachmentLocationsKHR(call, handle, info);
}

void hook_CmdSetRenderingInputAttachmentIndicesKHR(
    Call *call, VkCommandBuffer handle, const VkRenderingInputAttachmentIndexInfoKHR *info)
{
    Check *c = &call->check;
    if (!allowed(call,
                 THEN(check_may_map_attachments(c),
                      check_input_indices(c, info, color_count(call, info->colorAttachmentCount)))))
        return;
    pass_state_of(call_commands(call))->input_indices = map_of_input_indices(info);
    on_attachments_mapped(call_commands(call));
    next_CmdSetRenderingInputAttachmentIndicesKHR(call, handle, info);
}
#endif
