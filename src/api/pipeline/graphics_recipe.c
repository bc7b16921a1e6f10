#include "api/pipeline/graphics_recipe.h"

#include "core/device.h"
#include "registry/structures.h"

#include <string.h>

bool recipe_joins(const GraphicsRecipe *recipe, uint32_t parts)
{
    for (uint32_t i = 0; i < recipe->library_count; i++) {
        if ((recipe->libraries[i]->parts & parts) == parts)
            return false;
    }
    return (recipe->parts & parts) == parts;
}

const VkVertexInputBindingDescription *recipe_binding(const GraphicsRecipe *recipe,
                                                      uint32_t binding)
{
    const VkPipelineVertexInputStateCreateInfo *state = &recipe->vertex_input;
    for (uint32_t i = 0; i < state->vertexBindingDescriptionCount; i++) {
        if (state->pVertexBindingDescriptions[i].binding == binding)
            return &state->pVertexBindingDescriptions[i];
    }
    return NULL;
}

uint32_t recipe_divisor(const GraphicsRecipe *recipe, uint32_t binding)
{
    const VkPipelineVertexInputDivisorStateCreateInfoEXT *state =
        chain_find(recipe->vertex_input.pNext,
                   VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT);
    for (uint32_t i = 0; state && i < state->vertexBindingDivisorCount; i++) {
        if (state->pVertexBindingDivisors[i].binding == binding)
            return state->pVertexBindingDivisors[i].divisor;
    }
    return 1;
}

// Older headers lack these.
#define LOCATIONS_TYPE ((VkStructureType)1000232001)
#define INPUT_INDICES_TYPE ((VkStructureType)1000232002)

// With a render pass such a struct is ignored.
static const void *mapping_of(const GraphicsRecipe *recipe, VkStructureType type)
{
    return recipe->targets.render_pass ? NULL : chain_find(recipe->info->pNext, type);
}

static bool may_remap_outputs(const GraphicsRecipe *recipe)
{
    return chain_find(recipe->info->pNext, LOCATIONS_TYPE) ||
           chain_has_unreviewed(recipe->info->pNext);
}

static Robustness device_robustness(const Device *device)
{
    uint32_t usual = device->properties.PipelineRobustnessEXT.defaultRobustnessVertexInputs;
    if (device->features.robustBufferAccess2 ||
        usual == VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_2_EXT)
        return ROBUSTNESS_2;
    return device->features.robustBufferAccess ||
                   usual == VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_EXT
               ? ROBUSTNESS_1
               : ROBUSTNESS_NONE;
}

// The vertex stage's own request goes before the pipeline's.
static Robustness vertex_robustness(const Device *device, const GraphicsRecipe *recipe)
{
    const VkStructureType type = VK_STRUCTURE_TYPE_PIPELINE_ROBUSTNESS_CREATE_INFO_EXT;
    const VkPipelineShaderStageCreateInfo *stage = recipe->stages[STAGE_VERTEX];
    const VkPipelineRobustnessCreateInfoEXT *request =
        stage ? chain_find(stage->pNext, type) : NULL;
    if (!request)
        request = chain_find(recipe->info->pNext, type);
    switch (request ? request->vertexInputs : 0) {
    case VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED_EXT:
        return ROBUSTNESS_NONE;
    case VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_EXT:
        return ROBUSTNESS_1;
    case VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_2_EXT:
        return ROBUSTNESS_2;
    default:
        return device_robustness(device);
    }
}

static bool fill_vertex_input(VertexInputPart *part, Device *device, const GraphicsRecipe *recipe)
{
    part->has_topology = recipe->has_topology;
    part->topology = recipe->assembly.topology;
    part->primitive_restart = recipe->assembly.primitiveRestartEnable;
    part->robustness = vertex_robustness(device, recipe);
    if (recipe_is_dynamic(recipe, DYNAMIC_BIT(VERTEX_INPUT)))
        return true;

    const VkPipelineVertexInputStateCreateInfo *state = &recipe->vertex_input;
    bool strided = !recipe_is_dynamic(recipe, DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE));
    VertexInput input = {0};
    for (uint32_t i = 0; i < state->vertexBindingDescriptionCount; i++) {
        const VkVertexInputBindingDescription *binding = &state->pVertexBindingDescriptions[i];
        vertex_input_add_binding(&input, binding->binding, strided ? binding->stride : 0,
                                 binding->inputRate, recipe_divisor(recipe, binding->binding));
    }
    part->input = intern(&device->interner, &input, sizeof input);
    part->attribute_count = state->vertexAttributeDescriptionCount;
    if (part->attribute_count)
        part->attributes = intern(&device->interner, state->pVertexAttributeDescriptions,
                                  part->attribute_count * sizeof *part->attributes);
    return part->input && (part->attributes || !part->attribute_count);
}

// What the attributes ask of the buffers is known only once the vertex shader is.
static bool join_vertex_input(Pipeline *pipeline, Device *device)
{
    VertexInputPart *part = &pipeline->vertex;
    pipeline->raster.vertex_robustness = MAX(pipeline->raster.vertex_robustness, part->robustness);
    if (!part->input)
        return true;
    VertexInput input = *part->input;
    for (uint32_t i = 0; i < part->attribute_count; i++)
        vertex_input_add_attribute(&input, part->attributes[i], pipeline->raster.locations_read);
    part->input = intern(&device->interner, &input, sizeof input);
    return part->input != NULL;
}

static PreRasterPart pre_raster_part(const Device *device, const GraphicsRecipe *recipe,
                                     const ShaderReflection *vertex_shader)
{
    const VkPipelineRasterizationStateCreateInfo *state = &recipe->rasterization;
    const VkPipelineViewportStateCreateInfo *viewport = &recipe->viewport;
    const VkPipelineRasterizationLineStateCreateInfoEXT *line = chain_find(
        state->pNext, VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO_EXT);
    return (PreRasterPart){
        .discards = state->rasterizerDiscardEnable,
        .depth_bias = state->depthBiasEnable,
        .biases = state->depthBiasEnable &&
                  (state->depthBiasConstantFactor != 0 || state->depthBiasSlopeFactor != 0 ||
                   state->depthBiasClamp != 0),
        .line_stipple = line && line->stippledLineEnable &&
                        !recipe_is_dynamic(recipe, DYNAMIC_BIT(LINE_STIPPLE_ENABLE)),
        .polygon_mode = state->polygonMode,
        .cull_mode = state->cullMode,
        .viewport_count = viewport->viewportCount,
        .scissor_count = viewport->scissorCount,
        .scissor = viewport->pScissors ? viewport->pScissors[0] : (VkRect2D){.extent.width = 0},
        .vertex_robustness = vertex_robustness(device, recipe),
        .locations_read = vertex_locations_read(vertex_shader),
    };
}

static FragmentShaderPart fragment_shader_part(const GraphicsRecipe *recipe,
                                               const ShaderReflection *shader)
{
    const VkPipelineDepthStencilStateCreateInfo *state = &recipe->depth_stencil;
    FragmentShaderPart part = {
        .depth_test = state->depthTestEnable,
        .depth_write = state->depthWriteEnable,
        .depth_bounds_test = state->depthBoundsTestEnable,
        .stencil_test = state->stencilTestEnable,
        .depth_compare = state->depthCompareOp,
        .stencil = {state->front, state->back},
        .input_indices = map_of_input_indices(mapping_of(recipe, INPUT_INDICES_TYPE)),
    };
    for (uint32_t i = 0; shader && i < shader->outputs.count; i++) {
        const ShaderSlot *slot = &shader->outputs.slots[i];
        if (slot->used && slot->location < MAX_COLOR_SLOTS)
            part.outputs_written |= 1U << slot->location;
    }
    return part;
}

static bool reads_source_alpha(VkBlendFactor factor)
{
    return factor == VK_BLEND_FACTOR_SRC_ALPHA || factor == VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA ||
           factor == VK_BLEND_FACTOR_SRC_ALPHA_SATURATE || factor == VK_BLEND_FACTOR_SRC1_ALPHA ||
           factor == VK_BLEND_FACTOR_ONE_MINUS_SRC1_ALPHA;
}

static FragmentOutputPart fragment_output_part(const GraphicsRecipe *recipe)
{
    FragmentOutputPart part = {
        .samples = recipe->multisample.rasterizationSamples,
        .alpha_to_coverage = recipe->multisample.alphaToCoverageEnable,
        .logic_op = recipe->blend.logicOpEnable,
        .may_remap = may_remap_outputs(recipe),
        .locations = map_of_locations(mapping_of(recipe, LOCATIONS_TYPE)),
    };
    for (uint32_t i = 0; i < recipe->blend_count; i++) {
        const VkPipelineColorBlendAttachmentState *blend = &recipe->blends[i];
        uint32_t bit = 1U << i;
        part.blend_enabled |= blend->blendEnable ? bit : 0;
        part.dual_source |= blend_has_factor(blend, blend_factor_is_dual_source) ? bit : 0;
        part.blend_constants |= blend_has_factor(blend, blend_factor_is_constant) ? bit : 0;
        part.write_enabled |= blend->colorWriteMask ? bit : 0;
        if (reads_source_alpha(blend->srcColorBlendFactor) ||
            reads_source_alpha(blend->dstColorBlendFactor))
            part.source_alpha |= bit;
    }
    return part;
}

static void link_library(Pipeline *pipeline, const Pipeline *library, uint32_t parts)
{
    if (parts & PART_VERTEX_INPUT)
        pipeline->vertex = library->vertex;
    if (parts & PART_PRE_RASTER)
        pipeline->raster = library->raster;
    if (parts & PART_FRAGMENT_SHADER)
        pipeline->fragment = library->fragment;
    if (parts & PART_FRAGMENT_OUTPUT)
        pipeline->output = library->output;
    pipeline->dynamic |= library->dynamic & dynamic_states_of(parts);
    pipeline->fixed |= library->fixed & dynamic_states_of(parts);
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++) {
        if (!(parts & stage_part(stage)))
            continue;
        pipeline->stages |= library->stages & stage_bit(stage);
        if (library->shaders[stage])
            pipeline->shaders[stage] = shader_reflection_retain(library->shaders[stage]);
    }
}

static bool fill_own_parts(Pipeline *pipeline, Device *device, const GraphicsRecipe *recipe)
{
    uint32_t parts = recipe->own_parts;
    pipeline->stages = recipe->own_stages;
    pipeline->dynamic = recipe->dynamic;
    pipeline->fixed = dynamic_states_of(parts) & ~recipe->absent & ~DYNAMIC_BIT(OTHER);
    if (parts & PART_PRE_RASTER)
        pipeline->raster = pre_raster_part(device, recipe, pipeline->shaders[STAGE_VERTEX]);
    if (parts & PART_FRAGMENT_SHADER)
        pipeline->fragment = fragment_shader_part(recipe, pipeline->shaders[STAGE_FRAGMENT]);
    if (parts & PART_FRAGMENT_OUTPUT)
        pipeline->output = fragment_output_part(recipe);
    return !(parts & PART_VERTEX_INPUT) || fill_vertex_input(&pipeline->vertex, device, recipe);
}

static const PipelineNeeds *graphics_needs(Device *device, const GraphicsRecipe *recipe,
                                           const ShaderReflection *const *own_shaders)
{
    const PipelineNeeds *libraries[COUNT_OF(recipe->libraries)];
    uint32_t count = 0;
    for (uint32_t i = 0; i < recipe->library_count; i++) {
        if (recipe->libraries[i]->parts & recipe->parts & SHADER_PARTS)
            libraries[count++] = recipe->libraries[i]->needs;
    }
    return pipeline_needs(device, &(NeedsSources){recipe->layout, own_shaders, GRAPHICS_STAGE_COUNT,
                                                  libraries, count});
}

// Some states hold the values of another too.
static DynamicMask with_covered_states(DynamicMask states)
{
    const DynamicMask equations =
        DYNAMIC_BIT(COLOR_BLEND_EQUATION) | DYNAMIC_BIT(COLOR_BLEND_ADVANCED);
    return states | (states & DYNAMIC_BIT(VIEWPORT_WITH_COUNT) ? DYNAMIC_BIT(VIEWPORT) : 0) |
           (states & DYNAMIC_BIT(SCISSOR_WITH_COUNT) ? DYNAMIC_BIT(SCISSOR) : 0) |
           (states & DYNAMIC_BIT(VERTEX_INPUT) ? DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE) : 0) |
           (states & equations ? equations : 0);
}

bool pipeline_fill_graphics(Pipeline *pipeline, Device *device, const GraphicsRecipe *recipe)
{
    pipeline->bind_point = VK_PIPELINE_BIND_POINT_GRAPHICS;
    pipeline->library = recipe->library;
    pipeline->parts = recipe->parts;
    pipeline->targets = targets_intern(device, &recipe->targets);
    pipeline->needs = graphics_needs(device, recipe, pipeline->shaders);
    if (!pipeline->targets || !pipeline->needs || !fill_own_parts(pipeline, device, recipe))
        return false;
    for (uint32_t i = 0; i < recipe->library_count; i++)
        link_library(pipeline, recipe->libraries[i], recipe->libraries[i]->parts & recipe->parts);
    pipeline->fixed &= ~with_covered_states(pipeline->dynamic);
    return !recipe_joins(recipe, PART_VERTEX_INPUT | PART_PRE_RASTER) ||
           join_vertex_input(pipeline, device);
}
