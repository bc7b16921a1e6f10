// Reads a graphics pipeline's create info: guards what counts, and leaves the rest unread.
#pragma once

#include "api/pipeline/graphics_recipe.h"
#include "core/guard.h"

// `recipe` starts out zeroed.
Outcome resolve_graphics_recipe(Check *c, const VkGraphicsPipelineCreateInfo *info,
                                GraphicsRecipe *recipe);

// Its steps for the state structs. Rasterization comes first, since it decides which parts count.
Outcome resolve_rasterization(Check *c, GraphicsRecipe *recipe);
Outcome resolve_other_states(Check *c, GraphicsRecipe *recipe);
