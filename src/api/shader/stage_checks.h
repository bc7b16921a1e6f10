// A pipeline's shader stages, each against its module, the layout and the device.
#pragma once

#include "core/check.h"
#include "shader/reflection.h"

// What a stage needs to know of its pipeline.
typedef struct {
    const void *chain;               // the pNext of the pipeline's create info
    VkPipelineLayout layout;         // need not have been guarded, and may be null
    uint32_t color_attachment_count; // 0 if it is not known
} StageContext;

// `stage` has been through guard_VkPipelineShaderStageCreateInfo. Whatever is returned,
// `*reflection` is a reference for the caller to release, or NULL. It is NULL for a stage that
// passes if its code cannot be looked into, such as one given by an identifier.
Outcome check_shader_stage(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                           const StageContext *context, const ShaderReflection **reflection);

// Guards the layout of a pipeline that needs one. check_shader_stage does this too.
Outcome check_layout_present(Check *c, const StageContext *context);

// For a requiredSubgroupSize that the device does not have.
const char *vuid_of_subgroup_size(const Device *device, uint32_t size);

// `fragment shader "lighting"`, with the module's label.
Name stage_name(Device *device, const VkPipelineShaderStageCreateInfo *stage);
// Whether the chain of a pipeline may give binaries, which replace the code of its stages.
bool may_have_binaries(const Device *device, const void *chain);

// WebGPU's further rules.

// For all of a pipeline's stages together, once each has passed check_shader_stage.
// `reflections[i]` is what that gave for `stages[i]`.
Outcome check_portable_shader_stages(Check *c, const VkPipelineShaderStageCreateInfo *stages,
                                     const ShaderReflection *const *reflections, uint32_t count,
                                     const StageContext *context);
