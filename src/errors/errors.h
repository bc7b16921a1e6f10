// Takes a device's errors to a scope, the app's callback or the log.
#pragma once

#include "errors/cause.h"
#include "errors/loss.h"
#include "errors/scopes.h"

typedef struct {
    Loss loss;
    Scopes scopes;
    Report *report;
    Outputs *outputs;
    OnError on_error;
    Mutex mutex;
    PFN_vkUncapturedErrorCallbackEXT callback;
    void *user_data;
} Errors;

// The call that an error is raised in, and what it was made on.
typedef struct {
    CommandId command;
    const char *subject; // such as `queue "main"`, or empty
    VkObjectType object_type;
    uint64_t object_handle;
    const char *object_label;
} Origin;

void errors_init(Errors *errors, Outputs *outputs, Report *report, OnError on_error);
void errors_finish(Errors *errors);
void errors_set_callback(Errors *errors, PFN_vkUncapturedErrorCallbackEXT callback,
                         void *user_data);

// These may call the app, so no lock may be held. On a lost device they do nothing.
void errors_raise(Errors *errors, const Cause *cause, const Origin *origin);
// For a finding whose call goes on: a warning, or an error that is let through. No scope takes it.
// `stops` applies on_error.
void errors_warn(Errors *errors, const Cause *cause, const Origin *origin, bool stops);
// Applies on_error at the offending command, to an error that vkEndCommandBuffer will raise.
void errors_defer(Errors *errors, Cause *cause, const Origin *origin);
