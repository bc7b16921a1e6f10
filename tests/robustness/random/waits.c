// The ways in which a program learns that work has ended. It touches nothing that it has not
// awaited, although on the test driver all work ends as soon as the gate opens.
#include "robustness/random/program.h"

void put_in_flight(const Thing *thing, Point point)
{
    for (uint32_t i = 0; i < program.thing_count; i++) {
        Thing *needed = &program.things[i];
        if (holds(&thing->needs, needed))
            needed->last_use = MAX(needed->last_use, point);
    }
}

bool is_in_flight(const Thing *thing)
{
    return thing->last_use > program.awaited;
}

void open_gate(void)
{
    VkSemaphoreSignalInfo open = {STYPE(SEMAPHORE_SIGNAL_INFO), NULL, program.gate,
                                  ++program.gate_value};
    program.is_opening_gate = true;
    ONCE(vkSignalSemaphore(program.device, &open));
    program.is_opening_gate = false;
    program.is_gated = false;
}

static void await_fence(const Thing *fence)
{
    VkResult status = VK_NOT_READY;
    if (one_in(3))
        ONCE(status = vkGetFenceStatus(program.device, fence->handle));
    // The choice is made in any case, so that the driver's speed changes no later one.
    bool waits = !mistake(4);
    if (waits && status != VK_SUCCESS)
        ONCE(vkWaitForFences(program.device, 1, (void *)&fence->handle, true, UINT64_MAX));
    program.awaited = MAX(program.awaited, fence->signal);
}

static void await_through_other_queue(const Thing *timeline)
{
    VkSemaphoreSubmitInfo wait = {STYPE(SEMAPHORE_SUBMIT_INFO), NULL, timeline->handle,
                                  timeline->value, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSubmitInfo2 info = {STYPE(SUBMIT_INFO_2), .waitSemaphoreInfoCount = 1, &wait};
    ONCE(vkQueueSubmit2(program.other_queue, 1, &info, VK_NULL_HANDLE));
    ONCE(vkQueueWaitIdle(program.other_queue));
}

static void await_timeline(const Thing *timeline)
{
    VkSemaphoreWaitInfo info = {STYPE(SEMAPHORE_WAIT_INFO), .semaphoreCount = 1,
                                (void *)&timeline->handle, &timeline->value};
    uint64_t reached = 0;
    if (program.other_queue && one_in(3)) {
        await_through_other_queue(timeline);
    } else {
        if (one_in(2))
            ONCE(vkGetSemaphoreCounterValue(program.device, timeline->handle, &reached));
        if (reached < timeline->value)
            ONCE(vkWaitSemaphores(program.device, &info, UINT64_MAX));
    }
    program.awaited = timeline->signal;
}

// That vouches for the submits before its own too, and for no later one.
void await_some_work(void)
{
    const Thing *chosen = NULL;
    for (uint32_t i = 0, seen = 0; i < program.thing_count; i++) {
        const Thing *thing = &program.things[i];
        if (thing->signal > program.awaited && !thing->destroyed && one_in(++seen))
            chosen = thing;
    }
    if (!chosen)
        return;
    open_gate();
    (chosen->kind == KIND_FENCE ? await_fence : await_timeline)(chosen);
}

void finish_all_work(void)
{
    open_gate();
    bool by_fences = !one_in(3);
    for (uint32_t i = 0; i < program.thing_count; i++) {
        const Thing *fence = &program.things[i];
        // An acquire is on no queue, so only its own fence tells of it.
        if (fence->kind == KIND_FENCE && fence->signals && !fence->destroyed &&
            is_in_flight(fence) && (by_fences || !fence->signal))
            await_fence(fence);
    }
    if (program.awaited < program.submitted || program.has_presents) {
        if (program.has_company || one_in(2))
            CALL(vkQueueWaitIdle(program.queue));
        else
            CALL(vkDeviceWaitIdle(program.device));
    }
    program.awaited = program.submitted;
    program.has_presents = false;
    for (uint32_t i = 0; i < program.thing_count; i++) {
        program.things[i].last_use = 0;
        program.things[i].quirks &= ~QUIRK_GATED;
    }
    if (program.other_queue && one_in(4)) {
        VkQueue idle = program.queue;
        program.queue = program.other_queue;
        program.other_queue = idle;
    }
}
