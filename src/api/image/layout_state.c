#include "api/image/layout_state.h"

#include <stdlib.h>

// A word holds the epoch, counted from 1, then the command and the layout.
enum {
    COMMAND_SHIFT = 32,
    EPOCH_SHIFT = 48,
    EPOCH_LIMIT = UINT16_MAX - 1,
    SUBRESOURCE_LIMIT = 1 << 20, // no valid image has as many, but a mistake may be let through
};
#define WORDS_DIFFER UINT64_MAX

static uint64_t epoch_of(const Device *device)
{
    return atomic_load_explicit(&device->changes.layout_epoch, memory_order_relaxed) + 1;
}

static KnownLayout decode(const Device *device, uint64_t word)
{
    if (word >> EPOCH_SHIFT != epoch_of(device))
        return (KnownLayout){LAYOUT_UNKNOWN};
    return (KnownLayout){(VkImageLayout)(uint32_t)word,
                         (CommandId)(uint16_t)(word >> COMMAND_SHIFT)};
}

bool image_layout_is_followed(const Image *image)
{
    return image && image->base.soundness == OBJECT_SOUND && !image->base.duplicates &&
           !atomic_load_explicit(&image->layout_unfollowed, memory_order_relaxed);
}

bool image_is_texture(const Image *image)
{
    return !((image->usage | image->stencil_usage) &
             (IMAGE_ATTACHMENT_USAGE | VK_IMAGE_USAGE_STORAGE_BIT));
}

static bool has_two_aspects(const Image *image)
{
    return format_info(image->format)->aspects ==
           (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
}

Subresources image_subresources(const Image *image)
{
    uint32_t aspect_count = has_two_aspects(image) ? 2 : MAX(image->plane_count, 1);
    return (Subresources){(1U << aspect_count) - 1, 0, image->levels, 0, image->layers};
}

Subresources image_range(const Image *image, VkImageSubresourceRange range)
{
    Subresources part = image_subresources(image);
    if (has_two_aspects(image))
        part.aspects &= range.aspectMask / VK_IMAGE_ASPECT_DEPTH_BIT;
    else if (image->plane_count && !(range.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT))
        part.aspects &= range.aspectMask / VK_IMAGE_ASPECT_PLANE_0_BIT;
    part.first_level = MIN(range.baseMipLevel, image->levels);
    part.level_count = MIN(range.levelCount, image->levels - part.first_level);
    // The slices of a 3D image share their level's layout.
    if (image->type != VK_IMAGE_TYPE_3D) {
        part.first_layer = MIN(range.baseArrayLayer, image->layers);
        part.layer_count = MIN(range.layerCount, image->layers - part.first_layer);
    }
    return part;
}

static size_t word_count(const Image *image)
{
    return (size_t)__builtin_popcount(image_subresources(image).aspects) * image->layers *
           image->levels;
}

static _Atomic uint64_t *word_at(const Image *image, Subresources at)
{
    size_t row = (size_t)__builtin_ctz(at.aspects) * image->layers + at.first_layer;
    return &image->layouts[row * image->levels + at.first_level];
}

// Goes over single subresources. `at` starts zeroed.
static bool next_subresource(Subresources *at, Subresources range)
{
    if (at->aspects)
        return subresources_step(at, range);
    *at =
        (Subresources){range.aspects & -range.aspects, range.first_level, 1, range.first_layer, 1};
    return !subresources_are_empty(range);
}

bool image_layout_next(const Image *image, const Device *device, Subresources range,
                       LayoutPart *part)
{
    if (part->is_last)
        return false;
    uint64_t whole = atomic_load_explicit(&image->layout, memory_order_acquire);
    if (whole != WORDS_DIFFER && !part->range.aspects) {
        *part = (LayoutPart){decode(device, whole), range, true};
        return !subresources_are_empty(range);
    }
    if (!next_subresource(&part->range, range))
        return false;
    part->known =
        decode(device, atomic_load_explicit(word_at(image, part->range), memory_order_relaxed));
    return true;
}

// If memory runs out, the whole image becomes unknown.
static bool split(Image *image)
{
    uint64_t whole = atomic_load_explicit(&image->layout, memory_order_relaxed);
    if (whole == WORDS_DIFFER)
        return true;
    size_t count = word_count(image);
    if (!image->layouts)
        image->layouts = calloc(count, sizeof *image->layouts);
    for (size_t i = 0; image->layouts && i < count; i++)
        atomic_store_explicit(&image->layouts[i], whole, memory_order_relaxed);
    atomic_store_explicit(&image->layout, image->layouts ? WORDS_DIFFER : 0, memory_order_release);
    return image->layouts != NULL;
}

void image_set_layout(Image *image, Device *device, Subresources range, KnownLayout known)
{
    uint64_t word = epoch_of(device) << EPOCH_SHIFT | (uint64_t)known.set_by << COMMAND_SHIFT |
                    (uint32_t)known.layout;
    uint64_t whole = atomic_load_explicit(&image->layout, memory_order_relaxed);
    if (whole == word)
        return;
    if (image_is_texture(image) && object_reach(&image->base) & REACH_SET)
        device->changes.texture_layouts++;
    if (range.aspects == image_subresources(image).aspects && range.level_count == image->levels &&
        range.layer_count == image->layers) {
        atomic_store_explicit(&image->layout, word, memory_order_release);
    } else if (split(image)) {
        for (Subresources at = {0}; next_subresource(&at, range);)
            atomic_store_explicit(word_at(image, at), word, memory_order_relaxed);
    }
}

void image_begin_layouts(Image *image, Device *device, KnownLayout initial)
{
    // With maintenance9 each slice of such a 3D image has a layout of its own, which is not
    // followed.
    VkImageCreateFlags sliced =
        device->features.maintenance9 ? VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT : 0;
    image->layout_unfollowed = image->external_types || image_is_sparse(image) ||
                               image->flags & (VK_IMAGE_CREATE_ALIAS_BIT | sliced) ||
                               (uint64_t)image->levels * image->layers > SUBRESOURCE_LIMIT;
    image_set_layout(image, device, image_subresources(image), initial);
}

void image_merge_layouts(Image *image)
{
    if (atomic_load_explicit(&image->layout, memory_order_relaxed) != WORDS_DIFFER)
        return;
    // Images are filled from the front, so a difference is soonest found from the back.
    uint64_t first = atomic_load_explicit(&image->layouts[0], memory_order_relaxed);
    for (size_t i = word_count(image) - 1; i > 0; i--) {
        if (atomic_load_explicit(&image->layouts[i], memory_order_relaxed) != first)
            return;
    }
    atomic_store_explicit(&image->layout, first, memory_order_release);
}

void forget_all_layouts(Device *device)
{
    if (epoch_of(device) < EPOCH_LIMIT)
        device->changes.layout_epoch++;
    else
        device_doubt(device, DOUBT_LAYOUTS);
}
