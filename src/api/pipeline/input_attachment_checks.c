// What a fragment shader reads of its pass, and how dynamic rendering maps that.
#include "api/pipeline/graphics_parts.h"
#include "api/render_pass/rendering_checks.h"
#include "api/shader/binding_checks.h"

#define INPUT_INDICES_TYPE ((VkStructureType)1000232002) // which older headers lack

static bool subpass_has_input(const Subpass *subpass, uint32_t index)
{
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        if (attachment->role == ROLE_INPUT && attachment->slot == index)
            return true;
    }
    return false;
}

static Outcome check_input(Check *c, const GraphicsRecipe *recipe, const ShaderDescriptor *variable)
{
    uint32_t index = variable->input_attachment_index;
    // Of an array, some elements may go unread.
    bool is_known = index != SHADER_UNKNOWN && !variable->is_array;
    if (recipe->subpass) {
        REQUIRE(c, RENDER_PIPELINE_INPUT_ATTACHMENTS,
                !is_known || !(variable->access & SHADER_ACCESS_READ) ||
                    subpass_has_input(recipe->subpass, index),
                VUID("06038 07468") "%s has index %u, but subpass %u has no such input attachment",
                VARIABLE_NAME(variable), index, recipe->info->subpass);
        return FINE;
    }
    REQUIRE(c, RENDER_PIPELINE_INPUT_ATTACHMENTS, c->device->features.dynamicRenderingLocalRead,
            VUID("06061") "%s is used without a render pass, which needs the "
                          "dynamicRenderingLocalRead feature",
            VARIABLE_NAME(variable));
    REQUIRE(c, RENDER_PIPELINE_INPUT_ATTACHMENTS,
            !is_known || !(recipe->own_parts & PART_FRAGMENT_OUTPUT) ||
                index < recipe->targets.color_count ||
                chain_find(recipe->info->pNext, INPUT_INDICES_TYPE),
            VUID("09652") "%s has index %u, but colorAttachmentCount is %u",
            VARIABLE_NAME(variable), index, recipe->targets.color_count);
    return FINE;
}

static Outcome check_mappings(Check *c, const GraphicsRecipe *recipe)
{
#ifdef VK_KHR_dynamic_rendering_local_read
    const VkRenderingAttachmentLocationInfoKHR *locations =
        CHAINED(recipe->info, VkRenderingAttachmentLocationInfoKHR);
    const VkRenderingInputAttachmentIndexInfoKHR *indices =
        CHAINED(recipe->info, VkRenderingInputAttachmentIndexInfoKHR);
    bool has_output = recipe->own_parts & PART_FRAGMENT_OUTPUT;
    if (locations && has_output)
        TRY(check_attachment_locations(c, locations, recipe->targets.color_count));
    if (indices && recipe->own_parts & PART_FRAGMENT_SHADER)
        TRY(check_input_indices(
            c, indices, has_output ? recipe->targets.color_count : indices->colorAttachmentCount));
#endif
    return FINE;
}

Outcome check_input_attachments(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    const ShaderReflection *shader =
        recipe->stages[STAGE_FRAGMENT] ? pipeline->shaders[STAGE_FRAGMENT] : NULL;
    for (uint32_t i = 0; shader && i < shader->descriptor_count; i++) {
        if (shader->descriptors[i].kind == SHADER_DESCRIPTOR_INPUT_ATTACHMENT)
            TRY(check_input(c, recipe, &shader->descriptors[i]));
    }
    return recipe->targets.render_pass ? FINE : check_mappings(c, recipe);
}
