#include "call/call.h"

#include "call/renderdoc.h"
#include "call/situation_checks.h"
#include "call/strays.h"
#include "faults/injection.h"
#include "queue/loss.h"
#include "util/text.h"

#include <string.h>

typedef struct {
    Origin origin;
    Name subject;
    Name label;
} CallOrigin;

static const Origin *describe_origin(const Call *call, CallOrigin *storage)
{
    const Object *subject = call->subject;
    storage->subject = subject ? object_name(subject) : (Name){""};
    storage->label = subject ? object_raw_label(subject) : (Name){""};
    storage->origin = (Origin){
        .command = call->check.command,
        .subject = storage->subject.text,
        .object_type = subject ? object_kinds[subject->kind].type : VK_OBJECT_TYPE_DEVICE,
        .object_handle = subject ? object_handle(subject) : (uintptr_t)call->check.device->handle,
        .object_label = storage->label.text[0] ? storage->label.text : NULL,
    };
    return &storage->origin;
}

void call_raise(Call *call, const Cause *cause)
{
    CallOrigin storage;
    const Origin *origin = describe_origin(call, &storage);
    if (call->check.device->insert_capture_label)
        renderdoc_mark(call->check.device, call->subject, cause, origin);
    errors_raise(&call->check.device->errors, cause, origin);
}

// The list is newest first, and the app should read the oldest first.
static void give_warnings(Call *call, Cause *warning)
{
    if (!warning)
        return;
    give_warnings(call, warning->next_warning);
    Device *device = call->check.device;
    CallOrigin origin;
    describe_origin(call, &origin);
    if (warning->standing == STANDING_LET_THROUGH && device->insert_capture_label)
        renderdoc_mark(device, call->subject, warning, &origin.origin);
    errors_warn(&device->errors, warning, &origin.origin,
                device->rule_modes[warning->rule] != RULE_IS_NOTED);
    cause_release(warning);
}

// The command is not recorded, so the state that it sets is in doubt from here on.
static void go_blind(Check *c, UncheckedReason reason)
{
    if (reason == UNCHECKED_INTERNAL) {
        char notice[160];
        Text text = TEXT_IN(notice);
        text_addf(&text, "a check of %s ended without a reason, which is a fault of the layer's",
                  command_name(c->command));
        outputs_notice(c->device->instance->outputs, notice);
    }
    check_doubt_call(c, reason);
}

Verdict call_judge(Call *call, Outcome outcome)
{
    Check *c = &call->check;
    Cause *warnings = c->warnings;
    Cause *error = c->error;
    c->warnings = c->error = NULL;
    // What was found may only be that a lost driver never finishes anything.
    if (!c->recorder && atomic_load(&c->device->progress->driver_lost))
        notice_loss(c->device, command_name(c->command));
    give_warnings(call, warnings);
    bool recording = c->recorder && c->recorder->lifecycle == LIFECYCLE_RECORDING;
    if (!error) {
        if (!is_fine(outcome))
            go_blind(c, outcome_reason(outcome));
        return is_fine(outcome) ? VERDICT_PASS : VERDICT_BLIND;
    }

    cause_release(call->refusal);
    call->refusal = error;
    if (recording) {
        CallOrigin origin;
        errors_defer(&c->device->errors, error, describe_origin(call, &origin));
        command_buffer_spoil(call_commands(call), cause_retain(error));
    } else {
        call_raise(call, error);
    }
    return VERDICT_REFUSE;
}

VkResult batch_result(const Call *call, VkResult result)
{
    bool hidden = call->check.device->mints_invalid && result != VK_SUCCESS;
    return result < 0 || !call->refusal || hidden ? result : REFUSED;
}

bool call_begin_unusual(Call *call)
{
    Device *device = call->check.device;
    CommandId command = call->check.command;
    if (device->injecting)
        call->injected = injection_next(device->settings, command);
    if (!device_is_lost(device))
        return true;
    loss_find(&device->errors.loss, command_name(command));
    return !(command_table[command].traits & COMMAND_MAY_LOSE_DEVICE);
}

bool call_begin_without_device(Call *call, CommandId command, const char *name, const void *handle)
{
    static Device nobody;
    *call = (Call){.check = {.device = &nobody, .command = command}};
    call->refusal = refuse_without_device(command, name, handle);
    return false;
}

bool call_begin_on_queue(Call *call, VkQueue queue, CommandId command, size_t slot)
{
    Device *device = dispatch_map_find(&queue_map, queue);
    device = device ? device : device_of_unknown_queue(queue);
    if (!device)
        return call_begin_without_device(call, command, "queue", queue);
    if (!call_begin_on(call, device, command, slot))
        return false;
    call->subject = guard_record(&call->check, KIND_Queue, (uintptr_t)queue, FIELD("queue"));
    return allowed(call, check_found(&call->check, call->subject));
}

bool call_begin_own(Call *call, VkDevice handle, int command)
{
    Device *device = device_find(handle);
    if (!device) {
        cause_release(refuse_without_device((CommandId)command, "device", handle));
        return false;
    }
    *call = (Call){.check = {.device = device, .command = (CommandId)command}};
    loss_find(&device->errors.loss, command_name(call->check.command));
    return true;
}

bool call_begin_on_commands(Call *call, VkCommandBuffer handle, CommandId command, size_t slot)
{
    Object *object = object_table_find(&command_buffers, (uintptr_t)handle);
    Device *device = object ? ((CommandBuffer *)object)->device : device_of_stale_commands(handle);
    if (!device)
        return call_begin_without_device(call, command, "commandBuffer", handle);
    call_begin_on(call, device, command, slot);
    call->subject = object;
    return allowed(call, check_found(&call->check, GUARD_RECORD(&call->check, CommandBuffer, handle,
                                                                FIELD("commandBuffer"))));
}

bool call_begin_recording_unusual(Call *call, VkCommandBuffer handle, CommandId command,
                                  size_t slot, uint32_t barred, VkQueueFlags queues)
{
    CommandBuffer *commands =
        (CommandBuffer *)object_table_find(&command_buffers, (uintptr_t)handle);
    if (!commands)
        return call_begin_on_commands(call, handle, command, slot);
    call_init(call, commands->device, command, slot);
    call->subject = &commands->base.object;
    // vkEndCommandBuffer raises what is wrong with these.
    if (commands->base.object.soundness == OBJECT_INVALID ||
        commands->situation & SITUATION_SPOILED)
        return false;
    call->check.recorder = commands;
    if (commands->situation & SITUATION_OPAQUE) {
        call->blind = true;
        return false;
    }
    commands->recording.command_count++;
    uint32_t against = commands->situation & barred;
    bool misplaced = against & (SITUATION_INSIDE_PASS | SITUATION_OUTSIDE_PASS);
    if (misplaced && check_must_skip(&call->check, DOUBT_PASS)) {
        // The command shows that a pass has ended, or begun, where the layer did not see it. Of
        // one that has begun nothing is known, so only the guard can run.
        if (against & SITUATION_INSIDE_PASS)
            command_buffer_forget(commands, DOUBT_PASS);
        else
            call->blind = true;
        against = 0;
    }
    return allowed(call, check_command_fits(&call->check, against, queues));
}

void call_end_void_unusual(Call *call)
{
    Check *c = &call->check;
    if (c->unchecked && !c->recorder)
        report_unchecked(c->device->report, UNIT_CALL, c->unchecked);
    else if (c->unchecked && c->recorder->lifecycle == LIFECYCLE_RECORDING)
        command_buffer_doubt(call_commands(call), c->doubts & ~(Doubts)DOUBT_CALL, c->unchecked);
    c->unchecked = UNCHECKED_NOT;
    cause_release(call->refusal);
}

static bool is_routine(VkResult result)
{
    switch (result) {
    case VK_ERROR_OUT_OF_POOL_MEMORY:
    case VK_ERROR_FRAGMENTED_POOL:
    case VK_ERROR_OUT_OF_DATE_KHR:
    case VK_ERROR_SURFACE_LOST_KHR:
    case VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT:
        return true;
    default: {
        const Enumerant *known = enumerant_find(ENUM_VkResult, result);
        return known &&
               (strstr(known->name, "_NOT_SUPPORTED") || strstr(known->name, "_NOT_PRESENT"));
    }
    }
}

static bool is_out_of_memory(VkResult result)
{
    return result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
           result == VK_ERROR_TOO_MANY_OBJECTS || result == VK_ERROR_MEMORY_MAP_FAILED;
}

Cause *call_route_failure(Call *call, VkResult result)
{
    if (result >= 0 || result == REFUSED || is_routine(result))
        return NULL;
    bool injected = result == call->injected;
    if (result == VK_ERROR_DEVICE_LOST) {
        lose_device(call->check.device, command_name(call->check.command), injected,
                    injected ? "the fail setting injected VK_ERROR_DEVICE_LOST"
                             : "the driver returned VK_ERROR_DEVICE_LOST");
        return NULL;
    }

    bool lacks_memory = is_out_of_memory(result);
    RuleId rule = lacks_memory ? RULE_DRIVER_OUT_OF_MEMORY : RULE_DRIVER_INTERNAL;
    Cause *cause = cause_create(injected ? RULE_FAULT_INJECTED : rule, call->check.command);
    if (cause) {
        cause->type = lacks_memory ? VK_ERROR_TYPE_OUT_OF_MEMORY_EXT : VK_ERROR_TYPE_INTERNAL_EXT;
        cause->result = result;
        Text text = TEXT_IN(cause->text);
        text_addf(&text, injected ? "the fail setting injected %s" : "the call failed with %s",
                  ENUM_NAME(VkResult, result));
    } else {
        cause = cause_without_memory();
    }
    call_raise(call, cause);
    return cause;
}

static VkResult result_of_refusal(const Call *call, uint32_t traits)
{
    const Device *device = call->check.device;
    // After a loss the app lets go of everything, whether or not the real queues have finished.
    if (device_is_lost(device) && traits & COMMAND_RECYCLES)
        return VK_SUCCESS;
    if (!call->refusal)
        return VK_ERROR_VALIDATION_FAILED_EXT;
    bool hidden = device->mints_invalid && traits & COMMAND_HIDES_REFUSAL &&
                  call->refusal->type == VK_ERROR_TYPE_VALIDATION_EXT;
    return hidden ? VK_SUCCESS : call->refusal->result;
}

VkResult call_end_unusual(Call *call, VkResult result)
{
    Device *device = call->check.device;
    uint32_t traits = command_table[call->check.command].traits;
    cause_release(call_route_failure(call, result));
    if (result == REFUSED)
        result = result_of_refusal(call, traits);
    call_end_void(call);
    if (!device_is_lost(device) || !(traits & COMMAND_MAY_LOSE_DEVICE))
        return result;
    loss_find(&device->errors.loss, command_name(call->check.command));
    atomic_store(&device->errors.loss.seen, true);
    return VK_ERROR_DEVICE_LOST;
}
