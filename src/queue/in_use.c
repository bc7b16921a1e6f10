#include "queue/in_use.h"

#include "platform/clock.h"
#include "queue/loss.h"
#include "queue/progress.h"
#include "queue/stamps.h"

// A fence is signalled a moment after the last event of its work, or after an exported semaphore.
// Where the app has such a reason to think that work has ended, the layer waits this long before it
// says that the work still runs.
#define FENCE_LAG (2 * MILLISECOND)

static void lock_for_question(Device *device, Reach reach)
{
    Progress *progress = device->progress;
    progress_commit_external(progress);
    progress_lock(progress);
    if (UNLIKELY(device_is_lost(device) || device_doubts(device) & DOUBT_SYNC))
        progress_excuse_all(progress);
    stamps_catch_up(progress, reach);
}

// Running work outweighs work that has ended.
static Pending ask_queues(Progress *progress, const Object *object)
{
    Pending pending = {0};
    FOR_EACH_QUEUE (queue, progress) {
        Stamp stamp = object_last_use(object, queue);
        if (stamp_is_awaited(progress, stamp))
            continue;
        if (progress_is_running(progress, stamp))
            return (Pending){stamp, true};
        if (stamp_serial(stamp) > queue->excused)
            pending.stamp = stamp;
    }
    return pending;
}

static bool may_be_lagging(const Progress *progress, Pending pending)
{
    const Queue *queue = pending.running ? stamp_queue(progress, pending.stamp) : NULL;
    uint64_t serial = stamp_serial(pending.stamp);
    return queue && !progress->stuck && serial > queue->outwaited &&
           serial <= MAX(queue->excused, queue->nearly_ended);
}

// After a loss the app may reuse anything, so the layer waits for the real queues in its stead.
static void settle_once(Progress *progress)
{
    progress_lock(progress);
    bool hopeless = progress->stuck;
    progress_unlock(progress);
    if (!hopeless)
        progress_settle(progress);
}

Pending find_pending(Device *device, const Object *object)
{
    Progress *progress = device->progress;
    if (device_is_lost(device))
        settle_once(progress);
    lock_for_question(device, reach_to_stamp(object));
    Pending pending = ask_queues(progress, object);
    for (uint64_t deadline = 0; may_be_lagging(progress, pending);) {
        deadline = deadline ? deadline : clock_deadline(FENCE_LAG);
        progress_unlock(progress);
        clock_sleep(FENCE_LAG / 32);
        bool late = clock_now() > deadline;
        progress_lock(progress);
        pending = ask_queues(progress, object);
        if (late && pending.running)
            stamp_queue(progress, pending.stamp)->outwaited = stamp_serial(pending.stamp);
    }
    // The call may go on, and change a recording or a set that has yet to be read.
    if (pending.stamp)
        stamps_catch_up(progress, REACH_ALL);
    progress_unlock(progress);
    return pending;
}

Pending stamp_pending(Device *device, Stamp stamp)
{
    return object_pending(device, &(Object){.last_use = stamp});
}

static bool ask_without_waiting(Device *device, const Object *object, bool must_run)
{
    Progress *progress = device->progress;
    if (object_is_awaited(progress, object))
        return false;
    lock_for_question(device, reach_to_stamp(object));
    bool found = false;
    FOR_EACH_QUEUE (queue, progress) {
        Stamp stamp = object_last_use(object, queue);
        found = found || (!stamp_is_awaited(progress, stamp) &&
                          (!must_run || progress_is_running(progress, stamp)));
    }
    progress_unlock(progress);
    return found;
}

bool object_is_unawaited(Device *device, const Object *object)
{
    return ask_without_waiting(device, object, false);
}

bool object_is_busy(Device *device, const Object *object)
{
    return ask_without_waiting(device, object, true);
}

static uint64_t batch_number_of(Progress *progress, Stamp stamp)
{
    progress_lock(progress);
    const Queue *queue = stamp_queue(progress, stamp);
    uint64_t number = queue->batch_count;
    for (const Batch *batch = queue->last; batch && batch->first_serial > stamp_serial(stamp);
         batch = batch->previous)
        number--;
    progress_unlock(progress);
    return number;
}

Outcome check_awaited(Check *c, RuleId rule, const Object *object, Stamp stamp)
{
    // Whoever has muted the one has accepted the mistake, at any speed of the GPU.
    REQUIRE(c, SUBMIT_WORK_AWAITED, !check_is_on(c, plain_rule(rule)),
            "%s is used by submission %" PRIu64 " on %s. That work happens to have ended, but no "
            "wait has told the app so, and on a slower GPU it would still run",
            NAME(object), batch_number_of(c->device->progress, stamp),
            NAME(stamp_queue(c->device->progress, stamp)));
    return FINE;
}
