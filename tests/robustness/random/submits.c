// Submits. The gate is never spoiled, since a wait for a value that nothing signals is valid and
// rightly hangs.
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
    Thing *timeline; // the one that it signals, if any
} Work;

static VkSemaphore submit_semaphore(Thing *semaphore)
{
    put_in_flight(semaphore, program.submitted);
    semaphore = spoil_thing(semaphore);
    put_in_flight(semaphore, program.submitted);
    return semaphore->handle;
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

static void add_semaphores(Work *work)
{
    if (one_in(2)) {
        Thing *binary = need_semaphore(KIND_SEMAPHORE);
        binary->signals ^= !mistake(30);
        if (!binary->signals)
            open_gate(); // the signal must not depend on one that is still to come
        add_semaphore(binary->signals ? &work->signals : &work->waits, submit_semaphore(binary), 0);
    }
    if (one_in(2)) {
        add_semaphore(&work->waits, program.gate, program.gate_value + 1);
        program.is_gated = program.has_been_gated = true;
    }
    if (one_in(3)) {
        program.timeline_value++;
        work->timeline = need_semaphore(KIND_TIMELINE);
        add_semaphore(&work->signals, submit_semaphore(work->timeline),
                      MODEST(program.timeline_value));
    }
}

static void add_commands(Work *work, Thing *commands)
{
    if (!commands)
        return;
    put_in_flight(commands, program.submitted - 1);
    work->buffers[work->buffer_count++] = HANDLE(commands);
    commands->spent |=
        commands->usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT && !mistake(100);
}

static Thing *choose_commands(void)
{
    Thing *commands = find_thing(KIND_COMMANDS, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 0);
    if (mistake(20))
        return any_thing(KIND_COMMANDS);
    bool is_free = commands && (!is_in_flight(commands) ||
                                commands->usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    return is_free && one_in(2) ? commands : record_commands();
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

// A refused call still signals.
static bool will_signal(VkResult result)
{
    return result == VK_SUCCESS || result == VK_ERROR_VALIDATION_FAILED_EXT;
}

void expect_signal(Thing *fence, VkResult result, Point vouches_for)
{
    if (!fence || !will_signal(result))
        return;
    fence->signals = true;
    fence->signal = vouches_for;
}

static void mark_quirks(const Work *work, VkQueue queue)
{
    bool races = queue != program.queue && work->timeline;
    for (Thing *thing = program.things; thing < program.things + program.thing_count; thing++) {
        if (races && is_in_flight(thing))
            thing->quirks |= QUIRK_RACED;
        if (program.is_gated && thing->last_use >= program.submitted - 1)
            thing->quirks |= QUIRK_GATED;
    }
}

void submit_between(Thing *wait, Thing *commands, Thing *signal)
{
    Work work = {0};
    Thing *victim = mistake(40) ? &program.things[below(program.thing_count)] : NULL;
    if (victim)
        destroy_thing(victim);
    program.submitted += 2;
    if (commands) {
        put_in_flight(commands, program.submitted - 1); // so that it is not begun again
        add_commands(&work, record_layouts_for_submit(commands));
        add_commands(&work, commands);
    }
    uint32_t mistakes = mistakes_made();
    add_semaphores(&work);
    if (wait)
        add_semaphore(&work.waits, submit_semaphore(wait), 0);
    if (signal)
        add_semaphore(&work.signals, submit_semaphore(signal), 0);
    Thing *fence = one_in(4) ? NULL : spoil_thing(need_fence());
    if (fence)
        put_in_flight(fence, program.submitted);
    VkQueue queue = program.wrong_queue && mistake(4) ? program.wrong_queue : program.queue;
    mark_quirks(&work, queue);
    VkResult result = (one_in(2) ? submit_first_form
                                 : submit_second_form)(queue, &work, fence ? fence->handle : NULL);
    expect_signal(fence, result, program.submitted);
    if (work.timeline && will_signal(result) && mistakes_made() == mistakes) {
        work.timeline->signal = program.submitted - 1;
        work.timeline->value = program.timeline_value;
    }
}

void submit_some_work(void)
{
    submit_between(NULL, choose_commands(), NULL);
}

void reset_some_fence(void)
{
    Thing *fence = find_thing(KIND_FENCE, 0, 0);
    if (!fence)
        return;
    CALL(vkGetFenceStatus(program.device, HANDLE(fence)));
    if (is_in_flight(fence) && !mistake(100))
        return;
    fence = spoil_thing(fence);
    fence->signals = false;
    fence->signal = 0;
    CALL(vkResetFences(program.device, 1, (void *)&fence->handle));
}
