#include "api/render_pass/suspension_checks.h"

#include "api/render_pass/pass_state.h"

Outcome check_resumption(Check *c, bool resumes)
{
    const Recording *recording = &c->recorder->recording;
    uint32_t suspended_at = c->recorder->recording.suspended_at;
    REQUIRE(c, PASS_SUSPEND_PAIRED, !suspended_at || resumes,
            VUID("06021 06022") "it does not resume the render pass that command %u suspended",
            suspended_at);
    // Before its first work, a buffer may resume what an earlier one has suspended.
    REQUIRE(c, PASS_SUSPEND_PAIRED, !resumes || suspended_at || !recording->first_work,
            "it resumes a render pass, but the work before it (command %u) suspends none",
            recording->last_work);
    return FINE;
}

Outcome check_pass_closed(Check *c, const CommandBuffer *commands)
{
    const PassState *pass = commands->pass;
    REQUIRE(c, ENCODER_PASS_CLOSED, !pass->instance || pass->inherited,
            VUID("00060") "a render pass is still open: %s is missing",
            pass->plan ? "vkCmdEndRenderPass" : "vkCmdEndRendering");
    return FINE;
}

Outcome check_suspension(Check *c, CommandBuffer *const *buffers, uint32_t count)
{
    const CommandBuffer *suspender = NULL;
    for (uint32_t i = 0; i < count; i++) {
        const Recording *recording = &buffers[i]->recording;
        if (!recording->first_work)
            continue;
        bool resumes = buffers[i]->pass->resumes;
        REQUIRE(c, PASS_SUSPEND_PAIRED, !suspender || resumes,
                VUID("06011 06012 06015 06016") "%s leaves a render pass suspended, but %s starts "
                                                "with other work",
                NAME(suspender), NAME(buffers[i]));
        REQUIRE(c, PASS_SUSPEND_PAIRED, suspender || !resumes,
                VUID("06192 06193") "%s resumes a render pass, but none is suspended before it in "
                                    "the batch",
                NAME(buffers[i]));
        suspender = buffers[i]->recording.suspended_at ? buffers[i] : NULL;
    }
    REQUIRE(c, PASS_SUSPEND_PAIRED, !suspender,
            VUID("06010 06014") "%s leaves a render pass suspended, and nothing later in the batch "
                                "resumes it",
            NAME(suspender));
    return FINE;
}
