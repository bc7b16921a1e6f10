#include "core/use_set.h"

#include "support/random.h"
#include "support/test.h"

#include <stdalign.h>
#include <string.h>

enum {
    RECORDS = 600,
    DETAILS = 4,
};

static struct {
    alignas(RECORD_ALIGNMENT) Object object;
    bool used[DETAILS];
    uint32_t first_index;
    uint32_t slab;
} records[RECORDS];

static uint32_t detail_of(uint32_t number)
{
    return number * 0x1000001;
}

// Each handle belongs to a buffer and to an image, and is given out again with its record.
static void create_anew(uint32_t index)
{
    Object *object = &records[index].object;
    uint32_t slab = records[index].slab ? records[index].slab : record_slab_add((char *)object);
    Ref self = MAX(object_ref(object), (Ref)slab << SLAB_PLACE_BITS) + REF_GENERATION;
    memset(&records[index], 0, sizeof records[index]);
    records[index].slab = slab;
    object->self = self;
    object->kind = index % 2 ? KIND_Buffer : KIND_Image;
    object->handle = index / 2 + 1;
}

static void use_and_compare(UseSet *set, uint32_t index, uint32_t detail)
{
    const Object *object = &records[index].object;
    bool is_known = false;
    for (uint32_t i = 0; i < DETAILS; i++) {
        EXPECT_EQ(use_set_contains(set, object, detail_of(i)), records[index].used[i]);
        is_known |= records[index].used[i];
    }
    EXPECT_EQ(use_set_first(set, object->kind, object_handle(object)) != NULL, is_known);

    uint32_t count = set->count;
    if (!is_known)
        records[index].first_index = count;
    const Use *first = use_set_add(set, object, detail_of(detail));
    EXPECT(first == &set->items[records[index].first_index]);
    EXPECT(first == use_set_first(set, object->kind, object_handle(object)));
    EXPECT_EQ(set->count, count + !records[index].used[detail]);
    records[index].used[detail] = true;
}

TEST(use_set, agrees_with_a_list_as_it_grows_and_objects_are_replaced)
{
    uint64_t seed = 1;
    UseSet set = {0};
    const uint32_t recording_lengths[] = {6000, 5, 5, 300, 6000};
    for (size_t recording = 0; recording < COUNT_OF(recording_lengths); recording++) {
        use_set_clear(&set);
        for (uint32_t i = 0; i < RECORDS; i++)
            create_anew(i);
        for (uint32_t step = 0; step < recording_lengths[recording]; step++) {
            uint32_t index = random_below(&seed, RECORDS);
            if (random_below(&seed, 8) == 0)
                create_anew(index);
            use_and_compare(&set, index, random_below(&seed, DETAILS));
        }
    }
    use_set_finish(&set);
}
