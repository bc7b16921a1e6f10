#include "instance_call.h"

#include "core/guard.h"
#include "platform/debugger.h"

#include <stdlib.h>
#include <string.h>

// check_device guards it, with the new device's own extensions.
GUARDED_BY_HAND(vkCreateDevice, pCreateInfo);

bool instance_prepare_checks(Instance *instance)
{
    Device *device = instance->stand_in = calloc(1, sizeof *device);
    if (!device)
        return false;
    device->instance = instance;
    device->settings = &instance->settings;
    // WebGPU's model is a device's, so only what would crash the driver is refused.
    memset(device->policy_modes, RULE_IS_WARNED, sizeof device->policy_modes);
    if (instance->settings.safety != SAFETY_WARN)
        device->policy_modes[POLICY_REFUSE] = RULE_IS_ENFORCED;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (rules[rule].rule_class == RULE_CLASS_SAFETY && !instance->settings.muted[rule])
            device->rule_modes[rule] = device->policy_modes[rules[rule].policy];
    }
    return true;
}

// Warnings are listed newest first, and the app should read the oldest first.
static void report(const Instance *instance, const Cause *cause, FindingFate fate)
{
    if (!cause)
        return;
    report(instance, cause->next_warning, fate);
    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    CommandId command = cause->command;
    cause_describe(cause, command, "", message);
    report_finding_without_device(instance->outputs, &(Finding){cause->rule, cause->type, fate,
                                                                command_name(command), message});
    if (instance->settings.on_error == ON_ERROR_BREAK)
        debugger_break();
    if (instance->settings.on_error == ON_ERROR_ABORT) {
        report_write_all_summaries();
        abort();
    }
}

bool instance_allows(Check *c, Outcome outcome)
{
    bool allows = !c->error;
    report(c->device->instance, c->warnings, FINDING_WARNING);
    if (c->error != cause_without_memory())
        report(c->device->instance, c->error, FINDING_UNCAPTURED);
    check_discard(c);
    return allows;
}
