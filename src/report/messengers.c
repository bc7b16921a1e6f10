// The app's VK_EXT_debug_utils messengers.
#include "platform/lifetime.h"
#include "report/outputs.h"

#include <stdlib.h>

struct Messenger {
    Messenger *next;
    uint64_t serial; // rises along the list
    VkDebugUtilsMessengerEXT handle;
    VkDebugUtilsMessageSeverityFlagsEXT severities;
    VkDebugUtilsMessageTypeFlagsEXT types;
    PFN_vkDebugUtilsMessengerCallbackEXT callback;
    void *user_data;
};

bool outputs_add_messenger(Outputs *outputs, VkDebugUtilsMessengerEXT handle,
                           const VkDebugUtilsMessengerCreateInfoEXT *info)
{
    Messenger *messenger = malloc(sizeof(*messenger));
    if (!messenger)
        return false;
    *messenger = (Messenger){
        .handle = handle,
        .severities = info->messageSeverity,
        .types = info->messageType,
        .callback = info->pfnUserCallback,
        .user_data = info->pUserData,
    };
    process_lock();
    messenger->serial = ++outputs->messengers_added;
    Messenger **link = &outputs->messengers;
    while (*link)
        link = &(*link)->next;
    *link = messenger;
    process_unlock();
    return true;
}

void outputs_remove_messenger(Outputs *outputs, VkDebugUtilsMessengerEXT handle)
{
    process_lock();
    Messenger **link = &outputs->messengers;
    while (*link && (*link)->handle != handle)
        link = &(*link)->next;
    Messenger *removed = *link;
    if (removed)
        *link = removed->next;
    process_unlock();
    free(removed);
}

void outputs_remove_all_messengers(Outputs *outputs)
{
    process_lock();
    while (outputs->messengers) {
        Messenger *removed = outputs->messengers;
        outputs->messengers = removed->next;
        free(removed);
    }
    process_unlock();
}

// Replaces `messenger` with a copy of the next one, so that a callback may change the list.
static bool copy_next_messenger(Outputs *outputs, Messenger *messenger)
{
    process_lock();
    const Messenger *next = outputs->messengers;
    while (next && next->serial <= messenger->serial)
        next = next->next;
    bool found = next != NULL;
    if (found)
        *messenger = *next;
    process_unlock();
    return found;
}

static VkDebugUtilsMessageTypeFlagsEXT message_type(const Finding *finding)
{
    return finding->type == VK_ERROR_TYPE_VALIDATION_EXT
               ? VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT
               : VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;
}

void outputs_call_messengers(Outputs *outputs, const Finding *finding)
{
    VkDebugUtilsMessageSeverityFlagBitsEXT severity =
        finding->fate == FINDING_WARNING ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT
                                         : VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
    VkDebugUtilsMessageTypeFlagsEXT type = message_type(finding);
    VkDebugUtilsObjectNameInfoEXT object = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = finding->object_type,
        .objectHandle = finding->object_handle,
        .pObjectName = finding->object_label,
    };
    VkDebugUtilsMessengerCallbackDataEXT data = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = rules[finding->rule].id,
        .pMessage = finding->message,
        .objectCount = finding->object_handle != 0,
        .pObjects = &object,
    };
    Messenger messenger = {0};
    while (copy_next_messenger(outputs, &messenger))
        if (messenger.callback && (messenger.severities & severity) && (messenger.types & type))
            messenger.callback(severity, type, &data, messenger.user_data);
}
