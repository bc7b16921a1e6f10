// A bit for each granule of an allocation. Bytes past its end count as its last granule. Writers
// hold a lock, and readers need none.
#pragma once

#include "api/memory/memory.h"
#include "util/range.h"

#include <stdlib.h>

enum {
    OCCUPANCY_LEAST_SHIFT = 6,
    OCCUPANCY_MOST_GRANULES = 1 << 20,
};

struct Occupancy {
    uint32_t shift; // a granule has 1 << shift bytes
    uint32_t last_granule;
    _Atomic uint64_t words[];
};

// All of it is free. NULL when memory runs out; otherwise the caller frees it.
static inline Occupancy *occupancy_create(VkDeviceSize size)
{
    uint32_t shift = OCCUPANCY_LEAST_SHIFT;
    while ((size - 1) >> shift >= OCCUPANCY_MOST_GRANULES)
        shift++;
    uint32_t last = (uint32_t)((size - 1) >> shift);
    Occupancy *map = calloc(1, sizeof *map + (last / 64 + 1) * sizeof map->words[0]);
    if (map) {
        map->shift = shift;
        map->last_granule = last;
    }
    return map;
}

typedef struct {
    uint32_t first;
    uint32_t last;
} Granules;

static inline Granules occupancy_granules(const Occupancy *map, ByteRange range)
{
    uint64_t last_byte = saturating_add(range.offset, range.size ? range.size - 1 : 0);
    return (Granules){(uint32_t)MIN(range.offset >> map->shift, map->last_granule),
                      (uint32_t)MIN(last_byte >> map->shift, map->last_granule)};
}

// The bits that they have in one of their words.
static inline uint64_t granule_bits(Granules granules, uint32_t word)
{
    return (word == granules.first / 64 ? UINT64_MAX << granules.first % 64 : UINT64_MAX) &
           (word == granules.last / 64 ? UINT64_MAX >> (63 - granules.last % 64) : UINT64_MAX);
}

static inline bool occupancy_is_free(const Occupancy *map, ByteRange range)
{
    Granules granules = occupancy_granules(map, range);
    for (uint32_t word = granules.first / 64; word <= granules.last / 64; word++) {
        if (atomic_load_explicit(&map->words[word], memory_order_relaxed) &
            granule_bits(granules, word))
            return false;
    }
    return true;
}

static inline void occupancy_set(Occupancy *map, ByteRange range, bool occupied)
{
    Granules granules = occupancy_granules(map, range);
    for (uint32_t word = granules.first / 64; word <= granules.last / 64; word++) {
        uint64_t bits = granule_bits(granules, word);
        uint64_t old = atomic_load_explicit(&map->words[word], memory_order_relaxed);
        atomic_store_explicit(&map->words[word], occupied ? old | bits : old & ~bits,
                              memory_order_relaxed);
    }
}

// All bytes of the granules that the range touches.
static inline ByteRange occupancy_widen(const Occupancy *map, ByteRange range)
{
    Granules granules = occupancy_granules(map, range);
    uint64_t start = (uint64_t)granules.first << map->shift;
    uint64_t end = granules.last == map->last_granule ? UINT64_MAX
                                                      : ((uint64_t)granules.last + 1) << map->shift;
    return (ByteRange){start, end - start};
}
