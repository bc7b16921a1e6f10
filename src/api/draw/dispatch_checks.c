#include "api/draw/dispatch_checks.h"

#include "api/descriptor/usage_scope_webgpu.h"
#include "api/draw/draw_checks.h"
#include "api/draw/protection_checks.h"

ALWAYS_INLINE Outcome check_compute_state(Check *c, bool runs, const Buffer *indirect)
{
    TRY(check_pipeline_bound(c, BIND_POINT_COMPUTE));
    const DrawState *state = c->recorder->draw;
    TRY(check_bindings(c, BIND_POINT_COMPUTE, state->pipelines[BIND_POINT_COMPUTE].needs,
                       runs && !state->conditional));
    if (UNLIKELY(c->device->features.protectedMemory) && runs && !state->conditional) {
        const BindPointState *sets = &c->recorder->bindings->points[BIND_POINT_COMPUTE];
        bool same_needs = sets->checked == state->pipelines[BIND_POINT_COMPUTE].needs;
        TRY(check_protected_sets(c, BIND_POINT_COMPUTE, same_needs ? sets->dirty : UINT32_MAX));
    }
    TRY_PORTABILITY(c, check_dispatch_scope(c, indirect));

    return FINE;
}

static Outcome check_base_allowed(Check *c, const uint32_t *bases)
{
    const Pipeline *pipeline =
        DEREF(Pipeline, c->recorder->draw->pipelines[BIND_POINT_COMPUTE].pipeline);
    REQUIRE(c, DISPATCH_BASE_FLAG,
            !pipeline || pipeline->flags & VK_PIPELINE_CREATE_DISPATCH_BASE_BIT,
            VUID("00427") "the base group is (%u, %u, %u), but %s lacks the DISPATCH_BASE flag",
            bases[0], bases[1], bases[2], NAME(pipeline));
    return FINE;
}

Outcome check_dispatch(Check *c, const uint32_t *bases, const uint32_t *counts)
{
    static const char *const of_base[] = {VUID("00421"), VUID("00422"), VUID("00423")};
    static const char *const of_count[] = {VUID("00386 00424"), VUID("00387 00425"),
                                           VUID("00388 00426")};
    const uint32_t *limits = c->device->limits.maxComputeWorkGroupCount;
    for (uint32_t axis = 0; axis < 3; axis++) {
        // A count that was negative before its cast keeps any GPU busy for good.
        REQUIRE_AS(c, refuse_if(counts[axis] > INT32_MAX), DISPATCH_GROUP_COUNT,
                   bases[axis] < limits[axis] && counts[axis] <= limits[axis] - bases[axis],
                   "%s%u groups in %c, from group %u, go past maxComputeWorkGroupCount[%u] (%u)",
                   bases[axis] < limits[axis] ? of_count[axis] : of_base[axis], counts[axis],
                   "XYZ"[axis], bases[axis], axis, limits[axis]);
    }
    TRY(check_compute_state(c, counts[0] && counts[1] && counts[2], NULL));
    if (UNLIKELY(bases[0] | bases[1] | bases[2]))
        TRY(check_base_allowed(c, bases));
    TRY_PORTABILITY(c, check_portable_groups(c, bases, counts));
    return FINE;
}

Outcome check_dispatch_indirect(Check *c, const Buffer *buffer, VkDeviceSize offset)
{
    REQUIRE(c, DISPATCH_INDIRECT_USAGE, buffer->usage & VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
            VUID("02709") "%s lacks INDIRECT_BUFFER usage", NAME(buffer));
    REQUIRE(c, DISPATCH_INDIRECT_ALIGN, is_aligned(offset, 4),
            VUID("02710") "offset (%" PRIu64 ") is not a multiple of 4", offset);
    REQUIRE(c, DISPATCH_INDIRECT_BOUNDS,
            range_fits(offset, sizeof(VkDispatchIndirectCommand), buffer->size),
            VUID("00407") "12 bytes from offset %" PRIu64 " do not fit in %s, which has %" PRIu64,
            offset, NAME(buffer), buffer->size);
    TRY(check_may_be_indirect(c));
    return check_compute_state(c, false, buffer);
}

Outcome check_dispatch_from_address(Check *c)
{
    check_note_unchecked(c, UNCHECKED_NOT_FOLLOWED);
    return check_compute_state(c, false, NULL);
}
