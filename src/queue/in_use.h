// Whether the app may destroy, reset, rewrite or resubmit an object.
//
// It may once it has awaited all work that uses the object. Otherwise there is a finding, however
// fast the GPU is. The driver is then asked only to choose between two: the call's own rule if the
// work still runs, and submit.work-awaited if it happens to have ended.
#pragma once

#include "core/check.h"
#include "queue/commit.h"

// Work that the app has not awaited. Zeroed, there is none.
typedef struct {
    Stamp stamp;
    bool running;
} Pending;

Pending find_pending(Device *device, const Object *object);

// A command buffer and its pool are stamped by each submit.
static inline Reach reach_to_stamp(const Object *object)
{
    bool has_commands = object->kind == KIND_CommandBuffer || object->kind == KIND_CommandPool;
    return has_commands ? 0 : object_reach(object);
}

ALWAYS_INLINE bool object_is_awaited(const Progress *progress, const Object *object)
{
    return !progress->sending_external && !(progress->unstamped & reach_to_stamp(object)) &&
           stamp_is_awaited(progress,
                            atomic_load_explicit(&object->last_use, memory_order_relaxed)) &&
           !object->last_use_by_queue;
}

// For work that uses the object, or something that relies on it. It may take the progress lock.
ALWAYS_INLINE Pending object_pending(Device *device, const Object *object)
{
    return LIKELY(object_is_awaited(device->progress, object)) ? (Pending){0}
                                                               : find_pending(device, object);
}

Pending stamp_pending(Device *device, Stamp stamp);

// Whether unawaited work uses the object, and the same for work that also still runs. They are for
// where a correct program may well hear yes, and never wait.
bool object_is_unawaited(Device *device, const Object *object);
bool object_is_busy(Device *device, const Object *object);

// For work that has ended. `rule` is the one that would apply if it had not.
COLD Outcome check_awaited(Check *c, RuleId rule, const Object *object, Stamp stamp);

// `id` is the rule, and the rest its sentence, for work that still runs.
#define REQUIRE_AWAITED(c, id, object, pending, ...) \
    do { \
        Pending unawaited = (pending); \
        REQUIRE_ID(c, id, !unawaited.running, __VA_ARGS__); \
        if (UNLIKELY(unawaited.stamp) && !unawaited.running) \
            TRY(check_awaited(c, id, (const Object *)(object), unawaited.stamp)); \
    } while (0)

#define REQUIRE_UNUSED(c, rule, object, ...) \
    REQUIRE_AWAITED(c, RULE_##rule, object, object_pending((c)->device, (const Object *)(object)), \
                    __VA_ARGS__)
