#include "core/check.h"

#include "util/text.h"

#include <string.h>

static bool is_listed(const Cause *warnings, RuleId rule)
{
    while (warnings && warnings->rule != rule)
        warnings = warnings->next_warning;
    return warnings != NULL;
}

static void count_repeat(Check *c, RuleId rule)
{
    if (c->recorder) {
        c->recorder->findings->counts[rule - RULE_FIRST_PORTABILITY]++;
        c->recorder->findings->any = true;
    } else {
        report_count(c->device->report, rule, 1);
    }
}

static RuleMode mode_of(const Check *c, RuleId id)
{
    RuleMode mode = c->device->rule_modes[plain_rule(id)];
    Policy policy = id >> RULE_POLICY_SHIFT;
    bool is_safety = rules[plain_rule(id)].rule_class == RULE_CLASS_SAFETY;
    return policy && is_safety && mode != RULE_IS_OFF ? c->device->policy_modes[policy] : mode;
}

static bool is_lifted(Check *c, RuleId rule)
{
    Doubts local = c->doubts | (c->recorder ? c->recorder->recording.doubts : 0);
    // Those rules do not say what they rely on, and losing one costs no protection.
    if (rules[rule].rule_class == RULE_CLASS_PORTABILITY)
        return local & (DOUBT_CALL | DOUBT_RECORDING);
    if (!(rules[rule].lifted_by & (local | device_doubts(c->device))))
        return false;
    // A local doubt has been counted where it arose.
    if (!(rules[rule].lifted_by & local))
        check_note_unchecked(c, rules[rule].lifted_by & device_doubts(c->device) & DOUBT_FEATURES
                                    ? UNCHECKED_STRUCT
                                    : UNCHECKED_COMMAND);
    return true;
}

bool check_wants(Check *c, RuleId id)
{
    RuleId rule = plain_rule(id);
    if (check_is_on(c, rule) && !is_lifted(c, rule))
        report_needs_rewrite(c->device->report, rule);
    return check_wants_mendable(c, id);
}

bool check_wants_mendable(Check *c, RuleId id)
{
    RuleId rule = plain_rule(id);
    RuleMode mode = mode_of(c, id);
    c->broken_classes |= (uint8_t)(1U << rules[rule].rule_class);
    if (mode == RULE_IS_OFF || is_lifted(c, rule))
        return false;
    if (c->repeating)
        return mode == RULE_IS_ENFORCED;
    switch (mode) {
    case RULE_IS_NOTED:
        if (report_awaits_first(c->device->report, rule) && !is_listed(c->warnings, rule))
            return true;
        count_repeat(c, rule);
        return false;
    case RULE_IS_WARNED:
    case RULE_IS_LET_THROUGH:
        return !is_listed(c->warnings, rule);
    default:
        return true;
    }
}

static void write_cause(const Check *c, Cause *cause, const char *format, va_list arguments)
{
    Text text = TEXT_IN(cause->text);
    text_addv(&text, format, arguments);
    cause_take_tag(cause);
    if (!c->recorder || c->recorder->lifecycle != LIFECYCLE_RECORDING)
        return;
    const Recording *recording = &c->recorder->recording;
    Text place = TEXT_IN(cause->place);
    text_addf(&place, " (command %u)", recording->command_count);
    if (recording->groups.innermost) {
        text_add(&place, ", inside ");
        debug_group_add_path(&place, recording->groups.innermost);
    }
}

static void set_error(Check *c, Cause *cause)
{
    cause_release(c->error);
    c->error = cause ? cause : cause_without_memory();
}

bool check_fail(Check *c, RuleId id, const char *format, ...)
{
    Cause *cause = cause_create(plain_rule(id), c->command);
    if (cause) {
        va_list arguments;
        va_start(arguments, format);
        write_cause(c, cause, format, arguments);
        va_end(arguments);
    }
    RuleMode mode = mode_of(c, id);
    if (mode == RULE_IS_ENFORCED) {
        set_error(c, cause);
    } else if (cause) {
        cause->standing = mode == RULE_IS_LET_THROUGH ? STANDING_LET_THROUGH : STANDING_WARNING;
        cause->next_warning = c->warnings;
        c->warnings = cause;
    }
    return mode == RULE_IS_ENFORCED;
}

void check_note_unchecked(Check *c, UncheckedReason reason)
{
    check_doubt(c, 0, reason);
}

void check_doubt(Check *c, Doubts doubts, UncheckedReason reason)
{
    c->doubts |= doubts;
    if (!c->unchecked)
        c->unchecked = (uint8_t)reason;
}

void check_doubt_call(Check *c, UncheckedReason reason)
{
    Doubts changed = c->recorder ? command_changes(command_name(c->command)) : 0;
    check_doubt(c, DOUBT_CALL | changed, reason);
}

Outcome check_inherit(Check *c, Cause *deeper, const char *format, ...)
{
    Cause *cause = cause_create_above(deeper, c->command);
    if (cause) {
        va_list arguments;
        va_start(arguments, format);
        write_cause(c, cause, format, arguments);
        va_end(arguments);
    }
    set_error(c, cause);
    return WRONG;
}

void check_discard(Check *c)
{
    cause_release(c->error);
    c->error = NULL;
    while (c->warnings) {
        Cause *warning = c->warnings;
        c->warnings = warning->next_warning;
        cause_release(warning);
    }
}

Outcome check_out_of_memory(Check *c)
{
    set_error(c, NULL);
    return WRONG;
}

Outcome check_recast_as_out_of_memory(Check *c, VkResult result)
{
    if (c->error != cause_without_memory()) {
        c->error->type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT;
        c->error->result = result;
    }
    return WRONG;
}

static void prefix(Cause *cause, const char *context)
{
    char rest[sizeof cause->text];
    memcpy(rest, cause->text, sizeof rest);
    Text text = TEXT_IN(cause->text);
    text_addf(&text, "%s: %s", context, rest);
}

void check_add_context(Check *c, const Cause *seen, const char *format, ...)
{
    char context[sizeof(Name) * 2];
    Text text = TEXT_IN(context);
    va_list arguments;
    va_start(arguments, format);
    text_addv(&text, format, arguments);
    va_end(arguments);
    if (c->error && c->error != cause_without_memory())
        prefix(c->error, context);
    for (Cause *warning = c->warnings; warning != seen; warning = warning->next_warning)
        prefix(warning, context);
}
