// Descriptor set layouts and pipeline layouts. Limits are checked on the record's sorted contents.
#include "api/descriptor/layout_webgpu.h"

#include "api/descriptor/pipeline_layout_checks.h"
#include "api/descriptor/set_layout_checks.h"
#include "generated/hooks.h"

VkResult hook_CreateDescriptorSetLayout(Call *call, VkDevice device,
                                        const VkDescriptorSetLayoutCreateInfo *info,
                                        const VkAllocationCallbacks *allocator,
                                        VkDescriptorSetLayout *handle)
{
    Check *c = &call->check;
    DescriptorSetLayout *layout = CREATED(call, DescriptorSetLayout);
    if (!allowed(call, check_set_layout(c, info)))
        return REFUSED;
    if (!set_layout_init(layout, c->device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (c->device->checks_portability &&
        !allowed(call, check_portable_set_layout(c, layout->contents)))
        return REFUSED;
    return next_CreateDescriptorSetLayout(call, device, info, allocator, handle);
}

VkResult hook_CreatePipelineLayout(Call *call, VkDevice device,
                                   const VkPipelineLayoutCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkPipelineLayout *handle)
{
    Check *c = &call->check;
    PipelineLayout *layout = CREATED(call, PipelineLayout);
    if (!allowed(call, check_pipeline_layout(c, info)))
        return REFUSED;
    if (!pipeline_layout_init(layout, c->device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!allowed(call, check_layout_contents(c, layout->contents)))
        return REFUSED;
    return next_CreatePipelineLayout(call, device, info, allocator, handle);
}
