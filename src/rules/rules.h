// The rule table, generated from the .tsv files in this folder.
#pragma once

#include "generated/rule_ids.h"

typedef enum {
    RULE_CLASS_SAFETY,
    RULE_CLASS_PORTABILITY,
    RULE_CLASS_FAILURE, // names an error that no rule raised
    RULE_CLASS_NONE,    // has no counterpart in Vulkan
    RULE_CLASS_LATER,   // not checked yet
} RuleClass;

typedef struct {
    const char *id;
    RuleClass rule_class;
    const char *class_name;
    const char *webgpu_operation;
    const char *commands; // comma-separated
    const char *condition;
    const char *vuids; // comma-separated, or empty
} Rule;

// "sampler.lod-order" is rules[RULE_SAMPLER_LOD_ORDER]. Rules are sorted by class, in the order of
// RuleClass, so the portability rules are the range from RULE_FIRST_PORTABILITY.
extern const Rule rules[RULE_COUNT];
