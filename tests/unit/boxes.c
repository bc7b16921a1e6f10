#include "util/boxes.h"

#include "support/random.h"
#include "support/test.h"

#include <string.h>

static bool share_a_point(const Box *a, const Box *b, int axes)
{
    bool shared = true;
    for (int axis = 0; axis < axes; axis++)
        shared &= MAX(a->low[axis], b->low[axis]) < MIN(a->high[axis], b->high[axis]);
    return shared;
}

static Box random_box(uint64_t *seed, uint32_t space, uint32_t tag)
{
    Box box = {.tag = tag};
    for (int axis = 0; axis < BOX_AXES; axis++) {
        box.low[axis] = random_below(seed, space);
        box.high[axis] = box.low[axis] + 1 + random_below(seed, random_below(seed, 4) ? 3 : 16);
    }
    return box;
}

TEST(boxes, agree_with_trying_each_pair)
{
    enum {
        COUNT = 40,
        ROUNDS = 1500
    };
    static const uint32_t spaces[] = {12000, 260, 70};
    uint64_t seed = 1;
    int meetings = 0;
    for (int round = 0; round < ROUNDS; round++) {
        int axes = 1 + round % BOX_AXES;
        Box given[2 * COUNT];
        Box shuffled[2 * COUNT];
        for (uint32_t i = 0; i < 2 * COUNT; i++)
            given[i] = random_box(&seed, spaces[axes - 1], i);
        memcpy(shuffled, given, sizeof given);
        bool expected = false;
        for (int i = 0; i < COUNT * COUNT; i++)
            expected |= share_a_point(&given[i / COUNT], &given[COUNT + i % COUNT], axes);

        uint32_t first = 0;
        uint32_t second = 0;
        ASSERT_EQ(boxes_meet((Boxes){shuffled, COUNT}, (Boxes){shuffled + COUNT, COUNT}, axes,
                             &first, &second),
                  expected);
        ASSERT(!expected || (first < COUNT && second >= COUNT &&
                             share_a_point(&given[first], &given[second], axes)));
        meetings += expected;
    }
    EXPECT_GT(meetings, ROUNDS / 4);
    EXPECT_LT(meetings, ROUNDS * 3 / 4);
}

TEST(boxes, reach_the_end_of_the_range)
{
    enum {
        COUNT = 20
    };
    Box first[COUNT];
    Box second[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        uint64_t end = UINT64_MAX - i * (UINT64_MAX / COUNT);
        first[i] = (Box){.low = {end - 1}, .high = {end}, .tag = i};
        second[i] = (Box){.low = {end - 2}, .high = {end - (i != 0)}, .tag = COUNT + i};
    }
    uint32_t tags[2];
    ASSERT(boxes_meet((Boxes){first, COUNT}, (Boxes){second, COUNT}, 1, &tags[0], &tags[1]));
    EXPECT_EQ(tags[0], 0);
    EXPECT_EQ(tags[1], COUNT);
}
