#include "call/strays.h"

#include "platform/peek.h"
#include "util/text.h"

Device *device_of_unknown_queue(VkQueue handle)
{
    void *key = NULL;
    if (!peek(handle, &key, sizeof key))
        return NULL;
    Device *found = NULL;
    mutex_lock(&device_map.mutex);
    for (DispatchEntry *entry = device_map.entries; entry; entry = entry->next) {
        if (entry->key && ((Device *)entry->owner)->dispatch_key == key)
            found = entry->owner;
    }
    mutex_unlock(&device_map.mutex);
    return found;
}

// It is the device that buried the buffer. Failing that, any will do.
Device *device_of_stale_commands(VkCommandBuffer handle)
{
    Grave grave = {0};
    char label[1];
    bool buried = object_table_find_grave(&command_buffers, NO_REF, (uintptr_t)handle, &grave,
                                          label, sizeof label);
    Device *device = NULL;
    mutex_lock(&device_map.mutex);
    for (DispatchEntry *entry = device_map.entries; entry; entry = entry->next) {
        if (entry->key && (!device || (buried && entry->owner == grave.device)))
            device = entry->owner;
    }
    mutex_unlock(&device_map.mutex);
    return device;
}

static Outputs *borrow_any_outputs(void)
{
    Outputs *outputs = NULL;
    mutex_lock(&instance_map.mutex);
    for (DispatchEntry *entry = instance_map.entries; entry && !outputs; entry = entry->next)
        outputs = entry->key ? ((Instance *)entry->owner)->outputs : NULL;
    if (outputs)
        outputs_retain(outputs);
    mutex_unlock(&instance_map.mutex);
    return outputs;
}

Cause *refuse_without_device(CommandId command, const char *name, const void *handle)
{
    Cause *cause = cause_create(RULE_DEVICE_HANDLE_ALIVE, command);
    if (!cause)
        return cause_without_memory();
    cause->has_no_vuid = true;
    Text text = TEXT_IN(cause->text);
    if (handle)
        text_addf(&text, "%s %p belongs to no live device: it was destroyed, or never created",
                  name, handle);
    else
        text_addf(&text, "%s is null", name);
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    cause_describe(cause, command, "", message);
    Finding finding = {cause->rule, cause->type, FINDING_UNCAPTURED, command_name(command),
                       message};
    Outputs *outputs = borrow_any_outputs();
    report_finding_without_device(outputs, &finding);
    if (outputs)
        outputs_release(outputs);
    return cause;
}
