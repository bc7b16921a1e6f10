// How dynamic rendering maps its attachments to a fragment shader's outputs or inputs.
#pragma once

#include "api/render_pass/targets.h"

// Zeroed, each colour attachment has the number of its slot, and depth and stencil have none.
typedef struct {
    uint8_t codes[MAX_COLOR_SLOTS + 2];
} AttachmentMap;

// The places that follow the colour slots.
enum {
    MAP_DEPTH = MAX_COLOR_SLOTS,
    MAP_STENCIL,
};

#ifdef VK_KHR_dynamic_rendering_local_read
#define KNOWS_ATTACHMENT_MAPS true
#else
#define KNOWS_ATTACHMENT_MAPS false
#endif

// Each takes a VkRenderingAttachmentLocationInfo or a VkRenderingInputAttachmentIndexInfo, or NULL.
AttachmentMap map_of_locations(const void *info);
AttachmentMap map_of_input_indices(const void *info);

// The location or the input attachment index of a place, or VK_ATTACHMENT_UNUSED.
uint32_t attachment_map_number(const AttachmentMap *map, uint32_t place);
