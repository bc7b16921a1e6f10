#include "api/image/image_checks.h"

#include "api/device/sharing_checks.h"
#include "api/image/image_option_checks.h"
#include "api/image/image_support.h"
#include "core/guard.h"

GUARDED_BY_HAND(VkImageCreateInfo, usage);
GUARDED_BY_HAND(VkImageCreateInfo, samples);

#define EXTENT_VALUES(extent) (extent).width, (extent).height, (extent).depth

bool chain_may_replace_flags(const Device *device, const void *chain)
{
    return HAS(device, KHR_extended_flags) && chain_has_unreviewed(chain);
}

static bool is_unknown(VkFormat format)
{
    return format != VK_FORMAT_UNDEFINED && !format_index(format);
}

bool formats_share_class(VkFormat a, VkFormat b)
{
    return is_unknown(a) || is_unknown(b) ||
           format_info(a)->compatibility_class == format_info(b)->compatibility_class;
}

bool image_can_be_viewed_as(VkFormat format, VkImageCreateFlags flags, VkFormat view_format)
{
    const Format *own = format_info(format);
    const Format *viewed = format_info(view_format);
    for (uint32_t i = 0; i < own->plane_count; i++) {
        if (formats_share_class(own->planes[i].format, view_format))
            return true;
    }
    return formats_share_class(format, view_format) ||
           (flags & VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT && !viewed->compressed &&
            viewed->block_size == own->block_size);
}

static Outcome check_usage(Check *c, const VkImageCreateInfo *info)
{
    VkImageUsageFlags usage = info->usage;
    REQUIRE(c, TEXTURE_USAGE_VALID, usage, "usage is 0");
    REQUIRE(c, TEXTURE_USAGE_VALID, flags_are_defined(c, ENUM_VkImageUsageFlagBits, usage),
            "usage holds %s, which neither the API version nor an enabled extension defines",
            ENUM_NAME(VkImageUsageFlagBits,
                      usage & ~c->device->defined_bits[ENUM_VkImageUsageFlagBits]));
    if (!(usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT))
        return FINE;
    // A bit that is newer than the build may be one more kind of attachment.
    uint64_t others = usage & ~(VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT | IMAGE_ATTACHMENT_USAGE) &
                      c->device->defined_bits[ENUM_VkImageUsageFlagBits];
    REQUIRE(c, TEXTURE_TRANSIENT_USAGE, !others,
            VUID("00963") "a transient attachment cannot have %s",
            ENUM_NAME(VkImageUsageFlagBits, others));
    REQUIRE(c, TEXTURE_TRANSIENT_USAGE, usage & IMAGE_ATTACHMENT_USAGE,
            VUID("00966") "a transient attachment needs colour, depth-stencil or input attachment "
                          "usage");
    return FINE;
}

static uint32_t full_chain_length(const VkImageCreateInfo *info)
{
    uint32_t largest = MAX(MAX(info->extent.width, info->extent.height), info->extent.depth);
    // A corner-sampled image halves upwards, and ends at two texels.
    if (info->flags & VK_IMAGE_CREATE_CORNER_SAMPLED_BIT_NV)
        largest--;
    return 32 - (uint32_t)__builtin_clz(largest | 1);
}

static Outcome check_shape(Check *c, const VkImageCreateInfo *info)
{
    VkExtent3D extent = info->extent;
    INSIST(c, TEXTURE_COUNTS_NONZERO, extent.width && extent.height && extent.depth,
           "%sextent (%ux%ux%u) is empty",
           !extent.width    ? VUID("00944")
           : !extent.height ? VUID("00945")
                            : VUID("00946"),
           EXTENT_VALUES(extent));
    INSIST(c, TEXTURE_COUNTS_NONZERO, info->mipLevels, VUID("00947") "mipLevels is 0");
    INSIST(c, TEXTURE_COUNTS_NONZERO, info->arrayLayers, VUID("00948") "arrayLayers is 0");
    REQUIRE(c, TEXTURE_SHAPE,
            info->imageType != VK_IMAGE_TYPE_1D || (extent.height == 1 && extent.depth == 1),
            VUID("00956") "a 1D image has height and depth 1, not an extent of %ux%ux%u",
            EXTENT_VALUES(extent));
    REQUIRE(c, TEXTURE_SHAPE, info->imageType != VK_IMAGE_TYPE_2D || extent.depth == 1,
            VUID("00957") "a 2D image has depth 1, not %u", extent.depth);
    REQUIRE(c, TEXTURE_SHAPE, info->imageType != VK_IMAGE_TYPE_3D || info->arrayLayers == 1,
            VUID("00961") "a 3D image has one layer, not %u", info->arrayLayers);
    REQUIRE(c, TEXTURE_MIP_CHAIN, info->mipLevels <= full_chain_length(info),
            VUID("00958") "mipLevels (%u) is above the %u levels that an extent of %ux%ux%u has",
            info->mipLevels, full_chain_length(info), EXTENT_VALUES(extent));
    return FINE;
}

static Outcome check_cube(Check *c, const VkImageCreateInfo *info)
{
    REQUIRE(c, TEXTURE_CUBE_COMPATIBLE, info->imageType == VK_IMAGE_TYPE_2D,
            VUID("00949") "a cube-compatible image is 2D, not %s",
            ENUM_NAME(VkImageType, info->imageType));
    REQUIRE(c, TEXTURE_CUBE_COMPATIBLE, info->extent.width == info->extent.height,
            VUID("08865 00954") "a cube-compatible image is square, not %ux%u", info->extent.width,
            info->extent.height);
    REQUIRE(c, TEXTURE_CUBE_COMPATIBLE, info->arrayLayers >= 6,
            VUID("08866 00954") "a cube-compatible image has at least 6 layers, not %u",
            info->arrayLayers);
    return FINE;
}

static Outcome check_multisampling(Check *c, const VkImageCreateInfo *info)
{
    REQUIRE_AS(c, POLICY_REFUSE, TEXTURE_SAMPLES_SUPPORTED, is_single_bit(info->samples),
               VUID("02258") "samples (%u) is not a single bit", info->samples);
    REQUIRE_AS(c, POLICY_REFUSE, TEXTURE_MULTISAMPLE_SHAPE, info->imageType == VK_IMAGE_TYPE_2D,
               VUID("02257") "a multisampled image is 2D, not %s",
               ENUM_NAME(VkImageType, info->imageType));
    REQUIRE(c, TEXTURE_MULTISAMPLE_SHAPE, info->mipLevels == 1,
            VUID("02257") "a multisampled image has one level, not %u", info->mipLevels);
    REQUIRE(c, TEXTURE_MULTISAMPLE_SHAPE, info->tiling != VK_IMAGE_TILING_LINEAR,
            VUID("02257") "a multisampled image cannot have linear tiling");
    REQUIRE(c, TEXTURE_MULTISAMPLE_SHAPE, !(info->flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT),
            VUID("02257") "a multisampled image cannot be cube-compatible");
    REQUIRE(c, TEXTURE_MULTISAMPLE_STORAGE,
            !(image_info_usage(info) & VK_IMAGE_USAGE_STORAGE_BIT) ||
                c->device->features.shaderStorageImageMultisample,
            VUID("00968 02538") "storage usage with %u samples needs the "
                                "shaderStorageImageMultisample feature",
            info->samples);
    return FINE;
}

static Outcome check_attachment_size(Check *c, const VkImageCreateInfo *info)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    REQUIRE(c, TEXTURE_ATTACHMENT_SIZE,
            !(image_info_usage(info) & IMAGE_ATTACHMENT_USAGE) ||
                (info->extent.width <= limits->maxFramebufferWidth &&
                 info->extent.height <= limits->maxFramebufferHeight),
            "%san attachment of %ux%u is larger than the largest framebuffer, %ux%u",
            info->extent.width > limits->maxFramebufferWidth ? VUID("00964 02536")
                                                             : VUID("00965 02537"),
            info->extent.width, info->extent.height, limits->maxFramebufferWidth,
            limits->maxFramebufferHeight);
    return FINE;
}

// A list may name more than a view can have: with block-texel views, any format of the same size.
static bool may_be_listed(const VkImageCreateInfo *info, VkFormat format)
{
    return image_can_be_viewed_as(info->format, info->flags, format) ||
           (info->flags & VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT &&
            format_info(format)->block_size == format_info(info->format)->block_size);
}

static Outcome check_view_formats(Check *c, const VkImageCreateInfo *info)
{
    const VkImageFormatListCreateInfo *list = CHAINED(info, VkImageFormatListCreateInfo);
    if (!list || info->format == VK_FORMAT_UNDEFINED)
        return FINE;
    REQUIRE(c, TEXTURE_VIEW_FORMATS,
            list->viewFormatCount <= 1 || info->flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
            VUID("04738") "a list of %u view formats needs VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT",
            list->viewFormatCount);
    for (uint32_t i = 0; i < list->viewFormatCount; i++) {
        REQUIRE(c, TEXTURE_VIEW_FORMATS, may_be_listed(info, list->pViewFormats[i]),
                VUID("06722 10062 09540") "pViewFormats[%u] (%s) is not compatible with %s", i,
                ENUM_NAME(VkFormat, list->pViewFormats[i]), ENUM_NAME(VkFormat, info->format));
    }
    return FINE;
}

static Outcome check_initial_layout(Check *c, VkImageLayout layout)
{
    bool zeroed = false;
#ifdef VK_EXT_zero_initialize_device_memory
    zeroed = layout == VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT &&
             c->device->features.zeroInitializeDeviceMemory;
#endif
    REQUIRE(c, TEXTURE_INITIAL_LAYOUT,
            layout == VK_IMAGE_LAYOUT_UNDEFINED || layout == VK_IMAGE_LAYOUT_PREINITIALIZED ||
                zeroed,
            VUID("00993 10765") "initialLayout is %s, not UNDEFINED or PREINITIALIZED",
            ENUM_NAME(VkImageLayout, layout));
    return FINE;
}

static Outcome check_flags(Check *c, const VkImageCreateInfo *info)
{
#define NEEDS(flag, condition, feature, vuid) \
    { \
        flag, condition, c->device->features.feature, #feature, vuid \
    }
    const VkImageCreateFlags resident = VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT;
    const struct {
        VkImageCreateFlags flag;
        bool applies;
        bool enabled;
        const char *feature;
        const char *vuid;
    } needs[] = {
        NEEDS(VK_IMAGE_CREATE_SPARSE_BINDING_BIT, true, sparseBinding, VUID("00969")),
        NEEDS(VK_IMAGE_CREATE_SPARSE_ALIASED_BIT, true, sparseResidencyAliased, VUID("01924")),
        NEEDS(resident, info->imageType == VK_IMAGE_TYPE_2D, sparseResidencyImage2D, VUID("00971")),
        NEEDS(resident, info->imageType == VK_IMAGE_TYPE_3D, sparseResidencyImage3D, VUID("00972")),
        NEEDS(resident, info->samples == VK_SAMPLE_COUNT_2_BIT, sparseResidency2Samples,
              VUID("00973")),
        NEEDS(resident, info->samples == VK_SAMPLE_COUNT_4_BIT, sparseResidency4Samples,
              VUID("00974")),
        NEEDS(resident, info->samples == VK_SAMPLE_COUNT_8_BIT, sparseResidency8Samples,
              VUID("00975")),
        NEEDS(resident, info->samples == VK_SAMPLE_COUNT_16_BIT, sparseResidency16Samples,
              VUID("00976")),
        NEEDS(VK_IMAGE_CREATE_PROTECTED_BIT, true, protectedMemory, VUID("01890")),
    };
#undef NEEDS
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        REQUIRE(c, DEVICE_FEATURE_ENABLED,
                !(info->flags & needs[i].flag) || !needs[i].applies || needs[i].enabled,
                "%s%s needs the %s feature", needs[i].vuid,
                ENUM_NAME(VkImageCreateFlagBits, needs[i].flag), needs[i].feature);
    }
    return FINE;
}

static Outcome check_limits(Check *c, const VkImageCreateInfo *info,
                            const VkImageFormatProperties *limits)
{
    VkExtent3D extent = info->extent;
    VkExtent3D largest = limits->maxExtent;
    REQUIRE(c, TEXTURE_SIZE_DEVICE_LIMIT,
            extent.width <= largest.width && extent.height <= largest.height &&
                extent.depth <= largest.depth,
            "%sextent (%ux%ux%u) is above the %ux%ux%u that the device allows for such an image",
            extent.width > largest.width     ? VUID("02252")
            : extent.height > largest.height ? VUID("02253")
                                             : VUID("02254"),
            EXTENT_VALUES(extent), EXTENT_VALUES(largest));
    REQUIRE(c, TEXTURE_SIZE_DEVICE_LIMIT, info->mipLevels <= limits->maxMipLevels,
            VUID("02255") "mipLevels (%u) is above the %u that the device allows for such an image",
            info->mipLevels, limits->maxMipLevels);
    REQUIRE(
        c, TEXTURE_SIZE_DEVICE_LIMIT, info->arrayLayers <= limits->maxArrayLayers,
        VUID("02256") "arrayLayers (%u) is above the %u that the device allows for such an image",
        info->arrayLayers, limits->maxArrayLayers);
    REQUIRE(
        c, TEXTURE_SAMPLES_SUPPORTED, info->samples & limits->sampleCounts,
        VUID(
            "02258") "samples (%u) is not among those that the device allows for such an image: %s",
        info->samples, ENUM_NAME(VkSampleCountFlagBits, limits->sampleCounts));
    return FINE;
}

static Outcome check_support(Check *c, const VkImageCreateInfo *info)
{
    VkImageFormatProperties limits = {0};
    ImageSupport support = image_support(c->device, info, &limits);
    REQUIRE(c, TEXTURE_FORMAT_SUPPORTED, support != IMAGE_UNSUPPORTED,
            VUID("02251 01975") "the device does not support %s with %s, %s, usage %s and flags %s",
            ENUM_NAME(VkFormat, info->format), ENUM_NAME(VkImageType, info->imageType),
            ENUM_NAME(VkImageTiling, info->tiling), ENUM_NAME(VkImageUsageFlagBits, info->usage),
            ENUM_NAME(VkImageCreateFlagBits, info->flags));
    return support != IMAGE_SUPPORTED ? FINE : check_limits(c, info, &limits);
}

Outcome check_image_description(Check *c, const VkImageCreateInfo *info)
{
    bool has_unknown_planes =
        info->flags & VK_IMAGE_CREATE_DISJOINT_BIT && is_unknown(info->format);
    if (has_unknown_planes)
        return cannot_tell(UNCHECKED_VALUE);
    if (chain_may_replace_flags(c->device, info->pNext))
        return cannot_tell(UNCHECKED_STRUCT);
    TRY(check_sharing(c, info->sharingMode, info->queueFamilyIndexCount,
                      info->pQueueFamilyIndices));
    TRY(check_usage(c, info));
    TRY(check_shape(c, info));
    if (info->flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT)
        TRY(check_cube(c, info));
    if (info->samples != VK_SAMPLE_COUNT_1_BIT)
        TRY(check_multisampling(c, info));
    TRY(check_attachment_size(c, info));
    TRY(check_view_formats(c, info));
    TRY(check_initial_layout(c, info->initialLayout));
    TRY(check_flags(c, info));
    // The driver's answer would be for an image without the part that is in doubt.
    if (c->doubts & DOUBT_CALL)
        return FINE;
    TRY(check_support(c, info));
    return check_image_options(c, info);
}

Outcome check_image(Check *c, const VkImageCreateInfo *info)
{
    TRY(check_image_description(c, info));
    TRY(check_some_family_has(c, QUEUES_WITH_RESOURCES));
    TRY_PORTABILITY(c, check_portable_image(c, info));
    return FINE;
}

Outcome check_image_destruction(Check *c, VkImage handle)
{
    const Image *image = FIND(c->device, Image, handle);
    // If this refuses nothing, the record stays for its swapchain to end.
    INSIST(c, DEVICE_HANDLE_ALIVE, !image || !image->owned_by_swapchain,
           VUID("04882") "%s belongs to %s, and is destroyed with it", NAME(image),
           ref_name(c->device, image->base.backing).text);
    return FINE;
}
