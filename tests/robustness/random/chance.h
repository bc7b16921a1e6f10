// A program's random choices, the mistakes that are mixed into it, and the trace of its calls.
// Each thread of a program has its own.
#pragma once

#include "support/descriptors.h"

enum {
    THREAD_COUNT = 4, // with the main one, which is number 0
    TRACE_SIZE = 1 << 17,
};

typedef struct {
    uint64_t seed;
    uint32_t rarity; // one value in so many is spoiled, or none if this is 0
    // If not 0, only one place in so many makes mistakes. A rare call is then spoiled as often as a
    // common one, and after fewer other mistakes.
    uint32_t focus;
    char (*traces)[TRACE_SIZE]; // one for each thread
} Odds;

void start_chance(Odds odds, uint32_t thread);
uint32_t mistakes_made(void);
uint32_t calls_made(void);
void stop_spoiling(void);
void trace(const char *format, ...) PRINTF_LIKE(1);

uint32_t below(uint32_t bound);
bool one_in(uint32_t count);
#define ONE_OF(...) \
    ((const uint64_t[]){__VA_ARGS__}[below(sizeof((uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))])

// Where a mistake can be made. It has no line, so that a new comment changes no program.
typedef struct {
    const char *function;
    const char *text;
} Place;
#define PLACE(text) ((Place){__func__, text})

// Whether to make a mistake here. It is `weight` times as likely as a spoiled value.
#define mistake(weight) traced_mistake(PLACE(#weight), weight, __LINE__)
bool traced_mistake(Place place, uint32_t weight, int line);

// These give their argument, or now and then a wrong value.
#define NUMBER(value) spoil_number(PLACE(#value), value, UINT64_MAX)
// For sizes of which the Khronos layer allocates that many.
#define MODEST(value) spoil_number(PLACE(#value), value, 2000)
// For the length of an array, which can only be understated.
#define LENGTH(value) spoil_length(PLACE(#value), value)
#define FLAGS(value) spoil_flags(PLACE(#value), value)
#define CHOICE(value) spoil_choice(PLACE(#value), value)
#define FORMAT(value) spoil_format(PLACE(#value), value)
#define REAL(value) spoil_real(PLACE(#value), value)
#define OPTIONAL(...) (spoil_length(PLACE(#__VA_ARGS__), 1) ? (__VA_ARGS__) : NULL)

uint64_t spoil_number(Place place, uint64_t value, uint64_t most);
uint32_t spoil_length(Place place, uint32_t value);
uint32_t spoil_flags(Place place, uint32_t value);
uint32_t spoil_choice(Place place, uint32_t value);
VkFormat spoil_format(Place place, VkFormat value);
float spoil_real(Place place, float value);

// Makes a call, unless the program has been halted. CALL may also leave it out or repeat it.
#define CALL(...) \
    for (int left = times_to_call(PLACE(#__VA_ARGS__), true); left > 0; left--) \
    __VA_ARGS__
#define ONCE(...) \
    for (int left = times_to_call(PLACE(#__VA_ARGS__), false); left > 0; left--) \
    __VA_ARGS__
int times_to_call(Place place, bool may_spoil);
void halt_calls(bool halted);
bool calls_are_halted(void);
