// Two intervals meet when one holds the other's start. So on each axis one set stands as intervals
// and the other as points, and then the other way round. The points' range is halved again and
// again; an interval that spans all of it meets every point, and those go on to the next axis.
#include "util/boxes.h"

#include "util/macros.h"

enum {
    FEW_BOXES = 4
};

typedef struct {
    int axes;
    const Box *found[2];
} Search;

static bool meet(const Box *a, const Box *b, int axes)
{
    for (int axis = 0; axis < axes; axis++) {
        if (a->low[axis] >= b->high[axis] || b->low[axis] >= a->high[axis])
            return false;
    }
    return true;
}

static bool try_each_pair(Search *search, Boxes a, Boxes b)
{
    for (const Box *one = a.items; one < a.items + a.count; one++) {
        for (const Box *other = b.items; other < b.items + b.count; other++) {
            if (meet(one, other, search->axes)) {
                search->found[0] = one;
                search->found[1] = other;
                return true;
            }
        }
    }
    return false;
}

// Moves to the front, and returns, the boxes that start by `start_by` and end after `end_after`.
static Boxes select_boxes(Boxes boxes, int axis, uint64_t start_by, uint64_t end_after)
{
    Boxes selected = {boxes.items, 0};
    for (Box *box = boxes.items; box < boxes.items + boxes.count; box++) {
        if (box->low[axis] <= start_by && box->high[axis] > end_after) {
            Box displaced = selected.items[selected.count];
            selected.items[selected.count++] = *box;
            *box = displaced;
        }
    }
    return selected;
}

static Boxes rest_of(Boxes boxes, Boxes front)
{
    return (Boxes){boxes.items + front.count, boxes.count - front.count};
}

static bool search_axis(Search *search, Boxes intervals, Boxes points, int axis)
{
    if (axis < 0 || MIN(intervals.count, points.count) <= FEW_BOXES)
        return try_each_pair(search, intervals, points);
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (size_t i = 0; i < points.count; i++) {
        least = MIN(least, points.items[i].low[axis]);
        most = MAX(most, points.items[i].low[axis]);
    }
    intervals = select_boxes(intervals, axis, most, least);
    Boxes spanning = select_boxes(intervals, axis, least, most);
    if (search_axis(search, spanning, points, axis - 1) ||
        search_axis(search, points, spanning, axis - 1))
        return true;
    intervals = rest_of(intervals, spanning);
    if (!intervals.count)
        return false;
    Boxes lower = select_boxes(points, axis, least + (most - least) / 2, 0);
    return search_axis(search, intervals, lower, axis) ||
           search_axis(search, intervals, rest_of(points, lower), axis);
}

bool boxes_meet(Boxes first, Boxes second, int axes, uint32_t *first_tag, uint32_t *second_tag)
{
    Search search = {.axes = axes};
    if (!search_axis(&search, first, second, axes - 1) &&
        !search_axis(&search, second, first, axes - 1))
        return false;
    bool swapped = (uintptr_t)search.found[0] - (uintptr_t)first.items >= first.count * sizeof(Box);
    *first_tag = search.found[swapped]->tag;
    *second_tag = search.found[!swapped]->tag;
    return true;
}
