#include "cli/sweep/trials.h"

#include "cli/message.h"
#include "faults/trace.h"
#include "settings/faults.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    TraceEvent event; // 0 for a line that makes no sense
    uint64_t process;
    CommandId command;
    uint64_t number;
    Place *place;
} TraceLine;

typedef struct {
    Plan *plan;
    Trial *trial;
} Reading;

static TraceLine parse_trace_line(Places *places, const char *line)
{
    char *copy = allocated(strndup(line, strcspn(line, "\n")));
    char *module = copy;
    const char *fields[6];
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = strsep(&module, "\t");
    TraceLine parsed = {0};
    if (module)
        parsed =
            (TraceLine){(TraceEvent)fields[0][0], strtoull(fields[1], NULL, 10),
                        command_named(fields[2]), strtoull(fields[3], NULL, 10),
                        places_intern(places, module, strtoull(fields[4], NULL, 10), fields[5])};
    free(copy);
    return parsed;
}

static void read_lines(const char *path, void (*visit)(const char *, void *), Reading *reading)
{
    int error = report_read(path, visit, reading);
    if (error)
        give_up("cannot read %s: %s", path, strerror(error));
}

static void add_site(Plan *plan, const TraceLine *line)
{
    for (uint32_t i = 0; i < plan->trials.count; i++) {
        const Trial *known = &plan->trials.items[i];
        if (known->site == line->place && known->command == line->command)
            return;
    }
    plan->site_count++;
    for (FaultKind kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        if (command_can_fail(line->command, kind) &&
            !VECTOR_PUSH(&plan->trials, (Trial){line->command, kind, line->number, line->place}))
            give_up("out of memory");
    }
}

// The trace also shows the crash of a process that the app's own script or launcher outlived.
static void note_crash(Trial *trial, const TraceLine *line)
{
    if (line->event != TRACE_CRASH && line->event != TRACE_CRASH_IN_LAYER)
        return;
    trial->end = (ChildEnd){.signal = (int)line->number};
    trial->crash = line->place->module[0] ? line->place : NULL;
    trial->crash_in_layer = line->event == TRACE_CRASH_IN_LAYER;
}

static void visit_clean_trace(const char *text, void *context)
{
    Reading *reading = context;
    TraceLine line = parse_trace_line(&reading->plan->places, text);
    if (line.event == TRACE_CALL && line.command < COMMAND_COUNT)
        add_site(reading->plan, &line);
    note_crash(reading->trial, &line);
}

static void visit_trial_trace(const char *text, void *context)
{
    Reading *reading = context;
    Trial *trial = reading->trial;
    TraceLine line = parse_trace_line(&reading->plan->places, text);
    bool is_ours = line.event == TRACE_INJECTED && line.command < COMMAND_COUNT &&
                   command_table[line.command].family == command_table[trial->command].family &&
                   line.number == trial->call;
    // Threads may have given the number to another site, and the true one is to be shown.
    if (is_ours && !trial->process) {
        trial->process = line.process;
        trial->site = line.place;
    }
    note_crash(trial, &line);
}

// Under results=webgpu an app may use what failed, if a scope takes the error. Its class is then
// that of the failure.
static bool is_misuse(const char *line)
{
    if (report_finding(line) == FINDING_SAFETY)
        return true;
    return report_member_is(line, "event", "error") &&
           report_member_is(line, "type", "validation") &&
           (report_member_is(line, "class", "safety") ||
            (report_member_is(line, "class", "failure") && report_finding(line) == FINDING_ERROR));
}

static bool find_new_misuse(const Plan *plan, const char *line, Misuse *misuse)
{
    if (!is_misuse(line))
        return false;
    for (uint32_t i = 0; i < plan->misuses.count; i++) {
        const Misuse *known = &plan->misuses.items[i];
        if (report_member_is(line, "rule", known->rule.text) &&
            report_member_is(line, "command", known->command.text))
            return false;
    }
    *misuse = (Misuse){report_member(line, "rule"), report_member(line, "command")};
    return true;
}

static void visit_clean_report(const char *line, void *context)
{
    Plan *plan = ((Reading *)context)->plan;
    Misuse misuse;
    if (find_new_misuse(plan, line, &misuse) && !VECTOR_PUSH(&plan->misuses, misuse))
        give_up("out of memory");
}

static void visit_trial_report(const char *line, void *context)
{
    Reading *reading = context;
    if (!reading->trial->misuse.rule.text[0])
        find_new_misuse(reading->plan, line, &reading->trial->misuse);
}

int plan_from_clean_run(Plan *plan, const RunFiles *files)
{
    Trial clean = {0};
    read_lines(files->trace, visit_clean_trace, &(Reading){plan, &clean});
    read_lines(files->report, visit_clean_report, &(Reading){plan, &clean});
    return clean.end.signal;
}

void plan_finish(Plan *plan)
{
    places_finish(&plan->places);
    VECTOR_FINISH(&plan->trials);
    VECTOR_FINISH(&plan->misuses);
}

void trial_judge(Plan *plan, Trial *trial, const Job *job, const RunFiles *files)
{
    trial->judged = true;
    trial->end = job->timed_out ? (ChildEnd){0} : job->end;
    read_lines(files->trace, visit_trial_trace, &(Reading){plan, trial});
    read_lines(files->report, visit_trial_report, &(Reading){plan, trial});
    if (!trial->process)
        trial->outcome = OUTCOME_NOT_REACHED;
    else if (trial->end.signal)
        trial->outcome = OUTCOME_CRASH;
    else if (job->timed_out)
        trial->outcome = OUTCOME_HANG;
    else
        trial->outcome = trial->misuse.rule.text[0] ? OUTCOME_MISUSE : OUTCOME_HANDLED;
}

char *trial_fail_value(const Trial *trial, const char *given)
{
    return format_string("%s%s%s:%s@%" PRIu64, given ? given : "", given ? "," : "",
                         command_table[trial->command].name, fault_kind_names[trial->kind],
                         trial->call);
}
