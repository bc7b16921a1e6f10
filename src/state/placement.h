// Where resources lie in their allocations: an interval tree for each, which only the portability
// rules need. One lock covers them all, as a resource and its memory may end on different threads.
//
// A busy allocation also has an occupancy map. A resource that lands in free space then waits on an
// unsorted list until the tree is needed, so that binding and destroying it take constant time.
#pragma once

#include "state/memory.h"

struct Placement {
    ByteRange range;
    Object *resource;
    bool was_mapped; // some mapping has covered a byte of it
    bool alone;      // no other placement touches its granules of the occupancy map
    bool sorted;     // it is in the tree. Otherwise `children` link the unsorted list

    DeviceMemory *memory; // NULL once that has been freed
    Placement *parent;
    Placement *children[2];
    VkDeviceSize farthest_end; // in this subtree
};

// NULL when memory runs out. `range` is not empty.
Placement *placement_add(DeviceMemory *memory, Object *resource, ByteRange range);
// Frees the placement, if there is one, and clears the pointer.
void placement_remove(Placement **placement);
// For an allocation that ends before its resources.
void placements_detach(DeviceMemory *memory);

// Calls `visit` for each placement that shares a byte with `range`, by rising offset, until it
// returns false. The lock is held meanwhile, so no resource that it sees can end.
typedef bool PlacementVisitor(Placement *placement, void *context);
void placements_visit(DeviceMemory *memory, ByteRange range, PlacementVisitor *visit,
                      void *context);

void placements_note_mapping(DeviceMemory *memory, ByteRange range);
