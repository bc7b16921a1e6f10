// The rule table, generated from each subject's rows in src/api/*/AREA.tsv.
#pragma once

#include "generated/rule_ids.h"
#include "registry/doubts.h"

typedef enum {
    RULE_CLASS_SAFETY,
    RULE_CLASS_PORTABILITY,
    RULE_CLASS_FAILURE, // names an error that no rule raised
    RULE_CLASS_NONE,    // has no counterpart in Vulkan
    RULE_CLASS_LATER,   // not checked yet
} RuleClass;

// What safety=auto does with a broken safety rule.
typedef enum {
    POLICY_NONE,     // it is no safety rule
    POLICY_REFUSE,   // the call could make a driver touch memory that it should not, or block
    POLICY_IF_ASKED, // drivers put up with it: refused only if the app asked for WebGPU's model
    POLICY_REPORT,   // never refused
    POLICY_COUNT
} Policy;

typedef struct {
    const char *id;
    RuleClass rule_class;
    const char *class_name;
    const char *webgpu_operation;
    const char *commands; // comma-separated
    const char *condition;
    const char *vuids; // comma-separated, or empty
    Policy policy;
    const char *policy_name;
    Doubts lifted_by; // it is not applied while any of this is in doubt
} Rule;

// "sampler.lod-order" is rules[RULE_SAMPLER_LOD_ORDER]. Rules are sorted by class, in the order of
// RuleClass, so the portability rules are the range from RULE_FIRST_PORTABILITY.
extern const Rule rules[RULE_COUNT];
