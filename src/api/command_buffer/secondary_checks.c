#include "api/command_buffer/secondary_checks.h"

#include "api/command_buffer/use_checks.h"
#include "api/query/query_state.h"
#include "api/render_pass/pass_checks.h"
#include "api/render_pass/pass_compatibility.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/pass_webgpu.h"
#include "api/render_pass/subpass_checks.h"
#include "api/render_pass/suspension_checks.h"
#include "core/guard.h"
#include "core/mistakes.h"
#include "queue/in_use.h"
#include "util/text.h"

// The inherited render pass and sample count are valid.
GUARDS_COVER(VUID("06000 06004 06005"));

static Outcome check_inherited_render_pass(Check *c, const VkCommandBufferInheritanceInfo *info)
{
    const RenderPass *pass = GUARD_RECORD(c, RenderPass, info->renderPass, FIELD("renderPass"));
    TRY(check_found(c, pass));
    INSIST(c, BUNDLE_MATCHES_PASS, render_pass_subpass(pass, info->subpass),
           VUID("06001") "subpass is %u, but %s has %u subpasses", info->subpass, NAME(pass),
           pass->plan->subpass_count);
    if (!info->framebuffer)
        return FINE;
    Framebuffer *framebuffer =
        GUARD_RECORD(c, Framebuffer, info->framebuffer, FIELD("framebuffer"));
    TRY(check_found(c, framebuffer));
    TRY(guard_backing(c, &framebuffer->base, FIELD("framebuffer")));
    REQUIRE_AS(
        c, POLICY_IF_ASKED, PASS_FRAMEBUFFER_MATCHES,
        framebuffer->compatibility == pass->plan->compatibility,
        VUID("00055") "%s was made for a render pass that differs from %s in its %s",
        NAME(framebuffer), NAME(pass),
        pass_compatibility_difference(framebuffer->compatibility, pass->plan->compatibility));
    return FINE;
}

static Outcome check_inherited_format(Check *c, AttachmentRole role, uint32_t slot, VkFormat format,
                                      Field field)
{
    if (format == VK_FORMAT_UNDEFINED)
        return FINE;
    TRY(guard_enum(c, ENUM_VkFormat, format, field));
    return check_attachment_format(c, &(Attachment){.role = role, .slot = slot, .format = format});
}

// The struct's generated guard is too strict: without attachments the sample count may be junk.
static Outcome check_inherited_rendering(Check *c,
                                         const VkCommandBufferInheritanceRenderingInfo *info)
{
    const VkFormat *colors = info->pColorAttachmentFormats;
    TRY(check_color_count(c, info->colorAttachmentCount));
    TRY(check_view_mask(c, info->viewMask));
    if (info->colorAttachmentCount)
        TRY(guard_pointer(c, colors, "pColorAttachmentFormats"));
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        TRY(check_inherited_format(c, ROLE_COLOR, i, colors[i],
                                   ELEMENT("pColorAttachmentFormats", i)));
    TRY(check_inherited_format(c, ROLE_DEPTH, 0, info->depthAttachmentFormat,
                               FIELD("depthAttachmentFormat")));
    TRY(check_inherited_format(c, ROLE_STENCIL, 0, info->stencilAttachmentFormat,
                               FIELD("stencilAttachmentFormat")));
    VkFormat depth = info->depthAttachmentFormat;
    VkFormat stencil = info->stencilAttachmentFormat;
    REQUIRE(c, ENCODER_OPTIONS, !depth || !stencil || depth == stencil,
            VUID("06200") "depthAttachmentFormat is %s, but stencilAttachmentFormat is %s",
            ENUM_NAME(VkFormat, depth), ENUM_NAME(VkFormat, stencil));
    REQUIRE(c, ENCODER_OPTIONS, c->device->features.dynamicRendering,
            VUID("09240") "renderPass is VK_NULL_HANDLE, which needs the dynamicRendering feature");
    Targets targets =
        targets_of_formats(info->viewMask, info->colorAttachmentCount, colors,
                           info->depthAttachmentFormat, info->stencilAttachmentFormat);
    bool ignored = !info->colorAttachmentCount && c->device->features.variableMultisampleRate;
    if (targets_have_attachment(&targets) || (info->rasterizationSamples && !ignored))
        TRY(guard_bit(c, ENUM_VkSampleCountFlagBits, info->rasterizationSamples,
                      FIELD("rasterizationSamples")));
    TRY_PORTABILITY(c, check_portable_targets(c, &targets));
    return FINE;
}

static Outcome check_inherited_pass(Check *c, const VkCommandBufferInheritanceInfo *info)
{
    if (info->renderPass)
        return check_inherited_render_pass(c, info);
    const VkCommandBufferInheritanceRenderingInfo *rendering =
        CHAINED(info, VkCommandBufferInheritanceRenderingInfo);
    INSIST(c, BUNDLE_CONTINUE_FLAG, rendering,
           VUID("06002") "RENDER_PASS_CONTINUE needs a renderPass or "
                         "VkCommandBufferInheritanceRenderingInfo");
    return check_inherited_rendering(c, rendering);
}

static Outcome check_inherited_queries(Check *c, const VkCommandBufferInheritanceInfo *info)
{
    const Features *features = &c->device->features;
    bool precise = info->queryFlags & VK_QUERY_CONTROL_PRECISE_BIT;
    const Mistake mistakes[] = {
        {!features->inheritedQueries && info->occlusionQueryEnable,
         VUID("00056") "occlusionQueryEnable needs the inheritedQueries feature"},
        {!features->inheritedQueries && info->queryFlags,
         VUID("02788") "queryFlags needs the inheritedQueries feature"},
        {features->inheritedQueries &&
             !flags_are_defined(c, ENUM_VkQueryControlFlagBits, info->queryFlags),
         VUID("00057") "queryFlags has a bit that is not defined"},
        {precise && !(info->occlusionQueryEnable && features->occlusionQueryPrecise),
         VUID("00052") "PRECISE needs occlusionQueryEnable and the occlusionQueryPrecise feature"},
        {!features->pipelineStatisticsQuery && info->pipelineStatistics,
         VUID("00058") "pipelineStatistics needs the pipelineStatisticsQuery feature"},
        {features->pipelineStatisticsQuery &&
             !flags_are_defined(c, ENUM_VkQueryPipelineStatisticFlagBits, info->pipelineStatistics),
         VUID("02789") "pipelineStatistics has a bit that is not defined"},
    };
    return CHECK_MISTAKES(c, ENCODER_OPTIONS, mistakes);
}

Outcome check_inheritance(Check *c, const CommandBuffer *commands,
                          const VkCommandBufferBeginInfo *info)
{
    const VkCommandBufferInheritanceInfo *inherited = info->pInheritanceInfo;
    bool continues = info->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
    INSIST(c, BUNDLE_CONTINUE_FLAG, inherited,
           VUID("00051") "%s is a secondary, and needs pInheritanceInfo", NAME(commands));
    WITHIN(c, guard_VkCommandBufferInheritanceInfo(c, inherited), "pInheritanceInfo");
    WITHIN(c, check_inherited_queries(c, inherited), "pInheritanceInfo");
    REQUIRE(c, ENCODER_OPTIONS, !continues || commands->queue_flags & VK_QUEUE_GRAPHICS_BIT,
            VUID("09123") "RENDER_PASS_CONTINUE needs graphics, which queue family %u lacks",
            commands->queue_family);
    if (continues)
        WITHIN(c, check_inherited_pass(c, inherited), "pInheritanceInfo");
    TRY_PORTABILITY(c, check_portable_secondary(c, commands, continues));
    return FINE;
}

Outcome check_execute_commands(Check *c)
{
    const CommandBuffer *commands = c->recorder;
    const PassState *pass = commands->pass;
    const Features *features = &c->device->features;
    bool may_nest = commands->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY;
    REQUIRE(c, BUNDLE_EXECUTABLE, may_nest || features->nestedCommandBuffer,
            VUID("09375") "a secondary executes others only with the nestedCommandBuffer feature");
    REQUIRE(c, BUNDLE_EXECUTABLE,
            may_nest || !pass->inherited || features->nestedCommandBufferRendering,
            VUID("09377") "a secondary that continues a render pass executes others only with the "
                          "nestedCommandBufferRendering feature");
    REQUIRE(c, BUNDLE_SUBPASS_CONTENTS, !pass->instance || pass->takes_secondaries,
            VUID("06024 09680 09681") "the subpass was begun for inline commands, and takes no "
                                      "secondary command buffers");
    REQUIRE(c, BUNDLE_ACTIVE_QUERY, !commands->queries->active || features->inheritedQueries,
            VUID("00101") "a query is active, which needs the inheritedQueries feature");
    TRY_PORTABILITY(c, check_portable_in_bundle(c));
    return FINE;
}

Outcome check_executable(Check *c, const CommandBuffer *secondary, uint32_t index)
{
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE, secondary->device == c->device,
           "pCommandBuffers[%u] %s belongs to another device", index, LABEL(secondary));
    INSIST(c, BUNDLE_EXECUTABLE, secondary->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY,
           VUID("00088") "pCommandBuffers[%u] %s is a primary", index, LABEL(secondary));
    if (secondary->lifecycle == LIFECYCLE_INVALID && secondary->error)
        return check_inherit(c, secondary->error, "pCommandBuffers[%u] %s is invalid", index,
                             LABEL(secondary));
    static const char *const problems[] = {
        [LIFECYCLE_INITIAL] = "has not been recorded",
        [LIFECYCLE_RECORDING] = "has not been ended",
        [LIFECYCLE_SPENT] = "was begun with ONE_TIME_SUBMIT, and has been submitted",
        [LIFECYCLE_INVALID] = "failed to end",
    };
    INSIST(c, BUNDLE_EXECUTABLE, secondary->lifecycle == LIFECYCLE_EXECUTABLE,
           VUID("00089") "pCommandBuffers[%u] %s %s", index, LABEL(secondary),
           problems[secondary->lifecycle]);
    REQUIRE(c, BUNDLE_EXECUTABLE, secondary->queue_family == c->recorder->queue_family,
            VUID("00094") "pCommandBuffers[%u] %s is for queue family %u, not %u", index,
            LABEL(secondary), secondary->queue_family, c->recorder->queue_family);
    if (!secondary->recording.watched &&
        secondary->recording.whole_at == recording_changes(c->device))
        return FINE;
    char context[sizeof(Name) + 64];
    Text text = TEXT_IN(context);
    text_addf(&text, "since pCommandBuffers[%u] %s was recorded, ", index, LABEL(secondary));
    return check_recording_whole(c, (Blame){RULE_BUNDLE_EXECUTABLE, context}, secondary);
}

static Outcome check_reuse(Check *c, CommandBuffer *secondary)
{
    if (secondary->recording.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)
        return FINE;
    REQUIRE(
        c, BUNDLE_REUSE,
        !use_set_contains(&c->recorder->uses, &secondary->base.object, secondary->recording_number),
        VUID("00092 00093") "%s lacks SIMULTANEOUS_USE, and this buffer already executes it",
        NAME(secondary));
    REQUIRE_UNUSED(c, BUNDLE_REUSE, secondary,
                   VUID("00091") "%s lacks SIMULTANEOUS_USE, and is still executing",
                   NAME(secondary));
    return FINE;
}

static const char *format_vuids(AttachmentRole role, VkFormat actual)
{
    if (role == ROLE_COLOR)
        return actual ? VUID("06028") : VUID("07606");
    if (role == ROLE_DEPTH)
        return actual ? VUID("06029 11535") : VUID("06774");
    return actual ? VUID("06030") : VUID("06775");
}

static Outcome check_same_format(Check *c, const CommandBuffer *secondary, AttachmentRole role,
                                 uint32_t slot, VkFormat inherited, VkFormat actual)
{
    bool may_be_unused = c->device->features.dynamicRenderingUnusedAttachments;
    REQUIRE(
        c, BUNDLE_MATCHES_PASS, inherited == actual || (may_be_unused && (!inherited || !actual)),
        "%s%s inherits %s for %s, but the pass has %s", format_vuids(role, actual), NAME(secondary),
        ENUM_NAME(VkFormat, inherited),
        ATTACHMENT_NAME(&((Attachment){.role = role, .slot = slot})), ENUM_NAME(VkFormat, actual));
    return FINE;
}

static Outcome check_matches_rendering(Check *c, const CommandBuffer *secondary,
                                       const Subpass *actual)
{
    const PassState *pass = c->recorder->pass;
    VkRenderingFlags said = secondary->pass->inheritance.rendering_flags;
    VkRenderingFlags begun =
        pass->inherited ? pass->inheritance.rendering_flags : pass->rendering_flags;
    REQUIRE(c, ENCODER_OPTIONS,
            !((said ^ begun) & (VK_RENDERING_SUSPENDING_BIT | VK_RENDERING_RESUMING_BIT)),
            VUID("06026") "%s inherits the rendering flags 0x%x, but the pass has 0x%x",
            NAME(secondary), said, begun);
    const Subpass *inherited = &secondary->pass->subpass;
    const Targets *expected = inherited->targets;
    const Targets *found = actual->targets;
    REQUIRE(c, BUNDLE_MATCHES_PASS, expected->color_count == found->color_count,
            VUID("06027") "%s inherits %u color slots, but the pass has %u", NAME(secondary),
            expected->color_count, found->color_count);
    for (uint32_t i = 0; i < found->color_count; i++)
        TRY(check_same_format(c, secondary, ROLE_COLOR, i, expected->color_formats[i],
                              found->color_formats[i]));
    TRY(check_same_format(c, secondary, ROLE_DEPTH, 0, expected->depth_format,
                          found->depth_format));
    TRY(check_same_format(c, secondary, ROLE_STENCIL, 0, expected->stencil_format,
                          found->stencil_format));
    REQUIRE(c, BUNDLE_MATCHES_PASS, expected->view_mask == found->view_mask,
            VUID("06031") "%s inherits the view mask 0x%x, but the pass has 0x%x", NAME(secondary),
            expected->view_mask, found->view_mask);
    REQUIRE(c, BUNDLE_MATCHES_PASS,
            !inherited->samples || !actual->samples || inherited->samples == actual->samples,
            VUID("06035 06036 06037") "%s inherits %u samples, but the pass has %u",
            NAME(secondary), inherited->samples, actual->samples);
    return FINE;
}

static const char *begun_with(const Targets *targets)
{
    return targets->render_pass ? "vkCmdBeginRenderPass" : "vkCmdBeginRendering";
}

static Outcome check_matches_pass(Check *c, const CommandBuffer *secondary)
{
    const PassState *pass = c->recorder->pass;
    const Targets *expected = secondary->pass->subpass.targets;
    const Targets *found = pass->subpass.targets;
    INSIST(c, BUNDLE_MATCHES_PASS, !expected->render_pass == !found->render_pass,
           VUID("06025") "%s continues a pass begun with %s, but this one was begun with %s",
           NAME(secondary), begun_with(expected), begun_with(found));
    if (!found->render_pass)
        return check_matches_rendering(c, secondary, &pass->subpass);
    REQUIRE(c, BUNDLE_MATCHES_PASS, expected->render_pass == found->render_pass,
            VUID("06020") "%s inherits a render pass that differs from this one in its %s",
            NAME(secondary),
            pass_compatibility_difference(expected->render_pass, found->render_pass));
    REQUIRE(c, BUNDLE_MATCHES_PASS, expected->subpass == found->subpass,
            VUID("06019") "%s inherits subpass %u, but this is subpass %u", NAME(secondary),
            expected->subpass, found->subpass);
    Ref framebuffer = secondary->pass->inheritance.framebuffer;
    REQUIRE(c, BUNDLE_MATCHES_PASS,
            !framebuffer || !pass->framebuffer || framebuffer == pass->framebuffer,
            VUID("00099") "%s inherits %s, but the pass uses %s", NAME(secondary),
            ref_name(c->device, framebuffer).text, ref_name(c->device, pass->framebuffer).text);
    return FINE;
}

static Outcome check_inherits_queries(Check *c, const CommandBuffer *secondary)
{
    const Inheritance *inherited = &secondary->pass->inheritance;
    for (const ActiveQuery *query = c->recorder->queries->active; query; query = query->next) {
        if (query->type == VK_QUERY_TYPE_OCCLUSION) {
            REQUIRE(c, BUNDLE_ACTIVE_QUERY, inherited->occlusion_query,
                    VUID("00102") "an occlusion query is active, but %s was begun without "
                                  "occlusionQueryEnable",
                    NAME(secondary));
            REQUIRE(
                c, BUNDLE_ACTIVE_QUERY, !(query->flags & ~inherited->query_flags),
                VUID("00103") "the active occlusion query has %s, which the queryFlags of %s lack",
                ENUM_NAME(VkQueryControlFlagBits, query->flags), NAME(secondary));
            continue;
        }
        REQUIRE(c, BUNDLE_ACTIVE_QUERY, query->type == VK_QUERY_TYPE_PIPELINE_STATISTICS,
                VUID("07594") "a query of type %s is active, which no secondary can inherit",
                ENUM_NAME(VkQueryType, query->type));
        VkQueryPipelineStatisticFlags missing = query->statistics & ~inherited->statistics;
        REQUIRE(c, BUNDLE_ACTIVE_QUERY, !missing,
                VUID("00104") "the active query counts %s, which the pipelineStatistics of %s lack",
                ENUM_NAME(VkQueryPipelineStatisticFlagBits, missing), NAME(secondary));
    }
    return FINE;
}

static Outcome check_same_protection(Check *c, const CommandBuffer *secondary)
{
    bool is_protected = secondary->pool_flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT;
    REQUIRE(c, ENCODER_OPTIONS,
            !((secondary->pool_flags ^ c->recorder->pool_flags) &
              VK_COMMAND_POOL_CREATE_PROTECTED_BIT) ||
                c->device->properties.ProtectedMemory.protectedNoFault,
            "%s%s is %sprotected, unlike the command buffer that executes it",
            is_protected ? VUID("01821") : VUID("01820"), NAME(secondary),
            is_protected ? "" : "un");
    return FINE;
}

Outcome check_secondary(Check *c, CommandBuffer *secondary)
{
    TRY(check_reuse(c, secondary));
    TRY(check_same_protection(c, secondary));
    if (secondary->recording.doubts)
        check_doubt(c, secondary->recording.doubts, UNCHECKED_OBJECT);
    const PassState *inner = secondary->pass;
    bool in_pass = command_buffer_is_in_pass(c->recorder);
    INSIST(
        c, BUNDLE_CONTINUE_FLAG, inner->inherited == in_pass,
        VUID(
            "00096 00100") "%s is executed %s a render pass, but was begun %s RENDER_PASS_CONTINUE",
        NAME(secondary), in_pass ? "inside" : "outside", in_pass ? "without" : "with");
    if (in_pass)
        TRY(check_matches_pass(c, secondary));
    else if (secondary->recording.first_work)
        WITHIN(c, check_resumption(c, inner->resumes), "%s", NAME(secondary));
    if (inner->cleared.layers)
        WITHIN(c, check_cleared_region(c, inner->cleared), "vkCmdClearAttachments in %s",
               NAME(secondary));
    return check_inherits_queries(c, secondary);
}
