// A pipeline outlives what it was made from, and its draws are still checked.
#include "support/passes.h"
#include "support/pipelines.h"

#define INDEPENDENT_SETS VK_PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT

// pipeline/uniform.frag reads set 1.
static VkPipelineLayout layout_for_uniform(Test *t, VkDescriptorSetLayout first,
                                           VkDescriptorSetLayout second,
                                           VkPipelineLayoutCreateFlags flags)
{
    return create_pipeline_layout(
        t, (VkPipelineLayoutCreateInfo){.flags = flags,
                                        COUNTED(VkDescriptorSetLayout, first, second)});
}

static VkDescriptorSetLayout make_uniform_layout(Test *t)
{
    return make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
}

static void expect_draw_needs_set(Test *t, VkPipeline pipeline, VkPipelineLayoutCreateFlags flags)
{
    VkDescriptorSetLayout set_layout = make_uniform_layout(t);
    VkPipelineLayout layout = layout_for_uniform(t, set_layout, set_layout, flags);
    VkDescriptorSet set = make_set(t, set_layout);
    VkBuffer buffer = make_buffer(t, .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    write_descriptor(t, set, 0, OF_BUFFER(UNIFORM_BUFFER, buffer));
    for (int bound = 0; bound < 2; bound++) {
        VkCommandBuffer commands = begin_commands(t);
        begin_pass(t, commands);
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
        bind_set(commands, GRAPHICS, layout, 0, set);
        if (bound)
            bind_set(commands, GRAPHICS, layout, 1, set);
        vkCmdDraw(commands, 3, 1, 0, 0);
        if (bound)
            EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
        else
            end_commands(t, commands);
        EXPECT_UNCAPTURED(t, bound ? "" : "bind.used-sets");
    }
}

static void destroy_ingredients(Test *t, const VkGraphicsPipelineCreateInfo *info)
{
    for (uint32_t i = 0; i < info->stageCount; i++)
        vkDestroyShaderModule(t->device, info->pStages[i].module, NULL);
    vkDestroyPipelineLayout(t->device, info->layout, NULL);
    vkDestroyRenderPass(t->device, info->renderPass, NULL);
}

DEVICE_TEST(pipeline_lifetime, modules_layouts_and_render_pass, .enable = "maintenance4")
{
    VkDescriptorSetLayout set = make_uniform_layout(t);
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .fragment = "pipeline/uniform.frag", .render_pass = make_render_pass(t),
                      .layout = layout_for_uniform(t, set, set, 0));
    VkPipeline pipeline = create_graphics_pipeline(t, info);
    destroy_ingredients(t, &info);
    vkDestroyDescriptorSetLayout(t->device, set, NULL);
    expect_draw_needs_set(t, pipeline, 0);
}

// Each shader library leaves out the other's set, and the other two parts have no layout at all.
DEVICE_TEST(pipeline_lifetime, libraries_with_null_layouts, .extensions = LIBRARY_EXTENSIONS,
            .enable = "maintenance4", .test_driver = true, .no_khronos = true)
{
    VkDescriptorSetLayout set = make_uniform_layout(t);
    VkPipelineLayout layouts[] = {
        VK_NULL_HANDLE, layout_for_uniform(t, set, VK_NULL_HANDLE, INDEPENDENT_SETS),
        layout_for_uniform(t, VK_NULL_HANDLE, set, INDEPENDENT_SETS), VK_NULL_HANDLE};
    VkPipeline libraries[COUNT_OF(layouts)];
    for (uint32_t i = 0; i < COUNT_OF(layouts); i++) {
        VkGraphicsPipelineCreateInfo info =
            graphics_info(t, .parts = 1U << i, .fragment = "pipeline/uniform.frag",
                          .render_pass = make_render_pass(t));
        info.layout = layouts[i];
        libraries[i] = create_graphics_pipeline(t, info);
        destroy_ingredients(t, &info);
    }
    VkGraphicsPipelineCreateInfo info = graphics_info(t, .links.libraryCount = 4, libraries);
    info.layout = VK_NULL_HANDLE;
    VkPipeline pipeline = create_graphics_pipeline(t, info);
    for (uint32_t i = 0; i < COUNT_OF(libraries); i++)
        vkDestroyPipeline(t->device, libraries[i], NULL);
    expect_draw_needs_set(t, pipeline, INDEPENDENT_SETS);
}
