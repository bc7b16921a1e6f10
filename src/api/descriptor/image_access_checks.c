#include "api/descriptor/image_access_checks.h"

#include "api/buffer/buffer.h"
#include "api/shader/interface_slots.h"
#include "core/guard.h"
#include "registry/formats.h"

#define FORMAT_A8_UNORM ((VkFormat)1000470001) // which older headers lack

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
               VUID("07753") "%s (%s) has %s texels, but the shader declares %s ones", NAME(view),
               ENUM_NAME(VkFormat, format), shader_numeric_type_name(type),
               shader_numeric_type_name(image->type));
    return FINE;
}

// The rest of the rules on a view's format, for an access that is certain.
static Outcome check_texels(Check *c, const Object *view, VkFormat format, const DescriptorUse *use)
{
    const Format *info = format_info(format);
    bool in_buffer = view->kind == KIND_BufferView;
    bool is_wide = info->component_bits == 64;
    REQUIRE(c, SET_TEXEL_WIDTH,
            !info->component_count || !use->image.width || is_wide == (use->image.width == 64),
            "%s%s is %s, but the shader declares components of %u bits",
            in_buffer ? (is_wide ? VUID("04472") : VUID("04473"))
                      : (is_wide ? VUID("04470") : VUID("04471")),
            NAME(view), ENUM_NAME(VkFormat, format), use->image.width);
    if (!(use->demands & SHADER_TEXEL_WIDTHS))
        return FINE;
    uint32_t written = (uint32_t)__builtin_ctz(use->demands) + 1;
    bool only_alpha = format == FORMAT_A8_UNORM && !in_buffer;
    uint32_t needed = only_alpha ? 4 : info->component_count;
    REQUIRE(c, SET_TEXEL_SHAPE, written >= needed,
            "%sthe shader writes %u components of a texel, but %s (%s) takes %u",
            in_buffer    ? VUID("04469")
            : only_alpha ? VUID("08796")
                         : VUID("08795"),
            written, NAME(view), ENUM_NAME(VkFormat, format), needed);
    return FINE;
}

static Outcome check_storage(Check *c, const Object *view, VkFormat format,
                             VkFormatFeatureFlags2 features, const DescriptorUse *use)
{
    bool in_buffer = use->kind == SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER;
    if (!in_buffer && use->kind != SHADER_DESCRIPTOR_STORAGE_IMAGE)
        return FINE;
    bool atomic = use->access & SHADER_ACCESS_ATOMIC;
    // A driver without the 64-bit format features has no bits for these, only device features.
    bool formatless = !use->image.format && !atomic && HAS(c->device, KHR_format_feature_flags2);
    const struct {
        bool used;
        VkFormatFeatureFlags2 feature;
        const char *name, *vuids;
    } needs[] = {
        {atomic && !in_buffer, VK_FORMAT_FEATURE_2_STORAGE_IMAGE_ATOMIC_BIT, "STORAGE_IMAGE_ATOMIC",
         VUID("02691")},
        {atomic && in_buffer, VK_FORMAT_FEATURE_2_STORAGE_TEXEL_BUFFER_ATOMIC_BIT,
         "STORAGE_TEXEL_BUFFER_ATOMIC", VUID("07888")},
        {formatless && use->access & SHADER_ACCESS_WRITE,
         VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT, "STORAGE_WRITE_WITHOUT_FORMAT",
         in_buffer ? VUID("07029") : VUID("07027")},
        {formatless && use->access & SHADER_ACCESS_READ,
         VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT, "STORAGE_READ_WITHOUT_FORMAT",
         in_buffer ? VUID("07030") : VUID("07028")},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        REQUIRE(c, SET_STORAGE_FEATURES, !needs[i].used || features & needs[i].feature,
                "%sthe shader's access to %s needs the format feature %s, which %s lacks",
                needs[i].vuids, NAME(view), needs[i].name, ENUM_NAME(VkFormat, format));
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
               view->type == declared, VUID("07752") "%s is %s, but the shader declares %s",
               NAME(view), ENUM_NAME(VkImageViewType, view->type),
               ENUM_NAME(VkImageViewType, declared));
    TRY(check_numeric_type(c, &view->base, view->format, view->range.aspectMask, image, certain));
    bool may_differ =
        image->dim == SpvDimSubpassData && c->device->features.multisampledRenderToSingleSampled;
    REQUIRE_ID(c, rule_for(RULE_SET_SAMPLES_MATCH_SHADER, certain),
               (view->samples != VK_SAMPLE_COUNT_1_BIT) == image->multisampled || may_differ,
               "%s has %s, but the shader's image is %smultisampled", NAME(view),
               ENUM_NAME(VkSampleCountFlagBits, view->samples), image->multisampled ? "" : "not ");
    // A driver without the 64-bit format features has no bit for it, and compares any depth.
    REQUIRE(
        c, SET_COMPARISON_FORMAT,
        !use->compares || !certain || view->range.aspectMask & VK_IMAGE_ASPECT_DEPTH_BIT ||
            view->format_features & VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT,
        VUID("06479") "the shader compares with %s (%s), whose format allows no depth comparison",
        NAME(view), ENUM_NAME(VkFormat, view->format));
    if (certain) {
        TRY(check_texels(c, &view->base, view->format, use));
        TRY(check_storage(c, &view->base, view->format, view->format_features, use));
    }
    TRY_PORTABILITY(c, check_portable_image_access(c, view, use));
    return FINE;
}

static Outcome check_buffer_view(Check *c, const BufferView *view, const DescriptorUse *use,
                                 bool certain)
{
    TRY(check_numeric_type(c, &view->base, view->format, 0, &use->image, certain));
    if (!certain)
        return FINE;
    TRY(check_texels(c, &view->base, view->format, use));
    return check_storage(c, &view->base, view->format, view->format_features, use);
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
        return check_buffer_view(c, (const BufferView *)view, use, certain);
    return is_image(use->kind) ? check_view(c, (const ImageView *)view, use, certain) : FINE;
}

static Outcome check_unnormalized(Check *c, const ImageView *view, const Sampler *sampler,
                                  const SampledPair *pair)
{
    REQUIRE(c, SET_UNNORMALIZED_SAMPLING,
            view->type == VK_IMAGE_VIEW_TYPE_1D || view->type == VK_IMAGE_VIEW_TYPE_2D,
            VUID("08609") "%s has unnormalizedCoordinates, but %s is %s", NAME(sampler), NAME(view),
            ENUM_NAME(VkImageViewType, view->type));
    REQUIRE(c, SET_UNNORMALIZED_SAMPLING,
            view->range.levelCount == 1 && view->range.layerCount == 1,
            VUID("09635") "%s has unnormalizedCoordinates, but %s has %u levels and %u layers",
            NAME(sampler), NAME(view), view->range.levelCount, view->range.layerCount);
    REQUIRE(c, SET_UNNORMALIZED_SAMPLING, !(pair->demands & SHADER_SAMPLES_NORMALIZED),
            VUID("08610") "%s has unnormalizedCoordinates, but the shader samples with an implicit "
                          "LOD, a projection or a comparison",
            NAME(sampler));
    REQUIRE(c, SET_UNNORMALIZED_SAMPLING, !(pair->demands & SHADER_SAMPLES_WITH_OFFSET),
            VUID("08611") "%s has unnormalizedCoordinates, but the shader samples with a bias or "
                          "an offset",
            NAME(sampler));
    return FINE;
}

Outcome check_sampling(Check *c, const ImageView *view, const Sampler *sampler,
                       const SampledPair *pair)
{
    if (UNLIKELY(sampler->base.soundness == OBJECT_DOUBTED))
        guard_doubted(c, &sampler->base);
    if (UNLIKELY(sampler->unnormalized))
        TRY(check_unnormalized(c, view, sampler, pair));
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
            "%s%s filters %s linearly, but %s lacks %s",
            sampler->filters_linearly ? (averages ? VUID("04553") : VUID("09598"))
                                      : (averages ? VUID("04770") : VUID("09599")),
            NAME(sampler), NAME(view), ENUM_NAME(VkFormat, view->format),
            ENUM_NAME(VkFormatFeatureFlagBits, needed));
    return FINE;
}
