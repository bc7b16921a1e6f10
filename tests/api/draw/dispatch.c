#include "support/draws.h"
#include "support/rule.h"

static VkCommandBuffer begin_dispatching(Test *t)
{
    VkComputePipelineCreateInfo info = compute_info(t, NULL, VK_NULL_HANDLE);
    info.flags = VK_PIPELINE_CREATE_DISPATCH_BASE_BIT;
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, create_compute_pipeline(t, info));
    return commands;
}

static void allow_more_groups(TestDriverConfig *config)
{
    config->properties.limits.maxComputeWorkGroupCount[2] = 1 << 20;
}

RULE_TEST(dispatch, group_count, .blocked = "vkCmdDispatch")
{
    vkCmdDispatch(begin_dispatching(t), 1, t->limits.maxComputeWorkGroupCount[1] + wrong, 1);
}

RULE_VARIANT(dispatch, group_count, base)
{
    vkCmdDispatchBase(begin_dispatching(t), 0, 0, 2, 1, 1,
                      wrong ? UINT32_MAX : t->limits.maxComputeWorkGroupCount[2] - 2);
}

RULE_TEST(dispatch, group_count_limit, .configure = allow_more_groups)
{
    vkCmdDispatch(begin_dispatching(t), 1, 1, 65535 + wrong);
}

RULE_TEST(dispatch, base)
{
    vkCmdDispatchBase(begin_dispatching(t), 0, wrong, 0, 1, 1, 1);
}

RULE_TEST(dispatch, indirect_usage)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? USAGE(STORAGE) : USAGE(INDIRECT));
    vkCmdDispatchIndirect(begin_dispatching(t), buffer, 0);
}

RULE_TEST(dispatch, indirect_align)
{
    vkCmdDispatchIndirect(begin_dispatching(t), make_arguments(t, 32), wrong ? 2 : 4);
}

RULE_TEST(dispatch, indirect_bounds)
{
    vkCmdDispatchIndirect(begin_dispatching(t), make_arguments(t, 32), wrong ? 24 : 20);
}
