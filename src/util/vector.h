// A growing array. Zeroed, it is empty.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define VECTOR(type) \
    struct { \
        type *items; \
        uint32_t count; \
        uint32_t capacity; \
    }

bool vector_grow(void *items_address, uint32_t *capacity, uint64_t wanted, size_t item_size);

// These two return false, and change nothing, when memory runs out.
#define VECTOR_RESERVE(vector, more) \
    ((uint64_t)(vector)->count + (more) <= (vector)->capacity || \
     vector_grow(&(vector)->items, &(vector)->capacity, (uint64_t)(vector)->count + (more), \
                 sizeof(__typeof__(*(vector)->items))))
#define VECTOR_PUSH(vector, ...) \
    (VECTOR_RESERVE(vector, 1) && ((vector)->items[(vector)->count++] = (__VA_ARGS__), true))

#define VECTOR_FINISH(vector) \
    (free((vector)->items), (vector)->items = NULL, (vector)->count = (vector)->capacity = 0)
