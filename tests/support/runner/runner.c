// Running one test: its verdicts, its early end and its clean-up.
#include "support/runner/runner.h"

#include "platform/thread.h"
#include "support/test.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// A test that hangs ends the run.
#define SECONDS_PER_TEST 240
#define MESSAGE_SIZE 16384

typedef struct Deferred {
    struct Deferred *earlier;
    void (*finish)(void *);
    void *argument;
} Deferred;

static Mutex mutex = MUTEX_INITIALIZER(LOCK_UNRANKED);
static Deferred *latest;
static const char *current_context;
static char current_name[256];
static struct sigaction earlier_actions[NSIG];
static atomic_bool failed;
static _Thread_local jmp_buf *early_end;

void test_defer(void (*finish)(void *), void *argument)
{
    Deferred *deferred = malloc(sizeof *deferred);
    ASSERT(deferred);
    mutex_lock(&mutex);
    *deferred = (Deferred){latest, finish, argument};
    latest = deferred;
    mutex_unlock(&mutex);
}

static bool run_stoppable(void (*body)(void *), void *argument)
{
    jmp_buf *outer = early_end;
    jmp_buf here;
    early_end = &here;
    if (setjmp(here)) {
        early_end = outer;
        return false;
    }
    body(argument);
    early_end = outer;
    return true;
}

bool runner_run_part(void (*body)(void *), void *argument)
{
    Deferred *before = latest;
    bool finished = run_stoppable(body, argument);
    while (latest != before) {
        Deferred deferred = *latest;
        free(latest);
        latest = deferred.earlier;
        run_stoppable(deferred.finish, deferred.argument);
    }
    return finished;
}

static void call_body(void *body)
{
    (*(void (**)(void))body)();
}

// A run that shows only its failures would not otherwise say where it died.
static void name_current_test(int signal_number)
{
    const char *parts[] = {"\nThe run ended in the test ", current_name, ". ",
                           current_context ? current_context : "", "\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        (void)!write(STDERR_FILENO, parts[i], strlen(parts[i]));
    sigaction(signal_number, &earlier_actions[signal_number], NULL);
    raise(signal_number);
}

void runner_name_test(const char *suite, const char *name)
{
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM};
    for (size_t i = 0; !*current_name && i < COUNT_OF(fatal); i++)
        sigaction(fatal[i], &(struct sigaction){.sa_handler = name_current_test},
                  &earlier_actions[fatal[i]]);
    snprintf(current_name, sizeof current_name, "%s.%s", suite, name);
}

void runner_run(void (*body)(void))
{
    failed = false;
    alarm(SECONDS_PER_TEST);
    runner_run_part(call_body, &body);
    alarm(0);
}

void test_stop(void)
{
    if (early_end)
        longjmp(*early_end, 1);
    pthread_exit(NULL); // a thread that the test started
}

static void restore_context(void *context)
{
    current_context = context;
}

void test_set_context(const char *context)
{
    test_defer(restore_context, (void *)current_context);
    current_context = context;
}

bool test_has_failed(void)
{
    return failed;
}

bool test_expect(SourceLine where, bool held, const char *format, ...)
{
    if (held)
        return true;
    char message[MESSAGE_SIZE];
    int length = current_context ? snprintf(message, 512, "%.500s: ", current_context) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + length, sizeof message - length, format, arguments);
    va_end(arguments);
    failed = true;
    if (!runner_tell_parent("failures", where.file, where.line, message))
        shim_fail(where.file, where.line, message);
    return false;
}

void test_skip(SourceLine where, const char *format, ...)
{
    char reason[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (!runner_tell_parent("skips", where.file, where.line, reason))
        shim_skip(reason);
    test_stop();
}

// The developer's own layers and settings must not change a verdict.
void runner_clean_environment(void)
{
    for (char **entry = environ; *entry;) {
        bool foreign = !strncmp(*entry, "VKSCOPE_", 8) || !strncmp(*entry, "VK_", 3);
        const char *equals = strchr(*entry, '=');
        if (!foreign || !equals || !strncmp(*entry, "VK_LOADER_DEBUG=", 16)) {
            entry++;
            continue;
        }
        char *name = strndup(*entry, equals - *entry);
        if (!name)
            abort();
        unsetenv(name);
        free(name);
        entry = environ;
    }
}
