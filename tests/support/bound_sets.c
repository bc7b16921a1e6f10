#include "support/bound_sets.h"

Kernel make_kernel(Test *t, const char *shader, VkDescriptorSetLayout set_layout)
{
    VkPipelineLayout layout = layout_of_sets(t, set_layout);
    return (Kernel){layout, make_compute_pipeline(t, shader, layout), make_set(t, set_layout)};
}

Kernel make_push_kernel(Test *t, const char *shader, VkDescriptorSetLayoutBinding binding)
{
    VkPipelineLayout layout = layout_of_sets(
        t, make_flagged_set_layout(t, VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR, 0,
                                   binding));
    return (Kernel){layout, make_compute_pipeline(t, shader, layout)};
}

Kernel make_uniform_kernel(Test *t)
{
    return make_kernel(t, "sets/uniform.comp",
                       make_set_layout(t, BINDING(0, UNIFORM_BUFFER), BINDING(1, UNIFORM_BUFFER)));
}

VkCommandBuffer begin_kernel(Test *t, Kernel kernel)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline);
    if (kernel.set)
        bind_set(commands, COMPUTE, kernel.layout, 0, kernel.set);
    return commands;
}

VkCommandBuffer record_kernel(Test *t, Kernel kernel)
{
    VkCommandBuffer commands = begin_kernel(t, kernel);
    vkCmdDispatch(commands, 1, 1, 1);
    return commands;
}

VkBuffer make_shader_buffer(Test *t)
{
    return make_buffer(t, .size = 1024,
                       .usage =
                           VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
}

VkBuffer write_new_uniform(Test *t, VkDescriptorSet set, uint32_t binding)
{
    VkBuffer buffer = make_shader_buffer(t);
    write_descriptor(t, set, binding, OF_BUFFER(UNIFORM_BUFFER, buffer));
    return buffer;
}

VkDescriptorUpdateTemplate create_template(Test *t, VkDescriptorUpdateTemplateCreateInfo info)
{
    VkDescriptorUpdateTemplate update = VK_NULL_HANDLE;
    info.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO;
    vkCreateDescriptorUpdateTemplate(t->device, &info, NULL, &update);
    return update;
}
