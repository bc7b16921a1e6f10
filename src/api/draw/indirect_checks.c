#include "api/draw/indirect_checks.h"

#include "api/draw/draw_checks.h"
#include "api/draw/protection_checks.h"
#include "api/pipeline/graphics_parts.h"
#include "core/guard.h"

typedef struct {
    const char *usage, *alignment, *bounds;
} ReadUsages;

static const ReadUsages of_one_draw = {VUID("02709"), VUID("02710"),
                                       VUID("00487 00539 03111 03143")};
static const ReadUsages of_many_draws = {VUID("02709"), VUID("02710"),
                                         VUID("00488 00540 03111 03143")};
static const ReadUsages of_count = {VUID("02715"), VUID("02716"), VUID("04129")};
static const ReadUsages of_counter = {VUID("02290"), VUID("04568"), ""};

static Outcome check_read(Check *c, const Buffer *buffer, VkDeviceSize offset, uint64_t size,
                          const ReadUsages *vuids)
{
    REQUIRE(c, DRAW_INDIRECT_USAGE, buffer->usage & VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
            "%s%s lacks INDIRECT_BUFFER usage", vuids->usage, NAME(buffer));
    REQUIRE(c, DRAW_INDIRECT_ALIGN, is_aligned(offset, 4),
            "%sthe offset (%" PRIu64 ") into %s is not a multiple of 4", vuids->alignment, offset,
            NAME(buffer));
    REQUIRE(c, DRAW_INDIRECT_BOUNDS, !size || range_fits(offset, size, buffer->size),
            "%s%" PRIu64 " bytes from offset %" PRIu64 " do not fit in %s, which has %" PRIu64,
            vuids->bounds, size, offset, NAME(buffer), buffer->size);

    return FINE;
}

static Outcome check_stride(Check *c, uint32_t stride, uint32_t record_size)
{
    INSIST(c, DRAW_INDIRECT_MULTI_VALID, is_aligned(stride, 4) && stride >= record_size,
           VUID("00476 00528 03110 03142") "stride (%u) is not a multiple of 4 that holds a record "
                                           "of %u bytes",
           stride, record_size);
    return FINE;
}

static Outcome check_count_buffer(Check *c, const IndirectDraw *draw)
{
    const Device *device = c->device;
    REQUIRE_ENABLED(c, drawIndirectCount,
                    !device->enabled[EXTENSION_KHR_draw_indirect_count] &&
                        !device->enabled[EXTENSION_AMD_draw_indirect_count],
                    VUID("04445") "a count buffer");
    WITHIN(c, check_read(c, draw->count_buffer, draw->count_offset, sizeof(uint32_t), &of_count),
           "countBuffer");
    return FINE;
}

Outcome check_indirect_draw(Check *c, const IndirectDraw *draw)
{
    if (draw->count_buffer) {
        TRY(check_count_buffer(c, draw));
    } else if (draw->count > 1) {
        REQUIRE(
            c, DRAW_INDIRECT_MULTI_VALID, c->device->features.multiDrawIndirect,
            VUID("02718") "drawCount (%u) is above 1, which needs the multiDrawIndirect feature",
            draw->count);
        REQUIRE(c, DRAW_INDIRECT_MULTI_VALID, draw->count <= c->device->limits.maxDrawIndirectCount,
                VUID("02719") "drawCount (%u) is above maxDrawIndirectCount (%u)", draw->count,
                c->device->limits.maxDrawIndirectCount);
    }
    if (draw->count_buffer || draw->count > 1)
        TRY(check_stride(c, draw->stride, draw->record_size));
    uint64_t size =
        draw->count ? (uint64_t)(draw->count - 1) * draw->stride + draw->record_size : 0;
    TRY(check_read(c, draw->buffer, draw->offset, size,
                   draw->count > 1 ? &of_many_draws : &of_one_draw));
    TRY(check_may_be_indirect(c));
    TRY_PORTABILITY(c, check_portable_draw_count(c, draw->count, draw->count_buffer != NULL));
    return FINE;
}

Outcome check_counter_buffer(Check *c, const Buffer *buffer, VkDeviceSize offset)
{
    WITHIN(c, check_read(c, buffer, offset, sizeof(uint32_t), &of_counter), "counterBuffer");
    TRY_PORTABILITY(c, check_portable_transform_feedback(c));
    return FINE;
}

Outcome check_multi_draw(Check *c, uint32_t count, const void *records, uint32_t record_size,
                         uint32_t stride)
{
    uint32_t limit = c->device->properties.MultiDrawEXT.maxMultiDrawCount;
    REQUIRE_ENABLED(c, multiDraw, true, "this command");
    INSIST(c, DRAW_INDIRECT_MULTI_VALID, count <= limit,
           "drawCount (%u) is above maxMultiDrawCount (%u)", count, limit);
    if (count)
        TRY(guard_pointer(c, records, "the array of draws"));
    if (count > 1)
        TRY(check_stride(c, stride, record_size));
    TRY_PORTABILITY(c, check_portable_draw_count(c, count, false));
    return FINE;
}
