#include "api/command_buffer/use_checks.h"

#include "api/descriptor/bound_sets_checks.h"

static COLD Outcome explain_fault(Check *c, Blame blame, const DescriptorSet *set,
                                  const DescriptorAccess *access, DescriptorFault fault)
{
    REQUIRE_ID(c, blame.rule, fault.gap, "%s%s", blame.context,
               breakage_text(c->device, fault.breakage).text);
    char problem[128];
    Text text = TEXT_IN(problem);
    text_addf(&text, "is used although its %s %s", ELEMENT_NAME(access->binding, access->element),
              fault.gap ? fault.gap : "");
    REQUIRE_ID(c, blame.rule, !fault.gap, "%s%s", blame.context,
               breakage_text_as(c->device, (Breakage){REF(set), blame.holder}, problem).text);
    return FINE;
}

Outcome check_set_whole(Check *c, Blame blame, const DescriptorSet *set, const SetNeeds *needs,
                        bool updatable)
{
    if (set->untracked)
        return FINE;
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, needs,
                         updatable ? DESCRIPTORS_UPDATABLE : DESCRIPTORS_SETTLED) {
        DescriptorFault fault = access_fault(&access, &set->base.object);
        if (UNLIKELY(is_fault(fault)))
            return explain_fault(c, blame, set, &access, fault);
    }
    DescriptorAccess place;
    DescriptorFault fault = find_array_fault(c->device, set, needs, updatable, &place);
    return UNLIKELY(is_fault(fault)) ? explain_fault(c, blame, set, &place, fault) : FINE;
}

static Outcome check_set_use(Check *c, Blame blame, const DescriptorSet *set, const Use *use)
{
    REQUIRE_ID(c, rule_as(blame.rule, POLICY_IF_ASKED),
               use->further || use->version == set_version(set),
               "%s%s has been updated since it was bound", blame.context, NAME(set));
    if (!use->detail ||
        set_recalls(set, SET_SUITS_ACTION,
                    set_answer_key(c->device, set, SET_SUITS_ACTION, use->detail), NULL))
        return FINE;
    return check_set_whole(c, blame, set, set_use_needs(c->device, use->detail), false);
}

Outcome check_uses_whole(Check *c, Blame blame, const CommandBuffer *commands)
{
    if (commands->recording.whole_at == recording_changes(c->device))
        return FINE;
    FOR_EACH_USE (use, &commands->uses) {
        Breakage breakage = find_breakage(use->ref, blame.holder);
        REQUIRE_ID(c, blame.rule, !breakage.broken, "%s%s", blame.context,
                   breakage_text(c->device, breakage).text);
        const Object *object = ref_address(use->ref);
        if (object->kind == KIND_DescriptorSet && !breakage.broken && object_is_described(object))
            TRY(check_set_use(c, blame, (const DescriptorSet *)object, use));
    }
    return FINE;
}

Outcome check_secondary_unchanged(Check *c, Blame blame, const Use *use)
{
    REQUIRE_ID(c, blame.rule, use_secondary(use) || !ref_get(use->ref), VUID("00072 03876") "%s%s",
               blame.context,
               breakage_text_as(c->device, (Breakage){use->ref, blame.holder},
                                "has been reset or recorded again")
                   .text);
    return FINE;
}

Outcome check_still_executor(Check *c, const CommandBuffer *commands, const Use *use)
{
    const CommandBuffer *secondary = use_secondary(use);
    Ref executor = secondary ? secondary->recording.executor : NO_REF;
    REQUIRE(c, BUNDLE_ONE_PRIMARY,
            !executor || executor == REF(commands) ||
                commands->level != VK_COMMAND_BUFFER_LEVEL_PRIMARY,
            VUID("00070 03874") "%s is invalid: %s, which lacks SIMULTANEOUS_USE, has since been "
                                "recorded into %s",
            NAME(commands), NAME(secondary), ref_name(c->device, executor).text);
    return FINE;
}

Outcome check_recording_whole(Check *c, Blame blame, const CommandBuffer *commands)
{
    TRY(check_uses_whole(c, blame, commands));
    FOR_EACH_WATCHED (watched, commands) {
        const Use *use = &commands->uses.items[watched->index];
        if (ref_address(use->ref)->kind != KIND_CommandBuffer)
            continue;
        TRY(check_secondary_unchanged(c, blame, use));
        const CommandBuffer *secondary = use_secondary(use);
        if (secondary)
            TRY(check_recording_whole(
                c, (Blame){blame.rule, blame.context, &secondary->base.object}, secondary));
    }
    return FINE;
}
