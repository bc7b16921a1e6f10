#pragma once

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define COLD __attribute__((cold))
#ifdef __OPTIMIZE__
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// Runs its body with `index` at each set bit of a mask of up to 64 bits, lowest first.
#define FOR_EACH_BIT(index, mask) \
    for (uint64_t index##_rest = (mask), index = 0; \
         index##_rest && (index = (uint64_t)__builtin_ctzll(index##_rest), 1); \
         index##_rest &= index##_rest - 1)
