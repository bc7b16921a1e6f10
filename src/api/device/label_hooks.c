// Debug labels, and the other commands that take a handle of any type.
#include "api/device/device_checks.h"
#include "api/device/label_checks.h"
#include "api/render_pass/pass_state.h"
#include "generated/hooks.h"

// KIND_COUNT for what the layer keeps no record of, such as a surface.
static ObjectKind kind_of_type(VkObjectType type)
{
    ObjectKind kind = 0;
    while (kind < KIND_COUNT && object_kinds[kind].type != type)
        kind++;
    return kind;
}

static VkObjectType type_of_report_type(VkDebugReportObjectTypeEXT type)
{
    if (type == VK_DEBUG_REPORT_OBJECT_TYPE_SWAPCHAIN_KHR_EXT)
        return VK_OBJECT_TYPE_SWAPCHAIN_KHR;
    // The other types that have records carry the same numbers in both enums.
    return (VkObjectType)type;
}

// Returns whether the driver is to hear of the call. It never hears of an invalid object, and that
// is no error.
static bool find_any(Call *call, VkObjectType type, uint64_t handle, Object **object)
{
    ObjectKind kind = kind_of_type(type);
    *object = kind == KIND_COUNT ? NULL : device_lookup(call->check.device, kind, handle);
    if (*object)
        return (*object)->soundness != OBJECT_INVALID;
    return kind == KIND_COUNT ||
           allowed(call, guard_unsound_handle(&call->check, kind, handle, FIELD("objectHandle")));
}

static bool reaches_driver(Call *call, VkObjectType type, uint64_t handle)
{
    Object *object = NULL;
    return find_any(call, type, handle, &object);
}

static VkResult result_without_driver(const Call *call)
{
    return call->refusal ? REFUSED : VK_SUCCESS;
}

VkResult hook_SetDebugUtilsObjectNameEXT(Call *call, VkDevice device,
                                         const VkDebugUtilsObjectNameInfoEXT *info)
{
    Object *object = NULL;
    bool forward = find_any(call, info->objectType, info->objectHandle, &object);
    if (object && !object_set_label(object, info->pObjectName, sizeof(Name)))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return forward ? next_SetDebugUtilsObjectNameEXT(call, device, info)
                   : result_without_driver(call);
}

VkResult hook_DebugMarkerSetObjectNameEXT(Call *call, VkDevice device,
                                          const VkDebugMarkerObjectNameInfoEXT *info)
{
    Object *object = NULL;
    bool forward = find_any(call, type_of_report_type(info->objectType), info->object, &object);
    if (object && !object_set_label(object, info->pObjectName, sizeof(Name)))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return forward ? next_DebugMarkerSetObjectNameEXT(call, device, info)
                   : result_without_driver(call);
}

VkResult hook_SetDebugUtilsObjectTagEXT(Call *call, VkDevice device,
                                        const VkDebugUtilsObjectTagInfoEXT *info)
{
    return reaches_driver(call, info->objectType, info->objectHandle)
               ? next_SetDebugUtilsObjectTagEXT(call, device, info)
               : result_without_driver(call);
}

VkResult hook_DebugMarkerSetObjectTagEXT(Call *call, VkDevice device,
                                         const VkDebugMarkerObjectTagInfoEXT *info)
{
    return reaches_driver(call, type_of_report_type(info->objectType), info->object)
               ? next_DebugMarkerSetObjectTagEXT(call, device, info)
               : result_without_driver(call);
}

VkResult hook_CreatePrivateDataSlot(Call *call, VkDevice device,
                                    const VkPrivateDataSlotCreateInfo *info,
                                    const VkAllocationCallbacks *allocator,
                                    VkPrivateDataSlot *handle)
{
    if (!allowed(call, check_private_data_slot(&call->check)))
        return REFUSED;
    return next_CreatePrivateDataSlot(call, device, info, allocator, handle);
}

static bool may_hold_private_data(Call *call, VkObjectType type, uint64_t handle)
{
    return allowed(call, check_private_data_owner(&call->check, type, handle)) &&
           reaches_driver(call, type, handle);
}

VkResult hook_SetPrivateData(Call *call, VkDevice device, VkObjectType type, uint64_t handle,
                             VkPrivateDataSlot slot, uint64_t data)
{
    return may_hold_private_data(call, type, handle)
               ? next_SetPrivateData(call, device, type, handle, slot, data)
               : result_without_driver(call);
}

void hook_GetPrivateData(Call *call, VkDevice device, VkObjectType type, uint64_t handle,
                         VkPrivateDataSlot slot, uint64_t *data)
{
    *data = 0;
    if (may_hold_private_data(call, type, handle))
        next_GetPrivateData(call, device, type, handle, slot, data);
}

static bool open_group(Call *call, const char *name)
{
    CommandBuffer *commands = call_commands(call);
    Recording *recording = &commands->recording;
    return recorded(call, debug_groups_open(&recording->groups, &commands->arena, name,
                                            commands->pass->instance));
}

static bool close_group(Call *call)
{
    if (!allowed(call, check_label_end(&call->check)))
        return false;
    debug_groups_close(&call_commands(call)->recording.groups);
    return true;
}

void hook_CmdBeginDebugUtilsLabelEXT(Call *call, VkCommandBuffer handle,
                                     const VkDebugUtilsLabelEXT *label)
{
    if (open_group(call, label->pLabelName))
        next_CmdBeginDebugUtilsLabelEXT(call, handle, label);
}

void hook_CmdDebugMarkerBeginEXT(Call *call, VkCommandBuffer handle,
                                 const VkDebugMarkerMarkerInfoEXT *marker)
{
    if (open_group(call, marker->pMarkerName))
        next_CmdDebugMarkerBeginEXT(call, handle, marker);
}

void hook_CmdEndDebugUtilsLabelEXT(Call *call, VkCommandBuffer handle)
{
    if (close_group(call))
        next_CmdEndDebugUtilsLabelEXT(call, handle);
}

void hook_CmdDebugMarkerEndEXT(Call *call, VkCommandBuffer handle)
{
    if (close_group(call))
        next_CmdDebugMarkerEndEXT(call, handle);
}
