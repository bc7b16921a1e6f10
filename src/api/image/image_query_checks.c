#include "api/image/image_query_checks.h"

#include "api/image/image_checks.h"

// What these checks need of an image, which may not exist.
typedef struct {
    VkFormat format;
    VkImageTiling tiling;
    uint32_t levels;
    uint32_t layers;
    uint32_t drm_plane_count;
} Shape;

static Shape shape_of(const Image *image)
{
    return (Shape){image->format, image->tiling, image->levels, image->layers,
                   image->drm_plane_count};
}

static Shape shape_of_info(const VkImageCreateInfo *info)
{
    return (Shape){info->format, info->tiling, info->mipLevels, info->arrayLayers};
}

static bool has_modifier(Shape shape)
{
    return shape.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
}

// A driver indexes its planes with the one that the aspect names. Every image has a first.
static Outcome check_plane_exists(Check *c, Shape shape, VkImageAspectFlags aspect)
{
    const Format *format = format_info(shape.format);
    uint32_t count = MAX(MAX(format->plane_count, shape.drm_plane_count), 1);
    bool is_known = format->aspects && (!has_modifier(shape) || shape.drm_plane_count);
    uint32_t plane = aspect_plane(aspect);
    REQUIRE(
        c, TEXTURE_SUBRESOURCE_EXISTS, !is_known || plane == MAX_IMAGE_PLANES || plane < count,
        VUID("08717 02281 06419 02282 09433 09435") "%s is outside the image, which has %u planes",
        ENUM_NAME(VkImageAspectFlagBits, aspect), count);
    return FINE;
}

static Outcome check_subresource(Check *c, Shape shape, const VkImageSubresource *named)
{
    const Format *format = format_info(shape.format);
    VkImageAspectFlags aspect = named->aspectMask;
    REQUIRE(c, TEXTURE_SUBRESOURCE_EXISTS, named->mipLevel < shape.levels,
            VUID("01716") "mipLevel %u is outside the image, which has %u levels", named->mipLevel,
            shape.levels);
    REQUIRE(c, TEXTURE_SUBRESOURCE_EXISTS, named->arrayLayer < shape.layers,
            VUID("01717") "arrayLayer %u is outside the image, which has %u layers",
            named->arrayLayer, shape.layers);
    TRY(check_plane_exists(c, shape, aspect));
    REQUIRE(c, TEXTURE_QUERY, is_single_bit(aspect),
            VUID("00997") "aspectMask (%s) must name exactly one aspect",
            ENUM_NAME(VkImageAspectFlagBits, aspect));
    VkImageAspectFlags present =
        format->plane_count ? ((1U << format->plane_count) - 1) * VK_IMAGE_ASPECT_PLANE_0_BIT
                            : format->aspects;
    // Only a linear image must be asked about plane by plane.
    if (shape.tiling != VK_IMAGE_TILING_LINEAR)
        present |= format->aspects;
    REQUIRE(c, TEXTURE_QUERY, aspect & present || !present || has_modifier(shape),
            "%saspectMask is %s, but %s has %s",
            format->plane_count                   ? VUID("08717")
            : present & VK_IMAGE_ASPECT_COLOR_BIT ? VUID("08886 04464")
                                                  : VUID("04462 04463"),
            ENUM_NAME(VkImageAspectFlagBits, aspect), ENUM_NAME(VkFormat, shape.format),
            ENUM_NAME(VkImageAspectFlagBits, present));
    return FINE;
}

Outcome check_subresource_query(Check *c, const Image *image, const VkImageSubresource *subresource)
{
    WITHIN(c, check_subresource(c, shape_of(image), subresource), "%s", NAME(image));
    return FINE;
}

Outcome check_linear_subresource_query(Check *c, const Image *image,
                                       const VkImageSubresource *subresource)
{
    TRY(check_subresource_query(c, image, subresource));
    REQUIRE(c, TEXTURE_QUERY, image->tiling != VK_IMAGE_TILING_OPTIMAL,
            VUID("07790") "%s has optimal tiling, whose layout is the driver's own", NAME(image));
    return FINE;
}

Outcome check_described_subresource_query(Check *c, const VkImageCreateInfo *info,
                                          const VkImageSubresource *subresource)
{
    TRY(check_image_description(c, info));
    return check_subresource(c, shape_of_info(info), subresource);
}

// Unlike a subresource, a plane of a disjoint image cannot be found by any other aspect.
static Outcome check_names_a_plane(Check *c, Shape shape, VkImageAspectFlags aspect)
{
    REQUIRE(c, TEXTURE_SUBRESOURCE_EXISTS, aspect_plane(aspect) < MAX_IMAGE_PLANES,
            VUID("02281 06417") "planeAspect (%s) is not one plane of the disjoint image",
            ENUM_NAME(VkImageAspectFlagBits, aspect));
    return check_plane_exists(c, shape, aspect);
}

Outcome check_requirements_query(Check *c, const Image *image,
                                 const VkImagePlaneMemoryRequirementsInfo *plane)
{
    if (!plane) {
        REQUIRE(c, TEXTURE_QUERY, !image->planes,
                VUID("01588 01589 02279") "%s is disjoint, so each plane is asked about with a "
                                          "VkImagePlaneMemoryRequirementsInfo",
                NAME(image));
        return FINE;
    }
    WITHIN(c,
           image->planes ? check_names_a_plane(c, shape_of(image), plane->planeAspect)
                         : check_plane_exists(c, shape_of(image), plane->planeAspect),
           "%s", NAME(image));
    REQUIRE(c, TEXTURE_QUERY, image->planes,
            VUID("01590 02280") "%s has no disjoint planes to ask about", NAME(image));
    return FINE;
}

Outcome check_described_requirements_query(Check *c, const VkDeviceImageMemoryRequirements *query)
{
    const VkImageCreateInfo *info = query->pCreateInfo;
    TRY(check_image_description(c, info));
    bool has_planes =
        info->flags & VK_IMAGE_CREATE_DISJOINT_BIT && format_info(info->format)->plane_count;
    return has_planes ? check_names_a_plane(c, shape_of_info(info), query->planeAspect) : FINE;
}
