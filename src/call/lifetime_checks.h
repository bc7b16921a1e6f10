// Destroying, freeing and resetting objects.
#pragma once

#include "core/check.h"
#include "core/walk.h"

// What a walk of a recording has found. `whole` is its result, and `context` leads the message.
Outcome check_walk(Check *c, RuleId rule, const Walk *walk, bool whole, const char *context);

Outcome check_from_pool(Check *c, const Object *member, const Object *pool);
// `in_use` is whether unfinished work uses it.
Outcome check_finished_with(Check *c, const Object *object, bool in_use);
