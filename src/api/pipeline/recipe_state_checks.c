// Copies each state struct that counts into the recipe, clears what is dynamic, and guards the
// rest.
#include "api/pipeline/recipe_checks.h"

#include <string.h>

#define VIEWPORT_COUNTS (DYNAMIC_BIT(VIEWPORT_WITH_COUNT) | DYNAMIC_BIT(SCISSOR_WITH_COUNT))
#define VIEWPORT_STATES (VIEWPORT_COUNTS | DYNAMIC_BIT(VIEWPORT) | DYNAMIC_BIT(SCISSOR))
#define ASSEMBLY_STATES (DYNAMIC_BIT(PRIMITIVE_TOPOLOGY) | DYNAMIC_BIT(PRIMITIVE_RESTART_ENABLE))
#define RASTERIZATION_STATES \
    (DYNAMIC_BIT(DEPTH_CLAMP_ENABLE) | DYNAMIC_BIT(RASTERIZER_DISCARD_ENABLE) | \
     DYNAMIC_BIT(POLYGON_MODE) | DYNAMIC_BIT(CULL_MODE) | DYNAMIC_BIT(FRONT_FACE) | \
     DYNAMIC_BIT(DEPTH_BIAS_ENABLE) | DYNAMIC_BIT(DEPTH_BIAS) | DYNAMIC_BIT(LINE_WIDTH))
#define MULTISAMPLE_STATES \
    (DYNAMIC_BIT(RASTERIZATION_SAMPLES) | DYNAMIC_BIT(SAMPLE_MASK) | \
     DYNAMIC_BIT(ALPHA_TO_COVERAGE_ENABLE))
#define DEPTH_STENCIL_STATES \
    (DYNAMIC_BIT(DEPTH_TEST_ENABLE) | DYNAMIC_BIT(DEPTH_WRITE_ENABLE) | \
     DYNAMIC_BIT(DEPTH_COMPARE_OP) | DYNAMIC_BIT(DEPTH_BOUNDS_TEST_ENABLE) | \
     DYNAMIC_BIT(STENCIL_TEST_ENABLE) | DYNAMIC_BIT(STENCIL_OP) | DYNAMIC_BIT(DEPTH_BOUNDS))
#define STENCIL_VALUES \
    (DYNAMIC_BIT(STENCIL_COMPARE_MASK) | DYNAMIC_BIT(STENCIL_WRITE_MASK) | \
     DYNAMIC_BIT(STENCIL_REFERENCE))
#define EQUATION_STATES (DYNAMIC_BIT(COLOR_BLEND_EQUATION) | DYNAMIC_BIT(COLOR_BLEND_ADVANCED))
#define BLEND_STATES \
    (DYNAMIC_BIT(LOGIC_OP_ENABLE) | DYNAMIC_BIT(LOGIC_OP) | DYNAMIC_BIT(COLOR_BLEND_ENABLE) | \
     DYNAMIC_BIT(COLOR_BLEND_EQUATION) | DYNAMIC_BIT(COLOR_WRITE_MASK) | \
     DYNAMIC_BIT(BLEND_CONSTANTS))
// These have their static values in chained structs.
#define CHAINED_STATES \
    (DYNAMIC_BIT(CONSERVATIVE_RASTERIZATION_MODE) | DYNAMIC_BIT(PROVOKING_VERTEX_MODE) | \
     DYNAMIC_BIT(LINE_RASTERIZATION_MODE) | DYNAMIC_BIT(TESSELLATION_DOMAIN_ORIGIN) | \
     DYNAMIC_BIT(COLOR_BLEND_ADVANCED) | DYNAMIC_BIT(COLOR_WRITE_ENABLE) | \
     DYNAMIC_BIT(SAMPLE_LOCATIONS) | DYNAMIC_BIT(SAMPLE_LOCATIONS_ENABLE) | \
     DYNAMIC_BIT(DEPTH_CLAMP_RANGE) | DYNAMIC_BIT(OTHER))

#define IS_DYNAMIC(state) recipe_is_dynamic(recipe, DYNAMIC_BIT(state))
#define IF_DYNAMIC(state, member, neutral) ((member) = IS_DYNAMIC(state) ? (neutral) : (member))

// Copies the struct. If it is NULL and may be, the step ends.
#define COPY_STATE(copy, member, vuids, optional) \
    do { \
        INSIST(c, RENDER_PIPELINE_STATE_PRESENT, recipe->info->member || (optional), \
               "%s" #member " is NULL, but the pipeline needs that state", vuids); \
        if (!recipe->info->member) \
            return FINE; \
        *(copy) = *recipe->info->member; \
    } while (0)

#define GUARD_STATE(type, state, member) \
    do { \
        type guarded = (state); \
        guarded.pNext = recipe_is_dynamic(recipe, CHAINED_STATES) ? NULL : guarded.pNext; \
        WITHIN(c, guard_##type(c, &guarded), #member); \
    } while (0)

// Each state that counts is a valid struct, and logicOp a valid value.
GUARDS_COVER(VUID("09023 09025 09027 09029 09032 09034 09036 09038 09040 00607"));

// A struct may be NULL if all that it holds is dynamic.
static bool all_dynamic(const Check *c, const GraphicsRecipe *recipe, DynamicMask states)
{
    return HAS(c->device, EXT_extended_dynamic_state3) && (recipe->dynamic & states) == states;
}

static Outcome resolve_vertex_input(Check *c, GraphicsRecipe *recipe)
{
    if (IS_DYNAMIC(VERTEX_INPUT))
        return FINE;
    COPY_STATE(&recipe->vertex_input, pVertexInputState, VUID("02097"), false);
    WITHIN(c, guard_VkPipelineVertexInputStateCreateInfo(c, &recipe->vertex_input),
           "pVertexInputState");
    return FINE;
}

static Outcome resolve_assembly(Check *c, GraphicsRecipe *recipe)
{
    VkPipelineInputAssemblyStateCreateInfo *state = &recipe->assembly;
    bool any_class =
        c->device->properties.ExtendedDynamicState3EXT.dynamicPrimitiveTopologyUnrestricted;
    COPY_STATE(state, pInputAssemblyState, VUID("09031"),
               any_class && all_dynamic(c, recipe, ASSEMBLY_STATES));
    recipe->has_topology = !any_class || !IS_DYNAMIC(PRIMITIVE_TOPOLOGY);
    state->topology = recipe->has_topology ? state->topology : 0;
    IF_DYNAMIC(PRIMITIVE_RESTART_ENABLE, state->primitiveRestartEnable, VK_FALSE);
    GUARD_STATE(VkPipelineInputAssemblyStateCreateInfo, *state, pInputAssemblyState);
    return FINE;
}

static Outcome resolve_tessellation(Check *c, GraphicsRecipe *recipe)
{
    if (!recipe->stages[STAGE_TESSELLATION_CONTROL] ||
        !recipe->stages[STAGE_TESSELLATION_EVALUATION]) {
        recipe->absent |=
            DYNAMIC_BIT(PATCH_CONTROL_POINTS) | DYNAMIC_BIT(TESSELLATION_DOMAIN_ORIGIN);
        return FINE;
    }
    COPY_STATE(&recipe->tessellation, pTessellationState, VUID("09022"),
               IS_DYNAMIC(PATCH_CONTROL_POINTS));
    GUARD_STATE(VkPipelineTessellationStateCreateInfo, recipe->tessellation, pTessellationState);
    return FINE;
}

static Outcome resolve_viewport(Check *c, GraphicsRecipe *recipe)
{
    if (recipe->rasterization.rasterizerDiscardEnable) {
        recipe->absent |= VIEWPORT_STATES;
        return FINE;
    }
    VkPipelineViewportStateCreateInfo *state = &recipe->viewport;
    COPY_STATE(state, pViewportState, VUID("09024"), all_dynamic(c, recipe, VIEWPORT_COUNTS));
    recipe->has_viewport_state = true;
    bool has_viewports =
        state->viewportCount && !IS_DYNAMIC(VIEWPORT) && !IS_DYNAMIC(VIEWPORT_WITH_COUNT);
    bool has_scissors =
        state->scissorCount && !IS_DYNAMIC(SCISSOR) && !IS_DYNAMIC(SCISSOR_WITH_COUNT);
    INSIST(c, RENDER_PIPELINE_STATE_PRESENT, !has_viewports || state->pViewports,
           VUID("04130") "pViewportState: pViewports is NULL, but the viewports are not dynamic");
    INSIST(c, RENDER_PIPELINE_STATE_PRESENT, !has_scissors || state->pScissors,
           VUID("04131") "pViewportState: pScissors is NULL, but the scissors are not dynamic");
    state->pViewports = has_viewports ? state->pViewports : NULL;
    state->pScissors = has_scissors ? state->pScissors : NULL;
    GUARD_STATE(VkPipelineViewportStateCreateInfo, *state, pViewportState);
    return FINE;
}

Outcome resolve_rasterization(Check *c, GraphicsRecipe *recipe)
{
    VkPipelineRasterizationStateCreateInfo *state = &recipe->rasterization;
    state->lineWidth = 1;
    if (!(recipe->own_parts & PART_PRE_RASTER))
        return FINE;
    COPY_STATE(state, pRasterizationState, VUID("06601"),
               all_dynamic(c, recipe, RASTERIZATION_STATES));
    IF_DYNAMIC(DEPTH_CLAMP_ENABLE, state->depthClampEnable, VK_FALSE);
    IF_DYNAMIC(RASTERIZER_DISCARD_ENABLE, state->rasterizerDiscardEnable, VK_FALSE);
    IF_DYNAMIC(POLYGON_MODE, state->polygonMode, VK_POLYGON_MODE_FILL);
    IF_DYNAMIC(CULL_MODE, state->cullMode, VK_CULL_MODE_NONE);
    IF_DYNAMIC(FRONT_FACE, state->frontFace, VK_FRONT_FACE_COUNTER_CLOCKWISE);
    IF_DYNAMIC(DEPTH_BIAS_ENABLE, state->depthBiasEnable, VK_FALSE);
    IF_DYNAMIC(LINE_WIDTH, state->lineWidth, 1);
    if (IS_DYNAMIC(DEPTH_BIAS) || !state->depthBiasEnable)
        state->depthBiasConstantFactor = state->depthBiasClamp = state->depthBiasSlopeFactor = 0;
    GUARD_STATE(VkPipelineRasterizationStateCreateInfo, *state, pRasterizationState);
    return FINE;
}

static Outcome resolve_multisample(Check *c, GraphicsRecipe *recipe)
{
    VkPipelineMultisampleStateCreateInfo *state = &recipe->multisample;
    DynamicMask alpha_to_one =
        c->device->features.alphaToOne ? DYNAMIC_BIT(ALPHA_TO_ONE_ENABLE) : 0;
    // Drivers take a fragment shader's samples from the output part, if it has none of its own.
    COPY_STATE(state, pMultisampleState, VUID("09026"),
               !(recipe->own_parts & PART_FRAGMENT_OUTPUT) ||
                   all_dynamic(c, recipe, MULTISAMPLE_STATES | alpha_to_one));
    IF_DYNAMIC(RASTERIZATION_SAMPLES, state->rasterizationSamples, 0);
    IF_DYNAMIC(ALPHA_TO_COVERAGE_ENABLE, state->alphaToCoverageEnable, VK_FALSE);
    IF_DYNAMIC(ALPHA_TO_ONE_ENABLE, state->alphaToOneEnable, VK_FALSE);
    VkSampleCountFlags samples = state->rasterizationSamples;
    INSIST(c, RENDER_PIPELINE_SAMPLES_MATCH,
           IS_DYNAMIC(RASTERIZATION_SAMPLES) ||
               (is_single_bit(samples) && samples <= VK_SAMPLE_COUNT_64_BIT),
           "pMultisampleState: rasterizationSamples (%u) is not a sample count", samples);
    // Lavapipe puts up with a count that it lacks as far as 16, and crashes on a higher one.
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    VkSampleCountFlags offered =
        limits->framebufferColorSampleCounts | limits->framebufferDepthSampleCounts |
        limits->framebufferStencilSampleCounts | limits->framebufferNoAttachmentsSampleCounts;
    REQUIRE_AS(c, POLICY_REFUSE, RENDER_PIPELINE_SAMPLES_MATCH,
               IS_DYNAMIC(RASTERIZATION_SAMPLES) || samples <= VK_SAMPLE_COUNT_16_BIT ||
                   samples <= offered,
               "pMultisampleState: rasterizationSamples (%u) is above all that the device offers",
               samples);
    GUARD_STATE(VkPipelineMultisampleStateCreateInfo, *state, pMultisampleState);
    return FINE;
}

static void clear_dynamic_stencil(const GraphicsRecipe *recipe, VkStencilOpState *face)
{
    if (IS_DYNAMIC(STENCIL_OP)) {
        face->failOp = face->passOp = face->depthFailOp = VK_STENCIL_OP_KEEP;
        face->compareOp = VK_COMPARE_OP_NEVER;
    }
    IF_DYNAMIC(STENCIL_COMPARE_MASK, face->compareMask, 0);
    IF_DYNAMIC(STENCIL_WRITE_MASK, face->writeMask, 0);
    IF_DYNAMIC(STENCIL_REFERENCE, face->reference, 0);
}

static Outcome resolve_depth_stencil(Check *c, GraphicsRecipe *recipe)
{
    const Targets *targets = &recipe->targets;
    bool formats_known = targets->render_pass || recipe->parts & PART_FRAGMENT_OUTPUT;
    if (formats_known && !targets->depth_format && !targets->stencil_format) {
        recipe->absent |= DEPTH_STENCIL_STATES | STENCIL_VALUES;
        return FINE;
    }
    VkPipelineDepthStencilStateCreateInfo *state = &recipe->depth_stencil;
    COPY_STATE(state, pDepthStencilState,
               targets->render_pass ? VUID("09028")
               : formats_known      ? VUID("09033")
                                    : VUID("09035"),
               all_dynamic(c, recipe, DEPTH_STENCIL_STATES));
    IF_DYNAMIC(DEPTH_TEST_ENABLE, state->depthTestEnable, VK_FALSE);
    IF_DYNAMIC(DEPTH_WRITE_ENABLE, state->depthWriteEnable, VK_FALSE);
    IF_DYNAMIC(DEPTH_COMPARE_OP, state->depthCompareOp, VK_COMPARE_OP_NEVER);
    IF_DYNAMIC(DEPTH_BOUNDS_TEST_ENABLE, state->depthBoundsTestEnable, VK_FALSE);
    IF_DYNAMIC(STENCIL_TEST_ENABLE, state->stencilTestEnable, VK_FALSE);
    if (IS_DYNAMIC(DEPTH_BOUNDS) || !state->depthBoundsTestEnable)
        state->minDepthBounds = state->maxDepthBounds = 0;
    clear_dynamic_stencil(recipe, &state->front);
    clear_dynamic_stencil(recipe, &state->back);
    GUARD_STATE(VkPipelineDepthStencilStateCreateInfo, *state, pDepthStencilState);
    return FINE;
}

static Outcome resolve_blend_attachment(Check *c, GraphicsRecipe *recipe, uint32_t slot)
{
    VkPipelineColorBlendAttachmentState blend = recipe->blend.pAttachments[slot];
    if (recipe_is_dynamic(recipe, EQUATION_STATES))
        blend = (VkPipelineColorBlendAttachmentState){.blendEnable = blend.blendEnable,
                                                      .colorWriteMask = blend.colorWriteMask};
    IF_DYNAMIC(COLOR_BLEND_ENABLE, blend.blendEnable, VK_FALSE);
    IF_DYNAMIC(COLOR_WRITE_MASK, blend.colorWriteMask, 0);
    const VkColorComponentFlags channels = 0xF;
    REQUIRE(c, RENDER_PIPELINE_WRITE_MASK, blend.colorWriteMask <= channels,
            "colorWriteMask (0x%x) has bits other than R, G, B and A", blend.colorWriteMask);
    blend.colorWriteMask &= channels;
    recipe->blends[slot] = blend;
    return guard_VkPipelineColorBlendAttachmentState(c, &blend);
}

static Outcome resolve_blend(Check *c, GraphicsRecipe *recipe)
{
    if (!recipe->targets.used_colors) {
        recipe->absent |=
            BLEND_STATES | DYNAMIC_BIT(COLOR_BLEND_ADVANCED) | DYNAMIC_BIT(COLOR_WRITE_ENABLE);
        return FINE;
    }
    VkPipelineColorBlendStateCreateInfo *state = &recipe->blend;
    COPY_STATE(state, pColorBlendState, recipe->subpass ? VUID("09030") : VUID("09037"),
               all_dynamic(c, recipe, BLEND_STATES));
    IF_DYNAMIC(LOGIC_OP_ENABLE, state->logicOpEnable, VK_FALSE);
    if (IS_DYNAMIC(BLEND_CONSTANTS))
        memset(state->blendConstants, 0, sizeof state->blendConstants);
    if (state->logicOpEnable && !IS_DYNAMIC(LOGIC_OP))
        WITHIN(c, guard_enum(c, ENUM_VkLogicOp, state->logicOp, FIELD("logicOp")),
               "pColorBlendState");

    recipe->has_blends = !IS_DYNAMIC(COLOR_BLEND_ENABLE) || !IS_DYNAMIC(COLOR_WRITE_MASK) ||
                         !recipe_is_dynamic(recipe, EQUATION_STATES);
    if (recipe->has_blends)
        recipe->blend_count = MIN(state->attachmentCount, recipe->targets.color_count);
    INSIST(
        c, RENDER_PIPELINE_STATE_PRESENT, !recipe->blend_count || state->pAttachments,
        VUID(
            "07353") "pColorBlendState: pAttachments is NULL, but not all of its state is dynamic");
    for (uint32_t i = 0; i < recipe->blend_count; i++)
        WITHIN(c, resolve_blend_attachment(c, recipe, i), "pColorBlendState: pAttachments[%u]", i);
    state->pAttachments = NULL;
    GUARD_STATE(VkPipelineColorBlendStateCreateInfo, *state, pColorBlendState);
    return FINE;
}

Outcome resolve_other_states(Check *c, GraphicsRecipe *recipe)
{
    uint32_t parts = recipe->own_parts;
    if (parts & PART_VERTEX_INPUT)
        TRY(THEN(resolve_vertex_input(c, recipe), resolve_assembly(c, recipe)));
    if (parts & PART_PRE_RASTER)
        TRY(THEN(resolve_tessellation(c, recipe), resolve_viewport(c, recipe)));
    if (parts & PART_FRAGMENT_OUTPUT || (parts & PART_FRAGMENT_SHADER && recipe->subpass))
        TRY(resolve_multisample(c, recipe));
    if (parts & PART_FRAGMENT_SHADER)
        TRY(resolve_depth_stencil(c, recipe));
    return parts & PART_FRAGMENT_OUTPUT ? resolve_blend(c, recipe) : FINE;
}
