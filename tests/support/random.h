// Seeded random numbers, the same on every machine.
#pragma once

#include <stdint.h>

// SplitMix64, whose neighbouring seeds give unrelated streams.
static inline uint32_t random_below(uint64_t *state, uint32_t bound)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((bits ^ bits >> 31) % bound);
}
