// The layout that all the work submitted so far leaves each subresource of an image in.
//
// A subresource's state is one word, so a submit reads it without a lock. Only a holder of the
// progress lock writes. While all subresources are alike, one word stands for them all.
//
// Work that the layer has not seen may have changed any image. The device then begins a new epoch,
// and the words of earlier epochs count as unknown. A transition makes its range known again.
#pragma once

#include "api/image/image.h"
#include "track/accesses.h"

typedef struct {
    VkImageLayout layout; // or LAYOUT_UNKNOWN
    CommandId set_by;
} KnownLayout;

// Whether nothing but the calls that the layer sees can change the image's layout.
bool image_layout_is_followed(const Image *image);

// The subresources that have layouts of their own, and those of them that a range means. The second
// takes any range.
Subresources image_subresources(const Image *image);
Subresources image_range(const Image *image, VkImageSubresourceRange range);

// Whether a texture's layouts are only changed by uploads, since no pass or shader can write it.
bool image_is_texture(const Image *image);

typedef struct {
    KnownLayout known;
    Subresources range;
    bool is_last;
} LayoutPart;

// Moves on to the next part of the range whose subresources are alike. It starts zeroed.
bool image_layout_next(const Image *image, const Device *device, Subresources range,
                       LayoutPart *part);

#define FOR_EACH_LAYOUT(part, image, device, range) \
    for (LayoutPart part = {{0}}; image_layout_next(image, device, range, &part);)

// For a new image, after image_init.
void image_begin_layouts(Image *image, Device *device, KnownLayout initial);
// The progress lock must be held.
void image_set_layout(Image *image, Device *device, Subresources range, KnownLayout known);
// Follows one or more of those, and goes back to one word if it can.
void image_merge_layouts(Image *image);

// The progress lock must be held.
void forget_all_layouts(Device *device);
