// What binds, draws and dispatches leave in a recording once they have been allowed. Each function
// returns false when memory runs out.
#pragma once

#include "api/descriptor/bound_sets.h"
#include "api/draw/draw_state.h"
#include "core/check.h"

// Lists a vertex, index or indirect buffer in the usage scope, if a pass can write it.
ALWAYS_INLINE bool scope_add_input(CommandBuffer *commands, const Buffer *buffer, Usage usage)
{
    return LIKELY(!commands->device->checks_portability || !buffer ||
                  !buffer_may_be_storage(buffer) || !command_buffer_is_in_pass(commands)) ||
           use_set_add_to_scope(&commands->uses, REF(buffer), usage);
}

void track_pipeline_bind(CommandBuffer *commands, BindPoint point, const Pipeline *pipeline,
                         bool known);
// `buffer` may be NULL.
bool track_indirect(CommandBuffer *commands, const Buffer *buffer);

// These take the check that has allowed the command, for what it has examined. `changed` has the
// CHECKED_ bits that the draw lacked.
bool track_draw(CommandBuffer *commands, Check *c, Draw draw, uint32_t changed);
bool track_dispatch(CommandBuffer *commands, Check *c, bool runs);
