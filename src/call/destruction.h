// Calls that destroy objects.
#pragma once

#include "call/call.h"

// Does all of a vkDestroy* call: it checks the handle, ends the record, and has the driver destroy
// the object, now or once the GPU has finished with it. A command without a hook comes straight
// here.
void destroy_object(Call *call, ObjectKind kind, uint64_t handle, const char *name,
                    const VkAllocationCallbacks *allocator);

// The same for one element of vkFreeCommandBuffers or vkFreeDescriptorSets, whose pool it checks
// too. Each element is judged alone.
void free_pooled(Call *call, ObjectKind kind, uint64_t pool, uint64_t handle, Field field);

// Carries out the deferred destructions whose work has ended. `pool` is one that the app has locked
// for this call, or NULL.
void destroy_finished(Device *device, const Pool *pool);
