#pragma once

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

// Plain __builtin_expect means 90%, after which the end of a long check would count as rare.
#define LIKELY(condition) __builtin_expect_with_probability(!!(condition), 1, 0.999)
#define UNLIKELY(condition) __builtin_expect_with_probability(!!(condition), 0, 0.999)
// Not the attribute `cold`, with which GCC also takes much of the code after a call for cold.
#define COLD __attribute__((noinline))
// For the entry point of a frequent command, which takes in all that it calls in
// cmake/Layer.cmake's hot files, except for what is COLD or OUT_OF_LINE.
#define FLATTENED __attribute__((flatten))
#define OUT_OF_LINE __attribute__((noinline))
#ifdef __OPTIMIZE__
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif
// For a struct: a function's result of that type must not be dropped.
#ifdef __clang__
#define MUST_USE __attribute__((warn_unused_result))
#else
#define MUST_USE [[nodiscard]]
#endif
#define JOINED(a, b) JOINED_AS_GIVEN(a, b)
#define JOINED_AS_GIVEN(a, b) a##b
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// Runs its body with `index` at each set bit of a mask of up to 64 bits, lowest first.
#define FOR_EACH_BIT(index, mask) \
    for (uint64_t index##_rest = (mask), index = 0; \
         index##_rest && (index = (uint64_t)__builtin_ctzll(index##_rest), 1); \
         index##_rest &= index##_rest - 1)
