#pragma once

#include "api/image/image_view.h"
#include "api/render_pass/render_pass.h"
#include "util/range.h"

// What an imageless framebuffer says of a view that it will be given.
typedef struct {
    VkImageCreateFlags flags;
    VkImageUsageFlags usage;
    VkExtent2D size;
    uint32_t layers;
    uint32_t format_count;
    const VkFormat *formats;
} PromisedView;

typedef struct {
    Object base;
    const PassCompatibility *compatibility;
    VkExtent2D size;
    uint32_t layers;
    uint32_t view_count;    // for an imageless one, how many it must be given
    Ref *views;             // NULL if it is imageless
    PromisedView *promised; // NULL unless it is; the formats lie in the same block
    bool imageless;
} Framebuffer;

// Whether two views of one mip level each have a layer, or a slice, of one image in common.
static inline bool views_share_subresource(const ImageView *a, const ImageView *b)
{
    return a->base.backing == b->base.backing && a->range.aspectMask & b->range.aspectMask &&
           a->range.baseMipLevel == b->range.baseMipLevel &&
           ranges_overlap(a->range.baseArrayLayer, a->range.layerCount, b->range.baseArrayLayer,
                          b->range.layerCount);
}

// Each view in `info` has a record. Returns false when memory runs out.
bool framebuffer_init(Framebuffer *framebuffer, Device *device,
                      const VkFramebufferCreateInfo *info);
