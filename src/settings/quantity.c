#include "settings/quantity.h"

#include "platform/clock.h"
#include "settings/words.h"

#include <string.h>

// Later decimals are dropped, so that the decimals times any unit fit in 64 bits.
#define FINEST_FRACTION 1000000

typedef struct {
    const char *name;
    uint64_t factor;
} Unit;

typedef struct {
    Names units;
    bool has_fractions;
    const char *expected;
} Measure;

typedef struct {
    uint64_t whole;
    uint64_t numerator;
    uint64_t denominator;
    bool too_large;
    const char *unit;
} Number;

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static Number read_number(const char *word, bool has_fractions)
{
    Number number = {.denominator = 1};
    for (; is_digit(*word); word++) {
        uint64_t digit = (uint64_t)(*word - '0');
        number.too_large |= number.whole > (UINT64_MAX - digit) / 10;
        number.whole = number.whole * 10 + digit;
    }
    if (has_fractions && word[0] == '.' && is_digit(word[1])) {
        for (word++; is_digit(*word); word++) {
            if (number.denominator < FINEST_FRACTION) {
                number.numerator = number.numerator * 10 + (uint64_t)(*word - '0');
                number.denominator *= 10;
            } else if (number.numerator == 0 && *word != '0') {
                number.numerator = 1; // a tiny amount must not become "none"
            }
        }
    }
    number.unit = word + strspn(word, " \t");
    return number;
}

static bool parse_quantity(const char *word, Measure measure, uint64_t *value, Text *why)
{
    Number number = read_number(word, measure.has_fractions);
    size_t unit = names_find(measure.units, number.unit);
    bool has_digits = is_digit(word[0]) || number.denominator > 1;
    if (!has_digits || unit == measure.units.count) {
        text_add_quoted(why, word, QUOTED_WORD_LIMIT);
        text_addf(why, " is not %s.", measure.expected);
        return false;
    }
    uint64_t factor = ((const Unit *)measure.units.rows)[unit].factor;
    uint64_t fraction = (number.numerator * factor + number.denominator - 1) / number.denominator;
    if (number.too_large || number.whole > (UINT64_MAX - fraction) / factor) {
        text_add_quoted(why, word, QUOTED_WORD_LIMIT);
        text_add(why, " is too large for 64 bits.");
        return false;
    }
    *value = number.whole * factor + fraction;
    return true;
}

bool parse_count(const char *word, uint64_t *count, Text *why)
{
    static const Unit units[] = {{"", 1}};
    return parse_quantity(word, (Measure){NAMES_OF(units), false, "a whole number of 0 or more"},
                          count, why);
}

bool parse_size(const char *word, uint64_t *bytes, Text *why)
{
    static const Unit units[] = {
        {"", 1},
        {"B", 1},
        {"K", 1ULL << 10},
        {"KiB", 1ULL << 10},
        {"kB", 1000},
        {"M", 1ULL << 20},
        {"MiB", 1ULL << 20},
        {"MB", 1000000},
        {"G", 1ULL << 30},
        {"GiB", 1ULL << 30},
        {"GB", 1000000000},
        {"T", 1ULL << 40},
        {"TiB", 1ULL << 40},
        {"TB", 1000000000000},
    };
    const char *expected = "a size such as 64MiB, in B, KiB, MiB, GiB, TiB, kB, MB, GB or TB";
    return parse_quantity(word, (Measure){NAMES_OF(units), true, expected}, bytes, why);
}

bool parse_duration(const char *word, uint64_t *nanoseconds, Text *why)
{
    static const Unit units[] = {
        {"ns", 1},       {"us", 1000},       {"ms", MILLISECOND},  {"s", SECOND},
        {"sec", SECOND}, {"m", 60 * SECOND}, {"min", 60 * SECOND}, {"h", 3600 * SECOND},
    };
    if (strcmp(word, "0") == 0) {
        *nanoseconds = 0;
        return true;
    }
    const char *expected = "a duration such as 300ms or 2s, in ns, us, ms, s, min or h";
    return parse_quantity(word, (Measure){NAMES_OF(units), true, expected}, nanoseconds, why);
}
