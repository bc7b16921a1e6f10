// vkscope sweep
#include "cli/app_environment.h"
#include "cli/message.h"
#include "cli/sweep/results.h"
#include "faults/trace.h"
#include "platform/clock.h"
#include "platform/temporary_folder.h"
#include "settings/quantity.h"
#include "settings/words.h"

#include <stdio.h>
#include <string.h>

#define MOST_JOBS 256
#define CLEAN_RUN_TIMEOUT (300 * SECOND)
#define SHORTEST_TIMEOUT (10 * SECOND)
#define TIMES_THE_CLEAN_RUN 10
#define OUTPUT_LINES_SHOWN 20

typedef struct {
    uint64_t timeout; // 0 until the flag or the clean run sets it
    uint64_t jobs;
    CommandLine line;
    AppEnvironment environment;
    char *folder;
    Plan plan;
    Results results;
} Sweep;

typedef struct {
    Trial *trial; // NULL while the slot is free
    Job job;
    RunFiles files;
} Slot;

static bool parse_timeout(void *options, const char *value, Text *why)
{
    Sweep *sweep = options;
    if (!parse_duration(value, &sweep->timeout, why))
        return false;
    if (!sweep->timeout)
        text_add(why, "a run needs some time, such as 10s.");
    return sweep->timeout != 0;
}

static bool parse_jobs(void *options, const char *value, Text *why)
{
    Sweep *sweep = options;
    if (!parse_count(value, &sweep->jobs, why))
        return false;
    bool fits = sweep->jobs >= 1 && sweep->jobs <= MOST_JOBS;
    if (!fits)
        text_addf(why, "the choices are 1 to %d.", MOST_JOBS);
    return fits;
}

static const char *flag_value(const Sweep *sweep, const char *key)
{
    return sweep->line.settings[setting_named(key) - setting_table];
}

static Results begin_results(const Sweep *sweep)
{
    const char *faults = flag_value(sweep, "fail");
    const char *report_flag = flag_value(sweep, "report_file");
    Settings settings;
    if (report_flag ? !settings_init_from_value(&settings, "report_file", report_flag, "a flag")
                    : !settings_init(&settings, NULL))
        give_up("out of memory");
    Results results =
        results_begin(settings.report_file, faults && !words_equal(faults, "none") ? faults : NULL);
    settings_finish(&settings);
    return results;
}

static void remove_files(RunFiles *files)
{
    remove(files->trace);
    remove(files->report);
    free(files->trace);
    free(files->report);
}

// Each run has files of its own, so that a process that outlives one cannot speak for the next.
static bool start_run(Sweep *sweep, Slot *slot, const char *output, uint64_t timeout)
{
    const char *given = sweep->results.given_faults;
    const Trial *trial = slot->trial;
    size_t number = trial ? (size_t)(trial - sweep->plan.trials.items) + 1 : 0;
    slot->files = (RunFiles){format_string("%s/%zu.trace", sweep->folder, number),
                             format_string("%s/%zu.jsonl", sweep->folder, number)};
    char *faults =
        trial ? trial_fail_value(trial, given) : format_string("%s", given ? given : "none");
    AppEnvironment *environment = &sweep->environment;
    app_environment_set(environment, "VKSCOPE_FAIL", faults);
    app_environment_set(environment, TRACE_CALLS_VARIABLE, trial ? "" : "1");
    app_environment_set(environment, TRACE_FILE_VARIABLE, slot->files.trace);
    app_environment_set(environment, COMMAND_REPORT_VARIABLE, slot->files.report);
    free(faults);
    int error =
        job_start(&slot->job, (Program){sweep->line.app, environment->entries}, output, timeout);
    if (error) {
        results_hide_progress(&sweep->results);
        say_cannot_run(sweep->line.app[0], error);
        remove_files(&slot->files);
        slot->trial = NULL;
    }
    return !error;
}

typedef struct {
    char *lines[OUTPUT_LINES_SHOWN];
    size_t count;
} Tail;

static void keep_in_tail(const char *line, void *context)
{
    Tail *tail = context;
    char **place = &tail->lines[tail->count++ % OUTPUT_LINES_SHOWN];
    free(*place);
    *place = allocated(strndup(line, MIN(strcspn(line, "\n"), 400)));
}

static void show_end_of_output(const char *path)
{
    Tail tail = {0};
    report_read(path, keep_in_tail, &tail);
    if (tail.count)
        say("its output ended with:");
    for (size_t i = tail.count - MIN(tail.count, OUTPUT_LINES_SHOWN); i < tail.count; i++) {
        say("  %s", tail.lines[i % OUTPUT_LINES_SHOWN]);
        free(tail.lines[i % OUTPUT_LINES_SHOWN]);
    }
}

static bool judge_clean_run(Sweep *sweep, const Slot *slot, uint64_t timeout)
{
    const char *app = sweep->line.app[0];
    int crash = plan_from_clean_run(&sweep->plan, &slot->files);
    int signal = crash ? crash : slot->job.end.signal;
    if (slot->job.timed_out)
        say("the clean run of %s did not end within %g s. Have the app exit by itself, or raise "
            "--timeout.",
            app, (double)timeout / (double)SECOND);
    else if (signal)
        say("the clean run of %s died of %s, with no failure tried yet.", app, signal_name(signal));
    else if (slot->job.end.status)
        say("the clean run of %s exited with status %d, with no failure tried yet.", app,
            slot->job.end.status);
    else if (!sweep->plan.trials.count)
        say("%s never used Vulkan through the layer, so there is nothing to sweep.", app);
    else
        return true;
    return false;
}

static bool make_clean_run(Sweep *sweep)
{
    char *output = format_string("%s/output", sweep->folder);
    uint64_t timeout = sweep->timeout ? sweep->timeout : CLEAN_RUN_TIMEOUT;
    uint64_t start = clock_now();
    Slot slot = {0};
    bool usable = start_run(sweep, &slot, output, timeout);
    if (usable) {
        results_show_progress(&sweep->results, &sweep->plan);
        while (!job_has_ended(&slot.job))
            jobs_wait();
        results_hide_progress(&sweep->results);
        usable = !jobs_interruption() && judge_clean_run(sweep, &slot, timeout);
        if (!usable && !jobs_interruption())
            show_end_of_output(output);
        remove_files(&slot.files);
    }
    if (!sweep->timeout)
        sweep->timeout = MAX(SHORTEST_TIMEOUT, TIMES_THE_CLEAN_RUN * (clock_now() - start));
    free(output);
    return usable;
}

static void collect(Sweep *sweep, Slot *slot)
{
    if (!slot->trial || !job_has_ended(&slot->job))
        return;
    if (!jobs_interruption())
        trial_judge(&sweep->plan, slot->trial, &slot->job, &slot->files);
    remove_files(&slot->files);
    slot->trial = NULL;
}

// Returns false if the app stopped being startable.
static bool run_trials(Sweep *sweep)
{
    Plan *plan = &sweep->plan;
    Slot slots[MOST_JOBS] = {0};
    bool startable = true;
    uint32_t started = 0;
    for (bool running = true; running;) {
        running = false;
        for (Slot *slot = slots; slot < slots + sweep->jobs; slot++) {
            collect(sweep, slot);
            if (!slot->trial && started < plan->trials.count && startable && !jobs_interruption()) {
                slot->trial = &plan->trials.items[started++];
                startable = start_run(sweep, slot, NULL, sweep->timeout);
            }
            running |= slot->trial != NULL;
        }
        results_catch_up(&sweep->results, plan);
        results_show_progress(&sweep->results, plan);
        if (running)
            jobs_wait();
    }
    return startable;
}

static int sweep_app(Sweep *sweep)
{
    if (!make_clean_run(sweep))
        return EXIT_TROUBLE;
    if (sweep->plan.misuses.count)
        say("the clean run already breaks [%s] in %s. What it breaks does not count below.",
            sweep->plan.misuses.items[0].rule.text, sweep->plan.misuses.items[0].command.text);
    bool complete = run_trials(sweep);
    int status = results_conclude(&sweep->results, &sweep->plan);
    return complete ? status : EXIT_TROUBLE;
}

static int sweep_main(char **arguments)
{
    Sweep sweep = {.jobs = 1};
    sweep.line = command_line_parse(&sweep_subcommand, arguments, &sweep);
    const char *on_error = flag_value(&sweep, "on_error");
    if (on_error && !words_equal(on_error, "log"))
        give_up("--on-error %s would end every run at its injected failure. Give it to vkscope "
                "run, with the --fail value of a finding.",
                on_error);
    sweep.environment = app_environment_create(&sweep.line);
    app_environment_set(&sweep.environment, "VKSCOPE_ON_ERROR", "log");
    sweep.results = begin_results(&sweep);
    jobs_begin();
    sweep.folder = make_private_folder();
    sweep.plan.places.scratch_file = format_string("%s/places", sweep.folder);

    int status = sweep_app(&sweep);

    temporary_folder_remove(sweep.folder);
    plan_finish(&sweep.plan);
    app_environment_finish(&sweep.environment);
    command_line_finish(&sweep.line);
    if (jobs_interruption())
        end_process_as((ChildEnd){.signal = jobs_interruption()});
    return finish_output(status);
}

static const Flag flags[] = {
    {"timeout", "DURATION",
     "A run that takes longer has hung. The default is ten times the clean run, and at least 10s.",
     parse_timeout},
    {"jobs", "N", "How many runs go side by side. The default is 1.", parse_jobs},
};

const Subcommand sweep_subcommand = {
    .name = "sweep",
    .usage = "[--KEY VALUE]... [--timeout T] [--jobs N] -- APP ARGS...",
    .description = "Runs an app once for each call site and kind of failure, and lists the runs "
                   "that crash, hang or go on to misuse Vulkan. Exits with 1 if there is any.",
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .main = sweep_main,
};
