// A lock for sections that are short and frequent. It takes one atomic operation where a mutex
// takes two. A thread that has to wait polls, and soon sleeps, so that the holder runs whatever its
// priority. Zeroed, it is open.
#pragma once

#include "platform/lock_order.h"
#include "util/macros.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    atomic_bool held;
} Latch;

COLD void latch_wait_and_lock(Latch *latch);

static inline bool latch_try_lock(Latch *latch)
{
    return !atomic_exchange_explicit(&latch->held, true, memory_order_acquire);
}

static inline void latch_lock(Latch *latch, LockRank rank)
{
    LOCK_ORDER(take, rank);
    if (UNLIKELY(!latch_try_lock(latch)))
        latch_wait_and_lock(latch);
}

static inline void latch_unlock(Latch *latch, LockRank rank)
{
    LOCK_ORDER(release, rank);
    atomic_store_explicit(&latch->held, false, memory_order_release);
}
