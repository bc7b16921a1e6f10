#include "api/descriptor/image_access_checks.h"

#include "core/webgpu_limits.h"
#include "webgpu/formats.h"

Outcome check_portable_image_access(Check *c, const ImageView *view, const DescriptorUse *use)
{
    VkFormat declared = use->image.format;
    REQUIRE(c, SET_STORAGE_FORMAT_MATCHES_SHADER,
            use->kind != SHADER_DESCRIPTOR_STORAGE_IMAGE || declared == VK_FORMAT_UNDEFINED ||
                declared == view->format,
            "%s is %s, but the shader declares %s", NAME(view), ENUM_NAME(VkFormat, view->format),
            ENUM_NAME(VkFormat, declared));
    REQUIRE(c, SET_COMPARISON_WEBGPU,
            !use->compares || view->range.aspectMask == VK_IMAGE_ASPECT_DEPTH_BIT,
            "the shader compares with %s, which is no depth view", NAME(view));
    return FINE;
}

Outcome check_portable_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                                const SampledPair *pair)
{
    REQUIRE(c, SET_COMPARISON_WEBGPU, sampler->compares == pair->compares,
            "%s %s compareEnable, but the shader %s", NAME(sampler),
            sampler->compares ? "has" : "lacks", pair->compares ? "compares" : "does not compare");
    const WebGpuFormat *format = webgpu_format(view->format);
    // A format that WebGPU lacks has a rule of its own.
    if (sampler->compares || !(sampler->filters_linearly || sampler->mipmaps_linearly) ||
        !format->name)
        return FINE;
    REQUIRE(c, SET_FILTERABLE_WEBGPU, format->filterable != WEBGPU_NEVER,
            "%s filters %s linearly, and WebGPU never filters %s", NAME(sampler), NAME(view),
            format->name);
    if (format->filterable != WEBGPU_NEVER)
        REQUIRE_FEATURE(c, SET_FILTERABLE_WEBGPU, webgpu_support_feature(format->filterable),
                        "filtering %s (%s) with %s", NAME(view), format->name, NAME(sampler));
    return FINE;
}
