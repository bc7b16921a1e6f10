// vkGetShaderCompilationInfoEXT.
#pragma once

#include "call/call.h"
#include "shader/code.h"

// Makes it the calling thread's last refused module. `code` may be NULL.
void remember_refused_shader(const Device *device, const ShaderCode *code, Cause *cause);

VkResult shader_compilation_info(Call *call, VkShaderModule module, uint32_t *count,
                                 VkCompilationMessageEXT *messages);
