// Visits everything that the GPU reaches through an object, to see that it is all still there.
#pragma once

#include "core/object.h"

// Meets a live object before the walk goes on from it. If it returns false, the walk ends with
// nothing `broken`.
typedef bool (*Visitor)(Walk *walk, Object *object, uint64_t detail);

struct Walk {
    Device *device;
    Stamp stamp;     // marks each object as used by this submission, unless 0
    bool submitting; // in both walks of a submit, when update-after-bind descriptors count too
    const Visitor *visitors; // NULL, or one for each kind, which may be NULL
    uint32_t sets_entered;   // above 0 while it is among a descriptor set's objects
    // The first set that was written after its bind. The walk goes on, as drivers put up with that.
    const Object *rewritten;
    // Set when a step returns false:
    Ref broken;
    const char *problem; // completes "<broken> ...", such as "has been destroyed"
    Object *holder;      // what referred to `broken`, or NULL
    RuleId rule;         // RULE_COUNT, unless a class knows better than the caller
};

static inline Walk walk_begin(Device *device, Stamp stamp)
{
    return (Walk){.device = device, .stamp = stamp, .rule = RULE_COUNT};
}

// NO_REF is fine.
bool walk_to(Walk *walk, Ref ref, uint64_t detail);

// The same, and quicker, for a buffer, a view or a sampler. These lead on only to their backing,
// unless that ends in an image, which may have planes.
ALWAYS_INLINE bool walk_to_resource(Walk *walk, Ref ref)
{
    const Object *last = walk->stamp || walk->visitors ? NULL : last_backing(ref_get(ref));
    return (last && last->kind != KIND_Image) || walk_to(walk, ref, 0);
}

// For an ObjectClass.walk that finds its object spoiled in some other way. Returns false.
bool walk_fail(Walk *walk, const Object *object, const char *problem);

typedef struct {
    char text[640];
} WalkProblem;

// Such as `device memory "heap", which buffer "vertices" relies on, has been freed`.
WalkProblem walk_problem(const Walk *walk);
