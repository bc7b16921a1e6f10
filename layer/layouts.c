// Descriptor set layouts and pipeline layouts.
#include "generated/hooks.h"
#include "state/pipeline_layout.h"

VkResult hook_CreateDescriptorSetLayout(Call *call, VkDevice device,
                                        const VkDescriptorSetLayoutCreateInfo *info,
                                        const VkAllocationCallbacks *allocator,
                                        VkDescriptorSetLayout *handle)
{
    if (!set_layout_init(CREATED(call, DescriptorSetLayout), call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return next_CreateDescriptorSetLayout(call, device, info, allocator, handle);
}

VkResult hook_CreatePipelineLayout(Call *call, VkDevice device,
                                   const VkPipelineLayoutCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkPipelineLayout *handle)
{
    if (!allowed(call, info->setLayoutCount <= SET_LIMIT))
        return REFUSED;
    if (!pipeline_layout_init(CREATED(call, PipelineLayout), call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return next_CreatePipelineLayout(call, device, info, allocator, handle);
}
