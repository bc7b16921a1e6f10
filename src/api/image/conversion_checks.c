#include "api/image/conversion_checks.h"

#include "api/image/conversion.h"
#include "api/image/image_checks.h"
#include "api/image/sampler.h"
#include "core/mistakes.h"

#define SWIZZLE(name) VK_COMPONENT_SWIZZLE_##name
#define MAY_HAVE(format, feature) \
    format_may_have(c->device, format, VK_FORMAT_FEATURE_##feature##_BIT)

static bool is_subsampled(const Format *format)
{
    return format->chroma == 420 || format->chroma == 422;
}

static Outcome check_format(Check *c, const VkSamplerYcbcrConversionCreateInfo *info)
{
    const Format *format = format_info(info->format);
    // The offset of an axis that is not subsampled is ignored.
    bool cosited =
        (is_subsampled(format) && info->xChromaOffset == VK_CHROMA_LOCATION_COSITED_EVEN) ||
        (format->chroma == 420 && info->yChromaOffset == VK_CHROMA_LOCATION_COSITED_EVEN);
    bool midpoint = (is_subsampled(format) && info->xChromaOffset == VK_CHROMA_LOCATION_MIDPOINT) ||
                    (format->chroma == 420 && info->yChromaOffset == VK_CHROMA_LOCATION_MIDPOINT);
    bool has_few_bits =
        format->packed_bits && format->packed_bits <= 16 && format->component_bits < 8;
    const Mistake mistakes[] = {
        {format->numeric != NUMERIC_UNORM, VUID("04061") "the format is not UNORM"},
        {info->ycbcrRange == VK_SAMPLER_YCBCR_RANGE_ITU_NARROW && has_few_bits,
         VUID("02748") "the narrow range needs components of at least 8 bits"},
        {!MAY_HAVE(info->format, MIDPOINT_CHROMA_SAMPLES) &&
             !MAY_HAVE(info->format, COSITED_CHROMA_SAMPLES),
         VUID("01650") "the device cannot convert the format"},
        {cosited && !MAY_HAVE(info->format, COSITED_CHROMA_SAMPLES),
         VUID("01651") "the format has no cosited chroma samples"},
        {midpoint && !MAY_HAVE(info->format, MIDPOINT_CHROMA_SAMPLES),
         VUID("01652") "the format has no midpoint chroma samples"},
        {info->forceExplicitReconstruction &&
             !MAY_HAVE(info->format,
                       SAMPLED_IMAGE_YCBCR_CONVERSION_CHROMA_RECONSTRUCTION_EXPLICIT_FORCEABLE),
         VUID("01656") "explicit reconstruction cannot be forced for the format"},
        {info->chromaFilter == VK_FILTER_LINEAR &&
             !MAY_HAVE(info->format, SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER),
         VUID("01657") "the format has no linear chroma filter"},
    };
    return CHECK_MISTAKES(c, SAMPLER_CONVERSION, mistakes);
}

static VkComponentSwizzle source_of(VkComponentSwizzle swizzle, VkComponentSwizzle own)
{
    return swizzle == SWIZZLE(IDENTITY) ? own : swizzle;
}

static bool has_component(const Format *format, VkComponentSwizzle source)
{
    return source == SWIZZLE(A)
               ? format->has_alpha
               : source >= SWIZZLE(R) && source - SWIZZLE(R) < format->component_count;
}

static Outcome check_components(Check *c, const VkSamplerYcbcrConversionCreateInfo *info)
{
    const Format *format = format_info(info->format);
    VkComponentSwizzle r = source_of(info->components.r, SWIZZLE(R));
    VkComponentSwizzle g = source_of(info->components.g, SWIZZLE(G));
    VkComponentSwizzle b = source_of(info->components.b, SWIZZLE(B));
    VkComponentSwizzle a = source_of(info->components.a, SWIZZLE(A));
    bool subsampled = is_subsampled(format);
    const Mistake mistakes[] = {
        {subsampled && g != SWIZZLE(G), VUID("02581") "with subsampled chroma, components.g is G"},
        {subsampled && a != SWIZZLE(A) && a != SWIZZLE(ONE) && a != SWIZZLE(ZERO),
         VUID("02582") "with subsampled chroma, components.a is A, ONE or ZERO"},
        {subsampled && r != SWIZZLE(R) && r != SWIZZLE(B),
         VUID("02583") "with subsampled chroma, components.r is R or B"},
        {subsampled && b != SWIZZLE(B) && b != SWIZZLE(R),
         VUID("02584") "with subsampled chroma, components.b is B or R"},
        {subsampled && r == b, VUID("02585") "with subsampled chroma, components.r and "
                                             "components.b are both kept or both swapped"},
        {info->ycbcrModel != VK_SAMPLER_YCBCR_MODEL_CONVERSION_RGB_IDENTITY &&
             !(has_component(format, r) && has_component(format, g) && has_component(format, b)),
         VUID("01655") "ycbcrModel needs r, g and b to come from components that the format has"},
    };
    return CHECK_MISTAKES(c, SAMPLER_CONVERSION, mistakes);
}

Outcome check_conversion(Check *c, const VkSamplerYcbcrConversionCreateInfo *info)
{
    REQUIRE(c, SAMPLER_CONVERSION, c->device->features.samplerYcbcrConversion,
            VUID("01648") "a conversion needs the samplerYcbcrConversion feature");
    WITHIN(c, THEN(check_format(c, info), check_components(c, info)), "with %s",
           ENUM_NAME(VkFormat, info->format));
    TRY_PORTABILITY(c, check_portable_conversion(c, info));
    return FINE;
}

Outcome check_sampler_conversion(Check *c, const VkSamplerCreateInfo *info)
{
    const SamplerYcbcrConversion *conversion = chained_conversion(c->device, info->pNext);
    if (!conversion)
        return FINE;
    const VkSamplerAddressMode edge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    VkFilter chroma = conversion->chroma_filter;
    REQUIRE(c, SAMPLER_CONVERSION,
            (info->minFilter == chroma && info->magFilter == chroma) ||
                MAY_HAVE(conversion->format,
                         SAMPLED_IMAGE_YCBCR_CONVERSION_SEPARATE_RECONSTRUCTION_FILTER),
            VUID("01645") "minFilter (%s) and magFilter (%s) are not both the chromaFilter (%s) of "
                          "%s, as %s needs",
            ENUM_NAME(VkFilter, info->minFilter), ENUM_NAME(VkFilter, info->magFilter),
            ENUM_NAME(VkFilter, chroma), NAME(conversion), ENUM_NAME(VkFormat, conversion->format));
    const Mistake mistakes[] = {
        {info->addressModeU != edge || info->addressModeV != edge || info->addressModeW != edge,
         VUID("01646") "every address mode is CLAMP_TO_EDGE"},
        {info->anisotropyEnable || info->unnormalizedCoordinates,
         VUID("01646") "there is no anisotropy, and coordinates are normalized"},
        {sampler_reduction(info) != VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE,
         VUID("01647") "the reduction mode is WEIGHTED_AVERAGE"},
    };
    WITHIN(c, CHECK_MISTAKES(c, SAMPLER_CONVERSION, mistakes), "with a YCbCr conversion");
    return FINE;
}

Outcome check_view_conversion(Check *c, const Image *image, const ImageView *view,
                              const VkImageViewCreateInfo *info)
{
    const SamplerYcbcrConversion *conversion = chained_conversion(c->device, info->pNext);
    const Format *format = format_info(view->format);
    REQUIRE(c, VIEW_CONVERSION,
            conversion || !(view->usage & VK_IMAGE_USAGE_SAMPLED_BIT) ||
                !format_needs_conversion(c->device, view->format),
            VUID("06415") "a sampled view of %s needs a VkSamplerYcbcrConversionInfo",
            ENUM_NAME(VkFormat, view->format));
    REQUIRE(c, VIEW_CONVERSION,
            !(is_subsampled(format) && image->extent.width % 2) &&
                !(format->chroma == 420 && image->extent.height % 2),
            "%s%s does not divide %s, which has %ux%u texels",
            image->extent.width % 2 ? VUID("04714") : VUID("04715"),
            ENUM_NAME(VkFormat, view->format), NAME(image), image->extent.width,
            image->extent.height);
    if (!conversion)
        return FINE;
    REQUIRE(c, VIEW_CONVERSION, view->identity_swizzle,
            VUID("01970") "a view with a conversion cannot have a swizzle of its own");
    REQUIRE(c, VIEW_CONVERSION, view->format == conversion->format,
            VUID("06658") "format (%s) differs from the %s of %s",
            ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, conversion->format),
            NAME(conversion));
    return FINE;
}
