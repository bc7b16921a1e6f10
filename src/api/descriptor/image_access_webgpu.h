// WebGPU's further rules between a view, a sampler and a shader that uses them.
#pragma once

#include "api/image/image_view.h"
#include "api/image/sampler.h"
#include "core/check.h"

Outcome check_portable_image_access(Check *c, const ImageView *view, const DescriptorUse *use);
Outcome check_portable_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                                const SampledPair *pair);
