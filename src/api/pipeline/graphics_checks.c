#include "api/pipeline/graphics_parts.h"

#include "api/pipeline/option_checks.h"
#include "api/pipeline/pipeline_checks.h"
#include "api/pipeline/recipe_checks.h"
#include "api/render_pass/subpass_checks.h"
#include "api/shader/stage_checks.h"

static Outcome check_stage_set(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineShaderStageCreateInfo *const *stages = recipe->stages;
    bool tessellates = stages[STAGE_TESSELLATION_CONTROL] || stages[STAGE_TESSELLATION_EVALUATION];
    bool uses_vertices = stages[STAGE_VERTEX] || tessellates || stages[STAGE_GEOMETRY];
    REQUIRE(c, RENDER_PIPELINE_STAGES, stages[STAGE_VERTEX] || stages[STAGE_MESH],
            VUID("02096 09530") "pStages has neither a vertex nor a mesh stage");
    REQUIRE(c, RENDER_PIPELINE_STAGES,
            !uses_vertices || !(stages[STAGE_TASK] || stages[STAGE_MESH]),
            VUID("02095") "pStages mixes task or mesh stages with vertex, tessellation or geometry "
                          "stages");
    REQUIRE(c, RENDER_PIPELINE_STAGES,
            !stages[STAGE_TESSELLATION_CONTROL] == !stages[STAGE_TESSELLATION_EVALUATION],
            "%spStages has only one of the two tessellation stages",
            stages[STAGE_TESSELLATION_CONTROL] ? VUID("00729") : VUID("00730"));
    REQUIRE_ENABLED(c, tessellationShader, tessellates, VUID("00705") "a tessellation stage");
    REQUIRE_ENABLED(c, geometryShader, stages[STAGE_GEOMETRY], VUID("00704") "a geometry stage");
    REQUIRE_ENABLED(c, taskShader, stages[STAGE_TASK], "a task stage");
    REQUIRE_ENABLED(c, meshShader, stages[STAGE_MESH], "a mesh stage");

    uint32_t points = recipe->tessellation.patchControlPoints;
    uint32_t limit = c->device->limits.maxTessellationPatchSize;
    if (stages[STAGE_TESSELLATION_CONTROL] && stages[STAGE_TESSELLATION_EVALUATION] &&
        !recipe_is_dynamic(recipe, DYNAMIC_BIT(PATCH_CONTROL_POINTS)))
        REQUIRE(c, RENDER_PIPELINE_STAGES, points >= 1 && points <= limit,
                VUID("01214") "patchControlPoints (%u) is outside 1..%u", points, limit);
    return FINE;
}

static Outcome check_patches(Check *c, const Pipeline *pipeline)
{
    VkPrimitiveTopology topology = pipeline->vertex.topology;
    bool tessellates = pipeline->stages & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT;
    REQUIRE(c, RENDER_PIPELINE_STAGES,
            !pipeline->vertex.has_topology ||
                tessellates == (topology == VK_PRIMITIVE_TOPOLOGY_PATCH_LIST),
            "%stopology is %s, but the pipeline %s", tessellates ? VUID("08888") : VUID("08889"),
            ENUM_NAME(VkPrimitiveTopology, topology),
            tessellates ? "tessellates, which takes patches" : "has no tessellation stages");
    return FINE;
}

static Outcome check_views(Check *c, const GraphicsRecipe *recipe)
{
    bool has_views = recipe->targets.view_mask;
    if (!recipe->targets.render_pass)
        TRY(check_view_mask(c, recipe->targets.view_mask));
    REQUIRE_ENABLED(c, multiviewGeometryShader, has_views && recipe->stages[STAGE_GEOMETRY],
                    recipe->targets.render_pass
                        ? VUID("06048") "a geometry stage with a view mask"
                        : VUID("06058") "a geometry stage with a view mask");
    REQUIRE_ENABLED(c, multiviewTessellationShader,
                    has_views && recipe->stages[STAGE_TESSELLATION_CONTROL],
                    recipe->targets.render_pass ? VUID("06047") "tessellation with a view mask"
                                                : VUID("06057") "tessellation with a view mask");
    return FINE;
}

static StageContext stage_context(const GraphicsRecipe *recipe)
{
    return (StageContext){recipe->info->pNext, recipe->info->layout, recipe->targets.color_count};
}

static Outcome check_stages(Check *c, const GraphicsRecipe *recipe, Pipeline *pipeline)
{
    if (recipe->own_parts & PART_PRE_RASTER)
        TRY(check_stage_set(c, recipe));
    StageContext context = stage_context(recipe);
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++) {
        const VkPipelineShaderStageCreateInfo *info = recipe->stages[stage];
        if (info)
            WITHIN(c,
                   THEN(check_shader_stage(c, info, &context, &pipeline->shaders[stage]),
                        check_robustness(c, info->pNext)),
                   "pStages[%u]", (uint32_t)(info - recipe->info->pStages));
    }
    return FINE;
}

static Outcome check_portable_stages(Check *c, const GraphicsRecipe *recipe,
                                     const Pipeline *pipeline)
{
    VkPipelineShaderStageCreateInfo stages[GRAPHICS_STAGE_COUNT];
    const ShaderReflection *shaders[GRAPHICS_STAGE_COUNT];
    uint32_t count = 0;
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++) {
        if (recipe->stages[stage]) {
            stages[count] = *recipe->stages[stage];
            shaders[count++] = pipeline->shaders[stage];
        }
    }
    StageContext context = stage_context(recipe);
    return count ? check_portable_shader_stages(c, stages, shaders, count, &context) : FINE;
}

Outcome check_graphics_info(Check *c, const void *create_info, Pipeline *pipeline)
{
    GraphicsRecipe recipe = {0};
    TRY(resolve_graphics_recipe(c, create_info, &recipe));
    REQUIRE_ENABLED(c, graphicsPipelineLibrary,
                    recipe.library && !HAS(c->device, AMDX_shader_enqueue), "a pipeline library");
    TRY(check_dynamic_features(c, recipe.dynamic));
    TRY(check_dynamic_list(c, &recipe));
    TRY(check_pipeline_options(c, pipeline, recipe.info->pNext, recipe.info->stageCount));
    for (uint32_t i = 0; i < recipe.library_count; i++)
        TRY(check_library_flags(c, pipeline, recipe.libraries[i]));
    TRY(check_views(c, &recipe));
    TRY(check_stages(c, &recipe, pipeline));
    TRY(check_vertex_state(c, &recipe));
    TRY(check_fragment_state(c, &recipe));

    TRY(pipeline_fill_graphics(pipeline, c->device, &recipe) ? FINE : check_out_of_memory(c));
    if (recipe_joins(&recipe, PART_VERTEX_INPUT | PART_PRE_RASTER))
        TRY(check_patches(c, pipeline));
    TRY(check_shader_interfaces(c, &recipe, pipeline));
    TRY(check_primitives(c, &recipe, pipeline));
    TRY(check_input_attachments(c, &recipe, pipeline));
    // Viewports bring their portability rules, so they are the last of the safety rules.
    TRY(check_raster_state(c, &recipe));

    TRY_PORTABILITY(c, THEN(check_portable_render_pipeline(c, &recipe, pipeline),
                            check_portable_stages(c, &recipe, pipeline)));
    return FINE;
}
