// Beginning, stepping through and ending render pass instances; clears inside them.
#include "api/render_pass/pass_checks.h"

#include "api/command_buffer/pass_events.h"
#include "api/render_pass/attachment_accesses.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/pass_webgpu.h"
#include "generated/hooks.h"

// Each of these says whether to forward the command.

static bool begin(Call *call, const PassStart *start)
{
    CommandBuffer *commands = call_commands(call);
    on_subpass_begun(commands);
    return recorded(call, pass_begin(commands, start)) && record_pass_beginning(call);
}

static bool begin_render_pass(Call *call, const VkRenderPassBeginInfo *info,
                              VkSubpassContents contents)
{
    PassStart start = pass_start_of_render_pass(call->check.device, info, contents);
    return allowed(call, check_begin_render_pass(&call->check, info, &start)) &&
           begin(call, &start);
}

static bool next_subpass(Call *call, VkSubpassContents contents)
{
    Check *c = &call->check;
    if (!allowed(call, THEN(check_next_subpass(c, contents), check_subpass_may_end(c))))
        return false;
    on_subpass_begun(call_commands(call));
    return recorded(call, pass_next_subpass(call_commands(call), contents));
}

static bool end(Call *call, bool dynamic)
{
    Check *c = &call->check;
    if (!allowed(call, THEN(check_end_pass(c, dynamic), check_subpass_may_end(c))) ||
        !record_pass_end(call))
        return false;
    pass_end(call_commands(call));
    return true;
}

void hook_CmdBeginRenderPass(Call *call, VkCommandBuffer handle, const VkRenderPassBeginInfo *info,
                             VkSubpassContents contents)
{
    if (begin_render_pass(call, info, contents))
        next_CmdBeginRenderPass(call, handle, info, contents);
}

void hook_CmdBeginRenderPass2(Call *call, VkCommandBuffer handle, const VkRenderPassBeginInfo *info,
                              const VkSubpassBeginInfo *subpass)
{
    if (begin_render_pass(call, info, subpass->contents))
        next_CmdBeginRenderPass2(call, handle, info, subpass);
}

void hook_CmdBeginRendering(Call *call, VkCommandBuffer handle, const VkRenderingInfo *info)
{
    if (!allowed(call, check_color_count(&call->check, info->colorAttachmentCount)))
        return;
    RenderingStorage storage;
    PassStart start = pass_start_of_rendering(call->check.device, info, &storage);
    if (allowed(call, check_begin_rendering(&call->check, info, &start)) && begin(call, &start))
        next_CmdBeginRendering(call, handle, info);
}

void hook_CmdNextSubpass(Call *call, VkCommandBuffer handle, VkSubpassContents contents)
{
    if (next_subpass(call, contents))
        next_CmdNextSubpass(call, handle, contents);
}

void hook_CmdNextSubpass2(Call *call, VkCommandBuffer handle, const VkSubpassBeginInfo *begin_info,
                          const VkSubpassEndInfo *end_info)
{
    if (next_subpass(call, begin_info->contents))
        next_CmdNextSubpass2(call, handle, begin_info, end_info);
}

void hook_CmdEndRenderPass(Call *call, VkCommandBuffer handle)
{
    if (end(call, false))
        next_CmdEndRenderPass(call, handle);
}

void hook_CmdEndRenderPass2(Call *call, VkCommandBuffer handle, const VkSubpassEndInfo *info)
{
    if (end(call, false))
        next_CmdEndRenderPass2(call, handle, info);
}

void hook_CmdEndRendering(Call *call, VkCommandBuffer handle)
{
    if (end(call, true))
        next_CmdEndRendering(call, handle);
}

// VK_KHR_maintenance10 has the same command.
#ifdef VK_EXT_fragment_density_map_offset
void hook_CmdEndRendering2EXT(Call *call, VkCommandBuffer handle, const VkRenderingEndInfoEXT *info)
{
    if (end(call, true))
        next_CmdEndRendering2EXT(call, handle, info);
}
#endif

void hook_CmdClearAttachments(Call *call, VkCommandBuffer handle, uint32_t attachment_count,
                              const VkClearAttachment *attachments, uint32_t rect_count,
                              const VkClearRect *rects)
{
    if (!allowed(call, check_clear_attachments(&call->check, attachment_count, attachments,
                                               rect_count, rects)))
        return;
    PassState *pass = pass_state_of(call_commands(call));
    for (uint32_t i = 0; pass->inherited && i < rect_count; i++)
        cleared_region_add(&pass->cleared, cleared_region_of(&rects[i]));
    next_CmdClearAttachments(call, handle, attachment_count, attachments, rect_count, rects);
}
