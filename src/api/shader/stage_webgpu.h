#pragma once

#include "api/shader/stage_checks.h"

// For all of a pipeline's stages together, once each has passed check_shader_stage.
// `reflections[i]` is what that gave for `stages[i]`.
Outcome check_portable_shader_stages(Check *c, const VkPipelineShaderStageCreateInfo *stages,
                                     const ShaderReflection *const *reflections, uint32_t count,
                                     const StageContext *context);
