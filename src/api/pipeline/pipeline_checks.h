// One pipeline of a batch. Each check guards the create info itself, and describes the pipeline in
// a zeroed record, since rules across parts read that description. The caller clears it if the
// check does not pass.
#pragma once

#include "api/pipeline/pipeline.h"
#include "core/check.h"

Outcome check_graphics_info(Check *c, const void *create_info, Pipeline *pipeline);
Outcome check_compute_info(Check *c, const void *create_info, Pipeline *pipeline);
Outcome check_ray_tracing_info(Check *c, const void *create_info, Pipeline *pipeline);
Outcome check_ray_tracing_nv_info(Check *c, const void *create_info, Pipeline *pipeline);

// For a derivative, which is item `index` of a batch whose earlier items have these records.
Outcome check_pipeline_base(Check *c, VkPipeline base, int32_t base_index, uint32_t index,
                            Object *const *records);
