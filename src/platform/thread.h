// Locks, threads and thread-local values.
#pragma once

#include "platform/lock_order.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    pthread_mutex_t lock;
    LockRank rank;
} Mutex;

#define MUTEX_INITIALIZER(rank) \
    { \
        PTHREAD_MUTEX_INITIALIZER, rank \
    }

static inline void mutex_init(Mutex *mutex, LockRank rank)
{
    pthread_mutex_init(&mutex->lock, NULL);
    mutex->rank = rank;
}

static inline void mutex_finish(Mutex *mutex)
{
    pthread_mutex_destroy(&mutex->lock);
}

static inline void mutex_lock(Mutex *mutex)
{
    LOCK_ORDER(take, mutex->rank);
    pthread_mutex_lock(&mutex->lock);
}

// For where the caller has a reason why this cannot deadlock.
static inline void mutex_lock_out_of_order(Mutex *mutex)
{
    LOCK_ORDER(hold, mutex->rank);
    pthread_mutex_lock(&mutex->lock);
}

static inline void mutex_unlock(Mutex *mutex)
{
    LOCK_ORDER(release, mutex->rank);
    pthread_mutex_unlock(&mutex->lock);
}

typedef pthread_cond_t Condition;

void condition_init(Condition *condition);
void condition_finish(Condition *condition);
void condition_wake_all(Condition *condition);
// Waits for a wake-up or for `deadline`, a time of clock_now(). UINT64_MAX is no deadline.
void condition_wait(Condition *condition, Mutex *mutex, uint64_t deadline);

// Differs for each running thread, and is never 0. It takes one instruction where the compiler
// helps.
static inline uintptr_t thread_identity(void)
{
#if (defined __x86_64__ || defined __aarch64__) && (__GNUC__ >= 11 || __clang_major__ >= 14)
    return (uintptr_t)__builtin_thread_pointer();
#else
    return (uintptr_t)pthread_self();
#endif
}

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
