// Copies between buffers, fills and updates.
#include "support/copies.h"
#include "support/rule.h"

#define SOURCE_USAGE VK_BUFFER_USAGE_TRANSFER_SRC_BIT
#define DESTINATION_USAGE VK_BUFFER_USAGE_TRANSFER_DST_BIT

static const char zeroes[65540];

RULE_TEST(copy, buffer_usage, .message = "lacks VK_BUFFER_USAGE_TRANSFER_SRC_BIT")
{
    copy_buffer(t, make_buffer(t, .usage = wrong ? DESTINATION_USAGE : SOURCE_USAGE),
                make_buffer(t));
}

RULE_VARIANT(copy, buffer_usage, destination)
{
    copy_buffer(t, make_buffer(t),
                make_buffer(t, .usage = wrong ? SOURCE_USAGE : DESTINATION_USAGE));
}

RULE_VARIANT(copy, buffer_usage, fill)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? SOURCE_USAGE : DESTINATION_USAGE);
    vkCmdFillBuffer(begin_commands(t), buffer, 0, 4, 0);
}

RULE_VARIANT(copy, buffer_usage, readback)
{
    copy_to_buffer(t, make_image(t),
                   make_buffer(t, .usage = wrong ? SOURCE_USAGE : DESTINATION_USAGE));
}

RULE_TEST(copy, buffer_bounds, .blocked = "vkCmdCopyBuffer",
          .message = "pRegions[0], from buffer \"staging\" to buffer \"vertices\": 16 bytes at "
                     "offset 49 do not fit in dstBuffer \"vertices\", which has 64 bytes")
{
    VkBuffer staging = make_buffer(t);
    VkBuffer vertices = make_buffer(t, .size = 64);
    set_label(t, BUFFER, staging, "staging");
    set_label(t, BUFFER, vertices, "vertices");
    copy_buffer(t, staging, vertices, .dstOffset = wrong ? 49 : 48);
}

RULE_VARIANT(copy, buffer_bounds, wrapping)
{
    copy_buffer(t, make_buffer(t), make_buffer(t), .srcOffset = wrong ? UINT64_MAX - 7 : 240);
}

RULE_VARIANT(copy, buffer_bounds, second_form, .message = "pRegions[1]")
{
    VkBufferCopy2 regions[] = {
        {STYPE(BUFFER_COPY_2), .size = 4},
        {STYPE(BUFFER_COPY_2), .srcOffset = 4, .dstOffset = 4, .size = wrong ? 253 : 252},
    };
    vkCmdCopyBuffer2(begin_commands(t),
                     &(VkCopyBufferInfo2){STYPE(COPY_BUFFER_INFO_2), .srcBuffer = make_buffer(t),
                                          .dstBuffer = make_buffer(t), .regionCount = 2,
                                          .pRegions = regions});
}

RULE_TEST(copy, buffer_overlap)
{
    VkBuffer buffer = make_buffer(t);
    copy_buffer(t, buffer, buffer, .dstOffset = wrong ? 15 : 16);
}

RULE_VARIANT(copy, buffer_overlap, aliased_buffers)
{
    VkDeviceMemory memory = make_memory(t);
    VkBuffer whole = make_unbound_buffer(t, .size = 8192);
    VkBuffer half = make_unbound_buffer(t, .size = 4096);
    vkBindBufferMemory(t->device, whole, memory, 0);
    vkBindBufferMemory(t->device, half, memory, 4096);
    copy_buffer(t, whole, half, .srcOffset = wrong ? 4081 : 4080);
}

// The Khronos layer compares each pair of regions.
RULE_VARIANT(copy, buffer_overlap, many_interleaved, .no_khronos = true,
             .message = "pRegions[30001] reads bytes")
{
    enum {
        COUNT = 50000
    };
    VkBufferCopy *regions = test_allocate(COUNT * sizeof *regions);
    for (VkDeviceSize i = 0; i < COUNT; i++)
        regions[i] =
            (VkBufferCopy){.srcOffset = 8 * i, .dstOffset = 8 * (COUNT - i) - 4, .size = 4};
    regions[30001].srcOffset += wrong;
    VkBuffer buffer = make_buffer(t, .size = 8 * (VkDeviceSize)COUNT);
    vkCmdCopyBuffer(begin_commands(t), buffer, buffer, COUNT, regions);
}

RULE_TEST(copy, nonzero_size)
{
    copy_buffer(t, make_buffer(t), make_buffer(t), .size = wrong ? 0 : 1);
}

RULE_VARIANT(copy, nonzero_size, no_regions)
{
    vkCmdCopyBuffer(begin_commands(t), make_buffer(t), make_buffer(t), wrong ? 0 : 1,
                    wrong ? NULL : &(VkBufferCopy){.size = 4});
}

RULE_VARIANT(copy, nonzero_size, update)
{
    vkCmdUpdateBuffer(begin_commands(t), make_buffer(t), 0, wrong ? 0 : 4, zeroes);
}

RULE_TEST(copy, write_align)
{
    vkCmdFillBuffer(begin_commands(t), make_buffer(t), wrong ? 2 : 4, 4, 0);
}

RULE_VARIANT(copy, write_align, whole_size_is_exempt)
{
    vkCmdFillBuffer(begin_commands(t), make_buffer(t, .size = 10), 0, wrong ? 10 : VK_WHOLE_SIZE,
                    0);
}

RULE_VARIANT(copy, write_align, update)
{
    vkCmdUpdateBuffer(begin_commands(t), make_buffer(t), 0, wrong ? 6 : 8, zeroes);
}

RULE_TEST(copy, write_bounds)
{
    vkCmdUpdateBuffer(begin_commands(t), make_buffer(t), 248, wrong ? 12 : 8, zeroes);
}

RULE_VARIANT(copy, write_bounds, whole_size_at_the_end)
{
    vkCmdFillBuffer(begin_commands(t), make_buffer(t), wrong ? 256 : 252, VK_WHOLE_SIZE, 0);
}

RULE_VARIANT(copy, write_bounds, wrapping)
{
    vkCmdFillBuffer(begin_commands(t), make_buffer(t), 8, wrong ? UINT64_MAX - 3 : 248, 0);
}

RULE_TEST(copy, update_size)
{
    vkCmdUpdateBuffer(begin_commands(t), make_buffer(t, .size = sizeof zeroes), 0,
                      wrong ? 65540 : 65536, zeroes);
}

RULE_TEST(copy, buffer_align)
{
    copy_buffer(t, make_buffer(t), make_buffer(t), .size = wrong ? 6 : 8);
}

RULE_VARIANT(copy, buffer_align, offset)
{
    copy_buffer(t, make_buffer(t), make_buffer(t), .dstOffset = wrong ? 1 : 4);
}

RULE_TEST(copy, buffer_distinct)
{
    VkBuffer buffer = make_buffer(t);
    copy_buffer(t, buffer, wrong ? buffer : make_buffer(t), .dstOffset = 128);
}

RULE_TEST(copy, fill_whole_size)
{
    vkCmdFillBuffer(begin_commands(t), make_buffer(t, .size = wrong ? 18 : 16), 4, VK_WHOLE_SIZE,
                    0);
}

RULE_TEST(copy, fill_zero)
{
    vkCmdFillBuffer(begin_commands(t), make_buffer(t), 0, 4, wrong ? 1 : 0);
}
