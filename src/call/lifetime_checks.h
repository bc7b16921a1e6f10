// Destroying, freeing and resetting objects.
#pragma once

#include "queue/in_use.h"

Outcome check_from_pool(Check *c, const Object *member, const Object *pool);
Outcome check_finished_with(Check *c, const Object *object, Pending pending);
// Which allocators are compatible cannot be known, so it asks only for both or neither.
Outcome check_same_allocator(Check *c, const Object *object,
                             const VkAllocationCallbacks *allocator);
