#include "api/copy/copy_accesses.h"

#include "api/image/layout_tracking.h"

static bool record_box(Call *call, const ImageBox *box, VkImageLayout layout)
{
    ImageAccess access = image_access(box->image, range_of_layers(box->subresource),
                                      box->is_source ? USAGE_TRANSFER_READ : USAGE_TRANSFER_WRITE,
                                      layout, box->is_source ? "srcImageLayout" : "dstImageLayout");
    return call->check.recorder ? record_image_access(call, access)
                                : allow_immediate_access(call, access);
}

bool record_buffer_transfer(Call *call, const Buffer *source, const Buffer *destination)
{
    if (source)
        track_buffer(call_commands(call), &source->base, USAGE_TRANSFER_READ);
    if (destination)
        track_buffer(call_commands(call), &destination->base, USAGE_TRANSFER_WRITE);
    return true;
}

bool record_texel_copy(Call *call, const TexelCopy *copy)
{
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        TexelRegion region = texel_region(copy, i);
        if (!record_box(call, &region.box, copy->layout))
            return false;
    }
    return copy->to_image ? record_buffer_transfer(call, copy->buffer, NULL)
                          : record_buffer_transfer(call, NULL, copy->buffer);
}

bool record_image_transfer(Call *call, const ImageTransfer *transfer)
{
    for (uint32_t i = 0; i < transfer->regions.count; i++) {
        ImageRegion region = image_region(transfer, i);
        if (!record_box(call, &region.source, transfer->source_layout) ||
            !record_box(call, &region.destination, transfer->destination_layout))
            return false;
    }
    return true;
}

bool record_clear(Call *call, const Image *image, VkImageLayout layout, uint32_t count,
                  const VkImageSubresourceRange *ranges)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!record_image_access(
                call, image_access(image, ranges[i], USAGE_TRANSFER_WRITE, layout, "imageLayout")))
            return false;
    }
    return true;
}
