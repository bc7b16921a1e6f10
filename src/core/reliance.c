#include "core/reliance.h"

Breakage find_any_breakage(Ref ref, const Object *holder)
{
    const Object *object = ref_get(ref);
    if (!object)
        return (Breakage){ref, ref ? holder : NULL};
    FOR_EACH_RELIANCE (needed, object) {
        Breakage breakage = find_any_breakage(needed, object);
        if (breakage.broken)
            return breakage;
    }
    return (Breakage){NO_REF};
}

BreakageText breakage_text_as(Device *device, Breakage breakage, const char *problem)
{
    BreakageText result;
    Text text = TEXT_IN(result.text);
    text_add(&text, ref_name(device, breakage.broken).text);
    if (breakage.holder)
        text_addf(&text, ", which %s relies on,", NAME(breakage.holder));
    text_addf(&text, " %s", problem);
    return result;
}

BreakageText breakage_text(Device *device, Breakage breakage)
{
    ObjectKind kind = ref_address(breakage.broken)->kind;
    bool freed =
        kind == KIND_DeviceMemory || kind == KIND_DescriptorSet || kind == KIND_CommandBuffer;
    return breakage_text_as(device, breakage, freed ? "has been freed" : "has been destroyed");
}

void object_add_new_reach(Object *object, Reach reach)
{
    FOR_EACH_RELIANCE (needed, object)
        object_add_reach(ref_get(needed), reach);
    atomic_fetch_or(&object->reach, reach);
}
