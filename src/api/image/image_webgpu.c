#include "api/image/image_checks.h"

#include "api/image/image.h"
#include "webgpu/formats.h"

#define RENDER_USAGE \
    (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)
#define WEBGPU_TEXTURE_USAGE \
    (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | \
     VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT | RENDER_USAGE | \
     VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT)

// `purpose` completes "FORMAT...", such as " as an attachment".
static Outcome check_capability(Check *c, RuleId rule, WebGpuSupport support, VkFormat format,
                                const char *purpose)
{
    if (webgpu_supports(&c->device->settings->webgpu, support))
        return FINE;
    if (support == WEBGPU_NEVER) {
        REQUIRE_ID(c, rule, false, "WebGPU does not allow %s%s", ENUM_NAME(VkFormat, format),
                   purpose);
        return FINE;
    }
    WebGpuFeature feature = webgpu_support_feature(support);
    REQUIRE_FEATURE_ID(c, rule, feature, "%s%s", ENUM_NAME(VkFormat, format), purpose);
    return FINE;
}

Outcome check_portable_format(Check *c, VkFormat format, VkImageUsageFlags usage)
{
    const WebGpuFormat *webgpu = webgpu_format(format);
    REQUIRE(c, TEXTURE_FORMAT_WEBGPU, webgpu->name, "WebGPU has no format like %s",
            ENUM_NAME(VkFormat, format));
    if (!webgpu->name)
        return FINE;
    TRY(check_capability(c, RULE_TEXTURE_FORMAT_FEATURE, webgpu->exists, format, ""));
    if (usage & RENDER_USAGE)
        TRY(check_capability(c, RULE_TEXTURE_RENDERABLE_FORMAT, webgpu->renderable, format,
                             " as an attachment"));
    if (usage & VK_IMAGE_USAGE_STORAGE_BIT)
        TRY(check_capability(c, RULE_TEXTURE_STORAGE_FORMAT, webgpu->storage_write, format,
                             " with storage usage"));
    return FINE;
}

static Outcome check_image_format(Check *c, const VkImageCreateInfo *info, VkImageUsageFlags usage)
{
    const WebGpuFormat *webgpu = webgpu_format(info->format);
    const Format *format = format_info(info->format);
    REQUIRE(c, TEXTURE_NO_YCBCR, !format->chroma, "%s is a YCbCr format",
            ENUM_NAME(VkFormat, info->format));
    TRY(check_portable_format(c, info->format, usage));
    if (!webgpu->name)
        return FINE;
    if (info->imageType == VK_IMAGE_TYPE_3D)
        TRY(check_capability(c, RULE_TEXTURE_3D_FORMAT, webgpu->dimension_3d, info->format,
                             " in a 3D image"));
    if (info->samples != VK_SAMPLE_COUNT_1_BIT)
        TRY(check_capability(c, RULE_TEXTURE_MULTISAMPLE_FORMAT, webgpu->multisample, info->format,
                             " in a multisampled image"));
    REQUIRE(c, TEXTURE_BLOCK_MULTIPLE,
            info->extent.width % format->block.width == 0 &&
                info->extent.height % format->block.height == 0,
            "%ux%u is not a whole number of the %ux%u blocks of %s", info->extent.width,
            info->extent.height, format->block.width, format->block.height,
            ENUM_NAME(VkFormat, info->format));
    return FINE;
}

static Outcome check_size(Check *c, const VkImageCreateInfo *info)
{
    WebGpuLimit limit = info->imageType == VK_IMAGE_TYPE_1D ? WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_1D
                        : info->imageType == VK_IMAGE_TYPE_2D
                            ? WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_2D
                            : WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_3D;
    uint32_t side = MAX(MAX(info->extent.width, info->extent.height), info->extent.depth);
    REQUIRE_LIMIT(c, TEXTURE_SIZE_WEBGPU_LIMIT, limit, side, "the longest side");
    REQUIRE_LIMIT(c, TEXTURE_SIZE_WEBGPU_LIMIT, WEBGPU_LIMIT_MAX_TEXTURE_ARRAY_LAYERS,
                  info->arrayLayers, "arrayLayers");
    return FINE;
}

static Outcome check_1d(Check *c, const VkImageCreateInfo *info, VkImageUsageFlags usage)
{
    const Format *format = format_info(info->format);
    REQUIRE(c, TEXTURE_1D_RESTRICTIONS, info->arrayLayers == 1,
            "a 1D texture has one layer in WebGPU, not %u", info->arrayLayers);
    REQUIRE(c, TEXTURE_1D_RESTRICTIONS, info->mipLevels == 1,
            "a 1D texture has one level in WebGPU, not %u", info->mipLevels);
    REQUIRE(c, TEXTURE_1D_RESTRICTIONS,
            !format->compressed && !(format->aspects & ~VK_IMAGE_ASPECT_COLOR_BIT),
            "a 1D texture has an uncompressed colour format in WebGPU, not %s",
            ENUM_NAME(VkFormat, info->format));
    REQUIRE(c, TEXTURE_1D_RESTRICTIONS, !(usage & RENDER_USAGE),
            "a 1D texture cannot be an attachment in WebGPU");
    return FINE;
}

static Outcome check_multisampling(Check *c, const VkImageCreateInfo *info, VkImageUsageFlags usage)
{
    REQUIRE(c, TEXTURE_SAMPLES_1_OR_4, info->samples == VK_SAMPLE_COUNT_4_BIT,
            "samples (%u) is neither 1 nor 4", info->samples);
    REQUIRE(c, TEXTURE_MULTISAMPLE_WEBGPU, info->arrayLayers == 1,
            "a multisampled texture has one layer in WebGPU, not %u", info->arrayLayers);
    REQUIRE(c, TEXTURE_MULTISAMPLE_WEBGPU, usage & RENDER_USAGE,
            "a multisampled texture needs attachment usage in WebGPU");
    REQUIRE(c, TEXTURE_MULTISAMPLE_WEBGPU, !(usage & VK_IMAGE_USAGE_STORAGE_BIT),
            "a multisampled texture cannot have storage usage in WebGPU");
    return FINE;
}

static Outcome check_transient(Check *c, const VkImageCreateInfo *info)
{
    REQUIRE(c, TEXTURE_TRANSIENT_WEBGPU, info->imageType == VK_IMAGE_TYPE_2D,
            "a transient texture is 2D in WebGPU, not %s", ENUM_NAME(VkImageType, info->imageType));
    REQUIRE(c, TEXTURE_TRANSIENT_WEBGPU, info->mipLevels == 1 && info->arrayLayers == 1,
            "a transient texture has one level and one layer in WebGPU, not %u and %u",
            info->mipLevels, info->arrayLayers);
    return FINE;
}

static Outcome check_view_formats(Check *c, const VkImageCreateInfo *info)
{
    const VkImageFormatListCreateInfo *list = CHAINED(info, VkImageFormatListCreateInfo);
    bool transient = info->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    for (uint32_t i = 0; list && i < list->viewFormatCount; i++) {
        VkFormat format = list->pViewFormats[i];
        if (format == info->format)
            continue;
        REQUIRE(c, TEXTURE_VIEW_FORMATS_SRGB, webgpu_formats_compatible(info->format, format),
                "pViewFormats[%u] (%s) differs from %s in more than sRGB", i,
                ENUM_NAME(VkFormat, format), ENUM_NAME(VkFormat, info->format));
        REQUIRE(c, TEXTURE_TRANSIENT_WEBGPU, !transient,
                "a transient texture has no other view format in WebGPU, such as %s",
                ENUM_NAME(VkFormat, format));
    }
    return FINE;
}

static Outcome check_memory_kind(Check *c, const VkImageCreateInfo *info)
{
    const VkExternalMemoryImageCreateInfo *external =
        CHAINED(info, VkExternalMemoryImageCreateInfo);
    const VkExternalMemoryImageCreateInfoNV *vendor =
        CHAINED(info, VkExternalMemoryImageCreateInfoNV);
    REQUIRE(c, TEXTURE_OPTIMAL_TILING, info->tiling == VK_IMAGE_TILING_OPTIMAL,
            "tiling is %s, which WebGPU lacks", ENUM_NAME(VkImageTiling, info->tiling));
    REQUIRE(c, MEMORY_NO_SPARSE, !(info->flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT),
            "the image is sparse");
    REQUIRE(c, MEMORY_NO_EXTERNAL,
            !(external && external->handleTypes) && !(vendor && vendor->handleTypes),
            "the image is made for external memory");
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED, !(info->flags & VK_IMAGE_CREATE_PROTECTED_BIT),
            "the image is protected");
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED,
            !(info->flags & VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT),
            "the image is split over the devices of a group");
    return FINE;
}

Outcome check_portable_image(Check *c, const VkImageCreateInfo *info)
{
    VkImageUsageFlags usage = image_info_usage(info);
    REQUIRE(c, TEXTURE_USAGE_WEBGPU, !(usage & ~WEBGPU_TEXTURE_USAGE),
            "usage holds %s, which WebGPU lacks",
            ENUM_NAME(VkImageUsageFlagBits, usage & ~WEBGPU_TEXTURE_USAGE));
    TRY(check_size(c, info));
    if (info->imageType == VK_IMAGE_TYPE_1D)
        TRY(check_1d(c, info, usage));
    if (info->samples != VK_SAMPLE_COUNT_1_BIT)
        TRY(check_multisampling(c, info, usage));
    if (usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT)
        TRY(check_transient(c, info));
    TRY(check_image_format(c, info, usage));
    TRY(check_view_formats(c, info));
    return check_memory_kind(c, info);
}

Outcome check_portable_conversion(Check *c, const VkSamplerYcbcrConversionCreateInfo *info)
{
    REQUIRE(c, TEXTURE_NO_YCBCR, false, "WebGPU has no YCbCr conversion, such as this one for %s",
            ENUM_NAME(VkFormat, info->format));
    return FINE;
}
