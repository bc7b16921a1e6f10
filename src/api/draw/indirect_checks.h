// The arguments of draws that come from a buffer or an array.
#pragma once

#include "api/buffer/buffer.h"
#include "core/check.h"

typedef struct {
    const Buffer *buffer;
    VkDeviceSize offset;
    uint32_t record_size;
    uint32_t count; // the most, if there is a count buffer
    uint32_t stride;
    const Buffer *count_buffer; // may be NULL
    VkDeviceSize count_offset;
} IndirectDraw;

Outcome check_indirect_draw(Check *c, const IndirectDraw *draw);
// For vkCmdDrawIndirectByteCountEXT.
Outcome check_counter_buffer(Check *c, const Buffer *buffer, VkDeviceSize offset);
Outcome check_multi_draw(Check *c, uint32_t count, const void *records, uint32_t record_size,
                         uint32_t stride);
