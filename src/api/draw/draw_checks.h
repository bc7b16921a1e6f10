// The one check of all draws, and what it shares with dispatches. It looks only at what has changed
// since the last draw, which draw_tracking.h notes.
#pragma once

#include "api/descriptor/bound_sets_checks.h"
#include "api/draw/absence.h"
#include "api/draw/draw_state.h"
#include "api/draw/draw_webgpu.h"
#include "api/draw/vertex_buffer_checks.h"
#include "core/check.h"

Outcome check_bind_pipeline(Check *c, VkPipelineBindPoint point, const Pipeline *pipeline);
// What the draws of a secondary do to the current subpass.
Outcome check_pass_demands(Check *c, const CommandBuffer *secondary);

// These serve the functions below.
COLD Outcome check_absent_pipeline(Check *c, BindPoint point);
Outcome check_changed_state(Check *c, DrawKind kind);
// The rules on a set that depend on the command buffer, so that the set cannot remember the answer.
Outcome check_drawn_sets(Check *c, uint32_t sets);

ALWAYS_INLINE Outcome check_pipeline_bound(Check *c, BindPoint point)
{
    return LIKELY(ref_get(c->recorder->draw->pipelines[point].pipeline))
               ? FINE
               : check_absent_pipeline(c, point);
}

ALWAYS_INLINE Outcome check_draw(Check *c, Draw draw)
{
    const DrawState *state = c->recorder->draw;
    TRY(check_pipeline_bound(c, BIND_POINT_GRAPHICS));
    if (draw.kind & ~state->checked) {
        TRY(check_changed_state(c, draw.kind));
        if (!(state->checked & CHECKED_PIPELINE) && draw_surely_runs(state, draw))
            TRY(check_drawn_sets(c, UINT32_MAX));
    }
    bool rebound = c->recorder->bindings->points[BIND_POINT_GRAPHICS].dirty;
    TRY(check_bindings(c, BIND_POINT_GRAPHICS, state->pipelines[BIND_POINT_GRAPHICS].needs,
                       draw_surely_runs(state, draw)));
    if (rebound && c->examined_sets && state->checked & CHECKED_PIPELINE &&
        draw_surely_runs(state, draw))
        TRY(check_drawn_sets(c, c->examined_sets));
    uint64_t limit = draw.kind == DRAW_INDEXED ? state->index_limit : state->vertex_limit;
    if (draw.kind != DRAW_MESH &&
        UNLIKELY((uint64_t)draw.first + draw.count > limit ||
                 (uint64_t)draw.first_instance + draw.instance_count > state->instance_limit))
        TRY(check_draw_ranges(c, &(Draw){draw.kind, draw.count, draw.instance_count, draw.first,
                                         draw.first_instance}));
    TRY_PORTABILITY(c, check_portable_draw(c));

    return FINE;
}
