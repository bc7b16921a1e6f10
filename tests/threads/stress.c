// Many threads create, record, submit and err at once on one device, and then it is lost.
#include "support/in_flight.h"
#include "support/passes.h"
#include "support/pipelines.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

enum {
    THREADS = 8,
    ROUNDS = 150,
    BUFFERS_EACH_ROUND = 16,
    QUEUES = 4,
    BUFFER_SPACING = 4096
};

typedef struct {
    Test *test;
    VkDeviceMemory memory;
    VkBuffer uniforms;
    VkDescriptorSetLayout set_layout;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkRenderPassBeginInfo pass;
    VkShaderModuleCreateInfo shader;
    VkQueue queues[QUEUES];
    pthread_mutex_t queue_locks[QUEUES];
    bool loses;
    atomic_int rounds_done;
    atomic_int losses;
} Shared;

typedef struct {
    Shared *shared;
    uint32_t number;
    VkCommandBuffer commands;
    VkDescriptorPool pool;
    VkFence fence;
    VkSemaphore timeline;
} Worker;

static bool is_lost(const Test *t)
{
    return vkGetDeviceLostInfoEXT(t->device, NULL) != VK_SUCCESS;
}

static void expect_popped(Test *t, const char *rule)
{
    VkErrorInfoEXT error = {VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
    VkResult result = vkPopErrorScopeEXT(t->device, &error);
    EXPECT_THAT(result == VK_ERROR_DEVICE_LOST || strcmp(error.rule, rule) == 0,
                "expected \"%s\", but got %s", rule, error.message);
}

static void record(const Worker *worker, const VkBuffer *buffers, VkDescriptorSet own_set)
{
    const Shared *shared = worker->shared;
    VkCommandBuffer commands = worker->commands;
    begin_command_buffer(commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    begin_group(commands, "Frame");
    vkCmdFillBuffer(commands, buffers[0], 0, VK_WHOLE_SIZE, 1);
    vkCmdBeginRenderPass(commands, &shared->pass, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, shared->pipeline);
    for (int i = 0; i < BUFFERS_EACH_ROUND; i++) {
        bind_set(commands, GRAPHICS, shared->layout, 1, i % 2 ? own_set : shared->set);
        vkCmdBindVertexBuffers(commands, 0, 1, &buffers[i], &(VkDeviceSize){0});
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
    vkCmdEndRenderPass(commands);
    end_group(commands);
    vkEndCommandBuffer(commands);
}

// Takes turns among the ways of learning that work has ended.
static void run(const Worker *worker, uint32_t round)
{
    Shared *shared = worker->shared;
    Test *t = shared->test;
    uint32_t queue = (worker->number + round) % QUEUES;
    VkFence fence = round % 3 == 0 ? worker->fence : VK_NULL_HANDLE;
    pthread_mutex_lock(&shared->queue_locks[queue]);
    submit_batch(t, .queue = shared->queues[queue], .commands = worker->commands, .fence = fence,
                 .signal = worker->timeline, .signal_value = round + 1);
    if (round % 3 == 1)
        vkQueueWaitIdle(shared->queues[queue]);
    pthread_mutex_unlock(&shared->queue_locks[queue]);
    if (fence) {
        wait_for_fence(t, fence);
        vkResetFences(t->device, 1, &fence);
    } else {
        wait_for_timeline(t, worker->timeline, round + 1);
    }
}

static void play_round(const Worker *worker, uint32_t round)
{
    const Shared *shared = worker->shared;
    Test *t = shared->test;
    VkBuffer buffers[BUFFERS_EACH_ROUND];
    for (uint32_t i = 0; i < BUFFERS_EACH_ROUND; i++) {
        buffers[i] = make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                                     VK_BUFFER_USAGE_TRANSFER_DST_BIT);
        vkBindBufferMemory(t->device, buffers[i], shared->memory,
                           (VkDeviceSize)(worker->number * BUFFERS_EACH_ROUND + i) *
                               BUFFER_SPACING);
    }
    set_label(t, BUFFER, buffers[0], "scratch");
    VkShaderModule module = VK_NULL_HANDLE;
    vkCreateShaderModule(t->device, &shared->shader, NULL, &module);
    vkDestroyShaderModule(t->device, module, NULL);
    VkDescriptorSet set = allocate_set(t, worker->pool, shared->set_layout);
    write_descriptor(t, set, 0, OF_BUFFER(UNIFORM_BUFFER, shared->uniforms));
    record(worker, buffers, set);
    run(worker, round);
    vkResetDescriptorPool(t->device, worker->pool, 0);
    for (int i = 0; i < BUFFERS_EACH_ROUND; i++)
        vkDestroyBuffer(t->device, buffers[i], NULL);
}

static void *work(void *argument)
{
    const Worker *worker = argument;
    Shared *shared = worker->shared;
    Test *t = shared->test;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        vkPushErrorScopeEXT(t->device, VK_ERROR_TYPE_VALIDATION_EXT);
        play_round(worker, round);
        vkPushErrorScopeEXT(t->device, VK_ERROR_TYPE_VALIDATION_EXT);
        vkDestroySampler(t->device, make_sampler(t, .minLod = 2), NULL);
        expect_popped(t, "sampler.lod-order");
        expect_popped(t, "");
        if (atomic_fetch_add(&shared->rounds_done, 1) >= THREADS * ROUNDS / 2 && shared->loses)
            vkLoseDeviceEXT(t->device, "a drill");
    }
    return NULL;
}

static VKAPI_ATTR void VKAPI_CALL count_loss(VkDevice device, const VkDeviceLostInfoEXT *info,
                                             void *shared)
{
    if (info->reason == VK_DEVICE_LOST_REASON_UNKNOWN_EXT)
        atomic_fetch_add(&((Shared *)shared)->losses, 1);
}

static void share(Test *t, Shared *shared)
{
    Spirv spirv = load_spirv("pipeline/empty.comp");
    shared->shader = (VkShaderModuleCreateInfo){STYPE(SHADER_MODULE_CREATE_INFO),
                                                .codeSize = spirv.size, .pCode = spirv.code};
    shared->memory = make_memory(t, .allocationSize = (VkDeviceSize)THREADS * BUFFERS_EACH_ROUND *
                                                      BUFFER_SPACING);
    shared->uniforms = make_buffer(t, .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    shared->set_layout = make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
    shared->layout = layout_of_sets(t, shared->set_layout, shared->set_layout);
    shared->set = make_set(t, shared->set_layout);
    write_descriptor(t, shared->set, 0, OF_BUFFER(UNIFORM_BUFFER, shared->uniforms));
    VkRenderPass pass = make_render_pass(t);
    VkImageView target = make_target(t);
    shared->pass = pass_begin_info(pass, make_framebuffer(t, pass, 1, &target));
    shared->pipeline =
        make_pipeline(t, .vertex = "pipeline/attribute.vert", .fragment = "pipeline/uniform.frag",
                      .layout = shared->layout, .render_pass = pass, VERTEX_BINDINGS({0, 16}),
                      VERTEX_ATTRIBUTES({0, 0, VK_FORMAT_R32G32B32A32_SFLOAT}));
    for (uint32_t i = 0; i < QUEUES; i++) {
        vkGetDeviceQueue(t->device, 0, i, &shared->queues[i]);
        pthread_mutex_init(&shared->queue_locks[i], NULL);
    }
    vkSetDeviceLostCallbackEXT(t->device, count_loss, shared);
}

static void recycle_handles(TestDriverConfig *config)
{
    config->recycles_handles = true;
}

static void stress(const char *settings, bool loses)
{
    // The fixture's own lock would order the threads, and hide races.
    Test *t = open_device(.configure = recycle_handles, .no_khronos = true, .untracked = true,
                          .settings = settings);
    Shared shared = {t, .loses = loses};
    share(t, &shared);
    Worker workers[THREADS];
    pthread_t threads[THREADS];
    for (uint32_t i = 0; i < THREADS; i++) {
        workers[i] =
            (Worker){&shared,
                     i,
                     make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_PRIMARY),
                     make_descriptor_pool(t, 0),
                     make_fence(t, false),
                     make_timeline(t, 0)};
    }
    for (uint32_t i = 0; i < THREADS; i++)
        ASSERT_EQ(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
    for (uint32_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    EXPECT_EQ(is_lost(t), loses);
    EXPECT_GE(test_driver_submitted_command_buffers(), THREADS * ROUNDS / (loses ? 2 : 1));
    close_device(t);
    EXPECT_EQ(shared.losses, loses);
}

TEST(threads, share_a_device)
{
    stress("portability=warn hang_timeout=60s memory_budget=1GiB", false);
}

TEST(threads, lose_a_device_together)
{
    stress("results=webgpu", true);
}

static void *own_a_device(void *argument)
{
    Test *t = argument;
    VkDeviceQueueCreateInfo queue = {STYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {STYPE(DEVICE_CREATE_INFO), .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue};
    PFN_vkCreateDevice create =
        (PFN_vkCreateDevice)vkGetInstanceProcAddr(t->instance, "vkCreateDevice");
    for (int round = 0; round < 10; round++) {
        VkDevice device = VK_NULL_HANDLE;
        EXPECT_EQ(create(t->physical_device, &info, NULL, &device), VK_SUCCESS);
        // A handle that is nobody's makes the layer look at every other device.
        ((PFN_vkSetEvent)vkGetDeviceProcAddr(device, "vkSetEvent"))(device, (VkEvent)(uintptr_t)8);
        ((PFN_vkDestroyDevice)vkGetDeviceProcAddr(device, "vkDestroyDevice"))(device, NULL);
    }
    return NULL;
}

DEVICE_TEST(threads, create_and_destroy_devices, .test_driver = true, .no_khronos = true,
            .untracked = true, .settings = "message_limit=0")
{
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ASSERT_EQ(pthread_create(&threads[i], NULL, own_a_device, t), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_join(threads[i], NULL);
    EXPECT_EQ(count_occurrences(read_log(t), "[device.handle-alive]"), 40);
}
