// What a port to WebGPU does about each portability rule, generated from src/api/*/remedies.tsv.
#pragma once

#include "rules/rules.h"

// In order of effort.
typedef enum {
    EFFORT_LIMIT,
    EFFORT_FEATURE,
    EFFORT_REWRITE,
    EFFORT_UNAVAILABLE,
    EFFORT_COUNT
} Effort;

typedef struct {
    Effort work;        // what the rule usually means
    const char *advice; // how to do without a limit or a feature
} Remedy;

// Indexed by the rule's id less RULE_FIRST_PORTABILITY.
extern const Remedy remedies[RULE_PORTABILITY_COUNT];
