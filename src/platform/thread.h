// Locks, threads and thread-local values.
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef pthread_mutex_t Mutex;
#define MUTEX_INITIALIZER PTHREAD_MUTEX_INITIALIZER

static inline void mutex_init(Mutex *mutex)
{
    pthread_mutex_init(mutex, NULL);
}

static inline void mutex_finish(Mutex *mutex)
{
    pthread_mutex_destroy(mutex);
}

static inline void mutex_lock(Mutex *mutex)
{
    pthread_mutex_lock(mutex);
}

static inline void mutex_unlock(Mutex *mutex)
{
    pthread_mutex_unlock(mutex);
}

typedef pthread_cond_t Condition;

void condition_init(Condition *condition);
void condition_finish(Condition *condition);
void condition_wake_all(Condition *condition);
// Waits for a wake-up or for `deadline`, a time of clock_now(). UINT64_MAX is no deadline.
void condition_wait(Condition *condition, Mutex *mutex, uint64_t deadline);

typedef pthread_t Thread;

// The thread takes none of the app's signals.
bool thread_start(Thread *thread, void *(*run)(void *), void *argument);
void thread_join(Thread thread);
void thread_detach(Thread thread);
void thread_yield(void);

// Runs `finish(value)` when a thread that has set a value exits.
typedef struct {
    void (*finish)(void *value);
    pthread_key_t key;
    bool created;
} ThreadExitHook;

bool thread_exit_hook_set(ThreadExitHook *hook, void *value);
