// Running programs, and parts of tests, in other processes.
#include "platform/clock.h"
#include "support/runner/runner.h"
#include "support/test.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHILD_FLAG "--run-child"
// The child's command line. A function's offset is the same in every run of one executable.
enum {
    CHILD_FUNCTION_OFFSET = 2,
    CHILD_FOLDER,
    CHILD_ARGUMENT,
    CHILD_ARGUMENT_COUNT
};

static char **child_arguments;

static ChildRun wait_for(pid_t process, double seconds)
{
    ChildRun outcome = {0};
    uint64_t deadline = clock_deadline((uint64_t)(seconds * SECOND));
    int status = 0;
    while (waitpid(process, &status, WNOHANG) == 0) {
        if (!outcome.timed_out && clock_now() > deadline) {
            outcome.timed_out = true;
            kill(-process, SIGKILL);
        }
        clock_sleep(2 * MILLISECOND);
    }
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    outcome.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return outcome;
}

ChildRun run_program(const char *const *arguments, double seconds)
{
    const char *output = test_path(test_format(".output-%d", getpid()));
    const char *errors = test_path(test_format(".errors-%d", getpid()));
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_addopen(&files, 2, errors, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    // In a group of its own, so that a timeout ends its children too.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

    pid_t process = 0;
    int error = posix_spawnp(&process, arguments[0], &files, &attributes, (char *const *)arguments,
                             environ);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    ASSERT_THAT(!error, "cannot run %s: %s", arguments[0], strerror(error));

    ChildRun outcome = wait_for(process, seconds);
    outcome.output = test_read_file(output, NULL);
    outcome.errors = test_read_file(errors, NULL);
    return outcome;
}

static const char *take_verdicts(const char *verdict)
{
    const char *path = test_path(test_format(".%s", verdict));
    const char *text = test_read_file(path, NULL);
    remove(path);
    return text;
}

static ChildRun start_child(void (*body)(const char *), const char *argument, double seconds)
{
    const char *offset = test_format("%" PRIuPTR, (uintptr_t)body - (uintptr_t)run_child);
    const char *arguments[] = {
        "/proc/self/exe", CHILD_FLAG, offset, test_folder(), argument ? argument : "", NULL,
    };
    return run_program(arguments, seconds);
}

ChildRun try_child(void (*body)(const char *), const char *argument, double seconds)
{
    ChildRun outcome = start_child(body, argument, seconds);
    take_verdicts("failures");
    take_verdicts("skips");
    return outcome;
}

ChildRun run_child(void (*body)(const char *), const char *argument, double seconds)
{
    ChildRun outcome = start_child(body, argument, seconds);
    const char *failures = take_verdicts("failures");
    EXPECT_THAT(!*failures, "in the child:\n%s%s", failures, outcome.errors);
    const char *skips = take_verdicts("skips");
    if (*skips)
        SKIP("%s", skips);
    return outcome;
}

void run_child_to_success(void (*body)(const char *), const char *argument)
{
    ChildRun outcome = run_child(body, argument, 120);
    EXPECT_THAT(outcome.status == 0, "the child %s (status %d, signal %d):\n%s",
                outcome.timed_out ? "timed out" : "failed", outcome.status, outcome.signal,
                outcome.errors);
}

bool runner_is_child(int count, char **arguments)
{
    return count == CHILD_ARGUMENT_COUNT && !strcmp(arguments[1], CHILD_FLAG);
}

static void call_child_body(void)
{
    uintptr_t offset = strtoull(child_arguments[CHILD_FUNCTION_OFFSET], NULL, 10);
    ((void (*)(const char *))((uintptr_t)run_child + offset))(child_arguments[CHILD_ARGUMENT]);
}

int runner_run_child(char **arguments)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0}); // some children abort on purpose
    child_arguments = arguments;
    runner_run(call_child_body);
    return 0;
}

const char *runner_parent_folder(void)
{
    return child_arguments ? child_arguments[CHILD_FOLDER] : NULL;
}

bool runner_tell_parent(const char *verdict, const char *file, int line, const char *message)
{
    if (!child_arguments)
        return false;
    char path[4096];
    snprintf(path, sizeof path, "%s/.%s", runner_parent_folder(), verdict);
    FILE *verdicts = fopen(path, "ae");
    if (!verdicts)
        abort();
    fprintf(verdicts, "%s:%d: %s\n", file, line, message);
    fclose(verdicts);
    return true;
}
