// Arithmetic on ranges that cannot wrap.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Whether `size` items from `offset` lie within `total`.
static inline bool range_fits(uint64_t offset, uint64_t size, uint64_t total)
{
    return offset <= total && size <= total - offset;
}

// Whether two ranges, neither of them empty, share an item.
static inline bool ranges_overlap(uint64_t a, uint64_t a_size, uint64_t b, uint64_t b_size)
{
    return a <= b ? b - a < a_size : a - b < b_size;
}

static inline uint64_t saturating_add(uint64_t a, uint64_t b)
{
    return b > UINT64_MAX - a ? UINT64_MAX : a + b;
}

static inline uint64_t saturating_multiply(uint64_t a, uint64_t b)
{
    uint64_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

// For an alignment that is a power of two, or 0 for none.
static inline bool is_aligned(uint64_t value, uint64_t alignment)
{
    return alignment == 0 || (value & (alignment - 1)) == 0;
}

static inline bool is_single_bit(uint64_t value)
{
    return value && !(value & (value - 1));
}
