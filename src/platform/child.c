#include "platform/child.h"

#include "platform/clock.h"
#include "util/macros.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// How long a job has between SIGTERM and SIGKILL.
#define TIME_TO_CLEAN_UP (500 * MILLISECOND)

// What this process inherited, and the child must inherit in turn.
typedef struct {
    sigset_t mask;
    struct sigaction on_child;
} SignalState;

int program_replace_process(Program program)
{
    execvpe(program.arguments[0], program.arguments, program.environment);
    return errno;
}

// Job control keeps its usual effect, so that the shell sees this process stop.
static sigset_t relayed_signals(void)
{
    sigset_t signals;
    sigfillset(&signals);
    sigdelset(&signals, SIGTSTP);
    sigdelset(&signals, SIGTTIN);
    sigdelset(&signals, SIGTTOU);
    return signals;
}

static bool detach(const char *output)
{
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    int sink = open(output, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    return nothing >= 0 && sink >= 0 && setsid() >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
           dup2(sink, STDOUT_FILENO) >= 0 && dup2(sink, STDERR_FILENO) >= 0;
}

// With an `output`, the child is a job.
static _Noreturn void become_child(Program program, const SignalState *inherited,
                                   const char *output, pid_t parent, int error_pipe)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    sigaction(SIGCHLD, &inherited->on_child, NULL);
    sigprocmask(SIG_SETMASK, &inherited->mask, NULL);
    int error = output && !detach(output) ? errno : program_replace_process(program);
    _exit(write(error_pipe, &error, sizeof(error)) < 0 ? 127 : 126);
}

static int start_child(Program program, const SignalState *inherited, const char *output,
                       pid_t *child)
{
    int error_pipe[2];
    if (pipe2(error_pipe, O_CLOEXEC) != 0)
        return errno;
    pid_t parent = getpid();
    *child = fork();
    if (*child == 0)
        become_child(program, inherited, output, parent, error_pipe[1]);
    int error = *child < 0 ? errno : 0;
    close(error_pipe[1]);
    // A successful exec closes the pipe with nothing in it.
    if (!error && read(error_pipe[0], &error, sizeof(error)) > 0)
        waitpid(*child, NULL, 0);
    close(error_pipe[0]);
    return error;
}

// A terminal signals its whole foreground group, so the child has such a signal already. The
// exception is a hang-up, which goes to the session's leader alone.
static bool needs_relay(const siginfo_t *signal, pid_t child)
{
    if (signal->si_signo == SIGCHLD)
        return false;
    if (signal->si_code == SI_KERNEL)
        return signal->si_signo == SIGHUP && getsid(0) == getpid();
    return signal->si_pid != child;
}

static SignalState take_over_signals(const sigset_t *signals)
{
    SignalState inherited;
    sigprocmask(SIG_BLOCK, signals, &inherited.mask);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inherited.on_child);
    return inherited;
}

static ChildEnd end_of(int status)
{
    return WIFSIGNALED(status) ? (ChildEnd){.signal = WTERMSIG(status)}
                               : (ChildEnd){.status = WEXITSTATUS(status)};
}

int program_run_as_child(Program program, ChildEnd *end)
{
    sigset_t relayed = relayed_signals();
    SignalState inherited = take_over_signals(&relayed);

    pid_t child = -1;
    int error = start_child(program, &inherited, NULL, &child);
    if (error)
        return error;
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        siginfo_t signal;
        if (sigwaitinfo(&relayed, &signal) > 0 && needs_relay(&signal, child))
            kill(child, signal.si_signo);
    }
    *end = end_of(status);
    return 0;
}

void end_process_as(ChildEnd end)
{
    if (!end.signal)
        exit(end.status);
    fflush(NULL);
    prctl(PR_SET_DUMPABLE, 0);
    sigaction(end.signal, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, end.signal);
    sigprocmask(SIG_UNBLOCK, &signals, NULL);
    raise(end.signal);
    _exit(128 + end.signal); // the first process of a container cannot signal itself
}

const char *signal_name(int signal)
{
#define NAMED(name) [name] = #name
    static const char *const names[] = {
        NAMED(SIGABRT), NAMED(SIGALRM), NAMED(SIGBUS),  NAMED(SIGFPE),  NAMED(SIGHUP),
        NAMED(SIGILL),  NAMED(SIGINT),  NAMED(SIGKILL), NAMED(SIGPIPE), NAMED(SIGQUIT),
        NAMED(SIGSEGV), NAMED(SIGSYS),  NAMED(SIGTERM), NAMED(SIGTRAP),
    };
    return (size_t)signal < COUNT_OF(names) && names[signal] ? names[signal] : strsignal(signal);
}

static struct {
    SignalState inherited;
    sigset_t awaited;
    int interruption;
} jobs;

void jobs_begin(void)
{
    static const int interruptions[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    sigemptyset(&jobs.awaited);
    sigaddset(&jobs.awaited, SIGCHLD);
    for (size_t i = 0; i < COUNT_OF(interruptions); i++) {
        struct sigaction current;
        if (sigaction(interruptions[i], NULL, &current) == 0 && current.sa_handler != SIG_IGN)
            sigaddset(&jobs.awaited, interruptions[i]);
    }
    jobs.inherited = take_over_signals(&jobs.awaited);
}

int jobs_interruption(void)
{
    return jobs.interruption;
}

void jobs_wait(void)
{
    int signal =
        sigtimedwait(&jobs.awaited, NULL, &(struct timespec){.tv_nsec = 100 * MILLISECOND});
    if (signal > 0 && signal != SIGCHLD && !jobs.interruption)
        jobs.interruption = signal;
}

int job_start(Job *job, Program program, const char *output, uint64_t timeout)
{
    *job = (Job){.deadline = clock_deadline(timeout)};
    return start_child(program, &jobs.inherited, output ? output : "/dev/null", &job->id);
}

bool job_has_ended(Job *job)
{
    // It is reaped only after the kill, so that its id cannot have passed to another process.
    siginfo_t ended = {0};
    if (waitid(P_PID, (id_t)job->id, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && !ended.si_pid) {
        if (clock_now() >= job->deadline || (jobs.interruption && !job->timed_out)) {
            kill(-job->id, job->timed_out ? SIGKILL : SIGTERM);
            job->timed_out = true;
            job->deadline = clock_deadline(TIME_TO_CLEAN_UP);
        }
        return false;
    }
    kill(-job->id, SIGKILL);
    int status = 0;
    waitpid(job->id, &status, 0);
    job->end = end_of(status);
    return true;
}
