// The pipeline and the dynamic state of a draw, against each other and against the subpass.
#pragma once

#include "api/draw/draw_state.h"
#include "core/check.h"

Outcome check_pipeline_state(Check *c, const Pipeline *pipeline);
// `writer` is a pipeline or a secondary.
Outcome check_read_only_aspects(Check *c, VkImageAspectFlags written, const Object *writer);
// Every dynamic state that bears on the draw has been set.
Outcome check_states_set(Check *c, const Pipeline *pipeline, const StateValues *values);
