#include "track/usage_scope.h"

bool usage_scope_grow(UsageScope *scope, Arena *arena)
{
    ScopeChunk **link = scope->last ? &scope->last->next : &scope->first;
    if (!*link)
        *link = ARENA_NEW(arena, ScopeChunk, 1);
    if (!*link)
        return false;
    scope->last = *link;
    scope->last->count = 0;
    return true;
}
