// The identity of this process, its forks and its exit.
#pragma once

#include <stdint.h>

int64_t process_id(void);

// One lock for the whole process, for rare and short work. A fork waits until it is free, so a
// child never inherits it locked.
void process_lock(void);
void process_unlock(void);

// Runs no exit handler, since those may wait for a thread that is stuck.
_Noreturn void process_end_at_once(int status);

// Has each fork call `before`, and then one of the others on either side.
void process_on_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void));

// Marks a function that runs when the program or the library is loaded.
#define RUNS_AT_LOAD __attribute__((constructor))

// Marks a function that runs at exit, after the program's atexit handlers and static destructors.
#define RUNS_AT_EXIT __attribute__((destructor))
