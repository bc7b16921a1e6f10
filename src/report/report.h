// Where findings go: the log, the JSON Lines report and the app's debug-utils messengers.
// Every function may be called from any thread, and holds no lock while it calls the app.
#pragma once

#include "settings/settings.h"

#include <vkscope/vk_ext_error_scope.h>

// The outputs of one instance.
typedef struct Outputs Outputs;

// Logs the settings' complaints. Returns NULL when memory runs out.
Outputs *outputs_create(const Settings *settings);
// Reports that are still alive keep the log and the report file open.
void outputs_destroy(Outputs *outputs);
void outputs_retain(Outputs *outputs);
void outputs_release(Outputs *outputs);
bool outputs_add_messenger(Outputs *outputs, VkDebugUtilsMessengerEXT handle,
                           const VkDebugUtilsMessengerCreateInfoEXT *info);
void outputs_remove_messenger(Outputs *outputs, VkDebugUtilsMessengerEXT handle);
// Logs a line about the layer itself, once in a process however often it is given.
void outputs_notice(Outputs *outputs, const char *line);

// The counts and summary of one device.
typedef struct Report Report;

// `safety_enforced` is the safety setting as it is applied. Returns NULL when memory runs out.
Report *report_create(Outputs *outputs, bool safety_enforced);
// Writes the summary. A report that is never destroyed writes it at exit.
void report_destroy(Report *report);
// Writes the summary early, for a process about to abort. It is never written twice.
void report_write_summary(Report *report);
void report_write_all_summaries(void);

typedef enum {
    FINDING_UNCAPTURED,  // an error, for the log, the report and the messengers
    FINDING_CALLED_BACK, // an error that the app's callback took in place of the log
    FINDING_CAPTURED,    // an error that a scope took, for the report alone
    FINDING_LET_THROUGH, // an error that safety=auto did not refuse the call for
    FINDING_WARNING,     // the call went on
} FindingFate;

typedef struct {
    RuleId rule;
    VkErrorTypeEXT type;
    FindingFate fate;
    const char *command;
    const char *message; // valid UTF-8 without control characters, except between its lines
    // What the call was made on, for messengers. The label may be NULL.
    VkObjectType object_type;
    uint64_t object_handle;
    const char *object_label;
} Finding;

// Counts the finding and shows it, within `message_limit`.
void report_finding(Report *report, const Finding *finding);
// For a call on a device that is gone. It counts as device 0. Null `outputs` means stderr.
void report_finding_without_device(Outputs *outputs, const Finding *finding);
// Whether a portability warning is still to be shown. Later ones are only counted.
bool report_awaits_first(const Report *report, RuleId rule);
void report_count(Report *report, RuleId rule, uint64_t occurrences);
void report_loss(Report *report, VkDeviceLostReasonEXT reason, const char *command,
                 const char *message);

// Why the layer could not check something. docs/report.md explains each.
typedef enum {
    UNCHECKED_NOT,
    UNCHECKED_STRUCT,
    UNCHECKED_VALUE,
    UNCHECKED_COMMAND,
    UNCHECKED_HANDLE,
    UNCHECKED_OBJECT,
    UNCHECKED_SHADER,
    UNCHECKED_NOT_FOLLOWED,
    UNCHECKED_LIMIT,
    UNCHECKED_MISTAKE,
    UNCHECKED_INTERNAL,
    UNCHECKED_REASON_COUNT
} UncheckedReason;

typedef enum {
    UNIT_OBJECT,
    UNIT_RECORDING,
    UNIT_CALL,
    UNIT_COUNT
} UncheckedUnit;

// Each object, recording or other call is counted once, under the first reason that it had.
void report_unchecked(Report *report, UncheckedUnit unit, UncheckedReason reason);
void report_recording_begun(Report *report);

// Notes for the summary that breaking `rule` would be mended by requesting this.
// Cheap, and writes no shared memory, when the need is already known.
void report_needs_feature(Report *report, RuleId rule, WebGpuFeature feature);
void report_needs_limit(Report *report, RuleId rule, WebGpuLimit limit, uint64_t value);
// Notes a breach of `rule` that no request mends, so that the summary does not promise that a
// request mends them all. As cheap as the two above.
void report_needs_rewrite(Report *report, RuleId rule);
