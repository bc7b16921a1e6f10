#include "api/submit/sync_checks.h"

#include "core/guard.h"
#include "queue/commit.h"
#include "queue/gates.h"
#include "queue/progress.h"

// The counter lies between what it is known to have reached and what it has been promised.
static Outcome check_distance(Check *c, const char *vuids, const Semaphore *semaphore,
                              SemaphoreState state, uint64_t value)
{
    uint64_t most = c->device->properties.TimelineSemaphore.maxTimelineSemaphoreValueDifference;
    uint64_t reached = semaphore->reached;
    uint64_t nearest = MIN(MAX(value, reached), MAX(state.promised, reached));
    REQUIRE(c, SUBMIT_OPTIONS, !most || MAX(value, nearest) - MIN(value, nearest) <= most,
            "%sthe value %" PRIu64 " is further from that of %s (%" PRIu64
            ") than maxTimelineSemaphoreValueDifference (%" PRIu64 ")",
            vuids, value, NAME(semaphore), nearest, most);
    return FINE;
}

static Outcome check_wait(Check *c, const Submission *plan, const SemaphoreOp *wait, uint32_t index)
{
    const Semaphore *semaphore = GUARD_RECORD(c, Semaphore, wait->handle, ELEMENT("waits", index));
    TRY(check_found(c, semaphore));
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT, !wait->timeline || wait->has_value,
            VUID("03239 03240 03246 03247") "%s is a timeline, and the wait has no value for it",
            NAME(semaphore));
    if (!semaphore_is_tracked(semaphore))
        return FINE;
    SemaphoreState state = planned_state(plan, semaphore);
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT, wait->timeline || state.payload != PAYLOAD_UNSIGNALED,
            VUID("00068 01116 03238 03245 03871 03873") "nothing that has been submitted signals "
                                                        "%s for this wait",
            NAME(semaphore));
    if (wait->timeline && wait->has_value)
        TRY(check_distance(c, VUID("03243 03250 03884"), semaphore, state, wait->value));
    SemaphoreOp gate;
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT,
            wait->timeline || !find_gate(c->device->progress, plan, state.signaller, &gate),
            VUID("03238 03245 03873") "the signal of %s comes after a wait for value %" PRIu64
                                      " of %s, which nothing has been asked to signal yet",
            NAME(semaphore), gate.value, ref_name(c->device, gate.ref).text);
    REQUIRE(c, SUBMIT_NO_HOST_GATING, !wait_is_early(plan, wait),
            "the wait is for value %" PRIu64 " of %s, which nothing has been asked to signal yet",
            wait->value, NAME(semaphore));
    return FINE;
}

static Outcome check_signal(Check *c, const Submission *plan, const SemaphoreOp *signal,
                            uint32_t index)
{
    const Semaphore *semaphore =
        GUARD_RECORD(c, Semaphore, signal->handle, ELEMENT("signals", index));
    TRY(check_found(c, semaphore));
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, !signal->timeline || signal->has_value,
            VUID("03239 03241 03246 03248") "%s is a timeline, and the signal has no value for it",
            NAME(semaphore));
    if (!semaphore_is_tracked(semaphore))
        return FINE;
    Progress *progress = c->device->progress;
    SemaphoreState state = planned_state(plan, semaphore);
    if (!signal->timeline) {
        // A wait that is submitted later may yet run first.
        REQUIRE_AS(
            c, POLICY_IF_ASKED, SUBMIT_SEMAPHORE_SIGNAL,
            state.payload != PAYLOAD_SIGNALED || (plan->queue && signal->gated),
            VUID("00067 01115 03868") "%s is already signalled, and nothing has waited for it",
            NAME(semaphore));
        return FINE;
    }
    uint64_t reached = semaphore->reached;
    if (signal->value <= state.promised) {
        uint64_t counter = progress_ask_counter(progress, signal->handle);
        reached = MAX(reached, counter);
    }
    // What another queue has yet to signal may come before this or after it.
    bool ordered = state.signaller && stamp_queue(progress, state.signaller) == plan->queue;
    uint64_t earlier = MAX(reached, ordered ? state.last_signal : 0);
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, signal->value > earlier,
            VUID("03242 03249 03882") "%s is signalled with %" PRIu64
                                      ", but will already be at %" PRIu64,
            NAME(semaphore), signal->value, earlier);
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, !state.signaller || signal->value != state.last_signal,
            VUID("03242 03249 03882") "%s is signalled with %" PRIu64 " by another queue too",
            NAME(semaphore), signal->value);
    return signal->value > earlier
               ? check_distance(c, VUID("03244 03251 03883"), semaphore, state, signal->value)
               : FINE;
}

Outcome check_host_signal(Check *c, const Semaphore *semaphore, uint64_t value)
{
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, semaphore->timeline,
            VUID("03257") "%s is binary, so the host cannot signal it", NAME(semaphore));
    REQUIRE(c, SUBMIT_SEMAPHORE_SIGNAL, semaphore->external || value > semaphore->reached,
            VUID("03258") "%s is signalled with %" PRIu64 ", but is already at %" PRIu64,
            NAME(semaphore), value, (uint64_t)semaphore->reached);
    SemaphoreState state = semaphore_state(semaphore);
    REQUIRE(
        c, SUBMIT_SEMAPHORE_SIGNAL,
        semaphore->external || value < state.last_signal ||
            semaphore->reached >= state.last_signal ||
            progress_ask_counter(c->device->progress,
                                 (VkSemaphore)object_handle(&semaphore->base)) >= state.last_signal,
        VUID("03259") "%s is signalled with %" PRIu64 ", and a queue has yet to signal %" PRIu64,
        NAME(semaphore), value, state.last_signal);
    return semaphore_is_tracked(semaphore)
               ? check_distance(c, VUID("03260"), semaphore, state, value)
               : FINE;
}

Outcome check_fence_ready(Check *c, VkFence handle)
{
    const Fence *fence = GUARD_RECORD(c, Fence, handle, FIELD("fence"));
    TRY(check_found(c, fence));
    REQUIRE(c, SUBMIT_FENCE_READY, !fence_is_tracked(fence) || fence->payload != PAYLOAD_SIGNALED,
            VUID("00063 00064 01113 01114 04894 04895") "%s is signalled or already submitted, and "
                                                        "has not "
                                                        "been reset since",
            NAME(fence));
    return FINE;
}

// When sifting, only what is wrong by Vulkan's rules is dropped. A wait that only WebGPU objects to
// must still take place.
static Outcome take(Check *c, bool sifting, Outcome outcome, bool *dropped)
{
    if (!sifting)
        return unless_refused(c, outcome);
    *dropped = c->error && rules[c->error->rule].rule_class != RULE_CLASS_PORTABILITY;
    check_discard(c);
    return FINE;
}

static Outcome plan_batch(Check *c, Submission *plan, Batch *batch, bool sifting)
{
    Progress *progress = c->device->progress;
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        SemaphoreOp *wait = &batch->waits[i];
        batch->waits_early |= wait_is_early(plan, wait);
        plan->waits_early |= batch->waits_early;
        wait->gated = !wait->timeline && is_gated(progress, plan);
        TRY(take(c, sifting, check_wait(c, plan, wait, i), &wait->dropped));
        const Semaphore *semaphore = wait->timeline ? NULL : op_semaphore(wait);
        if (semaphore &&
            !plan_state(plan, semaphore, state_after_wait(planned_state(plan, semaphore), wait)))
            return check_out_of_memory(c);
    }
    for (uint32_t i = 0; i < batch->signal_count; i++) {
        SemaphoreOp *signal = &batch->signals[i];
        signal->gated = !signal->timeline && is_gated(progress, plan);
        TRY(take(c, sifting, check_signal(c, plan, signal, i), &signal->dropped));
        const Semaphore *semaphore = op_semaphore(signal);
        if (semaphore &&
            !plan_state(plan, semaphore,
                        state_after_signal(planned_state(plan, semaphore), signal, batch->stamp)))
            return check_out_of_memory(c);
    }
    return FINE;
}

static Outcome plan_all(Check *c, Submission *plan, bool sifting)
{
    progress_commit_external(c->device->progress);
    uint64_t serial = plan->queue ? plan->queue->submitted : 0;
    FOR_EACH_BATCH (batch, plan->first)
        batch->stamp = plan->queue ? stamp_of(plan->queue, ++serial) : 0;
    FOR_EACH_BATCH (batch, plan->first)
        TRY(plan_batch(c, plan, batch, sifting));
    return plan->fence ? take(c, sifting, check_fence_ready(c, plan->fence), &plan->fence_dropped)
                       : FINE;
}

Outcome plan_synchronization(Check *c, Submission *plan)
{
    return plan_all(c, plan, false);
}

bool sift_synchronization(Device *device, Submission *plan)
{
    Check scratch = {.device = device, .command = COMMAND_QueueSubmit, .repeating = true};
    plan->planned = (RefMap){NULL};
    plan->waits_early = false;
    bool sifted = is_fine(plan_all(&scratch, plan, true));
    check_discard(&scratch);
    return sifted;
}
