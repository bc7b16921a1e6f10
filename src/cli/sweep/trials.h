// The runs that a sweep makes, and how each is judged from what the layer wrote down.
#pragma once

#include "cli/report_reader.h"
#include "cli/sweep/places.h"
#include "platform/child.h"
#include "settings/settings.h"

typedef enum {
    OUTCOME_HANDLED,
    OUTCOME_CRASH,
    OUTCOME_HANG,
    OUTCOME_MISUSE,
    OUTCOME_NOT_REACHED, // this time the app did not make the call
    OUTCOME_COUNT,
} Outcome;

// A validation error or a safety warning.
typedef struct {
    ReportValue rule; // "" for none
    ReportValue command;
} Misuse;

// One run, with one call made to fail.
typedef struct {
    CommandId command;
    FaultKind kind;
    uint64_t call;
    Place *site;

    bool judged;
    Outcome outcome;
    ChildEnd end;
    uint64_t process; // in which the call failed, or 0
    Place *crash;     // or NULL
    bool crash_in_layer;
    Misuse misuse;
} Trial;

typedef struct {
    Places places;
    VECTOR(Trial) trials;
    uint32_t site_count;
    VECTOR(Misuse) misuses; // that the clean run had too
} Plan;

// The two files in which the layer describes a run.
typedef struct {
    char *trace;
    char *report;
} RunFiles;

// Adds a trial for each call site of the clean run and each way in which its command can fail.
// Returns the signal of a process that crashed in that run, or 0.
int plan_from_clean_run(Plan *plan, const RunFiles *files);
void plan_finish(Plan *plan);

void trial_judge(Plan *plan, Trial *trial, const Job *job, const RunFiles *files);
// Such as "vkMapMemory:out-of-memory@2", after `given` if that is not NULL. The caller frees it.
char *trial_fail_value(const Trial *trial, const char *given);

static inline bool outcome_is_finding(Outcome outcome)
{
    return outcome != OUTCOME_HANDLED && outcome != OUTCOME_NOT_REACHED;
}
