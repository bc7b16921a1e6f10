// What an entry point needs that WGSL lacks, or has only as a feature.
#pragma once

#include "core/check.h"
#include "shader/reflection.h"

// Reflecting every entry point of a module that has thousands would be slow. Later ones are judged
// when a pipeline uses them.
enum {
    ENTRY_POINTS_JUDGED_WITH_MODULE = 16
};

Outcome check_portable_shader_module(Check *c, const ShaderCode *code);
Outcome check_portable_entry_point(Check *c, const ShaderReflection *shader);
Outcome check_portable_specialization(Check *c, const VkSpecializationInfo *info,
                                      const ShaderCode *code);
