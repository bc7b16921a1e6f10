// An app in which the first call of every command fails, and is made again. The same story runs
// with injected failures and with the driver's own, which shows that the two take one path.
#include "settings/faults.h"
#include "support/pipelines.h"

#include <string.h>

typedef struct {
    Test *t;
    FaultKind kind;
    bool by_driver;
    bool mints_invalid;
    bool second_forms; // vkQueueSubmit2 in place of vkQueueSubmit, and so on
    uint64_t driver_calls;
} Story;

static VkResult failure_of(const Story *story, const char *name)
{
    if (story->kind == FAULT_INTERNAL)
        return VK_ERROR_UNKNOWN;
    return command_table[command_named(name)].traits & COMMAND_MAY_LACK_DEVICE_MEMORY
               ? VK_ERROR_OUT_OF_DEVICE_MEMORY
               : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static bool prepare_failure(Story *story, const char *name)
{
    if (!command_can_fail(command_named(name), story->kind))
        return false;
    test_set_context(name);
    if (story->by_driver)
        test_driver_fail(name, 1, failure_of(story, name));
    story->driver_calls = story->t->on_test_driver ? test_driver_calls(name) : 0;
    push_scope(story->t, story->kind == FAULT_INTERNAL ? VK_ERROR_TYPE_INTERNAL_EXT
                                                       : VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
    return true;
}

static void expect_failure(const Story *story, const char *name)
{
    const char *of_driver =
        story->kind == FAULT_INTERNAL ? "driver.internal" : "driver.out-of-memory";
    EXPECT_CONTAINS(EXPECT_ERROR(story->t, story->by_driver ? of_driver : "fault.injected"), name);
    if (story->t->on_test_driver && !story->by_driver)
        EXPECT_EQ(test_driver_calls(name), story->driver_calls);
}

#define RETRY(name, ...) \
    do { \
        if (prepare_failure(story, #name)) { \
            EXPECT_EQ(name(__VA_ARGS__), failure_of(story, #name)); \
            expect_failure(story, #name); \
        } \
        ASSERT_EQ(name(__VA_ARGS__), VK_SUCCESS); \
    } while (0)

// Declares `handle`. `maker` is a builder that calls the command once.
#define REMAKE(type, handle, name, maker) \
    ASSERT(prepare_failure(story, #name)); \
    EXPECT_EQ((maker) != VK_NULL_HANDLE, story->mints_invalid); \
    expect_failure(story, #name); \
    type handle = (maker); \
    ASSERT(handle)

static VkBuffer retry_buffer(Story *story)
{
    Test *t = story->t;
    uint32_t type = find_memory_type(t, UINT32_MAX, HOST_MEMORY);
    REMAKE(VkDeviceMemory, memory, vkAllocateMemory, make_memory(t, .memoryTypeIndex = type));
    REMAKE(VkBuffer, buffer, vkCreateBuffer, make_unbound_buffer(t));
    VkBindBufferMemoryInfo bind = {STYPE(BIND_BUFFER_MEMORY_INFO), .buffer = buffer,
                                   .memory = memory};
    if (story->second_forms)
        RETRY(vkBindBufferMemory2, t->device, 1, &bind);
    else
        RETRY(vkBindBufferMemory, t->device, buffer, memory, 0);
    void *bytes = NULL;
    RETRY(vkMapMemory, t->device, memory, 0, VK_WHOLE_SIZE, 0, &bytes);
    VkMappedMemoryRange range = {STYPE(MAPPED_MEMORY_RANGE), .memory = memory,
                                 .size = VK_WHOLE_SIZE};
    RETRY(vkFlushMappedMemoryRanges, t->device, 1, &range);
    RETRY(vkInvalidateMappedMemoryRanges, t->device, 1, &range);
    vkUnmapMemory(t->device, memory);
    return buffer;
}

static void retry_image(Story *story)
{
    Test *t = story->t;
    REMAKE(VkImage, image, vkCreateImage, make_unbound_image(t));
    VkBindImageMemoryInfo bind = {STYPE(BIND_IMAGE_MEMORY_INFO), .image = image,
                                  .memory = make_memory(t)};
    if (story->second_forms)
        RETRY(vkBindImageMemory2, t->device, 1, &bind);
    else
        RETRY(vkBindImageMemory, t->device, image, bind.memory, 0);
    REMAKE(VkImageView, view, vkCreateImageView, make_view(t, image));
    REMAKE(VkSampler, sampler, vkCreateSampler, make_sampler(t));
    VkDebugUtilsObjectNameInfoEXT name = {STYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT), NULL,
                                          VK_OBJECT_TYPE_IMAGE, (uint64_t)image, "picture"};
    RETRY(vkSetDebugUtilsObjectNameEXT, t->device, &name);
}

static void retry_pipelines(Story *story)
{
    Test *t = story->t;
    REMAKE(VkDescriptorSetLayout, set_layout, vkCreateDescriptorSetLayout,
           make_set_layout(t, BINDING(0, UNIFORM_BUFFER)));
    REMAKE(VkPipelineLayout, layout, vkCreatePipelineLayout, layout_of_sets(t, set_layout));
    REMAKE(VkDescriptorPool, pool, vkCreateDescriptorPool,
           make_descriptor_pool(t, VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT));
    REMAKE(VkDescriptorSet, set, vkAllocateDescriptorSets, allocate_set(t, pool, set_layout));
    // Vulkan gives a driver no way to fail this one.
    if (!story->by_driver)
        RETRY(vkFreeDescriptorSets, t->device, pool, 1, &set);
    RETRY(vkResetDescriptorPool, t->device, pool, 0);

    REMAKE(VkShaderModule, shader, vkCreateShaderModule, make_shader(t, "pipeline/empty.comp"));
    REMAKE(VkPipeline, compute, vkCreateComputePipelines, make_compute_pipeline(t, NULL, layout));
    REMAKE(VkPipeline, graphics, vkCreateGraphicsPipelines, make_pipeline(t, .layout = layout));
}

static VkCommandBuffer retry_recording(Story *story, VkBuffer buffer, VkQueryPool queries)
{
    Test *t = story->t;
    REMAKE(VkCommandPool, pool, vkCreateCommandPool,
           make_command_pool(t, 0, VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT));
    REMAKE(VkCommandBuffer, work, vkAllocateCommandBuffers,
           make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY));
    VkCommandBufferBeginInfo begin = {STYPE(COMMAND_BUFFER_BEGIN_INFO),
                                      .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    RETRY(vkBeginCommandBuffer, work, &begin);
    // A failed end leaves the buffer invalid, and the next begin resets it.
    ASSERT(prepare_failure(story, "vkEndCommandBuffer"));
    EXPECT_EQ(vkEndCommandBuffer(work), failure_of(story, "vkEndCommandBuffer"));
    expect_failure(story, "vkEndCommandBuffer");
    ASSERT_EQ(vkBeginCommandBuffer(work, &begin), VK_SUCCESS);
    RETRY(vkResetCommandBuffer, work, 0);
    ASSERT_EQ(vkBeginCommandBuffer(work, &begin), VK_SUCCESS);
    RETRY(vkResetCommandPool, t->device, pool, 0);

    ASSERT_EQ(vkBeginCommandBuffer(work, &begin), VK_SUCCESS);
    vkCmdFillBuffer(work, buffer, 0, 64, 7);
    vkCmdResetQueryPool(work, queries, 0, 1);
    vkCmdWriteTimestamp(work, VK_PIPELINE_STAGE_TRANSFER_BIT, queries, 0);
    ASSERT_EQ(vkEndCommandBuffer(work), VK_SUCCESS);
    return work;
}

static void retry_submit(Story *story, VkCommandBuffer work, VkSemaphore signal, VkFence fence)
{
    VkSubmitInfo first = {STYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &work,
                          .signalSemaphoreCount = 1, .pSignalSemaphores = &signal};
    VkCommandBufferSubmitInfo buffer = {STYPE(COMMAND_BUFFER_SUBMIT_INFO), .commandBuffer = work};
    VkSemaphoreSubmitInfo semaphore = {STYPE(SEMAPHORE_SUBMIT_INFO), .semaphore = signal,
                                       .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSubmitInfo2 second = {STYPE(SUBMIT_INFO_2), .commandBufferInfoCount = 1,
                            .pCommandBufferInfos = &buffer, .signalSemaphoreInfoCount = 1,
                            .pSignalSemaphoreInfos = &semaphore};
    if (story->second_forms)
        RETRY(vkQueueSubmit2, story->t->queue, 1, &second, fence);
    else
        RETRY(vkQueueSubmit, story->t->queue, 1, &first, fence);
}

static void retry_work(Story *story, VkBuffer buffer)
{
    Test *t = story->t;
    REMAKE(VkQueryPool, queries, vkCreateQueryPool, make_query_pool(t, VK_QUERY_TYPE_TIMESTAMP, 1));
    REMAKE(VkFence, fence, vkCreateFence, make_fence(t, false));
    REMAKE(VkSemaphore, semaphore, vkCreateSemaphore, make_semaphore(t));
    retry_submit(story, retry_recording(story, buffer, queries), semaphore, fence);
    RETRY(vkWaitForFences, t->device, 1, &fence, VK_TRUE, UINT64_MAX);
    RETRY(vkGetFenceStatus, t->device, fence);
    RETRY(vkResetFences, t->device, 1, &fence);
    uint64_t time = 0;
    RETRY(vkGetQueryPoolResults, t->device, queries, 0, 1, sizeof time, &time, sizeof time,
          VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    RETRY(vkQueueWaitIdle, t->queue);
    RETRY(vkDeviceWaitIdle, t->device);
}

static void retry_host_signals(Story *story)
{
    Test *t = story->t;
    REMAKE(VkEvent, event, vkCreateEvent, make_event(t));
    RETRY(vkSetEvent, t->device, event);
    RETRY(vkResetEvent, t->device, event);
    VkSemaphore timeline = make_timeline(t, 0);
    uint64_t value = 5;
    VkSemaphoreSignalInfo signal = {STYPE(SEMAPHORE_SIGNAL_INFO), NULL, timeline, value};
    VkSemaphoreWaitInfo wait = {STYPE(SEMAPHORE_WAIT_INFO), NULL, 0, 1, &timeline, &value};
    RETRY(vkSignalSemaphore, t->device, &signal);
    RETRY(vkWaitSemaphores, t->device, &wait, UINT64_MAX);
    RETRY(vkGetSemaphoreCounterValue, t->device, timeline, &value);
}

static VkSwapchainCreateInfoKHR swapchain_on(VkSurfaceKHR surface)
{
    return (VkSwapchainCreateInfoKHR){
        STYPE(SWAPCHAIN_CREATE_INFO_KHR),
        .surface = surface,
        .minImageCount = 2,
        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
        .imageExtent = test_driver_config()->surface.minImageExtent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
}

static VkSwapchainKHR swapchain_from(Test *t, VkSwapchainCreateInfoKHR info)
{
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    vkCreateSwapchainKHR(t->device, &info, NULL, &swapchain);
    return swapchain;
}

static void retry_presenting(Story *story)
{
    Test *t = story->t;
    VkSwapchainCreateInfoKHR info = swapchain_on(make_surface(t));
    REMAKE(VkSwapchainKHR, swapchain, vkCreateSwapchainKHR, swapchain_from(t, info));
    VkImage images[8];
    uint32_t count = 0;
    if (story->by_driver) // the layer has the list already
        vkGetSwapchainImagesKHR(t->device, swapchain, &count, NULL);
    else
        RETRY(vkGetSwapchainImagesKHR, t->device, swapchain, &count, NULL);
    ASSERT_LE(count, COUNT_OF(images));
    vkGetSwapchainImagesKHR(t->device, swapchain, &count, images);

    uint32_t index = 0;
    VkAcquireNextImageInfoKHR acquire = {STYPE(ACQUIRE_NEXT_IMAGE_INFO_KHR),
                                         NULL,
                                         swapchain,
                                         UINT64_MAX,
                                         make_semaphore(t),
                                         make_fence(t, false),
                                         1};
    if (story->second_forms)
        RETRY(vkAcquireNextImage2KHR, t->device, &acquire, &index);
    else
        RETRY(vkAcquireNextImageKHR, t->device, swapchain, UINT64_MAX, acquire.semaphore,
              acquire.fence, &index);
    wait_for_fence(t, acquire.fence);
    VkCommandBuffer work = begin_commands(t);
    set_layout(t, work, images[index], VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    submit_and_wait(t, work);
    VkPresentInfoKHR present = {
        STYPE(PRESENT_INFO_KHR), NULL, 1, &acquire.semaphore, 1, &swapchain, &index};
    RETRY(vkQueuePresentKHR, t->queue, &present);
}

static const char *first_call_of_everything(FaultKind kind)
{
    const char *list = "fail=";
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        if (command_table[id].traits & COMMAND_IS_DEVICE_LEVEL && command_can_fail(id, kind))
            list = test_format("%s%s:%s@1,", list, command_table[id].name, fault_kind_names[kind]);
    }
    return list;
}

static void tell_story(const char *options)
{
    Story story = {
        .kind = strstr(options, "internal") ? FAULT_INTERNAL : FAULT_OUT_OF_MEMORY,
        .by_driver = strstr(options, "by driver"),
        .mints_invalid = strstr(options, "webgpu"),
        .second_forms = strstr(options, "second forms"),
    };
    bool simulated_gpu = !strstr(options, "lavapipe");
    // The Khronos layer records some calls that the driver then fails.
    story.t =
        open_device(.test_driver = simulated_gpu, .no_khronos = story.by_driver,
                    .extensions = simulated_gpu ? "VK_KHR_swapchain" : NULL,
                    .settings = test_format(
                        "safety=enforce results=%s %s", story.mints_invalid ? "webgpu" : "vulkan",
                        story.by_driver ? "" : first_call_of_everything(story.kind)));
    VkBuffer buffer = retry_buffer(&story);
    retry_image(&story);
    retry_pipelines(&story);
    retry_work(&story, buffer);
    retry_host_signals(&story);
    if (simulated_gpu)
        retry_presenting(&story);
    test_set_context(NULL);
    EXPECT_STREQ(read_warnings(story.t), "");
}

#define STORY(name, options) \
    TEST(retries, name) \
    { \
        run_child_to_success(tell_story, options); \
    }

STORY(out_of_memory, "")
STORY(out_of_memory_on_lavapipe, "lavapipe, second forms")
STORY(out_of_memory_with_invalid_objects, "webgpu, second forms")
STORY(internal, "internal, second forms")
STORY(internal_on_lavapipe, "internal, webgpu, lavapipe")
STORY(out_of_memory_in_the_driver, "by driver")
STORY(internal_in_the_driver, "internal, by driver, webgpu, second forms")

static PFN_vkCreateSwapchainKHR create_in_driver;
static unsigned retired_in_driver;

static VkResult VKAPI_CALL count_retirements(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                             const VkAllocationCallbacks *allocator,
                                             VkSwapchainKHR *swapchain)
{
    retired_in_driver += info->oldSwapchain != VK_NULL_HANDLE;
    return create_in_driver(device, info, allocator, swapchain);
}

ISOLATED_TEST(retries, failed_pool_reset_leaves_the_sets)
{
    Test *t = open_device(.settings = "fail=vkResetDescriptorPool:internal@1");
    VkDescriptorPool pool = make_descriptor_pool(t, 0);
    VkDescriptorSet set = allocate_set(t, pool, make_set_layout(t, BINDING(0, SAMPLER)));
    EXPECT_EQ(vkResetDescriptorPool(t->device, pool, 0), VK_ERROR_UNKNOWN);
    EXPECT_UNCAPTURED(t, "fault.injected");
    write_descriptor(t, set, 0, OF_IMAGE(SAMPLER, VK_NULL_HANDLE, .sampler = make_sampler(t)));
    EXPECT_STREQ(take_error(t).rule, "");
}

// Vulkan retires the old swapchain even if the new one fails, which frees the surface.
ISOLATED_TEST(retries, swapchain_after_a_failed_replacement)
{
    Test *t = open_device(.test_driver = true, .extensions = "VK_KHR_swapchain",
                          .settings = "fail=vkCreateSwapchainKHR:out-of-memory@2");
    VkSwapchainCreateInfoKHR info = swapchain_on(make_surface(t));
    VkSwapchainCreateInfoKHR replacement = info;
    create_in_driver = (PFN_vkCreateSwapchainKHR)test_driver_replace(
        "vkCreateSwapchainKHR", (PFN_vkVoidFunction)count_retirements);
    replacement.oldSwapchain = swapchain_from(t, info);
    EXPECT(!swapchain_from(t, replacement));
    EXPECT_UNCAPTURED(t, "fault.injected");
    EXPECT_EQ(retired_in_driver, 1);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_SWAPCHAIN_KHR), 1);
    EXPECT(swapchain_from(t, info));
}

ISOLATED_TEST(retries, failed_present_fills_in_its_results)
{
    Test *t = open_device(.test_driver = true, .extensions = "VK_KHR_swapchain",
                          .settings = "fail=vkQueuePresentKHR:out-of-memory@1");
    VkSwapchainKHR swapchain = swapchain_from(t, swapchain_on(make_surface(t)));
    uint32_t index = 0;
    VkFence fence = make_fence(t, false);
    vkAcquireNextImageKHR(t->device, swapchain, UINT64_MAX, VK_NULL_HANDLE, fence, &index);
    wait_for_fence(t, fence);
    VkResult result = VK_SUCCESS;
    VkPresentInfoKHR info = {
        STYPE(PRESENT_INFO_KHR), NULL, 0, NULL, 1, &swapchain, &index, &result};
    EXPECT_EQ(vkQueuePresentKHR(t->queue, &info), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(result, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_UNCAPTURED(t, "fault.injected");
}

// Stops at the first failure, and leaves the rest to the fixture's clean-up.
static VkResult present_one_frame(Test *t)
{
    VkSwapchainCreateInfoKHR info = swapchain_on(make_surface(t));
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    VkResult result = vkCreateSwapchainKHR(t->device, &info, NULL, &swapchain);
    uint32_t index = 0;
    VkSemaphore acquired = make_semaphore(t);
    if (result == VK_SUCCESS)
        result = vkAcquireNextImageKHR(t->device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE,
                                       &index);
    VkPresentInfoKHR present = {STYPE(PRESENT_INFO_KHR), NULL, 1, &acquired, 1, &swapchain, &index};
    return result == VK_SUCCESS ? vkQueuePresentKHR(t->queue, &present) : result;
}

static void lose_while_presenting(const char *name)
{
    Test *t = open_device(.test_driver = true, .extensions = "VK_KHR_swapchain",
                          .settings = test_format("results=webgpu fail=%s:device-lost@1", name));
    EXPECT_EQ(present_one_frame(t), VK_ERROR_DEVICE_LOST);
    EXPECT_CONTAINS(read_log(t), test_format("device lost in %s", name));
    close_device(t);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_SWAPCHAIN_KHR), 0);
}

TEST(retries, none_after_a_loss_while_presenting)
{
    const char *names[] = {"vkCreateSwapchainKHR", "vkAcquireNextImageKHR", "vkQueuePresentKHR"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        run_child_to_success(lose_while_presenting, names[i]);
}
