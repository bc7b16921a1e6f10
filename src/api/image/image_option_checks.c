#include "api/image/image_option_checks.h"

#include "api/image/image.h"
#include "api/image/image_support.h"
#include "core/mistakes.h"

#define FLAG(name) (info->flags & VK_IMAGE_CREATE_##name##_BIT)
#define HOST_TRANSFER_FEATURE (UINT64_C(1) << 46) // which older headers lack

static Outcome check_flags(Check *c, const VkImageCreateInfo *info)
{
    bool is_sparse = FLAG(SPARSE_BINDING) || FLAG(SPARSE_RESIDENCY) || FLAG(SPARSE_ALIASED);
    bool is_linear = info->tiling == VK_IMAGE_TILING_LINEAR;
    bool is_plain = info->mipLevels == 1 && info->arrayLayers == 1 &&
                    info->imageType == VK_IMAGE_TYPE_2D && !is_linear;
    const Mistake mistakes[] = {
        {is_sparse && !FLAG(SPARSE_BINDING),
         VUID("00987") "sparse residency and aliasing need VK_IMAGE_CREATE_SPARSE_BINDING_BIT"},
        {FLAG(SPARSE_RESIDENCY) && is_linear,
         VUID("04121") "a linear image cannot have sparse residency"},
        {FLAG(SPARSE_RESIDENCY) && info->imageType == VK_IMAGE_TYPE_1D,
         VUID("00970") "a 1D image cannot have sparse residency"},
        {is_sparse && info->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT,
         VUID("01925") "a sparse image cannot be a transient attachment"},
        {is_sparse && FLAG(PROTECTED), VUID("01891") "a sparse image cannot be protected"},
        {FLAG(2D_ARRAY_COMPATIBLE) && info->imageType != VK_IMAGE_TYPE_3D,
         VUID("00950") "only a 3D image can be compatible with 2D arrays"},
        {FLAG(2D_ARRAY_COMPATIBLE) && is_sparse,
         VUID("09403") "a sparse image cannot be compatible with 2D arrays"},
        {FLAG(BLOCK_TEXEL_VIEW_COMPATIBLE) && !FLAG(MUTABLE_FORMAT),
         VUID("01573") "views of blocks need VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT"},
        {FLAG(SPLIT_INSTANCE_BIND_REGIONS) && !is_plain,
         VUID("02259") "only a 2D image with one level, one layer and optimal tiling can be split"},
        {FLAG(SPLIT_INSTANCE_BIND_REGIONS) && c->device->physical_device_count == 1,
         VUID("01421") "an image can be split only among several physical devices"},
    };
    return CHECK_MISTAKES(c, TEXTURE_OPTIONS_AGREE, mistakes);
}

// All bits are set where they depend on a DRM modifier.
static VkFormatFeatureFlags2 features_of(Device *device, const VkImageCreateInfo *info)
{
    FormatFeatures features = device_format_features(device, info->format);
    if (info->tiling == VK_IMAGE_TILING_LINEAR)
        return features.linear;
    return info->tiling == VK_IMAGE_TILING_OPTIMAL ? features.optimal : FORMAT_FEATURES_UNKNOWN;
}

static Outcome check_format(Check *c, const VkImageCreateInfo *info)
{
    const Format *format = format_info(info->format);
    VkFormatFeatureFlags2 features = features_of(c->device, info);
    bool is_ycbcr = format_needs_conversion(c->device, info->format);
    bool has_planes =
        format->plane_count || info->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    bool for_host = info->usage & IMAGE_HOST_TRANSFER_USAGE;
    const Mistake mistakes[] = {
        {FLAG(BLOCK_TEXEL_VIEW_COMPATIBLE) && !format->compressed,
         VUID("01572") "views of blocks need a compressed format"},
        {is_ycbcr && info->mipLevels != 1, VUID("06410") "a YCbCr image has one level"},
        {is_ycbcr && info->samples != VK_SAMPLE_COUNT_1_BIT,
         VUID("06411") "a YCbCr image has one sample"},
        {is_ycbcr && info->imageType != VK_IMAGE_TYPE_2D, VUID("06412") "a YCbCr image is 2D"},
        {(format->chroma == 420 || format->chroma == 422) && info->extent.width % 2,
         VUID("04712") "the format needs an even width"},
        {format->chroma == 420 && info->extent.height % 2,
         VUID("04713") "the format needs an even height"},
        {FLAG(DISJOINT) && !has_planes && !FLAG(ALIAS),
         VUID("01577") "a disjoint image has several planes, or VK_IMAGE_CREATE_ALIAS_BIT"},
        {FLAG(DISJOINT) && format->plane_count && !(features & VK_FORMAT_FEATURE_DISJOINT_BIT),
         VUID("02260") "the format lacks VK_FORMAT_FEATURE_DISJOINT_BIT"},
        {for_host && !c->device->features.hostImageCopy,
         VUID("10245") "host transfer usage needs the hostImageCopy feature"},
        {for_host && HAS(c->device, KHR_format_feature_flags2) &&
             !(features & HOST_TRANSFER_FEATURE) && !FLAG(EXTENDED_USAGE),
         VUID("09048") "the format lacks VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT"},
    };
    return CHECK_MISTAKES(c, TEXTURE_OPTIONS_AGREE, mistakes);
}

static Outcome check_stencil_usage(Check *c, const VkImageCreateInfo *info,
                                   VkImageUsageFlags stencil)
{
    const VkImageUsageFlags attached = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    const VkImageUsageFlags transient = VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    bool has_both = format_info(info->format)->aspects ==
                    (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
    VkImageUsageFlags depth_alone = has_both ? info->usage & ~stencil : 0;
    VkImageUsageFlags stencil_alone = has_both ? stencil & ~info->usage : 0;
    const Mistake mistakes[] = {
        {depth_alone & attached, VUID("02795") "only depth is an attachment"},
        {stencil_alone & attached, VUID("02796") "only stencil is an attachment"},
        {depth_alone & transient, VUID("02797") "only depth is transient"},
        {stencil_alone & transient, VUID("02798") "only stencil is transient"},
        {stencil & transient &&
             stencil & ~(transient | attached | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT),
         VUID("02539") "transient stencil can be nothing but an attachment"},
    };
    return CHECK_MISTAKES(c, TEXTURE_OPTIONS_AGREE, mistakes);
}

static Outcome check_external(Check *c, const VkImageCreateInfo *info,
                              VkExternalMemoryHandleTypeFlags types)
{
    REQUIRE(
        c, TEXTURE_OPTIONS_AGREE, info->initialLayout == VK_IMAGE_LAYOUT_UNDEFINED,
        VUID("01443") "the initialLayout of an external image is %s, not VK_IMAGE_LAYOUT_UNDEFINED",
        ENUM_NAME(VkImageLayout, info->initialLayout));
    REQUIRE(c, TEXTURE_OPTIONS_AGREE, image_handle_types_go_together(c->device, info),
            VUID("00990") "the device cannot share one image by all of %s",
            ENUM_NAME(VkExternalMemoryHandleTypeFlagBits, types));
    return FINE;
}

Outcome check_image_options(Check *c, const VkImageCreateInfo *info)
{
    const VkImageStencilUsageCreateInfo *stencil = CHAINED(info, VkImageStencilUsageCreateInfo);
    const VkExternalMemoryImageCreateInfo *external =
        CHAINED(info, VkExternalMemoryImageCreateInfo);
    WITHIN(c, check_flags(c, info), "with %s and the flags %s",
           ENUM_NAME(VkImageType, info->imageType), ENUM_NAME(VkImageCreateFlagBits, info->flags));
    WITHIN(c, check_format(c, info), "with %s, %ux%u texels and %u levels",
           ENUM_NAME(VkFormat, info->format), info->extent.width, info->extent.height,
           info->mipLevels);
    if (stencil)
        WITHIN(c, check_stencil_usage(c, info, stencil->stencilUsage),
               "with usage %s and stencilUsage %s", ENUM_NAME(VkImageUsageFlagBits, info->usage),
               ENUM_NAME(VkImageUsageFlagBits, stencil->stencilUsage));
    return external && external->handleTypes ? check_external(c, info, external->handleTypes)
                                             : FINE;
}
