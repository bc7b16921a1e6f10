#pragma once

#include <stdbool.h>
#include <stddef.h>

// Copies a few bytes from an address that may not be mapped, and returns whether it could.
bool peek(const void *address, void *copy, size_t size);
