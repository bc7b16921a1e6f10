#include "fixture.h"

Settings reporting_settings(void)
{
    return (Settings){
        .webgpu = webgpu_default_profile(),
        .log_file = test_path("log"),
        .report_file = test_path("report"),
        .message_limit = 10,
    };
}

Reporting reporting_start(Settings settings)
{
    Outputs *outputs = outputs_create(&settings);
    ASSERT(outputs);
    Report *report = report_create(outputs, true);
    ASSERT(report);
    return (Reporting){outputs, report};
}

void reporting_end(Reporting reporting)
{
    report_destroy(reporting.report);
    outputs_destroy(reporting.outputs);
}

void raise_finding(Report *report, RuleId rule, FindingFate fate, const char *message)
{
    report_finding(report, &(Finding){
                               .rule = rule,
                               .type = VK_ERROR_TYPE_VALIDATION_EXT,
                               .fate = fate,
                               .command = "vkCreateSampler",
                               .message = message,
                           });
}

char *log_text(void)
{
    return test_read_file(test_path("log"), NULL);
}

char *report_text(void)
{
    return test_read_file(test_path("report"), NULL);
}

char *summary_line(void)
{
    return line_containing(report_text(), "\"event\":\"summary\"");
}

void expect_valid_json_lines(void)
{
    const char *script = "import json, sys\n"
                         "text = open(sys.argv[1], encoding='utf-8').read()\n"
                         "assert text.endswith('\\n')\n"
                         "for line in text.splitlines(): json.loads(line)['event']";
    ChildRun outcome = RUN_PROGRAM("python3", "-c", script, test_path("report"));
    EXPECT_THAT(outcome.status == 0, "%s", outcome.errors);
}
