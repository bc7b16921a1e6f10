#include "api/draw/attachment_checks.h"

#include "api/draw/certain_accesses.h"
#include "api/image/image_view.h"
#include "api/render_pass/pass_state.h"

#include <string.h>

// The slots that the pipeline writes for certain.
static uint32_t colors_written(const Check *c, const Pipeline *pipeline)
{
    return pipeline->output.may_remap || c->device->features.colorWriteEnable
               ? 0
               : pipeline->fragment.outputs_written & pipeline->output.write_enabled;
}

// In a pass of this command buffer's own: a secondary knows neither the views nor the maps.
static bool renders_dynamically(const PassState *pass, const Pipeline *pipeline)
{
    return !pass->plan && !pass->inherited && !pipeline->targets->render_pass &&
           pipeline->parts & PART_FRAGMENT_OUTPUT;
}

Outcome check_attachments_declared(Check *c, const Pipeline *pipeline)
{
    const PassState *pass = c->recorder->pass;
    if (!renders_dynamically(pass, pipeline) || pass->subpass.resolves_freely)
        return FINE;
    const Targets *own = pipeline->targets;
    const Targets *attached = pass->subpass.targets;
    DynamicMask enabled = c->recorder->draw->values.enabled;
    uint32_t undeclared = colors_written(c, pipeline) & attached->used_colors & ~own->used_colors;
    REQUIRE(c, DRAW_ATTACHMENT_DECLARED, !undeclared,
            VUID("08963") "%s writes color attachment %d, but was made without a format for it",
            NAME(pipeline), __builtin_ctz(undeclared));
    REQUIRE(c, DRAW_ATTACHMENT_DECLARED,
            !(enabled & DYNAMIC_BIT(DEPTH_TEST_ENABLE)) || !attached->depth_format ||
                own->depth_format,
            VUID("08964") "the depth test is on, but %s was made without a depthAttachmentFormat",
            NAME(pipeline));
    REQUIRE(
        c, DRAW_ATTACHMENT_DECLARED,
        !(enabled & DYNAMIC_BIT(STENCIL_TEST_ENABLE)) || !attached->stencil_format ||
            own->stencil_format,
        VUID("08965") "the stencil test is on, but %s was made without a stencilAttachmentFormat",
        NAME(pipeline));
    return FINE;
}

static bool reads_input(const ShaderReflection *shader, uint32_t index)
{
    for (uint32_t i = 0; shader && index != VK_ATTACHMENT_UNUSED && i < shader->descriptor_count;
         i++) {
        const ShaderDescriptor *variable = &shader->descriptors[i];
        if (variable->kind == SHADER_DESCRIPTOR_INPUT_ATTACHMENT &&
            variable->input_attachment_index == index)
            return true;
    }
    return false;
}

// Where an attachment that is drawn to stands in an AttachmentMap.
static uint32_t place_of(const Attachment *attachment)
{
    return attachment->role == ROLE_COLOR   ? attachment->slot
           : attachment->role == ROLE_DEPTH ? MAP_DEPTH
                                            : MAP_STENCIL;
}

static Outcome check_mapped_alike(Check *c, const Pipeline *pipeline, const Attachment *attachment)
{
    static const char *const vuids[] = {
        [ROLE_COLOR] = VUID("09549"), [ROLE_DEPTH] = VUID("10927"), [ROLE_STENCIL] = VUID("10928")};
    const PassState *pass = c->recorder->pass;
    const ShaderReflection *shader = pipeline->shaders[STAGE_FRAGMENT];
    uint32_t place = place_of(attachment);
    uint32_t own = attachment_map_number(&pipeline->output.locations, place);
    uint32_t set = attachment_map_number(&pass->locations, place);
    REQUIRE(c, DRAW_ATTACHMENT_MAPPING, own == set || place >= pipeline->targets->color_count,
            VUID("09548") "%s has location %d, but %s was made for %d", ATTACHMENT_NAME(attachment),
            (int)set, NAME(pipeline), (int)own);
    own = attachment_map_number(&pipeline->fragment.input_indices, place);
    set = attachment_map_number(&pass->input_indices, place);
    REQUIRE(c, DRAW_ATTACHMENT_MAPPING,
            own == set || !(reads_input(shader, own) || reads_input(shader, set)),
            "%s%s has input index %d, but %s was made for %d", vuids[attachment->role],
            ATTACHMENT_NAME(attachment), (int)set, NAME(pipeline), (int)own);
    return FINE;
}

static bool maps_equal(const AttachmentMap *a, const AttachmentMap *b)
{
    return memcmp(a->codes, b->codes, sizeof a->codes) == 0;
}

Outcome check_attachment_maps(Check *c, const Pipeline *pipeline)
{
    const PassState *pass = c->recorder->pass;
    if ((maps_equal(&pass->locations, &pipeline->output.locations) &&
         maps_equal(&pass->input_indices, &pipeline->fragment.input_indices)) ||
        !renders_dynamically(pass, pipeline) || pass->rendering_flags & VK_RENDERING_RESUMING_BIT)
        return FINE;
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass) {
        if (role_is_drawn_to(attachment->role))
            TRY(check_mapped_alike(c, pipeline, attachment));
    }
    return FINE;
}

// The InputAttachmentIndex that an access reads. SHADER_UNKNOWN if it has none, or if variables
// share the binding.
static uint32_t input_index_of(const ShaderReflection *shader, const CertainAccess *access)
{
    uint32_t index = SHADER_UNKNOWN;
    uint32_t count = 0;
    for (uint32_t i = 0; shader && i < shader->descriptor_count; i++) {
        const ShaderDescriptor *variable = &shader->descriptors[i];
        if (variable->set == access->set && variable->binding == access->use->binding->number) {
            index = variable->input_attachment_index;
            count++;
        }
    }
    return count == 1 && index != SHADER_UNKNOWN ? index + access->use->first : SHADER_UNKNOWN;
}

static bool has_input_index(const PassState *pass, const Attachment *attachment, uint32_t index)
{
    if (pass->plan)
        return attachment->role == ROLE_INPUT && attachment->slot == index;
    return role_is_drawn_to(attachment->role) &&
           attachment_map_number(&pass->input_indices, place_of(attachment)) == index;
}

static Outcome check_input(Check *c, const Pipeline *pipeline, const CertainAccess *access)
{
    const PassState *pass = c->recorder->pass;
    const ImageView *view = (const ImageView *)access->resource;
    uint32_t index = input_index_of(pipeline->shaders[STAGE_FRAGMENT], access);
    // A build that lacks the commands does not know the indices of dynamic rendering.
    if (index == SHADER_UNKNOWN || pass->rendering_flags & VK_RENDERING_RESUMING_BIT ||
        (!pass->plan && !KNOWS_ATTACHMENT_MAPS))
        return FINE;
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass) {
        const ImageView *attached =
            has_input_index(pass, attachment, index) ? DEREF(ImageView, attachment->view) : NULL;
        REQUIRE(c, DRAW_INPUT_ATTACHMENT,
                !attached || (attached->base.backing == view->base.backing &&
                              attached->format == view->format &&
                              attached->range.baseMipLevel == view->range.baseMipLevel &&
                              attached->range.baseArrayLayer == view->range.baseArrayLayer),
                "%sthe descriptor holds %s, but input index %u is %s, a view of another image, "
                "level, layer or format",
                pass->plan ? VUID("07469") : VUID("09595"), NAME(view), index, NAME(attached));
    }
    return FINE;
}

// A shader may keep to those levels and layers of a view that are not attached, so all must be.
static bool lies_within(const ImageView *view, const ImageView *attached, const PassState *pass)
{
    const VkImageSubresourceRange *range = &view->range;
    uint32_t mask = pass_view_mask(pass);
    uint32_t drawn = MIN(attached->range.layerCount,
                         mask ? (uint32_t)__builtin_ctzll(~(uint64_t)mask) : pass->layers);
    return view->base.backing == attached->base.backing && view->image_type != VK_IMAGE_TYPE_3D &&
           range->levelCount == 1 && range->baseMipLevel == attached->range.baseMipLevel &&
           range->baseArrayLayer >= attached->range.baseArrayLayer &&
           range_fits(range->baseArrayLayer - attached->range.baseArrayLayer, range->layerCount,
                      drawn);
}

static Outcome check_feedback(Check *c, const Pipeline *pipeline, const CertainAccess *access,
                              const Attachment *attachment)
{
    static const char *const if_cleared[] = {
        [ROLE_COLOR] = VUID("10795"), [ROLE_DEPTH] = VUID("10796"), [ROLE_STENCIL] = VUID("10797")};
    static const char *const if_drawn[] = {
        [ROLE_COLOR] = VUID("12338"), [ROLE_DEPTH] = VUID("12339"), [ROLE_STENCIL] = VUID("12340")};
    const ImageView *view = (const ImageView *)access->resource;
    REQUIRE(c, DRAW_FEEDBACK_LOOP, !(access->use->access & SHADER_ACCESS_WRITE),
            VUID("06537") "the shader writes %s, which is %s of the pass", NAME(view),
            ATTACHMENT_NAME(attachment));
    if (attachment->read_only ||
        view->image_usage & VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT)
        return FINE;
    bool drawn = attachment->role == ROLE_COLOR
                     ? colors_written(c, pipeline) >> attachment->slot & 1
                     : aspects_written(&c->recorder->draw->values) & role_aspect(attachment->role);
    bool cleared = attachment->first_use && attachment->load_op == VK_ATTACHMENT_LOAD_OP_CLEAR;
    REQUIRE(c, DRAW_FEEDBACK_LOOP, !drawn && !cleared,
            "%sthe shader reads %s, which is %s of the pass and is written by %s",
            (drawn ? if_drawn : if_cleared)[attachment->role], NAME(view),
            ATTACHMENT_NAME(attachment), drawn ? "this draw" : "its load op");
    return FINE;
}

static Outcome check_access(Check *c, const CertainAccess *access)
{
    const ImageView *view = (const ImageView *)access->resource;
    if (access->resource->kind != KIND_ImageView || !view->image_is_writable)
        return FINE;
    const PassState *pass = c->recorder->pass;
    const Pipeline *pipeline =
        DEREF(Pipeline, c->recorder->draw->pipelines[BIND_POINT_GRAPHICS].pipeline);
    if (!pipeline)
        return FINE;
    if (access->use->kind == SHADER_DESCRIPTOR_INPUT_ATTACHMENT)
        return check_input(c, pipeline, access);
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass) {
        const ImageView *attached =
            role_is_drawn_to(attachment->role) ? DEREF(ImageView, attachment->view) : NULL;
        if (attached && role_aspect(attachment->role) & view->range.aspectMask &&
            lies_within(view, attached, pass))
            TRY(check_feedback(c, pipeline, access, attachment));
    }
    return FINE;
}

Outcome check_sets_against_attachments(Check *c, uint32_t sets)
{
    return c->recorder->draw->attachments_are_readable
               ? check_certain_accesses(c, BIND_POINT_GRAPHICS, sets, check_access)
               : FINE;
}
