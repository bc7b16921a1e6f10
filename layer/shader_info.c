#include "shader_info.h"

VkResult shader_compilation_info(Call *call, VkShaderModule module, uint32_t *count,
                                 VkCompilationMessageEXT *messages)
{
    *count = 0;
    return VK_SUCCESS;
}
