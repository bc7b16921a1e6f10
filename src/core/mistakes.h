// For a rule that is a list of mistakes that one struct can hold:
//
//     const Mistake mistakes[] = {
//         {is_1d && is_resident, "a 1D image cannot have sparse residency"},
//     };
//     WITHIN(c, CHECK_MISTAKES(c, TEXTURE_OPTIONS, mistakes), "with the flags %s", ...);
#pragma once

#include "core/check.h"

typedef struct {
    bool made;
    const char *sentence; // may start with the valid usages that it covers, as in check.h
} Mistake;

static inline Outcome check_mistakes(Check *c, RuleId rule, const Mistake *mistakes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        REQUIRE_ID(c, rule, !mistakes[i].made, "%s", mistakes[i].sentence);
    return FINE;
}

#define CHECK_MISTAKES(c, rule, table) check_mistakes(c, RULE_##rule, table, COUNT_OF(table))
