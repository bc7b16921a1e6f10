// Pipelines. What a record points to is interned or counted, so the modules, layouts, render
// passes and libraries that it was made from may all be destroyed.
#pragma once

#include "api/descriptor/bindings.h"
#include "api/descriptor/pipeline_needs.h"
#include "api/pipeline/dynamic_state.h"
#include "api/pipeline/vertex_input.h"
#include "api/render_pass/attachment_map.h"

typedef enum {
    STAGE_VERTEX,
    STAGE_TESSELLATION_CONTROL,
    STAGE_TESSELLATION_EVALUATION,
    STAGE_GEOMETRY,
    STAGE_TASK,
    STAGE_MESH,
    STAGE_FRAGMENT,
    GRAPHICS_STAGE_COUNT
} GraphicsStage;

typedef enum {
    ROBUSTNESS_NONE,
    ROBUSTNESS_1, // robustBufferAccess
    ROBUSTNESS_2,
} Robustness;

// The four parts hold static values. A value is zero if it is dynamic or ignored, or if the
// pipeline lacks its part.

typedef struct {
    // Interned. NULL if it is dynamic. Strides are 0 if they are dynamic.
    const VertexInput *input;
    const VkVertexInputAttributeDescription *attributes;
    uint32_t attribute_count;
    // Known even if it is dynamic, as far as its class, unless the device leaves that open too.
    bool has_topology;
    VkPrimitiveTopology topology;
    bool primitive_restart;
    Robustness robustness; // as this part asked; draws go by the pre-raster part's
} VertexInputPart;

typedef struct {
    bool discards;
    bool depth_bias;
    bool biases; // depth_bias is on, and a static value of it is not 0
    bool line_stipple;
    VkPolygonMode polygon_mode;
    VkCullModeFlags cull_mode;
    uint32_t viewport_count; // also if only the viewports themselves are dynamic
    uint32_t scissor_count;
    VkRect2D scissor; // the first
    Robustness vertex_robustness;
    uint64_t locations_read; // by the vertex shader, for vertex_input_add_attribute
} PreRasterPart;

// Front and back are 0 and 1, the bit numbers of VkStencilFaceFlagBits.
typedef struct {
    bool depth_test;
    bool depth_write;
    bool depth_bounds_test;
    bool stencil_test;
    VkCompareOp depth_compare;
    VkStencilOpState stencil[2];
    // The locations that the fragment shader writes, of the first MAX_COLOR_SLOTS.
    uint32_t outputs_written;
    AttachmentMap input_indices;
} FragmentShaderPart;

// Masks have a bit for each colour slot.
typedef struct {
    VkSampleCountFlags samples;
    bool alpha_to_coverage;
    bool logic_op;
    bool may_remap; // an output's location need not be its slot
    uint32_t blend_enabled;
    uint32_t dual_source;     // the equation has a SRC1 factor, even if blending is off
    uint32_t blend_constants; // the same for a CONSTANT factor
    uint32_t source_alpha;    // the same for a colour factor that reads the source's alpha
    uint32_t write_enabled;   // the write mask is not 0
    AttachmentMap locations;
} FragmentOutputPart;

typedef struct {
    Object base;
    VkPipelineBindPoint bind_point;
    bool library;
    uint64_t flags; // as pipeline_flags gives them
    VkShaderStageFlags stages;
    const PipelineNeeds *needs; // never NULL

    // The rest is for graphics.
    // PipelinePart bits. A complete pipeline lacks vertex input if it has a mesh shader, and both
    // fragment parts if it statically discards.
    uint32_t parts;
    DynamicMask dynamic; // only states of `parts`
    DynamicMask fixed;   // the states that binding it overwrites: neither dynamic nor ignored
    // Interned. For dynamic rendering it has formats only with PART_FRAGMENT_OUTPUT.
    const Targets *targets;
    VertexInputPart vertex;
    PreRasterPart raster;
    FragmentShaderPart fragment;
    FragmentOutputPart output;
    const ShaderReflection *shaders[GRAPHICS_STAGE_COUNT]; // NULL if absent or unknown
} Pipeline;

VkShaderStageFlagBits stage_bit(GraphicsStage stage);
// For messages: "vertex", "tessellation control".
const char *stage_noun(GraphicsStage stage);

// The pipeline's last stage before `stage`, or `stage` itself if there is none.
GraphicsStage stage_before(const Pipeline *pipeline, GraphicsStage stage);

static inline PipelinePart stage_part(GraphicsStage stage)
{
    return stage == STAGE_FRAGMENT ? PART_FRAGMENT_SHADER : PART_PRE_RASTER;
}

static inline bool pipeline_is_dynamic(const Pipeline *pipeline, DynamicMask states)
{
    return (pipeline->dynamic & states) != 0;
}

static inline bool topology_is_strip(VkPrimitiveTopology topology)
{
    return topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ||
           topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP ||
           topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN ||
           topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY ||
           topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP_WITH_ADJACENCY;
}

static inline bool topology_is_lines(VkPrimitiveTopology topology)
{
    return topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST ||
           topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ||
           topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY ||
           topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY;
}

static inline bool pipeline_takes_points(const Pipeline *pipeline)
{
    return pipeline->vertex.has_topology &&
           pipeline->vertex.topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
}

static inline bool blend_factor_is_dual_source(VkBlendFactor factor)
{
    return factor >= VK_BLEND_FACTOR_SRC1_COLOR && factor <= VK_BLEND_FACTOR_ONE_MINUS_SRC1_ALPHA;
}

static inline bool blend_factor_is_constant(VkBlendFactor factor)
{
    return factor >= VK_BLEND_FACTOR_CONSTANT_COLOR &&
           factor <= VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
}

// The flags of a create info with this chain, which may hold wider ones in their place.
uint64_t pipeline_flags(const void *chain, VkPipelineCreateFlags flags);

// Releases what the record holds, and zeroes all but its base.
void pipeline_clear(Pipeline *pipeline);
