// What is bound, against the pipeline of a draw or a dispatch.
#include "support/bound_sets.h"
#include "support/passes.h"
#include "support/rule.h"

#define PUSHING .extensions = "VK_KHR_push_descriptor"

static VkDescriptorSetLayout make_uniform_layout(Test *t)
{
    return make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
}

static VkDescriptorSet make_uniform_set(Test *t)
{
    VkDescriptorSet set = make_set(t, make_uniform_layout(t));
    write_new_uniform(t, set, 0);
    return set;
}

// It reads set 1 of two like sets, and has none bound.
static Kernel make_second_set_kernel(Test *t)
{
    VkPipelineLayout layout = layout_of_sets(t, make_uniform_layout(t), make_uniform_layout(t));
    return (Kernel){layout, make_compute_pipeline(t, "sets/second_set.comp", layout)};
}

RULE_TEST(bind, used_sets, .message = "set 1")
{
    Kernel kernel = make_second_set_kernel(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    bind_set(commands, COMPUTE, kernel.layout, wrong ? 0 : 1, make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, used_sets, other_bind_point)
{
    Kernel kernel = make_second_set_kernel(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    bind_set(commands, GRAPHICS, kernel.layout, 1, make_uniform_set(t));
    if (!wrong)
        bind_set(commands, COMPUTE, kernel.layout, 1, make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, used_sets, lower_set_differs, .message = "a lower set")
{
    VkCommandBuffer commands = begin_kernel(t, make_second_set_kernel(t));
    VkDescriptorSetLayout lower =
        wrong ? make_set_layout(t, BINDING(0, SAMPLER)) : make_uniform_layout(t);
    bind_set(commands, COMPUTE, layout_of_sets(t, lower, make_uniform_layout(t)), 1,
             make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, used_sets, push_ranges_differ, .message = "push constant ranges")
{
    VkCommandBuffer commands = begin_kernel(t, make_second_set_kernel(t));
    VkPipelineLayout layout = create_pipeline_layout(
        t, (VkPipelineLayoutCreateInfo){
               .setLayoutCount =
                   COUNTED(VkDescriptorSetLayout, make_uniform_layout(t), make_uniform_layout(t)),
               .pushConstantRangeCount = wrong,
               .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_COMPUTE_BIT, 0, 4}});
    bind_set(commands, COMPUTE, layout, 1, make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, used_sets, disturbed_from_below, .message = "disturbed")
{
    Kernel kernel = make_second_set_kernel(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    bind_set(commands, COMPUTE, kernel.layout, 0, make_uniform_set(t));
    bind_set(commands, COMPUTE, kernel.layout, 1, make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
    VkDescriptorSetLayout lower =
        wrong ? make_set_layout(t, BINDING(0, SAMPLER)) : make_uniform_layout(t);
    bind_set(commands, COMPUTE, layout_of_sets(t, lower), 0, make_set(t, lower));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, used_sets, disturbed_from_above, .message = "disturbed")
{
    Kernel kernel = make_kernel(t, "sets/uniform.comp", make_uniform_layout(t));
    write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    VkDescriptorSetLayout lower =
        wrong ? make_set_layout(t, BINDING(0, SAMPLER)) : make_uniform_layout(t);
    bind_set(commands, COMPUTE, layout_of_sets(t, lower, make_uniform_layout(t)), 1,
             make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, used_sets, disturbed_by_a_layouts_second_bind, .message = "disturbed")
{
    Kernel kernel = make_second_set_kernel(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    bind_set(commands, COMPUTE, kernel.layout, 1, make_uniform_set(t));
    VkDescriptorSetLayout uniform = make_uniform_layout(t);
    VkPipelineLayout other = layout_of_sets(
        t, uniform, wrong ? make_set_layout(t, BINDING(0, SAMPLER)) : uniform, uniform);
    bind_set(commands, COMPUTE, other, 0, make_uniform_set(t));
    bind_set(commands, COMPUTE, other, 2, make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(device, handle_alive, layout_of_the_previous_bind)
{
    VkPipelineLayout layout = layout_of_sets(t, make_uniform_layout(t));
    VkPipelineLayout other = layout_of_sets(t, make_uniform_layout(t));
    VkCommandBuffer commands = begin_commands(t);
    bind_set(commands, COMPUTE, layout, 0, make_uniform_set(t));
    vkDestroyPipelineLayout(t->device, wrong ? layout : other, NULL);
    bind_set(commands, COMPUTE, layout, 0, make_uniform_set(t));
}

RULE_VARIANT(bind, used_sets, after_a_secondary)
{
    Kernel kernel = make_uniform_kernel(t);
    write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = record_kernel(t, kernel);
    execute(t, commands, begin_secondary(t));
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline);
    if (!wrong)
        bind_set(commands, COMPUTE, kernel.layout, 0, kernel.set);
    vkCmdDispatch(commands, 1, 1, 1);
}

static void draw_with_set(Test *t, VkPipeline pipeline, VkPipelineLayout layout, uint32_t number)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    bind_set(commands, GRAPHICS, layout, number, make_uniform_set(t));
    vkCmdDraw(commands, 3, 1, 0, 0);
}

RULE_VARIANT(bind, used_sets, draw)
{
    VkPipelineLayout layout = make_second_set_kernel(t).layout;
    draw_with_set(t, make_pipeline(t, .fragment = "sets/uniform.frag", .layout = layout), layout,
                  !wrong);
}

static VkPipelineLayout make_independent_layout(Test *t, VkDescriptorSetLayout first,
                                                VkDescriptorSetLayout second)
{
    return create_pipeline_layout(
        t, (VkPipelineLayoutCreateInfo){.flags = VK_PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT,
                                        .setLayoutCount =
                                            COUNTED(VkDescriptorSetLayout, first, second)});
}

RULE_VARIANT(bind, used_sets, linked_libraries, .test_driver = true,
             .extensions = "VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library")
{
    VkDescriptorSetLayout uniform = make_uniform_layout(t);
    VkPipeline front =
        make_pipeline(t, .fragment = NULL, .color_count = 0,
                      .layout = make_independent_layout(t, uniform, uniform),
                      .parts = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
                               VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT);
    VkPipeline back =
        make_pipeline(t, .vertex = NULL, .fragment = "sets/uniform.frag",
                      .layout = make_independent_layout(t, uniform, uniform),
                      .parts = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT |
                               VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT);
    VkPipelineLayout layout = make_independent_layout(t, uniform, uniform);
    VkPipeline linked = make_pipeline(t, .vertex = NULL, .fragment = NULL, .color_count = 0,
                                      .layout = layout, LINKED(front, back));
    draw_with_set(t, linked, layout, !wrong);
}

DEVICE_TEST(bind, descriptor_buffers_replace_sets, .test_driver = true, .no_khronos = true,
            .extensions = "VK_EXT_descriptor_buffer")
{
    VkPipelineLayout layout = layout_of_sets(
        t, make_flagged_set_layout(t, VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT, 0,
                                   BINDING(0, UNIFORM_BUFFER)));
    VkComputePipelineCreateInfo info = compute_info(t, "sets/uniform.comp", layout);
    info.flags = VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT;
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    end_commands(t, record_kernel(t, (Kernel){layout, create_compute_pipeline(t, info)}));
    EXPECT_NO_ERROR(t);
    EXPECT_LACKS(read_warnings(t), "[bind.");
}

RULE_TEST(bind, all_sets, .message = "set 0")
{
    Kernel kernel = make_second_set_kernel(t);
    kernel.set = wrong ? VK_NULL_HANDLE : make_uniform_set(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    bind_set(commands, COMPUTE, kernel.layout, 1, make_uniform_set(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_TEST(bind, descriptors_valid, .message = "binding 0: the descriptor has never been written")
{
    Kernel kernel = make_uniform_kernel(t);
    write_new_uniform(t, kernel.set, wrong);
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, destroyed_buffer, .message = "\"camera\"")
{
    Kernel kernel = make_uniform_kernel(t);
    VkBuffer buffers[] = {write_new_uniform(t, kernel.set, 0), write_new_uniform(t, kernel.set, 1)};
    set_label(t, BUFFER, buffers[0], "camera");
    vkDestroyBuffer(t->device, buffers[!wrong], NULL);
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, destroyed_sampler)
{
    Kernel kernel =
        make_kernel(t, "sets/sample.comp", make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER)));
    VkSampler sampler = make_sampler(t);
    write_descriptor(
        t, kernel.set, 0,
        OF_IMAGE(COMBINED_IMAGE_SAMPLER, make_view(t, make_image(t)), .sampler = sampler));
    if (wrong)
        vkDestroySampler(t->device, sampler, NULL);
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, constant_index, .message = "binding 0[1]",
             .tolerate = "VUID-vkCmdDispatch-None-02699,VUID-vkCmdDispatch-None-08114",
             .because = "it takes every element of an array to be used")
{
    Kernel kernel =
        make_kernel(t, "sets/one_element.comp",
                    make_set_layout(t, BINDING(0, UNIFORM_BUFFER, .descriptorCount = 3)));
    write_descriptor(t, kernel.set, 0, OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t)),
                     .dstArrayElement = 1 + wrong);
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, rolled_over_write)
{
    Kernel kernel =
        make_kernel(t, "sets/buffer_pair.comp",
                    make_set_layout(t, BINDING(0, STORAGE_BUFFER), BINDING(1, STORAGE_BUFFER)));
    VkDescriptorBufferInfo whole = {make_shader_buffer(t), 0, VK_WHOLE_SIZE};
    write_descriptor(t, kernel.set, 0, .descriptorCount = wrong ? 1 : 2,
                     .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                     .pBufferInfo = (VkDescriptorBufferInfo[]){whole, whole});
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, copied)
{
    Kernel kernel = make_uniform_kernel(t);
    write_new_uniform(t, kernel.set, 0);
    copy_descriptors(t, wrong ? make_set(t, make_uniform_layout(t)) : make_uniform_set(t),
                     kernel.set);
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, through_a_template)
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(0, UNIFORM_BUFFER), BINDING(1, UNIFORM_BUFFER));
    Kernel kernel = make_kernel(t, "sets/uniform.comp", layout);
    vkUpdateDescriptorSetWithTemplate(
        t->device, kernel.set,
        make_template(t, layout, {wrong, 0, 1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER}),
        &(VkDescriptorBufferInfo){make_shader_buffer(t), 0, VK_WHOLE_SIZE});
    record_kernel(t, kernel);
}

RULE_VARIANT(bind, descriptors_valid, pushed, PUSHING)
{
    Kernel kernel =
        make_push_kernel(t, "sets/uniform.comp", BINDING(0, UNIFORM_BUFFER, .descriptorCount = 2));
    VkBuffer buffer = make_shader_buffer(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    push_descriptor(commands, kernel.layout, 0, OF_BUFFER(UNIFORM_BUFFER, buffer),
                    .dstArrayElement = wrong);
    push_descriptor(commands, kernel.layout, 0, OF_BUFFER(UNIFORM_BUFFER, buffer),
                    .dstArrayElement = 1);
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bind, descriptors_valid, pushed_through_a_template, PUSHING, .test_driver = true,
             .no_khronos = true)
{
    Kernel kernel =
        make_push_kernel(t, "sets/uniform.comp", BINDING(0, UNIFORM_BUFFER, .descriptorCount = 2));
    VkDescriptorUpdateTemplate update = create_template(
        t,
        (VkDescriptorUpdateTemplateCreateInfo){
            .descriptorUpdateEntryCount = COUNTED(VkDescriptorUpdateTemplateEntry,
                                                  {0, wrong, 1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER}),
            .templateType = VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR,
            .descriptorSetLayout = JUNK,
            .pipelineBindPoint = VK_PIPELINE_BIND_POINT_COMPUTE,
            .pipelineLayout = kernel.layout});
    VkCommandBuffer commands = begin_kernel(t, kernel);
    vkCmdPushDescriptorSetWithTemplateKHR(
        commands, update, kernel.layout, 0,
        &(VkDescriptorBufferInfo){make_shader_buffer(t), 0, VK_WHOLE_SIZE});
    vkCmdDispatch(commands, 1, 1, 1);
}

DEVICE_TEST(bind, a_null_descriptor_is_valid, .extensions = "VK_EXT_robustness2",
            .enable = "nullDescriptor")
{
    Kernel kernel = make_uniform_kernel(t);
    write_descriptor(t, kernel.set, 0, OF_BUFFER(UNIFORM_BUFFER, VK_NULL_HANDLE));
    EXPECT_EQ(end_commands(t, record_kernel(t, kernel)), VK_SUCCESS);
}

DEVICE_TEST(bind, a_missing_descriptor_is_traced_to_the_refused_write, .settings = "results=webgpu")
{
    Kernel kernel = make_uniform_kernel(t);
    write_descriptor(t, kernel.set, 0, OF_BUFFER(UNIFORM_BUFFER, make_buffer(t)));
    EXPECT_UNCAPTURED(t, "set.buffer-usage");
    end_commands(t, record_kernel(t, kernel));
    const char *message = EXPECT_UNCAPTURED(t, "set.buffer-usage");
    EXPECT_CONTAINS(message, "vkCmdDispatch");
    EXPECT_CONTAINS(message, "vkUpdateDescriptorSets");
}

DEVICE_TEST(bind, an_unrecorded_write_leaves_nothing_unwritten, .test_driver = true,
            .no_khronos = true, .settings = "safety=warn")
{
    Kernel kernel = make_uniform_kernel(t);
    write_descriptor(t, kernel.set, 0, OF_BUFFER(STORAGE_BUFFER, make_shader_buffer(t)));
    end_commands(t, record_kernel(t, kernel));
    EXPECT_CONTAINS(read_warnings(t), "[set.type-matches]");
    EXPECT_LACKS(read_warnings(t), "[bind.descriptors-valid]");
}

RULE_TEST(bind, buffer_min_size)
{
    Kernel kernel = make_uniform_kernel(t);
    write_descriptor(t, kernel.set, 0,
                     OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t), .range = wrong ? 16 : 32));
    record_kernel(t, kernel);
}

RULE_TEST(bind, writable_buffer_alias)
{
    Kernel kernel = make_kernel(
        t, "sets/buffer_pair.comp",
        make_set_layout(t, BINDING(0, STORAGE_BUFFER), BINDING(1, STORAGE_BUFFER_DYNAMIC)));
    VkBuffer buffer = make_shader_buffer(t);
    write_descriptor(t, kernel.set, 0,
                     OF_BUFFER(STORAGE_BUFFER, buffer, .offset = 256, .range = 256));
    write_descriptor(t, kernel.set, 1, OF_BUFFER(STORAGE_BUFFER_DYNAMIC, buffer, .range = 256));
    VkCommandBuffer commands = begin_kernel(t, (Kernel){.pipeline = kernel.pipeline});
    uint32_t offsets[] = {0, wrong ? 256 : 512};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.layout, 0, 1,
                                &kernel.set, 1, &offsets[i]);
        vkCmdDispatch(commands, 1, 1, 1);
    }
}
