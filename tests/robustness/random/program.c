// The steps of a program, and the failures that strike it.
#include "robustness/random/program.h"

#include <string.h>

static bool may_be_destroyed(const Thing *thing)
{
    bool is_presentable = thing->kind == KIND_IMAGE && thing->variant == IMAGE_PRESENTABLE;
    return !thing->destroyed && !holds(&program.in_flight, thing) && !is_presentable;
}

static void destroy_something(void)
{
    Thing *thing = program.thing_count ? &program.things[below(program.thing_count)] : NULL;
    if (!thing || (!may_be_destroyed(thing) && !mistake(150)))
        return;
    destroy_thing(thing);
    // A fence that stood for earlier work can no longer be waited for.
    program.has_unfenced_work |= thing->kind == KIND_FENCE;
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
    } else if (!program.has_khronos && one_in(6) && program.test->on_test_driver) {
        ONCE(test_driver_lose(program.device));
    } else if (program.test->on_test_driver) {
        const char *command = !program.has_khronos && one_in(3)
                                  ? queue_commands[below(COUNT_OF(queue_commands))]
                                  : commands[below(COUNT_OF(commands))];
        trace("  ! %s will run out of memory\n", command);
        program.has_failing_bind |= strncmp(command, "vkBind", strlen("vkBind")) == 0;
        test_driver_fail(command, 1 + below(2), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    }
}

static void clean_up(void)
{
    stop_spoiling();
    finish_all_work();
    halt_calls(false);
    open_gate();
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

void run_random_program(void)
{
    static void (*const steps[])(void) = {
        submit_some_work,   submit_some_work,   submit_some_work,    submit_some_work,
        finish_all_work,    destroy_something,  destroy_something,   rewrite_some_set,
        reset_some_fence,   map_some_memory,    reset_some_commands, read_some_queries,
        present_some_frame, present_some_frame,
    };
    program.device = program.test->device;
    program.queue = program.test->queue;
    program.gate = make_timeline(program.test, 0);
    need_sampler();
    for (uint32_t left = 4 + below(10); left > 0 && program.thing_count < MAX_THINGS / 2; left--) {
        if (mistake(10))
            inject_failure();
        steps[below(COUNT_OF(steps))]();
    }
    clean_up();
}
