#include "shader/pool.h"

#include "util/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 4,
    ESCAPE_LENGTH = 4, // of \xNN
};

struct ShaderPoolBlock {
    ShaderPoolBlock *next;
    max_align_t data[];
};

void *shader_pool_allocate(ShaderPool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    ShaderPoolBlock *block = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) &&
        !__builtin_add_overflow(bytes, sizeof(*block), &bytes))
        block = calloc(1, bytes);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    pool->bytes += bytes;
    return block->data;
}

const char *shader_pool_escape(ShaderPool *pool, const char *string, size_t limit)
{
    if (!*string)
        return "";
    size_t capacity = MIN(strnlen(string, limit) * ESCAPE_LENGTH, limit) + 1;
    char *copy = shader_pool_allocate(pool, capacity, 1);
    if (!copy)
        return "";
    Text text = text_in(copy, capacity);
    text_add_escaped(&text, string);
    return copy;
}

void *shader_pool_append(ShaderPool *pool, void *array_address, uint32_t *count, size_t size)
{
    char *array = NULL;
    memcpy((void *)&array, array_address, sizeof(array));
    bool full = *count == 0 || (*count >= FIRST_CAPACITY && (*count & (*count - 1)) == 0);
    if (full) {
        char *larger = shader_pool_allocate(pool, MAX((size_t)*count * 2, FIRST_CAPACITY), size);
        if (!larger)
            return NULL;
        if (*count)
            memcpy(larger, array, *count * size);
        array = larger;
        memcpy(array_address, (void *)&array, sizeof(array));
    }
    return array + (*count)++ * size;
}

void shader_pool_finish(ShaderPool *pool)
{
    ShaderPoolBlock *block = pool->blocks;
    *pool = (ShaderPool){0};
    while (block) {
        ShaderPoolBlock *next = block->next;
        free(block);
        block = next;
    }
}
