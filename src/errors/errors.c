#include "errors/errors.h"

#include "platform/debugger.h"

#include <stdlib.h>

void errors_init(Errors *errors, Outputs *outputs, Report *report, OnError on_error)
{
    *errors = (Errors){.report = report, .outputs = outputs, .on_error = on_error};
    loss_init(&errors->loss, report);
    mutex_init(&errors->mutex, LOCK_ERRORS);
}

void errors_finish(Errors *errors)
{
    scopes_finish(&errors->scopes);
    loss_finish(&errors->loss);
    mutex_finish(&errors->mutex);
}

void errors_set_callback(Errors *errors, PFN_vkUncapturedErrorCallbackEXT callback, void *user_data)
{
    mutex_lock(&errors->mutex);
    errors->callback = callback;
    errors->user_data = user_data;
    mutex_unlock(&errors->mutex);
}

static void report(Errors *errors, const Cause *cause, const Origin *origin, FindingFate fate,
                   const char *message)
{
    report_finding(errors->report, &(Finding){
                                       .rule = cause->rule,
                                       .type = cause->type,
                                       .fate = fate,
                                       .command = command_name(origin->command),
                                       .message = message,
                                       .object_type = origin->object_type,
                                       .object_handle = origin->object_handle,
                                       .object_label = origin->object_label,
                                   });
}

static void stop(const Errors *errors)
{
    if (errors->on_error == ON_ERROR_BREAK)
        debugger_break();
    if (errors->on_error == ON_ERROR_ABORT) {
        report_write_summary(errors->report);
        abort();
    }
}

void errors_raise(Errors *errors, const Cause *cause, const Origin *origin)
{
    if (loss_has_happened(&errors->loss))
        return;
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    cause_describe(cause, origin->command, origin->subject, message);
    if (scopes_capture(&errors->scopes, cause->type, cause->rule, message)) {
        report(errors, cause, origin, FINDING_CAPTURED, message);
        return;
    }

    mutex_lock(&errors->mutex);
    PFN_vkUncapturedErrorCallbackEXT callback = errors->callback;
    void *user_data = errors->user_data;
    mutex_unlock(&errors->mutex);
    report(errors, cause, origin, callback ? FINDING_CALLED_BACK : FINDING_UNCAPTURED, message);
    if (callback) {
        VkErrorInfoEXT info = {.sType = VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
        error_info_set(&info, cause->type, rules[cause->rule].id, message);
        callback(errors->loss.device, &info, user_data);
    }
    if (!cause->debugger_stopped)
        stop(errors);
}

void errors_warn(Errors *errors, const Cause *cause, const Origin *origin, bool stops)
{
    if (loss_has_happened(&errors->loss))
        return;
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    cause_describe(cause, origin->command, origin->subject, message);
    bool is_error = cause->standing == STANDING_LET_THROUGH;
    report(errors, cause, origin, is_error ? FINDING_LET_THROUGH : FINDING_WARNING, message);
    if (stops)
        stop(errors);
}

void errors_defer(Errors *errors, Cause *cause, const Origin *origin)
{
    if (errors->on_error == ON_ERROR_LOG || cause == cause_without_memory() ||
        loss_has_happened(&errors->loss) || scopes_would_capture(&errors->scopes, cause->type))
        return;
    if (errors->on_error == ON_ERROR_ABORT)
        errors_raise(errors, cause, origin);

    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    cause_describe(cause, origin->command, origin->subject, message);
    outputs_notice(errors->outputs, message);
    cause->debugger_stopped = true;
    debugger_break();
}
