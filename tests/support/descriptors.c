#include "support/descriptors.h"

enum {
    MOST_BINDINGS = 64
};

VkDescriptorSetLayout create_set_layout(Test *t, VkDescriptorSetLayoutCreateInfo info)
{
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    info.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO;
    vkCreateDescriptorSetLayout(t->device, &info, NULL, &layout);
    return layout;
}

VkDescriptorSetLayout set_layout_of(Test *t, VkDescriptorSetLayoutCreateFlags flags,
                                    VkDescriptorBindingFlags each, uint32_t count,
                                    const VkDescriptorSetLayoutBinding *bindings)
{
    VkDescriptorBindingFlags all[MOST_BINDINGS];
    for (uint32_t i = 0; i < MOST_BINDINGS; i++)
        all[i] = each;
    VkDescriptorSetLayoutBindingFlagsCreateInfo chained = {
        STYPE(DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO), .bindingCount = count,
        .pBindingFlags = all};
    if (each & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT)
        flags |= VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
    return create_set_layout(t, (VkDescriptorSetLayoutCreateInfo){.pNext = each ? &chained : NULL,
                                                                  .flags = flags,
                                                                  .bindingCount = count,
                                                                  .pBindings = bindings});
}

VkPipelineLayout create_pipeline_layout(Test *t, VkPipelineLayoutCreateInfo info)
{
    VkPipelineLayout layout = VK_NULL_HANDLE;
    info.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO;
    vkCreatePipelineLayout(t->device, &info, NULL, &layout);
    return layout;
}

VkDescriptorPool make_descriptor_pool(Test *t, VkDescriptorPoolCreateFlags flags)
{
    VkDescriptorPoolSize sizes[VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 1];
    uint32_t count = 0;
    for (; count <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT; count++)
        sizes[count] = (VkDescriptorPoolSize){(VkDescriptorType)count, 1024};
    VkDescriptorPoolCreateInfo info = {STYPE(DESCRIPTOR_POOL_CREATE_INFO), .flags = flags,
                                       .maxSets = 16, .poolSizeCount = count, .pPoolSizes = sizes};
    VkDescriptorPool pool = VK_NULL_HANDLE;
    vkCreateDescriptorPool(t->device, &info, NULL, &pool);
    return pool;
}

VkDescriptorSet allocate_set(Test *t, VkDescriptorPool pool, VkDescriptorSetLayout layout)
{
    VkDescriptorSetAllocateInfo info = {STYPE(DESCRIPTOR_SET_ALLOCATE_INFO), .descriptorPool = pool,
                                        .descriptorSetCount = 1, .pSetLayouts = &layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    if (pool && layout)
        vkAllocateDescriptorSets(t->device, &info, &set);
    return set;
}

VkDescriptorSet make_set(Test *t, VkDescriptorSetLayout layout)
{
    VkDescriptorPoolCreateFlags flags =
        t->on_test_driver ? VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT : 0;
    return allocate_set(t, make_descriptor_pool(t, flags), layout);
}
