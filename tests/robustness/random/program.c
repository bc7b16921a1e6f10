// The steps of a program, and the failures that strike it.
#include "robustness/random/program.h"

#include "platform/thread.h"

static bool may_be_destroyed(const Thing *thing)
{
    bool is_presentable = thing->kind == KIND_IMAGE && thing->variant == IMAGE_PRESENTABLE;
    return !thing->destroyed && !is_in_flight(thing) && !is_presentable;
}

static void destroy_something(void)
{
    Thing *thing = program.thing_count ? &program.things[below(program.thing_count)] : NULL;
    if (!thing || (!may_be_destroyed(thing) && !mistake(150)))
        return;
    destroy_thing(thing);
    for (uint32_t i = mistake(100) ? 0 : program.thing_count; i < program.thing_count; i++)
        program.things[i].spent = false;
}

static void inject_failure(void)
{
    static const char *const commands[] = {
        "vkAllocateMemory",         "vkCreateBuffer",           "vkCreateImage",
        "vkCreateImageView",        "vkBindBufferMemory",       "vkBindImageMemory",
        "vkCreateSampler",          "vkCreateShaderModule",     "vkCreateDescriptorSetLayout",
        "vkCreatePipelineLayout",   "vkAllocateDescriptorSets", "vkCreateGraphicsPipelines",
        "vkCreateComputePipelines", "vkCreateRenderPass",       "vkCreateFramebuffer",
        "vkCreateCommandPool",      "vkAllocateCommandBuffers", "vkCreateFence",
        "vkCreateQueryPool",        "vkCreateSemaphore",        "vkMapMemory",
        "vkCreateSwapchainKHR",     "vkAcquireNextImageKHR",    "vkCreateDescriptorUpdateTemplate",
    };
    // The Khronos layer loses track when these fail, or when the driver loses the device.
    static const char *const queue_commands[] = {"vkBeginCommandBuffer", "vkEndCommandBuffer",
                                                 "vkQueueSubmit", "vkQueuePresentKHR"};
    if (one_in(6) && program.has_extension) {
        ONCE(vkLoseDeviceEXT(program.device, "at random"));
        program.has_lost_device = true;
    } else if (!program.has_khronos && one_in(6) && program.test->on_test_driver) {
        ONCE(test_driver_lose(program.device));
        program.has_lost_device = true;
    } else if (program.test->on_test_driver) {
        const char *command = !program.has_khronos && one_in(3)
                                  ? queue_commands[below(COUNT_OF(queue_commands))]
                                  : commands[below(COUNT_OF(commands))];
        trace("  ! %s will run out of memory\n", command);
        test_driver_fail(command, 1 + below(2), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    }
}

static void clean_up(void)
{
    stop_spoiling();
    finish_all_work();
    halt_calls(false);
    open_gate();
    if (program.has_company)
        ONCE(vkQueueWaitIdle(program.queue));
    else
        ONCE(vkDeviceWaitIdle(program.device));
    program.has_ended = true;
    for (Kind kind = 0; kind < KIND_COUNT; kind++) {
        for (uint32_t i = 0; i < program.thing_count; i++) {
            if (program.things[i].kind == kind && !program.things[i].destroyed)
                destroy_thing(&program.things[i]);
        }
    }
    vkDestroySemaphore(program.device, program.gate, NULL);
    if (program.surface)
        vkDestroySurfaceKHR(program.test->instance, program.surface, NULL);
}

bool owe_finding(const char *rule)
{
    // Where nothing is refused, an earlier program may have left labels open on the queue.
    if (mistakes_made() == 1 && !program.is_only_warned) {
        program.owed_rule = rule;
        stop_spoiling();
    }
    return true;
}

static void start_program(void)
{
    start_things(0);
    program.device = program.test->device;
    program.queue = program.test->queue;
    program.gate = make_timeline(program.test, 0);
    program.pushes_descriptors = program.has_common_extensions && one_in(4);
    program.has_spare_binding =
        program.test->on_test_driver && !program.pushes_descriptors && one_in(3);
    need_sampler();
}

static void take_steps(void)
{
    static void (*const steps[])(void) = {
        submit_some_work,   submit_some_work,   submit_some_work,    submit_some_work,
        submit_some_work,   finish_all_work,    await_some_work,     await_some_work,
        destroy_something,  destroy_something,  destroy_something,   rewrite_some_set,
        reset_some_fence,   map_some_memory,    reset_some_commands, read_some_queries,
        present_some_frame, present_some_frame, name_some_resource,  merge_some_caches,
    };
    for (uint32_t left = 5 + below(12); left > 0 && program.thing_count < MAX_THINGS / 2; left--) {
        if (mistake(10))
            inject_failure();
        steps[below(COUNT_OF(steps))]();
    }
}

void run_random_program(void)
{
    start_program();
    program.other_queue = program.test->second_queue;
    program.wrong_queue = program.test->compute_queue;
    take_steps();
    clean_up();
}

typedef struct {
    Program program;
    Odds odds;
    uint32_t number;
    Thread thread;
} Worker;

static void *run_worker(void *argument)
{
    Worker *worker = argument;
    start_chance(worker->odds, worker->number);
    program = worker->program;
    program.has_company = true;
    start_things(worker->number);
    vkGetDeviceQueue(program.device, TEST_FAMILY_GRAPHICS, worker->number, &program.queue);
    program.gate = make_timeline(program.test, 0);
    take_steps();
    clean_up();
    worker->program = program;
    return NULL;
}

// The threads share a buffer, and pipelines with all that they are made from. Each has a queue.
void run_random_program_on_threads(Odds odds)
{
    start_program();
    need_buffer(CORE_BUFFER_USAGES);
    need_pipeline(below(PASS_VARIANTS));
    need_pipeline(PIPELINE_COMPUTES);
    Worker workers[THREAD_COUNT];
    for (uint32_t i = 1; i < THREAD_COUNT; i++) {
        workers[i] = (Worker){program, odds, i};
        ASSERT(thread_start(&workers[i].thread, run_worker, &workers[i]));
    }
    for (uint32_t i = 1; i < THREAD_COUNT; i++) {
        thread_join(workers[i].thread);
        program.has_lost_device |= workers[i].program.has_lost_device;
    }
    clean_up();
}
