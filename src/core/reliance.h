// What an object cannot be used without: its backing, and any parts such as a framebuffer's views.
#pragma once

#include "core/labels.h"

// The backing, which may be NO_REF, and then each part.
static inline bool object_relies_on(const Object *object, uint32_t index, Ref *ref)
{
    *ref = object->backing;
    if (index == 0)
        return true;
    const ObjectClass *object_class = object_kinds[object->kind].object_class;
    return object_class && object_class->part && object_is_described(object) &&
           object_class->part(object, index - 1, ref);
}

#define FOR_EACH_RELIANCE(ref, object) \
    for (Ref ref##_index = 0, ref = NO_REF; object_relies_on(object, (uint32_t)ref##_index, &ref); \
         ref##_index++)

// An object that is gone although something needs it. Zeroed, all is there.
typedef struct {
    Ref broken;
    const Object *holder; // what needs it, or NULL
} Breakage;

Breakage find_any_breakage(Ref ref, const Object *holder);

// Looks at the object, which `holder` needs, and at all that it relies on. NO_REF is whole.
ALWAYS_INLINE Breakage find_breakage(Ref ref, const Object *holder)
{
    // The usual chain ends in memory, and nothing on it has parts.
    const Object *last = last_backing(ref_get(ref));
    bool whole = last && last->kind != KIND_Image && last->kind != KIND_Framebuffer;
    return LIKELY(whole) || !ref ? (Breakage){NO_REF} : find_any_breakage(ref, holder);
}

typedef struct {
    char text[2 * sizeof(Name) + 64];
} BreakageText;

// Such as `device memory "heap", which buffer "vertices" relies on, has been freed`.
BreakageText breakage_text(Device *device, Breakage breakage);
// The same with another ending, for an object that is spoiled in some other way.
BreakageText breakage_text_as(Device *device, Breakage breakage, const char *problem);

COLD void object_add_new_reach(Object *object, Reach reach);

// Marks the object, and all that it relies on. Each is written to only once in its life.
ALWAYS_INLINE void object_add_reach(const Object *object, Reach reach)
{
    if (UNLIKELY(object && ~object_reach(object) & reach))
        object_add_new_reach((Object *)object, reach);
}
