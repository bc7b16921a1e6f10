// A stage's descriptors and push constants against the pipeline layout.
#pragma once

#include "api/descriptor/pipeline_layout.h"
#include "core/check.h"
#include "shader/reflection.h"

Outcome check_shader_bindings(Check *c, const ShaderReflection *shader,
                              const PipelineLayout *layout);
Outcome check_stage_resources(Check *c, VkShaderStageFlagBits stage, const PipelineLayout *layout,
                              uint32_t color_attachment_count);

static inline bool is_storage(const ShaderDescriptor *variable)
{
    return variable->kind == SHADER_DESCRIPTOR_STORAGE_BUFFER ||
           variable->kind == SHADER_DESCRIPTOR_STORAGE_IMAGE ||
           variable->kind == SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER;
}

// `storage buffer "lights" (set 0, binding 1)`. Lasts to the end of the statement.
Name shader_variable_name(const ShaderDescriptor *variable);
#define VARIABLE_NAME(variable) (shader_variable_name(variable).text)
