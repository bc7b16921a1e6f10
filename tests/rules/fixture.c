// A rule's test must be able to fail. Each body here is a bad test of sampler.lod-order.
#include "support/rule.h"

#include <stdio.h>
#include <stdlib.h>

static void never_trips(Test *t, bool wrong)
{
    make_sampler(t);
}

static void always_trips(Test *t, bool wrong)
{
    make_sampler(t, .minLod = 1);
}

static void trips_another_rule(Test *t, bool wrong)
{
    make_sampler(t, .anisotropyEnable = wrong);
}

static void still_reaches_the_driver(Test *t, bool wrong)
{
    make_sampler(t, .minLod = wrong);
    if (wrong)
        make_sampler(t);
}

static void gives_no_warning(Test *t, bool wrong)
{
    make_sampler(t, .minLod = t->refusing);
}

static const struct {
    void (*body)(Test *t, bool wrong);
    const char *failure;
} bad_tests[] = {
    {never_trips, "wrong, enforced: expected sampler.lod-order, but got no error"},
    {always_trips, "the valid twin: expected no error"},
    {trips_another_rule, "but got validation error [sampler.anisotropy-range]"},
    {still_reaches_the_driver, "vkCreateSampler reached the driver"},
    {gives_no_warning, "wrong, under warn: expected"},
};

static Setup block_samplers(bool wrong)
{
    return (Setup){.blocked = "vkCreateSampler"};
}

// Shows the failures that its parent would get, and withdraws them.
static void run_bad_test(const char *index)
{
    run_rule_test("sampler.lod_order", block_samplers, bad_tests[strtoul(index, NULL, 10)].body);
    printf("%s", test_read_file(test_path(".failures"), NULL));
    remove(test_path(".failures"));
}

TEST(rule_fixture, fails_each_kind_of_bad_test)
{
    for (size_t i = 0; i < COUNT_OF(bad_tests); i++)
        EXPECT_CONTAINS(run_child(run_bad_test, test_format("%zu", i), 60).output,
                        bad_tests[i].failure);
}
