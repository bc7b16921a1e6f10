// One call of the app's, on its way through the layer.
//
// A generated entry point begins the call, runs its guard, and then its hook: the function
// hook_CommandName in src/api, if there is one. The hook finds records, checks, forwards with
// next_CommandName and tracks what the call has changed. The entry point then turns the result into
// an error, a loss or an invalid object. A hook serves its command's aliases too.
#pragma once

#include "core/guard.h"
#include "faults/watchdog.h"
#include "queue/queues.h"

#include <stddef.h>

typedef struct Creation Creation;

typedef struct {
    Check check;
    PFN_vkVoidFunction next; // the next link's function, under the name that the app called
    Object *subject;         // the queue or command buffer that the call is made on, if any
    Creation *creation;
    Cause *refusal;    // of the call, or of the latest item of a batch
    VkResult injected; // what next_CommandName returns in place of calling down
    bool blind;        // the entry point is to forward the call unchecked
} Call;

// What a hook returns when `allowed` says no. The entry point makes it the right result.
#define REFUSED ((VkResult)-0x7FFFFFF0)

typedef enum {
    VERDICT_PASS,
    VERDICT_REFUSE,
    VERDICT_BLIND, // the check ended early, and nothing is to be refused
} Verdict;

COLD Verdict call_judge(Call *call, Outcome outcome);

// Acts on a check of one item of a batch: it reports what the check found, so it may call the app
// and no lock may be held. The hook goes on with the other items.
ALWAYS_INLINE Verdict judge(Call *call, Outcome outcome)
{
    return LIKELY(is_fine(outcome) && !call->check.warnings) ? VERDICT_PASS
                                                             : call_judge(call, outcome);
}

// Acts on a check of the whole call. If it says no, the hook returns at once.
ALWAYS_INLINE bool allowed(Call *call, Outcome outcome)
{
    Verdict verdict = judge(call, outcome);
    if (UNLIKELY(verdict == VERDICT_BLIND))
        call->blind = true;
    return verdict == VERDICT_PASS;
}

// What a batch returns, given the driver's result for the items that went through.
VkResult batch_result(const Call *call, VkResult result);

// For a hook without a result whose allocation failed. One with a result returns the error.
static inline void call_out_of_memory(Call *call)
{
    allowed(call, check_out_of_memory(&call->check));
}

// Takes the answer of a step that records and may run out of memory, and refuses the call if so.
static inline bool recorded(Call *call, bool had_memory)
{
    if (UNLIKELY(!had_memory))
        call_out_of_memory(call);
    return had_memory;
}

// The record of the command buffer that the call is made on.
static inline CommandBuffer *call_commands(const Call *call)
{
    return (CommandBuffer *)call->subject;
}

static inline Queue *call_queue(const Call *call)
{
    return (Queue *)call->subject;
}

// Raises an error in this call, which the caller still owns.
void call_raise(Call *call, const Cause *cause);

// The rest is for entry points. `slot` is the command's offset in the dispatch table. A begin
// that returns false is followed by no guard and no hook.

COLD bool call_begin_unusual(Call *call);

ALWAYS_INLINE void call_init(Call *call, Device *device, CommandId command, size_t slot)
{
    *call = (Call){
        .check = {.device = device, .command = command},
        .next = *(PFN_vkVoidFunction *)((char *)&device->next + slot),
    };
}

// Refuses a call on a handle of no live device. The call gets an empty device in its place.
COLD bool call_begin_without_device(Call *call, CommandId command, const char *name,
                                    const void *handle);

ALWAYS_INLINE bool call_begin_on(Call *call, Device *device, CommandId command, size_t slot)
{
    call_init(call, device, command, slot);
    return LIKELY(!device->injecting && !device_is_lost(device)) || call_begin_unusual(call);
}

ALWAYS_INLINE bool call_begin(Call *call, VkDevice handle, CommandId command, size_t slot)
{
    Device *device = device_find(handle);
    return LIKELY(device) ? call_begin_on(call, device, command, slot)
                          : call_begin_without_device(call, command, "device", handle);
}

bool call_begin_on_queue(Call *call, VkQueue queue, CommandId command, size_t slot);
bool call_begin_on_commands(Call *call, VkCommandBuffer handle, CommandId command, size_t slot);
// For the commands of the layer's own extension. After false the call has ended.
bool call_begin_own(Call *call, VkDevice device, int command);

COLD bool call_begin_recording_unusual(Call *call, VkCommandBuffer handle, CommandId command,
                                       size_t slot, uint32_t barred, VkQueueFlags queues);

// `barred` holds the situations that stand against the command, and `queues` the capabilities of
// which it needs one.
ALWAYS_INLINE bool call_begin_recording(Call *call, VkCommandBuffer handle, CommandId command,
                                        size_t slot, uint32_t barred, VkQueueFlags queues)
{
    CommandBuffer *commands =
        (CommandBuffer *)object_table_find(&command_buffers, (uintptr_t)handle);
    barred |= SITUATION_NOT_RECORDING | SITUATION_SPOILED | SITUATION_OPAQUE;
    if (UNLIKELY(!commands || commands->situation & barred ||
                 (queues && !(commands->queue_flags & queues))))
        return call_begin_recording_unusual(call, handle, command, slot, barred, queues);
    commands->recording.command_count++;
    call_init(call, commands->device, command, slot);
    call->check.recorder = commands;
    call->subject = &commands->base.object;
    return true;
}

// For an action or a barrier, once its hook has run.
ALWAYS_INLINE void call_note_work(const Call *call)
{
    Recording *recording = &call_commands(call)->recording;
    recording->last_work = recording->command_count;
    if (!recording->first_work)
        recording->first_work = recording->command_count;
}

// Turns a failure of the driver's into an error or a loss. Returns the error's cause, if any.
COLD Cause *call_route_failure(Call *call, VkResult result);
COLD VkResult call_end_unusual(Call *call, VkResult result);

ALWAYS_INLINE VkResult call_end(Call *call, VkResult result)
{
    bool usual = result >= 0 && !call->refusal && !call->check.unchecked &&
                 !device_is_lost(call->check.device);
    return LIKELY(usual) ? result : call_end_unusual(call, result);
}

COLD void call_end_void_unusual(Call *call);

// A vkCmd* call leaves its doubts to its recording, which counts as unchecked in its place.
ALWAYS_INLINE void call_end_void(Call *call)
{
    if (UNLIKELY(call->refusal || call->check.unchecked))
        call_end_void_unusual(call);
}
