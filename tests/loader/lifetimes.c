// Instances and devices: many at once, failing to start, and ending late.
#include "loader/plain_app.h"
#include "platform/thread.h"

#include <stdlib.h>
#include <string.h>

TEST(lifetimes, instances_keep_their_own_settings_and_scopes)
{
    Test *quiet =
        open_device(.test_driver = true, .no_callback = true, .settings = "message_limit=1");
    Test *loud = open_device(.no_callback = true, .settings = "message_limit=3");
    Test *sibling = open_sibling(loud);
    push_scope(sibling, VK_ERROR_TYPE_INTERNAL_EXT);
    for (int i = 0; i < 3; i++) {
        vkInjectErrorEXT(quiet->device, VK_ERROR_TYPE_INTERNAL_EXT, "a probe");
        vkInjectErrorEXT(loud->device, VK_ERROR_TYPE_INTERNAL_EXT, "a probe");
    }
    EXPECT_EQ(count_occurrences(read_log(quiet), "a probe"), 1);
    EXPECT_EQ(count_occurrences(read_log(loud), "a probe"), 3);
    close_device(quiet);
    EXPECT_NO_ERROR(sibling);
}

TEST(lifetimes, one_instance_serves_two_drivers)
{
    prepare_layer();
    test_set_environment("VK_ICD_FILENAMES", TEST_DRIVER_MANIFEST ":" LAVAPIPE_MANIFEST);
    VkInstance instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    VkPhysicalDevice physical_devices[2];
    uint32_t count = 2;
    ASSERT_EQ(vkEnumeratePhysicalDevices(instance, &count, physical_devices), VK_SUCCESS);
    ASSERT_EQ(count, 2);
    VkDevice devices[] = {create_plain_device(physical_devices[0], true),
                          create_plain_device(physical_devices[1], true)};
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        VkFence fence = VK_NULL_HANDLE;
        EXPECT_EQ(times_listed(physical_devices[i], NULL), 1);
        EXPECT_EQ(
            vkCreateFence(devices[i], &(VkFenceCreateInfo){STYPE(FENCE_CREATE_INFO)}, NULL, &fence),
            VK_SUCCESS);
        vkDestroyFence(devices[i], fence, NULL);
        expect_working_scopes(devices[i]);
        vkDestroyDevice(devices[i], NULL);
    }
    EXPECT_EQ(test_driver_calls("vkCreateFence"), 1);
    vkDestroyInstance(instance, NULL);
}

#define ROUNDS 25

static void *run_apps_in_turn(void *unused)
{
    for (int i = 0; i < ROUNDS; i++)
        run_plain_app(plain_instance_info(VK_API_VERSION_1_3));
    return NULL;
}

TEST(lifetimes, the_layer_can_be_loaded_again_and_again)
{
    prepare_layer();
    run_apps_in_turn(NULL);
    EXPECT_EQ(count_summaries(), ROUNDS);
}

TEST(lifetimes, instances_come_and_go_on_many_threads)
{
    prepare_layer();
    Thread threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ASSERT(thread_start(&threads[i], run_apps_in_turn, NULL));
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        thread_join(threads[i]);
    EXPECT_EQ(count_summaries(), ROUNDS * COUNT_OF(threads));
}

TEST(lifetimes, many_devices_live_at_once)
{
    prepare_layer();
    VkInstance instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    VkDevice devices[100];
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        devices[i] = create_plain_device(first_physical_device(instance), true);
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        expect_working_scopes(devices[i]);
        vkDestroyDevice(devices[i], NULL);
    }
    vkDestroyInstance(instance, NULL);
    EXPECT_EQ(count_summaries(), COUNT_OF(devices));
}

TEST(lifetimes, a_failed_instance_leaves_nothing_behind)
{
    prepare_layer();
    VkInstanceCreateInfo info = plain_instance_info(VK_API_VERSION_1_3);
    VkInstance instance = VK_NULL_HANDLE;
    test_driver_fail("vkCreateInstance", 1, VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_EQ(vkCreateInstance(&info, NULL, &instance), VK_ERROR_OUT_OF_HOST_MEMORY);
    test_driver_fail("vkCreateInstance", 1, VK_ERROR_INCOMPATIBLE_DRIVER);
    EXPECT_EQ(vkCreateInstance(&info, NULL, &instance), VK_ERROR_INCOMPATIBLE_DRIVER);
    run_plain_app(info);
    EXPECT_EQ(count_summaries(), 1);
}

TEST(lifetimes, a_failed_device_gives_the_drivers_result)
{
    const VkResult failures[] = {VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_INITIALIZATION_FAILED,
                                 VK_ERROR_FEATURE_NOT_PRESENT, VK_ERROR_DEVICE_LOST};
    prepare_layer();
    VkInstance instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    VkDeviceCreateInfo info = plain_device_info(true);
    VkDevice device = VK_NULL_HANDLE;
    for (size_t i = 0; i < COUNT_OF(failures); i++) {
        test_driver_fail("vkCreateDevice", 1, failures[i]);
        EXPECT_EQ(vkCreateDevice(first_physical_device(instance), &info, NULL, &device),
                  failures[i]);
    }
    device = create_plain_device(first_physical_device(instance), true);
    expect_working_scopes(device);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}

typedef struct {
    long calls_left; // the call that finds 0 fails
    long live;
} Heap;

static void *reallocate(void *user, void *old, size_t size, size_t alignment,
                        VkSystemAllocationScope scope)
{
    Heap *heap = user;
    if (heap->calls_left-- == 0)
        return NULL;
    heap->live += !old;
    return realloc(old, MAX(size, 1));
}

static void *allocate(void *user, size_t size, size_t alignment, VkSystemAllocationScope scope)
{
    return reallocate(user, NULL, size, alignment, scope);
}

static void release(void *user, void *memory)
{
    ((Heap *)user)->live -= memory != NULL;
    free(memory);
}

// Returns false once the device was made before the failing allocation came.
static bool create_device_failing_at(VkPhysicalDevice physical_device, long call)
{
    Heap heap = {.calls_left = call};
    VkAllocationCallbacks allocator = {&heap, allocate, reallocate, release};
    VkDeviceCreateInfo info = plain_device_info(true);
    VkDevice device = VK_NULL_HANDLE;
    VkResult result = vkCreateDevice(physical_device, &info, &allocator, &device);
    if (result == VK_SUCCESS) {
        expect_working_scopes(device);
        vkDestroyDevice(device, &allocator);
    } else {
        EXPECT_EQ(result, VK_ERROR_OUT_OF_HOST_MEMORY);
    }
    EXPECT_EQ(heap.live, 0);
    return heap.calls_left < 0;
}

TEST(lifetimes, each_allocation_callback_of_a_device_may_fail)
{
    prepare_layer();
    VkInstance instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    long call = 0;
    while (create_device_failing_at(first_physical_device(instance), call))
        call++;
    EXPECT_GT(call, 0);
    vkDestroyInstance(instance, NULL);
}

// Returns how many allocations were asked for.
static long create_instance_failing_at(long call)
{
    Heap heap = {.calls_left = call};
    VkAllocationCallbacks allocator = {&heap, allocate, reallocate, release};
    VkInstanceCreateInfo info = plain_instance_info(VK_API_VERSION_1_3);
    VkInstance instance = VK_NULL_HANDLE;
    if (vkCreateInstance(&info, &allocator, &instance) == VK_SUCCESS)
        vkDestroyInstance(instance, &allocator);
    EXPECT_EQ(test_driver_calls("vkDestroyInstance"), test_driver_calls("vkCreateInstance"));
    return call - heap.calls_left;
}

// The thousands before these are the loader's, as it reads manifests.
#define ALLOCATIONS_AROUND_THE_LAYER 32

TEST(lifetimes, the_last_allocation_callbacks_of_an_instance_may_fail)
{
    prepare_layer();
    long total = create_instance_failing_at(-1);
    for (long call = total - ALLOCATIONS_AROUND_THE_LAYER; call < total; call++)
        create_instance_failing_at(call);
    run_plain_app(plain_instance_info(VK_API_VERSION_1_3));
}

static VkInstance late_instance;
static VkDevice late_device;

static void destroy_late(void)
{
    if (!late_device)
        return;
    // The test has ended, so only the exit status can tell.
    if (vkPushErrorScopeEXT(late_device, VK_ERROR_TYPE_VALIDATION_EXT) ||
        vkPopErrorScopeEXT(late_device, NULL))
        abort();
    vkDestroyDevice(late_device, NULL);
    vkDestroyInstance(late_instance, NULL);
    late_device = VK_NULL_HANDLE;
}

static bool destructor_destroys;

__attribute__((destructor)) static void static_destructor(void)
{
    if (destructor_destroys)
        destroy_late();
}

// Handlers run in reverse, so one registered this early runs after any of the layer's.
static void exit_with_device(const char *destroyer)
{
    if (!strcmp(destroyer, "atexit"))
        atexit(destroy_late);
    destructor_destroys = !strcmp(destroyer, "destructor");
    prepare_layer();
    late_instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    late_device = create_plain_device(first_physical_device(late_instance), true);
    expect_working_scopes(late_device);
}

TEST(lifetimes, a_device_that_outlives_main_gets_one_summary)
{
    const char *destroyers[] = {"atexit", "destructor", "nobody"};
    for (size_t i = 0; i < COUNT_OF(destroyers); i++) {
        test_set_context(destroyers[i]);
        run_child_to_success(exit_with_device, destroyers[i]);
        EXPECT_EQ(count_summaries(), i + 1);
    }
}

// Were the layer to use a queue that lacks the loader's data, the Khronos layer would crash.
TEST(lifetimes, queues_that_the_app_never_fetched_survive_a_loss)
{
    prepare_layer();
    VkInstanceCreateInfo info = plain_instance_info(VK_API_VERSION_1_3);
    info.enabledLayerCount = 1;
    info.ppEnabledLayerNames = (const char *[]){"VK_LAYER_KHRONOS_validation"};
    VkInstance instance = create_plain_instance(info);
    VkDevice device = create_plain_device(first_physical_device(instance), true);
    EXPECT_EQ(vkDeviceWaitIdle(device), VK_SUCCESS);
    vkLoseDeviceEXT(device, "on purpose");
    EXPECT_EQ(vkDeviceWaitIdle(device), VK_ERROR_DEVICE_LOST);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    EXPECT_EQ(test_driver_calls("vkDestroyDevice"), 1);
}

TEST(lifetimes, a_zeroed_allocator_reaches_no_driver)
{
    static const VkAllocationCallbacks zeroed;
    prepare_layer();
    VkInstanceCreateInfo instance_info = plain_instance_info(VK_API_VERSION_1_1);
    VkInstance instance = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateInstance(&instance_info, &zeroed, &instance), VK_ERROR_VALIDATION_FAILED_EXT);

    instance = create_plain_instance(instance_info);
    VkDeviceCreateInfo device_info = plain_device_info(false);
    VkDevice device = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateDevice(first_physical_device(instance), &device_info, &zeroed, &device),
              VK_ERROR_VALIDATION_FAILED_EXT);
    // The loader forgets these two in any case, so they end, without the allocator.
    vkDestroyDevice(create_plain_device(first_physical_device(instance), false), &zeroed);
    EXPECT_EQ(count_summaries(), 1);
    vkDestroyInstance(instance, &zeroed);
    const char *log = test_read_file(test_path("log.txt"), NULL);
    EXPECT_EQ(count_occurrences(log, "pfnAllocation is NULL"), 4);
}
