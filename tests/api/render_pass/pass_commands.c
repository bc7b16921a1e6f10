// The order of the commands that begin, step through, suspend and end passes, and clears in them.
#include "api/render_pass/pass_scene.h"

#define INLINE VK_SUBPASS_CONTENTS_INLINE
#define SUSPENDING VK_RENDERING_SUSPENDING_BIT
#define RESUMING VK_RENDERING_RESUMING_BIT

static const VkClearRect whole = {{{0, 0}, {TARGET_SIZE, TARGET_SIZE}}, 0, 1};

static void fill_a_buffer(Test *t, VkCommandBuffer commands)
{
    vkCmdFillBuffer(commands, make_buffer(t), 0, 4, 0);
}

RULE_TEST(encoder, outside_pass, .blocked = "vkCmdFillBuffer")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands);
    if (!wrong)
        vkCmdEndRenderPass(commands);
    fill_a_buffer(t, commands);
}

RULE_VARIANT(encoder, outside_pass, pass_within_a_pass)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    if (!wrong)
        vkCmdEndRendering(commands);
    begin_pass(t, commands);
}

RULE_VARIANT(encoder, outside_pass, inherited)
{
    fill_a_buffer(t, wrong ? begin_secondary_in_rendering(t) : begin_secondary(t));
}

RULE_TEST(encoder, inside_pass, .blocked = "vkCmdClearAttachments")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    if (wrong)
        vkCmdEndRendering(commands);
    clear_rectangle(commands, whole);
}

RULE_VARIANT(encoder, inside_pass, inherited)
{
    clear_rectangle(wrong ? begin_secondary(t) : begin_secondary_in_pass(t, make_render_pass(t), 0),
                    whole);
}

RULE_TEST(encoder, pass_closed, .message = "vkCmdEndRenderPass is missing")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands);
    if (!wrong)
        vkCmdEndRenderPass(commands);
    vkEndCommandBuffer(commands);
}

RULE_VARIANT(encoder, pass_closed, suspended_in_a_secondary)
{
    VkCommandBuffer secondary = begin_secondary(t);
    begin_rendering(t, secondary, .flags = SUSPENDING);
    if (!wrong)
        vkCmdEndRendering(secondary);
    vkEndCommandBuffer(secondary);
}

RULE_TEST(pass, end_matches, .message = "no render pass is active")
{
    VkCommandBuffer commands = begin_commands(t);
    if (!wrong)
        begin_pass(t, commands);
    vkCmdEndRenderPass(commands);
}

RULE_VARIANT(pass, end_matches, other_kind)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    if (wrong)
        vkCmdEndRenderPass2(commands, &(VkSubpassEndInfo){STYPE(SUBPASS_END_INFO)});
}

RULE_VARIANT(pass, end_matches, rendering_that_was_not_begun)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands);
    if (wrong)
        vkCmdEndRendering(commands);
}

RULE_VARIANT(pass, end_matches, inherited)
{
    VkCommandBuffer secondary = wrong ? begin_secondary_in_rendering(t) : begin_secondary(t);
    if (!wrong)
        begin_rendering(t, secondary);
    vkCmdEndRendering(secondary);
}

RULE_VARIANT(pass, end_matches, too_early, .message = "in subpass 1, but has 3")
{
    VkCommandBuffer commands = begin_subpasses(t, make_subpasses(t, wrong ? 3 : 2, NULL), INLINE);
    vkCmdNextSubpass(commands, INLINE);
    vkCmdEndRenderPass(commands);
}

RULE_VARIANT(pass, end_matches, past_the_last_subpass, .blocked = "vkCmdNextSubpass")
{
    vkCmdNextSubpass2(begin_subpasses(t, make_subpasses(t, wrong ? 1 : 2, NULL), INLINE),
                      &(VkSubpassBeginInfo){STYPE(SUBPASS_BEGIN_INFO)},
                      &(VkSubpassEndInfo){STYPE(SUBPASS_END_INFO)});
}

static VkCommandBuffer begin_in_right_half(Test *t, Way way)
{
    return begin_scene(t, way, SCENE(.area.offset.x = 8, .area.extent.width = 8));
}

RULE_TEST(pass, clear_rect, .message = "pRects[0]: the clear from 7,0 to 15,16")
{
    clear_rectangle(begin_in_right_half(t, WAY_FRAMEBUFFER),
                    (VkClearRect){{{wrong ? 7 : 8, 0}, {8, 16}}, 0, 1});
}

RULE_VARIANT(pass, clear_rect, wrapping)
{
    clear_rectangle(begin_in_right_half(t, WAY_DYNAMIC),
                    (VkClearRect){{{8, 0}, {wrong ? UINT32_MAX : 8, 16}}, 0, 1});
}

RULE_VARIANT(pass, clear_rect, empty)
{
    clear_rectangle(begin_scene(t, WAY_DYNAMIC, SCENE()),
                    (VkClearRect){{{0, 0}, {1, !wrong}}, 0, 1});
}

RULE_VARIANT(pass, clear_rect, layers)
{
    clear_rectangle(begin_scene(t, WAY_FRAMEBUFFER, SCENE(.layers = 2, .color.layers = 3)),
                    (VkClearRect){whole.rect, 1, wrong ? 2 : 1});
}

RULE_VARIANT(pass, clear_rect, multiview)
{
    clear_rectangle(
        begin_scene(t, WAY_DYNAMIC, SCENE(.view_mask = 3, .layers = 2, .color.layers = 2)),
        (VkClearRect){whole.rect, 0, wrong ? 2 : 1});
}

RULE_VARIANT(pass, clear_rect, in_a_secondary, .message = "vkCmdClearAttachments in command buffer")
{
    VkCommandBuffer commands = begin_commands(t);
    VkCommandBuffer secondary =
        begin_secondary_in_pass(t, begin_pass(t, commands, .secondaries = true), 0);
    clear_rectangle(secondary, (VkClearRect){{{0, wrong ? 9 : 8}, {8, 8}}, 0, 1});
    clear_rectangle(secondary, (VkClearRect){{{8, 0}, {8, 8}}, 0, 1});
    execute(t, commands, secondary);
}

// The slot counts only for a colour clear.
RULE_VARIANT(pass, clear_rect, color_slot)
{
    VkClearAttachment clear = {wrong ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_DEPTH_BIT,
                               .colorAttachment = 5};
    vkCmdClearAttachments(begin_scene(t, WAY_FRAMEBUFFER, SCENE(.depth.format = DEPTH_FORMAT)), 1,
                          &clear, 1, &whole);
}

static void clear_aspects(Test *t, VkImageAspectFlags aspects)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands, .depth = DEPTH_FORMAT);
    vkCmdClearAttachments(commands, 1, &(VkClearAttachment){aspects}, 1, &whole);
}

RULE_VARIANT(pass, clear_rect, aspect_of_no_attachment, .message = "PLANE_2")
{
    clear_aspects(t, wrong ? VK_IMAGE_ASPECT_PLANE_2_BIT : VK_IMAGE_ASPECT_COLOR_BIT);
}

RULE_VARIANT(pass, clear_rect, color_with_a_plane)
{
    clear_aspects(t, VK_IMAGE_ASPECT_COLOR_BIT | (wrong ? VK_IMAGE_ASPECT_PLANE_1_BIT : 0));
}

RULE_VARIANT(pass, clear_rect, depth_with_metadata)
{
    clear_aspects(t, VK_IMAGE_ASPECT_DEPTH_BIT | (wrong ? VK_IMAGE_ASPECT_METADATA_BIT : 0));
}

RULE_VARIANT(pass, clear_rect, color_with_depth)
{
    clear_aspects(t, VK_IMAGE_ASPECT_DEPTH_BIT | (wrong ? VK_IMAGE_ASPECT_COLOR_BIT : 0));
}

// A slot may hold VK_ATTACHMENT_UNUSED, but that is not the number of a slot.
RULE_VARIANT(pass, clear_rect, unused_as_a_slot, .blocked = "vkCmdClearAttachments")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands, .color_count = 2);
    VkClearAttachment clear = {VK_IMAGE_ASPECT_COLOR_BIT, wrong ? VK_ATTACHMENT_UNUSED : 1};
    vkCmdClearAttachments(commands, 1, &clear, 1, &whole);
}

RULE_VARIANT(pass, clear_depth_range, clear_attachments,
             .tolerate = wrong ? NULL : "VUID-VkClearDepthStencilValue-depth-00022",
             .because = "it reads the depth of a clear of stencil alone")
{
    VkClearAttachment clear = {wrong ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_STENCIL_BIT,
                               .clearValue.depthStencil.depth = 2};
    vkCmdClearAttachments(begin_scene(t, WAY_DYNAMIC, SCENE(.depth.format = DEPTH_STENCIL_FORMAT)),
                          1, &clear, 1, &whole);
}

// All parts of a pass have the same attachments: none.
static VkCommandBuffer record_part(Test *t, VkCommandBuffer commands, VkRenderingFlags flags)
{
    begin_rendering(t, commands, .color_count = 0, .flags = flags);
    vkCmdEndRendering(commands);
    return commands;
}

static void submit_batch(Test *t, uint32_t count, const VkCommandBuffer *buffers)
{
    for (uint32_t i = 0; i < count; i++)
        end_commands(t, buffers[i]);
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), .commandBufferCount = count,
                         .pCommandBuffers = buffers};
    vkQueueSubmit(t->queue, 1, &info, VK_NULL_HANDLE);
    vkQueueWaitIdle(t->queue);
}

RULE_TEST(pass, suspend_paired, .blocked = "vkQueueSubmit", .message = "nothing later")
{
    VkCommandBuffer buffers[] = {record_part(t, begin_commands(t), SUSPENDING),
                                 record_part(t, begin_commands(t), RESUMING | SUSPENDING),
                                 record_part(t, begin_commands(t), RESUMING)};
    submit_batch(t, wrong ? 2 : 3, buffers);
}

RULE_VARIANT(pass, suspend_paired, never_suspended)
{
    VkCommandBuffer buffers[] = {record_part(t, begin_commands(t), wrong ? 0 : SUSPENDING),
                                 record_part(t, begin_commands(t), RESUMING)};
    submit_batch(t, 2, buffers);
}

// State and labels may stand between the parts.
static VkCommandBuffer record_between(VkCommandBuffer commands, bool wrong)
{
    begin_group(commands, "between");
    vkCmdSetLineWidth(commands, 1);
    end_group(commands);
    if (wrong)
        record_barrier(commands);
    return commands;
}

RULE_VARIANT(pass, suspend_paired, buffer_between)
{
    VkCommandBuffer buffers[] = {record_part(t, begin_commands(t), SUSPENDING),
                                 record_between(begin_commands(t), wrong),
                                 record_part(t, begin_commands(t), RESUMING)};
    submit_batch(t, 3, buffers);
}

RULE_VARIANT(pass, suspend_paired, command_between)
{
    record_part(t, record_between(record_part(t, begin_commands(t), SUSPENDING), wrong), RESUMING);
}

RULE_VARIANT(pass, suspend_paired, command_after)
{
    record_between(record_part(t, begin_commands(t), SUSPENDING), wrong);
}

RULE_VARIANT(pass, suspend_paired, command_before)
{
    record_part(t, record_between(begin_commands(t), wrong), RESUMING);
}

RULE_VARIANT(pass, suspend_paired, other_pass_between)
{
    begin_pass(t, record_part(t, begin_commands(t), wrong ? SUSPENDING : 0));
}

RULE_VARIANT(pass, suspend_paired, across_secondaries)
{
    VkCommandBuffer commands = begin_commands(t);
    VkCommandBuffer secondaries[] = {record_part(t, begin_secondary(t), SUSPENDING),
                                     record_between(begin_secondary(t), wrong),
                                     record_part(t, begin_secondary(t), RESUMING)};
    for (uint32_t i = 0; i < 3; i++)
        end_commands(t, secondaries[i]);
    vkCmdExecuteCommands(commands, 3, secondaries);
    submit_batch(t, 1, &commands);
}

RULE_VARIANT(pass, suspend_paired, secondaries_of_two_primaries)
{
    VkCommandBuffer buffers[] = {begin_commands(t), begin_commands(t)};
    execute(t, buffers[0], record_part(t, begin_secondary(t), SUSPENDING));
    execute(t, buffers[1], record_part(t, begin_secondary(t), wrong ? 0 : RESUMING));
    submit_batch(t, 2, buffers);
}
