// Each safety rule's mistakes are made once more, and passed on to the Khronos layer. Where both
// layers name a VUID, ours should be among its. That layer is no oracle: it stops at its first
// objection, and where an older registry words a usage twice it may name the other wording. So some
// may differ, and those are printed.
#include "support/rule.h"

#include "support/fixture/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    GROUP_COUNT = 4, // so that shards can share the work
    LEAST_AGREEING_PERCENT = 80,
};

static bool print_khronos_error(const char *id, const char *message)
{
    alarm(1); // the test may go on to wait for work that is now blocked
    dprintf(1, "Khronos: %s.\n", id);
    return true;
}

static VkBool32 print_finding(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                              VkDebugUtilsMessageTypeFlagsEXT types,
                              const VkDebugUtilsMessengerCallbackDataEXT *data, void *rule)
{
    const char *vuid = strstr(data->pMessage, "\n  VUID-");
    if (!data->pMessageIdName || strcmp(data->pMessageIdName, rule) != 0)
        return VK_FALSE;
    dprintf(1, "ours: %s.\n", vuid ? line_containing(vuid, "VUID-") + strlen("  ") : "none");
    if (!vuid)
        _Exit(0);
    return VK_FALSE;
}

static void make_mistake(const char *argument)
{
    const RuleTest *test = rule_tests() + strtol(argument, NULL, 10);
    Setup setup = test->setup(true);
    setup.settings = test_format("%s safety=warn", setup.settings ? setup.settings : "");
    setup.test_driver = true;
    setup.tolerate = setup.because = NULL;
    setup.on_khronos_error = print_khronos_error;
    Test *t = open_device_with(setup);
    VkDebugUtilsMessengerCreateInfoEXT info = {
        STYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = print_finding, .pUserData = (void *)rules[test->rule].id};
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    vkCreateDebugUtilsMessengerEXT(t->instance, &info, NULL, &messenger);
    test->body(t, true);
    end_all_commands(t);
    _Exit(0); // what the Khronos layer blocked has left the two layers at odds
}

static void compare_group(size_t group)
{
    unsigned found = 0, shown = 0, compared = 0, agreeing = 0;
    for (size_t i = 0; rule_tests()[i].name; i++) {
        const RuleTest *test = rule_tests() + i;
        if (i % GROUP_COUNT != group || !test->setup ||
            rules[test->rule].rule_class != RULE_CLASS_SAFETY || test->setup(true).no_warn_run)
            continue;
        const char *output = try_child(make_mistake, test_format("%zu", i), 10).output;
        const char *ours = line_containing(output, "ours: ");
        const char *theirs = line_containing(output, "Khronos: VUID-");
        const char *vuid = strstr(ours, "VUID-");
        found += *ours != '\0';
        shown += vuid != NULL;
        if (!vuid || !*theirs)
            continue;
        compared++;
        if (strstr(output, test_format("Khronos: %s", vuid)))
            agreeing++;
        else
            printf("%s: %s %s\n", test->name, ours, theirs);
    }
    printf("%u findings, %u with a VUID, %u of %u agree\n", found, shown, agreeing, compared);
    EXPECT_THAT(compared * 10 > found, "only %u of %u could be compared", compared, found);
    EXPECT_THAT(agreeing * 100 >= compared * LEAST_AGREEING_PERCENT, "only %u of %u agree",
                agreeing, compared);
}

#define GROUP(number) \
    TEST(shown_vuids, group_##number) \
    { \
        compare_group(number); \
    }

GROUP(0)
GROUP(1)
GROUP(2)
GROUP(3)
