#include "api/command_buffer/inheritance.h"

#include "api/render_pass/pass_start.h"
#include "api/render_pass/pass_state.h"
#include "core/device.h"
#include "registry/structures.h"

static bool inherit_render_pass(CommandBuffer *commands, const VkCommandBufferInheritanceInfo *info)
{
    PassState *pass = pass_state_of(commands);
    const Subpass *subpass =
        render_pass_subpass(FIND(commands->device, RenderPass, info->renderPass), info->subpass);
    pass->subpass = (Subpass){.targets = subpass->targets,
                              .samples = subpass->samples,
                              .self_dependencies = subpass->self_dependencies,
                              .self_dependency_count = subpass->self_dependency_count};
    pass->suited = subpass->targets;
    if (!info->framebuffer)
        return true;
    const Object *framebuffer = &FIND(commands->device, Framebuffer, info->framebuffer)->base;
    pass->inheritance.framebuffer = object_ref(framebuffer);
    return command_buffer_watch(commands, framebuffer, 0);
}

static bool inherit_rendering(CommandBuffer *commands, const VkCommandBufferInheritanceInfo *info)
{
    PassState *pass = pass_state_of(commands);
    const VkCommandBufferInheritanceRenderingInfo *rendering =
        CHAINED(info, VkCommandBufferInheritanceRenderingInfo);
    Targets targets = targets_of_formats(
        rendering->viewMask, rendering->colorAttachmentCount, rendering->pColorAttachmentFormats,
        rendering->depthAttachmentFormat, rendering->stencilAttachmentFormat);
    pass->inheritance.rendering_flags = rendering->flags;
    if (targets_have_attachment(&targets) && !device_frees_rasterizer_samples(commands->device))
        pass->subpass.samples = rendering->rasterizationSamples;
    pass->subpass.targets = arena_copy(&commands->arena, &targets, 1, sizeof targets);
    return pass->subpass.targets;
}

bool command_buffer_inherit(CommandBuffer *commands, const VkCommandBufferBeginInfo *info)
{
    const VkCommandBufferInheritanceInfo *inherited = info->pInheritanceInfo;
    const VkCommandBufferInheritanceViewportScissorInfoNV *viewport =
        CHAINED(inherited, VkCommandBufferInheritanceViewportScissorInfoNV);
    PassState *pass = pass_state_of(commands);
    pass->inheritance = (Inheritance){
        .occlusion_query = inherited->occlusionQueryEnable,
        .query_flags = inherited->queryFlags,
        .statistics = inherited->pipelineStatistics,
        .viewport_and_scissor = viewport && viewport->viewportScissor2D,
    };
    if (!(info->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT))
        return true;

    pass->inherited = true;
    pass->takes_secondaries = true;
    pass->instance = pass->instance_count = 1;
    pass->subpass_number = pass->subpass_count = 1;
    command_buffer_set_pass(commands, SITUATION_INSIDE_PASS);
    return inherited->renderPass ? inherit_render_pass(commands, inherited)
                                 : inherit_rendering(commands, inherited);
}

void pass_add_secondary(CommandBuffer *commands, const CommandBuffer *secondary)
{
    Recording *recording = &commands->recording;
    const PassState *added = secondary->pass;
    pass_state_of(commands)->draw_count += added->inherited ? added->draw_count : 0;
    if (commands->pass->inherited)
        cleared_region_add(&pass_state_of(commands)->cleared, added->cleared);
    if (!secondary->recording.first_work)
        return;

    if (!recording->first_work) {
        pass_state_of(commands)->resumes = added->resumes;
        recording->first_work = recording->command_count;
    }
    recording->last_work = recording->command_count;
    if (!command_buffer_is_in_pass(commands))
        pass_set_suspended(commands, secondary->recording.suspended_at);
}
