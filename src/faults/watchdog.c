#include "faults/watchdog.h"

#include "core/labels.h"
#include "platform/clock.h"
#include "platform/lifetime.h"
#include "queue/commit.h"
#include "queue/progress.h"
#include "util/text.h"

// A thread that waits wakes within a slice, and can say better where the loss was met.
#define TIME_FOR_WAITERS (100 * MILLISECOND)
#define TIME_TO_SEE_LOSS (10 * SECOND)

struct Watchdog {
    Device *device;
    HangHandler *on_hang;
    Thread thread;
    int64_t process; // a forked child does not have the thread
    bool stopping;
    atomic_int callers[COMMAND_COUNT]; // threads that are inside the driver
};

void watchdog_count_callers(Watchdog *watchdog, CommandId command, int change)
{
    atomic_fetch_add_explicit(&watchdog->callers[command], change, memory_order_relaxed);
}

static bool is_signalled_earlier(const Batch *first, const Batch *waiter, const SemaphoreOp *wait)
{
    for (const Batch *batch = first; batch != waiter; batch = batch->next) {
        for (uint32_t i = 0; i < batch->signal_count; i++) {
            if (batch->signals[i].ref == wait->ref && batch->signals[i].value >= wait->value)
                return true;
        }
    }
    return false;
}

static bool wait_is_over(Progress *progress, const SemaphoreOp *wait)
{
    if (wait->dropped)
        return true;
    if (wait->timeline)
        return ref_get(wait->ref) && progress_ask_counter(progress, wait->handle) >= wait->value;
    // Another process may take as long as it likes to signal.
    return semaphore_is_tracked(DEREF(Semaphore, wait->ref)) &&
           stamp_is_completed(progress, wait->signaller);
}

// Only a fence shows that work has ended, so the batches up to the next one are judged together.
static bool can_run(Progress *progress, const Batch *first)
{
    for (const Batch *batch = first; batch; batch = batch->next) {
        for (uint32_t i = 0; i < batch->wait_count && !batch->failed; i++) {
            const SemaphoreOp *wait = &batch->waits[i];
            if (!is_signalled_earlier(first, batch, wait) && !wait_is_over(progress, wait))
                return false;
        }
        if (batch->fence)
            return batch->sent;
    }
    return false;
}

static const Queue *find_hung_queue(Progress *progress, uint64_t timeout)
{
    // Taken first, so that time for which this process was stopped does not count against work
    // that has finished meanwhile.
    uint64_t now = clock_now();
    // This leaves alone a fence that a submit on another thread is still handing to the driver.
    progress_poll(progress);
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        Batch *oldest = progress->queues.items[i]->running;
        if (oldest && !oldest->runnable_since && can_run(progress, oldest))
            oldest->runnable_since = clock_now();
        else if (oldest && oldest->runnable_since && now - oldest->runnable_since >= timeout)
            return progress->queues.items[i];
    }
    return NULL;
}

// No new call reaches the driver after a loss, so one that is there now has been there since.
static const char *stuck_command(const Watchdog *watchdog)
{
    for (CommandId command = 0; command < COMMAND_COUNT; command++) {
        if (atomic_load(&watchdog->callers[command]))
            return command_name(command);
    }
    return NULL;
}

// Returns false if the device is being destroyed.
static bool rest(Watchdog *watchdog, uint64_t duration)
{
    Progress *progress = watchdog->device->progress;
    uint64_t deadline = clock_deadline(duration);
    progress_lock(progress);
    while (!watchdog->stopping && clock_now() < deadline)
        condition_wait(&progress->work_arrived, &progress->mutex, deadline);
    bool going_on = !watchdog->stopping;
    progress_unlock(progress);
    return going_on;
}

static void follow_loss(Watchdog *watchdog)
{
    Device *device = watchdog->device;
    Loss *loss = &device->errors.loss;
    rest(watchdog, TIME_FOR_WAITERS);
    loss_report_unfound(loss, stuck_command(watchdog));
    if (!device->settings->run_by_command || !rest(watchdog, TIME_TO_SEE_LOSS))
        return;
    const char *command = stuck_command(watchdog);
    if (!command || atomic_load(&loss->seen))
        return;
    char line[256];
    Text text = TEXT_IN(line);
    text_addf(&text,
              "%s is still inside the driver %d seconds after the device was lost, so the run ends",
              command, (int)(TIME_TO_SEE_LOSS / SECOND));
    outputs_notice(device->instance->outputs, line);
    report_write_all_summaries();
    process_end_at_once(EXIT_FAILURE);
}

static void *watch(void *argument)
{
    Watchdog *watchdog = argument;
    Device *device = watchdog->device;
    Progress *progress = device->progress;
    uint64_t timeout = device->settings->hang_timeout;
    uint64_t period = MIN(MAX(timeout / 8, MILLISECOND), 250 * MILLISECOND);
    const Queue *hung = NULL;
    progress_lock(progress);
    while (!watchdog->stopping && !hung && !device_is_lost(device) && !progress->driver_lost) {
        condition_wait(&progress->work_arrived, &progress->mutex,
                       progress->running ? clock_deadline(period) : UINT64_MAX);
        hung = watchdog->stopping ? NULL : find_hung_queue(progress, timeout);
    }
    progress_unlock(progress);
    if (hung) {
        char why[sizeof(Name) + 128];
        Text text = TEXT_IN(why);
        text_addf(&text, "%s hung: work that could run did not finish within hang_timeout (%g ms)",
                  NAME(hung), (double)timeout / (double)MILLISECOND);
        watchdog->on_hang(device, why);
    } else if (progress->driver_lost) {
        watchdog->on_hang(device, NULL);
    }
    if (device_is_lost(device))
        follow_loss(watchdog);
    return NULL;
}

bool watchdog_start(Device *device, HangHandler *on_hang)
{
    if (!device->settings->hang_timeout)
        return true;
    Watchdog *watchdog = calloc(1, sizeof *watchdog);
    if (!watchdog)
        return false;
    watchdog->device = device;
    watchdog->on_hang = on_hang;
    watchdog->process = process_id();
    if (!thread_start(&watchdog->thread, watch, watchdog)) {
        free(watchdog);
        return false;
    }
    device->watchdog = watchdog;
    return true;
}

void watchdog_stop(Device *device)
{
    Progress *progress = device->progress;
    Watchdog *watchdog = device->watchdog;
    if (watchdog && watchdog->process == process_id()) {
        progress_lock(progress);
        watchdog->stopping = true;
        condition_wake_all(&progress->work_arrived);
        progress_unlock(progress);
        thread_join(watchdog->thread);
    }
    device->watchdog = NULL;
    free(watchdog);
}
