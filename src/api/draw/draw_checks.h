// The one check of all draws, and what it shares with dispatches. It keeps what it has found in
// the DrawState, so that a draw looks only at what has changed.
#pragma once

#include "api/descriptor/bound_sets_checks.h"
#include "api/draw/draw_webgpu.h"

// The CHECKED_ bits that each kind of draw needs.
typedef enum {
    DRAW_MESH = CHECKED_PIPELINE | CHECKED_SCISSOR | CHECKED_MESH_STAGE,
    DRAW_VERTICES =
        CHECKED_PIPELINE | CHECKED_SCISSOR | CHECKED_VERTEX_INPUT | CHECKED_VERTEX_BUFFERS,
    DRAW_INDEXED = DRAW_VERTICES | CHECKED_INDEX_BUFFER,
} DrawKind;

// The numbers are 0 where only the GPU knows them.
typedef struct {
    DrawKind kind;
    uint32_t count; // of vertices or indices
    uint32_t instance_count;
    uint32_t first;
    uint32_t first_instance;
} Draw;

Outcome check_bind_pipeline(Check *c, VkPipelineBindPoint point, const Pipeline *pipeline);
// What the draws of a secondary do to the current subpass.
Outcome check_pass_demands(Check *c, const CommandBuffer *secondary);

// Reports that something is not bound or set: under bundle.state-reset if that is why. `was_lost`
// says that a vkCmdExecuteCommands has undone it.
#define REQUIRE_PRESENT(c, rule, ...) REQUIRE_PRESENT_AS(c, POLICY_REFUSE, rule, __VA_ARGS__)
#define REQUIRE_PRESENT_AS(c, policy, rule, condition, was_lost, format, ...) \
    REQUIRE_ID( \
        c, rule_as(absence_note(c, was_lost)[0] ? RULE_BUNDLE_STATE_RESET : RULE_##rule, policy), \
        condition, format "%s", __VA_ARGS__, absence_note(c, was_lost))
COLD const char *absence_note(const Check *c, bool was_lost);

// These serve the functions below.
COLD Outcome check_absent_pipeline(Check *c, BindPoint point);
Outcome check_changed_state(Check *c, DrawKind kind);
Outcome check_draw_ranges(Check *c, const Draw *draw);

ALWAYS_INLINE Outcome check_pipeline_bound(Check *c, BindPoint point)
{
    return LIKELY(ref_get(c->recorder->recording.draw.pipelines[point].pipeline))
               ? FINE
               : check_absent_pipeline(c, point);
}

// `runs` says that the command has work to do for certain.
ALWAYS_INLINE Outcome check_pipeline_needs(Check *c, BindPoint point, bool runs)
{
    const DrawState *state = &c->recorder->recording.draw;
    const PipelineNeeds *needs = state->pipelines[point].needs;
    return LIKELY(runs && !state->conditional) ? check_bindings(c, point, needs)
                                               : check_idle_bindings(c, point, needs);
}

ALWAYS_INLINE Outcome check_draw(Check *c, Draw draw)
{
    Recording *recording = &c->recorder->recording;
    const DrawState *state = &recording->draw;
    TRY(check_pipeline_bound(c, BIND_POINT_GRAPHICS));
    if (draw.kind & ~state->checked)
        TRY(check_changed_state(c, draw.kind));
    TRY(check_pipeline_needs(c, BIND_POINT_GRAPHICS,
                             draw.count && draw.instance_count && !state->discards));
    uint64_t limit = draw.kind == DRAW_INDEXED ? state->index_limit : state->vertex_limit;
    if (draw.kind != DRAW_MESH &&
        UNLIKELY((uint64_t)draw.first + draw.count > limit ||
                 (uint64_t)draw.first_instance + draw.instance_count > state->instance_limit))
        TRY(check_draw_ranges(c, &(Draw){draw.kind, draw.count, draw.instance_count, draw.first,
                                         draw.first_instance}));
    TRY_PORTABILITY(c, check_portable_draw(c));
    recording->bindings.points[BIND_POINT_GRAPHICS].unvisited = 0;
    return FINE;
}
