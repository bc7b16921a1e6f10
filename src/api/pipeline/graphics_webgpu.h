#pragma once

#include "api/pipeline/graphics_recipe.h"
#include "core/check.h"

Outcome check_portable_render_pipeline(Check *c, const GraphicsRecipe *recipe,
                                       const Pipeline *pipeline);
Outcome check_portable_ray_tracing(Check *c);

// The parts of the first.
Outcome check_portable_vertex_state(Check *c, const GraphicsRecipe *recipe,
                                    const Pipeline *pipeline);
Outcome check_portable_fragment_state(Check *c, const GraphicsRecipe *recipe,
                                      const Pipeline *pipeline);
Outcome check_portable_interfaces(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline);
