#include "state/walk.h"

#include "state/device.h"
#include "state/labels.h"
#include "util/text.h"

bool walk_to(Walk *walk, Ref ref, uint64_t detail)
{
    if (!ref)
        return true;
    Object *object = ref_get(ref);
    if (!object) {
        ObjectKind kind = ref_address(ref)->kind;
        bool freed =
            kind == KIND_DeviceMemory || kind == KIND_DescriptorSet || kind == KIND_CommandBuffer;
        walk->broken = ref;
        walk->problem = freed ? "has been freed" : "has been destroyed";
        return false;
    }
    if (walk->visit && !walk->visit(walk, object, detail))
        return false;
    if (walk->stamp)
        progress_stamp(&walk->device->progress, object, walk->stamp);
    const ObjectClass *object_class = object_kinds[object->kind].object_class;
    bool has_more = object_class && object_class->walk && object->soundness == OBJECT_SOUND;
    bool is_set = object->kind == KIND_DescriptorSet;
    walk->sets_entered += is_set;
    bool sound = (!object->backing || walk_to(walk, object->backing, 0)) &&
                 (!has_more || object_class->walk(walk, object, detail));
    walk->sets_entered -= is_set;
    if (!sound && !walk->holder && walk->broken != ref)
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
