// WebGPU maps buffers, not memory, so each rule looks for a buffer in the range that breaks it.
// Apps map whole allocations for the sake of one buffer, so the searches skip all that they can.
#include "api/memory/map_checks.h"

#include "api/buffer/buffer.h"
#include "api/memory/placement.h"
#include "queue/in_use.h"

typedef struct {
    ByteRange range;
    ByteRange part; // of the latest buffer, measured within it
} Coverage;

static bool is_misaligned(Placement *placement, void *context)
{
    Coverage *coverage = context;
    ByteRange range = coverage->range;
    ByteRange buffer = placement->range;
    VkDeviceSize start = MAX(range.offset, buffer.offset);
    VkDeviceSize end =
        MIN(saturating_add(range.offset, range.size), saturating_add(buffer.offset, buffer.size));
    coverage->part = (ByteRange){start - buffer.offset, end - start};
    return !is_aligned(coverage->part.offset, 8) || !is_aligned(coverage->part.size, 4);
}

// A buffer that neither end of the range cuts is misaligned only by its own size.
static Outcome check_alignment(Check *c, DeviceMemory *memory, ByteRange range)
{
    Coverage coverage = {range};
    const PlacementSearch searches[] = {
        {{range.offset, 1}, MARK_BUFFER, is_misaligned, &coverage},
        {range, MARK_ODD_SIZE, is_misaligned, &coverage},
        {{saturating_add(range.offset, range.size - 1), 1}, MARK_BUFFER, is_misaligned, &coverage},
    };
    Ref buffer = NO_REF;
    for (size_t i = 0; i < COUNT_OF(searches) && !buffer; i++)
        buffer = placements_find(memory, searches[i]);
    REQUIRE(c, MAP_ALIGNMENT, !buffer,
            "the range covers %" PRIu64 " bytes at offset %" PRIu64
            " of %s, and WebGPU maps a multiple of 4 from a multiple of 8",
            coverage.part.size, coverage.part.offset, ref_name(c->device, buffer).text);
    return FINE;
}

static bool is_past_creation(Placement *placement, void *usage)
{
    *(uint64_t *)usage = ((const Buffer *)placement->resource)->usage;
    return !(placement->marks & MARK_NEVER_MAPPED) || placement->resource->last_use;
}

// One flag makes the point, and all of them may not fit a message.
static uint64_t first_excess_usage(uint64_t usage)
{
    uint64_t transfers =
        usage & (VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    uint64_t others = usage & ~transfers;
    return others ? others & -others : transfers;
}

static Outcome check_usage(Check *c, DeviceMemory *memory, ByteRange range)
{
    uint64_t usage = 0;
    Ref buffer = placements_find(
        memory, (PlacementSearch){range, MARK_NOT_STAGING, is_past_creation, &usage});
    REQUIRE(c, MAP_BUFFER_USAGE, !buffer,
            "%s has been mapped or used before, and has %s; WebGPU then maps it only if one "
            "transfer direction is its whole usage",
            ref_name(c->device, buffer).text,
            ENUM_NAME(VkBufferUsageFlagBits, first_excess_usage(usage)));
    return FINE;
}

static bool is_busy(Placement *placement, void *device)
{
    return object_is_busy(device, placement->resource);
}

static Outcome check_idle(Check *c, DeviceMemory *memory, ByteRange range)
{
    if (!check_is_on(c, RULE_MAP_GPU_IDLE) || !object_is_unawaited(c->device, &memory->base))
        return FINE;
    Ref buffer = placements_find(memory, (PlacementSearch){range, MARK_BUFFER, is_busy, c->device});
    REQUIRE(c, MAP_GPU_IDLE, !buffer, "%s is used by a submission that has not finished",
            ref_name(c->device, buffer).text);
    return FINE;
}

Outcome check_portable_map(Check *c, DeviceMemory *memory, ByteRange range)
{
    return range.size ? THEN(check_alignment(c, memory, range),
                             THEN(check_usage(c, memory, range), check_idle(c, memory, range)))
                      : FINE;
}
