#include "core/guard.h"

#include "core/reliance.h"
#include "util/text.h"

// See layer/instance_call.h.
static bool is_stand_in(const Device *device)
{
    return !device->physical;
}

static Name field_name(Field field)
{
    Name name;
    Text text = TEXT_IN(name.text);
    text_add(&text, field.name);
    if (field.index != NO_INDEX)
        text_addf(&text, "[%u]", field.index);
    return name;
}

#define FIELD_NAME(field) (field_name(field).text)

// Leads a sentence about a member, whose name is its first argument. See errors/vuid.h.
#define IMPLICIT(ending) "{%s-" ending "}"

// The VUIDs that the rule's row cites are only examples.
static Outcome without_vuid(Check *c, const Cause *seen, Outcome outcome)
{
    Cause *cause = c->warnings != seen ? c->warnings : c->error;
    if (cause && cause != cause_without_memory())
        cause->has_no_vuid = true;
    return outcome;
}

static bool find_on_other_device(const Device *device, ObjectKind kind, uint64_t handle, Name *name)
{
    const Object *object = NULL;
    mutex_lock(&device_map.mutex);
    for (DispatchEntry *entry = device_map.entries; entry && !object; entry = entry->next) {
        if (entry->owner && entry->owner != device)
            object = device_lookup(entry->owner, kind, handle);
    }
    if (object)
        *name = object_label(object);
    mutex_unlock(&device_map.mutex);
    return object != NULL;
}

static const Object *find_as_other_kind(Device *device, uint64_t handle)
{
    const Object *object = NULL;
    for (ObjectKind kind = 0; kind < KIND_COUNT && !object; kind++)
        object = object_table_find(&device->tables[kind], handle);
    return object;
}

static Outcome explain_unknown_handle(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    const char *noun = object_kinds[kind].noun;
    // Extensions have often made a handle optional.
    if (!handle && c->doubts & DOUBT_CALL)
        return cannot_tell(UNCHECKED_STRUCT);
    INSIST(c, DEVICE_HANDLE_ALIVE, handle,
           IMPLICIT("parameter") "%s is VK_NULL_HANDLE, not a live %s", field.name,
           FIELD_NAME(field), noun);
    // A driver gives the handle of a destroyed object to the next one of its kind.
    if (atomic_load(&c->device->created_unseen[kind]))
        return cannot_tell(UNCHECKED_HANDLE);
    Name name;
    Grave grave;
    bool buried = object_table_find_grave(device_table(c->device, kind), NO_REF, handle, &grave,
                                          name.text, sizeof name.text);
    Name elsewhere;
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE, !find_on_other_device(c->device, kind, handle, &elsewhere),
           IMPLICIT("parent commonparent") "%s is %s %s, which belongs to another device",
           field.name, FIELD_NAME(field), noun, elsewhere.text);
    INSIST(c, DEVICE_HANDLE_ALIVE, !buried,
           IMPLICIT("parameter") "%s is %s, which has been destroyed", field.name,
           FIELD_NAME(field), handle_name(kind, handle, name.text).text);
    const Object *other = find_as_other_kind(c->device, handle);
    INSIST(c, DEVICE_HANDLE_ALIVE, !other, IMPLICIT("parameter") "%s is %s, not a live %s",
           field.name, FIELD_NAME(field), NAME(other), noun);
    INSIST(c, DEVICE_HANDLE_ALIVE, device_doubts(c->device) & DOUBT_HANDLES,
           IMPLICIT("parameter") "%s (0x%" PRIx64 ") is not a live %s", field.name,
           FIELD_NAME(field), handle, noun);
    return cannot_tell(UNCHECKED_HANDLE);
}

Outcome guard_unsound_handle(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    const Object *object = device_lookup(c->device, kind, handle);
    if (!object)
        return explain_unknown_handle(c, kind, handle, field);
    if (object->soundness == OBJECT_INVALID)
        return check_inherit(c, object->cause, "%s %s is invalid", FIELD_NAME(field),
                             LABEL(object));
    return cannot_tell(UNCHECKED_OBJECT);
}

static Doubts doubts_about(const Check *c, ObjectKind kind)
{
    switch (kind) {
    case KIND_Buffer:
    case KIND_BufferView:
        return DOUBT_BUFFERS;
    case KIND_Image:
    case KIND_ImageView:
    case KIND_Sampler:
    case KIND_Framebuffer:
        return DOUBT_IMAGES;
    case KIND_DeviceMemory:
        return DOUBT_MEMORY;
    case KIND_RenderPass:
        return c->recorder ? DOUBT_IMAGES : DOUBT_CALL;
    case KIND_DescriptorSet:
    case KIND_DescriptorUpdateTemplate:
    case KIND_PipelineLayout:
        return DOUBT_SETS | DOUBT_CALL;
    case KIND_QueryPool:
        return DOUBT_QUERIES | DOUBT_CALL;
    // Their payloads are not followed, which is all the leniency that they need.
    case KIND_Fence:
    case KIND_Semaphore:
        return 0;
    default:
        return DOUBT_CALL;
    }
}

void guard_doubted(Check *c, const Object *object)
{
    check_doubt(c, doubts_about(c, object->kind), UNCHECKED_OBJECT);
}

Object *guard_unusual_record(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    Object *object = device_lookup(c->device, kind, handle);
    if (object && object->soundness == OBJECT_DOUBTED) {
        guard_doubted(c, object);
        return object;
    }
    keep_ending(c, guard_unsound_handle(c, kind, handle, field));
    return NULL;
}

void guard_unreviewed_chain(Check *c, const void *chain)
{
    // The structs of a device hold features, which say nothing about that call itself.
    if (c->command == COMMAND_CreateDevice || !chain_has_unreviewed(chain))
        return;
    check_doubt_call(c, UNCHECKED_STRUCT);
    // A submit's struct may signal semaphores, which later calls then wait for.
    if (command_table[c->command].family == COMMAND_QueueSubmit)
        device_doubt(c->device, DOUBT_SYNC);
}

void guard_unreviewed_command(Check *c)
{
    check_doubt_call(c, UNCHECKED_COMMAND);
    if (!c->recorder)
        device_doubt(c->device, command_changes(command_name(c->command)) & ~(Doubts)DOUBT_HANDLES);
}

Outcome guard_not_invalid(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    const Object *object = c->device->mints_invalid ? device_lookup(c->device, kind, handle) : NULL;
    return object && object->soundness == OBJECT_INVALID
               ? guard_unsound_handle(c, kind, handle, field)
               : FINE;
}

// The valid usages that ask for a resource to have memory.
#define BOUND_VUIDS \
    VUID("00003 00010 00031 00035 00119 00121 00176 00192 00220 00225 00256 00258 00935 01020 " \
         "01932 07966 00628 02708 02714 03360 08785")

static Outcome check_backing(Check *c, Object *object, Field field)
{
    if (object->unbound && object->cause)
        return check_inherit(c, object->cause, "%s %s has no memory, since binding it failed",
                             FIELD_NAME(field), LABEL(object));
    REQUIRE(c, MEMORY_BOUND_BEFORE_USE, !object->unbound,
            BOUND_VUIDS "%s %s is not bound to memory", FIELD_NAME(field), LABEL(object));
    Breakage breakage = find_breakage(object_ref(object), NULL);
    bool lacks_memory = ref_address(breakage.broken)->kind == KIND_DeviceMemory;
    REQUIRE_ID(c, lacks_memory ? RULE_MEMORY_BOUND_BEFORE_USE : RULE_DEVICE_HANDLE_ALIVE,
               !breakage.broken, "%s: %s", FIELD_NAME(field),
               breakage_text(c->device, breakage).text);
    return FINE;
}

Outcome guard_backing(Check *c, Object *object, Field field)
{
    const Cause *seen = c->warnings;
    if (object->kind != KIND_Buffer || UNLIKELY(!object_is_backed(object)))
        TRY(without_vuid(c, seen, check_backing(c, object, field)));
    if (!c->recorder)
        return FINE;
    // Whether a swapchain's image is acquired changes from one submit to the next.
    const Object *last = last_backing(object);
    bool watched = object->kind == KIND_Framebuffer || (last && last->kind == KIND_SwapchainKHR);
    CommandBuffer *commands = (CommandBuffer *)c->recorder;
    const Use *use = watched ? command_buffer_watch(commands, object, 0)
                             : command_buffer_use(commands, object, 0);
    return use ? FINE : check_out_of_memory(c);
}

Use *guard_first_use(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    Object *object = guard_record(c, kind, handle, field);
    bool noted = object && keep_ending(c, guard_backing(c, object, field));
    return noted ? use_set_first(&c->recorder->uses, kind, handle) : NULL;
}

// Reports a broken guard.
#define BROKEN(c, rule, ...) \
    (check_wants(c, rule) && check_fail(c, rule, __VA_ARGS__) ? WRONG : FINE)

Outcome guard_missing_pointer(Check *c, const char *name)
{
    TRY(BROKEN(c, RULE_DEVICE_STRUCT_WELL_FORMED, IMPLICIT("parameter") "%s is NULL", name, name));
    return check_stop(c);
}

Outcome guard_wrong_type(Check *c, VkStructureType type, const char *struct_name)
{
    // A driver knows from the command which struct it gets.
    return BROKEN(c, rule_as(RULE_DEVICE_STRUCT_WELL_FORMED, POLICY_IF_ASKED),
                  IMPLICIT("sType") "sType (%d) is not that of %s", "sType", (int)type,
                  struct_name);
}

void guard_zero(Check *c, RuleId rule, const char *name, const char *ending)
{
    if (check_wants(c, rule))
        check_fail(c, rule, "{%s-%s}%s must not be 0", name, ending, name);
}

Outcome guard_allocator(Check *c, const VkAllocationCallbacks *allocator)
{
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, allocator->pfnAllocation,
           VUID("00632") "pAllocator: pfnAllocation is NULL");
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, allocator->pfnReallocation,
           VUID("00633") "pAllocator: pfnReallocation is NULL");
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, allocator->pfnFree,
           VUID("00634") "pAllocator: pfnFree is NULL");
    REQUIRE_AS(
        c, POLICY_REPORT, DEVICE_STRUCT_WELL_FORMED,
        !allocator->pfnInternalAllocation == !allocator->pfnInternalFree,
        VUID("00635") "pAllocator: only one of pfnInternalAllocation and pfnInternalFree is NULL");
    return FINE;
}

// A physical device may be asked about all that it supports, which may be newer than the build.
static bool may_be_asked_about(EnumId id, int64_t value)
{
    enum {
        FIRST_VALUE_OF_EXTENSIONS = 1000000000
    };
    return enumerations[id].bitmask || value >= FIRST_VALUE_OF_EXTENSIONS ||
           enumerant_find(id, value);
}

bool enum_is_defined(Check *c, EnumId id, int64_t value)
{
    if (is_stand_in(c->device))
        return may_be_asked_about(id, value);
    const Enumerant *enumerant = enumerant_find(id, value);
    bool available = enumerant && enumerant_is_available(enumerant, c->device->available);
    if (!available && !c->device->newer_than_build)
        return false;
    // A known value may have come by a newer extension, and means no more for that.
    if (!enumerant || !enumerant->reviewed)
        check_doubt_call(c, UNCHECKED_VALUE);
    return true;
}

bool unusual_flags_are_defined(Check *c, EnumId bits, uint64_t flags)
{
    // A mask with a name of its own, such as VK_SHADER_STAGE_ALL, may hold undefined bits.
    if (!is_single_bit(flags) && enumerant_find(bits, (int64_t)flags))
        return enum_is_defined(c, bits, (int64_t)flags);
    bool defined = true;
    FOR_EACH_BIT (bit, flags & ~c->device->defined_bits[bits])
        defined &= enum_is_defined(c, bits, (int64_t)(UINT64_C(1) << bit));
    return defined;
}

// A driver indexes tables with an enum, but only tests the flag bits that it knows.
static Outcome undefined(Check *c, EnumId id, int64_t value, Field field)
{
    const Enumerant *known = enumerant_find(id, value);
    RuleId rule = rule_as(RULE_DEVICE_ENUM_VALID, refuse_if(!known && !enumerations[id].bitmask &&
                                                            !is_stand_in(c->device)));
    if (known)
        return BROKEN(c, rule, IMPLICIT("parameter") "%s holds %s, which needs %s", field.name,
                      FIELD_NAME(field), known->name, extension_table[known->providers[0]].name);
    return BROKEN(c, rule, IMPLICIT("parameter") "%s holds %s, which is not a defined %s",
                  field.name, FIELD_NAME(field), enum_name(id, value).text, enumerations[id].name);
}

Outcome guard_enum(Check *c, EnumId id, int64_t value, Field field)
{
    return enum_is_defined(c, id, value) ? FINE : undefined(c, id, value, field);
}

Outcome guard_undefined_flags(Check *c, EnumId bits, uint64_t flags, Field field)
{
    return undefined(c, bits, (int64_t)(flags & ~c->device->defined_bits[bits]), field);
}

Outcome guard_reserved(Check *c, uint64_t flags, Field field)
{
    if (is_stand_in(c->device))
        return FINE;
    if (flags && c->device->newer_than_build)
        check_doubt_call(c, UNCHECKED_VALUE);
    return flags && !c->device->newer_than_build
               ? BROKEN(c, rule_as(RULE_DEVICE_ENUM_VALID, POLICY_IF_ASKED),
                        IMPLICIT("zerobitmask") "%s (0x%" PRIx64 ") is reserved and must be 0",
                        field.name, FIELD_NAME(field), flags)
               : FINE;
}

Outcome guard_bit(Check *c, EnumId bits, uint64_t bit, Field field)
{
    // Unlike a flag, this selects: a sample count, a stage, an aspect.
    TRY(flags_are_defined(c, bits, bit) || enumerant_find(bits, (int64_t)bit)
            ? guard_flags(c, bits, bit, field)
            : BROKEN(c, RULE_DEVICE_ENUM_VALID,
                     IMPLICIT("parameter") "%s holds %s, which is not a defined %s", field.name,
                     FIELD_NAME(field), enum_name(bits, (int64_t)bit).text,
                     enumerations[bits].name));
    return bit && !is_single_bit(bit) && !enumerant_find(bits, (int64_t)bit)
               ? BROKEN(c, RULE_DEVICE_ENUM_VALID,
                        IMPLICIT("parameter") "%s (%s) must be a single bit", field.name,
                        FIELD_NAME(field), enum_name(bits, (int64_t)bit).text)
               : FINE;
}

Outcome guard_foreign_command(Check *c)
{
    REQUIRE(c, DEVICE_NO_FOREIGN_EXTENSIONS, false, "WebGPU has nothing like %s",
            extension_table[command_table[c->command].provider].name);
    return FINE;
}
