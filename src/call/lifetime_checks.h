// Destroying, freeing and resetting objects.
#pragma once

#include "queue/in_use.h"

Outcome check_from_pool(Check *c, const Object *member, const Object *pool);
Outcome check_finished_with(Check *c, const Object *object, Pending pending);
