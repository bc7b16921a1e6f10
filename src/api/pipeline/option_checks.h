// What graphics and compute pipelines have in common: flags, robustness and creation feedback.
#pragma once

#include "api/pipeline/pipeline.h"
#include "core/check.h"

// `chain` is the guarded pNext of the create info, and `pipeline` has its flags.
Outcome check_pipeline_options(Check *c, const Pipeline *pipeline, const void *chain,
                               uint32_t stage_count);
// For the chain of a pipeline or of a stage.
Outcome check_robustness(Check *c, const void *chain);
Outcome check_library_flags(Check *c, const Pipeline *pipeline, const Pipeline *library);
