// How a draw or a dispatch reports what is not bound or set.
#pragma once

#include "core/check.h"

// Reports that something is not bound or set: under bundle.state-reset if that is why. `was_lost`
// says that a vkCmdExecuteCommands has undone it.
#define REQUIRE_PRESENT(c, rule, ...) REQUIRE_PRESENT_AS(c, POLICY_REFUSE, rule, __VA_ARGS__)
#define REQUIRE_PRESENT_AS(c, policy, rule, condition, was_lost, format, ...) \
    REQUIRE_ID( \
        c, rule_as(absence_note(c, was_lost)[0] ? RULE_BUNDLE_STATE_RESET : RULE_##rule, policy), \
        condition, format "%s", __VA_ARGS__, absence_note(c, was_lost))

static inline const char *absence_note(const Check *c, bool was_lost)
{
    if (was_lost)
        return ": vkCmdExecuteCommands has reset the state";
    return c->recorder->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY
               ? ": a secondary command buffer inherits no state"
               : "";
}
