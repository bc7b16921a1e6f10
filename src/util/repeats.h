#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum {
    REPEAT_NONE,
    REPEAT_FOUND,
    REPEAT_OUT_OF_MEMORY
} Repeat;

// Looks for a number that appears twice among `count` of them, which lie `stride` bytes apart.
Repeat find_repeat(const uint32_t *first, uint32_t count, size_t stride, uint32_t *repeated);
