// Comparisons that print their values.
#include "support/test.h"

#include <inttypes.h>
#include <string.h>

TestValue test_signed(long long number)
{
    return (TestValue){.number = number};
}

TestValue test_unsigned(unsigned long long number)
{
    return (TestValue){.number = number};
}

TestValue test_real(double number)
{
    return (TestValue){.number = number};
}

TestValue test_address(const volatile void *address)
{
    return (TestValue){.number = (uintptr_t)address, .is_address = true};
}

static const char *shown(TestValue value)
{
    return value.is_address ? test_format("0x%" PRIxPTR, (uintptr_t)value.number)
                            : test_format("%.20Lg", value.number);
}

static bool related(long double left, const char *relation, long double right)
{
    if (relation[0] == '!')
        return left != right;
    return (relation[0] == '<' && left < right) || (relation[0] == '>' && left > right) ||
           (relation[1] == '=' && left == right);
}

bool test_compare(SourceLine where, const char *left_text, TestValue left, const char *relation,
                  const char *right_text, TestValue right)
{
    return related(left.number, relation, right.number) ||
           test_expect(where, false, "expected %s %s %s\n  left:  %s\n  right: %s", left_text,
                       relation, right_text, shown(left), shown(right));
}

static const char *or_null(const char *text)
{
    return text ? text : "(null)";
}

bool test_same_text(SourceLine where, const char *name, const char *actual, const char *expected)
{
    bool same = actual && expected ? !strcmp(actual, expected) : actual == expected;
    return test_expect(where, same, "%s\n  is:       \"%s\"\n  expected: \"%s\"", name,
                       or_null(actual), or_null(expected));
}

bool test_contains(SourceLine where, const char *name, const char *text, const char *part,
                   bool wanted)
{
    return test_expect(where, text && (strstr(text, part) != NULL) == wanted,
                       "expected %s to %s \"%s\", but it is:\n%s", name,
                       wanted ? "contain" : "lack", part, or_null(text));
}
