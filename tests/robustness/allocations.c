// Each allocation of the layer's fails in turn. The app hears of it as an out-of-memory error, or
// not at all, and trying again works.
#include "loader/plain_app.h"
#include "robustness/failing_allocator.h"
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/swapchains.h"

#include <inttypes.h>

static size_t out_of_memory_errors;

// What follows the first error comes of going on with a null or an invalid handle.
static bool ran_out_of_memory(Test *t, const char *step)
{
    VkErrorInfoEXT first = take_error(t);
    if (first.type == VK_ERROR_TYPE_NONE_EXT)
        return false;
    ASSERT_THAT(first.type == VK_ERROR_TYPE_OUT_OF_MEMORY_EXT && allocation_has_failed(),
                "%s raised %s", step, first.message);
    while (take_error(t).type != VK_ERROR_TYPE_NONE_EXT)
        continue;
    out_of_memory_errors++;
    return true;
}

// One allocation fails at most, so the second try must succeed.
#define STEP(...) \
    for (int tries = 0; tries == 0 || ran_out_of_memory(t, #__VA_ARGS__); tries++) { \
        ASSERT_THAT(tries < 2, "%s failed twice", #__VA_ARGS__); \
        __VA_ARGS__; \
    }

typedef struct {
    VkBuffer buffer;
    VkImage image;
    VkImageView view;
    VkImageView target;
    VkSampler sampler;
    VkPipelineLayout layout;
    VkDescriptorSet set;
    VkRenderPass pass;
    VkFramebuffer framebuffer;
    VkPipeline graphics;
    VkPipeline compute;
    VkQueryPool queries;
} Scene;

static void make_resources(Test *t, Scene *scene)
{
    VkDeviceMemory memory = VK_NULL_HANDLE;
    STEP(memory = make_memory(t))
    STEP(scene->buffer = make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                                                         VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                                         VK_BUFFER_USAGE_TRANSFER_DST_BIT))
    STEP(vkBindBufferMemory(t->device, scene->buffer, memory, 0))
    STEP(vkMapMemory(t->device, memory, 0, VK_WHOLE_SIZE, 0, &(void *){NULL}))
    VkDebugUtilsObjectNameInfoEXT name = {STYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT), NULL,
                                          VK_OBJECT_TYPE_BUFFER, (uint64_t)scene->buffer, "scene"};
    STEP(vkSetDebugUtilsObjectNameEXT(t->device, &name))
    STEP(scene->image = make_unbound_image(
             t, .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
             .arrayLayers = 2))
    STEP(vkBindImageMemory(t->device, scene->image, memory, 16384))
    STEP(scene->view = make_view(t, scene->image))
    STEP(scene->target = make_view(t, scene->image, .subresourceRange.baseArrayLayer = 1))
    STEP(scene->sampler = make_sampler(t))
    STEP(scene->queries = make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, 4))
}

static void make_descriptors(Test *t, Scene *scene)
{
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    VkDescriptorPool pool = VK_NULL_HANDLE;
    STEP(set_layout =
             make_set_layout(t, BINDING(0, UNIFORM_BUFFER), BINDING(1, COMBINED_IMAGE_SAMPLER)))
    STEP(scene->layout = layout_of_sets(t, set_layout, set_layout))
    STEP(pool = make_descriptor_pool(t, 0))
    STEP(scene->set = allocate_set(t, pool, set_layout))
    STEP(write_descriptor(t, scene->set, 0, OF_BUFFER(UNIFORM_BUFFER, scene->buffer)))
    STEP(write_descriptor(t, scene->set, 1,
                          OF_IMAGE(COMBINED_IMAGE_SAMPLER, scene->view, .sampler = scene->sampler)))
}

// The layer validates equal code only once, so each round's differs in a word that means nothing.
static VkShaderModule make_fresh_shader(Test *t, const char *name)
{
    static uint32_t generator;
    Spirv spirv = load_spirv(name);
    ((uint32_t *)spirv.code)[2] = ++generator;
    VkShaderModule module = VK_NULL_HANDLE;
    STEP(module = create_shader_module(t, spirv))
    return module;
}

static void make_pipelines(Test *t, Scene *scene)
{
    STEP(scene->pass = make_render_pass(t))
    STEP(scene->framebuffer = make_framebuffer(t, scene->pass, 1, &scene->target))
    VkPipelineShaderStageCreateInfo stages[] = {
        {STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_VERTEX_BIT,
         .module = make_fresh_shader(t, "pipeline/attribute.vert"), .pName = "main"},
        {STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_FRAGMENT_BIT,
         .module = make_fresh_shader(t, "pipeline/uniform.frag"), .pName = "main"},
        {STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_COMPUTE_BIT,
         .module = make_fresh_shader(t, "pipeline/empty.comp"), .pName = "main"},
    };
    VkGraphicsPipelineCreateInfo info = graphics_info(
        t, .vertex = NULL, .fragment = NULL, .layout = scene->layout, .render_pass = scene->pass,
        VERTEX_BINDINGS({0, 16}), VERTEX_ATTRIBUTES({0, 0, VK_FORMAT_R32G32B32A32_SFLOAT}));
    info.stageCount = 2;
    info.pStages = stages;
    STEP(scene->graphics = create_graphics_pipeline(t, info))
    STEP(scene->compute = create_compute_pipeline(
             t, (VkComputePipelineCreateInfo){STYPE(COMPUTE_PIPELINE_CREATE_INFO),
                                              .stage = stages[2], .layout = scene->layout}))
}

static void record_draw(VkCommandBuffer secondary, const Scene *scene)
{
    VkCommandBufferInheritanceInfo inheritance = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO),
                                                  .renderPass = scene->pass};
    vkBeginCommandBuffer(
        secondary, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO), NULL,
                                               VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                               &inheritance});
    vkCmdBindPipeline(secondary, VK_PIPELINE_BIND_POINT_GRAPHICS, scene->graphics);
    bind_set(secondary, GRAPHICS, scene->layout, 1, scene->set);
    vkCmdBindVertexBuffers(secondary, 0, 1, &scene->buffer, &(VkDeviceSize){0});
    vkCmdBeginQuery(secondary, scene->queries, 0, 0);
    vkCmdDraw(secondary, 3, 1, 0, 0);
    vkCmdEndQuery(secondary, scene->queries, 0);
    vkEndCommandBuffer(secondary);
}

static void record_frame(VkCommandBuffer primary, VkCommandBuffer secondary, const Scene *scene,
                         VkImage shown)
{
    begin_command_buffer(primary, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    begin_group(primary, "Frame");
    vkCmdResetQueryPool(primary, scene->queries, 0, 4);
    vkCmdFillBuffer(primary, scene->buffer, 0, VK_WHOLE_SIZE, 0);
    vkCmdBindPipeline(primary, VK_PIPELINE_BIND_POINT_COMPUTE, scene->compute);
    vkCmdDispatch(primary, 1, 1, 1);
    VkRenderPassBeginInfo begin = pass_begin_info(scene->pass, scene->framebuffer);
    vkCmdBeginRenderPass(primary, &begin, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    vkCmdExecuteCommands(primary, 1, &secondary);
    vkCmdEndRenderPass(primary);
    VkImageMemoryBarrier barrier = {STYPE(IMAGE_MEMORY_BARRIER),
                                    .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, .image = shown,
                                    .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdPipelineBarrier(primary, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    end_group(primary);
    vkEndCommandBuffer(primary);
}

static void run_frame(Test *t, const Scene *scene)
{
    VkCommandPool pool = VK_NULL_HANDLE;
    VkCommandBuffer primary = VK_NULL_HANDLE;
    VkCommandBuffer secondary = VK_NULL_HANDLE;
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    VkSemaphore semaphore = VK_NULL_HANDLE;
    uint32_t index = 0;
    STEP(pool = make_command_pool(t, 0, VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT))
    STEP(primary = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY))
    STEP(secondary = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY))
    STEP(record_draw(secondary, scene))
    STEP(swapchain = make_swapchain(t))
    STEP(semaphore = make_semaphore(t))
    STEP(vkAcquireNextImageKHR(t->device, swapchain, UINT64_MAX, semaphore, VK_NULL_HANDLE, &index))
    STEP(record_frame(primary, secondary, scene, swapchain_image(t, swapchain, index)))
    STEP(submit_batch(t, .wait = semaphore, .commands = primary, .signal = semaphore))
    VkPresentInfoKHR present = {
        STYPE(PRESENT_INFO_KHR), NULL, 1, &semaphore, 1, &swapchain, &index};
    STEP(vkQueuePresentKHR(t->queue, &present))
    STEP(vkDeviceWaitIdle(t->device))
    STEP(vkGetQueryPoolResults(t->device, scene->queries, 0, 1, 4, &index, 4,
                               VK_QUERY_RESULT_WAIT_BIT))
}

// The Khronos layer is left out, since a few hundred devices would take it too long.
static void fail_each_allocation_of_a_frame(const char *settings)
{
    intercept_allocations(layer_library());
    Test *first = open_device(WITH_SWAPCHAINS, .no_khronos = true, .settings = settings);
    uint64_t nth = 0;
    for (bool failed = true; failed && !test_has_failed();) {
        test_set_context(test_format("allocation %" PRIu64, ++nth));
        Test *t = open_sibling(first);
        Scene scene = {0};
        fail_allocation(nth);
        make_resources(t, &scene);
        make_descriptors(t, &scene);
        make_pipelines(t, &scene);
        run_frame(t, &scene);
        close_device(t);
        failed = allocation_has_failed();
        fail_allocation(0);
    }
    EXPECT_LACKS(read_log(first), "validation warning");
    EXPECT_GT(nth, 100);
    EXPECT_GT(out_of_memory_errors, nth / 2);
}

TEST(own_allocations, of_a_frame_each_fail)
{
    run_child_to_success(fail_each_allocation_of_a_frame, "portability=warn");
}

TEST(own_allocations, of_a_frame_each_fail_with_invalid_objects)
{
    run_child_to_success(fail_each_allocation_of_a_frame, "results=webgpu");
}

static void fail_each_allocation_of_the_validator(const char *unused)
{
    intercept_cxx_allocations(layer_library());
    Test *t =
        open_device(.test_driver = true, .no_khronos = true, .settings = "log_file=/dev/null");
    uint64_t nth = 0;
    for (bool failed = true; failed && !test_has_failed();) {
        test_set_context(test_format("allocation %" PRIu64, ++nth));
        fail_allocation(nth);
        EXPECT(make_fresh_shader(t, "pipeline/uniform.frag"));
        failed = allocation_has_failed();
        fail_allocation(0);
    }
    EXPECT_GT(nth, 100);
    EXPECT_GT(out_of_memory_errors, nth / 2);
}

// SPIRV-Tools is built without exceptions, so it leaks what it holds when one passes through.
TEST(own_allocations, of_the_shader_validator_each_fail)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(fail_each_allocation_of_the_validator, "");
}

ISOLATED_TEST(own_allocations, of_an_instance_and_a_device_each_fail)
{
    intercept_allocations(layer_library());
    prepare_layer();
    test_set_environment("VKSCOPE_FAIL", "vkCreateEvent:internal@1");
    test_set_environment("VKSCOPE_HANG_TIMEOUT", "10s");
    size_t refusals = 0;
    bool failed = true;
    for (uint64_t nth = 1; failed; nth++) {
        VkInstanceCreateInfo instance_info = plain_instance_info(VK_API_VERSION_1_3);
        VkDeviceCreateInfo device_info = plain_device_info(true);
        VkInstance instance = VK_NULL_HANDLE;
        VkDevice device = VK_NULL_HANDLE;
        fail_allocation(nth);
        VkResult result = vkCreateInstance(&instance_info, NULL, &instance);
        if (result == VK_SUCCESS)
            result = vkCreateDevice(first_physical_device(instance), &device_info, NULL, &device);
        failed = allocation_has_failed();
        fail_allocation(0);
        EXPECT_THAT(result == VK_SUCCESS || (failed && result == VK_ERROR_OUT_OF_HOST_MEMORY),
                    "allocation %" PRIu64 " gave %d", nth, result);
        refusals += result != VK_SUCCESS;
        if (result == VK_SUCCESS) {
            expect_working_scopes(device);
            vkDestroyDevice(device, NULL);
        }
        if (instance)
            vkDestroyInstance(instance, NULL);
    }
    EXPECT_GT(refusals, 10);
}

ISOLATED_TEST(own_allocations, of_an_error_each_fail)
{
    intercept_allocations(layer_library());
    Test *t = open_device(.test_driver = true);
    bool failed = true;
    for (uint64_t nth = 1; failed; nth++) {
        push_scope(t, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
        push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
        fail_allocation(nth);
        EXPECT_EQ(make_sampler(t, .minLod = 2), VK_NULL_HANDLE);
        failed = allocation_has_failed();
        fail_allocation(0);
        VkErrorTypeEXT inner = pop_scope(t).type;
        VkErrorTypeEXT outer = pop_scope(t).type;
        EXPECT_THAT(!inner != !outer, "allocation %" PRIu64 " lost the error or doubled it", nth);
    }
    EXPECT_EQ(test_driver_calls("vkCreateSampler"), 0);
}
