#include "call/creation.h"

#include "call/destruction.h"

#include <stdlib.h>
#include <string.h>

static uint64_t handle_at(const Creation *creation, uint32_t index)
{
    if (creation->kind == KIND_CommandBuffer)
        return (uintptr_t)((VkCommandBuffer *)creation->handles)[index];
    uint64_t handle = 0;
    memcpy(&handle, (char *)creation->handles + index * sizeof handle, sizeof handle);
    return handle;
}

static void set_handle_at(const Creation *creation, uint32_t index, uint64_t handle)
{
    if (creation->kind == KIND_CommandBuffer)
        ((VkCommandBuffer *)creation->handles)[index] = (VkCommandBuffer)(uintptr_t)handle;
    else
        memcpy((char *)creation->handles + index * sizeof handle, &handle, sizeof handle);
}

static void discard_records(Device *device, Creation *creation, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        device_retire(device, creation->records[i]);
    if (creation->records != creation->inline_records)
        free(creation->records);
    creation->records = NULL;
}

static bool keep_allocator(Object *record, const VkAllocationCallbacks *allocator)
{
    record->allocator = malloc(sizeof *allocator);
    if (record->allocator)
        *record->allocator = *allocator;
    return record->allocator != NULL;
}

static bool allocate_records(Device *device, Creation *creation)
{
    const ObjectClass *object_class = object_kinds[creation->kind].object_class;
    creation->records = creation->count <= CREATION_INLINE_RECORDS
                            ? creation->inline_records
                            : calloc(creation->count, sizeof(Object *));
    for (uint32_t i = 0; creation->records && i < creation->count; i++) {
        Object *record =
            object_table_allocate(device_table(device, creation->kind), creation->kind);
        creation->records[i] = record;
        if (!record)
            discard_records(device, creation, i);
        else if (UNLIKELY(creation->allocator) && !keep_allocator(record, creation->allocator))
            discard_records(device, creation, i + 1);
        else if (object_class && object_class->begin)
            object_class->begin(device, record);
    }
    return creation->records != NULL;
}

bool creation_begin(Call *call, Creation *creation, bool begun)
{
    call->creation = creation;
    if (creation->pool)
        destroy_finished(call->check.device, creation->pool);
    if (!creation->handles)
        creation->count = 0;
    for (uint32_t i = 0; creation->partial && i < creation->count; i++)
        set_handle_at(creation, i, 0);
    return begun && allowed(call, allocate_records(call->check.device, creation)
                                      ? FINE
                                      : check_out_of_memory(&call->check));
}

// Moves what the check has doubted onto the record, and counts it.
static void take_doubts(Check *c, Object *record)
{
    if (c->unchecked)
        report_unchecked(c->device->report, UNIT_OBJECT, c->unchecked);
    if (c->doubts && record->soundness == OBJECT_SOUND)
        record->soundness = OBJECT_DOUBTED;
}

static void clear_doubts(Check *c)
{
    c->doubts = 0;
    c->unchecked = UNCHECKED_NOT;
}

Verdict judge_creation(Call *call, uint32_t index, Outcome outcome)
{
    Verdict verdict = judge(call, outcome);
    Object *record = call->creation->records[index];
    call->creation->itemized = true;
    if (verdict == VERDICT_REFUSE)
        record->cause = cause_retain(call->refusal);
    else if (verdict == VERDICT_BLIND)
        record->soundness = OBJECT_OPAQUE;
    if (verdict != VERDICT_REFUSE)
        take_doubts(&call->check, record);
    clear_doubts(&call->check);
    return verdict;
}

// Far from any address, and from the small numbers that some drivers count with.
static uint64_t mint_handle(Device *device, Object *record)
{
    static atomic_uint_fast64_t minted;
    if (record->kind != KIND_CommandBuffer)
        return UINT64_C(0xBAD0000000000000) + atomic_fetch_add(&minted, 1) + 1;
    CommandBuffer *commands = (CommandBuffer *)record;
    commands->loader_data = device->dispatch_key;
    commands->situation = SITUATION_SPOILED;
    return (uintptr_t)&commands->loader_data;
}

// `cause` is why the object was not made, if that is an error. Returns the handle for the app.
static uint64_t settle_record(Call *call, Object *record, uint64_t handle, Cause *cause)
{
    Device *device = call->check.device;
    const Creation *creation = call->creation;
    if (!handle && cause && !record->cause)
        record->cause = cause_retain(cause);
    if (!handle && record->cause && device->mints_invalid) {
        record->soundness = OBJECT_INVALID;
        handle = mint_handle(device, record);
    } else if (call->blind || (creation->unfilled && object_kinds[record->kind].object_class)) {
        record->soundness = OBJECT_OPAQUE;
        check_note_unchecked(&call->check, UNCHECKED_NOT_FOLLOWED);
        if (record->kind == KIND_CommandBuffer)
            ((CommandBuffer *)record)->situation = SITUATION_OPAQUE;
    }
    if (UNLIKELY(call->check.unchecked) && handle && record->soundness != OBJECT_INVALID)
        take_doubts(&call->check, record);
    if (!handle || !object_table_insert(device_table(device, record->kind), record, handle))
        device_retire(device, record);
    else if (creation->pool)
        pool_add(creation->pool, (Pooled *)record);
    return handle;
}

VkResult creation_end(Call *call, VkResult result)
{
    Creation *creation = call->creation;
    Cause *failure = UNLIKELY(result < 0) ? call_route_failure(call, result) : NULL;
    Cause *cause = failure || creation->itemized ? failure : call->refusal;
    bool made = result >= 0 || creation->partial;
    bool all_have_handles = creation->count > 0;
    for (uint32_t i = 0; i < creation->count; i++) {
        uint64_t handle = made ? handle_at(creation, i) : 0;
        if (creation->records)
            handle = settle_record(call, creation->records[i], handle, cause);
        set_handle_at(creation, i, handle);
        all_have_handles &= handle != 0;
    }
    if (creation->records)
        discard_records(call->check.device, creation, 0);

    if (result < 0 && all_have_handles && (failure || call->refusal))
        result = VK_SUCCESS;
    else if (result == REFUSED)
        result = call->refusal ? call->refusal->result : VK_ERROR_DEVICE_LOST;
    if (UNLIKELY(failure))
        cause_release(failure);
    clear_doubts(&call->check);
    call_end_void(call);
    return result;
}
