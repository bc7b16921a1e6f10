#include "util/arena.h"

#include "util/macros.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct ArenaChunk {
    ArenaChunk *older;
    size_t size;
    alignas(max_align_t) char bytes[];
};

enum {
    FIRST_CHUNK_SIZE = 1024,
    ALIGNMENT = alignof(max_align_t)
};

void *arena_allocate(Arena *arena, size_t count, size_t item_size)
{
    size_t size = 0;
    if (__builtin_mul_overflow(count, item_size, &size) || size > SIZE_MAX / 4)
        return NULL;
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->chunks || size > arena->chunks->size - arena->used) {
        size_t chunk_size = MAX(size, arena->chunks ? arena->chunks->size * 2 : FIRST_CHUNK_SIZE);
        ArenaChunk *chunk = malloc(sizeof *chunk + chunk_size);
        if (!chunk)
            return NULL;
        chunk->older = arena->chunks;
        chunk->size = chunk_size;
        *arena = (Arena){chunk, 0};
    }
    void *memory = arena->chunks->bytes + arena->used;
    arena->used += size;
    return memset(memory, 0, size);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t item_size)
{
    void *copy = arena_allocate(arena, count, item_size);
    return copy && count ? memcpy(copy, items, count * item_size) : copy;
}

static void free_chunks(ArenaChunk *chunk)
{
    while (chunk) {
        ArenaChunk *older = chunk->older;
        free(chunk);
        chunk = older;
    }
}

void arena_reset(Arena *arena)
{
    if (arena->chunks) {
        free_chunks(arena->chunks->older);
        arena->chunks->older = NULL;
    }
    arena->used = 0;
}

void arena_finish(Arena *arena)
{
    free_chunks(arena->chunks);
    *arena = (Arena){0};
}
