// A value for each subresource of an image.
//
// Nearly all images are used as a whole, so the map starts as one value. It splits only as far as a
// range demands: first into a row for each aspect and layer, and then, row by row, into levels.
// An array of 2,048 layers that is filled layer by layer therefore never needs a value for each of
// its levels. Loops go over *parts*, which are the largest pieces that are known to be alike.
#pragma once

#include "util/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <vulkan/vulkan_core.h>

// Depth and stencil, or the planes of a disjoint image, count as aspects 0, 1 and 2.
typedef struct {
    uint32_t aspects; // a bit for each
    uint32_t first_level, level_count;
    uint32_t first_layer, layer_count;
} Subresources;

static inline bool subresources_are_empty(Subresources range)
{
    return !range.aspects || !range.level_count || !range.layer_count;
}

// Moves `at`, which is of one aspect and one layer, to the range's next levels, or else to its next
// layer, or else to its next aspect. Returns false at the end.
bool subresources_step(Subresources *at, Subresources range);

// A subresource's use by one command. Zeroed, there is none.
typedef struct {
    uint32_t command; // its number in the recording
    VkImageLayout layout;
    uint16_t command_id; // CommandId
    uint8_t usage;       // Usage
} SubresourceAccess;

typedef struct {
    SubresourceAccess first; // with the layout that it expects
    SubresourceAccess last;
    SubresourceAccess transition; // the last that sets the layout
} SubresourceValue;

typedef struct {
    SubresourceValue value;   // unless it has `levels`
    SubresourceValue *levels; // NULL until they differ
} SubresourceRow;

typedef struct {
    Subresources whole;
    SubresourceValue value; // unless it has `rows`
    SubresourceRow *rows;   // NULL until something differs
} SubresourceMap;

// Splits the map until no part lies both inside and outside the range, which is within the whole.
// Returns false when memory runs out.
bool subresource_map_split(SubresourceMap *map, Arena *arena, Subresources range);

typedef struct {
    SubresourceValue *value; // NULL before the first part
    Subresources range;      // what the part and the loop's range have in common
} SubresourcePart;

// Moves on to the next part that touches the range. Returns false after the last.
bool subresource_map_next(const SubresourceMap *map, Subresources range, SubresourcePart *part);

#define FOR_EACH_PART(part, map, range) \
    for (SubresourcePart part = {NULL}; subresource_map_next(map, range, &part);)
