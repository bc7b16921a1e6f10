#include "platform/thread.h"

#include "platform/clock.h"

#include <sched.h>
#include <signal.h>
#include <time.h>

void condition_init(Condition *condition)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

void condition_finish(Condition *condition)
{
    pthread_cond_destroy(condition);
}

void condition_wake_all(Condition *condition)
{
    pthread_cond_broadcast(condition);
}

void condition_wait(Condition *condition, Mutex *mutex, uint64_t deadline)
{
    if (deadline == UINT64_MAX) {
        pthread_cond_wait(condition, &mutex->lock);
        return;
    }
    struct timespec time = {(time_t)(deadline / SECOND), (long)(deadline % SECOND)};
    pthread_cond_timedwait(condition, &mutex->lock, &time);
}

bool thread_start(Thread *thread, void *(*run)(void *), void *argument)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(thread, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void thread_join(Thread thread)
{
    pthread_join(thread, NULL);
}

void thread_detach(Thread thread)
{
    pthread_detach(thread);
}

void thread_yield(void)
{
    sched_yield();
}

bool thread_exit_hook_set(ThreadExitHook *hook, void *value)
{
    static Mutex creation = MUTEX_INITIALIZER(LOCK_PLATFORM);
    mutex_lock(&creation);
    if (!hook->created)
        hook->created = pthread_key_create(&hook->key, hook->finish) == 0;
    bool created = hook->created;
    mutex_unlock(&creation);
    return created && pthread_setspecific(hook->key, value) == 0;
}
