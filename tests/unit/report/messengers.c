#include "fixture.h"

#define ERROR VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT
#define WARNING VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT
#define VALIDATION VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT
#define GENERAL VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT

typedef struct {
    int calls;
    char *last;
    Reporting *reenter;
} Listener;

static VkBool32 listen(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                       VkDebugUtilsMessageTypeFlagsEXT type,
                       const VkDebugUtilsMessengerCallbackDataEXT *data, void *user_data)
{
    Listener *listener = user_data;
    listener->calls++;
    listener->last = test_format("%s|%s|%s", data->pMessageIdName, data->pMessage,
                                 data->objectCount ? data->pObjects[0].pObjectName : "");
    if (listener->reenter) {
        outputs_remove_messenger(listener->reenter->outputs, (VkDebugUtilsMessengerEXT)listener);
        raise_finding(listener->reenter->report, RULE_VIEW_FORMAT, FINDING_UNCAPTURED, "nested");
    }
    return VK_FALSE;
}

static void add_listener(Reporting run, Listener *listener, VkFlags severities, VkFlags types)
{
    VkDebugUtilsMessengerCreateInfoEXT info = {.messageSeverity = severities,
                                               .messageType = types,
                                               .pfnUserCallback = listen,
                                               .pUserData = listener};
    ASSERT(outputs_add_messenger(run.outputs, (VkDebugUtilsMessengerEXT)listener, &info));
}

TEST(messengers, get_every_uncaptured_error_with_its_rule_and_object)
{
    Reporting run = reporting_start(reporting_settings());
    Listener listener = {0};
    add_listener(run, &listener, ERROR, VALIDATION);
    for (int i = 0; i < 20; i++) {
        raise_finding(run.report, RULE_VIEW_FORMAT, FINDING_CAPTURED, "captured");
        raise_finding(run.report, RULE_VIEW_FORMAT, FINDING_CALLED_BACK, "called back");
    }
    report_finding(run.report,
                   &(Finding){RULE_VIEW_FORMAT, VK_ERROR_TYPE_VALIDATION_EXT, FINDING_UNCAPTURED,
                              "vkQueueSubmit", "wrong", VK_OBJECT_TYPE_QUEUE, 1, "main"});
    reporting_end(run);
    EXPECT_EQ(listener.calls, 21);
    EXPECT_STREQ(listener.last, "view.format|wrong|main");
}

TEST(messengers, get_only_the_severities_and_types_they_ask_for)
{
    Reporting run = reporting_start(reporting_settings());
    Listener listeners[4] = {0};
    add_listener(run, &listeners[0], ERROR, VALIDATION);
    add_listener(run, &listeners[1], WARNING, VALIDATION);
    add_listener(run, &listeners[2], WARNING, GENERAL);
    add_listener(run, &listeners[3], ERROR, GENERAL);
    raise_finding(run.report, RULE_COPY_FILL_ZERO, FINDING_UNCAPTURED, "enforced");
    raise_finding(run.report, RULE_VIEW_FORMAT, FINDING_WARNING, "unsafe");
    raise_finding(run.report, RULE_COPY_BLIT, FINDING_WARNING, "unportable");
    raise_finding(run.report, RULE_COPY_BLIT, FINDING_WARNING, "again");
    report_finding(run.report, &(Finding){RULE_DRIVER_INTERNAL, VK_ERROR_TYPE_INTERNAL_EXT,
                                          FINDING_UNCAPTURED, "vkQueueSubmit", "failed"});
    reporting_end(run);
    const char *expected[] = {"|enforced|", "|unsafe|", NULL, "|failed|"};
    for (size_t i = 0; i < COUNT_OF(listeners); i++) {
        ASSERT_EQ(listeners[i].calls, expected[i] ? 1 : 0);
        if (expected[i])
            EXPECT_CONTAINS(listeners[i].last, expected[i]);
    }
}

ISOLATED_TEST(messengers, may_raise_errors_and_remove_themselves)
{
    Reporting run = reporting_start(reporting_settings());
    Listener first = {.reenter = &run};
    Listener second = {0};
    add_listener(run, &first, ERROR, VALIDATION);
    add_listener(run, &second, ERROR, VALIDATION);
    raise_finding(run.report, RULE_VIEW_FORMAT, FINDING_UNCAPTURED, "outer");
    reporting_end(run);
    EXPECT_EQ(first.calls, 1);
    EXPECT_EQ(second.calls, 2);
}
