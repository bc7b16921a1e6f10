#include "report/report.h"

#include "platform/lifetime.h"
#include "report/json.h"
#include "report/summary.h"
#include "report/tally.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINE_CAPACITY (JSON_STRING_CAPACITY + 1024)

// Under process_lock(), oldest first.
static Report *live_reports;
static uint32_t devices_created;

Report *report_create(Outputs *outputs, bool safety_enforced)
{
    Report *report = calloc(1, sizeof(*report));
    if (!report)
        return NULL;
    outputs_retain(outputs);
    report->outputs = outputs;
    report->process = process_id();
    report->safety_enforced = safety_enforced;
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++)
        atomic_init(&report->needed_limits[limit], outputs->requested.limits[limit]);

    process_lock();
    report->device = ++devices_created;
    Report **link = &live_reports;
    while (*link)
        link = &(*link)->next;
    *link = report;
    process_unlock();
    return report;
}

void report_write_summary(Report *report)
{
    // A forked child holds a copy of its parent's counts, which the parent will write.
    if (report->process != process_id() || atomic_exchange(&report->summarized, true))
        return;
    Summary *summary = summary_create(report);
    bool written = summary && summary_write_json(summary, report->outputs) &&
                   summary_write_log(summary, report->outputs);
    if (!written)
        outputs_notice(report->outputs, "out of memory while writing the summary");
    free(summary);
}

RUNS_AT_EXIT void report_write_all_summaries(void)
{
    process_lock();
    for (Report *report = live_reports; report; report = report->next)
        report_write_summary(report);
    process_unlock();
}

void report_destroy(Report *report)
{
    if (!report)
        return;
    process_lock();
    Report **link = &live_reports;
    while (*link != report)
        link = &(*link)->next;
    *link = report->next;
    process_unlock();

    report_write_summary(report);
    for (size_t i = 0; i < RULE_PORTABILITY_COUNT; i++)
        free(atomic_load(&report->portability[i].first_message));
    outputs_release(report->outputs);
    free(report);
}

static bool is_portability(RuleId rule)
{
    return (uint32_t)rule - RULE_FIRST_PORTABILITY < RULE_PORTABILITY_COUNT;
}

static PortabilityNotes *notes_of(Report *report, RuleId rule)
{
    return &report->portability[rule - RULE_FIRST_PORTABILITY];
}

bool report_awaits_first(const Report *report, RuleId rule)
{
    return is_portability(rule) &&
           !atomic_load_explicit(&report->portability[rule - RULE_FIRST_PORTABILITY].seen,
                                 memory_order_relaxed);
}

void report_count(Report *report, RuleId rule, uint64_t occurrences)
{
    atomic_fetch_add_explicit(&report->counts[rule].occurrences, occurrences, memory_order_relaxed);
}

void report_unchecked(Report *report, UncheckedUnit unit, UncheckedReason reason)
{
    atomic_fetch_add_explicit(&report->unchecked[unit][reason], 1, memory_order_relaxed);
}

void report_recording_begun(Report *report)
{
    atomic_fetch_add_explicit(&report->recordings, 1, memory_order_relaxed);
}

static bool is_refusal(const Finding *finding)
{
    return finding->fate != FINDING_WARNING && finding->fate != FINDING_LET_THROUGH &&
           rules[finding->rule].rule_class != RULE_CLASS_FAILURE;
}

static void log_finding(Report *report, const Finding *finding)
{
    if (!is_refusal(finding) || atomic_exchange(&report->advised, true)) {
        outputs_log(report->outputs, finding->message);
        return;
    }
    char lines[VK_MAX_ERROR_MESSAGE_SIZE_EXT + 256];
    Text text = TEXT_IN(lines);
    text_addf(&text,
              "%s\n  refused: to let it through, use --mute %s or --safety warn "
              "(VKSCOPE_MUTE, VKSCOPE_SAFETY)",
              finding->message, rules[finding->rule].id);
    outputs_log(report->outputs, lines);
}

static bool keep_if_first(Report *report, const Finding *finding)
{
    PortabilityNotes *notes = notes_of(report, finding->rule);
    if (atomic_exchange(&notes->seen, true))
        return false;
    // Without memory the summary goes without this example.
    atomic_store(&notes->first_message, strdup(finding->message));
    return true;
}

static const char *type_name(VkErrorTypeEXT type)
{
    if (type == VK_ERROR_TYPE_OUT_OF_MEMORY_EXT)
        return "out-of-memory";
    return type == VK_ERROR_TYPE_INTERNAL_EXT ? "internal" : "validation";
}

static void append_finding(Outputs *outputs, uint32_t device, const Finding *finding)
{
    char line[LINE_CAPACITY];
    Text json = TEXT_IN(line);
    json_open_event(&json, device, finding->fate == FINDING_WARNING ? "warning" : "error");
    json_string(&json, "rule", rules[finding->rule].id);
    json_string(&json, "class", rules[finding->rule].class_name);
    json_string(&json, "type", type_name(finding->type));
    json_string(&json, "command", finding->command);
    json_string(&json, "message", finding->message);
    json_boolean(&json, "captured", finding->fate == FINDING_CAPTURED);
    json_boolean(&json, "refused", is_refusal(finding));
    json_close(&json, '}');
    outputs_append_report(outputs, line);
}

static bool count_within_limit(const Report *report, _Atomic uint64_t *count)
{
    return atomic_fetch_add(count, 1) < report->outputs->message_limit;
}

void report_finding(Report *report, const Finding *finding)
{
    report_count(report, finding->rule, 1);
    if (is_portability(finding->rule) && !keep_if_first(report, finding) &&
        finding->fate == FINDING_WARNING)
        return;

    RuleCounts *counts = &report->counts[finding->rule];
    bool captured = finding->fate == FINDING_CAPTURED;
    if (outputs_have_report(report->outputs) &&
        count_within_limit(report, captured ? &counts->captured : &counts->uncaptured))
        append_finding(report->outputs, report->device, finding);
    if (captured)
        return;
    if (finding->fate != FINDING_CALLED_BACK && count_within_limit(report, &counts->for_log))
        log_finding(report, finding);
    // A valid program must not notice the layer, and many print or stop on any message.
    if (finding->fate != FINDING_WARNING || !is_portability(finding->rule))
        outputs_call_messengers(report->outputs, finding);
}

void report_finding_without_device(Outputs *outputs, const Finding *finding)
{
    if (!outputs) {
        fprintf(stderr, "%s\n", finding->message);
        return;
    }
    if (atomic_fetch_add(&outputs->findings_without_device, 1) < outputs->message_limit) {
        append_finding(outputs, 0, finding);
        outputs_log(outputs, finding->message);
    }
    outputs_call_messengers(outputs, finding);
}

void report_loss(Report *report, VkDeviceLostReasonEXT reason, const char *command,
                 const char *message)
{
    bool destroyed = reason == VK_DEVICE_LOST_REASON_DESTROYED_EXT;
    char line[LINE_CAPACITY];
    Text json = TEXT_IN(line);
    json_open_event(&json, report->device, "lost");
    json_string(&json, "reason", destroyed ? "destroyed" : "unknown");
    json_string(&json, "command", command);
    json_string(&json, "message", message);
    json_close(&json, '}');
    outputs_append_report(report->outputs, line);
    if (!destroyed)
        outputs_log(report->outputs, message);
}

static void set_bit(_Atomic uint64_t *bits, unsigned index)
{
    uint64_t bit = UINT64_C(1) << index;
    if (!(atomic_load_explicit(bits, memory_order_relaxed) & bit))
        atomic_fetch_or(bits, bit);
}

void report_needs_rewrite(Report *report, RuleId rule)
{
    if (!is_portability(rule))
        return;
    atomic_bool *needed = &notes_of(report, rule)->needs_rewrite;
    if (!atomic_load_explicit(needed, memory_order_relaxed))
        atomic_store(needed, true);
}

void report_needs_feature(Report *report, RuleId rule, WebGpuFeature feature)
{
    if (feature >= WEBGPU_FEATURE_COUNT)
        report_needs_rewrite(report, rule);
    else if (is_portability(rule))
        set_bit(&notes_of(report, rule)->features, feature);
}

void report_needs_limit(Report *report, RuleId rule, WebGpuLimit limit, uint64_t value)
{
    if (!is_portability(rule))
        return;
    // An offset needs the largest power of two that divides it.
    if (webgpu_limits[limit].limit_class == LIMIT_CLASS_ALIGNMENT)
        value &= ~value + 1;
    if (!webgpu_limit_is_obtainable(limit, value)) {
        report_needs_rewrite(report, rule);
        return;
    }
    set_bit(&notes_of(report, rule)->limits, limit);
    _Atomic uint64_t *needed = &report->needed_limits[limit];
    uint64_t known = atomic_load_explicit(needed, memory_order_relaxed);
    while (webgpu_limit_is_better(limit, value, known))
        if (atomic_compare_exchange_weak(needed, &known, value))
            break;
}
