#include "api/pipeline/graphics_parts.h"
#include "api/shader/interface_slots.h"

// A format of over 16 bytes takes the next location too.
static const VkVertexInputAttributeDescription *attribute_at(const VertexInputPart *part,
                                                             uint32_t location)
{
    const VkVertexInputAttributeDescription *spilling = NULL;
    for (uint32_t i = 0; i < part->attribute_count; i++) {
        const VkVertexInputAttributeDescription *attribute = &part->attributes[i];
        if (attribute->location == location)
            return attribute;
        if (attribute->location + 1 == location && format_info(attribute->format)->block_size > 16)
            spilling = attribute;
    }
    return spilling;
}

Outcome check_vertex_input(Check *c, const VertexInputPart *part, const ShaderSlot *input)
{
    const VkVertexInputAttributeDescription *attribute = attribute_at(part, input->location);
    REQUIRE(
        c, RENDER_PIPELINE_VERTEX_INPUT_PROVIDED,
        attribute || c->device->features.vertexAttributeRobustness ||
            c->device->features.maintenance9,
        VUID("07904 07939") "the vertex shader has an input at %s, for which there is no attribute",
        SLOT_NAME(input));
    ShaderNumericType type = attribute ? type_seen_by_shader(attribute->format) : 0;
    if (type == SHADER_TYPE_UNKNOWN || input->type == SHADER_TYPE_UNKNOWN)
        return FINE;
    bool wide = format_info(attribute->format)->component_bits == 64;
    REQUIRE(c, RENDER_PIPELINE_VERTEX_INPUT_TYPE,
            type == input->type && wide == (input->width == 64),
            "%sthe vertex shader's input at %s is %s, but the attribute's format is %s",
            type != input->type ? VUID("08733 08734")
            : wide              ? VUID("08929 08936")
                                : VUID("08930 08937"),
            SLOT_NAME(input), SLOT_TYPE(input), ENUM_NAME(VkFormat, attribute->format));
    // Only narrower formats have defaults for the components that they lack. With two, what is
    // missing is a whole location.
    uint32_t components = format_info(attribute->format)->component_count;
    REQUIRE(
        c, RENDER_PIPELINE_STATE_CONSISTENT,
        !wide || input->width != 64 || input->vector_size <= components || components == 2,
        VUID("09198 09203") "the vertex shader's input at %s is %s, but %s has fewer components",
        SLOT_NAME(input), SLOT_TYPE(input), ENUM_NAME(VkFormat, attribute->format));
    return FINE;
}

static Outcome check_vertex_shader(Check *c, const Pipeline *pipeline)
{
    const ShaderReflection *shader = pipeline->shaders[STAGE_VERTEX];
    if (!shader)
        return FINE;
    for (uint32_t i = 0; pipeline->vertex.input && i < shader->inputs.count; i++)
        TRY(check_vertex_input(c, &pipeline->vertex, &shader->inputs.slots[i]));
    bool feeds_rasterizer = !pipeline->raster.discards &&
                            !(pipeline->stages & (VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT |
                                                  VK_SHADER_STAGE_GEOMETRY_BIT));
    REQUIRE(c, RENDER_PIPELINE_POINT_SIZE,
            !pipeline_takes_points(pipeline) || !feeds_rasterizer ||
                c->device->features.maintenance5 ||
                accessed_builtin(shader, SpvBuiltInPointSize, true),
            VUID("08773") "the topology is a list of points, but the vertex shader does not write "
                          "PointSize");
    return FINE;
}

// UINT32_MAX where another rule, or none, bounds the locations.
static uint32_t location_limit(const VkPhysicalDeviceLimits *limits, GraphicsStage stage,
                               bool output)
{
    switch (stage) {
    case STAGE_VERTEX:
        return output ? limits->maxVertexOutputComponents / 4 : UINT32_MAX;
    case STAGE_TESSELLATION_CONTROL:
        return output ? limits->maxTessellationControlPerVertexOutputComponents / 4
                      : limits->maxTessellationControlPerVertexInputComponents / 4;
    case STAGE_TESSELLATION_EVALUATION:
        return output ? limits->maxTessellationEvaluationOutputComponents / 4
                      : limits->maxTessellationEvaluationInputComponents / 4;
    case STAGE_GEOMETRY:
        return output ? limits->maxGeometryOutputComponents / 4
                      : limits->maxGeometryInputComponents / 4;
    case STAGE_FRAGMENT:
        return output ? limits->maxFragmentOutputAttachments
                      : limits->maxFragmentInputComponents / 4;
    default:
        return UINT32_MAX;
    }
}

static Outcome check_limits(Check *c, GraphicsStage stage, const ShaderReflection *shader,
                            bool output)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const ShaderInterface *interface = output ? &shader->outputs : &shader->inputs;
    uint32_t limit = location_limit(limits, stage, output);
    for (uint32_t i = 0; i < interface->count; i++) {
        const ShaderSlot *slot = &interface->slots[i];
        REQUIRE(c, RENDER_PIPELINE_VARYINGS_DEVICE,
                slot->patch || slot->location < limit || limit == UINT32_MAX,
                "the %s shader has an %s at %s, but the device has %u such locations",
                stage_noun(stage), output ? "output" : "input", SLOT_NAME(slot), limit);
    }
    uint64_t clip = builtin_array_size(shader, SpvBuiltInClipDistance, output);
    uint64_t cull = builtin_array_size(shader, SpvBuiltInCullDistance, output);
    REQUIRE(c, RENDER_PIPELINE_VARYINGS_DEVICE,
            clip <= limits->maxClipDistances && cull <= limits->maxCullDistances &&
                (!clip || !cull || clip + cull <= limits->maxCombinedClipAndCullDistances),
            "the %s shader has %" PRIu64 " clip and %" PRIu64 " cull distances, but the device "
            "allows %u and %u, and %u together",
            stage_noun(stage), clip, cull, limits->maxClipDistances, limits->maxCullDistances,
            limits->maxCombinedClipAndCullDistances);
    uint32_t words = builtin_array_size(shader, SpvBuiltInSampleMask, output);
    REQUIRE(c, RENDER_PIPELINE_BUILT_INS, words <= limits->maxSampleMaskWords,
            VUID("00711") "SampleMask has %u words, above maxSampleMaskWords (%u)", words,
            limits->maxSampleMaskWords);
    return FINE;
}

// Signedness is left to the portability rules, as it changes no bits.
static bool have_like_components(const ShaderSlot *a, const ShaderSlot *b)
{
    return a->type == SHADER_TYPE_UNKNOWN || b->type == SHADER_TYPE_UNKNOWN ||
           ((a->type == SHADER_TYPE_FLOAT) == (b->type == SHADER_TYPE_FLOAT) &&
            a->width == b->width);
}

static Outcome check_varying(Check *c, const Pipeline *pipeline, GraphicsStage from,
                             GraphicsStage to, const ShaderSlot *input)
{
    const ShaderInterface *outputs = &pipeline->shaders[from]->outputs;
    const char *vuids = to == STAGE_FRAGMENT ? VUID("04889") : VUID("00742");
    FOR_EACH_BIT (component, input->component_mask) {
        const ShaderSlot *output = shader_slot(outputs, input->location, 0, 1U << component);
        REQUIRE(c, RENDER_PIPELINE_VARYING_PROVIDED, output || !outputs->complete,
                "%sthe %s shader has an input at %s, but the %s shader has no output for its "
                "component %u",
                vuids, stage_noun(to), SLOT_NAME(input), stage_noun(from), (uint32_t)component);
        if (!output)
            return FINE;
        bool alike = have_like_components(output, input);
        bool shortened = input->vector_size > 1 && output->vector_size > input->vector_size &&
                         output->component == input->component;
        REQUIRE(c, RENDER_PIPELINE_VARYING_TYPE,
                alike && (!shortened || c->device->features.maintenance4),
                "%sthe %s shader's input at %s is %s, but the %s shader's output is %s%s", vuids,
                stage_noun(to), SLOT_NAME(input), SLOT_TYPE(input), stage_noun(from),
                SLOT_TYPE(output), alike ? ", which needs the maintenance4 feature" : "");
    }
    return FINE;
}

// Checks a stage's inputs against the outputs of the stage before it.
static Outcome check_link(Check *c, const Pipeline *pipeline, GraphicsStage to)
{
    GraphicsStage from = stage_before(pipeline, to);
    const ShaderReflection *consumer = pipeline->shaders[to];
    if (from == to || !consumer || !pipeline->shaders[from] ||
        (from == STAGE_GEOMETRY && HAS(c->device, NV_geometry_shader_passthrough)))
        return FINE;
    for (uint32_t i = 0; i < consumer->inputs.count; i++)
        TRY(check_varying(c, pipeline, from, to, &consumer->inputs.slots[i]));
    return FINE;
}

Outcome check_coverage_output(Check *c, const Pipeline *pipeline, bool alpha_to_coverage)
{
    const ShaderReflection *shader = pipeline->shaders[STAGE_FRAGMENT];
    const uint32_t alpha = 1U << 3;
    REQUIRE(c, RENDER_PIPELINE_COVERAGE_OUTPUT,
            !alpha_to_coverage || !shader || !shader->outputs.complete ||
                shader_slot(&shader->outputs, 0, 0, alpha),
            VUID("08891 08919") "alphaToCoverageEnable is set, but the fragment shader outputs no "
                                "alpha at location 0");
    return FINE;
}

Outcome check_shader_interfaces(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++) {
        const ShaderReflection *shader = pipeline->shaders[stage];
        if (recipe->stages[stage] && shader)
            TRY(THEN(check_limits(c, stage, shader, false), check_limits(c, stage, shader, true)));
        if (recipe_joins(recipe, PART_PRE_RASTER | stage_part(stage)))
            TRY(check_link(c, pipeline, stage));
    }
    if (recipe_joins(recipe, PART_VERTEX_INPUT | PART_PRE_RASTER))
        TRY(check_vertex_shader(c, pipeline));
    return recipe_joins(recipe, FRAGMENT_PARTS)
               ? check_coverage_output(c, pipeline, pipeline->output.alpha_to_coverage)
               : FINE;
}
