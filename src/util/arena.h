// Memory that is handed out piece by piece and given back all at once. Zeroed, it is empty.
#pragma once

#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

typedef struct {
    ArenaChunk *chunks; // the newest and largest first
    size_t used;        // of the newest
} Arena;

// Returns zeroed memory for `count` items, or NULL when memory runs out.
void *arena_allocate(Arena *arena, size_t count, size_t item_size);
#define ARENA_NEW(arena, type, count) ((type *)arena_allocate(arena, count, sizeof(type)))
void *arena_copy(Arena *arena, const void *items, size_t count, size_t item_size);

// Keeps the largest chunk, so that an arena that is filled again and again stops allocating.
void arena_reset(Arena *arena);
void arena_finish(Arena *arena);
