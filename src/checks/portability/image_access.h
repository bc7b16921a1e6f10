// WebGPU's further rules between a view, a sampler and a shader that uses them.
#pragma once

#include "checks/check.h"
#include "state/image_view.h"
#include "state/sampler.h"

bool check_portable_image_access(Check *c, const ImageView *view, const DescriptorUse *use);
bool check_portable_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                             const SampledPair *pair);
