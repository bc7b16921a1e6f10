// The tree is a treap: ordered by offset, and kept shallow by a hash of each node's address.
#include "api/memory/placement.h"

#include "api/memory/occupancy.h"
#include "platform/latch.h"
#include "util/range.h"

#include <stdlib.h>

enum {
    LEFT,
    RIGHT
};

enum {
    BINDS_WITHOUT_MAP = 16, // an allocation with fewer resources is not worth an occupancy map
    MOST_NEIGHBOURS = 64,
};

static Latch latch;

static VkDeviceSize end_of(ByteRange range)
{
    return saturating_add(range.offset, range.size);
}

static uint64_t priority(const Placement *node)
{
    uint64_t mixed = (uintptr_t)node * UINT64_C(0x9E3779B97F4A7C15);
    return (mixed ^ mixed >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

static int side_of(const Placement *node)
{
    return node->parent->children[RIGHT] == node ? RIGHT : LEFT;
}

static void refresh(Placement *node)
{
    node->farthest_end = end_of(node->range);
    node->marks_below = node->marks;
    for (int side = LEFT; side <= RIGHT; side++) {
        const Placement *child = node->children[side];
        if (!child)
            continue;
        node->farthest_end = MAX(node->farthest_end, child->farthest_end);
        node->marks_below |= child->marks_below;
    }
}

// Hangs `successor`, which may be NULL, where `node` hangs.
static void replace(const Placement *node, Placement *successor)
{
    if (node->parent)
        node->parent->children[side_of(node)] = successor;
    else
        node->memory->placements = successor;
    if (successor)
        successor->parent = node->parent;
}

static void rotate_up(Placement *node)
{
    Placement *parent = node->parent;
    int side = side_of(node);
    Placement *inner = node->children[!side];
    replace(parent, node);
    parent->children[side] = inner;
    if (inner)
        inner->parent = parent;
    node->children[!side] = parent;
    parent->parent = node;
    node->farthest_end = parent->farthest_end;
    node->marks_below = parent->marks_below;
    refresh(parent);
}

static OUT_OF_LINE void tree_insert(Placement *node)
{
    node->sorted = true;
    node->children[LEFT] = node->children[RIGHT] = NULL;
    refresh(node);
    Placement **link = &node->memory->placements;
    while (*link) {
        Placement *parent = node->parent = *link;
        parent->farthest_end = MAX(parent->farthest_end, node->farthest_end);
        parent->marks_below |= node->marks;
        link = &parent->children[node->range.offset < parent->range.offset ? LEFT : RIGHT];
    }
    *link = node;
    while (node->parent && priority(node) > priority(node->parent))
        rotate_up(node);
}

static OUT_OF_LINE void tree_remove(Placement *node)
{
    Placement **children = node->children;
    while (children[LEFT] && children[RIGHT])
        rotate_up(children[priority(children[LEFT]) > priority(children[RIGHT]) ? LEFT : RIGHT]);
    replace(node, children[LEFT] ? children[LEFT] : children[RIGHT]);
    for (Placement *above = node->parent; above && above->farthest_end == end_of(node->range);
         above = above->parent)
        refresh(above);
}

static OUT_OF_LINE Placement *search_tree(Placement *node, const PlacementSearch *search)
{
    if (!node || node->farthest_end <= search->range.offset || !(node->marks_below & search->mark))
        return NULL;
    Placement *found = search_tree(node->children[LEFT], search);
    if (found || node->range.offset >= end_of(search->range))
        return found;
    if (end_of(node->range) > search->range.offset && node->marks & search->mark &&
        (!search->accepts || search->accepts(node, search->context)))
        return node;
    found = search_tree(node->children[RIGHT], search);
    // So that marks which have gone mislead only one search.
    refresh(node);
    return found;
}

static void list_insert(Placement *node)
{
    Placement *next = node->children[RIGHT] = node->memory->unsorted;
    if (next)
        next->children[LEFT] = node;
    node->memory->unsorted = node;
}

static void list_remove(Placement *node)
{
    Placement *previous = node->children[LEFT];
    Placement *next = node->children[RIGHT];
    *(previous ? &previous->children[RIGHT] : &node->memory->unsorted) = next;
    if (next)
        next->children[LEFT] = previous;
}

static OUT_OF_LINE void sort(DeviceMemory *memory)
{
    while (memory->unsorted) {
        Placement *node = memory->unsorted;
        list_remove(node);
        tree_insert(node);
    }
}

static bool is_other(Placement *placement, void *node)
{
    return placement != node;
}

static bool occupy(Placement *node, void *context)
{
    DeviceMemory *memory = node->memory;
    PlacementSearch neighbours = {occupancy_widen(memory->occupancy_block, node->range), MARK_ANY,
                                  is_other, node};
    node->alone = !search_tree(memory->placements, &neighbours);
    occupancy_set(memory->occupancy_block, node->range, true);
    return false;
}

// Without the memory for one, the tree does all the work.
static OUT_OF_LINE void start_map(DeviceMemory *memory)
{
    memory->occupancy_block = occupancy_create(memory->size);
    if (memory->occupancy_block)
        search_tree(memory->placements, &(PlacementSearch){{0, UINT64_MAX}, MARK_ANY, occupy});
    memory->occupancy = memory->occupancy_block;
}

typedef struct {
    Placement *newcomer;
    uint32_t met;
} Arrival;

// In a pile of aliases the map is of no use, and keeping it would cost a visit to each of them.
static bool meet_neighbour(Placement *neighbour, void *context)
{
    Arrival *arrival = context;
    neighbour->alone = arrival->newcomer->alone = false;
    return ++arrival->met == MOST_NEIGHBOURS;
}

// The map may have bits set that nothing covers any more, but none is ever missing.
static void insert(Placement *node)
{
    DeviceMemory *memory = node->memory;
    if (memory->binds < BINDS_WITHOUT_MAP && ++memory->binds == BINDS_WITHOUT_MAP)
        start_map(memory);
    Occupancy *map = memory->occupancy;
    if (!map) {
        tree_insert(node);
        return;
    }
    node->alone = true;
    if (LIKELY(occupancy_is_free(map, node->range))) {
        list_insert(node);
    } else {
        sort(memory);
        Arrival arrival = {node};
        search_tree(memory->placements, &(PlacementSearch){occupancy_widen(map, node->range),
                                                           MARK_ANY, meet_neighbour, &arrival});
        tree_insert(node);
        if (arrival.met == MOST_NEIGHBOURS) {
            memory->occupancy = NULL;
            return;
        }
    }
    occupancy_set(map, node->range, true);
}

static void take_out(Placement *node)
{
    if (node->alone && node->memory->occupancy)
        occupancy_set(node->memory->occupancy, node->range, false);
    if (node->sorted)
        tree_remove(node);
    else
        list_remove(node);
}

void placement_add(Placement *placement, DeviceMemory *memory, Object *resource, ByteRange range,
                   uint8_t marks)
{
    *placement = (Placement){range, resource, marks, .memory = memory};
    latch_lock(&latch, LOCK_PLACEMENTS);
    insert(placement);
    latch_unlock(&latch, LOCK_PLACEMENTS);
}

void placement_remove(Placement *placement)
{
    if (!placement->resource)
        return;
    latch_lock(&latch, LOCK_PLACEMENTS);
    if (placement->memory)
        take_out(placement);
    latch_unlock(&latch, LOCK_PLACEMENTS);
    placement->resource = NULL;
}

static void detach(Placement *node)
{
    for (; node; node = node->children[RIGHT]) {
        node->memory = NULL;
        detach(node->children[LEFT]);
    }
}

void placements_detach(DeviceMemory *memory)
{
    latch_lock(&latch, LOCK_PLACEMENTS);
    detach(memory->placements);
    for (Placement *node = memory->unsorted; node; node = node->children[RIGHT])
        node->memory = NULL;
    memory->placements = memory->unsorted = NULL;
    memory->occupancy = NULL;
    latch_unlock(&latch, LOCK_PLACEMENTS);
    free(memory->occupancy_block);
}

Ref placements_find(DeviceMemory *memory, PlacementSearch search)
{
    const Occupancy *map = memory->occupancy;
    if (map && occupancy_is_free(map, search.range))
        return NO_REF;
    latch_lock(&latch, LOCK_PLACEMENTS);
    sort(memory);
    const Placement *found = search_tree(memory->placements, &search);
    Ref resource = found ? object_ref(found->resource) : NO_REF;
    latch_unlock(&latch, LOCK_PLACEMENTS);
    return resource;
}

static bool note_mapped(Placement *placement, void *context)
{
    placement->marks &= (uint8_t)~MARK_NEVER_MAPPED;
    return false;
}

void placements_note_mapping(DeviceMemory *memory, ByteRange range)
{
    placements_find(memory, (PlacementSearch){range, MARK_NEVER_MAPPED, note_mapped});
}
