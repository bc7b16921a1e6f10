// Which thread is inside a call on an object that the app must lock: a queue or a pool.
//
// A call writes its thread here and clears it when it ends, with plain stores. Two calls that begin
// at the same instant may miss each other, but a thread that is found here is certainly inside a
// call. A correct app gives a pool to one thread at a time, so these writes are not shared.
#pragma once

#include <stdatomic.h>
#include <stdint.h>

typedef struct {
    _Atomic uintptr_t thread; // or 0
    _Atomic uint32_t command; // CommandId
} Occupant;
