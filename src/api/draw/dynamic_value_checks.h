// The values that vkCmdSet* commands give to dynamic state.
#pragma once

#include "api/pipeline/dynamic_state.h"
#include "core/check.h"

// The device may set this state by a command.
Outcome check_state_settable(Check *c, DynamicState state);
// `used` says that the value is one that the state's feature brings, such as VK_TRUE.
Outcome check_state_feature(Check *c, DynamicState state, bool used);

Outcome check_line_width(Check *c, float width);
Outcome check_depth_bias(Check *c, float constant, float clamp, float slope);
Outcome check_set_depth_bounds(Check *c, float low, float high);
Outcome check_stipple_factor(Check *c, uint32_t factor);
Outcome check_blend_constants(Check *c, const float *constants);
Outcome check_vertex_descriptions(Check *c, uint32_t binding_count,
                                  const VkVertexInputBindingDescription2EXT *bindings,
                                  uint32_t attribute_count,
                                  const VkVertexInputAttributeDescription2EXT *attributes);
