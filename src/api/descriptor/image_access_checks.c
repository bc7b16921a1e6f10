#include "api/descriptor/image_access_checks.h"

#include "api/buffer/buffer.h"
#include "api/shader/interface_slots.h"
#include "core/guard.h"

static RuleId rule_for(RuleId safety, bool certain)
{
    return certain ? safety : RULE_SET_VIEW_MATCHES_SHADER_WEBGPU;
}

static ShaderNumericType numeric_type(VkFormat format, VkImageAspectFlags aspects)
{
    if (aspects & (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT))
        return aspects & VK_IMAGE_ASPECT_DEPTH_BIT ? SHADER_TYPE_FLOAT : SHADER_TYPE_UINT;
    return type_seen_by_shader(format);
}

static Outcome check_numeric_type(Check *c, const Object *view, VkFormat format,
                                  VkImageAspectFlags aspects, const ShaderImage *image,
                                  bool certain)
{
    ShaderNumericType type = numeric_type(format, aspects);
    bool both_integers = type != SHADER_TYPE_FLOAT && image->type != SHADER_TYPE_FLOAT;
    REQUIRE_ID(c, rule_for(RULE_SET_NUMERIC_TYPE_MATCHES_SHADER, certain),
               type == image->type || type == SHADER_TYPE_UNKNOWN ||
                   image->type == SHADER_TYPE_UNKNOWN || (image->sign_overridden && both_integers),
               "%s (%s) has %s texels, but the shader declares %s ones", NAME(view),
               ENUM_NAME(VkFormat, format), shader_numeric_type_name(type),
               shader_numeric_type_name(image->type));
    return FINE;
}

// The view type that an image declaration asks for, or `actual` if it asks for none.
static VkImageViewType declared_type(SpvDim dim, bool arrayed, VkImageViewType actual)
{
    switch (dim) {
    case SpvDim1D:
        return arrayed ? VK_IMAGE_VIEW_TYPE_1D_ARRAY : VK_IMAGE_VIEW_TYPE_1D;
    case SpvDim2D:
        return arrayed ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
    case SpvDim3D:
        return VK_IMAGE_VIEW_TYPE_3D;
    case SpvDimCube:
        return arrayed ? VK_IMAGE_VIEW_TYPE_CUBE_ARRAY : VK_IMAGE_VIEW_TYPE_CUBE;
    default:
        return actual;
    }
}

static Outcome check_view(Check *c, const ImageView *view, const DescriptorUse *use, bool certain)
{
    const ShaderImage *image = &use->image;
    VkImageViewType declared = declared_type(image->dim, image->arrayed, view->type);
    // Vulkan only forbids another Dim. Another Arrayed gives undefined values.
    bool same_dim = view->type == declared_type(image->dim, !image->arrayed, view->type);
    REQUIRE_ID(c, rule_for(RULE_SET_VIEW_TYPE_MATCHES_SHADER, certain && !same_dim),
               view->type == declared, "%s is %s, but the shader declares %s", NAME(view),
               ENUM_NAME(VkImageViewType, view->type), ENUM_NAME(VkImageViewType, declared));
    TRY(check_numeric_type(c, &view->base, view->format, view->range.aspectMask, image, certain));
    bool may_differ =
        image->dim == SpvDimSubpassData && c->device->features.multisampledRenderToSingleSampled;
    REQUIRE_ID(c, rule_for(RULE_SET_SAMPLES_MATCH_SHADER, certain),
               (view->samples != VK_SAMPLE_COUNT_1_BIT) == image->multisampled || may_differ,
               "%s has %s, but the shader's image is %smultisampled", NAME(view),
               ENUM_NAME(VkSampleCountFlagBits, view->samples), image->multisampled ? "" : "not ");
    // A driver without the 64-bit format features has no bit for it, and compares any depth.
    REQUIRE(c, SET_COMPARISON_FORMAT,
            !use->compares || !certain || view->range.aspectMask & VK_IMAGE_ASPECT_DEPTH_BIT ||
                view->format_features & VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT,
            "the shader compares with %s (%s), whose format allows no depth comparison", NAME(view),
            ENUM_NAME(VkFormat, view->format));
    TRY_PORTABILITY(c, check_portable_image_access(c, view, use));
    return FINE;
}

static bool is_image(ShaderDescriptorKind kind)
{
    return kind == SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER ||
           kind == SHADER_DESCRIPTOR_SAMPLED_IMAGE || kind == SHADER_DESCRIPTOR_STORAGE_IMAGE ||
           kind == SHADER_DESCRIPTOR_INPUT_ATTACHMENT;
}

Outcome check_image_access(Check *c, const Object *view, const DescriptorUse *use, bool certain)
{
    if (UNLIKELY(view->soundness == OBJECT_DOUBTED))
        guard_doubted(c, view);
    // A query of its size touches no texel.
    certain = certain && use->access & (SHADER_ACCESS_READ | SHADER_ACCESS_WRITE);
    if (view->kind == KIND_BufferView)
        return check_numeric_type(c, view, ((const BufferView *)view)->format, 0, &use->image,
                                  certain);
    return is_image(use->kind) ? check_view(c, (const ImageView *)view, use, certain) : FINE;
}

Outcome check_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                       const SampledPair *pair)
{
    if (UNLIKELY(sampler->base.soundness == OBJECT_DOUBTED))
        guard_doubted(c, &sampler->base);
    // A YCbCr conversion has format features of its own for filtering.
    if (!pair->filters || sampler->compares || view->converts_ycbcr ||
        !(sampler->filters_linearly || sampler->mipmaps_linearly))
        return FINE;
    bool averages = sampler->reduction == VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE;
    // The specification names a format feature for these three modes only.
    if (!averages && sampler->reduction != VK_SAMPLER_REDUCTION_MODE_MIN &&
        sampler->reduction != VK_SAMPLER_REDUCTION_MODE_MAX)
        return FINE;
    VkFormatFeatureFlags needed = averages ? VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT
                                           : VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_MINMAX_BIT;
    REQUIRE(c, SET_FILTERABLE_DEVICE, view->format_features & needed,
            "%s filters %s linearly, but %s lacks %s", NAME(sampler), NAME(view),
            ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormatFeatureFlagBits, needed));
    return FINE;
}
