#include "cli/sweep/results.h"

#include "cli/message.h"
#include "platform/terminal.h"
#include "report/json.h"
#include "settings/faults.h"

#include <stdio.h>
#include <string.h>

#define LINE_CAPACITY (8 * JSON_STRING_CAPACITY)

static const char *const outcome_names[OUTCOME_COUNT] = {
    [OUTCOME_HANDLED] = "handled", [OUTCOME_CRASH] = "crash",           [OUTCOME_HANG] = "hang",
    [OUTCOME_MISUSE] = "misuse",   [OUTCOME_NOT_REACHED] = "unreached",
};

Results results_begin(const char *report_file, const char *given_faults)
{
    Results results = {given_faults, .has_report = report_file != NULL};
    int error = report_file ? append_file_open(&results.report, report_file) : 0;
    if (error)
        give_up("cannot open report_file %s: %s", report_file, strerror(error));
    return results;
}

static uint32_t count_findings(const Results *results)
{
    return results->told - results->counts[OUTCOME_HANDLED] - results->counts[OUTCOME_NOT_REACHED];
}

void results_show_progress(Results *results, const Plan *plan)
{
    if (!standard_error_is_terminal())
        return;
    results->shows_progress = true;
    uint32_t judged = 0;
    for (uint32_t i = 0; i < plan->trials.count; i++)
        judged += plan->trials.items[i].judged;
    if (plan->trials.count)
        fprintf(stderr, "\rvkscope: %u of %u runs, %u not handled\033[K", judged,
                plan->trials.count, count_findings(results));
    else
        fputs("\rvkscope: waiting for the clean run to end\033[K", stderr);
}

void results_hide_progress(Results *results)
{
    if (results->shows_progress)
        fputs("\r\033[K", stderr);
    results->shows_progress = false;
}

static void add_consequence(Text *text, const Trial *trial)
{
    if (trial->outcome == OUTCOME_HANG)
        text_add(text, "did not end in time");
    if (trial->outcome == OUTCOME_CRASH)
        text_add(text, signal_name(trial->end.signal));
    if (trial->crash) {
        text_add(text, trial->crash_in_layer ? " inside the layer, in " : " in ");
        place_add_name(text, trial->crash);
    }
    if (trial->misuse.rule.text[0]) {
        text_add(text, trial->outcome == OUTCOME_MISUSE ? "[" : ", after [");
        text_add_escaped(text, trial->misuse.rule.text);
        text_add(text, "] in ");
        text_add_escaped(text, trial->misuse.command.text);
    }
}

static void print_finding(const Trial *trial, const char *fail_value)
{
    char line[LINE_CAPACITY];
    Text text = TEXT_IN(line);
    text_addf(&text, "%-6s %s in ", outcome_names[trial->outcome],
              command_table[trial->command].name);
    place_add_name(&text, trial->site);
    text_add(&text, ": ");
    add_consequence(&text, trial);
    text_add(&text, "; --fail ");
    text_add_escaped(&text, fail_value);
    puts(line);
    fflush(stdout);
}

static void json_place(Text *json, const char *key, const Place *place)
{
    json_open(json, key, '{');
    json_string(json, "module", place->module);
    json_number(json, "offset", place->offset);
    if (place->function[0])
        json_string(json, "function", place->function);
    if (place->line) {
        json_string(json, "file", place->file);
        json_number(json, "line", place->line);
    }
    json_close(json, '}');
}

static void append_event(Results *results, Text *json)
{
    json_close(json, '}');
    if (results->has_report && !results->report_error)
        results->report_error = append_file_write_line(&results->report, json->chars);
}

static void report_trial(Results *results, const Trial *trial, const char *fail_value)
{
    char line[LINE_CAPACITY];
    Text json = TEXT_IN(line);
    json_open_event(&json, 0, "sweep");
    json_string(&json, "outcome", outcome_names[trial->outcome]);
    json_string(&json, "command", command_table[trial->command].name);
    json_string(&json, "kind", fault_kind_names[trial->kind]);
    json_string(&json, "fail", fail_value);
    json_place(&json, "site", trial->site);
    json_number(&json, "appPid", trial->process);
    if (trial->end.signal)
        json_string(&json, "signal", signal_name(trial->end.signal));
    else if (trial->outcome != OUTCOME_HANG)
        json_number(&json, "status", (uint64_t)trial->end.status);
    if (trial->crash) {
        json_place(&json, "crash", trial->crash);
        json_boolean(&json, "insideLayer", trial->crash_in_layer);
    }
    if (trial->misuse.rule.text[0])
        json_string(&json, "rule", trial->misuse.rule.text);
    append_event(results, &json);
}

static void tell(Results *results, Plan *plan, const Trial *trial)
{
    bool is_finding = outcome_is_finding(trial->outcome);
    if (is_finding || results->has_report)
        place_look_up(&plan->places, trial->site);
    if (trial->crash)
        place_look_up(&plan->places, trial->crash);
    char *fail_value = trial_fail_value(trial, results->given_faults);
    if (is_finding) {
        results_hide_progress(results);
        print_finding(trial, fail_value);
    }
    report_trial(results, trial, fail_value);
    free(fail_value);
    results->counts[trial->outcome]++;
}

void results_catch_up(Results *results, Plan *plan)
{
    for (; results->told < plan->trials.count && plan->trials.items[results->told].judged;
         results->told++)
        tell(results, plan, &plan->trials.items[results->told]);
}

static void report_totals(Results *results, const Plan *plan)
{
    char line[512];
    Text json = TEXT_IN(line);
    json_open_event(&json, 0, "sweep-summary");
    json_number(&json, "sites", plan->site_count);
    json_number(&json, "planned", plan->trials.count);
    json_open(&json, "outcomes", '{');
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        json_number(&json, outcome_names[i], results->counts[i]);
    json_close(&json, '}');
    append_event(results, &json);
}

int results_conclude(Results *results, const Plan *plan)
{
    const uint32_t *counts = results->counts;
    results_hide_progress(results);
    if (results->told < plan->trials.count)
        printf("Stopped after %u of ", results->told);
    printf("%u runs at %u call sites: %u handled, %u crashed, %u hung, %u misused Vulkan",
           plan->trials.count, plan->site_count, counts[OUTCOME_HANDLED], counts[OUTCOME_CRASH],
           counts[OUTCOME_HANG], counts[OUTCOME_MISUSE]);
    if (counts[OUTCOME_NOT_REACHED])
        printf(", %u did not reach their call", counts[OUTCOME_NOT_REACHED]);
    puts(".");
    if (count_findings(results))
        puts("To repeat one, give its --fail value to vkscope run.");
    report_totals(results, plan);
    if (results->report_error) {
        say("cannot write report_file: %s", strerror(results->report_error));
        return EXIT_TROUBLE;
    }
    if (results->told && counts[OUTCOME_NOT_REACHED] == results->told) {
        say("no run reached its call, so nothing was tried. The app must do the same each time.");
        return EXIT_TROUBLE;
    }
    return count_findings(results) ? EXIT_FAILURE : EXIT_SUCCESS;
}
