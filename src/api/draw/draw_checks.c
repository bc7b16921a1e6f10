#include "api/draw/draw_checks.h"

#include "api/draw/attachment_checks.h"
#include "api/draw/draw_pipeline_checks.h"
#include "api/draw/protection_checks.h"
#include "api/draw/vertex_buffer_checks.h"
#include "api/render_pass/pass_state.h"
#include "core/guard.h"

// An entry point holds its command against the pass, and against the contents of the subpass.
GUARDS_COVER(VUID("10582 10672"));

static const char *const point_nouns[BIND_POINT_COUNT] = {"graphics", "compute", "ray tracing"};

// Vulkan asks only that the device has the feature, which the layer has no other need to know.
static COLD bool has_variable_rate(const Device *device)
{
    VkPhysicalDeviceFeatures features = {0};
    device->instance->next.GetPhysicalDeviceFeatures(device->physical, &features);
    return features.variableMultisampleRate;
}

static Outcome check_unattached_samples(Check *c, const Pipeline *pipeline)
{
    const DrawState *state = c->recorder->draw;
    const PassState *pass = c->recorder->pass;
    const Targets *targets = pass->subpass.targets;
    if (!targets || !targets->render_pass || targets_have_attachment(targets) ||
        state->bound_in_subpass != pass->subpass_number)
        return FINE;
    const Pipeline *earlier = DEREF(Pipeline, state->pipelines[BIND_POINT_GRAPHICS].pipeline);
    VkSampleCountFlags before = earlier ? earlier->output.samples : 0;
    VkSampleCountFlags samples = pipeline->output.samples;
    REQUIRE(c, DRAW_UNATTACHED_SAMPLES,
            !before || !samples || before == samples || has_variable_rate(c->device),
            VUID("00781") "%s has %u samples and the pipeline before it %u, which in a subpass "
                          "without attachments needs variableMultisampleRate",
            NAME(pipeline), samples, before);
    return FINE;
}

Outcome check_bind_pipeline(Check *c, VkPipelineBindPoint point, const Pipeline *pipeline)
{
    INSIST(c, BIND_PIPELINE_KIND, pipeline->bind_point == point, "%s%s is for %s, not %s",
           point == VK_PIPELINE_BIND_POINT_GRAPHICS  ? VUID("00780")
           : point == VK_PIPELINE_BIND_POINT_COMPUTE ? VUID("00779")
                                                     : "",
           NAME(pipeline), ENUM_NAME(VkPipelineBindPoint, pipeline->bind_point),
           ENUM_NAME(VkPipelineBindPoint, point));
    INSIST(c, BIND_PIPELINE_KIND, !pipeline->library, "%s is a library", NAME(pipeline));
    bool graphics = point == VK_PIPELINE_BIND_POINT_GRAPHICS;
    VkQueueFlags queue = graphics ? VK_QUEUE_GRAPHICS_BIT : VK_QUEUE_COMPUTE_BIT;
    REQUIRE(c, ENCODER_QUEUE_CAPABILITY,
            c->recorder->queue_flags & queue || bind_point_of(point) == BIND_POINT_OTHER,
            "%sits pool is for queue family %u, which lacks %s",
            graphics ? VUID("00778") : VUID("00777"), c->recorder->queue_family,
            ENUM_NAME(VkQueueFlagBits, queue));
    if (UNLIKELY(pipeline->flags & PIPELINE_PROTECTION_FLAGS))
        TRY(check_pipeline_protection(c, pipeline));
    if (!graphics || !command_buffer_is_in_pass(c->recorder))
        return FINE;
    if (UNLIKELY(!c->recorder->pass->subpass.samples))
        TRY(check_unattached_samples(c, pipeline));
    TRY_PORTABILITY(c, check_portable_pipeline_bind(c, pipeline));
    return FINE;
}

Outcome check_absent_pipeline(Check *c, BindPoint point)
{
    const DrawState *state = c->recorder->draw;
    const BoundPipeline *bound = &state->pipelines[point];
    INSIST(c, ENCODER_STILL_VALID, !bound->pipeline, "the bound %s has been destroyed",
           ref_name(c->device, bound->pipeline).text);
    REQUIRE_PRESENT(c, BIND_PIPELINE_BOUND, bound->unknown, state->lost.pipelines[point],
                    VUID("08606") "no %s pipeline is bound", point_nouns[point]);
    return FINE;
}

static Outcome check_stages(Check *c, const Pipeline *pipeline, bool mesh_draw)
{
    bool has_mesh = pipeline->stages & VK_SHADER_STAGE_MESH_BIT_EXT;
    REQUIRE(c, BIND_PIPELINE_BOUND, has_mesh == mesh_draw,
            VUID("06481") "this command needs %s, which %s lacks",
            mesh_draw ? "a mesh shader" : "a vertex shader", NAME(pipeline));
    return FINE;
}

static OUT_OF_LINE Outcome check_with_pipeline(Check *c, const Pipeline *pipeline, uint32_t changed)
{
    if (changed & (CHECKED_MESH_STAGE | CHECKED_VERTEX_INPUT))
        TRY(check_stages(c, pipeline, changed & CHECKED_MESH_STAGE));
    if (changed & CHECKED_PIPELINE)
        TRY(check_pipeline_state(c, pipeline));
    if (changed & CHECKED_VERTEX_INPUT)
        TRY(check_vertex_input_in_effect(c, pipeline));
    return FINE;
}

Outcome check_changed_state(Check *c, DrawKind kind)
{
    const DrawState *state = c->recorder->draw;
    const Pipeline *pipeline = DEREF(Pipeline, state->pipelines[BIND_POINT_GRAPHICS].pipeline);
    uint32_t changed = kind & ~state->checked;
    if (pipeline && changed & ~(uint32_t)CHECKED_BUFFERS)
        TRY(check_with_pipeline(c, pipeline, changed));
    if (changed & CHECKED_VERTEX_BUFFERS)
        TRY(check_bound_vertex_buffers(c));
    if (changed & CHECKED_INDEX_BUFFER)
        TRY(check_bound_index_buffer(c));
    TRY_PORTABILITY(c, pipeline ? check_portable_changed_state(c, pipeline, changed) : FINE);

    return FINE;
}

Outcome check_drawn_sets(Check *c, uint32_t sets)
{
    if (UNLIKELY(c->device->features.protectedMemory))
        TRY(check_protected_sets(c, BIND_POINT_GRAPHICS, sets));
    return check_sets_against_attachments(c, sets);
}

Outcome check_pass_demands(Check *c, const CommandBuffer *secondary)
{
    if (!secondary->pass->inherited)
        return FINE;
    const PassDemands *demands = &secondary->draw->demands;
    TRY(check_read_only_aspects(c, demands->written, &secondary->base.object));
    TRY_PORTABILITY(c, check_portable_demands(c, demands, &secondary->base.object));
    return FINE;
}
