// The vocabulary of the `fail` setting.
#pragma once

#include "settings/settings.h"

#define FAULT_KIND_COUNT 3

// Such as "out-of-memory", by FaultKind.
extern const char *const fault_kind_names[FAULT_KIND_COUNT];

// Whether the layer can make the command fail in this way.
bool command_can_fail(CommandId command, FaultKind kind);
