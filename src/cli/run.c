// vkscope run
#include "cli/app_environment.h"
#include "cli/message.h"
#include "cli/report_reader.h"
#include "platform/child.h"
#include "platform/environment.h"
#include "platform/path.h"
#include "platform/temporary_folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// As in a shell.
#define EXIT_CANNOT_START 126
#define EXIT_NOT_FOUND 127

typedef enum {
    FAIL_ON_ERROR,
    FAIL_ON_PORTABILITY,
    FAIL_ON_NOTHING,
} FailOn;

static const char *const fail_on_names[] = {"error", "portability"};

typedef struct {
    FailOn fail_on;
    bool has_lines;
    Finding first;
    ReportValue first_rule;
    ReportValue first_command;
    FILE *outer_report; // of a vkscope command that runs this one, or NULL
} Verdict;

static bool parse_fail_on(void *options, const char *value, Text *why)
{
    FailOn *fail_on = options;
    *fail_on = (FailOn)names_find(NAMES_OF(fail_on_names), value);
    if (*fail_on == FAIL_ON_NOTHING)
        names_refuse(NAMES_OF(fail_on_names), value, "choice", why);
    return *fail_on != FAIL_ON_NOTHING;
}

static void judge_line(const char *line, void *context)
{
    Verdict *verdict = context;
    verdict->has_lines = true;
    if (verdict->outer_report) {
        fputs(line, verdict->outer_report);
        fflush(verdict->outer_report);
    }
    if (verdict->first != FINDING_NONE)
        return;
    Finding finding = report_finding(line);
    if (finding == FINDING_PORTABILITY && verdict->fail_on != FAIL_ON_PORTABILITY)
        return;
    verdict->first = finding;
    verdict->first_rule = report_member(line, finding == FINDING_LOSS ? "reason" : "rule");
    verdict->first_command = report_member(line, "command");
}

// Returns the exit status: `status` unless the report says otherwise.
static int judge_report(const char *path, FailOn fail_on, int status)
{
    static const char *const findings[] = {
        [FINDING_ERROR] = "an uncaptured error",
        [FINDING_SAFETY] = "a safety warning",
        [FINDING_LOSS] = "a lost device",
        [FINDING_PORTABILITY] = "a portability finding",
    };
    const char *outer = environment_get(COMMAND_REPORT_VARIABLE);
    Verdict verdict = {fail_on, .first = FINDING_NONE,
                       .outer_report = outer ? fopen(outer, "ae") : NULL};
    int error = report_read(path, judge_line, &verdict);
    if (verdict.outer_report)
        fclose(verdict.outer_report);
    if (error) {
        say("cannot read the app's report: %s", strerror(error));
        return EXIT_TROUBLE;
    }
    if (!verdict.has_lines)
        say("--fail-on had nothing to judge: no Vulkan device reported to the layer.");
    if (verdict.first == FINDING_NONE)
        return status;
    const char *command = verdict.first_command.text;
    say("--fail-on %s: the run had %s [%s]%s%s.", fail_on_names[fail_on], findings[verdict.first],
        verdict.first_rule.text, *command ? " in " : "", command);
    return EXIT_FAILURE;
}

static int failed_to_start(char **app, int error)
{
    say_cannot_run(app[0], error);
    return error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_START;
}

// The verdict comes from a report of this run's own, so older runs and runs side by side that share
// the user's report cannot change it.
static ChildEnd run_and_judge(char **app, AppEnvironment *environment, FailOn fail_on)
{
    char *folder = make_private_folder();
    char *report = allocated(path_join(folder, "report.jsonl"));
    app_environment_set(environment, COMMAND_REPORT_VARIABLE, report);
    ChildEnd end = {0};
    int error = program_run_as_child((Program){app, environment->entries}, &end);
    end.status = error ? failed_to_start(app, error) : judge_report(report, fail_on, end.status);
    free(report);
    temporary_folder_remove(folder);
    return end;
}

static int run(char **arguments)
{
    FailOn fail_on = FAIL_ON_NOTHING;
    CommandLine line = command_line_parse(&run_subcommand, arguments, &fail_on);
    AppEnvironment environment = app_environment_create(&line);
    app_environment_set(&environment, COMMAND_RUN_VARIABLE, "1");
    ChildEnd end = {0};
    if (fail_on == FAIL_ON_NOTHING)
        end.status = failed_to_start(
            line.app, program_replace_process((Program){line.app, environment.entries}));
    else
        end = run_and_judge(line.app, &environment, fail_on);
    app_environment_finish(&environment);
    command_line_finish(&line);
    end_process_as(end);
}

static const Flag flags[] = {
    {"fail-on", "error|portability",
     "Exit with 1 after an uncaptured error, a safety warning or a lost device; with portability, "
     "after a portability finding too.",
     parse_fail_on},
};

const Subcommand run_subcommand = {
    .name = "run",
    .usage = "[--KEY VALUE]... [--fail-on error|portability] -- APP ARGS...",
    .description = "Runs an app under the layer, and exits as the app did.",
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .main = run,
};
