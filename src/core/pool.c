#include "core/pool.h"

#include "core/device.h"

void pool_add(Pool *pool, Pooled *member)
{
    member->object.backing = REF(pool);
    member->next = pool->first;
    member->link = &pool->first;
    if (pool->first)
        pool->first->link = &member->next;
    pool->first = member;
}

void pool_remove(Pooled *member)
{
    if (!member->link)
        return;
    *member->link = member->next;
    if (member->next)
        member->next->link = member->link;
}

void pool_clear(Device *device, Pool *pool)
{
    pool->epoch++;
    while (pool->first)
        device_retire(device, &pool->first->object);
}
