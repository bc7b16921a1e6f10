#include "api/image/sampler_checks.h"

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
