#include "api/submit/submit_webgpu.h"

#include "api/buffer/buffer.h"
#include "api/descriptor/descriptor_set.h"

// `mapped` is NULL if the caller keeps no count.
static Outcome check_unmapped(Check *c, Ref resource, MappedBuffers *mapped)
{
    const Object *object = ref_get(resource);
    object = object && object->kind == KIND_BufferView ? ref_get(object->backing) : object;
    if (!object || object->kind != KIND_Buffer)
        return FINE;
    if (mapped)
        mapped->met_unused |= !atomic_load_explicit(&object->last_use, memory_order_relaxed);
    if (!check_is_on(c, RULE_SUBMIT_BUFFERS_UNMAPPED) || !buffer_is_mapped((const Buffer *)object))
        return FINE;
    if (mapped && c->device->rule_modes[RULE_SUBMIT_BUFFERS_UNMAPPED] == RULE_IS_NOTED &&
        !report_awaits_first(c->device->report, RULE_SUBMIT_BUFFERS_UNMAPPED))
        mapped->repeats++;
    else
        REQUIRE(c, SUBMIT_BUFFERS_UNMAPPED, false, "it uses %s, whose memory is mapped",
                NAME(object));
    return FINE;
}

Outcome check_portable_resource(Check *c, Ref resource)
{
    return check_unmapped(c, resource, NULL);
}

static Outcome check_contents(Check *c, const DescriptorSet *set, const Use *use,
                              MappedBuffers *mapped)
{
    const SetNeeds *needs = set_use_needs(c->device, use->detail);
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, needs, needs ? DESCRIPTORS_SETTLED : 0)
        TRY(access.use->repeats ? FINE : check_unmapped(c, access_resource(&access), mapped));
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, NULL, DESCRIPTORS_SETTLED) {
        Breakage breakage = find_breakage(access_resource(&access), NULL);
        REQUIRE(c, SUBMIT_BOUND_RESOURCES_ALIVE, !breakage.broken || use->further,
                "%s of %s, which was bound: %s", ELEMENT_NAME(access.binding, access.element),
                NAME(set), breakage_text(c->device, breakage).text);
    }
    return FINE;
}

static Outcome check_set(Check *c, const DescriptorSet *set, const Use *use, MappedBuffers *mapped)
{
    uint64_t key = set_answer_key(c->device, set, SET_IS_PORTABLE, use->detail);
    MappedBuffers own = {0};
    if (!set_recalls(set, SET_IS_PORTABLE, key, &own.repeats)) {
        bool faultless = false;
        TRY_FAULTLESS(c, faultless, check_contents(c, set, use, &own));
        if (faultless && !own.met_unused && !use->further)
            set_remember(set, SET_IS_PORTABLE, key, own.repeats);
    }
    mapped->repeats += own.repeats;
    mapped->met_unused |= own.met_unused;
    return FINE;
}

Outcome check_portable_uses(Check *c, const CommandBuffer *commands, MappedBuffers *mapped)
{
    FOR_EACH_USE (use, &commands->uses) {
        const Object *object = ref_get(use->ref);
        const DescriptorSet *set = (const DescriptorSet *)object;
        if (object && object->kind != KIND_DescriptorSet)
            TRY(check_unmapped(c, use->ref, mapped));
        else if (object && object->soundness == OBJECT_SOUND && !set->untracked)
            TRY(check_set(c, set, use, mapped));
    }
    return FINE;
}

Outcome check_portable_event(Check *c, const Object *event)
{
    const Device *device = c->device;
    REQUIRE(c, SUBMIT_NO_HOST_GATING,
            device->next.GetEventStatus(device->handle, (VkEvent)object_handle(event)) !=
                VK_EVENT_RESET,
            "it waits for the host to set %s", NAME(event));
    return FINE;
}
