// Submits and waits. The gate is never spoiled, since a wait for a value that nothing signals is
// valid and rightly hangs.
#include "robustness/random/program.h"

enum {
    MOST_ITEMS = 3
};

typedef struct {
    uint32_t count;
    VkSemaphore handles[MOST_ITEMS];
    uint64_t values[MOST_ITEMS];
} Semaphores;

typedef struct {
    Semaphores waits;
    Semaphores signals;
    uint32_t buffer_count;
    VkCommandBuffer buffers[MOST_ITEMS];
} Work;

void *put_in_flight(Thing *thing)
{
    unite(&program.in_flight, &thing->needs);
    return HANDLE(thing);
}

static void add_semaphore(Semaphores *list, VkSemaphore handle, uint64_t value)
{
    list->handles[list->count] = handle;
    list->values[list->count++] = value;
}

Thing *new_semaphore(Kind kind, uint32_t variant)
{
    VkSemaphoreTypeCreateInfo type = {STYPE(SEMAPHORE_TYPE_CREATE_INFO),
                                      .semaphoreType = kind == KIND_TIMELINE};
    VkSemaphoreCreateInfo info = {STYPE(SEMAPHORE_CREATE_INFO), &type};
    Thing *semaphore = add_thing(kind, variant);
    CREATE(semaphore, vkCreateSemaphore, &info);
    return semaphore;
}

static Thing *need_semaphore(Kind kind)
{
    Thing *semaphore = find_thing(kind, 0, 0);
    return semaphore ? semaphore : new_semaphore(kind, 0);
}

void open_gate(void)
{
    VkSemaphoreSignalInfo open = {STYPE(SEMAPHORE_SIGNAL_INFO), NULL, program.gate,
                                  ++program.gate_value};
    ONCE(vkSignalSemaphore(program.device, &open));
}

static void add_semaphores(Work *work)
{
    if (one_in(2)) {
        Thing *binary = need_semaphore(KIND_SEMAPHORE);
        binary->signals ^= !mistake(30);
        if (!binary->signals)
            open_gate(); // the signal must not depend on one that is still to come
        add_semaphore(binary->signals ? &work->signals : &work->waits, put_in_flight(binary), 0);
    }
    if (one_in(2)) {
        add_semaphore(&work->waits, program.gate, program.gate_value + 1);
        program.has_gated_work = true;
    }
    if (one_in(4)) {
        program.timeline_value++;
        add_semaphore(&work->signals, put_in_flight(need_semaphore(KIND_TIMELINE)),
                      MODEST(program.timeline_value));
    }
}

static void add_commands(Work *work, Thing *commands)
{
    if (!commands)
        return;
    work->buffers[work->buffer_count++] = put_in_flight(commands);
    commands->spent |=
        commands->usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT && !mistake(100);
}

static Thing *choose_commands(void)
{
    Thing *commands = find_thing(KIND_COMMANDS, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 0);
    if (mistake(20))
        return any_thing(KIND_COMMANDS);
    bool is_free = commands && (!holds(&program.in_flight, commands) ||
                                commands->usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    return is_free && one_in(2) ? commands : record_commands();
}

static Thing *record_first_layouts(void)
{
    Thing *commands = NULL;
    for (uint32_t i = 0; i < program.thing_count; i++) {
        Thing *image = &program.things[i];
        if (image->kind != KIND_IMAGE || image->has_layout || image->spent)
            continue;
        commands = commands ? commands : begin_recording(NULL, false);
        if (commands)
            record_first_layout(commands, image);
        image->has_layout = true;
    }
    if (commands)
        CALL(vkEndCommandBuffer(commands->handle));
    return commands;
}

static VkResult submit_first_form(VkQueue queue, const Work *work, VkFence fence)
{
    VkTimelineSemaphoreSubmitInfo values = {STYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO),
                                            NULL,
                                            work->waits.count,
                                            work->waits.values,
                                            LENGTH(work->signals.count),
                                            work->signals.values};
    VkPipelineStageFlags stages[] = {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                     FLAGS(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT),
                                     VK_PIPELINE_STAGE_ALL_COMMANDS_BIT};
    VkSubmitInfo info = {
        STYPE(SUBMIT_INFO), &values,       work->waits.count,   work->waits.handles,  stages,
        work->buffer_count, work->buffers, work->signals.count, work->signals.handles};
    VkResult result = VK_ERROR_UNKNOWN;
    CALL(result = vkQueueSubmit(queue, 1, &info, fence));
    return result;
}

static VkSemaphoreSubmitInfo semaphore_info(const Semaphores *list, uint32_t index)
{
    return (VkSemaphoreSubmitInfo){STYPE(SEMAPHORE_SUBMIT_INFO), NULL, list->handles[index],
                                   list->values[index], VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

static VkResult submit_second_form(VkQueue queue, const Work *work, VkFence fence)
{
    VkSemaphoreSubmitInfo waits[MOST_ITEMS];
    VkSemaphoreSubmitInfo signals[MOST_ITEMS];
    VkCommandBufferSubmitInfo buffers[MOST_ITEMS];
    for (uint32_t i = 0; i < MOST_ITEMS; i++) {
        waits[i] = semaphore_info(&work->waits, i);
        signals[i] = semaphore_info(&work->signals, i);
        buffers[i] =
            (VkCommandBufferSubmitInfo){STYPE(COMMAND_BUFFER_SUBMIT_INFO), NULL, work->buffers[i]};
    }
    VkSubmitInfo2 info = {STYPE(SUBMIT_INFO_2),
                          NULL,
                          FLAGS(0),
                          work->waits.count,
                          waits,
                          work->buffer_count,
                          buffers,
                          work->signals.count,
                          signals};
    VkResult result = VK_ERROR_UNKNOWN;
    CALL(result = vkQueueSubmit2(queue, 1, &info, fence));
    return result;
}

Thing *need_fence(void)
{
    Thing *fence = find_thing(KIND_FENCE, 0, 0);
    if (fence && (!fence->signals || mistake(30)))
        return fence;
    VkFenceCreateInfo info = {STYPE(FENCE_CREATE_INFO), .flags = FLAGS(0)};
    fence = add_thing(KIND_FENCE, 0);
    CREATE(fence, vkCreateFence, &info);
    return fence;
}

void expect_signal(Thing *fence, VkResult result)
{
    if (!fence)
        return;
    unite(&program.in_flight, &fence->needs);
    fence->signals |= result == VK_SUCCESS || result == VK_ERROR_VALIDATION_FAILED_EXT;
}

void submit_between(Thing *wait, Thing *commands, Thing *signal)
{
    Work work = {0};
    Thing *victim = mistake(40) ? &program.things[below(program.thing_count)] : NULL;
    if (victim)
        destroy_thing(victim);
    if (commands)
        unite(&program.in_flight, &commands->needs);
    add_commands(&work, record_first_layouts());
    add_commands(&work, commands);
    uint64_t timeline_before = program.timeline_value;
    add_semaphores(&work);
    if (wait)
        add_semaphore(&work.waits, put_in_flight(wait), 0);
    if (signal)
        add_semaphore(&work.signals, put_in_flight(signal), 0);
    Thing *fence = one_in(4) ? NULL : spoil_thing(need_fence());
    program.has_unfenced_work = !fence;
    VkQueue queue =
        program.test->compute_queue && mistake(4) ? program.test->compute_queue : program.queue;
    program.has_racing_signals |=
        queue != program.queue && program.timeline_value > timeline_before;
    VkResult result = (one_in(2) ? submit_first_form
                                 : submit_second_form)(queue, &work, fence ? fence->handle : NULL);
    expect_signal(fence, result);
}

void submit_some_work(void)
{
    submit_between(NULL, choose_commands(), NULL);
}

void finish_all_work(void)
{
    open_gate();
    for (uint32_t i = 0; i < program.thing_count; i++) {
        Thing *fence = &program.things[i];
        if (fence->kind == KIND_FENCE && fence->signals && !fence->destroyed)
            CALL(vkWaitForFences(program.device, 1, (void *)&fence->handle, true, UINT64_MAX));
    }
    if (program.has_unfenced_work)
        CALL(vkQueueWaitIdle(program.queue));
    program.has_unfenced_work = program.has_gated_work = false;
    program.in_flight = (ThingSet){0};
    if (program.test->second_queue && one_in(4))
        program.queue = one_in(2) ? program.test->second_queue : program.test->queue;
}

void reset_some_fence(void)
{
    Thing *fence = find_thing(KIND_FENCE, 0, 0);
    if (!fence)
        return;
    CALL(vkGetFenceStatus(program.device, HANDLE(fence)));
    if (holds(&program.in_flight, fence) && !mistake(100))
        return;
    fence = spoil_thing(fence);
    fence->signals = false;
    CALL(vkResetFences(program.device, 1, (void *)&fence->handle));
}
