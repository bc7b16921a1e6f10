// Allocations that are freed together. A failure is remembered, so that a long computation can
// skip what it could not store and be judged once at its end.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ShaderPoolBlock ShaderPoolBlock;

typedef struct {
    ShaderPoolBlock *blocks;
    size_t bytes;
    bool failed;
} ShaderPool;

// Zeroed memory, or NULL.
void *shader_pool_allocate(ShaderPool *pool, size_t count, size_t size);

// An escaped copy of a user's text, cut at `limit` bytes. It is "" after a failure.
const char *shader_pool_escape(ShaderPool *pool, const char *string, size_t limit);

// Adds a zeroed element to an array that only this function has grown, and returns it or NULL.
void *shader_pool_append(ShaderPool *pool, void *array_address, uint32_t *count, size_t size);
#define SHADER_POOL_APPEND(pool, array, count) \
    shader_pool_append(pool, (void *)&(array), &(count), sizeof(*(array)))

void shader_pool_finish(ShaderPool *pool);
