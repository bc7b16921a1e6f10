#include "call/renderdoc.h"

#include "platform/libraries.h"
#include "util/text.h"

#include <string.h>

// RenderDoc implements the command itself, and gives it to an instance whether or not that has
// enabled VK_EXT_debug_utils. So the app's instance stays as the app asked for it.
PFN_vkQueueInsertDebugUtilsLabelEXT renderdoc_label_function(const Instance *instance)
{
    PFN_vkVoidFunction function =
        instance->next_proc_address(instance->handle, "vkQueueInsertDebugUtilsLabelEXT");
    return function && library_of_function_exports(function, "RENDERDOC_GetAPI")
               ? (PFN_vkQueueInsertDebugUtilsLabelEXT)function
               : NULL;
}

// The event browser gives a label one row.
static void add_as_one_line(Text *text, const char *lines)
{
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        text_addf(text, "%.*s%s", (int)length, lines, lines[length] ? " | " : "");
        lines += length + strspn(lines + length, "\n ");
    }
}

void renderdoc_mark(Device *device, Object *subject, const Cause *cause, const Origin *origin)
{

    if (device_is_lost(device))
        return;
    bool on_queue = subject && subject->kind == KIND_Queue;
    Queue *queue = on_queue ? (Queue *)subject : any_queue(device);
    if (!queue)
        return;

    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    cause_describe(cause, origin->command, origin->subject, message);
    char name[sizeof "vkscope: " + sizeof message];
    Text text = TEXT_IN(name);
    text_add(&text, "vkscope: ");
    add_as_one_line(&text, message);
    VkDebugUtilsLabelEXT label = {VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name,
                                  .color = {1, 0, 0, 1}};
    mutex_lock(&queue->mutex);
    device->insert_capture_label(queue_handle(queue), &label);
    mutex_unlock(&queue->mutex);
}
