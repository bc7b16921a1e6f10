// The primitives that tessellation and geometry shaders take and give, and their built-ins.
#include "api/pipeline/graphics_parts.h"
#include "api/shader/interface_slots.h"

// An execution mode that names a primitive or a domain.
typedef struct {
    SpvExecutionMode mode;
    const char *noun;
} Primitive;

static const Primitive domains[] = {
    {SpvExecutionModeTriangles, "triangles"},
    {SpvExecutionModeQuads, "quads"},
    {SpvExecutionModeIsolines, "isolines"},
    {0},
};

static const Primitive spacings[] = {
    {SpvExecutionModeSpacingEqual, "equal spacing"},
    {SpvExecutionModeSpacingFractionalEven, "fractional even spacing"},
    {SpvExecutionModeSpacingFractionalOdd, "fractional odd spacing"},
    {0},
};

static const Primitive windings[] = {
    {SpvExecutionModeVertexOrderCw, "clockwise triangles"},
    {SpvExecutionModeVertexOrderCcw, "counter-clockwise triangles"},
    {0},
};

enum {
    POINTS,
    LINES,
    TRIANGLES,
    LINES_ADJACENT,
    TRIANGLES_ADJACENT
};

static const Primitive inputs[] = {
    [POINTS] = {SpvExecutionModeInputPoints, "points"},
    [LINES] = {SpvExecutionModeInputLines, "lines"},
    [TRIANGLES] = {SpvExecutionModeTriangles, "triangles"},
    [LINES_ADJACENT] = {SpvExecutionModeInputLinesAdjacency, "lines with adjacency"},
    [TRIANGLES_ADJACENT] = {SpvExecutionModeInputTrianglesAdjacency, "triangles with adjacency"},
    {0},
};

// The one of the list that the shader declares, or NULL.
static const Primitive *declared(const ShaderReflection *shader, const Primitive *list)
{
    while (list->noun && !shader_mode(shader, list->mode))
        list++;
    return list->noun ? list : NULL;
}

// NULL for patches.
static const Primitive *primitive_of_topology(VkPrimitiveTopology topology)
{
    static const uint8_t kinds[] = {
        POINTS,    LINES,          LINES,          TRIANGLES,          TRIANGLES,
        TRIANGLES, LINES_ADJACENT, LINES_ADJACENT, TRIANGLES_ADJACENT, TRIANGLES_ADJACENT};
    return (uint32_t)topology < COUNT_OF(kinds) ? &inputs[kinds[topology]] : NULL;
}

// NULL unless both stages are known, and one of them says.
static const Primitive *primitive_of_tessellation(const Pipeline *pipeline)
{
    const ShaderReflection *control = pipeline->shaders[STAGE_TESSELLATION_CONTROL];
    const ShaderReflection *evaluation = pipeline->shaders[STAGE_TESSELLATION_EVALUATION];
    if (!control || !evaluation)
        return NULL;
    if (shader_mode(control, SpvExecutionModePointMode) ||
        shader_mode(evaluation, SpvExecutionModePointMode))
        return &inputs[POINTS];
    const Primitive *domain = declared(evaluation, domains);
    domain = domain ? domain : declared(control, domains);
    return domain ? &inputs[domain->mode == SpvExecutionModeIsolines ? LINES : TRIANGLES] : NULL;
}

static bool is_within(const ShaderMode *mode, uint32_t limit)
{
    return !mode || mode->operand == SHADER_UNKNOWN || (mode->operand && mode->operand <= limit);
}

static Outcome check_tessellation(Check *c, const ShaderReflection *control,
                                  const ShaderReflection *evaluation)
{
    const Primitive *domain[] = {declared(control, domains), declared(evaluation, domains)};
    const ShaderMode *size[] = {shader_mode(control, SpvExecutionModeOutputVertices),
                                shader_mode(evaluation, SpvExecutionModeOutputVertices)};
    uint32_t limit = c->device->limits.maxTessellationPatchSize;
    REQUIRE(c, RENDER_PIPELINE_EXECUTION_MODES, domain[0] || domain[1],
            VUID("00732") "neither tessellation shader says whether it makes triangles, quads or "
                          "isolines");
    REQUIRE(c, RENDER_PIPELINE_EXECUTION_MODES, size[0] || size[1],
            VUID("00734") "neither tessellation shader gives the size of the output patch");
    for (size_t i = 0; i < COUNT_OF(size); i++)
        REQUIRE(c, RENDER_PIPELINE_EXECUTION_MODES, is_within(size[i], limit),
                VUID("00713") "the output patch has %u vertices, outside 1..%u", size[i]->operand,
                limit);
    REQUIRE(
        c, RENDER_PIPELINE_PRIMITIVES, !domain[0] || !domain[1] || domain[0] == domain[1],
        VUID(
            "00733 12239") "the tessellation control shader asks for %s, but the evaluation shader "
                           "for %s",
        domain[0]->noun, domain[1]->noun);
    REQUIRE(
        c, RENDER_PIPELINE_PRIMITIVES,
        !size[0] || !size[1] || size[0]->operand == size[1]->operand ||
            size[0]->operand == SHADER_UNKNOWN || size[1]->operand == SHADER_UNKNOWN,
        VUID("00735 12242") "the output patch has %u vertices in the tessellation control shader, "
                            "but %u in the evaluation shader",
        size[0]->operand, size[1]->operand);
    const struct {
        const Primitive *first, *second;
        const char *vuids;
    } choices[] = {
        {declared(control, windings), declared(evaluation, windings), VUID("12240")},
        {declared(control, spacings), declared(evaluation, spacings), VUID("12241")},
    };
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        REQUIRE(c, RENDER_PIPELINE_PRIMITIVES,
                !choices[i].first || !choices[i].second || choices[i].first == choices[i].second,
                "%sthe tessellation control shader asks for %s, but the evaluation shader for %s",
                choices[i].vuids, choices[i].first->noun, choices[i].second->noun);
    return FINE;
}

static Outcome check_geometry(Check *c, const Pipeline *pipeline, const ShaderReflection *shader)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const ShaderMode *vertices = shader_mode(shader, SpvExecutionModeOutputVertices);
    const ShaderMode *invocations = shader_mode(shader, SpvExecutionModeInvocations);
    // OpenGL allows a maximum of 0, so drivers put up with it.
    REQUIRE(c, RENDER_PIPELINE_PRIMITIVES, vertices && vertices->operand,
            VUID("00714") "the geometry shader gives no maximum of output vertices above 0");
    REQUIRE(c, RENDER_PIPELINE_EXECUTION_MODES,
            is_within(vertices, limits->maxGeometryOutputVertices) || !vertices->operand,
            VUID("00714") "the geometry shader outputs up to %u vertices, above "
                          "maxGeometryOutputVertices (%u)",
            vertices->operand, limits->maxGeometryOutputVertices);
    REQUIRE(c, RENDER_PIPELINE_EXECUTION_MODES,
            is_within(invocations, limits->maxGeometryShaderInvocations),
            VUID("00715") "the geometry shader has %u invocations, outside 1..%u",
            invocations->operand, limits->maxGeometryShaderInvocations);
    const Primitive *taken = declared(shader, inputs);
    const Primitive *given = primitive_of_tessellation(pipeline);
    REQUIRE(c, RENDER_PIPELINE_PRIMITIVES, !taken || !given || taken == given,
            VUID("00739") "the geometry shader takes %s, but tessellation makes %s", taken->noun,
            given->noun);
    return FINE;
}

// For the last stage before the rasterizer, if it makes points and is no vertex shader.
static Outcome check_point_size(Check *c, const ShaderReflection *shader)
{
    const Features *features = &c->device->features;
    bool is_geometry = shader->stage == VK_SHADER_STAGE_GEOMETRY_BIT;
    bool writes = accessed_builtin(shader, SpvBuiltInPointSize, true);
    REQUIRE(c, RENDER_PIPELINE_BUILT_INS,
            writes || !features->shaderTessellationAndGeometryPointSize || features->maintenance5,
            "%sthe %s shader makes points, but does not write PointSize",
            is_geometry ? VUID("08776") : VUID("07723"), shader_stage_name(shader->stage));
    REQUIRE(c, RENDER_PIPELINE_BUILT_INS,
            !writes || features->shaderTessellationAndGeometryPointSize,
            "%sthe %s shader writes PointSize, which needs the "
            "shaderTessellationAndGeometryPointSize feature",
            is_geometry ? VUID("07726") : VUID("07724"), shader_stage_name(shader->stage));
    return FINE;
}

static Outcome check_pre_raster_shaders(Check *c, const GraphicsRecipe *recipe,
                                        const Pipeline *pipeline)
{
    const ShaderReflection *const *shaders = pipeline->shaders;
    const ShaderReflection *evaluation = shaders[STAGE_TESSELLATION_EVALUATION];
    const ShaderReflection *geometry = shaders[STAGE_GEOMETRY];
    if (shaders[STAGE_TESSELLATION_CONTROL] && evaluation)
        TRY(check_tessellation(c, shaders[STAGE_TESSELLATION_CONTROL], evaluation));
    if (geometry)
        TRY(check_geometry(c, pipeline, geometry));
    if (geometry && shader_mode(geometry, SpvExecutionModeOutputPoints) &&
        !pipeline->raster.discards)
        TRY(check_point_size(c, geometry));
    if (!recipe->stages[STAGE_GEOMETRY] && evaluation &&
        primitive_of_tessellation(pipeline) == &inputs[POINTS] && !pipeline->raster.discards)
        TRY(check_point_size(c, evaluation));
    for (GraphicsStage stage = 0; recipe->targets.view_mask && stage < STAGE_FRAGMENT; stage++)
        REQUIRE(c, RENDER_PIPELINE_BUILT_INS,
                !accessed_builtin(shaders[stage], SpvBuiltInLayer, true),
                "%sthe %s shader writes Layer, but the view mask is 0x%x",
                recipe->targets.render_pass ? VUID("06050") : VUID("06059"), stage_noun(stage),
                recipe->targets.view_mask);
    return FINE;
}

Outcome check_primitives(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    if (recipe->own_parts & PART_PRE_RASTER)
        TRY(check_pre_raster_shaders(c, recipe, pipeline));
    const ShaderReflection *geometry = pipeline->shaders[STAGE_GEOMETRY];
    if (!geometry)
        return FINE;
    if (recipe_joins(recipe, PART_VERTEX_INPUT | PART_PRE_RASTER) &&
        !pipeline_is_dynamic(pipeline, DYNAMIC_BIT(PRIMITIVE_TOPOLOGY))) {
        const Primitive *taken = declared(geometry, inputs);
        const Primitive *given = primitive_of_topology(pipeline->vertex.topology);
        REQUIRE(c, RENDER_PIPELINE_PRIMITIVES, !taken || !given || taken == given,
                VUID("00738") "the geometry shader takes %s, but the topology is %s", taken->noun,
                ENUM_NAME(VkPrimitiveTopology, pipeline->vertex.topology));
    }
    REQUIRE(
        c, RENDER_PIPELINE_BUILT_INS,
        !recipe_joins(recipe, SHADER_PARTS) ||
            !accessed_builtin(pipeline->shaders[STAGE_FRAGMENT], SpvBuiltInPrimitiveId, false) ||
            accessed_builtin(geometry, SpvBuiltInPrimitiveId, true) ||
            HAS(c->device, NV_geometry_shader_passthrough),
        VUID("00740") "the fragment shader reads PrimitiveId, but the geometry shader does not "
                      "write it");
    return FINE;
}
