// Files that fail, forks and exits must not hurt the app or repeat a summary.
#include "fixture.h"
#include "platform/lifetime.h"
#include "platform/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void raise_error(Report *report)
{
    raise_finding(report, RULE_SAMPLER_LOD_ORDER, FINDING_UNCAPTURED, "wrong");
}

static void expect_one_notice(Reporting run, const char *notice)
{
    for (int i = 0; i < 3; i++)
        raise_error(run.report);
    reporting_end(run);
    EXPECT_EQ(count_occurrences(log_text(), "vkscope: "), 1);
    EXPECT_CONTAINS(log_text(), notice);
    EXPECT_EQ(count_occurrences(log_text(), "wrong\n"), 3);
}

static Reporting start_with_report(char *path)
{
    Settings settings = reporting_settings();
    settings.report_file = path;
    return reporting_start(settings);
}

ISOLATED_TEST(report, a_report_that_cannot_be_opened_gets_one_notice)
{
    expect_one_notice(start_with_report(test_path("missing/report")), "No such file or directory");
}

ISOLATED_TEST(report, a_full_disk_gets_one_notice)
{
    expect_one_notice(start_with_report("/dev/full"),
                      "cannot write report_file \"/dev/full\": No space left on device");
}

ISOLATED_TEST(report, a_pipe_without_a_reader_does_not_hang)
{
    ASSERT_EQ(mkfifo(test_path("pipe"), 0600), 0);
    expect_one_notice(start_with_report(test_path("pipe")), "cannot open report_file");
}

ISOLATED_TEST(report, a_pipe_that_closes_raises_no_signal)
{
    ASSERT(signal(SIGPIPE, SIG_DFL) != SIG_ERR);
    ASSERT_EQ(mkfifo(test_path("pipe"), 0600), 0);
    int reader = open(test_path("pipe"), O_RDONLY | O_NONBLOCK);
    ASSERT_GE(reader, 0);
    Reporting run = start_with_report(test_path("pipe"));
    close(reader);
    expect_one_notice(run, "Broken pipe");
}

ISOLATED_TEST(report, a_line_that_does_not_fit_leaves_no_part_behind)
{
    struct rlimit before;
    ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &(struct rlimit){500, before.rlim_max}), 0);
    expect_one_notice(reporting_start(reporting_settings()), "File too large");
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &before), 0);
    EXPECT_EQ(count_occurrences(report_text(), "\"version\""), 2);
    expect_valid_json_lines();
}

ISOLATED_TEST(report, a_log_that_fails_moves_to_stderr)
{
    Settings settings = reporting_settings();
    settings.log_file = "/dev/full";
    capture_stderr();
    Reporting run = reporting_start(settings);
    errno = EDOM;
    raise_error(run.report);
    int after = errno;
    reporting_end(run);
    EXPECT_CONTAINS(captured_stderr(), "logging to stderr\nwrong\n");
    EXPECT_EQ(after, EDOM);
}

ISOLATED_TEST(report, a_descriptor_that_the_app_reused_is_left_alone)
{
    Reporting run = reporting_start(reporting_settings());
    struct stat report;
    struct stat status;
    ASSERT_EQ(stat(test_path("report"), &report), 0);
    int taken = STDERR_FILENO + 1;
    while (taken < 1024 && (fstat(taken, &status) != 0 || status.st_ino != report.st_ino))
        taken++;
    int saved_game = open(test_path("saved game"), O_WRONLY | O_CREAT, 0600);
    ASSERT_GE(saved_game, 0);
    ASSERT_EQ(dup2(saved_game, taken), taken);
    expect_one_notice(run, "Bad file descriptor");
    EXPECT_STREQ(test_read_file(test_path("saved game"), NULL), "");
    EXPECT_EQ(close(taken), 0);
}

static Reporting global_run;

static void end_global_run(void)
{
    raise_error(global_run.report);
    reporting_end(global_run);
}

static void exit_with_a_device(const char *how)
{
    if (how[0] == 'h')
        ASSERT_EQ(atexit(end_global_run), 0);
    global_run = reporting_start(reporting_settings());
    raise_error(global_run.report);
    if (how[0] == 'i')
        outputs_destroy(global_run.outputs);
    if (how[0] == 'e')
        report_write_summary(global_run.report);
}

TEST(report, a_live_device_gets_one_summary_at_exit)
{
    run_child_to_success(exit_with_a_device, "alive");
    run_child_to_success(exit_with_a_device, "instance destroyed");
    run_child_to_success(exit_with_a_device, "early summary");
    EXPECT_EQ(count_occurrences(report_text(), "\"event\":\"summary\""), 3);
    EXPECT_EQ(count_occurrences(report_text(), "\"sampler.lod-order\":1}"), 3);
}

TEST(report, errors_in_an_exit_handler_are_in_the_summary)
{
    run_child_to_success(exit_with_a_device, "handler");
    EXPECT_EQ(count_occurrences(report_text(), "\"event\":\"summary\""), 1);
    EXPECT_CONTAINS(summary_line(), "\"sampler.lod-order\":2}");
}

static void *hold_the_lock_briefly(void *holding)
{
    process_lock();
    atomic_store((atomic_bool *)holding, true);
    usleep(50000);
    process_unlock();
    return NULL;
}

ISOLATED_TEST(report, a_forked_child_neither_hangs_nor_writes_the_parents_summary)
{
    Reporting run = reporting_start(reporting_settings());
    static atomic_bool holding;
    Thread thread;
    ASSERT(thread_start(&thread, hold_the_lock_briefly, &holding));
    while (!atomic_load(&holding))
        thread_yield();
    pid_t child = fork();
    if (child == 0) {
        alarm(20);
        reporting_end(run);
        _exit(0);
    }
    int status = -1;
    EXPECT_EQ(waitpid(child, &status, 0), child);
    EXPECT_EQ(status, 0);
    thread_join(thread);
    EXPECT_STREQ(report_text(), "");
    reporting_end(run);
    EXPECT_EQ(count_occurrences(report_text(), "\"event\":\"summary\""), 1);
}
