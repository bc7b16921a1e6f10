#include "support/in_flight.h"
#include "support/passes.h"
#include "support/rule.h"

static VkCommandBuffer only_opens(Test *t)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_group(commands, "Frame");
    return commands;
}

static VkCommandBuffer only_closes(Test *t)
{
    VkCommandBuffer commands = begin_commands(t);
    end_group(commands);
    return commands;
}

RULE_TEST(label, queue_underflow, .message = "ends 1 labels that it did not begin")
{
    submit_and_wait(t, only_opens(t));
    submit_and_wait(t, only_closes(t));
    if (wrong)
        submit_and_wait(t, only_closes(t));
}

static VkCommandBuffer begin_plain_secondary(Test *t)
{
    VkCommandBuffer commands =
        make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    VkCommandBufferInheritanceInfo inheritance = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO)};
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO),
                                                               .pInheritanceInfo = &inheritance});
    return commands;
}

RULE_TEST(label, secondary_balanced, .message = "leaves the label \"Shadows\" open")
{
    VkCommandBuffer commands = begin_plain_secondary(t);
    begin_group(commands, "Shadows");
    if (!wrong)
        end_group(commands);
}

RULE_VARIANT(label, secondary_balanced, closes_another)
{
    VkCommandBuffer commands = begin_plain_secondary(t);
    if (!wrong)
        begin_group(commands, "Shadows");
    end_group(commands);
}

RULE_TEST(label, buffer_balanced, .message = "\"Frame\" is still open")
{
    VkCommandBuffer commands = only_opens(t);
    if (!wrong)
        end_group(commands);
}

RULE_TEST(label, pass_balanced)
{
    VkCommandBuffer commands = only_opens(t);
    begin_rendering(t, commands);
    if (wrong)
        end_group(commands);
    vkCmdEndRendering(commands);
    if (!wrong)
        end_group(commands);
}
