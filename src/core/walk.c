#include "core/walk.h"

#include "core/device.h"
#include "core/labels.h"
#include "queue/progress.h"
#include "util/text.h"

static COLD bool fail_for_ended(Walk *walk, Ref ref)
{
    ObjectKind kind = ref_address(ref)->kind;
    bool freed =
        kind == KIND_DeviceMemory || kind == KIND_DescriptorSet || kind == KIND_CommandBuffer;
    walk->broken = ref;
    walk->problem = freed ? "has been freed" : "has been destroyed";
    return false;
}

ALWAYS_INLINE bool meet(Walk *walk, Object *object, uint64_t detail)
{
    Visitor visit = walk->visitors ? walk->visitors[object->kind] : NULL;
    if (visit && !visit(walk, object, detail))
        return false;
    if (walk->stamp && atomic_load_explicit(&object->last_use, memory_order_relaxed) != walk->stamp)
        progress_stamp(walk->device->progress, object, walk->stamp);
    return true;
}

// Most backings are memory or a pool, where the walk ends.
ALWAYS_INLINE bool walk_to_backing(Walk *walk, Ref ref)
{
    Object *object = ref_get(ref);
    bool is_last =
        object && (object->kind == KIND_DeviceMemory || object->kind == KIND_DescriptorPool);
    return is_last ? meet(walk, object, 0) : !ref || walk_to(walk, ref, 0);
}

bool walk_to(Walk *walk, Ref ref, uint64_t detail)
{
    Object *object = ref_get(ref);
    if (UNLIKELY(!object))
        return !ref || fail_for_ended(walk, ref);
    if (!meet(walk, object, detail))
        return false;
    const ObjectClass *object_class = object_kinds[object->kind].object_class;
    bool sound = walk_to_backing(walk, object->backing);
    if (sound && object_class && object_class->walk && object_is_described(object)) {
        bool is_set = object->kind == KIND_DescriptorSet;
        walk->sets_entered += is_set;
        sound = object_class->walk(walk, object, detail);
        walk->sets_entered -= is_set;
    }
    if (UNLIKELY(!sound) && !walk->holder && walk->broken != ref)
        walk->holder = object;
    return sound;
}

bool walk_fail(Walk *walk, const Object *object, const char *problem)
{
    walk->broken = object_ref(object);
    walk->problem = problem;
    return false;
}

WalkProblem walk_problem(const Walk *walk)
{
    WalkProblem problem;
    Text text = TEXT_IN(problem.text);
    text_add(&text, ref_name(walk->device, walk->broken).text);
    if (walk->holder)
        text_addf(&text, ", which %s relies on,", NAME(walk->holder));
    text_addf(&text, " %s", walk->problem);
    return problem;
}
