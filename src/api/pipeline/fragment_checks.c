#include "api/pipeline/graphics_parts.h"
#include "api/render_pass/subpass_checks.h"

#include <string.h>

static Outcome check_depth_format(Check *c, VkFormat format, VkImageAspectFlags aspect,
                                  const char *noun)
{
    if (format == VK_FORMAT_UNDEFINED)
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_DEPTH_FORMAT,
            format_info(format)->aspects & aspect || !format_index(format),
            "%s%sAttachmentFormat (%s) has no %s",
            aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? VUID("06587") : VUID("06588"), noun,
            ENUM_NAME(VkFormat, format), noun);
    REQUIRE(c, RENDER_PIPELINE_DEPTH_FORMAT,
            format_may_have(c->device, format, VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT),
            "%sthe device cannot render to %sAttachmentFormat (%s)",
            aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? VUID("06585") : VUID("06586"), noun,
            ENUM_NAME(VkFormat, format));
    return FINE;
}

// A render pass's formats were checked at its creation.
static Outcome check_rendering_formats(Check *c, const Targets *targets)
{
    FOR_EACH_BIT (slot, targets->used_colors) {
        REQUIRE(c, RENDER_PIPELINE_COLOR_FORMAT,
                format_may_have(c->device, targets->color_formats[slot],
                                VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT |
                                    VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV),
                VUID("06582") "pColorAttachmentFormats[%u] (%s) is no colour format that the "
                              "device renders to",
                (uint32_t)slot, ENUM_NAME(VkFormat, targets->color_formats[slot]));
    }
    VkFormat depth = targets->depth_format;
    VkFormat stencil = targets->stencil_format;
    TRY(check_depth_format(c, depth, VK_IMAGE_ASPECT_DEPTH_BIT, "depth"));
    TRY(check_depth_format(c, stencil, VK_IMAGE_ASPECT_STENCIL_BIT, "stencil"));
    REQUIRE(c, RENDER_PIPELINE_DEPTH_FORMAT, !depth || !stencil || depth == stencil,
            VUID("06589") "depthAttachmentFormat (%s) and stencilAttachmentFormat (%s) differ",
            ENUM_NAME(VkFormat, depth), ENUM_NAME(VkFormat, stencil));
    return FINE;
}

static bool is_fraction(float value)
{
    return value >= 0 && value <= 1;
}

static Outcome check_samples_supported(Check *c, const GraphicsRecipe *recipe)
{
    const Targets *targets = &recipe->targets;
    VkSampleCountFlags samples = recipe->multisample.rasterizationSamples;
    VkSampleCountFlags bare = c->device->limits.framebufferNoAttachmentsSampleCounts;
    if (!samples || !(recipe->own_parts & PART_FRAGMENT_OUTPUT))
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT,
            !recipe->subpass || targets_have_attachment(targets) || samples & bare,
            VUID("00758") "rasterizationSamples is %u, but a subpass without attachments can have "
                          "only %s",
            samples, ENUM_NAME(VkSampleCountFlagBits, bare));
    if (recipe->subpass || !recipe->multisample.sampleShadingEnable ||
        device_frees_rasterizer_samples(c->device))
        return FINE;
    FOR_EACH_BIT (slot, targets->used_colors)
        TRY(check_format_samples(c, RULE_RENDER_PIPELINE_STATE_CONSISTENT,
                                 targets->color_formats[slot], samples));
    return check_format_samples(
        c, RULE_RENDER_PIPELINE_STATE_CONSISTENT,
        targets->depth_format ? targets->depth_format : targets->stencil_format, samples);
}

static Outcome check_multisample(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineMultisampleStateCreateInfo *state = &recipe->multisample;
    REQUIRE_ENABLED(c, sampleRateShading, state->sampleShadingEnable,
                    VUID("00784") "sampleShadingEnable");
    REQUIRE_ENABLED(c, alphaToOne, state->alphaToOneEnable, VUID("00785") "alphaToOneEnable");
    REQUIRE(c, DEVICE_FLOAT_IN_RANGE,
            !state->sampleShadingEnable || is_fraction(state->minSampleShading),
            VUID("00786") "minSampleShading (%g) is outside 0..1", state->minSampleShading);
    VkSampleCountFlags samples = state->rasterizationSamples;
    bool constrained = samples && recipe->subpass && recipe->subpass->samples &&
                       recipe->own_parts & PART_FRAGMENT_OUTPUT;
    REQUIRE(c, RENDER_PIPELINE_SAMPLES_MATCH, !constrained || samples == recipe->subpass->samples,
            VUID("06853") "rasterizationSamples is %u, but subpass %u of %s has %u", samples,
            recipe->info->subpass, NAME(FIND(c->device, RenderPass, recipe->info->renderPass)),
            recipe->subpass->samples);
    return check_samples_supported(c, recipe);
}

Outcome check_depth_bounds_range(Check *c, float low, float high)
{
    REQUIRE(
        c, DEVICE_FLOAT_IN_RANGE,
        (is_fraction(low) && is_fraction(high)) || HAS(c->device, EXT_depth_range_unrestricted),
        VUID(
            "02510 00600 00601") "minDepthBounds (%g) and maxDepthBounds (%g) are not both in 0..1",
        low, high);
    return FINE;
}

static Outcome check_depth_bounds(Check *c, const VkPipelineDepthStencilStateCreateInfo *state)
{
    REQUIRE_ENABLED(c, depthBounds, state->depthBoundsTestEnable,
                    VUID("00598") "depthBoundsTestEnable");
    TRY(check_depth_bounds_range(c, state->minDepthBounds, state->maxDepthBounds));
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT, !(state->minDepthBounds > state->maxDepthBounds),
            VUID("10913") "minDepthBounds (%g) is above maxDepthBounds (%g)", state->minDepthBounds,
            state->maxDepthBounds);
    return FINE;
}

static const char *vuid_of_dual_source(const VkPipelineColorBlendAttachmentState *blend)
{
    return blend_factor_is_dual_source(blend->srcColorBlendFactor)   ? VUID("00608")
           : blend_factor_is_dual_source(blend->dstColorBlendFactor) ? VUID("00609")
           : blend_factor_is_dual_source(blend->srcAlphaBlendFactor) ? VUID("00610")
                                                                     : VUID("00611");
}

static Outcome check_blend_attachment(Check *c, const GraphicsRecipe *recipe, uint32_t slot)
{
    const VkPipelineColorBlendAttachmentState *blend = &recipe->blends[slot];
    VkFormat format = recipe->targets.color_formats[slot];
    REQUIRE(c, RENDER_PIPELINE_DUAL_SOURCE_FEATURE,
            c->device->features.dualSrcBlend ||
                !blend_has_factor(blend, blend_factor_is_dual_source),
            "%sa SRC1 blend factor needs the dualSrcBlend feature", vuid_of_dual_source(blend));
    REQUIRE(c, RENDER_PIPELINE_BLENDABLE_DEVICE,
            !blend->blendEnable || format == VK_FORMAT_UNDEFINED ||
                format_may_have(c->device, format, VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BLEND_BIT),
            "%sblendEnable is set, but the device cannot blend format %s",
            recipe->subpass ? VUID("06041") : VUID("06062"), ENUM_NAME(VkFormat, format));
    REQUIRE(
        c, RENDER_PIPELINE_INDEPENDENT_BLEND,
        c->device->features.independentBlend || memcmp(blend, recipe->blends, sizeof *blend) == 0,
        VUID("00605") "it differs from pAttachments[0], which needs the independentBlend feature");
    VkColorComponentFlags colors = blend->colorWriteMask & ~VK_COLOR_COMPONENT_A_BIT;
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT,
            format != VK_FORMAT_E5B9G9R9_UFLOAT_PACK32 || !colors || colors == 0x7,
            VUID("09043") "colorWriteMask (0x%x) parts R, G and B, which share an exponent in %s",
            blend->colorWriteMask, ENUM_NAME(VkFormat, format));
    return FINE;
}

static Outcome check_blend(Check *c, const GraphicsRecipe *recipe)
{
    REQUIRE_ENABLED(c, logicOp, recipe->blend.logicOpEnable, VUID("00606") "logicOpEnable");
    REQUIRE_AS(c,
               refuse_if(recipe->blend.attachmentCount < recipe->targets.color_count ||
                         recipe->blend.attachmentCount > c->device->limits.maxColorAttachments),
               RENDER_PIPELINE_BLEND_COUNT,
               !recipe->has_blends || recipe->blend.attachmentCount == recipe->targets.color_count,
               "%sattachmentCount (%u) is not the number of colour attachments (%u)",
               recipe->subpass ? VUID("07609") : VUID("06055"), recipe->blend.attachmentCount,
               recipe->targets.color_count);
    for (uint32_t i = 0; i < recipe->blend_count; i++)
        WITHIN(c, check_blend_attachment(c, recipe, i), "pAttachments[%u]", i);
    return FINE;
}

Outcome check_fragment_state(Check *c, const GraphicsRecipe *recipe)
{
    if (recipe->own_parts & PART_FRAGMENT_OUTPUT && !recipe->subpass)
        TRY(check_rendering_formats(c, &recipe->targets));
    WITHIN(c, check_multisample(c, recipe), "pMultisampleState");
    WITHIN(c, check_depth_bounds(c, &recipe->depth_stencil), "pDepthStencilState");
    WITHIN(c, check_blend(c, recipe), "pColorBlendState");
    return FINE;
}
