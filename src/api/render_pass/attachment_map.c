#include "api/render_pass/attachment_map.h"

// A code is one more than its number. 0 stands for the default.
enum {
    CODE_UNUSED = UINT8_MAX
};

uint32_t attachment_map_number(const AttachmentMap *map, uint32_t place)
{
    uint32_t code = map->codes[place];
    if (!code)
        return place < MAX_COLOR_SLOTS ? place : VK_ATTACHMENT_UNUSED;
    return code == CODE_UNUSED ? VK_ATTACHMENT_UNUSED : code - 1;
}

#ifdef VK_KHR_dynamic_rendering_local_read
static uint8_t code_of(const uint32_t *number)
{
    return number ? (uint8_t)(MIN(*number, CODE_UNUSED - 1) + 1) : 0;
}

static AttachmentMap map_of_colors(uint32_t count, const uint32_t *numbers)
{
    AttachmentMap map = {{0}};
    for (uint32_t slot = 0; numbers && slot < MIN(count, MAX_COLOR_SLOTS); slot++)
        map.codes[slot] = numbers[slot] == slot ? 0 : code_of(&numbers[slot]);
    return map;
}
#endif

AttachmentMap map_of_locations(const void *info)
{
#ifdef VK_KHR_dynamic_rendering_local_read
    const VkRenderingAttachmentLocationInfoKHR *given = info;
    if (given)
        return map_of_colors(given->colorAttachmentCount, given->pColorAttachmentLocations);
#endif
    return (AttachmentMap){{0}};
}

AttachmentMap map_of_input_indices(const void *info)
{
#ifdef VK_KHR_dynamic_rendering_local_read
    const VkRenderingInputAttachmentIndexInfoKHR *given = info;
    if (given) {
        AttachmentMap map =
            map_of_colors(given->colorAttachmentCount, given->pColorAttachmentInputIndices);
        map.codes[MAP_DEPTH] = code_of(given->pDepthInputAttachmentIndex);
        map.codes[MAP_STENCIL] = code_of(given->pStencilInputAttachmentIndex);
        return map;
    }
#endif
    return (AttachmentMap){{0}};
}
