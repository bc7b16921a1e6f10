#include "platform/child.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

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

static _Noreturn void become_child(Program program, const SignalState *inherited, pid_t parent,
                                   int error_pipe)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    sigaction(SIGCHLD, &inherited->on_child, NULL);
    sigprocmask(SIG_SETMASK, &inherited->mask, NULL);
    int error = program_replace_process(program);
    _exit(write(error_pipe, &error, sizeof(error)) < 0 ? 127 : 126);
}

static int start_child(Program program, const SignalState *inherited, pid_t *child)
{
    int error_pipe[2];
    if (pipe2(error_pipe, O_CLOEXEC) != 0)
        return errno;
    pid_t parent = getpid();
    *child = fork();
    if (*child == 0)
        become_child(program, inherited, parent, error_pipe[1]);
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

int program_run_as_child(Program program, ChildEnd *end)
{
    SignalState inherited;
    sigset_t relayed = relayed_signals();
    sigprocmask(SIG_BLOCK, &relayed, &inherited.mask);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &inherited.on_child);

    pid_t child = -1;
    int error = start_child(program, &inherited, &child);
    if (error)
        return error;
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        siginfo_t signal;
        if (sigwaitinfo(&relayed, &signal) > 0 && needs_relay(&signal, child))
            kill(child, signal.si_signo);
    }
    *end = WIFSIGNALED(status) ? (ChildEnd){.signal = WTERMSIG(status)}
                               : (ChildEnd){.status = WEXITSTATUS(status)};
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
