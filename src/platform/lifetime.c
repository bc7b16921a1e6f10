#include "platform/lifetime.h"

#include "platform/thread.h"

#include <unistd.h>

static Mutex lock = MUTEX_INITIALIZER(LOCK_PROCESS);

int64_t process_id(void)
{
    return getpid();
}

void process_lock(void)
{
    mutex_lock(&lock);
}

void process_unlock(void)
{
    mutex_unlock(&lock);
}

void process_end_at_once(int status)
{
    _exit(status);
}

void process_on_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void))
{
    pthread_atfork(before, in_parent, in_child);
}

RUNS_AT_LOAD static void hold_lock_across_forks(void)
{
    process_on_fork(process_lock, process_unlock, process_unlock);
}
