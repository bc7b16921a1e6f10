#include "util/interner.h"

#include "support/test.h"

TEST(interner, finds_each_copy_by_content_and_by_number)
{
    static const void *copies[300];
    Interner interner;
    interner_init(&interner);
    for (size_t i = 0; i < COUNT_OF(copies); i++)
        copies[i] = intern(&interner, &i, sizeof i);
    for (size_t i = 0; i < COUNT_OF(copies); i++) {
        EXPECT_EQ(*(const size_t *)copies[i], i);
        EXPECT(intern(&interner, &i, sizeof i) == copies[i]);
        EXPECT_EQ(interned_number(copies[i]), i + 1);
        EXPECT(interner_copy(&interner, interned_number(copies[i])) == copies[i]);
    }
    interner_finish(&interner);
}
