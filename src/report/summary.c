#include "report/summary.h"

#include <stdlib.h>

const char *const unchecked_unit_names[UNIT_COUNT] = {"objects", "recordings", "calls"};

const char *const unchecked_reason_names[UNCHECKED_REASON_COUNT] = {
    [UNCHECKED_STRUCT] = "unknown-struct",     [UNCHECKED_VALUE] = "unknown-value",
    [UNCHECKED_COMMAND] = "unknown-command",   [UNCHECKED_HANDLE] = "unknown-handle",
    [UNCHECKED_OBJECT] = "unchecked-object",   [UNCHECKED_SHADER] = "unvalidated-shader",
    [UNCHECKED_NOT_FOLLOWED] = "not-followed", [UNCHECKED_LIMIT] = "layer-limit",
    [UNCHECKED_MISTAKE] = "earlier-mistake",   [UNCHECKED_INTERNAL] = "internal",
};

static void add_entry(Summary *summary, SummaryEntry entry, Effort work, uint64_t requests)
{
    entry.work = work;
    entry.requests = requests;
    summary->entries[summary->entry_count++] = entry;
}

static void add_rule(Summary *summary, const Report *report, uint32_t index)
{
    const PortabilityNotes *notes = &report->portability[index];
    RuleId rule = RULE_FIRST_PORTABILITY + index;
    if (summary->counts[rule] == 0)
        return;
    uint64_t limits = atomic_load(&notes->limits);
    uint64_t features = atomic_load(&notes->features);
    bool rewrite = atomic_load(&notes->needs_rewrite) || (!limits && !features);
    SummaryEntry entry = {
        .rule = rule,
        .count = summary->counts[rule],
        .shared = (limits != 0) + (features != 0) + rewrite > 1,
        .first_message = atomic_load(&notes->first_message),
        .advice = remedies[index].advice,
    };
    if (limits)
        add_entry(summary, entry, EFFORT_LIMIT, limits);
    if (features)
        add_entry(summary, entry, EFFORT_FEATURE, features);
    if (rewrite)
        add_entry(summary, entry,
                  remedies[index].work == EFFORT_UNAVAILABLE ? EFFORT_UNAVAILABLE : EFFORT_REWRITE,
                  0);
    summary->required_features |= features;
    summary->portability_rule_count++;
}

static int compare_entries(const void *left, const void *right)
{
    const SummaryEntry *a = left;
    const SummaryEntry *b = right;
    if (a->work != b->work)
        return a->work < b->work ? -1 : 1;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return (a->rule > b->rule) - (a->rule < b->rule);
}

// Dawn does not add all the features that one depends on, so the request names them too.
static uint64_t features_to_request(uint64_t needed, WebGpuProfile granted)
{
    const WebGpuProfile defaults = webgpu_default_profile();
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++)
        if (has_bit(needed, feature))
            webgpu_request_feature(&granted, feature);
    uint64_t features = 0;
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++)
        if (granted.features[feature] && !defaults.features[feature])
            features |= UINT64_C(1) << feature;
    return features;
}

// Leaves out the defaults, and a limit that follows from one before it.
static void add_requests(Summary *summary, const Report *report)
{
    summary->required_features =
        features_to_request(summary->required_features, report->outputs->requested);
    WebGpuProfile granted = webgpu_default_profile();
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++) {
        uint64_t value = atomic_load(&report->needed_limits[limit]);
        summary->limit_values[limit] = value;
        if (webgpu_limit_is_better(limit, value, granted.limits[limit]) &&
            webgpu_request_limit(&granted, limit, value))
            summary->required_limits |= UINT64_C(1) << limit;
    }
}

Summary *summary_create(const Report *report)
{
    Summary *summary = calloc(1, sizeof(*summary));
    if (!summary)
        return NULL;
    summary->device = report->device;
    summary->safety_enforced = report->safety_enforced;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        uint64_t for_log = atomic_load(&report->counts[rule].for_log);
        uint64_t limit = report->outputs->message_limit;
        summary->counts[rule] = atomic_load(&report->counts[rule].occurrences);
        summary->not_logged[rule] = for_log > limit ? for_log - limit : 0;
    }
    summary->recordings = atomic_load(&report->recordings);
    for (UncheckedUnit unit = 0; unit < UNIT_COUNT; unit++) {
        for (UncheckedReason reason = 0; reason < UNCHECKED_REASON_COUNT; reason++)
            summary->unchecked[unit][reason] = atomic_load(&report->unchecked[unit][reason]);
    }
    for (uint32_t index = 0; index < RULE_PORTABILITY_COUNT; index++)
        add_rule(summary, report, index);
    qsort(summary->entries, summary->entry_count, sizeof(SummaryEntry), compare_entries);
    add_requests(summary, report);
    return summary;
}
