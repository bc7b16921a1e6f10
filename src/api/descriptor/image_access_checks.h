// The rules between a view and a shader's accesses to it. Vulkan applies them only to accesses
// that really happen, and WebGPU to all that the shader holds.
#pragma once

#include "api/descriptor/pipeline_needs.h"
#include "api/image/image_view.h"
#include "api/image/sampler.h"
#include "core/check.h"

// `view` is an ImageView or a BufferView. Unless the access is `certain`, a mismatch is only a
// portability finding.
Outcome check_image_access(Check *c, const Object *view, const DescriptorUse *use, bool certain);
// For an access that is certain.
Outcome check_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                       const SampledPair *pair);

// WebGPU's further rules between a view, a sampler and a shader that uses them.
Outcome check_portable_image_access(Check *c, const ImageView *view, const DescriptorUse *use);
Outcome check_portable_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                                const SampledPair *pair);
