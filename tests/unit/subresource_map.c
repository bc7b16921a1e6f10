#include "track/subresource_map.h"

#include "support/random.h"
#include "support/test.h"

enum {
    ASPECTS = 3,
    LEVELS = 4,
    LAYERS = 5,
};

static const Subresources whole = {(1U << ASPECTS) - 1, 0, LEVELS, 0, LAYERS};

static Subresources random_range(uint64_t *seed)
{
    Subresources range = whole;
    if (random_below(seed, 2))
        range.aspects = 1 + random_below(seed, whole.aspects);
    if (random_below(seed, 2)) {
        range.first_level = random_below(seed, LEVELS);
        range.level_count = 1 + random_below(seed, LEVELS - range.first_level);
    }
    if (random_below(seed, 2)) {
        range.first_layer = random_below(seed, LAYERS);
        range.layer_count = 1 + random_below(seed, LAYERS - range.first_layer);
    }
    return range;
}

static bool holds(Subresources range, uint32_t index)
{
    return range.aspects >> index / (LEVELS * LAYERS) & 1 &&
           index / LAYERS % LEVELS - range.first_level < range.level_count &&
           index % LAYERS - range.first_layer < range.layer_count;
}

// Each subresource of the range is in one part, which has its value.
static void compare(const SubresourceMap *map, Subresources range, const uint32_t *plain)
{
    for (uint32_t i = 0; i < ASPECTS * LEVELS * LAYERS; i++) {
        uint32_t parts = 0;
        FOR_EACH_PART (part, map, range) {
            parts += holds(part.range, i);
            EXPECT(!holds(part.range, i) || part.value->last.command == plain[i]);
        }
        EXPECT_EQ(parts, holds(range, i));
    }
}

TEST(subresource_map, agrees_with_a_plain_array)
{
    uint64_t seed = 1;
    for (int round = 0; round < 100; round++) {
        Arena arena = {0};
        SubresourceMap map = {whole};
        uint32_t plain[ASPECTS * LEVELS * LAYERS] = {0};
        for (uint32_t step = 1; step < 6; step++) {
            Subresources range = random_range(&seed);
            ASSERT(subresource_map_split(&map, &arena, range));
            FOR_EACH_PART (part, &map, range)
                part.value->last.command = step;
            for (uint32_t i = 0; i < ASPECTS * LEVELS * LAYERS; i++)
                plain[i] = holds(range, i) ? step : plain[i];
            compare(&map, random_range(&seed), plain);
        }
        arena_finish(&arena);
    }
}

TEST(subresource_map, stays_one_value_while_the_image_is_used_whole)
{
    Arena arena = {0};
    SubresourceMap map = {whole};
    EXPECT(subresource_map_split(&map, &arena, whole));
    EXPECT(!arena.chunks);
}
