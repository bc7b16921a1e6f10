// Binding buffers and images to memory. Each bind of a batch is judged alone.
#include "api/memory/memory_checks.h"
#include "api/memory/option_checks.h"
#include "generated/hooks.h"

#include <stdlib.h>
#include <string.h>

GUARDED_BY_HAND(vkBindBufferMemory, buffer);
GUARDED_BY_HAND(vkBindBufferMemory, memory);
GUARDED_BY_HAND(vkBindImageMemory, image);
GUARDED_BY_HAND(vkBindImageMemory, memory);
GUARDED_BY_HAND(vkBindBufferMemory2, pBindInfos);
GUARDED_BY_HAND(vkBindImageMemory2, pBindInfos);

// Acts on the check of one bind, and records it. Returns whether it goes to the driver.
static bool admit(Call *call, MemoryBind *bind, Outcome outcome)
{
    bool admitted = judge(call, outcome) != VERDICT_REFUSE;
    if (admitted)
        memory_bind_apply(bind, call->check.device);
    else
        memory_bind_fail(bind, call->refusal);
    return admitted;
}

// Raises the driver's failure now, since the resources are to keep its cause. Returns the result
// for the hook to give, which leaves the entry point nothing to raise again.
static VkResult raise_failure(Call *call, VkResult result)
{
    cause_release(call->refusal);
    call->refusal = call_route_failure(call, result);
    return call->refusal ? REFUSED : result;
}

static VkResult settle(Call *call, MemoryBind *bind, VkResult result)
{
    if (LIKELY(result >= 0))
        return result;
    result = raise_failure(call, result);
    memory_bind_fail(bind, call->refusal);
    return result;
}

VkResult hook_BindBufferMemory(Call *call, VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
                               VkDeviceSize offset)
{
    VkBindBufferMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL, buffer, memory,
                                   offset};
    MemoryBind bind = {0};
    if (!admit(call, &bind, check_buffer_bind(&call->check, &info, &bind)))
        return REFUSED;
    return settle(call, &bind, next_BindBufferMemory(call, device, buffer, memory, offset));
}

VkResult hook_BindImageMemory(Call *call, VkDevice device, VkImage image, VkDeviceMemory memory,
                              VkDeviceSize offset)
{
    VkBindImageMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL, image, memory,
                                  offset};
    MemoryBind bind = {0};
    if (!admit(call, &bind, check_image_bind(&call->check, &info, &bind)))
        return REFUSED;
    return settle(call, &bind, next_BindImageMemory(call, device, image, memory, offset));
}

enum {
    INLINE_ITEMS = 4
};

typedef struct {
    MemoryBind bind;
    bool admitted;
} Item;

typedef struct {
    ObjectKind kind;
    size_t info_size;
    uint32_t count;
    const void *infos; // the app's
    Item *items;
} BindBatch;

static const VkBaseInStructure *info_at(const BindBatch *batch, uint32_t index)
{
    return (const void *)((const char *)batch->infos + index * batch->info_size);
}

// Where the app wants this bind's own result, or NULL.
static VkResult *status_at(const BindBatch *batch, uint32_t index)
{
#ifdef VK_KHR_maintenance6
    const VkBindMemoryStatusKHR *status =
        chain_find(info_at(batch, index)->pNext, VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS_KHR);
    if (status)
        return status->pResult;
#endif
    return NULL;
}

static void set_status(const BindBatch *batch, uint32_t index, VkResult result)
{
    VkResult *status = status_at(batch, index);
    if (status)
        *status = result;
}

static void refuse_item(const Call *call, const BindBatch *batch, uint32_t index, Cause *cause)
{
    bool hidden = call->check.device->mints_invalid && cause->type == VK_ERROR_TYPE_VALIDATION_EXT;
    batch->items[index].admitted = false;
    memory_bind_fail(&batch->items[index].bind, cause);
    set_status(batch, index, hidden ? VK_SUCCESS : cause->result);
}

static Outcome check_item(Check *c, const BindBatch *batch, uint32_t index)
{
    const void *info = info_at(batch, index);
    MemoryBind *bind = &batch->items[index].bind;
    WITHIN(c,
           batch->kind == KIND_Buffer ? check_buffer_bind(c, info, bind)
                                      : check_image_bind(c, info, bind),
           "pBindInfos[%u]", index);
    return FINE;
}

// The driver must get all planes of an image in one call, or none.
static void hold_back_other_planes(const Call *call, const BindBatch *batch, const Object *image)
{
    Cause *cause = cause_retain(image->cause ? image->cause : call->refusal);
    for (uint32_t i = 0; i < batch->count; i++) {
        if (batch->items[i].admitted && batch->items[i].bind.resource == image)
            refuse_item(call, batch, i, cause);
    }
    cause_release(cause);
}

static void judge_batch(Call *call, const BindBatch *batch)
{
    for (uint32_t i = 0; i < batch->count; i++) {
        Item *item = &batch->items[i];
        item->admitted = admit(call, &item->bind, check_item(&call->check, batch, i));
        if (!item->admitted)
            refuse_item(call, batch, i, call->refusal);
    }
    for (uint32_t i = 0; call->refusal && i < batch->count; i++) {
        const Item *item = &batch->items[i];
        if (!item->admitted && is_disjoint_image(item->bind.resource))
            hold_back_other_planes(call, batch, item->bind.resource);
    }
    for (uint32_t i = 0; !call->refusal && i < batch->count; i++) {
        const MemoryBind *bind = &batch->items[i].bind;
        if (bind->plane)
            judge(call, check_all_planes_bound(&call->check, bind->resource));
    }
}

static VkResult forward(Call *call, const BindBatch *batch, uint32_t count, const void *infos)
{
    VkDevice device = call->check.device->handle;
    return batch->kind == KIND_Buffer ? next_BindBufferMemory2(call, device, count, infos)
                                      : next_BindImageMemory2(call, device, count, infos);
}

// `reached` says whether the driver had the chance to write the statuses.
static VkResult forward_admitted(Call *call, const BindBatch *batch, bool *reached)
{
    *reached = !call->injected;
    if (!call->refusal)
        return forward(call, batch, batch->count, batch->infos);
    char *infos = calloc(batch->count, batch->info_size);
    if (!infos) {
        *reached = false;
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < batch->count; i++) {
        if (batch->items[i].admitted)
            memcpy(infos + count++ * batch->info_size, info_at(batch, i), batch->info_size);
    }
    VkResult result = count ? forward(call, batch, count, infos) : VK_SUCCESS;
    free(infos);
    return result;
}

static VkResult run_batch(Call *call, const BindBatch *batch)
{
    judge_batch(call, batch);
    bool reached = false;
    VkResult result = forward_admitted(call, batch, &reached);
    if (result >= 0)
        return batch_result(call, result);

    // Only a bind whose own status says so has outlived the failure.
    VkResult outcome = raise_failure(call, result);
    for (uint32_t i = 0; i < batch->count; i++) {
        if (!batch->items[i].admitted)
            continue;
        if (!reached)
            set_status(batch, i, result);
        if (!status_at(batch, i) || *status_at(batch, i) != VK_SUCCESS)
            memory_bind_fail(&batch->items[i].bind, call->refusal);
    }
    return outcome;
}

static VkResult bind_batch(Call *call, BindBatch batch)
{
    if (!allowed(call, batch.count ? guard_pointer(&call->check, batch.infos, "pBindInfos") : FINE))
        return REFUSED;
    Item few[INLINE_ITEMS] = {0};
    batch.items = batch.count <= INLINE_ITEMS ? few : calloc(batch.count, sizeof(Item));
    if (!batch.items)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkResult result = run_batch(call, &batch);
    if (batch.items != few)
        free(batch.items);
    return result;
}

VkResult hook_BindBufferMemory2(Call *call, VkDevice device, uint32_t count,
                                const VkBindBufferMemoryInfo *infos)
{
    return bind_batch(call, (BindBatch){KIND_Buffer, sizeof *infos, count, infos});
}

VkResult hook_BindImageMemory2(Call *call, VkDevice device, uint32_t count,
                               const VkBindImageMemoryInfo *infos)
{
    return bind_batch(call, (BindBatch){KIND_Image, sizeof *infos, count, infos});
}
