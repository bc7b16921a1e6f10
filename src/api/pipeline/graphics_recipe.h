// A graphics pipeline's create info, cut down to the state that counts. Whatever Vulkan ignores,
// because it is dynamic or unused or outside the parts being made, holds a neutral value here.
#pragma once

#include "api/pipeline/pipeline.h"

#define SHADER_PARTS (PART_PRE_RASTER | PART_FRAGMENT_SHADER)
#define FRAGMENT_PARTS (PART_FRAGMENT_SHADER | PART_FRAGMENT_OUTPUT)

typedef struct {
    const VkGraphicsPipelineCreateInfo *info;
    bool library;
    uint32_t own_parts; // those that the create info itself gives
    uint32_t parts;     // with those of the libraries
    const Pipeline *libraries[4];
    uint32_t library_count; // of those that hold a part
    DynamicMask dynamic;    // as listed, of the own parts
    DynamicMask absent;     // the states of structs that are ignored

    const VkPipelineShaderStageCreateInfo *stages[GRAPHICS_STAGE_COUNT];
    VkShaderStageFlags own_stages;
    const LayoutContents *layout; // or NULL
    const Subpass *subpass;       // NULL without a render pass, or if the libraries bring it
    Targets targets;              // with those of the libraries

    bool has_topology;
    bool has_viewport_state;
    VkPipelineVertexInputStateCreateInfo vertex_input;
    VkPipelineInputAssemblyStateCreateInfo assembly;
    VkPipelineTessellationStateCreateInfo tessellation;
    VkPipelineViewportStateCreateInfo viewport;
    VkPipelineRasterizationStateCreateInfo rasterization;
    VkPipelineMultisampleStateCreateInfo multisample; // 0 samples if they are not known
    VkPipelineDepthStencilStateCreateInfo depth_stencil;
    VkPipelineColorBlendStateCreateInfo blend; // its attachments are the first `blend_count` below
    bool has_blends;
    uint32_t blend_count;
    VkPipelineColorBlendAttachmentState blends[MAX_COLOR_SLOTS];
} GraphicsRecipe;

static inline bool recipe_is_dynamic(const GraphicsRecipe *recipe, DynamicMask states)
{
    return (recipe->dynamic & states) != 0;
}

static inline bool blend_has_factor(const VkPipelineColorBlendAttachmentState *blend,
                                    bool (*is_of_kind)(VkBlendFactor))
{
    return is_of_kind(blend->srcColorBlendFactor) || is_of_kind(blend->dstColorBlendFactor) ||
           is_of_kind(blend->srcAlphaBlendFactor) || is_of_kind(blend->dstAlphaBlendFactor);
}

// Whether the pipeline has all of `parts`, and no one library had them all.
bool recipe_joins(const GraphicsRecipe *recipe, uint32_t parts);

// NULL if the vertex input state does not describe it.
const VkVertexInputBindingDescription *recipe_binding(const GraphicsRecipe *recipe,
                                                      uint32_t binding);
// 1 unless the state gives the binding another.
uint32_t recipe_divisor(const GraphicsRecipe *recipe, uint32_t binding);

// `pipeline->shaders` holds the recipe's own stages. Returns false when memory runs out.
bool pipeline_fill_graphics(Pipeline *pipeline, Device *device, const GraphicsRecipe *recipe);
