#include "api/pipeline/graphics_parts.h"
#include "api/shader/interface_slots.h"
#include "core/webgpu_limits.h"

#define ALL_COMPONENTS 0xFU

static Outcome check_shapes(Check *c, GraphicsStage stage, const ShaderInterface *interface,
                            const char *direction)
{
    for (uint32_t i = 0; i < interface->count; i++) {
        const ShaderSlot *slot = &interface->slots[i];
        const char *fault = slot->shape & SHADER_SHAPE_MATRIX  ? "is part of a matrix"
                            : slot->shape & SHADER_SHAPE_ARRAY ? "is part of an array"
                            : slot->component                  ? "has a Component decoration"
                                                               : NULL;
        REQUIRE(c, RENDER_PIPELINE_INTERFACE_SHAPES, !fault, "the %s shader's %s at %s %s",
                stage_noun(stage), direction, SLOT_NAME(slot), fault);
    }
    return FINE;
}

static uint32_t count_locations(const ShaderInterface *interface)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < interface->count; i++)
        count += i == 0 || interface->slots[i].location != interface->slots[i - 1].location;
    return count;
}

// One more than the highest location, or 0.
static uint64_t location_end(const ShaderInterface *interface)
{
    return interface->count ? (uint64_t)interface->slots[interface->count - 1].location + 1 : 0;
}

static Outcome check_vertex_outputs(Check *c, const Pipeline *pipeline)
{
    const ShaderReflection *shader = pipeline->shaders[STAGE_VERTEX];
    if (!shader || stage_before(pipeline, STAGE_FRAGMENT) != STAGE_VERTEX)
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_POSITION_OUTPUT, accessed_builtin(shader, SpvBuiltInPosition, true),
            "the vertex shader does not write Position");
    uint64_t clip = ((uint64_t)builtin_array_size(shader, SpvBuiltInClipDistance, true) + 3) / 4;
    uint64_t variables =
        (uint64_t)count_locations(&shader->outputs) + pipeline_takes_points(pipeline);
    uint64_t needed = MAX(variables, location_end(&shader->outputs)) + clip;
    REQUIRE_LIMIT(c, RENDER_PIPELINE_VERTEX_OUTPUTS_WEBGPU,
                  WEBGPU_LIMIT_MAX_INTER_STAGE_SHADER_VARIABLES, needed,
                  "the room for the vertex shader's outputs, with any point size and clip "
                  "distances,");
    return FINE;
}

static Outcome check_fragment_limits(Check *c, const ShaderReflection *shader)
{
    static const SpvBuiltIn counted[] = {
        SpvBuiltInFrontFacing, SpvBuiltInSampleId,     SpvBuiltInSampleMask,
        SpvBuiltInPrimitiveId, SpvBuiltInSubgroupSize, SpvBuiltInSubgroupLocalInvocationId,
    };
    uint64_t variables = count_locations(&shader->inputs);
    for (size_t i = 0; i < COUNT_OF(counted); i++)
        variables += accessed_builtin(shader, counted[i], false) != NULL;
    REQUIRE_LIMIT(c, RENDER_PIPELINE_FRAGMENT_INPUTS_WEBGPU,
                  WEBGPU_LIMIT_MAX_INTER_STAGE_SHADER_VARIABLES, variables,
                  "the number of the fragment shader's inputs, with the built-ins that count,");
    REQUIRE_LIMIT(c, RENDER_PIPELINE_COLOR_COUNT_WEBGPU, WEBGPU_LIMIT_MAX_COLOR_ATTACHMENTS,
                  location_end(&shader->outputs),
                  "the number of locations up to the fragment shader's last output");
    return FINE;
}

// A flat value is not sampled anywhere, so its other decorations mean nothing.
static uint32_t interpolation_of(const ShaderSlot *slot)
{
    bool flat = slot->interpolation & SHADER_INTERPOLATION_FLAT;
    return flat ? SHADER_INTERPOLATION_FLAT : slot->interpolation;
}

static bool have_same_type(const ShaderSlot *a, const ShaderSlot *b)
{
    return a->type == b->type && a->width == b->width && a->vector_size == b->vector_size;
}

static Outcome check_varyings(Check *c, const Pipeline *pipeline)
{
    const ShaderReflection *vertex = pipeline->shaders[STAGE_VERTEX];
    const ShaderReflection *fragment = pipeline->shaders[STAGE_FRAGMENT];
    if (!vertex || !fragment || stage_before(pipeline, STAGE_FRAGMENT) != STAGE_VERTEX)
        return FINE;
    for (uint32_t i = 0; i < fragment->inputs.count; i++) {
        const ShaderSlot *input = &fragment->inputs.slots[i];
        const ShaderSlot *output =
            shader_slot(&vertex->outputs, input->location, 0, input->component_mask);
        if (!output)
            continue;
        REQUIRE(c, RENDER_PIPELINE_VARYING_EXACT, have_same_type(output, input),
                "the fragment shader's input at %s is %s, but the vertex shader's output is %s",
                SLOT_NAME(input), SLOT_TYPE(input), SLOT_TYPE(output));
        REQUIRE(c, RENDER_PIPELINE_VARYING_EXACT,
                interpolation_of(output) == interpolation_of(input),
                "the vertex and fragment shaders give %s different interpolation decorations",
                SLOT_NAME(input));
    }
    return FINE;
}

static uint32_t components_at(const ShaderInterface *outputs, uint32_t location)
{
    uint32_t mask = 0;
    for (uint32_t i = 0; i < outputs->count; i++) {
        if (outputs->slots[i].location == location && outputs->slots[i].index == 0)
            mask |= outputs->slots[i].component_mask;
    }
    return mask;
}

static Outcome check_color_output(Check *c, const Pipeline *pipeline, uint32_t slot)
{
    const ShaderInterface *outputs = &pipeline->shaders[STAGE_FRAGMENT]->outputs;
    const FragmentOutputPart *part = &pipeline->output;
    const ShaderSlot *output = shader_slot(outputs, slot, 0, ALL_COMPONENTS);
    VkFormat format = pipeline->targets->color_formats[slot];
    uint32_t bit = 1U << slot;
    REQUIRE(c, RENDER_PIPELINE_OUTPUT_WRITTEN, output || !(part->write_enabled & bit),
            "colour attachment %u has a write mask, but the fragment shader has no output for it",
            slot);
    if (!output || !format_index(format))
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_OUTPUT_TYPE, output->type == type_seen_by_shader(format),
            "the fragment shader's output at %s is %s, but the attachment's format is %s",
            SLOT_NAME(output), SLOT_TYPE(output), ENUM_NAME(VkFormat, format));
    uint32_t components = components_at(outputs, slot);
    uint32_t channels = (1U << format_info(format)->component_count) - 1;
    REQUIRE(c, RENDER_PIPELINE_OUTPUT_COMPONENTS, (components & channels) == channels,
            "the fragment shader's output at %s is %s, too few for the channels of %s",
            SLOT_NAME(output), SLOT_TYPE(output), ENUM_NAME(VkFormat, format));
    REQUIRE(c, RENDER_PIPELINE_OUTPUT_COMPONENTS,
            components == ALL_COMPONENTS || !(part->blend_enabled & part->source_alpha & bit),
            "the fragment shader's output at %s is %s, but blending reads its alpha",
            SLOT_NAME(output), SLOT_TYPE(output));
    return FINE;
}

static Outcome check_second_source(Check *c, const ShaderInterface *outputs)
{
    const ShaderSlot *first = shader_slot(outputs, 0, 0, ALL_COMPONENTS);
    const ShaderSlot *second = shader_slot(outputs, 0, 1, ALL_COMPONENTS);
    REQUIRE(
        c, RENDER_PIPELINE_DUAL_SOURCE_WEBGPU,
        first && second && have_same_type(first, second) && outputs->count == 2,
        "a SRC1 blend factor is used, but the fragment shader's outputs are not just two of one "
        "type at location 0, with Index 0 and 1");
    return FINE;
}

static Outcome check_fragment_outputs(Check *c, const Pipeline *pipeline)
{
    const ShaderReflection *shader = pipeline->shaders[STAGE_FRAGMENT];
    const FragmentOutputPart *part = &pipeline->output;
    uint32_t colors = pipeline->targets->used_colors;
    bool has_stage = pipeline->stages & VK_SHADER_STAGE_FRAGMENT_BIT;
    REQUIRE(c, RENDER_PIPELINE_COLOR_NEEDS_FRAGMENT, has_stage || !colors,
            "the pipeline has colour attachments, but no fragment shader");
    REQUIRE(c, RENDER_PIPELINE_COVERAGE_TARGET, has_stage || !part->alpha_to_coverage,
            "alphaToCoverageEnable is set, but there is no fragment shader");
    REQUIRE(c, RENDER_PIPELINE_COVERAGE_SAMPLE_MASK,
            !part->alpha_to_coverage || !accessed_builtin(shader, SpvBuiltInSampleMask, true),
            "alphaToCoverageEnable is set, and the fragment shader writes SampleMask");
    REQUIRE(c, RENDER_PIPELINE_FRAG_DEPTH_NEEDS_ASPECT,
            pipeline->targets->depth_format || !accessed_builtin(shader, SpvBuiltInFragDepth, true),
            "the fragment shader writes FragDepth, but no attachment has depth");
    if (!shader || !shader->outputs.complete || part->may_remap)
        return FINE;
    FOR_EACH_BIT (slot, colors) {
        TRY(check_color_output(c, pipeline, (uint32_t)slot));
    }
    return colors & part->blend_enabled & part->dual_source
               ? check_second_source(c, &shader->outputs)
               : FINE;
}

Outcome check_portable_interfaces(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    static const GraphicsStage stages[] = {STAGE_VERTEX, STAGE_FRAGMENT};
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        const ShaderReflection *shader = pipeline->shaders[stages[i]];
        if (recipe->stages[stages[i]] && shader)
            TRY(THEN(check_shapes(c, stages[i], &shader->inputs, "input"),
                     check_shapes(c, stages[i], &shader->outputs, "output")));
    }
    if (recipe_joins(recipe, PART_VERTEX_INPUT | PART_PRE_RASTER))
        TRY(check_vertex_outputs(c, pipeline));
    if (recipe->stages[STAGE_FRAGMENT] && pipeline->shaders[STAGE_FRAGMENT])
        TRY(check_fragment_limits(c, pipeline->shaders[STAGE_FRAGMENT]));
    if (recipe_joins(recipe, SHADER_PARTS))
        TRY(check_varyings(c, pipeline));
    return recipe_joins(recipe, FRAGMENT_PARTS) ? check_fragment_outputs(c, pipeline) : FINE;
}
