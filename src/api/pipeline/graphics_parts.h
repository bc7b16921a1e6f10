// The safety rules of a graphics pipeline, by what they concern.
#pragma once

#include "api/pipeline/graphics_recipe.h"
#include "core/check.h"

// `what` may start with valid usages.
#define REQUIRE_ENABLED(c, feature, used, what) \
    REQUIRE(c, DEVICE_FEATURE_ENABLED, !(used) || (c)->device->features.feature, \
            "%s needs the " #feature " feature", what)

// These read the recipe's own parts.
Outcome check_vertex_state(Check *c, const GraphicsRecipe *recipe);
Outcome check_raster_state(Check *c, const GraphicsRecipe *recipe);
Outcome check_fragment_state(Check *c, const GraphicsRecipe *recipe);
Outcome check_dynamic_list(Check *c, const GraphicsRecipe *recipe);
Outcome check_dynamic_features(Check *c, DynamicMask states);

// The shaders against each other and the fixed state, wherever two parts first meet.
Outcome check_shader_interfaces(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline);

Outcome check_primitives(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline);
Outcome check_input_attachments(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline);

// These also serve the commands and draws for which their state is dynamic.
Outcome check_depth_bounds_range(Check *c, float low, float high);
Outcome check_vertex_input(Check *c, const VertexInputPart *part, const ShaderSlot *input);
Outcome check_attribute_limits(Check *c, uint32_t location, uint32_t offset, VkFormat format);
Outcome check_restart(Check *c, VkPrimitiveTopology topology, bool restart);
Outcome check_coverage_output(Check *c, const Pipeline *pipeline, bool alpha_to_coverage);

// WebGPU's further rules.
Outcome check_portable_render_pipeline(Check *c, const GraphicsRecipe *recipe,
                                       const Pipeline *pipeline);
Outcome check_portable_ray_tracing(Check *c);

// The parts of the first.
Outcome check_portable_vertex_state(Check *c, const GraphicsRecipe *recipe,
                                    const Pipeline *pipeline);
Outcome check_portable_fragment_state(Check *c, const GraphicsRecipe *recipe,
                                      const Pipeline *pipeline);
Outcome check_portable_interfaces(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline);
