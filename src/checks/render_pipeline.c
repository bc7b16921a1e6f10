#include "checks/graphics_recipe.h"
#include "checks/pipeline.h"
#include "checks/portability/shader_stage.h"

static StageContext stage_context(const GraphicsRecipe *recipe)
{
    return (StageContext){recipe->info->pNext, recipe->info->layout, recipe->targets.color_count};
}

static bool check_stages(Check *c, const GraphicsRecipe *recipe, Pipeline *pipeline)
{
    StageContext context = stage_context(recipe);
    for (GraphicsStage stage = 0; stage < GRAPHICS_STAGE_COUNT; stage++) {
        const VkPipelineShaderStageCreateInfo *info = recipe->stages[stage];
        if (info)
            WITHIN(c, check_shader_stage(c, info, &context, &pipeline->shaders[stage]),
                   "pStages[%u]", (uint32_t)(info - recipe->info->pStages));
    }
    return true;
}

bool check_graphics_info(Check *c, const void *create_info, Pipeline *pipeline)
{
    GraphicsRecipe recipe = {0};
    TRY(resolve_graphics_recipe(c, create_info, &recipe));
    TRY(check_stages(c, &recipe, pipeline));
    return pipeline_fill_graphics(pipeline, c->device, &recipe) || check_out_of_memory(c);
}
