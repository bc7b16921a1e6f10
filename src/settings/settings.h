// What the user asked for, read once for each instance.
#pragma once

#include "registry/commands.h"
#include "rules/rules.h"
#include "webgpu/profile.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <vulkan/vulkan_core.h>

typedef enum {
    SAFETY_AUTO,
    SAFETY_ENFORCE,
    SAFETY_WARN
} SafetyMode;
typedef enum {
    PORTABILITY_WARN,
    PORTABILITY_OFF,
    PORTABILITY_ENFORCE
} PortabilityMode;
typedef enum {
    RESULTS_VULKAN,
    RESULTS_WEBGPU
} ResultsMode;
typedef enum {
    ON_ERROR_LOG,
    ON_ERROR_BREAK,
    ON_ERROR_ABORT
} OnError;
typedef enum {
    FAULT_OUT_OF_MEMORY,
    FAULT_INTERNAL,
    FAULT_DEVICE_LOST
} FaultKind;

// One COMMAND:KIND@N of the `fail` setting.
typedef struct {
    CommandId family;
    FaultKind kind;
    uint64_t call; // counted from 1
    bool onwards;
} FaultRequest;

typedef struct {
    SafetyMode safety;
    PortabilityMode portability;
    ResultsMode results;
    WebGpuProfile webgpu; // `features` and `limits`
    bool muted[RULE_COUNT];
    char *log_file;    // NULL is stderr
    char *report_file; // NULL is none
    // A second copy of the report, which the vkscope command asks for and reads. NULL is none.
    char *command_report_file;
    bool run_by_command; // the process is under `vkscope run`
    uint64_t message_limit;
    OnError on_error;
    uint64_t memory_budget; // bytes; 0 is none
    FaultRequest *faults;
    uint32_t fault_count;
    uint64_t hang_timeout; // nanoseconds; 0 is none
    // One line for each wrong key or value, for the caller to show.
    char **complaints;
    uint32_t complaint_count;
} Settings;

// Reads the environment, vk_layer_settings.txt and the chain of `instance_info`, which may be NULL.
// Returns false, with nothing to finish, only when memory runs out.
bool settings_init(Settings *settings, const VkInstanceCreateInfo *instance_info);
// Reads only these bytes, as if they were a settings file called `name`.
bool settings_init_from_bytes(Settings *settings, const void *bytes, size_t size, const char *name);
// Reads only one setting. `source` names it in a complaint.
bool settings_init_from_value(Settings *settings, const char *key, const char *value,
                              const char *source);
void settings_finish(Settings *settings);
