#include "api/pipeline/recipe_checks.h"

#include "api/render_pass/render_pass.h"

#define PASS_PARTS (SHADER_PARTS | PART_FRAGMENT_OUTPUT)

// The stages, the formats, the layout and the render pass.
GUARDS_COVER(VUID("06600 06579 06580 06583 06584 06603"));

static const char *part_noun(uint32_t parts)
{
    static const char *const nouns[] = {"vertex input", "pre-rasterization", "fragment shader",
                                        "fragment output"};
    return nouns[__builtin_ctz(parts)];
}

static uint32_t requested_parts(const GraphicsRecipe *recipe,
                                const VkPipelineLibraryCreateInfoKHR *links)
{
    const VkGraphicsPipelineLibraryCreateInfoEXT *request =
        CHAINED(recipe->info, VkGraphicsPipelineLibraryCreateInfoEXT);
    if (request)
        return request->flags & PART_ALL;
    return recipe->library || (links && links->libraryCount) ? 0 : PART_ALL;
}

static Outcome guard_requested_parts(Check *c, const VkGraphicsPipelineCreateInfo *info)
{
    const VkGraphicsPipelineLibraryCreateInfoEXT *request =
        CHAINED(info, VkGraphicsPipelineLibraryCreateInfoEXT);
    if (!request || !c->device->features.graphicsPipelineLibrary)
        return FINE;
    return guard_flags(c, ENUM_VkGraphicsPipelineLibraryFlagBitsEXT, request->flags,
                       FIELD("VkGraphicsPipelineLibraryCreateInfoEXT::flags"));
}

// A later step may end the check and refuse nothing, so this one comes before them all.
static Outcome guard_none_invalid(Check *c, const GraphicsRecipe *recipe,
                                  const VkPipelineLibraryCreateInfoKHR *links)
{
    const VkGraphicsPipelineCreateInfo *info = recipe->info;
    for (uint32_t i = 0; links && links->pLibraries && i < links->libraryCount; i++)
        TRY(guard_not_invalid(c, KIND_Pipeline, (uint64_t)links->pLibraries[i],
                              ELEMENT("pLibraries", i)));
    bool has_stages = recipe->own_parts & SHADER_PARTS && info->pStages;
    for (uint32_t i = 0; has_stages && i < info->stageCount; i++)
        WITHIN(c,
               guard_not_invalid(c, KIND_ShaderModule, (uint64_t)info->pStages[i].module,
                                 FIELD("module")),
               "pStages[%u]", i);
    TRY(guard_not_invalid(c, KIND_PipelineLayout, (uint64_t)info->layout, FIELD("layout")));
    return guard_not_invalid(c, KIND_RenderPass, (uint64_t)info->renderPass, FIELD("renderPass"));
}

static Outcome resolve_libraries(Check *c, GraphicsRecipe *recipe,
                                 const VkPipelineLibraryCreateInfoKHR *links)
{
    // What follows it in the chain extends the pipeline's struct, and not this one.
    VkPipelineLibraryCreateInfoKHR alone = *links;
    alone.pNext = NULL;
    TRY(guard_VkPipelineLibraryCreateInfoKHR(c, &alone));
    for (uint32_t i = 0; i < links->libraryCount; i++) {
        const Pipeline *library = FIND(c->device, Pipeline, links->pLibraries[i]);
        INSIST(c, RENDER_PIPELINE_STATE_PRESENT,
               library->library && library->bind_point == VK_PIPELINE_BIND_POINT_GRAPHICS,
               "pLibraries[%u] %s is not a graphics pipeline library", i, LABEL(library));
        INSIST(c, RENDER_PIPELINE_STATE_PRESENT, !(library->parts & recipe->parts),
               "pLibraries[%u] %s has %s state, which the pipeline already has", i, LABEL(library),
               part_noun(library->parts & recipe->parts));
        recipe->parts |= library->parts;
        if (library->parts)
            recipe->libraries[recipe->library_count++] = library;
    }
    return FINE;
}

static DynamicMask listed_states(const VkPipelineDynamicStateCreateInfo *list)
{
    DynamicMask states = 0;
    for (uint32_t i = 0; list && i < list->dynamicStateCount; i++)
        states |= (DynamicMask)1 << dynamic_state_index(list->pDynamicStates[i]);
    return states;
}

static Outcome resolve_stage(Check *c, GraphicsRecipe *recipe,
                             const VkPipelineShaderStageCreateInfo *info)
{
    GraphicsStage stage = 0;
    while (stage < GRAPHICS_STAGE_COUNT && stage_bit(stage) != info->stage)
        stage++;
    if (stage == GRAPHICS_STAGE_COUNT) {
        INSIST(c, RENDER_PIPELINE_STAGES,
               info->stage > VK_SHADER_STAGE_CALLABLE_BIT_KHR && is_single_bit(info->stage) &&
                   enum_is_defined(c, ENUM_VkShaderStageFlagBits, info->stage),
               VUID("06896 00706") "stage (%s) is not a graphics stage",
               ENUM_NAME(VkShaderStageFlagBits, info->stage));
        return cannot_tell(UNCHECKED_NOT_FOLLOWED);
    }
    if (!(recipe->own_parts & stage_part(stage))) {
        REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT, false,
                "%sit is a %s stage, but the pipeline has no %s state",
                stage == STAGE_FRAGMENT ? VUID("06894") : VUID("06895"), stage_noun(stage),
                part_noun(stage_part(stage)));
        return FINE;
    }
    TRY(guard_VkPipelineShaderStageCreateInfo(c, info));
    INSIST(c, RENDER_PIPELINE_STAGES, !recipe->stages[stage],
           VUID("06897") "it is a second %s stage", stage_noun(stage));
    recipe->stages[stage] = info;
    recipe->own_stages |= info->stage;
    return FINE;
}

static Outcome resolve_stages(Check *c, GraphicsRecipe *recipe)
{
    const VkGraphicsPipelineCreateInfo *info = recipe->info;
    if (!(recipe->own_parts & SHADER_PARTS) || !info->stageCount)
        return FINE;
    TRY(guard_pointer(c, info->pStages, "pStages"));
    for (uint32_t i = 0; i < info->stageCount; i++)
        WITHIN(c, resolve_stage(c, recipe, &info->pStages[i]), "pStages[%u]", i);
    return FINE;
}

// Mesh shading has no vertex input, and nothing follows a rasterizer that discards.
static uint32_t unused_parts(const GraphicsRecipe *recipe)
{
    VkShaderStageFlags stages = recipe->own_stages;
    bool discards = recipe->rasterization.rasterizerDiscardEnable;
    for (uint32_t i = 0; i < recipe->library_count; i++) {
        stages |= recipe->libraries[i]->stages;
        discards |= recipe->libraries[i]->raster.discards;
    }
    return (stages & VK_SHADER_STAGE_MESH_BIT_EXT ? PART_VERTEX_INPUT : 0) |
           (discards ? FRAGMENT_PARTS : 0);
}

static Outcome settle_parts(Check *c, GraphicsRecipe *recipe)
{
    uint32_t unused = unused_parts(recipe);
    uint32_t missing = PART_ALL & ~unused & ~recipe->parts;
    INSIST(c, RENDER_PIPELINE_STATE_PRESENT, recipe->library || !missing,
           "%sthe pipeline is no library, but neither it nor a linked library has %s state",
           missing & PART_PRE_RASTER     ? VUID("08901")
           : missing & PART_VERTEX_INPUT ? VUID("08899")
                                         : VUID("08909"),
           part_noun(missing & PART_PRE_RASTER ? PART_PRE_RASTER : missing));
    recipe->parts &= ~unused;
    recipe->own_parts &= ~unused;
    recipe->dynamic &= dynamic_states_of(recipe->own_parts);
    if (unused & PART_FRAGMENT_SHADER) {
        recipe->stages[STAGE_FRAGMENT] = NULL;
        recipe->own_stages &= ~(VkShaderStageFlags)VK_SHADER_STAGE_FRAGMENT_BIT;
    }
    return FINE;
}

// check_shader_stage judges a null layout, for the pipelines that need one.
static Outcome resolve_layout(Check *c, GraphicsRecipe *recipe)
{
    VkPipelineLayout handle = recipe->info->layout;
    if (!handle || (recipe->library && !(recipe->own_parts & SHADER_PARTS)))
        return FINE;
    const PipelineLayout *layout = GUARD_RECORD(c, PipelineLayout, handle, FIELD("layout"));
    TRY(check_found(c, layout));
    recipe->layout = layout->contents;
    return FINE;
}

static Outcome resolve_subpass(Check *c, GraphicsRecipe *recipe)
{
    const VkGraphicsPipelineCreateInfo *info = recipe->info;
    const RenderPass *pass = GUARD_RECORD(c, RenderPass, info->renderPass, FIELD("renderPass"));
    TRY(check_found(c, pass));
    recipe->subpass = render_pass_subpass(pass, info->subpass);
    INSIST(c, RENDER_PIPELINE_RENDER_PASS, recipe->subpass,
           VUID("06046") "subpass (%u) is not below the subpass count (%u) of %s", info->subpass,
           pass->plan->subpass_count, NAME(pass));
    recipe->targets = *recipe->subpass->targets;
    return FINE;
}

static Outcome guard_formats(Check *c, const VkPipelineRenderingCreateInfo *info)
{
    uint32_t limit = c->device->limits.maxColorAttachments;
    REQUIRE(c, RENDER_PIPELINE_COLOR_COUNT_DEVICE, info->colorAttachmentCount <= limit,
            VUID("09533") "colorAttachmentCount (%u) is above maxColorAttachments (%u)",
            info->colorAttachmentCount, limit);
    if (info->colorAttachmentCount > MAX_COLOR_SLOTS)
        return cannot_tell(UNCHECKED_LIMIT);
    if (info->colorAttachmentCount)
        TRY(guard_pointer(c, info->pColorAttachmentFormats, "pColorAttachmentFormats"));
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        TRY(guard_enum(c, ENUM_VkFormat, info->pColorAttachmentFormats[i],
                       ELEMENT("pColorAttachmentFormats", i)));
    TRY(guard_enum(c, ENUM_VkFormat, info->depthAttachmentFormat, FIELD("depthAttachmentFormat")));
    return guard_enum(c, ENUM_VkFormat, info->stencilAttachmentFormat,
                      FIELD("stencilAttachmentFormat"));
}

static Outcome resolve_rendering(Check *c, GraphicsRecipe *recipe)
{
    REQUIRE_AS(
        c, POLICY_IF_ASKED, RENDER_PIPELINE_RENDER_PASS, c->device->features.dynamicRendering,
        VUID("06576") "renderPass is VK_NULL_HANDLE, which needs the dynamicRendering feature");
    const VkPipelineRenderingCreateInfo *info =
        CHAINED(recipe->info, VkPipelineRenderingCreateInfo);
    if (info && recipe->own_parts & PART_FRAGMENT_OUTPUT) {
        TRY(guard_formats(c, info));
        recipe->targets =
            targets_of_formats(0, info->colorAttachmentCount, info->pColorAttachmentFormats,
                               info->depthAttachmentFormat, info->stencilAttachmentFormat);
    }
    if (info && recipe->own_parts & SHADER_PARTS)
        recipe->targets.view_mask = info->viewMask;
    return FINE;
}

// Dynamic rendering takes its formats from the output part, and its views from the shader parts.
static Outcome join_targets(Check *c, GraphicsRecipe *recipe)
{
    Targets *targets = &recipe->targets;
    bool known = recipe->own_parts & PASS_PARTS;
    for (uint32_t i = 0; i < recipe->library_count; i++) {
        const Pipeline *library = recipe->libraries[i];
        const Targets *other = library->targets;
        uint32_t parts = library->parts & recipe->parts;
        if (!(parts & PASS_PARTS))
            continue;
        INSIST(c, RENDER_PIPELINE_RENDER_PASS,
               !known || (other->render_pass == targets->render_pass &&
                          other->subpass == targets->subpass),
               "library %s is for another render pass or subpass than the other parts",
               LABEL(library));
        uint32_t view_mask = targets->view_mask | other->view_mask;
        if (!known || parts & PART_FRAGMENT_OUTPUT)
            *targets = *other;
        targets->view_mask = view_mask;
        known = true;
    }
    return FINE;
}

static Outcome resolve_targets(Check *c, GraphicsRecipe *recipe)
{
    if (recipe->own_parts & PASS_PARTS)
        TRY(recipe->info->renderPass ? resolve_subpass(c, recipe) : resolve_rendering(c, recipe));
    return join_targets(c, recipe);
}

Outcome resolve_graphics_recipe(Check *c, const VkGraphicsPipelineCreateInfo *info,
                                GraphicsRecipe *recipe)
{
    const VkPipelineLibraryCreateInfoKHR *links = CHAINED(info, VkPipelineLibraryCreateInfoKHR);
    recipe->info = info;
    recipe->library = pipeline_flags(info->pNext, info->flags) & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    recipe->parts = recipe->own_parts = requested_parts(recipe, links);
    TRY(guard_none_invalid(c, recipe, links));
    TRY(guard_VkGraphicsPipelineCreateInfo(c, info));
    TRY(guard_requested_parts(c, info));
    if (links)
        TRY(resolve_libraries(c, recipe, links));
    recipe->dynamic = listed_states(info->pDynamicState);
    TRY(resolve_stages(c, recipe));
    TRY(resolve_rasterization(c, recipe));
    TRY(settle_parts(c, recipe));
    TRY(resolve_layout(c, recipe));
    TRY(resolve_targets(c, recipe));
    return resolve_other_states(c, recipe);
}
