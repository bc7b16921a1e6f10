// WebGPU's further rules for binds, dynamic state, draws and dispatches.
#pragma once

#include "core/check.h"

// These three also note the bind in the usage scope.
bool check_portable_pipeline_bind(Check *c, const Pipeline *pipeline);
bool check_portable_vertex_bind(Check *c, const VertexBind *bind);
bool check_portable_index_type(Check *c, VkIndexType type);
// Adds a buffer to the usage scope of the current pass, if there is one.
bool note_input(Check *c, Ref ref, InputRole role);

bool check_portable_line_width(Check *c, float width);
bool check_portable_finite(Check *c, const char *noun, uint32_t count, const float *values);

// `changed` has CHECKED_ bits.
bool check_portable_changed_state(Check *c, const Pipeline *pipeline, uint32_t changed);
// For every draw.
bool check_portable_draw(Check *c);
// `end` is that of the draw's vertices or indices.
bool check_portable_ranges(Check *c, uint64_t bindings, bool indexed, uint64_t end,
                           uint64_t instance_end);
bool check_portable_draw_count(Check *c, uint32_t count, bool from_buffer);
// `source` is a pipeline or a secondary.
bool check_portable_demands(Check *c, const PassDemands *demands, const Object *source);
bool check_portable_groups(Check *c, const uint32_t *bases, const uint32_t *counts);

bool check_portable_transform_feedback(Check *c);
bool check_portable_conditional_rendering(Check *c);
// `work` completes "WebGPU has no ...".
bool check_portable_work(Check *c, const char *work);
