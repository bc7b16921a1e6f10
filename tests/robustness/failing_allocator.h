// Makes one allocation of the layer's fail, and leaves those of the loader and the driver alone.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Redirects the library's own references to the allocator, for the rest of the process.
void intercept_allocations(const char *library);
// The same for operator new, which then fails by throwing.
void intercept_cxx_allocations(const char *library);
// Counted from 1, from now. 0 fails none.
void fail_allocation(uint64_t nth);
bool allocation_has_failed(void);
