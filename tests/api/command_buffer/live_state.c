// Once something bound or open is destroyed, the commands that would use it are dropped. Each twin
// destroys a like object that the recording does not use.
#include "support/bound_sets.h"
#include "support/draws.h"
#include "support/queries.h"
#include "support/rule.h"

RULE_VARIANT(encoder, still_valid, rendered_view, .blocked = "vkCmdDraw",
             .message = "image view \"albedo\" has been destroyed")
{
    VkImageView view = make_target(t);
    set_label(t, IMAGE_VIEW, view, "albedo");
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .color_views[0] = view);
    bind_graphics(commands, make_pipeline(t));
    draw_triangle(commands);
    vkDestroyImageView(t->device, wrong ? view : make_target(t), NULL);
    draw_triangle(commands);
}

RULE_VARIANT(encoder, still_valid, image_behind_a_framebuffer, .blocked = "vkCmdEndRenderPass")
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands, .color_views[0] = make_view(t, image));
    vkDestroyImage(t->device, wrong ? image : make_image(t), NULL);
}

RULE_VARIANT(encoder, still_valid, open_render_pass, .blocked = "vkCmdEndRenderPass")
{
    VkRenderPass pass = begin_pass(t, begin_commands(t));
    vkDestroyRenderPass(t->device, wrong ? pass : make_render_pass(t), NULL);
}

RULE_VARIANT(encoder, still_valid, open_framebuffer, .blocked = "vkCmdEndRenderPass")
{
    VkRenderPass pass = make_render_pass(t);
    VkImageView view = make_target(t);
    VkFramebuffer framebuffer = make_framebuffer(t, pass, 1, &view);
    begin_framebuffer(begin_commands(t), pass, framebuffer, VK_SUBPASS_CONTENTS_INLINE);
    vkDestroyFramebuffer(t->device, wrong ? framebuffer : make_framebuffer(t, pass, 1, &view),
                         NULL);
}

RULE_VARIANT(encoder, still_valid, inherited_framebuffer, .blocked = "vkCmdDraw")
{
    VkRenderPass pass = make_render_pass(t);
    VkImageView view = make_target(t);
    VkFramebuffer framebuffer = make_framebuffer(t, pass, 1, &view);
    VkCommandBuffer commands = begin_secondary_with(
        t, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
        (VkCommandBufferInheritanceInfo){.renderPass = pass, .framebuffer = framebuffer});
    bind_graphics(commands, make_pipeline(t, .render_pass = pass));
    vkDestroyFramebuffer(t->device, wrong ? framebuffer : make_framebuffer(t, pass, 1, &view),
                         NULL);
    draw_triangle(commands);
}

RULE_VARIANT(encoder, still_valid, bound_vertex_buffer, .blocked = "vkCmdDraw")
{
    VkBuffer buffer = make_buffer(t, .usage = USAGE(VERTEX));
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    vkCmdBindVertexBuffers(commands, 0, 1, &buffer, &(VkDeviceSize){0});
    draw_triangle(commands);
    vkDestroyBuffer(t->device, wrong ? buffer : make_buffer(t), NULL);
    draw_triangle(commands);
}

RULE_VARIANT(encoder, still_valid, memory_of_bound_indices, .blocked = "vkCmdDrawIndexed")
{
    VkBuffer buffer = make_buffer(t, .usage = USAGE(INDEX));
    VkCommandBuffer commands = begin_drawing(t);
    vkCmdBindIndexBuffer(commands, buffer, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    vkFreeMemory(t->device, wrong ? memory_of(t, buffer) : make_memory(t), NULL);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

RULE_VARIANT(encoder, still_valid, bound_set, .blocked = "vkCmdDispatch")
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
    Kernel kernel = make_kernel(t, "sets/uniform.comp", layout);
    VkDescriptorPool pool = make_descriptor_pool(t, 0);
    kernel.set = allocate_set(t, pool, layout);
    write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = record_kernel(t, kernel);
    vkDestroyDescriptorPool(t->device, wrong ? pool : make_descriptor_pool(t, 0), NULL);
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(encoder, still_valid, pool_of_an_active_query, .blocked = "vkCmdDraw")
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_drawing(t);
    vkCmdBeginQuery(commands, pool, 0, 0);
    vkDestroyQueryPool(t->device, wrong ? pool : make_queries(t, OCCLUSION), NULL);
    draw_triangle(commands);
    if (!wrong)
        vkCmdEndQuery(commands, pool, 0);
}

RULE_VARIANT(encoder, still_valid, pipeline_before_a_pass, .blocked = "vkCmdBeginRendering")
{
    VkPipeline pipeline = make_pipeline(t);
    VkCommandBuffer commands = begin_commands(t);
    bind_graphics(commands, pipeline);
    vkDestroyPipeline(t->device, wrong ? pipeline : make_pipeline(t), NULL);
    begin_rendering(t, commands);
}
