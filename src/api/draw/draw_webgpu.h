// WebGPU's further rules for binds, dynamic state, draws and dispatches.
#pragma once

#include "api/draw/draw_state.h"
#include "core/check.h"

Outcome check_portable_pipeline_bind(Check *c, const Pipeline *pipeline);
Outcome check_portable_vertex_bind(Check *c, const VertexBind *bind);
Outcome check_portable_index_type(Check *c, VkIndexType type);
Outcome check_portable_line_width(Check *c, float width);
Outcome check_portable_finite(Check *c, const char *noun, uint32_t count, const float *values);

// `changed` has CHECKED_ bits.
Outcome check_portable_changed_state(Check *c, const Pipeline *pipeline, uint32_t changed);
// For every draw.
Outcome check_portable_draw(Check *c);
// `end` is that of the draw's vertices or indices.
Outcome check_portable_ranges(Check *c, uint64_t bindings, bool indexed, uint64_t end,
                              uint64_t instance_end);
Outcome check_portable_draw_count(Check *c, uint32_t count, bool from_buffer);
// `source` is a pipeline or a secondary.
Outcome check_portable_demands(Check *c, const PassDemands *demands, const Object *source);
Outcome check_portable_groups(Check *c, const uint32_t *bases, const uint32_t *counts);

Outcome check_portable_transform_feedback(Check *c);
Outcome check_portable_conditional_rendering(Check *c);
// `work` completes "WebGPU has no ...".
Outcome check_portable_work(Check *c, const char *work);
