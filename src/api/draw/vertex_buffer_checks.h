// Vertex and index buffers: where they are bound, and where a draw reads them.
#pragma once

#include "api/draw/draw_state.h"
#include "core/check.h"

// These two guard the handles, and give their uses in the recording. A null handle has none, and
// its record is NULL. The arrays have room for VERTEX_SLOT_LIMIT, and `uses` gets indices.
Outcome check_bind_vertex_buffers(Check *c, const VertexBind *bind, const Buffer **buffers,
                                  uint32_t *uses);
Outcome check_bind_index_buffer(Check *c, VkBuffer handle, VkDeviceSize offset, VkDeviceSize size,
                                VkIndexType type, Use **use);

// Parts of a draw's check, in this order.
Outcome check_vertex_input_in_effect(Check *c, const Pipeline *pipeline);
Outcome check_bound_vertex_buffers(Check *c);
Outcome check_bound_index_buffer(Check *c);

// Whether the device, and the layer, have these bindings.
Outcome check_vertex_slots(Check *c, uint32_t first, uint32_t count);
// For a draw that ends past the limits that the bound buffers give.
Outcome check_draw_ranges(Check *c, const Draw *draw);
