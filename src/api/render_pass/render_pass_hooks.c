// Creating render passes and framebuffers.
#include "api/render_pass/render_pass_checks.h"

#include "api/render_pass/framebuffer.h"
#include "api/render_pass/framebuffer_checks.h"
#include "generated/hooks.h"

// The indices are checked first, since the plan is built from them. The other rules read the plan.
static VkResult plan_render_pass(Call *call, Arena *scratch, const VkRenderPassCreateInfo2 *info)
{
    if (!allowed(call, check_render_pass_structure(&call->check, info)))
        return REFUSED;
    const PassPlan *plan = pass_plan_create(call->check.device, scratch, info);
    if (!plan)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!allowed(call, check_render_pass(&call->check, info, plan)))
        return REFUSED;
    CREATED(call, RenderPass)->plan = plan;
    return VK_SUCCESS;
}

VkResult hook_CreateRenderPass(Call *call, VkDevice device, const VkRenderPassCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    if (!allowed(call, check_first_form(&call->check, info)))
        return REFUSED;
    Arena scratch = {0};
    const VkRenderPassCreateInfo2 *upgraded = render_pass_info_upgrade(&scratch, info);
    VkResult result =
        upgraded ? plan_render_pass(call, &scratch, upgraded) : VK_ERROR_OUT_OF_HOST_MEMORY;
    arena_finish(&scratch);
    return result == VK_SUCCESS ? next_CreateRenderPass(call, device, info, allocator, handle)
                                : result;
}

VkResult hook_CreateRenderPass2(Call *call, VkDevice device, const VkRenderPassCreateInfo2 *info,
                                const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    Arena scratch = {0};
    VkResult result = plan_render_pass(call, &scratch, info);
    arena_finish(&scratch);
    return result == VK_SUCCESS ? next_CreateRenderPass2(call, device, info, allocator, handle)
                                : result;
}

VkResult hook_CreateFramebuffer(Call *call, VkDevice device, const VkFramebufferCreateInfo *info,
                                const VkAllocationCallbacks *allocator, VkFramebuffer *handle)
{
    if (!allowed(call, check_framebuffer(&call->check, info)))
        return REFUSED;
    if (!framebuffer_init(CREATED(call, Framebuffer), call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return next_CreateFramebuffer(call, device, info, allocator, handle);
}
