// Where resources lie in their allocations: an interval tree for each, which only the portability
// rules need. One lock covers them all, as a resource and its memory may end on different threads.
//
// A busy allocation also has an occupancy map. A resource that lands in free space then waits on an
// unsorted list until the tree is needed, so that binding and destroying it take constant time.
#pragma once

#include "api/memory/memory.h"

// What a search can ask for, so that it skips the subtrees that have none.
typedef enum {
    MARK_ANY = 1 << 0,
    MARK_BUFFER = 1 << 1,
    MARK_NEVER_MAPPED = 1 << 2, // a buffer of which no mapping has covered a byte
    MARK_ODD_SIZE = 1 << 3,     // a buffer whose size is no multiple of 4
    MARK_NOT_STAGING = 1 << 4,  // a buffer whose usage is not one transfer direction alone
} PlacementMark;

// It is part of its resource's record.
struct Placement {
    ByteRange range;
    Object *resource; // NULL unless it has been added
    uint8_t marks;
    uint8_t marks_below; // in this subtree, and perhaps some that it no longer has
    bool alone;          // no other placement touches its granules of the occupancy map
    bool sorted;         // it is in the tree. Otherwise `children` link the unsorted list

    DeviceMemory *memory; // NULL once that has been freed
    Placement *parent;
    Placement *children[2];
    VkDeviceSize farthest_end; // in this subtree
};

// `range` is not empty.
void placement_add(Placement *placement, DeviceMemory *memory, Object *resource, ByteRange range,
                   uint8_t marks);
// Also takes one that has not been added.
void placement_remove(Placement *placement);
// For an allocation that ends before its resources.
void placements_detach(DeviceMemory *memory);

typedef struct {
    ByteRange range;
    PlacementMark mark;
    bool (*accepts)(Placement *placement, void *context); // NULL accepts the first
    void *context;
} PlacementSearch;

// The resource of the lowest placement that shares a byte with the range, has the mark and is
// accepted, or NO_REF. The lock is held meanwhile, so no resource that `accepts` sees can end.
Ref placements_find(DeviceMemory *memory, PlacementSearch search);

void placements_note_mapping(DeviceMemory *memory, ByteRange range);
