#include "checks/portability/map.h"

#include "state/buffer.h"
#include "state/placement.h"

// WebGPU maps buffers, not memory. This holds the first buffer in the range to break each rule.
typedef struct {
    Device *device;
    ByteRange range;
    bool memory_is_busy;
    Ref misaligned;
    ByteRange misaligned_part; // measured within that buffer
    Ref unmappable;
    uint64_t unmappable_usage;
    Ref busy;
} Survey;

static ByteRange part_within(ByteRange range, ByteRange buffer)
{
    VkDeviceSize start = MAX(range.offset, buffer.offset);
    VkDeviceSize end =
        MIN(saturating_add(range.offset, range.size), saturating_add(buffer.offset, buffer.size));
    return (ByteRange){start - buffer.offset, end - start};
}

static bool may_be_mapped(const Buffer *buffer, const Placement *placement)
{
    bool at_creation = !placement->was_mapped && !buffer->base.last_use;
    return at_creation || buffer->usage == VK_BUFFER_USAGE_TRANSFER_SRC_BIT ||
           buffer->usage == VK_BUFFER_USAGE_TRANSFER_DST_BIT ||
           buffer->usage == BUFFER_USAGE_UNKNOWN;
}

// One flag makes the point, and all of them may not fit a message.
static uint64_t first_excess_usage(uint64_t usage)
{
    uint64_t transfers =
        usage & (VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    uint64_t others = usage & ~transfers;
    return others ? others & -others : transfers;
}

static bool survey_buffer(Placement *placement, void *context)
{
    Survey *survey = context;
    if (placement->resource->kind != KIND_Buffer)
        return true;
    Buffer *buffer = (Buffer *)placement->resource;
    ByteRange part = part_within(survey->range, placement->range);
    if (!survey->misaligned && !(is_aligned(part.offset, 8) && is_aligned(part.size, 4))) {
        survey->misaligned = REF(buffer);
        survey->misaligned_part = part;
    }
    if (!survey->unmappable && !may_be_mapped(buffer, placement)) {
        survey->unmappable = REF(buffer);
        survey->unmappable_usage = buffer->usage;
    }
    if (!survey->busy && survey->memory_is_busy && object_is_busy(survey->device, &buffer->base))
        survey->busy = REF(buffer);
    return true;
}

bool check_portable_map(Check *c, DeviceMemory *memory, ByteRange range)
{
    Survey survey = {
        .device = c->device,
        .range = range,
        .memory_is_busy =
            check_is_on(c, RULE_MAP_GPU_IDLE) && object_is_busy(c->device, &memory->base),
    };
    placements_visit(memory, range, survey_buffer, &survey);
    REQUIRE(c, MAP_ALIGNMENT, !survey.misaligned,
            "the range covers %" PRIu64 " bytes at offset %" PRIu64
            " of %s, and WebGPU maps a multiple of 4 from a multiple of 8",
            survey.misaligned_part.size, survey.misaligned_part.offset,
            ref_name(c->device, survey.misaligned).text);
    REQUIRE(c, MAP_BUFFER_USAGE, !survey.unmappable,
            "%s has been mapped or used before, and has %s; WebGPU then maps it only if one "
            "transfer direction is its whole usage",
            ref_name(c->device, survey.unmappable).text,
            ENUM_NAME(VkBufferUsageFlagBits, first_excess_usage(survey.unmappable_usage)));
    REQUIRE(c, MAP_GPU_IDLE, !survey.busy, "%s is used by a submission that has not finished",
            ref_name(c->device, survey.busy).text);
    return true;
}
