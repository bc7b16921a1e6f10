// Tells a sweep's results: findings on stdout, progress on a terminal, and all of it in the report.
#pragma once

#include "cli/sweep/trials.h"
#include "platform/append_file.h"

typedef struct {
    const char *given_faults; // the user's own `fail` setting, or NULL
    bool has_report;
    AppendFile report;
    int report_error; // an errno value, or 0
    bool shows_progress;
    uint32_t told;
    uint32_t counts[OUTCOME_COUNT];
} Results;

// `report_file` may be NULL. Gives up if it cannot be opened.
Results results_begin(const char *report_file, const char *given_faults);
void results_show_progress(Results *results, const Plan *plan);
void results_hide_progress(Results *results);
// Tells of the trials that have been judged, in the plan's order.
void results_catch_up(Results *results, Plan *plan);
// Tells the totals, and returns the exit status.
int results_conclude(Results *results, const Plan *plan);
