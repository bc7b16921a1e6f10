// Error scopes, and where errors go that no scope captures.
#include "support/builders.h"

#include <pthread.h>
#include <string.h>

#define VALIDATION VK_ERROR_TYPE_VALIDATION_EXT
#define OUT_OF_MEMORY VK_ERROR_TYPE_OUT_OF_MEMORY_EXT
#define INTERNAL VK_ERROR_TYPE_INTERNAL_EXT

static void make_bad_sampler(Test *t)
{
    make_sampler(t, .minLod = 2, .maxLod = 1);
}

static void on_another_thread(void *(*run)(void *), void *argument)
{
    pthread_t thread;
    ASSERT_EQ(pthread_create(&thread, NULL, run, argument), 0);
    pthread_join(thread, NULL);
}

DEVICE_TEST(scopes, an_empty_stack_cannot_be_popped_and_raises_nothing)
{
    VkErrorInfoEXT error = {VK_STRUCTURE_TYPE_ERROR_INFO_EXT, .type = INTERNAL};
    EXPECT_EQ(vkPopErrorScopeEXT(t->device, &error), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(error.type, VK_ERROR_TYPE_NONE_EXT);
    push_scope(t, VALIDATION);
    EXPECT_EQ(vkPopErrorScopeEXT(t->device, NULL), VK_SUCCESS);
    EXPECT_EQ(vkPopErrorScopeEXT(t->device, NULL), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_NONE_EXT);
}

DEVICE_TEST(scopes, an_error_goes_to_the_innermost_scope_of_its_type)
{
    push_scope(t, VALIDATION);
    push_scope(t, VALIDATION);
    push_scope(t, OUT_OF_MEMORY);
    push_scope(t, INTERNAL);
    make_bad_sampler(t);
    EXPECT_NO_ERROR(t);
    EXPECT_NO_ERROR(t);
    VkErrorInfoEXT error = pop_scope(t);
    EXPECT_EQ(error.type, VALIDATION);
    EXPECT_STREQ(error.rule, "sampler.lod-order");
    EXPECT_STREQ(error.message, "validation error [sampler.lod-order] in vkCreateSampler\n"
                                "  maxLod (1) is below minLod (2)\n"
                                "  VUID-VkSamplerCreateInfo-maxLod-01973");
    EXPECT_NO_ERROR(t);
}

DEVICE_TEST(scopes, a_scope_keeps_its_first_error_and_swallows_the_rest)
{
    push_scope(t, VALIDATION);
    push_scope(t, VALIDATION);
    make_bad_sampler(t);
    make_sampler(t, .mipLodBias = 1000);
    EXPECT_ERROR(t, "sampler.lod-order");
    EXPECT_NO_ERROR(t);
}

DEVICE_TEST(scopes, none_is_never_a_filter)
{
    EXPECT_EQ(vkPushErrorScopeEXT(t->device, VK_ERROR_TYPE_NONE_EXT),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "device.enum-valid"), "filter (0)");
    EXPECT_EQ(vkPopErrorScopeEXT(t->device, NULL), VK_ERROR_VALIDATION_FAILED_EXT);
}

static void *err_outside_and_inside_own_scope(void *argument)
{
    Test *t = argument;
    EXPECT_EQ(vkPopErrorScopeEXT(t->device, NULL), VK_ERROR_VALIDATION_FAILED_EXT);
    make_bad_sampler(t);
    // Left open with its error, for the thread's end to free.
    push_scope(t, VALIDATION);
    make_sampler(t, .mipLodBias = 1000);
    return NULL;
}

DEVICE_TEST(scopes, each_thread_has_its_own_stack)
{
    push_scope(t, VALIDATION);
    on_another_thread(err_outside_and_inside_own_scope, t);
    EXPECT_NO_ERROR(t);
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
}

DEVICE_TEST(scopes, each_device_has_its_own_stack)
{
    Test *other = open_sibling(t);
    push_scope(t, VALIDATION);
    make_bad_sampler(other);
    EXPECT_NO_ERROR(t);
    EXPECT_UNCAPTURED(other, "sampler.lod-order");
    close_device(other);
}

DEVICE_TEST(scopes, a_stack_ends_with_its_device, .test_driver = true)
{
    for (int round = 0; round < 3; round++) {
        Test *other = open_sibling(t);
        EXPECT_EQ(vkPopErrorScopeEXT(other->device, NULL), VK_ERROR_VALIDATION_FAILED_EXT);
        push_scope(other, VALIDATION);
        make_bad_sampler(other);
        close_device(other);
    }
}

DEVICE_TEST(scopes, a_stack_holds_its_stated_depth_and_no_more, .untracked = true)
{
    _Static_assert(VK_MAX_ERROR_SCOPE_DEPTH_EXT >= 100000, "the promised depth");
    PFN_vkPushErrorScopeEXT push =
        (PFN_vkPushErrorScopeEXT)vkGetDeviceProcAddr(t->device, "vkPushErrorScopeEXT");
    PFN_vkPopErrorScopeEXT pop =
        (PFN_vkPopErrorScopeEXT)vkGetDeviceProcAddr(t->device, "vkPopErrorScopeEXT");
    push_scope(t, VALIDATION);
    uint32_t depth = 1;
    while (push(t->device, INTERNAL) == VK_SUCCESS)
        depth++;
    EXPECT_EQ(depth, VK_MAX_ERROR_SCOPE_DEPTH_EXT);
    EXPECT_EQ(push(t->device, INTERNAL), VK_ERROR_TOO_MANY_OBJECTS);
    make_bad_sampler(t);
    while (--depth)
        pop(t->device, NULL);
    EXPECT_ERROR(t, "sampler.lod-order");
}

typedef struct {
    Test *test;
    pthread_t thread;
    int calls;
    VkErrorInfoEXT nested;
} Heard;

static VKAPI_ATTR void VKAPI_CALL call_vulkan_again(VkDevice device, const VkErrorInfoEXT *error,
                                                    void *user_data)
{
    Heard *heard = user_data;
    EXPECT_EQ(device, heard->test->device);
    EXPECT_EQ(error->sType, VK_STRUCTURE_TYPE_ERROR_INFO_EXT);
    heard->thread = pthread_self();
    heard->calls++;
    push_scope(heard->test, VALIDATION);
    make_sampler(heard->test, .mipLodBias = 1000);
    heard->nested = pop_scope(heard->test);
    vkSetUncapturedErrorCallbackEXT(device, call_vulkan_again, heard);
    EXPECT_EQ(submit_and_wait(heard->test, begin_commands(heard->test)), VK_SUCCESS);
}

DEVICE_TEST(uncaptured, the_callback_runs_inline_and_may_call_vulkan, .no_callback = true)
{
    Heard heard = {t};
    vkSetUncapturedErrorCallbackEXT(t->device, call_vulkan_again, &heard);
    make_bad_sampler(t);
    EXPECT_EQ(heard.calls, 1);
    EXPECT(pthread_equal(heard.thread, pthread_self()));
    EXPECT_STREQ(heard.nested.rule, "sampler.lod-bias-limit");
    // A submit holds the layer's locks while it checks.
    vkQueueSubmit(t->queue, 0, NULL, make_fence(t, true));
    EXPECT_EQ(heard.calls, 2);
    EXPECT_STREQ(read_log(t), "");
    EXPECT_CONTAINS(line_containing(read_report(t), "sampler.lod-order"), "\"captured\":false");
    EXPECT_CONTAINS(line_containing(read_report(t), "lod-bias-limit"), "\"captured\":true");
}

DEVICE_TEST(uncaptured, without_a_callback_errors_go_to_the_log, .no_callback = true,
            .no_extension = true, .settings = "safety=enforce")
{
    EXPECT(!vkGetDeviceProcAddr(t->device, "vkPushErrorScopeEXT"));
    make_bad_sampler(t);
    EXPECT_CONTAINS(read_log(t), "maxLod (1) is below minLod (2)");
    EXPECT_CONTAINS(read_report(t), "\"rule\":\"sampler.lod-order\"");
}

DEVICE_TEST(uncaptured, the_log_shows_a_rule_message_limit_times, .no_callback = true,
            .settings = "message_limit=2")
{
    for (int i = 0; i < 5; i++)
        make_bad_sampler(t);
    close_device(t);
    EXPECT_EQ(count_occurrences(read_log(t), "maxLod (1)"), 2);
    EXPECT_CONTAINS(line_containing(read_report(t), "\"summary\""), "\"sampler.lod-order\":5");
}

static VKAPI_ATTR VkBool32 VKAPI_CALL keep_message_id(
    VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
    const VkDebugUtilsMessengerCallbackDataEXT *data, void *kept)
{
    *(char **)kept = test_format("%s", data->pMessageIdName);
    return VK_FALSE;
}

DEVICE_TEST(uncaptured, errors_reach_messengers_beside_the_callback)
{
    char *id = "";
    VkDebugUtilsMessengerCreateInfoEXT info = {
        STYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = keep_message_id,
        .pUserData = &id,
    };
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateDebugUtilsMessengerEXT(t->instance, &info, NULL, &messenger), VK_SUCCESS);
    push_scope(t, VALIDATION);
    make_bad_sampler(t);
    EXPECT_ERROR(t, "sampler.lod-order");
    EXPECT_STREQ(id, "");
    make_bad_sampler(t);
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
    EXPECT_STREQ(id, "sampler.lod-order");
    vkDestroyDebugUtilsMessengerEXT(t->instance, messenger, NULL);
}

DEVICE_TEST(injected, errors_have_the_type_that_was_asked_for)
{
    for (VkErrorTypeEXT type = VALIDATION; type <= INTERNAL; type++) {
        push_scope(t, type);
        vkInjectErrorEXT(t->device, type, "100%s \x1b[31m sure");
        VkErrorInfoEXT error = pop_scope(t);
        EXPECT_EQ(error.type, type);
        EXPECT_STREQ(error.rule, "fault.injected");
        EXPECT_CONTAINS(error.message, "100%s \\x1b[31m sure");
    }
}

DEVICE_TEST(injected, a_long_message_is_cut_between_characters)
{
    enum {
        CHARACTERS = 2000
    };
    for (size_t lead = 0; lead < 3; lead++) {
        char *text = test_allocate(lead + (size_t)3 * CHARACTERS + 1);
        memset(text, 'x', lead);
        for (size_t i = 0; i < CHARACTERS; i++)
            memcpy(text + lead + 3 * i, "\xe2\x82\xac", sizeof "\xe2\x82\xac");
        vkInjectErrorEXT(t->device, INTERNAL, text);
        const char *message = EXPECT_UNCAPTURED(t, "fault.injected");
        EXPECT_GT(strlen(message), 1000);
        EXPECT_STREQ(message + strlen(message) - 3, "\xe2\x82\xac");
    }
}
