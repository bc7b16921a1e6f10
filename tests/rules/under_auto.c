// The evidence for what safety=auto lets through. Each safety rule's mistakes are made once more by
// an app that has not asked for WebGPU's model. Each that is not refused is then made on the bare
// drivers, and its command buffers are run. A crash or a hang there means that it must be refused.
#include "support/rule.h"

#include "support/fixture/fixture.h"
#include "support/runner/runner.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FINISHED "the mistake has been run"

static const char *const drivers[] = {LAVAPIPE_MANIFEST, SWIFTSHADER_MANIFEST};

typedef struct {
    const RuleTest *test;
    bool followed_by_refusal; // of some later call, which the bare drivers are then spared
} Trial;

// One check of a rule may differ from the rule's row. The file lists the tests that meet one.
static bool is_to_be_refused(const RuleTest *test)
{
    const char *list =
        test_read_file(VKSCOPE_SOURCE_FOLDER "/tests/rules/differ_from_their_rule.txt", NULL);
    bool differs = list_contains(split(list, "\n"), test->name);
    return (rules[test->rule].policy == POLICY_REFUSE) != differs;
}

static Setup unasked(const RuleTest *test, bool wrong)
{
    Setup setup = test->setup(wrong);
    setup.no_extension = setup.no_khronos = true;
    setup.settings =
        test_format("%s safety=auto results=vulkan", setup.settings ? setup.settings : "");
    return setup;
}

static void err_under_auto(void *argument)
{
    Trial *trial = argument;
    Setup setup = unasked(trial->test, true);
    setup.test_driver = true;
    Test *t = open_device_with(setup);
    t->refusing = is_to_be_refused(trial->test);
    trial->test->body(t, true);
    end_all_commands(t);

    const char *id = rules[trial->test->rule].id;
    const char *line = line_containing(read_report(t), test_format("\"rule\":\"%s\"", id));
    bool only_reports = rules[trial->test->rule].policy == POLICY_REPORT;
    EXPECT_CONTAINS(line, only_reports ? "\"event\":\"warning\"" : "\"event\":\"error\"");
    EXPECT_CONTAINS(line, t->refusing ? "\"refused\":true" : "\"refused\":false");
    trial->followed_by_refusal = strstr(read_report(t), "\"refused\":true");
}

// Its argument is the test's index, the driver's, `wrong`, and whether the layer is on.
static void run_on_real_driver(const char *argument)
{
    long numbers[4];
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = strtol(argument, (char **)&argument, 10);
    const RuleTest *test = rule_tests() + numbers[0];
    Setup setup = unasked(test, numbers[2]);
    setup.driver = drivers[numbers[1]];
    setup.test_driver = false;
    setup.configure = NULL;
    setup.no_layer = !numbers[3];
    Test *t = open_device_with(setup);
    test->body(t, numbers[2]);
    run_all_commands(t);
    close_device(t);
    puts(FINISHED);
}

static ChildRun try_on(const Trial *trial, size_t driver, bool wrong)
{
    const char *argument = test_format("%td %zu %d %d", trial->test - rule_tests(), driver, wrong,
                                       trial->followed_by_refusal);
    return try_child(run_on_real_driver, argument, 20);
}

// Returns whether the driver could make the mistake, and outlived it.
static bool survives_on(const Trial *trial, size_t driver)
{
    ChildRun outcome = try_on(trial, driver, true);
    if (outcome.status == 0)
        return strstr(outcome.output, FINISHED);
    // Not every twin can run there: it may use a queue or a feature that the driver lacks.
    if (strstr(try_on(trial, driver, false).output, FINISHED))
        EXPECT_THAT(false, "it is let through, but %s on %s (signal %d)",
                    outcome.timed_out ? "hangs" : "crashes", drivers[driver], outcome.signal);
    return false;
}

static bool has_real_drivers(void)
{
#ifdef __SANITIZE_ADDRESS__
    return false; // they are the same in every build, and a sanitizer takes their crashes for ours
#else
    return true;
#endif
}

static void try_rule(RuleId rule)
{
    bool let_through = false;
    bool shown_harmless = false;
    for (const RuleTest *test = rule_tests(); test->name; test++) {
        if (test->rule != rule || !test->setup)
            continue;
        test_set_context(test->name);
        Trial trial = {test};
        if (!runner_run_part(err_under_auto, &trial) || is_to_be_refused(test) ||
            !has_real_drivers())
            continue;
        let_through = true;
        for (size_t driver = 0; driver < COUNT_OF(drivers); driver++)
            shown_harmless |= access(drivers[driver], R_OK) == 0 && survives_on(&trial, driver);
    }
    test_set_context(rules[rule].id);
    // Older lavapipes have no surface without a window, so the swapchain rules need both drivers.
    EXPECT_THAT(!let_through || shown_harmless || access(SWIFTSHADER_MANIFEST, R_OK) != 0,
                "it is let through, but none of its tests can make the mistake on a real driver");
}

enum {
    GROUP_COUNT = 8
}; // so that shards can share the work

static void try_group(RuleId first)
{
    for (RuleId rule = first; rule < RULE_COUNT; rule += GROUP_COUNT) {
        if (rules[rule].rule_class == RULE_CLASS_SAFETY)
            try_rule(rule);
    }
}

#define GROUP(number) \
    TEST(under_auto, group_##number) \
    { \
        try_group(number); \
    }

GROUP(0)
GROUP(1)
GROUP(2)
GROUP(3)
GROUP(4)
GROUP(5)
GROUP(6)
GROUP(7)
