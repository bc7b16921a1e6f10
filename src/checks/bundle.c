#include "checks/bundle.h"

bool check_inheritance(Check *c, const CommandBuffer *buffer, const VkCommandBufferBeginInfo *info)
{
    INSIST(c, BUNDLE_CONTINUE_FLAG, info->pInheritanceInfo, "a secondary needs pInheritanceInfo");
    return true;
}

bool check_pass_closed(Check *c, const CommandBuffer *buffer)
{
    return true;
}

bool check_suspension(Check *c, CommandBuffer *const *buffers, uint32_t count)
{
    return true;
}
