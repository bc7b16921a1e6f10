#include "platform/lifetime.h"

#include "platform/thread.h"

#include <unistd.h>

static Mutex lock = MUTEX_INITIALIZER;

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

__attribute__((constructor)) static void hold_lock_across_forks(void)
{
    pthread_atfork(process_lock, process_unlock, process_unlock);
}
