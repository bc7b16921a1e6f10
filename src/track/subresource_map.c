#include "track/subresource_map.h"

#include "util/macros.h"

static SubresourceRow *row_of(const SubresourceMap *map, uint64_t aspect, uint32_t layer)
{
    return &map->rows[aspect * map->whole.layer_count + layer];
}

static bool split_into_rows(SubresourceMap *map, Arena *arena)
{
    size_t count = (size_t)(32 - __builtin_clz(map->whole.aspects)) * map->whole.layer_count;
    map->rows = ARENA_NEW(arena, SubresourceRow, count);
    for (size_t i = 0; map->rows && i < count; i++)
        map->rows[i].value = map->value;
    return map->rows != NULL;
}

static bool split_into_levels(SubresourceRow *row, Arena *arena, uint32_t count)
{
    row->levels = ARENA_NEW(arena, SubresourceValue, count);
    for (uint32_t i = 0; row->levels && i < count; i++)
        row->levels[i] = row->value;
    return row->levels != NULL;
}

bool subresource_map_split(SubresourceMap *map, Arena *arena, Subresources range)
{
    bool all_levels = range.level_count == map->whole.level_count;
    bool all_rows =
        range.aspects == map->whole.aspects && range.layer_count == map->whole.layer_count;
    if (LIKELY(all_levels && all_rows) || subresources_are_empty(range))
        return true;
    if (!map->rows && !split_into_rows(map, arena))
        return false;
    FOR_EACH_BIT (aspect, all_levels ? 0 : range.aspects) {
        for (uint32_t i = 0; i < range.layer_count; i++) {
            SubresourceRow *row = row_of(map, aspect, range.first_layer + i);
            if (!row->levels && !split_into_levels(row, arena, map->whole.level_count))
                return false;
        }
    }
    return true;
}

bool subresources_step(Subresources *at, Subresources range)
{
    at->first_level += at->level_count;
    if (at->first_level < range.first_level + range.level_count)
        return true;
    at->first_level = range.first_level;
    if (++at->first_layer < range.first_layer + range.layer_count)
        return true;
    at->first_layer = range.first_layer;
    uint32_t later = range.aspects & ~(2 * at->aspects - 1);
    at->aspects = later & -later;
    return later != 0;
}

bool subresource_map_next(const SubresourceMap *map, Subresources range, SubresourcePart *part)
{
    bool is_first = !part->value;
    if (LIKELY(!map->rows)) {
        *part = (SubresourcePart){(SubresourceValue *)&map->value, range};
        return is_first && !subresources_are_empty(range);
    }
    Subresources *at = &part->range;
    if (is_first)
        *at = (Subresources){range.aspects & -range.aspects, range.first_level, 0,
                             range.first_layer, 1};
    if (is_first ? subresources_are_empty(range) : !subresources_step(at, range))
        return false;
    SubresourceRow *row = row_of(map, (uint64_t)__builtin_ctz(at->aspects), at->first_layer);
    at->level_count = row->levels ? 1 : range.level_count;
    part->value = row->levels ? &row->levels[at->first_level] : &row->value;
    return true;
}
