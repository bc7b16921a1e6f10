#include "api/submit/submit_checks.h"

#include "api/barrier/barrier.h"
#include "api/buffer/buffer.h"
#include "api/command_buffer/secondary_checks.h"
#include "api/descriptor/bind_checks.h"
#include "api/device/label_checks.h"
#include "api/image/image.h"
#include "api/query/progress_checks.h"
#include "api/render_pass/suspension_checks.h"
#include "api/swapchain/swapchain.h"
#include "call/lifetime_checks.h"
#include "core/guard.h"
#include "core/walk.h"
#include "queue/gates.h"

#include <stdlib.h>
#include <string.h>

Outcome check_wait(Check *c, const SemaphoreOp *wait, uint32_t index)
{
    const Semaphore *semaphore = GUARD_RECORD(c, Semaphore, wait->handle, ELEMENT("waits", index));
    TRY(check_found(c, semaphore));
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT, !wait->timeline || wait->has_value,
            "%s is a timeline, and the wait has no value for it", NAME(semaphore));
    if (!semaphore_is_tracked(semaphore))
        return FINE;
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT,
            wait->timeline || semaphore->state.payload != PAYLOAD_UNSIGNALED,
            "nothing that has been submitted signals %s for this wait", NAME(semaphore));
    const SemaphoreOp *gate =
        wait->timeline ? NULL
                       : progress_gate_before(c->device->progress, semaphore->state.signaller);
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT, !gate,
            "the signal of %s comes after a wait for value %" PRIu64
            " of %s, which nothing has been asked to signal yet",
            NAME(semaphore), gate->value, ref_name(c->device, gate->ref).text);
    REQUIRE(c, SUBMIT_NO_HOST_GATING, !semaphore_wait_is_early(wait),
            "the wait is for value %" PRIu64 " of %s, which nothing has been asked to signal yet",
            wait->value, NAME(semaphore));
    return FINE;
}

Outcome check_signal(Check *c, const SemaphoreOp *signal, uint32_t index, const Queue *queue)
{
    const Semaphore *semaphore =
        GUARD_RECORD(c, Semaphore, signal->handle, ELEMENT("signals", index));
    TRY(check_found(c, semaphore));
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, !signal->timeline || signal->has_value,
            "%s is a timeline, and the signal has no value for it", NAME(semaphore));
    if (!semaphore_is_tracked(semaphore))
        return FINE;
    Progress *progress = c->device->progress;
    const SemaphoreState *state = &semaphore->state;
    if (!signal->timeline) {
        // A wait that is submitted later may yet run first.
        REQUIRE_AS(c, POLICY_IF_ASKED, SUBMIT_SEMAPHORE_SIGNAL,
                   state->payload != PAYLOAD_SIGNALED || (queue && progress_is_gated(progress)),
                   "%s is already signalled, and nothing has waited for it", NAME(semaphore));
        return FINE;
    }
    if (signal->value <= state->promised)
        progress_read_counter(progress, signal->ref);
    // What another queue has yet to signal may come before this or after it.
    bool ordered = state->signaller && stamp_queue(progress, state->signaller) == queue;
    uint64_t earlier = MAX(semaphore->reached, ordered ? state->last_signal : 0);
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, signal->value > earlier,
            "%s is signalled with %" PRIu64 ", but will already be at %" PRIu64, NAME(semaphore),
            signal->value, earlier);
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, !state->signaller || signal->value != state->last_signal,
            "%s is signalled with %" PRIu64 " by another queue too", NAME(semaphore),
            signal->value);
    return FINE;
}

Outcome check_host_signal(Check *c, const Semaphore *semaphore, uint64_t value)
{
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, semaphore->timeline,
            "%s is binary, so the host cannot signal it", NAME(semaphore));
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, semaphore->external || value > semaphore->reached,
            "%s is signalled with %" PRIu64 ", but is already at %" PRIu64, NAME(semaphore), value,
            semaphore->reached);
    const SemaphoreState *state = &semaphore->state;
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL,
            semaphore->external || value < state->last_signal ||
                progress_read_counter(c->device->progress, REF(semaphore)) >= state->last_signal,
            "%s is signalled with %" PRIu64 ", and a queue has yet to signal %" PRIu64,
            NAME(semaphore), value, state->last_signal);
    return FINE;
}

Outcome check_fence_ready(Check *c, VkFence handle)
{
    const Fence *fence = GUARD_RECORD(c, Fence, handle, FIELD("fence"));
    TRY(check_found(c, fence));
    REQUIRE(c, SUBMIT_FENCE_READY, !fence_is_tracked(fence) || fence->payload != PAYLOAD_SIGNALED,
            "%s is signalled or already submitted, and has not been reset since", NAME(fence));
    return FINE;
}

typedef struct {
    Walk walk;
    Check *check;
} SubmitWalk;

static Check *check_of(Walk *walk)
{
    return ((SubmitWalk *)walk)->check;
}

static Outcome check_runnable(Walk *walk, Object *object, uint64_t recording_number)
{
    Check *c = check_of(walk);
    CommandBuffer *commands = (CommandBuffer *)object;
    // One that has been recorded again since is for the walk to report.
    if (recording_number != commands->recording_number)
        return FINE;
    Progress *progress = c->device->progress;
    REQUIRE_AS(c, POLICY_IF_ASKED, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_SPENT,
               "%s was begun with ONE_TIME_SUBMIT and has been submitted before", NAME(commands));
    bool listed = commands->checked_in_call == progress->calls;
    commands->checked_in_call = progress->calls;
    if (commands->recording.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)
        return FINE;
    REQUIRE(c, SUBMIT_NOT_PENDING, !listed, "%s is submitted twice, and lacks SIMULTANEOUS_USE",
            NAME(commands));
    REQUIRE(c, SUBMIT_NOT_PENDING, !object_in_use_locked(progress, object),
            "%s is still executing, and lacks SIMULTANEOUS_USE", NAME(commands));
    return FINE;
}

static Outcome check_acquired(Walk *walk, Object *object, uint64_t detail)
{
    // A set may hold all images of a swapchain, for a shader that picks the acquired one.
    if (walk->sets_entered)
        return FINE;
    Check *c = check_of(walk);
    const Image *image = (const Image *)object;
    const SwapchainKHR *swapchain = DEREF(SwapchainKHR, image_swapchain(image));
    if (!swapchain || object->duplicates || image->swapchain_index >= swapchain->image_count)
        return FINE;
    REQUIRE_AS(c, POLICY_IF_ASKED, SWAPCHAIN_IMAGE_ACQUIRED,
               swapchain->images[image->swapchain_index].acquired,
               "it uses %s, image %u of %s, which is not acquired", NAME(image),
               image->swapchain_index, NAME(swapchain));
    return FINE;
}

static Outcome check_unmapped(Walk *walk, Object *buffer, uint64_t detail)
{
    Check *c = check_of(walk);
    REQUIRE(c, SUBMIT_BUFFERS_UNMAPPED,
            !c->device->checks_portability || !buffer_is_mapped((const Buffer *)buffer),
            "it uses %s, whose memory is mapped", NAME(buffer));
    return FINE;
}

static Outcome check_event_is_set(Walk *walk, Object *event, uint64_t detail)
{
    Check *c = check_of(walk);
    const Device *device = c->device;
    REQUIRE(c, SUBMIT_NO_HOST_GATING,
            detail != EVENT_AWAITS_HOST ||
                device->next.GetEventStatus(device->handle, (VkEvent)object_handle(event)) !=
                    VK_EVENT_RESET,
            "it waits for the host to set %s", NAME(event));
    return FINE;
}

#define AS_VISITOR(check) \
    static bool visit_##check(Walk *walk, Object *object, uint64_t detail) \
    { \
        return is_fine(check(walk, object, detail)); \
    }
AS_VISITOR(check_runnable)
AS_VISITOR(check_acquired)
AS_VISITOR(check_unmapped)
AS_VISITOR(check_event_is_set)

static const Visitor checks_of_used_objects[KIND_COUNT] = {
    [KIND_CommandBuffer] = visit_check_runnable,
    [KIND_Image] = visit_check_acquired,
    [KIND_Buffer] = visit_check_unmapped,
    [KIND_Event] = visit_check_event_is_set,
};

static Outcome check_submittable(Check *c, const Queue *queue, const CommandBuffer *commands)
{
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE, commands->device == c->device,
           "%s belongs to another device", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY,
            "%s is a secondary command buffer", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_INITIAL,
            "%s has not been recorded", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_RECORDING,
            "%s has not been ended", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_INVALID,
            "%s is invalid, since vkEndCommandBuffer failed", LABEL(commands));
    REQUIRE(c, SUBMIT_QUEUE_FAMILY, commands->queue_family == queue->family,
            "%s is for queue family %u, and the queue is of family %u", LABEL(commands),
            commands->queue_family, queue->family);
    return FINE;
}

static Outcome check_command_buffer(Check *c, const Queue *queue, CommandBuffer *commands)
{
    TRY(check_submittable(c, queue, commands));
    SubmitWalk submit = {walk_begin(c->device, 0), c};
    Walk *walk = &submit.walk;
    walk->visitors = checks_of_used_objects;
    walk->submitting = true;
    bool whole = walk_to(walk, REF(commands), commands->recording_number);
    // A visitor that ends the walk has said why.
    if (!whole && !walk->broken)
        return check_stop(c);
    TRY(check_walk(c, RULE_SUBMIT_OBJECTS_ALIVE, walk, whole, ""));
    REQUIRE(c, SUBMIT_ONCE, !commands->recording.submissions,
            "this recording of %s has been submitted before", NAME(commands));
    TRY_PORTABILITY(c, check_portable_bound_resources(c, commands));
    return FINE;
}

static Outcome check_batch(Check *c, const Queue *queue, const Batch *batch, uint64_t *open_labels)
{
    Doubts doubts = 0;
    for (uint32_t i = 0; i < batch->buffer_count; i++) {
        CommandBuffer *commands = batch->buffers[i];
        if (commands->lifecycle == LIFECYCLE_INVALID && commands->error)
            return check_inherit(c, commands->error, "pCommandBuffers[%u] %s is invalid", i,
                                 LABEL(commands));
        WITHIN(c, check_command_buffer(c, queue, commands), "pCommandBuffers[%u]", i);
        TRY(check_labels_at_submit(c, commands, open_labels));
        doubts |= command_buffer_doubts(commands);
    }
    return doubts & DOUBT_PASS ? FINE : check_suspension(c, batch->buffers, batch->buffer_count);
}

static Outcome check_queries(Check *c, const Submission *submission)
{
    const Batch *first = submission->first;
    if (!first->next)
        return check_queries_at_submit(c, first->buffers, first->buffer_count);
    VECTOR(CommandBuffer *) all = {0};
    bool gathered = true;
    FOR_EACH_BATCH (batch, submission->first) {
        for (uint32_t i = 0; i < batch->buffer_count && gathered; i++)
            gathered = VECTOR_PUSH(&all, batch->buffers[i]);
    }
    Outcome outcome =
        gathered ? check_queries_at_submit(c, all.items, all.count) : check_out_of_memory(c);
    VECTOR_FINISH(&all);
    return outcome;
}

Outcome check_command_buffers(Check *c, const Queue *queue, const Submission *submission)
{
    uint64_t open_labels = queue->open_labels;
    uint32_t index = 0;
    FOR_EACH_BATCH (batch, submission->first) {
        if (submission->first->next)
            WITHIN(c, check_batch(c, queue, batch, &open_labels), "pSubmits[%u]", index);
        else
            TRY(check_batch(c, queue, batch, &open_labels));
        index++;
    }
    TRY(check_queries(c, submission));
    const Queue *first_used = c->device->progress->first_used;
    REQUIRE(c, SUBMIT_SINGLE_QUEUE, !first_used || first_used == queue,
            "work has already gone to another queue, %s", LABEL(first_used));
    return FINE;
}
