// Fails the calls that the `fail` setting names.
#pragma once

#include "settings/settings.h"

// Whether injection_next must see each call, for the setting or for a sweep.
bool injection_is_wanted(const Settings *settings);

// Counts a call of the app's. Returns the failure to give in place of the driver's answer, or
// VK_SUCCESS.
VkResult injection_next(const Settings *settings, CommandId command);
