#include "api/device/label_checks.h"

#include "api/render_pass/pass_state.h"
#include "util/text.h"

static bool must_balance(const Check *c, const CommandBuffer *commands)
{
    return commands->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY &&
           !c->device->features.nestedCommandBuffer;
}

static Name group_path(const DebugGroup *group)
{
    Name name;
    Text text = TEXT_IN(name.text);
    debug_group_add_path(&text, group);
    return name;
}

Outcome check_label_end(Check *c)
{
    const Recording *recording = &c->recorder->recording;
    const DebugGroup *group = recording->groups.innermost;
    REQUIRE(c, LABEL_SECONDARY_BALANCED, group || !must_balance(c, c->recorder),
            "a secondary command buffer ends a label that it did not begin");
    REQUIRE(c, LABEL_BUFFER_BALANCED, group,
            "the label that ends here was begun in another command buffer");
    REQUIRE(c, LABEL_PASS_BALANCED, !group || group->pass == c->recorder->pass->instance,
            "the label begins and ends on different sides of a render pass's edge");
    return FINE;
}

Outcome check_labels_closed(Check *c, const CommandBuffer *commands)
{
    const DebugGroup *group = commands->recording.groups.innermost;
    REQUIRE(c, LABEL_SECONDARY_BALANCED, !group || !must_balance(c, commands),
            "a secondary command buffer leaves the label %s open", group_path(group).text);
    REQUIRE(c, LABEL_BUFFER_BALANCED, !group, "the label %s is still open", group_path(group).text);
    return FINE;
}

Outcome check_labels_at_submit(Check *c, const CommandBuffer *commands, uint64_t *open)
{
    const DebugGroups *groups = &commands->recording.groups;
    REQUIRE(c, LABEL_QUEUE_UNDERFLOW,
            groups->closed_from_earlier <= *open || commands->recording.doubts & DOUBT_LABELS,
            "%s ends %u labels that it did not begin, and the queue has %" PRIu64 " open",
            NAME(commands), groups->closed_from_earlier, *open);
    *open = labels_open_after(commands, *open);
    return FINE;
}

uint64_t labels_open_after(const CommandBuffer *commands, uint64_t open)
{
    const DebugGroups *groups = &commands->recording.groups;
    // Its labels went by unseen, so no later end can be shown to be wrong.
    if (command_buffer_doubts(commands) & DOUBT_LABELS)
        return UINT32_MAX;
    return open - MIN(open, groups->closed_from_earlier) + groups->open_count;
}
