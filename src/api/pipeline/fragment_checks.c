#include "api/pipeline/graphics_parts.h"
#include "api/render_pass/render_pass.h"

#include <string.h>

static Outcome check_depth_format(Check *c, VkFormat format, VkImageAspectFlags aspect,
                                  const char *noun)
{
    if (format == VK_FORMAT_UNDEFINED)
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_DEPTH_FORMAT,
            format_info(format)->aspects & aspect || !format_index(format),
            "%sAttachmentFormat (%s) has no %s", noun, ENUM_NAME(VkFormat, format), noun);
    REQUIRE(c, RENDER_PIPELINE_DEPTH_FORMAT,
            format_may_have(c->device, format, VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT),
            "the device cannot render to %sAttachmentFormat (%s)", noun,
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
                "pColorAttachmentFormats[%u] (%s) is no colour format that the device renders to",
                (uint32_t)slot, ENUM_NAME(VkFormat, targets->color_formats[slot]));
    }
    VkFormat depth = targets->depth_format;
    VkFormat stencil = targets->stencil_format;
    TRY(check_depth_format(c, depth, VK_IMAGE_ASPECT_DEPTH_BIT, "depth"));
    TRY(check_depth_format(c, stencil, VK_IMAGE_ASPECT_STENCIL_BIT, "stencil"));
    REQUIRE(c, RENDER_PIPELINE_DEPTH_FORMAT, !depth || !stencil || depth == stencil,
            "depthAttachmentFormat (%s) and stencilAttachmentFormat (%s) differ",
            ENUM_NAME(VkFormat, depth), ENUM_NAME(VkFormat, stencil));
    return FINE;
}

static bool is_fraction(float value)
{
    return value >= 0 && value <= 1;
}

static Outcome check_multisample(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineMultisampleStateCreateInfo *state = &recipe->multisample;
    REQUIRE_ENABLED(c, sampleRateShading, state->sampleShadingEnable, "sampleShadingEnable");
    REQUIRE_ENABLED(c, alphaToOne, state->alphaToOneEnable, "alphaToOneEnable");
    REQUIRE(c, DEVICE_FLOAT_IN_RANGE,
            !state->sampleShadingEnable || is_fraction(state->minSampleShading),
            "minSampleShading (%g) is outside 0..1", state->minSampleShading);
    VkSampleCountFlags samples = state->rasterizationSamples;
    bool constrained = samples && recipe->subpass && recipe->subpass->samples &&
                       recipe->own_parts & PART_FRAGMENT_OUTPUT;
    REQUIRE(c, RENDER_PIPELINE_SAMPLES_MATCH, !constrained || samples == recipe->subpass->samples,
            "rasterizationSamples is %u, but subpass %u of %s has %u", samples,
            recipe->info->subpass, NAME(FIND(c->device, RenderPass, recipe->info->renderPass)),
            recipe->subpass->samples);
    return FINE;
}

Outcome check_depth_bounds_range(Check *c, float low, float high)
{
    REQUIRE(c, DEVICE_FLOAT_IN_RANGE,
            (is_fraction(low) && is_fraction(high)) || HAS(c->device, EXT_depth_range_unrestricted),
            "minDepthBounds (%g) and maxDepthBounds (%g) are not both in 0..1", low, high);
    return FINE;
}

static Outcome check_depth_bounds(Check *c, const VkPipelineDepthStencilStateCreateInfo *state)
{
    REQUIRE_ENABLED(c, depthBounds, state->depthBoundsTestEnable, "depthBoundsTestEnable");
    return check_depth_bounds_range(c, state->minDepthBounds, state->maxDepthBounds);
}

static Outcome check_blend_attachment(Check *c, const GraphicsRecipe *recipe, uint32_t slot)
{
    const VkPipelineColorBlendAttachmentState *blend = &recipe->blends[slot];
    VkFormat format = recipe->targets.color_formats[slot];
    REQUIRE(c, RENDER_PIPELINE_DUAL_SOURCE_FEATURE,
            c->device->features.dualSrcBlend ||
                !blend_has_factor(blend, blend_factor_is_dual_source),
            "a SRC1 blend factor needs the dualSrcBlend feature");
    REQUIRE(c, RENDER_PIPELINE_BLENDABLE_DEVICE,
            !blend->blendEnable || format == VK_FORMAT_UNDEFINED ||
                format_may_have(c->device, format, VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BLEND_BIT),
            "blendEnable is set, but the device cannot blend format %s",
            ENUM_NAME(VkFormat, format));
    REQUIRE(c, RENDER_PIPELINE_INDEPENDENT_BLEND,
            c->device->features.independentBlend ||
                memcmp(blend, recipe->blends, sizeof *blend) == 0,
            "it differs from pAttachments[0], which needs the independentBlend feature");
    return FINE;
}

static Outcome check_blend(Check *c, const GraphicsRecipe *recipe)
{
    REQUIRE_ENABLED(c, logicOp, recipe->blend.logicOpEnable, "logicOpEnable");
    REQUIRE_AS(c,
               refuse_if(recipe->blend.attachmentCount < recipe->targets.color_count ||
                         recipe->blend.attachmentCount > c->device->limits.maxColorAttachments),
               RENDER_PIPELINE_BLEND_COUNT,
               !recipe->has_blends || recipe->blend.attachmentCount == recipe->targets.color_count,
               "attachmentCount (%u) is not the number of colour attachments (%u)",
               recipe->blend.attachmentCount, recipe->targets.color_count);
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
