// The language that checks are written in. A check says what is wrong and changes no record: its
// findings go into the Check, and src/call decides what follows. No text is formatted until
// something fails.
#pragma once

#include "core/command_buffer.h"
#include "core/device.h"
#include "core/labels.h"
#include "core/outcome.h"
#include "registry/structures.h"
#include "util/range.h"

#include <inttypes.h>

typedef struct {
    Device *device;
    const CommandBuffer *recorder; // for a vkCmd* call, else NULL
    Cause *error;                  // why the call is to be refused
    Cause *warnings;               // broken rules that refuse nothing, newest first
    CommandId command;
    Doubts doubts;     // those that the call's own arguments raise
    uint8_t unchecked; // the first UncheckedReason that it has met
    Outcome ending;    // why a function that finds a record has returned NULL
    bool repeating; // the same has been checked before: only errors matter, and nothing is counted
    uint8_t broken_classes; // a bit for the RuleClass of each broken rule, reported or not
    uint32_t
        examined_sets;   // for a draw: the bound sets that its recording had not yet used that way
    uint32_t image_sets; // and those whose images are to join the recording's accesses
} Check;

// Leads a check's sentence, and names the valid usages that the check covers, by the numbers that
// end their VUIDs: REQUIRE(c, SAMPLER_LOD_ORDER, condition, VUID("01973") "maxLod is ...").
#define VUID(numbers) "{" numbers "}"

// A rule. Unless it refuses the call, the check goes on, so later lines must be safe to run
// although the condition is false.
#define REQUIRE(c, rule, condition, ...) REQUIRE_ID(c, RULE_##rule, condition, __VA_ARGS__)
#define REQUIRE_ID(c, id, condition, ...) \
    do { \
        if (UNLIKELY(!(condition)) && check_wants(c, id) && check_fail(c, id, __VA_ARGS__)) \
            return WRONG; \
    } while (0)

// The same, for a check that safety=auto treats otherwise than the rest of its rule.
#define REQUIRE_AS(c, policy, rule, condition, ...) \
    REQUIRE_ID(c, rule_as(RULE_##rule, policy), condition, __VA_ARGS__)

enum {
    RULE_POLICY_SHIFT = 16
};

// The rule, with a policy in place of its own. Only the macros of this file take such an id.
static inline RuleId rule_as(RuleId rule, Policy policy)
{
    return (RuleId)(rule | policy << RULE_POLICY_SHIFT);
}

static inline RuleId plain_rule(RuleId id)
{
    return (RuleId)(id & ((1U << RULE_POLICY_SHIFT) - 1));
}

// For a check that may find either a mistake that drivers put up with or a dangerous one.
static inline Policy refuse_if(bool dangerous)
{
    return dangerous ? POLICY_REFUSE : POLICY_IF_ASKED;
}

// A rule that later lines, or the recording of the call, rely on: an index, a pointer. The driver
// relies on it as much, so safety=auto refuses. It always ends the check. If it refuses nothing,
// the call goes to the driver blind: unchecked and unrecorded.
#define INSIST(c, rule, condition, ...) INSIST_ID(c, RULE_##rule, condition, __VA_ARGS__)
#define INSIST_ID(c, id, condition, ...) \
    do { \
        if (UNLIKELY(!(condition))) { \
            if (check_wants(c, rule_as(id, POLICY_REFUSE))) \
                check_fail(c, rule_as(id, POLICY_REFUSE), __VA_ARGS__); \
            return check_stop(c); \
        } \
    } while (0)

// A rule that is reported as out of memory. The refused call returns `result`.
#define REQUIRE_ROOM(c, rule, result, condition, ...) \
    do { \
        if (UNLIKELY(!(condition)) && check_wants(c, RULE_##rule) && \
            check_fail(c, RULE_##rule, __VA_ARGS__)) \
            return check_recast_as_out_of_memory(c, result); \
    } while (0)

// Runs another check, and says where: WITHIN(c, check_region(c, region), "pRegions[%u]", i).
#define WITHIN(c, check, ...) \
    do { \
        const Cause *within_seen = (c)->warnings; \
        Outcome within = (check); \
        if (UNLIKELY(!is_fine(within) || (c)->warnings != within_seen)) \
            check_add_context(c, within_seen, __VA_ARGS__); \
        if (!is_fine(within)) \
            return within; \
    } while (0)

// Runs a check of WebGPU's further rules, unless portability is off. It follows the safety rules.
#define PORTABILITY(c, check) ((c)->device->checks_portability ? (check) : FINE)
#define TRY_PORTABILITY(c, check) TRY(PORTABILITY(c, check))

// Whether a broken rule needs its message. Counts a repeated portability finding.
bool check_wants(Check *c, RuleId id);
// The same, for a finding that the summary has been told how to mend.
bool check_wants_mendable(Check *c, RuleId id);
// Returns whether the rule refuses the call.
COLD bool check_fail(Check *c, RuleId id, const char *format, ...) PRINTF_LIKE(3);
COLD void check_add_context(Check *c, const Cause *seen, const char *format, ...) PRINTF_LIKE(3);

// These three refuse the call whatever the settings.
// The call uses something that `deeper` made invalid.
COLD Outcome check_inherit(Check *c, Cause *deeper, const char *format, ...) PRINTF_LIKE(3);
// The layer could not allocate.
COLD Outcome check_out_of_memory(Check *c);
COLD Outcome check_recast_as_out_of_memory(Check *c, VkResult result);

// Forgets what the check has found.
void check_discard(Check *c);

// Has the call's object or recording, or else the call, counted as unchecked.
COLD void check_note_unchecked(Check *c, UncheckedReason reason);
// The same, and lifts the rules that rely on `doubts`, for the rest of the call or its recording.
COLD void check_doubt(Check *c, Doubts doubts, UncheckedReason reason);
// For an argument that the checks have not been reviewed against. It may change what the call does.
COLD void check_doubt_call(Check *c, UncheckedReason reason);

// Ends a check after a broken rule, whether or not that refuses the call.
static inline Outcome check_stop(const Check *c)
{
    return c->error ? WRONG : cannot_tell(UNCHECKED_MISTAKE);
}

// For a part of a check on which the rest does not rely. Only a refusal ends the check.
static inline Outcome unless_refused(Check *c, Outcome outcome)
{
    if (!is_fine(outcome) && !c->error)
        check_note_unchecked(c, outcome_reason(outcome));
    return c->error ? WRONG : FINE;
}

// A function that finds something for a check returns NULL to end it, and leaves the reason here.
static inline bool keep_ending(Check *c, Outcome outcome)
{
    if (UNLIKELY(!is_fine(outcome)))
        c->ending = outcome;
    return is_fine(outcome);
}

// The outcome of such a function: TRY(check_found(c, GUARD(c, Buffer, handle, FIELD("buffer")))).
ALWAYS_INLINE Outcome check_found(const Check *c, const void *result)
{
    if (LIKELY(result))
        return FINE;
    return c->error             ? WRONG
           : is_fine(c->ending) ? cannot_tell(c->unchecked ? c->unchecked : UNCHECKED_INTERNAL)
                                : c->ending;
}

// Whether this state of the recording is in doubt, so that the checks of it are to be left out.
ALWAYS_INLINE bool check_must_skip(Check *c, Doubts state)
{
    if (LIKELY(!((c->doubts | c->recorder->recording.doubts | device_doubts(c->device)) & state)))
        return false;
    check_note_unchecked(c, UNCHECKED_COMMAND);
    return true;
}

// Whether the call has broken a safety rule so far, reported or not.
static inline bool check_met_mistake(const Check *c)
{
    return c->broken_classes & 1U << RULE_CLASS_SAFETY;
}

// Runs a check, and sets `faultless` to whether it broke no rule and met no doubt. Only then may
// its answer be remembered, since otherwise it has findings to give or to count each time.
#define TRY_FAULTLESS(c, faultless, check) \
    do { \
        uint8_t broken_before = (c)->broken_classes; \
        (c)->broken_classes = 0; \
        Outcome attempt = (check); \
        (faultless) = !(c)->broken_classes && !(c)->unchecked; \
        (c)->broken_classes |= broken_before; \
        TRY(attempt); \
    } while (0)

// Whether breaking the rule has any effect, for skipping work that only it needs.
static inline bool check_is_on(const Check *c, RuleId rule)
{
    return c->device->rule_modes[rule] != RULE_IS_OFF;
}
