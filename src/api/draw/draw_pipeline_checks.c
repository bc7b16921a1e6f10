#include "api/draw/draw_pipeline_checks.h"

#include "api/draw/attachment_checks.h"
#include "api/pipeline/graphics_parts.h"
#include "api/render_pass/pass_state.h"
#include "api/shader/interface_slots.h"

static bool formats_agree(const Check *c, VkFormat own, VkFormat attached)
{
    return own == attached ||
           (c->device->features.dynamicRenderingUnusedAttachments && !(own && attached));
}

#define REQUIRE_FORMAT(member, if_attached, if_null, format, ...) \
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, formats_agree(c, own->member, pass->member), \
            "%s" format " is %s, but %s was made for %s", \
            pass->member ? (if_attached) : (if_null), __VA_ARGS__, \
            ENUM_NAME(VkFormat, pass->member), NAME(pipeline), ENUM_NAME(VkFormat, own->member))

static Outcome check_formats(Check *c, const Pipeline *pipeline, const Targets *pass)
{
    const Targets *own = pipeline->targets;
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS,
            own->color_count == pass->color_count ||
                c->device->features.dynamicRenderingUnusedAttachments,
            VUID("06179") "the pass has %u color attachments, but %s was made for %u",
            pass->color_count, NAME(pipeline), own->color_count);
    FOR_EACH_BIT (slot, own->used_colors | pass->used_colors)
        REQUIRE_FORMAT(color_formats[slot], VUID("08910"), VUID("08912"), "color attachment %u",
                       (uint32_t)slot);
    VkImageAspectFlags omitted = c->recorder->pass->subpass.omitted;
    if (!(omitted & VK_IMAGE_ASPECT_DEPTH_BIT))
        REQUIRE_FORMAT(depth_format, VUID("08914"), VUID("08913"), "the %s attachment", "depth");
    if (!(omitted & VK_IMAGE_ASPECT_STENCIL_BIT))
        REQUIRE_FORMAT(stencil_format, VUID("08917"), VUID("08916"), "the %s attachment",
                       "stencil");
    return FINE;
}

static Outcome check_targets(Check *c, const Pipeline *pipeline)
{
    const PassState *state = c->recorder->pass;
    const Targets *own = pipeline->targets;
    const Targets *pass = state->subpass.targets;
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, own->render_pass == pass->render_pass,
            "%s%s was made for %s", pass->render_pass ? VUID("02684") : VUID("06198"),
            NAME(pipeline),
            !own->render_pass    ? "dynamic rendering, not for a render pass"
            : !pass->render_pass ? "a render pass, not for dynamic rendering"
                                 : "a render pass that is not compatible with the current one");
    if (own->render_pass != pass->render_pass)
        return FINE;
    if (pass->render_pass) {
        REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, own->subpass == pass->subpass,
                VUID("02685") "%s was made for subpass %u, but this is subpass %u", NAME(pipeline),
                own->subpass, pass->subpass);
        return FINE;
    }
    REQUIRE(c, DRAW_PIPELINE_MATCHES_PASS, own->view_mask == pass->view_mask,
            VUID("06178") "the view mask is 0x%x, but %s was made for 0x%x", pass->view_mask,
            NAME(pipeline), own->view_mask);
    if (!(pipeline->parts & PART_FRAGMENT_OUTPUT))
        return FINE;
    return check_formats(c, pipeline, pass);
}

Outcome check_read_only_aspects(Check *c, VkImageAspectFlags written, const Object *writer)
{
    VkImageAspectFlags forbidden = written & c->recorder->pass->subpass.read_only;
    REQUIRE(c, DRAW_DEPTH_READ_ONLY, !(forbidden & VK_IMAGE_ASPECT_DEPTH_BIT),
            VUID("06886") "a draw of %s writes depth, but the attachment's layout is read-only",
            NAME(writer));
    REQUIRE(c, DRAW_STENCIL_READ_ONLY, !(forbidden & VK_IMAGE_ASPECT_STENCIL_BIT),
            VUID("06887") "a draw of %s writes stencil, but the attachment's layout is read-only",
            NAME(writer));
    return FINE;
}

static Outcome check_blending(Check *c, const Pipeline *pipeline, const StateValues *values)
{
    const Targets *pass = c->recorder->pass->subpass.targets;
    uint32_t blended = values->blend_enabled & pass->used_colors & pipeline->targets->used_colors;
    uint32_t limit = c->device->limits.maxFragmentDualSrcAttachments;
    uint32_t outputs = pipeline->fragment.outputs_written;
    REQUIRE(
        c, RENDER_PIPELINE_DUAL_SOURCE_COUNT,
        !(blended & values->dual_source) || limit >= MAX_COLOR_SLOTS || !(outputs >> limit),
        VUID("09239") "blending has a SRC1 factor, but %s writes location %d, which is not below "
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

static const char *vuids_of_samples(const Targets *pass)
{
    return pass->render_pass    ? VUID("08644")
           : pass->used_colors  ? VUID("07285")
           : pass->depth_format ? VUID("07286")
                                : VUID("07287");
}

static Outcome check_fragments(Check *c, const Pipeline *pipeline, const StateValues *values)
{
    VkSampleCountFlags samples = c->recorder->pass->subpass.samples;
    REQUIRE(c, DRAW_PIPELINE_SAMPLES, values->samples == samples || !samples || !values->samples,
            "%sthe attachments have %u samples, but rasterizationSamples is %u with %s",
            vuids_of_samples(c->recorder->pass->subpass.targets), samples, values->samples,
            NAME(pipeline));
    REQUIRE(
        c, DRAW_VIEWPORT_COUNT,
        values->viewport_count == values->scissor_count ||
            !(pipeline->dynamic & c->recorder->draw->dynamic.set &
              DYNAMIC_BIT(VIEWPORT_WITH_COUNT)) ||
            !(pipeline->dynamic & c->recorder->draw->dynamic.set & DYNAMIC_BIT(SCISSOR_WITH_COUNT)),
        VUID("03419") "%u viewports are set, but %u scissors", values->viewport_count,
        values->scissor_count);
    TRY(check_read_only_aspects(c, aspects_written(values), &pipeline->base));
    const Features *features = &c->device->features;
    if (features->dynamicRenderingUnusedAttachments)
        TRY(check_attachments_declared(c, pipeline));
    if (features->dynamicRenderingLocalRead)
        TRY(check_attachment_maps(c, pipeline));
    if (values->enabled & DYNAMIC_BIT(ALPHA_TO_COVERAGE_ENABLE))
        TRY(check_coverage_output(c, pipeline, true));
    return values->blend_enabled ? check_blending(c, pipeline, values) : FINE;
}

// The list that stands for all topologies of its class.
static VkPrimitiveTopology class_of(VkPrimitiveTopology topology)
{
    if (topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST ||
        topology == VK_PRIMITIVE_TOPOLOGY_PATCH_LIST)
        return topology;
    return topology_is_lines(topology) ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST
                                       : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
}

static Outcome check_dynamic_topology(Check *c, const Pipeline *pipeline,
                                      VkPrimitiveTopology topology)
{
    bool tessellates = pipeline->stages & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT;
    bool patches = topology == VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
    REQUIRE(c, DRAW_PATCHES, tessellates || !patches,
            VUID("10747") "the topology is a list of patches, but %s has no tessellation shaders",
            NAME(pipeline));
    REQUIRE(c, DRAW_TOPOLOGY, patches || !tessellates,
            VUID("10286") "the topology is %s, but %s has tessellation shaders",
            ENUM_NAME(VkPrimitiveTopology, topology), NAME(pipeline));
    REQUIRE(c, DRAW_TOPOLOGY,
            !pipeline->vertex.has_topology ||
                class_of(topology) == class_of(pipeline->vertex.topology),
            VUID("07500") "the topology is %s, but %s was made for the class of %s",
            ENUM_NAME(VkPrimitiveTopology, topology), NAME(pipeline),
            ENUM_NAME(VkPrimitiveTopology, pipeline->vertex.topology));
    // A pipeline that was made for points has been asked for their size.
    if (topology != VK_PRIMITIVE_TOPOLOGY_POINT_LIST || pipeline->vertex.has_topology)
        return FINE;
    const ShaderReflection *shader = pipeline->shaders[STAGE_VERTEX];
    REQUIRE(c, DRAW_TOPOLOGY,
            !shader || tessellates || pipeline->stages & VK_SHADER_STAGE_GEOMETRY_BIT ||
                c->recorder->draw->discards || c->device->features.maintenance5 ||
                accessed_builtin(shader, SpvBuiltInPointSize, true),
            VUID("10748") "the topology is a list of points, but the vertex shader of %s does not "
                          "write PointSize",
            NAME(pipeline));
    return FINE;
}

Outcome check_pipeline_state(Check *c, const Pipeline *pipeline)
{
    if (pipeline->targets != c->recorder->pass->suited)
        TRY(check_targets(c, pipeline));
    const DynamicValues *dynamic = &c->recorder->draw->dynamic;
    const StateValues *values = &c->recorder->draw->values;
    TRY(check_states_set(c, pipeline, values));
    if (pipeline->dynamic & dynamic->set & DYNAMIC_BIT(PRIMITIVE_TOPOLOGY))
        TRY(check_dynamic_topology(c, pipeline, values->topology));
    bool topology_known = !(pipeline->dynamic & ~dynamic->set & DYNAMIC_BIT(PRIMITIVE_TOPOLOGY));
    if (values->enabled & pipeline->dynamic & DYNAMIC_BIT(PRIMITIVE_RESTART_ENABLE) &&
        topology_known)
        TRY(check_restart(c, values->topology, true));

    return c->recorder->draw->discards ? FINE : check_fragments(c, pipeline, values);
}
