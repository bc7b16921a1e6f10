// WebGPU's further rules for binds and pushes, and for what is bound at a draw or a submit.
#pragma once

#include "api/descriptor/bound_sets.h"
#include "core/check.h"

Outcome check_portable_bind(Check *c, const SetBind *bind, const FoundSets *found);
Outcome check_portable_dynamic_offset(Check *c, bool uniform, uint32_t offset);
Outcome check_portable_push(Check *c, uint32_t offset, uint32_t size);

Outcome check_portable_block_size(Check *c, const Descriptor *descriptor, const DescriptorUse *use);
Outcome check_portable_pushed_words(Check *c, const ShaderPushWords *needed,
                                    const ShaderPushWords *pushed);
// `changed` has a bit for each set that has not been checked against `needs`.
Outcome check_portable_bound_sets(Check *c, const BindPointState *state, const PipelineNeeds *needs,
                                  uint32_t changed);

// For a submitted command buffer, with its secondaries. It takes no lock.
Outcome check_portable_bound_resources(Check *c, const CommandBuffer *buffer);
