#include "platform/errand.h"

#include "platform/clock.h"
#include "platform/thread.h"

#include <stdlib.h>

struct Errand {
    void (*run)(void *argument);
    void *argument;
    Thread thread;
    Mutex mutex;
    Condition changed;
    bool done;
    bool released;
};

static void destroy(Errand *errand)
{
    condition_finish(&errand->changed);
    mutex_finish(&errand->mutex);
    free(errand->argument);
    free(errand);
}

static void *run_errand(void *argument)
{
    Errand *errand = argument;
    errand->run(errand->argument);
    mutex_lock(&errand->mutex);
    errand->done = true;
    bool released = errand->released;
    condition_wake_all(&errand->changed);
    mutex_unlock(&errand->mutex);
    if (released)
        destroy(errand);
    return NULL;
}

Errand *errand_start(void (*run)(void *), void *argument)
{
    Errand *errand = malloc(sizeof *errand);
    if (!errand)
        return NULL;
    *errand = (Errand){run, argument};
    mutex_init(&errand->mutex, LOCK_PLATFORM);
    condition_init(&errand->changed);
    if (thread_start(&errand->thread, run_errand, errand))
        return errand;
    errand->argument = NULL;
    destroy(errand);
    return NULL;
}

bool errand_await(Errand *errand, uint64_t timeout)
{
    mutex_lock(&errand->mutex);
    if (!errand->done)
        condition_wait(&errand->changed, &errand->mutex, clock_deadline(timeout));
    bool done = errand->done;
    mutex_unlock(&errand->mutex);
    return done;
}

void errand_release(Errand *errand)
{
    Thread thread = errand->thread;
    mutex_lock(&errand->mutex);
    errand->released = true;
    bool done = errand->done;
    mutex_unlock(&errand->mutex);
    if (done) {
        thread_join(thread);
        destroy(errand);
    } else {
        thread_detach(thread);
    }
}
