// Which calls the `fail` setting picks. The process counts them, so each test has its own.
#include "platform/thread.h"
#include "support/pipelines.h"

#include <stdatomic.h>
#include <string.h>

// Such as "..x." for a third call that fails.
static const char *pattern_of_samplers(Test *t, size_t count)
{
    char *pattern = test_allocate(count + 1);
    for (size_t i = 0; i < count; i++) {
        pattern[i] = make_sampler(t) ? '.' : 'x';
        EXPECT_UNCAPTURED(t, pattern[i] == 'x' ? "fault.injected" : "");
    }
    return pattern;
}

ISOLATED_TEST(injection, picks_one_call_or_all_from_then_on)
{
    Test *t = open_device(.settings = "fail=vkCreateSampler:out-of-memory@2,"
                                      "vkCreateSampler:internal@5+");
    EXPECT_STREQ(pattern_of_samplers(t, 7), ".x..xxx");
    EXPECT(make_fence(t, false));
    EXPECT_EQ(count_occurrences(read_report(t), "\"type\":\"out-of-memory\""), 1);
    EXPECT_EQ(count_occurrences(read_report(t), "\"type\":\"internal\""), 3);
}

ISOLATED_TEST(injection, counts_over_devices_and_instances)
{
    Setup setup = {.test_driver = true, .settings = "fail=vkCreateSampler:internal@4"};
    Test *first = open_device_with(setup);
    EXPECT_STREQ(pattern_of_samplers(first, 1), ".");
    EXPECT_STREQ(pattern_of_samplers(open_sibling(first), 1), ".");
    EXPECT_STREQ(pattern_of_samplers(open_device_with(setup), 3), ".x.");
}

ISOLATED_TEST(injection, a_name_covers_aliases_and_second_forms)
{
    Test *t =
        open_device(.extensions = "VK_KHR_synchronization2",
                    .settings = "fail=vkQueueSubmit2KHR:internal@1,vkQueueSubmit:internal@3+");
    EXPECT_EQ(vkQueueSubmit(t->queue, 0, NULL, VK_NULL_HANDLE), VK_ERROR_UNKNOWN);
    EXPECT_EQ(vkQueueSubmit2(t->queue, 0, NULL, VK_NULL_HANDLE), VK_SUCCESS);
    EXPECT_EQ(vkQueueSubmit2KHR(t->queue, 0, NULL, VK_NULL_HANDLE), VK_ERROR_UNKNOWN);
    EXPECT_EQ(vkQueueSubmit2(t->queue, 0, NULL, VK_NULL_HANDLE), VK_ERROR_UNKNOWN);
    for (int i = 0; i < 3; i++)
        EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "fault.injected"), "vkQueueSubmit");
}

ISOLATED_TEST(injection, does_not_hide_a_mistake)
{
    Test *t = open_device(.settings = "fail=vkCreateSampler:out-of-memory@1");
    EXPECT(!make_sampler(t, .minLod = 2, .maxLod = 1));
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
    EXPECT_STREQ(pattern_of_samplers(t, 1), ".");
}

ISOLATED_TEST(injection, does_not_excuse_an_app_that_ignores_it)
{
    Test *t = open_device(.settings = "fail=vkResetFences:out-of-memory@1");
    VkFence fence = make_fence(t, true);
    vkResetFences(t->device, 1, &fence);
    EXPECT_UNCAPTURED(t, "fault.injected");
    EXPECT_EQ(vkQueueSubmit(t->queue, 0, NULL, fence), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(take_error(t).rule, "fence");
}

ISOLATED_TEST(injection, gives_host_memory_where_vulkan_allows_no_other)
{
    Test *t = open_device(.test_driver = true,
                          .extensions = "VK_KHR_external_memory_fd,VK_EXT_external_memory_dma_buf",
                          .settings = "fail=vkGetMemoryFdPropertiesKHR:out-of-memory@1");
    VkMemoryFdPropertiesKHR properties = {STYPE(MEMORY_FD_PROPERTIES_KHR)};
    EXPECT_EQ(vkGetMemoryFdPropertiesKHR(t->device, VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT,
                                         0, &properties),
              VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_UNCAPTURED(t, "fault.injected");
}

ISOLATED_TEST(injection, fails_a_whole_batch_of_pipelines)
{
    Test *t = open_device(.settings = "fail=vkCreateComputePipelines:internal@1");
    VkComputePipelineCreateInfo info = compute_info(t, NULL, VK_NULL_HANDLE);
    VkPipeline pipelines[2];
    memset((void *)pipelines, 0x55, sizeof pipelines);
    EXPECT_EQ(vkCreateComputePipelines(t->device, VK_NULL_HANDLE, 2,
                                       (VkComputePipelineCreateInfo[]){info, info}, NULL,
                                       pipelines),
              VK_ERROR_UNKNOWN);
    EXPECT(!pipelines[0] && !pipelines[1]);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_INTERNAL_EXT);
}

ISOLATED_TEST(injection, is_the_root_cause_of_what_uses_the_invalid_object)
{
    Test *t = open_device(.settings = "results=webgpu fail=vkCreateComputePipelines:internal@1");
    VkPipeline pipeline = make_compute_pipeline(t, NULL, VK_NULL_HANDLE);
    EXPECT_UNCAPTURED(t, "fault.injected");
    VkCommandBuffer work = begin_commands(t);
    vkCmdBindPipeline(work, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    end_commands(t, work);
    EXPECT_CONTAINS(EXPECT_ERROR(t, "fault.injected"), "vkCreateComputePipelines");
}

ISOLATED_TEST(injection, fails_device_creation)
{
    Setup setup = {.may_fail = true,
                   .settings = "fail=vkCreateDevice:out-of-memory@1,vkCreateDevice:device-lost@2,"
                               "vkCreateDevice:internal@3"};
    const VkResult expected[] = {VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_ERROR_DEVICE_LOST,
                                 VK_ERROR_UNKNOWN, VK_SUCCESS};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        EXPECT_EQ(open_device_with(setup)->result, expected[i]);
}

ISOLATED_TEST(injection, fails_commands_of_an_instance)
{
    isolate_loader(true);
    test_set_environment("VKSCOPE_ENABLE", "1");
    test_set_environment("VKSCOPE_FAIL",
                         "vkCreateInstance:out-of-memory@1,vkEnumeratePhysicalDevices:internal@1,"
                         "vkGetPhysicalDeviceImageFormatProperties2:out-of-memory@1");
    VkInstanceCreateInfo info = {STYPE(INSTANCE_CREATE_INFO)};
    VkInstance instance = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateInstance(&info, NULL, &instance), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    ASSERT_EQ(vkCreateInstance(&info, NULL, &instance), VK_SUCCESS);
    uint32_t count = 1;
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    EXPECT_EQ(vkEnumeratePhysicalDevices(instance, &count, &physical), VK_ERROR_UNKNOWN);
    count = 1;
    ASSERT_EQ(vkEnumeratePhysicalDevices(instance, &count, &physical), VK_SUCCESS);
    for (int call = 1; call <= 2; call++) {
        VkImageFormatProperties properties;
        EXPECT_EQ(vkGetPhysicalDeviceImageFormatProperties(
                      physical, VK_FORMAT_R8_UNORM, VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL,
                      VK_IMAGE_USAGE_SAMPLED_BIT, 0, &properties),
                  call == 1 ? VK_ERROR_OUT_OF_DEVICE_MEMORY : VK_SUCCESS);
    }
    vkDestroyInstance(instance, NULL);
}

typedef struct {
    Test *t;
    atomic_uint failures;
} Race;

static void *create_events(void *argument)
{
    Race *race = argument;
    push_scope(race->t, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
    for (int i = 0; i < 500; i++) {
        VkEvent event = make_event(race->t);
        race->failures += !event;
        vkDestroyEvent(race->t->device, event, NULL);
    }
    pop_scope(race->t);
    return NULL;
}

ISOLATED_TEST(injection, counts_exactly_under_threads)
{
    Race race = {open_device(.test_driver = true, .untracked = true, .no_khronos = true,
                             .settings = "fail=vkCreateEvent:out-of-memory@1235+")};
    Thread threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ASSERT(thread_start(&threads[i], create_events, &race));
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        thread_join(threads[i]);
    EXPECT_EQ((unsigned)race.failures, 2000 - 1234);
}
