// vkGetQueryPoolResults, which has no timeout and so cannot be made in slices.
#include "api/query/progress_checks.h"
#include "api/query/query_checks.h"
#include "generated/hooks.h"
#include "platform/errand.h"
#include "queue/commit.h"
#include "queue/loss.h"
#include "queue/progress.h"
#include "queue/stall.h"

#include <stdlib.h>
#include <string.h>

#define SHORTEST_PAUSE (MILLISECOND / 100)
#define LONGEST_PAUSE MILLISECOND
#define LOOK_FOR_LOSS (25 * MILLISECOND)

// The call as the driver gets it.
typedef struct {
    PFN_vkGetQueryPoolResults function;
    VkDevice device;
    VkQueryPool pool;
    QueryRange range;
    size_t size;
    void *data;
    VkDeviceSize stride;
    VkQueryResultFlags flags;
    VkResult result;
} Read;

static VkResult read_here(Call *call, const Read *read)
{
    return next_GetQueryPoolResults(call, read->device, read->pool, read->range.first,
                                    read->range.count, read->size, read->data, read->stride,
                                    read->flags);
}

static void run_read(void *argument)
{
    Read *read = argument;
    read->result = read->function(read->device, read->pool, read->range.first, read->range.count,
                                  read->size, read->data, read->stride, read->flags);
}

// The driver leaves unavailable results and the gaps between results alone, and another thread may
// own those bytes.
static void copy_changes(char *to, const char *before, const char *after, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (before[i] != after[i])
            to[i] = after[i];
    }
}

// Some drivers wait for the whole device inside the call, even without WAIT. So under hang_timeout
// another thread makes it, into memory of its own, and is left behind if the device is lost.
static VkResult read_wakeably(Call *call, const Read *read)
{
    Device *device = call->check.device;
    if (!device->watchdog || call->injected || !progress_has_unfinished_work(device->progress))
        return read_here(call, read);
    Read *copy = read->size < SIZE_MAX / 4 ? malloc(sizeof *copy + 2 * read->size) : NULL;
    if (!copy)
        return read_here(call, read);
    *copy = *read;
    copy->data = memcpy(copy + 1, read->data, read->size);
    const char *before = memcpy((char *)copy->data + read->size, copy->data, read->size);
    Errand *errand = errand_start(run_read, copy);
    if (!errand) {
        free(copy);
        return read_here(call, read);
    }
    bool done = false;
    do
        done = errand_await(errand, LOOK_FOR_LOSS);
    while (!done && !device_is_lost(device));
    VkResult result = done ? copy->result : REFUSED; // the entry point reports the loss
    if (done)
        copy_changes(read->data, before, copy->data, read->size);
    else
        atomic_store(&device->progress->abandoned, true);
    errand_release(errand);
    return result;
}

// Polls while the work that writes the queries runs, since the device may be lost meanwhile. With
// PARTIAL the driver would not say that a query is still to come.
static VkResult await_work(Call *call, const QueryPool *pool, Read poll)
{
    Device *device = call->check.device;
    Stamp work = pool->latest_write;
    poll.flags &= ~(VkQueryResultFlags)(VK_QUERY_RESULT_WAIT_BIT | VK_QUERY_RESULT_PARTIAL_BIT);
    for (uint64_t pause = SHORTEST_PAUSE; !stamp_is_completed(device->progress, work);
         pause = MIN(pause + pause / 4, LONGEST_PAUSE)) {
        VkResult result = read_wakeably(call, &poll);
        if (result != VK_NOT_READY)
            return result;
        if (device_is_lost(device))
            return REFUSED;
        progress_lock(device->progress);
        bool running = progress_is_running(device->progress, work);
        progress_unlock(device->progress);
        if (running)
            clock_sleep(pause);
    }
    return VK_SUCCESS;
}

static bool find_unwritten(Device *device, const QueryResults *results, uint32_t *query)
{
    // Another thread may be inside the submit that writes them.
    progress_lock_committed(device->progress);
    progress_unlock(device->progress);
    return results->pool->blocks &&
           query_pool_find_unwritten(results->pool, device, results->range, query);
}

static bool query_is_missing(Device *device, const void *what, Text *why)
{
    const QueryResults *results = what;
    uint32_t query = 0;
    // Commands that the layer did not follow may have written it.
    if (device->queries->blind_count || !find_unwritten(device, results, &query))
        return false;
    text_addf(why, "query %u of %s, which no submitted work writes", query, NAME(results->pool));
    return true;
}

static VkResult wait_and_read(Call *call, const QueryResults *results, const Read *read)
{
    Check *c = &call->check;
    if (!allowed(call, check_queries_will_come(c, results->pool, results->range)))
        return REFUSED;
    uint32_t query = 0;
    if (results->pool->blocks && !find_unwritten(c->device, results, &query)) {
        VkResult result = await_work(call, results->pool, *read);
        return result == VK_SUCCESS ? read_wakeably(call, read) : result;
    }
    // Some drivers wait for such a query, and others return. Polling would always wait.
    StallWatch watch = {c->device, c->command, query_is_missing, results};
    stall_watch_begin(&watch);
    VkResult result = read_wakeably(call, read);
    stall_watch_end(&watch);
    return result;
}

static bool was_available(const QueryPool *pool, const Read *read, uint32_t index, VkResult result)
{
    bool all = result == VK_SUCCESS && (read->flags & VK_QUERY_RESULT_WAIT_BIT ||
                                        !(read->flags & VK_QUERY_RESULT_PARTIAL_BIT));
    if (all || !(read->flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT))
        return all;
    size_t size = read->flags & VK_QUERY_RESULT_64_BIT ? sizeof(uint64_t) : sizeof(uint32_t);
    uint64_t offset = index * read->stride + pool->value_count * size;
    uint64_t availability = 0;
    if (range_fits(offset, size, read->size))
        memcpy(&availability, (const char *)read->data + offset, size);
    return availability != 0;
}

// A result tells the app that the commands before its query have ended.
static void note_results(Device *device, QueryPool *pool, const Read *read, VkResult result)
{
    if (result < 0 || !pool->blocks ||
        !range_fits(read->range.first, read->range.count, pool->count))
        return;
    progress_lock_committed(device->progress);
    for (uint32_t i = read->range.count; i-- > 0;) {
        Stamp stamp = query_pool_stamp_of(pool, device, read->range.first + i, true);
        if (!stamp_is_awaited(device->progress, stamp) && was_available(pool, read, i, result))
            progress_await(device->progress, stamp, EVIDENCE_CHECKPOINT);
    }
    progress_unlock(device->progress);
}

VkResult hook_GetQueryPoolResults(Call *call, VkDevice device, VkQueryPool pool, uint32_t first,
                                  uint32_t count, size_t size, void *data, VkDeviceSize stride,
                                  VkQueryResultFlags flags)
{
    QueryResults results = {
        FIND(call->check.device, QueryPool, pool), {first, count}, stride, flags};
    if (!allowed(call, check_get_results(&call->check, &results, data, size)))
        return REFUSED;
    Read read = {(PFN_vkGetQueryPoolResults)call->next,
                 device,
                 pool,
                 results.range,
                 size,
                 data,
                 stride,
                 flags};
    VkResult result = flags & VK_QUERY_RESULT_WAIT_BIT ? wait_and_read(call, &results, &read)
                                                       : read_wakeably(call, &read);
    note_results(call->check.device, results.pool, &read, result);
    return result;
}
