#include "api/submit/slices.h"

#include "platform/clock.h"
#include "queue/loss.h"
#include "queue/stall.h"

#define SLICE (25 * MILLISECOND)
#define NEVER UINT64_MAX

Slices slices_begin(const Call *call, uint64_t timeout, WaitTarget target)
{
    if (timeout <= SLICE)
        return (Slices){timeout, call};
    uint64_t now = clock_now();
    bool watched = wait_is_endless(timeout) && target.prospect;
    return (Slices){
        .timeout = SLICE,
        .call = call,
        .target = target,
        .deadline = timeout > NEVER - now ? NEVER : now + timeout,
        .slice_began = now,
        .notice_at = watched ? now + STALL_NOTICE_DELAY : NEVER,
        // The first look only notes the activity.
        .hang_at = watched && call->check.device->watchdog ? now : NEVER,
        .activity = NEVER,
    };
}

static void give_notice(Slices *slices)
{
    char missing[STALL_TEXT_CAPACITY];
    Text why = TEXT_IN(missing);
    const Check *c = &slices->call->check;
    if (slices->target.prospect(c->device, slices->target.what, &why) == PROSPECT_COMING)
        return;
    stall_notice(c->device, c->command, missing);
    slices->notice_at = NEVER;
}

static void look_for_hang(Slices *slices, uint64_t now)
{
    const Check *c = &slices->call->check;
    uint64_t timeout = c->device->settings->hang_timeout;
    uint64_t activity = device_activity(c->device);
    if (activity != slices->activity) {
        slices->activity = activity;
        slices->hang_at = clock_deadline(timeout);
    }
    if (now < slices->hang_at)
        return;
    char explanation[STALL_TEXT_CAPACITY];
    Text why = TEXT_IN(explanation);
    text_addf(&why, "nothing was submitted or signalled within hang_timeout (%g ms) of a wait for ",
              (double)timeout / (double)MILLISECOND);
    if (slices->target.prospect(c->device, slices->target.what, &why) == PROSPECT_UNSUBMITTED)
        lose_device(c->device, command_name(c->command), true, explanation);
}

bool slices_continue(Slices *slices, VkResult result)
{
    // Some window systems answer an acquire that has run out of time with VK_NOT_READY.
    if ((result != VK_TIMEOUT && result != VK_NOT_READY) || !slices->deadline)
        return false;
    uint64_t now = clock_now();
    if (slices->hang_at != NEVER)
        look_for_hang(slices, now);
    if (device_is_lost(slices->call->check.device) || now >= slices->deadline)
        return false;
    if (now >= slices->notice_at)
        give_notice(slices);

    // A driver that gives up early does not keep time in slices, so it gets the rest whole.
    uint64_t rest = slices->deadline == NEVER ? NEVER : slices->deadline - now;
    bool last = rest <= SLICE || now - slices->slice_began < SLICE / 2;
    slices->timeout = last ? rest : SLICE;
    slices->slice_began = now;
    if (last)
        slices->deadline = 0;
    return true;
}
