#include "api/image/conversion.h"

#include "core/device.h"
#include "registry/structures.h"

OBJECT_CLASS(SamplerYcbcrConversion);

const SamplerYcbcrConversion *chained_conversion(Device *device, const void *chain)
{
    const VkSamplerYcbcrConversionInfo *info =
        chain_find(chain, VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO);
    return info ? FIND(device, SamplerYcbcrConversion, info->conversion) : NULL;
}
