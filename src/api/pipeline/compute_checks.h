#pragma once

#include "api/shader/stage_checks.h"

// Every rule of a compute pipeline, those of portability too. `info` has been through
// guard_VkComputePipelineCreateInfo. `*reflection` is as for check_shader_stage.
Outcome check_compute_pipeline(Check *c, const VkComputePipelineCreateInfo *info,
                               const ShaderReflection **reflection);

// WebGPU's further rules.

// `shader` may be NULL.
Outcome check_portable_compute_pipeline(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                        const ShaderReflection *shader,
                                        const StageContext *context);
