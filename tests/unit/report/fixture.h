// A device's report whose log and JSON Lines go to files of the test.
#pragma once

#include "report/report.h"
#include "support/test.h"

typedef struct {
    Outputs *outputs;
    Report *report;
} Reporting;

Settings reporting_settings(void);
Reporting reporting_start(Settings settings);
void reporting_end(Reporting reporting);

void raise_finding(Report *report, RuleId rule, FindingFate fate, const char *message);

char *log_text(void);
char *report_text(void);
char *summary_line(void);
// Has Python's parser read every line of the report.
void expect_valid_json_lines(void);
