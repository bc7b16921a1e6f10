#include "platform/lock_order.h"

#include <stdio.h>
#include <stdlib.h>

static _Thread_local unsigned held[LOCK_RANK_COUNT];

void lock_order_take(LockRank rank)
{
    for (LockRank other = rank + (rank == LOCK_QUEUE); rank && other < LOCK_RANK_COUNT; other++) {
        if (held[other]) {
            fprintf(stderr, "vkscope: a lock of rank %d is taken under one of rank %d\n", rank,
                    other);
            abort();
        }
    }
    lock_order_hold(rank);
}

void lock_order_hold(LockRank rank)
{
    held[rank]++;
}

void lock_order_release(LockRank rank)
{
    held[rank]--;
}
