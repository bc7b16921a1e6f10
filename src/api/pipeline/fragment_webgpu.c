#include "api/image/image_checks.h"
#include "api/pipeline/graphics_parts.h"
#include "webgpu/formats.h"

#include <math.h>

// `purpose` leads the message: "blending" becomes "blending format X needs ...".
static Outcome check_blendable(Check *c, RuleId rule, VkFormat format, const char *purpose)
{
    WebGpuSupport support = webgpu_format(format)->blendable;
    REQUIRE_ID(c, rule, support != WEBGPU_NEVER, "%s format %s, which WebGPU cannot blend", purpose,
               ENUM_NAME(VkFormat, format));
    WebGpuFeature feature = webgpu_support_feature(support);
    if (support != WEBGPU_NEVER && !webgpu_supports(&c->device->settings->webgpu, support))
        REQUIRE_FEATURE_ID(c, rule, feature, "%s format %s", purpose, ENUM_NAME(VkFormat, format));
    return FINE;
}

static Outcome check_formats(Check *c, const Targets *targets)
{
    FOR_EACH_BIT (slot, targets->used_colors) {
        WITHIN(c,
               check_portable_format(c, targets->color_formats[slot],
                                     VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
               "pColorAttachmentFormats[%u]", (uint32_t)slot);
    }
    VkFormat format = targets->depth_format ? targets->depth_format : targets->stencil_format;
    return format ? check_portable_format(c, format, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)
                  : FINE;
}

static Outcome check_targets(Check *c, const Targets *targets)
{
    uint32_t slots = targets->used_colors ? 32 - (uint32_t)__builtin_clz(targets->used_colors) : 0;
    REQUIRE(c, RENDER_PIPELINE_HAS_ATTACHMENT, targets_have_attachment(targets),
            "the pipeline has no colour, depth or stencil attachment");
    REQUIRE_LIMIT(c, RENDER_PIPELINE_COLOR_COUNT_WEBGPU, WEBGPU_LIMIT_MAX_COLOR_ATTACHMENTS,
                  targets->color_count, "the number of colour attachments");
    uint64_t bytes = webgpu_bytes_per_sample(targets->color_formats, slots);
    REQUIRE_LIMIT(c, RENDER_PIPELINE_COLOR_BYTES,
                  WEBGPU_LIMIT_MAX_COLOR_ATTACHMENT_BYTES_PER_SAMPLE, bytes,
                  "the colour attachments' cost in bytes per sample");
    // A render pass's formats were checked at its creation.
    return targets->render_pass ? FINE : check_formats(c, targets);
}

static Outcome check_multisample(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineMultisampleStateCreateInfo *state = &recipe->multisample;
    VkSampleCountFlags samples = state->rasterizationSamples;
    REQUIRE(c, RENDER_PIPELINE_SAMPLES_1_OR_4, samples <= 1 || samples == 4,
            "rasterizationSamples (%u) is neither 1 nor 4", samples);
    REQUIRE(c, RENDER_PIPELINE_MULTISAMPLE_WEBGPU, !state->alphaToOneEnable,
            "alphaToOneEnable is set, which WebGPU lacks");
    REQUIRE(c, RENDER_PIPELINE_MULTISAMPLE_WEBGPU, !state->sampleShadingEnable,
            "sampleShadingEnable is set, but in WebGPU only the shader can ask for that");
    if (!state->alphaToCoverageEnable)
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_COVERAGE_SAMPLES, samples != 1,
            "alphaToCoverageEnable is set, but rasterizationSamples is 1");
    VkFormat format = recipe->targets.color_formats[0];
    REQUIRE(c, RENDER_PIPELINE_COVERAGE_TARGET, format_info(format)->has_alpha,
            "alphaToCoverageEnable is set, but colour attachment 0 (%s) has no alpha",
            ENUM_NAME(VkFormat, format));
    return !!format_info(format)->has_alpha
               ? check_blendable(c, RULE_RENDER_PIPELINE_COVERAGE_TARGET, format,
                                 "alpha-to-coverage to")
               : FINE;
}

static Outcome check_blend_component(Check *c, VkBlendOp op, VkBlendFactor source,
                                     VkBlendFactor destination, const char *name)
{
    REQUIRE(c, RENDER_PIPELINE_BLEND_WEBGPU, op <= VK_BLEND_OP_MAX, "%s is %s, which WebGPU lacks",
            name, ENUM_NAME(VkBlendOp, op));
    REQUIRE(c, RENDER_PIPELINE_BLEND_MIN_MAX,
            (op != VK_BLEND_OP_MIN && op != VK_BLEND_OP_MAX) ||
                (source == VK_BLEND_FACTOR_ONE && destination == VK_BLEND_FACTOR_ONE),
            "%s is %s, but its factors are %s and %s, not both ONE", name, ENUM_NAME(VkBlendOp, op),
            ENUM_NAME(VkBlendFactor, source), ENUM_NAME(VkBlendFactor, destination));
    return FINE;
}

static bool is_constant_alpha(VkBlendFactor factor)
{
    return factor == VK_BLEND_FACTOR_CONSTANT_ALPHA ||
           factor == VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_ALPHA;
}

static Outcome check_blend_attachment(Check *c, const GraphicsRecipe *recipe, uint32_t slot)
{
    const VkPipelineColorBlendAttachmentState *blend = &recipe->blends[slot];
    TRY(check_blendable(c, RULE_RENDER_PIPELINE_BLENDABLE_WEBGPU,
                        recipe->targets.color_formats[slot], "blending"));
    TRY(check_blend_component(c, blend->colorBlendOp, blend->srcColorBlendFactor,
                              blend->dstColorBlendFactor, "colorBlendOp"));
    TRY(check_blend_component(c, blend->alphaBlendOp, blend->srcAlphaBlendFactor,
                              blend->dstAlphaBlendFactor, "alphaBlendOp"));
    REQUIRE(c, RENDER_PIPELINE_BLEND_WEBGPU,
            !is_constant_alpha(blend->srcColorBlendFactor) &&
                !is_constant_alpha(blend->dstColorBlendFactor),
            "a colour blend factor uses CONSTANT_ALPHA, which WebGPU lacks");
    if (!blend_has_factor(blend, blend_factor_is_dual_source))
        return FINE;
    REQUIRE_FEATURE(c, RENDER_PIPELINE_DUAL_SOURCE_WEBGPU, WEBGPU_FEATURE_DUAL_SOURCE_BLENDING,
                    "a SRC1 blend factor");
    REQUIRE(c, RENDER_PIPELINE_DUAL_SOURCE_WEBGPU, recipe->targets.color_count == 1,
            "a SRC1 blend factor is used with %u colour attachments, not one",
            recipe->targets.color_count);
    return FINE;
}

static Outcome check_blend(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    REQUIRE(c, RENDER_PIPELINE_BLEND_WEBGPU, !recipe->blend.logicOpEnable,
            "logicOpEnable is set, but WebGPU has no logic operations");
    uint32_t blended = pipeline->output.blend_enabled & recipe->targets.used_colors;
    FOR_EACH_BIT (slot, blended) {
        WITHIN(c, check_blend_attachment(c, recipe, (uint32_t)slot), "pAttachments[%u]",
               (uint32_t)slot);
    }
    for (uint32_t i = 0; blended & pipeline->output.blend_constants && i < 4; i++)
        REQUIRE(c, DEVICE_FLOAT_FINITE, isfinite(recipe->blend.blendConstants[i]),
                "blendConstants[%u] (%g) is not finite", i, recipe->blend.blendConstants[i]);
    return FINE;
}

static Outcome check_depth_stencil(Check *c, const VkPipelineDepthStencilStateCreateInfo *state)
{
    REQUIRE(c, RENDER_PIPELINE_DEPTH_STENCIL_WEBGPU, !state->depthBoundsTestEnable,
            "depthBoundsTestEnable is set, which WebGPU lacks");
    const VkStencilOpState *front = &state->front;
    const VkStencilOpState *back = &state->back;
    const uint32_t stencil_bits = 0xFF;
    uint32_t differences = (front->compareMask ^ back->compareMask) |
                           (front->writeMask ^ back->writeMask) |
                           (front->reference ^ back->reference);
    REQUIRE(c, RENDER_PIPELINE_DEPTH_STENCIL_WEBGPU,
            !state->stencilTestEnable || !(differences & stencil_bits),
            "front and back differ in compareMask (0x%x, 0x%x), writeMask (0x%x, 0x%x) or "
            "reference (%u, %u)",
            front->compareMask, back->compareMask, front->writeMask, back->writeMask,
            front->reference, back->reference);
    return FINE;
}

static bool is_idle(const VkStencilOpState *face)
{
    return face->compareOp == VK_COMPARE_OP_ALWAYS && face->failOp == VK_STENCIL_OP_KEEP &&
           face->passOp == VK_STENCIL_OP_KEEP && face->depthFailOp == VK_STENCIL_OP_KEEP;
}

static Outcome check_tests_have_aspects(Check *c, const Pipeline *pipeline)
{
    const FragmentShaderPart *part = &pipeline->fragment;
    const Targets *targets = pipeline->targets;
    bool compares = part->depth_compare != VK_COMPARE_OP_ALWAYS &&
                    !pipeline_is_dynamic(pipeline, DYNAMIC_BIT(DEPTH_COMPARE_OP));
    REQUIRE(c, RENDER_PIPELINE_DEPTH_NEEDS_ASPECT,
            targets->depth_format || !part->depth_test || !(part->depth_write || compares),
            "the depth test %s, but no attachment has depth",
            part->depth_write ? "writes" : "compares");
    bool uses_stencil = part->stencil_test &&
                        !pipeline_is_dynamic(pipeline, DYNAMIC_BIT(STENCIL_OP)) &&
                        !(is_idle(&part->stencil[0]) && is_idle(&part->stencil[1]));
    REQUIRE(c, RENDER_PIPELINE_STENCIL_NEEDS_ASPECT, targets->stencil_format || !uses_stencil,
            "the stencil test compares or writes, but no attachment has stencil");
    return FINE;
}

Outcome check_portable_fragment_state(Check *c, const GraphicsRecipe *recipe,
                                      const Pipeline *pipeline)
{
    if (recipe->own_parts & PART_FRAGMENT_OUTPUT) {
        TRY(check_targets(c, &recipe->targets));
        WITHIN(c, check_multisample(c, recipe), "pMultisampleState");
        WITHIN(c, check_blend(c, recipe, pipeline), "pColorBlendState");
    }
    WITHIN(c, check_depth_stencil(c, &recipe->depth_stencil), "pDepthStencilState");
    return recipe_joins(recipe, FRAGMENT_PARTS) ? check_tests_have_aspects(c, pipeline) : FINE;
}
