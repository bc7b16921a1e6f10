// Destroying, freeing and resetting objects.
#pragma once

#include "checks/check.h"

bool check_from_pool(Check *c, const Object *member, const Object *pool);
// `in_use` is whether unfinished work uses it.
bool check_finished_with(Check *c, const Object *object, bool in_use);
