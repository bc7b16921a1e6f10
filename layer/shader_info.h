#pragma once

#include "call.h"

VkResult shader_compilation_info(Call *call, VkShaderModule module, uint32_t *count,
                                 VkCompilationMessageEXT *messages);
