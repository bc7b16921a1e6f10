// A still copy of a device's findings, sorted for showing.
#pragma once

#include "report/tally.h"
#include "rules/remedies.h"

// A portability rule under one kind of work. A rule whose occurrences mean different work has an
// entry for each.
typedef struct {
    RuleId rule;
    Effort work;
    uint64_t count;            // of the whole rule
    bool shared;               // the rule has other entries
    uint64_t requests;         // a bit for each limit or feature, by `work`
    const char *first_message; // may be NULL
    const char *advice;
} SummaryEntry;

typedef struct {
    uint32_t device;
    bool safety_enforced;
    uint64_t counts[RULE_COUNT];
    uint64_t not_logged[RULE_COUNT];
    uint64_t recordings;
    uint64_t unchecked[UNIT_COUNT][UNCHECKED_REASON_COUNT];
    // What to request: that which the settings asked for, and that which the run needed besides.
    uint64_t required_features;
    uint64_t required_limits;
    uint64_t limit_values[WEBGPU_LIMIT_COUNT];
    uint32_t portability_rule_count;
    uint32_t entry_count;
    SummaryEntry entries[3 * RULE_PORTABILITY_COUNT]; // by work, then most frequent first
} Summary;

extern const char *const unchecked_unit_names[UNIT_COUNT];
extern const char *const unchecked_reason_names[UNCHECKED_REASON_COUNT];

static inline bool has_bit(uint64_t bits, unsigned index)
{
    return bits >> index & 1;
}

// To be freed with free(), before the report. Returns NULL when memory runs out.
Summary *summary_create(const Report *report);

// Each returns false when memory runs out.
bool summary_write_json(const Summary *summary, Outputs *outputs);
bool summary_write_log(const Summary *summary, Outputs *outputs);
