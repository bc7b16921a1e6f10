// The tree is a treap: ordered by offset, and kept shallow by a hash of each node's address.
#include "state/placement.h"

#include "platform/thread.h"
#include "util/range.h"

#include <stdlib.h>

enum {
    LEFT,
    RIGHT
};

static Mutex mutex = MUTEX_INITIALIZER;

static VkDeviceSize end_of(ByteRange range)
{
    return saturating_add(range.offset, range.size);
}

static uint64_t priority(const Placement *node)
{
    uint64_t mixed = (uintptr_t)node * UINT64_C(0x9E3779B97F4A7C15);
    return (mixed ^ mixed >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

static int side_for(const Placement *node, const Placement *parent)
{
    if (node->range.offset != parent->range.offset)
        return node->range.offset < parent->range.offset ? LEFT : RIGHT;
    return (uintptr_t)node < (uintptr_t)parent ? LEFT : RIGHT;
}

static Placement *refreshed(Placement *node)
{
    node->farthest_end = end_of(node->range);
    for (int side = LEFT; side <= RIGHT; side++) {
        if (node->children[side])
            node->farthest_end = MAX(node->farthest_end, node->children[side]->farthest_end);
    }
    return node;
}

// These three return the new root.
static Placement *tree_with(Placement *root, Placement *node)
{
    if (!root)
        return refreshed(node);
    int side = side_for(node, root);
    Placement *child = root->children[side] = tree_with(root->children[side], node);
    if (priority(child) <= priority(root))
        return refreshed(root);
    root->children[side] = child->children[!side];
    child->children[!side] = refreshed(root);
    return refreshed(child);
}

static Placement *joined(Placement *left, Placement *right)
{
    if (!left || !right)
        return left ? left : right;
    if (priority(left) > priority(right)) {
        left->children[RIGHT] = joined(left->children[RIGHT], right);
        return refreshed(left);
    }
    right->children[LEFT] = joined(left, right->children[LEFT]);
    return refreshed(right);
}

static Placement *tree_without(Placement *root, Placement *node)
{
    if (root == node)
        return joined(node->children[LEFT], node->children[RIGHT]);
    int side = side_for(node, root);
    root->children[side] = tree_without(root->children[side], node);
    return refreshed(root);
}

Placement *placement_add(DeviceMemory *memory, Object *resource, ByteRange range)
{
    Placement *placement = malloc(sizeof *placement);
    if (!placement)
        return NULL;
    ByteRange mapping = memory_mapping(memory);
    *placement = (Placement){
        .range = range,
        .resource = resource,
        .was_mapped =
            mapping.size && ranges_overlap(range.offset, range.size, mapping.offset, mapping.size),
        .memory = memory,
    };
    mutex_lock(&mutex);
    memory->placements = tree_with(memory->placements, placement);
    mutex_unlock(&mutex);
    return placement;
}

void placement_remove(Placement **placement)
{
    if (!*placement)
        return;
    mutex_lock(&mutex);
    DeviceMemory *memory = (*placement)->memory;
    if (memory)
        memory->placements = tree_without(memory->placements, *placement);
    mutex_unlock(&mutex);
    free(*placement);
    *placement = NULL;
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
    mutex_lock(&mutex);
    detach(memory->placements);
    memory->placements = NULL;
    mutex_unlock(&mutex);
}

// Returns false once no later node need be looked at.
static bool visit_tree(Placement *node, ByteRange range, PlacementVisitor *visit, void *context)
{
    for (; node && node->farthest_end > range.offset; node = node->children[RIGHT]) {
        if (!visit_tree(node->children[LEFT], range, visit, context) ||
            node->range.offset >= end_of(range))
            return false;
        if (end_of(node->range) > range.offset && !visit(node, context))
            return false;
    }
    return true;
}

void placements_visit(DeviceMemory *memory, ByteRange range, PlacementVisitor *visit, void *context)
{
    mutex_lock(&mutex);
    visit_tree(memory->placements, range, visit, context);
    mutex_unlock(&mutex);
}

static bool note_mapped(Placement *placement, void *context)
{
    placement->was_mapped = true;
    return true;
}

void placements_note_mapping(DeviceMemory *memory, ByteRange range)
{
    placements_visit(memory, range, note_mapped, NULL);
}
