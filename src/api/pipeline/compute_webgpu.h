#pragma once

#include "api/shader/stage_checks.h"

// `shader` may be NULL.
Outcome check_portable_compute_pipeline(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                        const ShaderReflection *shader,
                                        const StageContext *context);
