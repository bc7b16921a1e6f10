// Finds a box of one set that meets a box of another, in close to linear time.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    BOX_AXES = 3
};

// It is not empty, and holds `low` but not `high`.
typedef struct {
    uint64_t low[BOX_AXES];
    uint64_t high[BOX_AXES];
    uint32_t tag;
} Box;

typedef struct {
    Box *items;
    size_t count;
} Boxes;

// Looks at the first `axes` axes, and reorders both sets. Gives the tags of one pair that meets.
bool boxes_meet(Boxes first, Boxes second, int axes, uint32_t *first_tag, uint32_t *second_tag);
