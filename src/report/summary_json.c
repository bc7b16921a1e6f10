// The summary as a line of the report.
#include "report/json.h"
#include "report/summary.h"

#include <stdlib.h>

// Bounds on the text for every feature and limit, and for one rule's count.
#define REQUESTS_CAPACITY ((size_t)(WEBGPU_FEATURE_COUNT + WEBGPU_LIMIT_COUNT) * 80)
#define COUNT_CAPACITY ((size_t)96)

static const char *const work_names[EFFORT_COUNT] = {"limit", "feature", "rewrite", "unavailable"};

static void add_features(Text *json, const char *key, uint64_t features)
{
    json_open(json, key, '[');
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++)
        if (has_bit(features, feature))
            json_string(json, NULL, webgpu_feature_names[feature]);
    json_close(json, ']');
}

static void add_limits(Text *json, const char *key, const Summary *summary, uint64_t limits)
{
    json_open(json, key, '{');
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++)
        if (has_bit(limits, limit))
            json_number(json, webgpu_limits[limit].name, summary->limit_values[limit]);
    json_close(json, '}');
}

static void add_entry(Text *json, const Summary *summary, const SummaryEntry *entry)
{
    json_open(json, NULL, '{');
    json_string(json, "rule", rules[entry->rule].id);
    json_string(json, "work", work_names[entry->work]);
    json_number(json, "count", entry->count);
    if (entry->work == EFFORT_LIMIT)
        add_limits(json, "limits", summary, entry->requests);
    if (entry->work == EFFORT_FEATURE)
        add_features(json, "features", entry->requests);
    json_string(json, "first", entry->first_message);
    json_string(json, "advice", entry->advice);
    json_close(json, '}');
}

static void add_unchecked(Text *json, const Summary *summary)
{
    json_open(json, "unchecked", '{');
    for (UncheckedUnit unit = 0; unit < UNIT_COUNT; unit++) {
        json_open(json, unchecked_unit_names[unit], '{');
        for (UncheckedReason reason = 0; reason < UNCHECKED_REASON_COUNT; reason++) {
            if (summary->unchecked[unit][reason])
                json_number(json, unchecked_reason_names[reason], summary->unchecked[unit][reason]);
        }
        json_close(json, '}');
    }
    json_close(json, '}');
}

bool summary_write_json(const Summary *summary, Outputs *outputs)
{
    if (!outputs_have_report(outputs))
        return true;
    size_t capacity = (RULE_COUNT + UNIT_COUNT * UNCHECKED_REASON_COUNT) * COUNT_CAPACITY +
                      (summary->entry_count + 1) * (JSON_STRING_CAPACITY + REQUESTS_CAPACITY);
    char *line = malloc(capacity);
    if (!line)
        return false;
    Text json = text_in(line, capacity);
    json_open_event(&json, summary->device, "summary");
    json_open(&json, "counts", '{');
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        if (summary->counts[rule])
            json_number(&json, rules[rule].id, summary->counts[rule]);
    json_close(&json, '}');
    json_string(&json, "safety", summary->safety_enforced ? "enforce" : "warn");
    add_features(&json, "requiredFeatures", summary->required_features);
    add_limits(&json, "requiredLimits", summary, summary->required_limits);
    json_open(&json, "portability", '[');
    for (uint32_t i = 0; i < summary->entry_count; i++)
        add_entry(&json, summary, &summary->entries[i]);
    json_close(&json, ']');
    json_number(&json, "recordings", summary->recordings);
    add_unchecked(&json, summary);
    json_close(&json, '}');
    outputs_append_report(outputs, line);
    free(line);
    return true;
}
