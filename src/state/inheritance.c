#include "state/inheritance.h"

bool command_buffer_inherit(CommandBuffer *buffer, const VkCommandBufferBeginInfo *info)
{
    if (info->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)
        command_buffer_set_pass(buffer, SITUATION_INSIDE_PASS);
    return true;
}
