// Whether a device is lost, and telling the app once.
#pragma once

#include "platform/thread.h"
#include "report/report.h"

#include <stdatomic.h>

typedef enum {
    LOSS_NONE,
    LOSS_MARKED, // by the watchdog: no call has found it yet
    LOSS_FOUND,
} LossStage;

typedef struct {
    PFN_vkDeviceLostCallbackEXT function;
    void *user_data;
} LossCallback;

typedef struct {
    _Atomic(LossStage) stage;
    bool simulated;   // the real queues may still run
    bool reported;    // to the log and the report
    atomic_bool seen; // the app has had VK_ERROR_DEVICE_LOST, or its callback
    VkDevice device;
    Report *report;
    Mutex mutex;
    LossCallback callback;
    LossCallback told;
    VkDeviceLostInfoEXT info;
} Loss;

void loss_init(Loss *loss, Report *report);
void loss_finish(Loss *loss);

static inline bool loss_has_happened(const Loss *loss)
{
    return atomic_load_explicit(&loss->stage, memory_order_acquire) != LOSS_NONE;
}

// Loses the device, unless it is lost already, and returns whether it did. `command` is the call
// that found the loss, which must then call loss_tell. With NULL the loss is left for loss_find.
bool loss_begin(Loss *loss, VkDeviceLostReasonEXT reason, bool simulated, const char *command,
                const char *explanation);
void loss_tell(Loss *loss, const char *command);
// Tells the app of a marked loss, if no other call has.
void loss_find(Loss *loss, const char *command);

// Logs and reports a marked loss that no call has found. `stuck_command` may be NULL.
void loss_report_unfound(Loss *loss, const char *stuck_command);

void loss_set_callback(Loss *loss, LossCallback callback);
// Returns whether the device is lost.
bool loss_get_info(Loss *loss, VkDeviceLostInfoEXT *info);
