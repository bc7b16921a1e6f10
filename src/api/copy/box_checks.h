// What every transfer command asks of the part of an image that it names.
#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

// Runs the check of region `index`, and names both objects in what it finds.
#define WITHIN_REGION(c, check, index, source, destination) \
    WITHIN(c, check, "pRegions[%u], from %s to %s", index, NAME(source), NAME(destination))

// `role` is the parameter's name.
Outcome check_transfer_aspects(Check *c, const Image *image, const char *role, bool is_source,
                               VkImageAspectFlags aspects);
Outcome check_transfer_usage(Check *c, const Image *image, const char *role,
                             VkImageAspectFlags aspects, VkImageUsageFlags usage);

// Its aspects, their usage, its level and its layers. Outside a recording, the copy is the host's.
Outcome check_box_subresource(Check *c, const ImageBox *box);
Outcome check_box_not_empty(Check *c, const ImageBox *box);
Outcome check_box_bounds(Check *c, const ImageBox *box);
Outcome check_box_block_offset(Check *c, const ImageBox *box);
Outcome check_box_block_extent(Check *c, const ImageBox *box);
