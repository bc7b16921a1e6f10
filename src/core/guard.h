// Guards: the checks of handles, pointers, structure types and enums that vk.xml implies. They are
// generated for each command and struct from the pieces below, and run before a command's hook.
// A hook may therefore take each handle that was guarded to have a filled-in record, and each
// required pointer to be there. An enum may still hold any value, if the rule is not enforced.
//
// Guards skip what vk.xml marks `noautovalidity`, since such members may hold junk. For those, and
// for what GUARDED_BY_HAND takes over, a check calls these pieces or guard_VkStructName itself.
// Where vk.xml says too much or too little, src/registry/guard_exceptions.tsv corrects it.
#pragma once

#include "core/check.h"
#include "generated/struct_guards.h"

// Takes a struct's member or a command's parameter out of the generated guard. It stands at file
// scope, beside the code that does the job instead. For a command, it covers its aliases.
#define GUARDED_BY_HAND(owner, member) _Static_assert(1, #owner #member)

// Names explicit valid usages that only repeat what guards check, such as a handle being valid. It
// stands at file scope, beside the code that relies on those guards.
#define GUARDS_COVER(vuids) _Static_assert(1, vuids)

// A member or parameter, for a message.
typedef struct {
    const char *name;
    uint32_t index;
} Field;

#define NO_INDEX UINT32_MAX
#define FIELD(name) ((Field){name, NO_INDEX})
#define ELEMENT(name, index) ((Field){name, index})

// Says what is wrong with a handle that has no record, or an invalid or opaque one. Returns false.
COLD Outcome guard_unsound_handle(Check *c, ObjectKind kind, uint64_t handle, Field field);
COLD Object *guard_unusual_record(Check *c, ObjectKind kind, uint64_t handle, Field field);
// Passes the doubt about a doubted object on to the call that uses it.
COLD void guard_doubted(Check *c, const Object *object);
// Sees that what the object is built on is alive and has memory. In a vkCmd*, also notes the use.
Outcome guard_backing(Check *c, Object *object, Field field);
// guard_use, for an object that the recording has not used yet.
Use *guard_first_use(Check *c, ObjectKind kind, uint64_t handle, Field field);

// The handle's filled-in record, or NULL, which ends the check. It looks at nothing else.
ALWAYS_INLINE Object *guard_record(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    Object *object = device_lookup(c->device, kind, handle);
    if (LIKELY(object && object->soundness == OBJECT_SOUND))
        return object;
    return guard_unusual_record(c, kind, handle, field);
}

// The use of a handle in the recording, which notes it if it is new. NULL ends the check.
//
// This is the one way in which a Check writes to a record. The uses are also the cache in which a
// command finds its objects, and a refused command spoils the recording whatever it has noted.
ALWAYS_INLINE Use *guard_use(Check *c, ObjectKind kind, uint64_t handle, Field field,
                             Object **object)
{
    Use *use = use_set_first(&c->recorder->uses, kind, handle);
    if (UNLIKELY(!use))
        use = guard_first_use(c, kind, handle, field);
    *object = use ? ref_address(use->ref) : NULL;
    if (LIKELY(use))
        use->checkpoint = c->recorder->recording.checkpoint;
    return use;
}

// guard_record, and a vkCmd* call also checks the object's backing and notes the use.
ALWAYS_INLINE Object *guard_handle(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    // Layouts and templates are only read while recording, and may be destroyed after it. A
    // secondary or a set is noted by its hook, with a detail.
    bool is_noted = kind != KIND_PipelineLayout && kind != KIND_DescriptorSetLayout &&
                    kind != KIND_DescriptorUpdateTemplate && kind != KIND_CommandBuffer &&
                    kind != KIND_DescriptorSet;
    if (!is_noted || !c->recorder)
        return guard_record(c, kind, handle, field);
    Object *object = NULL;
    guard_use(c, kind, handle, field, &object);
    return object;
}

#define GUARD(c, type, handle, field) \
    ((type *)guard_handle(c, KIND_##type, (uint64_t)(handle), field))
#define GUARD_RECORD(c, type, handle, field) \
    ((type *)guard_record(c, KIND_##type, (uint64_t)(handle), field))

// For a handle that may be junk: it only keeps those of invalid objects from the driver.
Outcome guard_not_invalid(Check *c, ObjectKind kind, uint64_t handle, Field field);

COLD Outcome guard_missing_pointer(Check *c, const char *name);
COLD Outcome guard_wrong_type(Check *c, VkStructureType type, const char *struct_name);

ALWAYS_INLINE Outcome guard_pointer(Check *c, const void *pointer, const char *name)
{
    return LIKELY(pointer) ? FINE : guard_missing_pointer(c, name);
}

COLD void guard_unreviewed_chain(Check *c, const void *chain);

// A struct that the checks have not been reviewed against puts the call in doubt.
ALWAYS_INLINE void guard_chain(Check *c, const void *chain)
{
    if (UNLIKELY(chain) && c->device->may_meet_unreviewed)
        guard_unreviewed_chain(c, chain);
}

// For a chain that is not empty: it ends, and holds each struct once, where it belongs.
Outcome guard_links(Check *c, const void *chain, VkStructureType owner);
// The sType and chain of the structs that the driver is to fill in.
Outcome guard_outputs(Check *c, const void *first, size_t count, size_t size, VkStructureType type,
                      const char *name, bool is_array);
COLD Outcome guard_allocator(Check *c, const VkAllocationCallbacks *allocator);
// For a length or a mask that is 0 and must not be. `ending` is that of its VUID. These rules
// only report, so the guard goes on.
COLD void guard_zero(Check *c, RuleId rule, const char *name, const char *ending);

COLD void guard_unreviewed_command(Check *c);

// Whether the API version or an enabled extension defines the value, or may. One that is not
// reviewed puts the call in doubt.
bool enum_is_defined(Check *c, EnumId id, int64_t value);
COLD bool unusual_flags_are_defined(Check *c, EnumId bits, uint64_t flags);

static inline bool flags_are_defined(Check *c, EnumId bits, uint64_t flags)
{
    return LIKELY(!(flags & ~c->device->defined_bits[bits])) ||
           unusual_flags_are_defined(c, bits, flags);
}

// For a command of an extension that WebGPU has no counterpart of.
Outcome guard_foreign_command(Check *c);

Outcome guard_enum(Check *c, EnumId id, int64_t value, Field field);
COLD Outcome guard_undefined_flags(Check *c, EnumId bits, uint64_t flags, Field field);
// For a flags type that has no bits yet.
Outcome guard_reserved(Check *c, uint64_t flags, Field field);
// For a member whose type is the FlagBits enum itself.
Outcome guard_bit(Check *c, EnumId bits, uint64_t bit, Field field);

static inline Outcome guard_flags(Check *c, EnumId bits, uint64_t flags, Field field)
{
    return flags_are_defined(c, bits, flags) ? FINE : guard_undefined_flags(c, bits, flags, field);
}
