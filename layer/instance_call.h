// A call that is made on an instance or a physical device. It has only a guard, and no scope can
// catch what that finds: findings go to the instance's log, report and messengers. A Check needs a
// device, so each instance keeps an empty one to stand in, which knows how rules are to be treated.
#pragma once

#include "core/check.h"

// Returns false when memory runs out.
bool instance_prepare_checks(Instance *instance);

// NULL if the device is null or destroyed.
static inline Instance *instance_of_device(VkDevice handle)
{
    const Device *device = device_find(handle);
    return device ? device->instance : NULL;
}

static inline Check instance_check(const Instance *instance, CommandId command)
{
    return (Check){.device = instance ? instance->stand_in : NULL, .command = command};
}

// Reports what the guard has found, and says whether the call goes on.
bool instance_allows(Check *c, Outcome outcome);
