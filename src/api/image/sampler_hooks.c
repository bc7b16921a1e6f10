#include "api/image/sampler_checks.h"

#include "api/image/conversion.h"
#include "api/image/conversion_checks.h"
#include "api/image/sampler.h"
#include "generated/hooks.h"

VkResult hook_CreateSampler(Call *call, VkDevice device, const VkSamplerCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkSampler *handle)
{
    if (!allowed(call, check_sampler(&call->check, info)))
        return REFUSED;
    sampler_init(CREATED(call, Sampler), info);
    return next_CreateSampler(call, device, info, allocator, handle);
}

VkResult hook_CreateSamplerYcbcrConversion(Call *call, VkDevice device,
                                           const VkSamplerYcbcrConversionCreateInfo *info,
                                           const VkAllocationCallbacks *allocator,
                                           VkSamplerYcbcrConversion *handle)
{
    if (!allowed(call, check_conversion(&call->check, info)))
        return REFUSED;
    SamplerYcbcrConversion *conversion = CREATED(call, SamplerYcbcrConversion);
    conversion->format = info->format;
    conversion->chroma_filter = info->chromaFilter;
    return next_CreateSamplerYcbcrConversion(call, device, info, allocator, handle);
}
