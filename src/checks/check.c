#include "checks/check.h"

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
        c->recorder->findings[rule - RULE_FIRST_PORTABILITY]++;
        c->recorder->recording.has_findings = true;
    } else {
        report_count(c->device->report, rule, 1);
    }
}

bool check_wants(Check *c, RuleId rule)
{
    if (check_is_on(c, rule))
        report_needs_rewrite(c->device->report, rule);
    return check_wants_mendable(c, rule);
}

bool check_wants_mendable(Check *c, RuleId rule)
{
    if (c->repeating)
        return c->device->rule_modes[rule] == RULE_IS_ENFORCED;
    switch (c->device->rule_modes[rule]) {
    case RULE_IS_OFF:
        return false;
    case RULE_IS_NOTED:
        if (report_awaits_first(c->device->report, rule) && !is_listed(c->warnings, rule))
            return true;
        count_repeat(c, rule);
        return false;
    case RULE_IS_WARNED:
        return !is_listed(c->warnings, rule);
    default:
        return true;
    }
}

static void write_cause(const Check *c, Cause *cause, const char *format, va_list arguments)
{
    Text text = TEXT_IN(cause->text);
    text_addv(&text, format, arguments);
    if (!c->recorder || c->recorder->stage != BUFFER_RECORDING)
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

bool check_fail(Check *c, RuleId rule, const char *format, ...)
{
    Cause *cause = cause_create(rule, c->command);
    if (cause) {
        va_list arguments;
        va_start(arguments, format);
        write_cause(c, cause, format, arguments);
        va_end(arguments);
    }
    bool refuses = c->device->rule_modes[rule] == RULE_IS_ENFORCED;
    if (refuses) {
        set_error(c, cause);
    } else if (cause) {
        cause->next_warning = c->warnings;
        c->warnings = cause;
    }
    return refuses;
}

bool check_inherit(Check *c, Cause *deeper, const char *format, ...)
{
    Cause *cause = cause_create_above(deeper, c->command);
    if (cause) {
        va_list arguments;
        va_start(arguments, format);
        write_cause(c, cause, format, arguments);
        va_end(arguments);
    }
    set_error(c, cause);
    return false;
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

bool check_out_of_memory(Check *c)
{
    set_error(c, NULL);
    return false;
}

bool check_recast_as_out_of_memory(Check *c, VkResult result)
{
    if (c->error != cause_without_memory()) {
        c->error->type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT;
        c->error->result = result;
    }
    return false;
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
