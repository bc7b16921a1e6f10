// Pipelines that exist to try the shaders of shaders/stage against a layout.
#pragma once

#include "support/builders.h"

// Every member may be left out.
typedef struct {
    const char *shader;   // the compute or vertex shader; by default one that does nothing
    const char *fragment; // for graphics only
    // Left-out members are filled in: sType, stage, pName and, unless `no_module`, module.
    VkPipelineShaderStageCreateInfo stage;
    VkPipelineCreateFlags flags;
    const void *next; // of a compute pipeline
    bool no_module;
    // The layout's one set. A binding is one descriptor for all stages unless it says otherwise,
    // and ends the list if its type is left out, so none can be a sampler.
    VkDescriptorSetLayoutBinding bindings[2];
    const void *set_layout_next;
    VkDescriptorSetLayoutCreateFlags set_layout_flags;
    VkPushConstantRange push;
    bool no_set;
    bool no_layout;
} StageTrial;

VkPipeline try_compute_stage_with(Test *t, StageTrial trial);
#define try_compute_stage(t, ...) try_compute_stage_with(t, (StageTrial){__VA_ARGS__})

// Draws triangles to one RGBA8 attachment.
VkPipeline try_graphics_stages_with(Test *t, StageTrial trial);
#define try_graphics_stages(t, ...) try_graphics_stages_with(t, (StageTrial){__VA_ARGS__})

// Gives 4-byte values to the constants 0, 1 and so on.
const VkSpecializationInfo *specialization_of(const uint32_t *values, size_t size);
#define SPECIALIZED(...) \
    .stage.pSpecializationInfo = specialization_of((const uint32_t[]){__VA_ARGS__}, \
                                                   sizeof((const uint32_t[]){__VA_ARGS__}))
