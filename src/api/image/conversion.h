// Sampler YCbCr conversions.
#pragma once

#include "core/object.h"

typedef struct {
    Object base;
    VkFormat format;
    VkFilter chroma_filter;
} SamplerYcbcrConversion;

// The record of the conversion that a sampler's or a view's chain names, or NULL.
const SamplerYcbcrConversion *chained_conversion(Device *device, const void *chain);
