// How a check ends: fine, wrong, or unable to tell. The type is a struct, so that it cannot be
// mistaken for a condition, and the compiler objects when a caller drops one.
#pragma once

#include "report/report.h"
#include "util/macros.h"

typedef struct MUST_USE Outcome {
    uint8_t code; // one of the two below, or OUTCOME_WRONG plus an UncheckedReason
} Outcome;

enum {
    OUTCOME_FINE,
    OUTCOME_WRONG,
};

// The call may go on. It may still have broken rules that refuse nothing.
#define FINE ((Outcome){OUTCOME_FINE})
// The call is to be refused, and the Check has the error. Only the macros of check.h give this.
#define WRONG ((Outcome){OUTCOME_WRONG})

// The call goes to the driver blind, and the summary counts it under the reason.
static inline Outcome cannot_tell(UncheckedReason reason)
{
    return (Outcome){(uint8_t)(OUTCOME_WRONG + reason)};
}

ALWAYS_INLINE bool is_fine(Outcome outcome)
{
    return outcome.code == OUTCOME_FINE;
}

// Why the check could not tell. A check that has lost its reason is a fault of the layer's.
static inline UncheckedReason outcome_reason(Outcome outcome)
{
    return outcome.code > OUTCOME_WRONG ? (UncheckedReason)(outcome.code - OUTCOME_WRONG)
                                        : UNCHECKED_INTERNAL;
}

// Runs another check, and ends this one unless that is fine.
#define TRY(check) \
    do { \
        Outcome tried = (check); \
        if (UNLIKELY(!is_fine(tried))) \
            return tried; \
    } while (0)

// One check after another, where a statement will not do.
#define THEN(first, second) THEN_AS(JOINED(then_, __COUNTER__), first, second)
#define THEN_AS(name, first, second) \
    __extension__({ \
        Outcome name = (first); \
        LIKELY(is_fine(name)) ? (second) : name; \
    })
