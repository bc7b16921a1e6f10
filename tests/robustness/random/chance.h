// A program's random choices, the mistakes that are mixed into it, and the trace of its calls.
#pragma once

#include "support/descriptors.h"

// One value in `rarity` is spoiled, or none if that is 0. The trace is written to `trace`.
void start_chance(uint64_t seed, uint32_t rarity, char *trace, size_t trace_size);
uint32_t mistakes_made(void);
void stop_spoiling(void);
void trace(const char *format, ...) PRINTF_LIKE(1);

uint32_t below(uint32_t bound);
bool one_in(uint32_t count);
#define ONE_OF(...) \
    ((const uint64_t[]){__VA_ARGS__}[below(sizeof((uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))])

// Whether to make a mistake here. It is `weight` times as likely as a spoiled value.
#define mistake(weight) traced_mistake(weight, __func__, __LINE__)
bool traced_mistake(uint32_t weight, const char *function, int line);

// These give their argument, or now and then a wrong value.
#define NUMBER(value) spoil_number(#value, value, UINT64_MAX)
// For sizes of which the Khronos layer allocates that many.
#define MODEST(value) spoil_number(#value, value, 2000)
// For the length of an array, which can only be understated.
#define LENGTH(value) spoil_length(#value, value)
#define FLAGS(value) spoil_flags(#value, value)
#define CHOICE(value) spoil_choice(#value, value)
#define FORMAT(value) spoil_format(#value, value)
#define REAL(value) spoil_real(#value, value)
#define OPTIONAL(...) (spoil_length(#__VA_ARGS__, 1) ? (__VA_ARGS__) : NULL)

uint64_t spoil_number(const char *text, uint64_t value, uint64_t most);
uint32_t spoil_length(const char *text, uint32_t value);
uint32_t spoil_flags(const char *text, uint32_t value);
uint32_t spoil_choice(const char *text, uint32_t value);
VkFormat spoil_format(const char *text, VkFormat value);
float spoil_real(const char *text, float value);

// Makes a call, unless the program has been halted. CALL may also leave it out or repeat it.
#define CALL(...) \
    for (int left = times_to_call(#__VA_ARGS__, true); left > 0; left--) \
    __VA_ARGS__
#define ONCE(...) \
    for (int left = times_to_call(#__VA_ARGS__, false); left > 0; left--) \
    __VA_ARGS__
int times_to_call(const char *text, bool may_spoil);
void halt_calls(bool halted);
bool calls_are_halted(void);
