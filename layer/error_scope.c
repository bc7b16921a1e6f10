// The commands of VK_EXT_error_scope.
#include "api/shader/compilation_info.h"
#include "call/call.h"
#include "entry_points.h"
#include "queue/loss.h"
#include "util/text.h"

#include <string.h>

static bool is_error_type(VkErrorTypeEXT type)
{
    return type >= VK_ERROR_TYPE_VALIDATION_EXT && type <= VK_ERROR_TYPE_INTERNAL_EXT;
}

static Outcome check_error_type(Check *c, VkErrorTypeEXT type, const char *name)
{
    INSIST(c, DEVICE_ENUM_VALID, is_error_type(type),
           "%s (%d) is none of VALIDATION, OUT_OF_MEMORY and INTERNAL", name, (int)type);
    return FINE;
}

static bool accepts_error_type(Call *call, VkErrorTypeEXT type, const char *name)
{
    bool accepted = allowed(call, check_error_type(&call->check, type, name));
    call_end_void(call);
    return accepted;
}

static VKAPI_ATTR VkResult VKAPI_CALL push_error_scope(VkDevice device, VkErrorTypeEXT filter)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_PUSH_ERROR_SCOPE))
        return VK_ERROR_VALIDATION_FAILED_EXT;
    if (device_is_lost(call.check.device))
        return VK_SUCCESS;
    if (!accepts_error_type(&call, filter, "filter"))
        return VK_ERROR_VALIDATION_FAILED_EXT;
    return scopes_push(&call.check.device->errors.scopes, filter);
}

static VkResult pop_nothing(VkErrorInfoEXT *error, VkResult result)
{
    if (error)
        error_info_set(error, VK_ERROR_TYPE_NONE_EXT, "", "");
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL pop_error_scope(VkDevice device, VkErrorInfoEXT *error)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_POP_ERROR_SCOPE))
        return pop_nothing(error, VK_ERROR_VALIDATION_FAILED_EXT);
    bool popped = scopes_pop(&call.check.device->errors.scopes, error);
    if (!device_is_lost(call.check.device))
        return popped ? VK_SUCCESS : VK_ERROR_VALIDATION_FAILED_EXT;
    atomic_store(&call.check.device->errors.loss.seen, true);
    return pop_nothing(error, VK_ERROR_DEVICE_LOST);
}

static VKAPI_ATTR void VKAPI_CALL set_uncaptured_error_callback(
    VkDevice device, PFN_vkUncapturedErrorCallbackEXT callback, void *user_data)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_SET_UNCAPTURED_ERROR_CALLBACK))
        return;
    errors_set_callback(&call.check.device->errors, callback, user_data);
}

static VKAPI_ATTR void VKAPI_CALL set_device_lost_callback(VkDevice device,
                                                           PFN_vkDeviceLostCallbackEXT callback,
                                                           void *user_data)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_SET_DEVICE_LOST_CALLBACK))
        return;
    loss_set_callback(&call.check.device->errors.loss, (LossCallback){callback, user_data});
}

static VKAPI_ATTR VkResult VKAPI_CALL get_device_lost_info(VkDevice device,
                                                           VkDeviceLostInfoEXT *info)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_GET_DEVICE_LOST_INFO))
        return VK_ERROR_VALIDATION_FAILED_EXT;
    return loss_get_info(&call.check.device->errors.loss, info) ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

static VKAPI_ATTR void VKAPI_CALL inject_error(VkDevice device, VkErrorTypeEXT type,
                                               const char *message)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_INJECT_ERROR))
        return;
    if (!accepts_error_type(&call, type, "type"))
        return;
    Cause cause = {.rule = RULE_FAULT_INJECTED, .type = type, .command = call.check.command};
    Text text = TEXT_IN(cause.text);
    text_add_escaped(&text, message ? message : "the app injected this error");
    call_raise(&call, &cause);
}

static VKAPI_ATTR void VKAPI_CALL lose_device_on_request(VkDevice device, const char *message)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_LOSE_DEVICE))
        return;
    char why[VK_MAX_ERROR_MESSAGE_SIZE_EXT / 2];
    Text text = TEXT_IN(why);
    text_add_escaped(&text, message ? message : "the app asked for it");
    lose_device(call.check.device, command_name(call.check.command), true, why);
}

static VKAPI_ATTR VkResult VKAPI_CALL get_shader_compilation_info(VkDevice device,
                                                                  VkShaderModule module,
                                                                  uint32_t *count,
                                                                  VkCompilationMessageEXT *messages)
{
    Call call;
    if (!call_begin_own(&call, device, COMMAND_GET_SHADER_COMPILATION_INFO))
        return VK_ERROR_VALIDATION_FAILED_EXT;
    VkResult result = REFUSED;
    if (allowed(&call, guard_pointer(&call.check, count, "pMessageCount")))
        result = shader_compilation_info(&call, module, count, messages);
    call_end_void(&call);
    return result == REFUSED ? VK_ERROR_VALIDATION_FAILED_EXT : result;
}

PFN_vkVoidFunction own_entry_point(const char *name)
{
    static const PFN_vkVoidFunction functions[COMMAND_COUNT_WITH_OWN - COMMAND_COUNT] = {
#define OWN(command, function) [COMMAND_##command - COMMAND_COUNT] = (PFN_vkVoidFunction)(function)
        OWN(PUSH_ERROR_SCOPE, push_error_scope),
        OWN(POP_ERROR_SCOPE, pop_error_scope),
        OWN(SET_UNCAPTURED_ERROR_CALLBACK, set_uncaptured_error_callback),
        OWN(SET_DEVICE_LOST_CALLBACK, set_device_lost_callback),
        OWN(GET_DEVICE_LOST_INFO, get_device_lost_info),
        OWN(INJECT_ERROR, inject_error),
        OWN(LOSE_DEVICE, lose_device_on_request),
        OWN(GET_SHADER_COMPILATION_INFO, get_shader_compilation_info),
#undef OWN
    };
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (strcmp(name, command_name((CommandId)(COMMAND_COUNT + i))) == 0)
            return functions[i];
    }
    return NULL;
}
