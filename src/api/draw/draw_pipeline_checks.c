#include "api/draw/draw_pipeline_checks.h"

#include "api/pipeline/graphics_parts.h"
#include "api/render_pass/pass_state.h"

static bool formats_agree(const Check *c, VkFormat own, VkFormat attached)
{
    return own == attached ||
           (c->device->features.dynamicRenderingUnusedAttachments && !(own && attached));
}

#define REQUIRE_FORMAT(member, format, ...) \
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, formats_agree(c, own->member, pass->member), \
            format " is %s, but %s was made for %s", __VA_ARGS__, \
            ENUM_NAME(VkFormat, pass->member), NAME(pipeline), ENUM_NAME(VkFormat, own->member))

static Outcome check_formats(Check *c, const Pipeline *pipeline, const Targets *pass)
{
    const Targets *own = pipeline->targets;
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS,
            own->color_count == pass->color_count ||
                c->device->features.dynamicRenderingUnusedAttachments,
            "the pass has %u color attachments, but %s was made for %u", pass->color_count,
            NAME(pipeline), own->color_count);
    FOR_EACH_BIT (slot, own->used_colors | pass->used_colors)
        REQUIRE_FORMAT(color_formats[slot], "color attachment %u", (uint32_t)slot);
    VkImageAspectFlags omitted = c->recorder->pass->subpass.omitted;
    if (!(omitted & VK_IMAGE_ASPECT_DEPTH_BIT))
        REQUIRE_FORMAT(depth_format, "the %s attachment", "depth");
    if (!(omitted & VK_IMAGE_ASPECT_STENCIL_BIT))
        REQUIRE_FORMAT(stencil_format, "the %s attachment", "stencil");
    return FINE;
}

static Outcome check_targets(Check *c, const Pipeline *pipeline)
{
    const PassState *state = c->recorder->pass;
    const Targets *own = pipeline->targets;
    const Targets *pass = state->subpass.targets;
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, own->render_pass == pass->render_pass,
            "%s was made for %s", NAME(pipeline),
            !own->render_pass    ? "dynamic rendering, not for a render pass"
            : !pass->render_pass ? "a render pass, not for dynamic rendering"
                                 : "a render pass that is not compatible with the current one");
    if (own->render_pass != pass->render_pass)
        return FINE;
    if (pass->render_pass) {
        REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, own->subpass == pass->subpass,
                "%s was made for subpass %u, but this is subpass %u", NAME(pipeline), own->subpass,
                pass->subpass);
        return FINE;
    }
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, own->view_mask == pass->view_mask,
            "the view mask is 0x%x, but %s was made for 0x%x", pass->view_mask, NAME(pipeline),
            own->view_mask);
    if (!(pipeline->parts & PART_FRAGMENT_OUTPUT))
        return FINE;
    return check_formats(c, pipeline, pass);
}

Outcome check_read_only_aspects(Check *c, VkImageAspectFlags written, const Object *writer)
{
    VkImageAspectFlags forbidden = written & c->recorder->pass->subpass.read_only;
    REQUIRE(c, DRAW_DEPTH_READ_ONLY, !(forbidden & VK_IMAGE_ASPECT_DEPTH_BIT),
            "a draw of %s writes depth, but the attachment's layout is read-only", NAME(writer));
    REQUIRE(c, DRAW_STENCIL_READ_ONLY, !(forbidden & VK_IMAGE_ASPECT_STENCIL_BIT),
            "a draw of %s writes stencil, but the attachment's layout is read-only", NAME(writer));
    return FINE;
}

static Outcome check_blending(Check *c, const Pipeline *pipeline, const StateValues *values)
{
    const Targets *pass = c->recorder->pass->subpass.targets;
    uint32_t blended = values->blend_enabled & pass->used_colors & pipeline->targets->used_colors;
    uint32_t limit = c->device->limits.maxFragmentDualSrcAttachments;
    uint32_t outputs = pipeline->fragment.outputs_written;
    REQUIRE(c, RENDER_PIPELINE_DUAL_SOURCE_COUNT,
            !(blended & values->dual_source) || limit >= MAX_COLOR_SLOTS || !(outputs >> limit),
            "blending has a SRC1 factor, but %s writes location %d, which is not below "
            "maxFragmentDualSrcAttachments (%u)",
            NAME(pipeline), 31 - __builtin_clz(outputs), limit);
    FOR_EACH_BIT (slot, blended & ~pipeline->output.blend_enabled) {
        VkFormat format = pass->color_formats[slot];
        REQUIRE(c, RENDER_PIPELINE_BLENDABLE_DEVICE,
                format_may_have(c->device, format, VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BLEND_BIT),
                "blending is on for color attachment %u, but the device cannot blend format %s",
                (uint32_t)slot, ENUM_NAME(VkFormat, format));
    }
    return FINE;
}

static Outcome check_fragments(Check *c, const Pipeline *pipeline, const StateValues *values)
{
    VkSampleCountFlags samples = c->recorder->pass->subpass.samples;
    REQUIRE(c, DRAW_PIPELINE_SAMPLES, values->samples == samples || !samples || !values->samples,
            "the attachments have %u samples, but rasterizationSamples is %u with %s", samples,
            values->samples, NAME(pipeline));
    REQUIRE(
        c, DRAW_VIEWPORT_COUNT,
        values->viewport_count == values->scissor_count ||
            !(pipeline->dynamic & c->recorder->draw->dynamic.set &
              DYNAMIC_BIT(VIEWPORT_WITH_COUNT)) ||
            !(pipeline->dynamic & c->recorder->draw->dynamic.set & DYNAMIC_BIT(SCISSOR_WITH_COUNT)),
        "%u viewports are set, but %u scissors", values->viewport_count, values->scissor_count);
    TRY(check_read_only_aspects(c, aspects_written(values), &pipeline->base));
    if (values->enabled & DYNAMIC_BIT(ALPHA_TO_COVERAGE_ENABLE))
        TRY(check_coverage_output(c, pipeline, true));
    return values->blend_enabled ? check_blending(c, pipeline, values) : FINE;
}

Outcome check_pipeline_state(Check *c, const Pipeline *pipeline)
{
    if (pipeline->targets != c->recorder->pass->suited)
        TRY(check_targets(c, pipeline));
    const DynamicValues *dynamic = &c->recorder->draw->dynamic;
    const StateValues *values = &c->recorder->draw->values;
    TRY(check_states_set(c, pipeline, values));
    bool topology_known = !(pipeline->dynamic & ~dynamic->set & DYNAMIC_BIT(PRIMITIVE_TOPOLOGY));
    if (values->enabled & pipeline->dynamic & DYNAMIC_BIT(PRIMITIVE_RESTART_ENABLE) &&
        topology_known)
        TRY(check_restart(c, values->topology, true));

    return c->recorder->draw->discards ? FINE : check_fragments(c, pipeline, values);
}
