#include "platform/latch.h"

#include "platform/clock.h"
#include "platform/thread.h"

enum {
    POLLS_BEFORE_YIELD = 256,
    POLLS_BEFORE_SLEEP = POLLS_BEFORE_YIELD + 16,
};

void latch_wait_and_lock(Latch *latch)
{
    unsigned polls = 0;
    while (atomic_load_explicit(&latch->held, memory_order_relaxed) || !latch_try_lock(latch)) {
        if (polls == POLLS_BEFORE_SLEEP)
            clock_sleep(MILLISECOND / 50);
        else if (++polls > POLLS_BEFORE_YIELD)
            thread_yield();
    }
}
