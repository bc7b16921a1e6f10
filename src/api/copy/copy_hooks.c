// Copies, fills, updates, blits, resolves and clears of images.
#include "api/copy/copy_checks.h"

#include "api/copy/copy_accesses.h"
#include "generated/hooks.h"

#define BUFFER(handle) FIND(call->check.device, Buffer, handle)
#define IMAGE(handle) FIND(call->check.device, Image, handle)

static bool may_copy_buffer(Call *call, VkBuffer source, VkBuffer destination, Regions regions)
{
    BufferCopy copy = {BUFFER(source), BUFFER(destination), regions};
    return allowed(call, check_buffer_copy(&call->check, &copy)) &&
           record_buffer_transfer(call, copy.source, copy.destination);
}

void hook_CmdCopyBuffer(Call *call, VkCommandBuffer handle, VkBuffer source, VkBuffer destination,
                        uint32_t count, const VkBufferCopy *regions)
{
    if (may_copy_buffer(call, source, destination, REGIONS(count, regions)))
        next_CmdCopyBuffer(call, handle, source, destination, count, regions);
}

void hook_CmdCopyBuffer2(Call *call, VkCommandBuffer handle, const VkCopyBufferInfo2 *info)
{
    if (may_copy_buffer(call, info->srcBuffer, info->dstBuffer, REGIONS_2(info)))
        next_CmdCopyBuffer2(call, handle, info);
}

void hook_CmdFillBuffer(Call *call, VkCommandBuffer handle, VkBuffer buffer, VkDeviceSize offset,
                        VkDeviceSize size, uint32_t value)
{
    if (allowed(call, check_fill(&call->check, BUFFER(buffer), offset, size, value)) &&
        record_buffer_transfer(call, NULL, BUFFER(buffer)))
        next_CmdFillBuffer(call, handle, buffer, offset, size, value);
}

void hook_CmdUpdateBuffer(Call *call, VkCommandBuffer handle, VkBuffer buffer, VkDeviceSize offset,
                          VkDeviceSize size, const void *data)
{
    if (allowed(call, check_update(&call->check, BUFFER(buffer), offset, size)) &&
        record_buffer_transfer(call, NULL, BUFFER(buffer)))
        next_CmdUpdateBuffer(call, handle, buffer, offset, size, data);
}

static bool may_copy_texels(Call *call, VkBuffer buffer, VkImage image, Regions regions,
                            bool to_image, VkImageLayout layout)
{
    TexelCopy copy = {BUFFER(buffer), IMAGE(image), regions, to_image, layout};
    return allowed(call, check_texel_copy(&call->check, &copy)) && record_texel_copy(call, &copy);
}

void hook_CmdCopyBufferToImage(Call *call, VkCommandBuffer handle, VkBuffer buffer, VkImage image,
                               VkImageLayout layout, uint32_t count,
                               const VkBufferImageCopy *regions)
{
    if (may_copy_texels(call, buffer, image, REGIONS(count, regions), true, layout))
        next_CmdCopyBufferToImage(call, handle, buffer, image, layout, count, regions);
}

void hook_CmdCopyBufferToImage2(Call *call, VkCommandBuffer handle,
                                const VkCopyBufferToImageInfo2 *info)
{
    if (may_copy_texels(call, info->srcBuffer, info->dstImage, REGIONS_2(info), true,
                        info->dstImageLayout))
        next_CmdCopyBufferToImage2(call, handle, info);
}

void hook_CmdCopyImageToBuffer(Call *call, VkCommandBuffer handle, VkImage image,
                               VkImageLayout layout, VkBuffer buffer, uint32_t count,
                               const VkBufferImageCopy *regions)
{
    if (may_copy_texels(call, buffer, image, REGIONS(count, regions), false, layout))
        next_CmdCopyImageToBuffer(call, handle, image, layout, buffer, count, regions);
}

void hook_CmdCopyImageToBuffer2(Call *call, VkCommandBuffer handle,
                                const VkCopyImageToBufferInfo2 *info)
{
    if (may_copy_texels(call, info->dstBuffer, info->srcImage, REGIONS_2(info), false,
                        info->srcImageLayout))
        next_CmdCopyImageToBuffer2(call, handle, info);
}

static bool may_transfer(Call *call, TransferKind kind, VkImage source, VkImage destination,
                         Regions regions, VkFilter filter, VkImageLayout source_layout,
                         VkImageLayout destination_layout)
{
    ImageTransfer transfer = {IMAGE(source), IMAGE(destination), regions,           kind,
                              filter,        source_layout,      destination_layout};
    return allowed(call, check_image_transfer(&call->check, &transfer)) &&
           record_image_transfer(call, &transfer);
}

void hook_CmdCopyImage(Call *call, VkCommandBuffer handle, VkImage source,
                       VkImageLayout source_layout, VkImage destination,
                       VkImageLayout destination_layout, uint32_t count, const VkImageCopy *regions)
{
    if (may_transfer(call, TRANSFER_COPY, source, destination, REGIONS(count, regions),
                     VK_FILTER_NEAREST, source_layout, destination_layout))
        next_CmdCopyImage(call, handle, source, source_layout, destination, destination_layout,
                          count, regions);
}

void hook_CmdCopyImage2(Call *call, VkCommandBuffer handle, const VkCopyImageInfo2 *info)
{
    if (may_transfer(call, TRANSFER_COPY, info->srcImage, info->dstImage, REGIONS_2(info),
                     VK_FILTER_NEAREST, info->srcImageLayout, info->dstImageLayout))
        next_CmdCopyImage2(call, handle, info);
}

void hook_CmdBlitImage(Call *call, VkCommandBuffer handle, VkImage source,
                       VkImageLayout source_layout, VkImage destination,
                       VkImageLayout destination_layout, uint32_t count, const VkImageBlit *regions,
                       VkFilter filter)
{
    if (may_transfer(call, TRANSFER_BLIT, source, destination, REGIONS(count, regions), filter,
                     source_layout, destination_layout))
        next_CmdBlitImage(call, handle, source, source_layout, destination, destination_layout,
                          count, regions, filter);
}

void hook_CmdBlitImage2(Call *call, VkCommandBuffer handle, const VkBlitImageInfo2 *info)
{
    if (may_transfer(call, TRANSFER_BLIT, info->srcImage, info->dstImage, REGIONS_2(info),
                     info->filter, info->srcImageLayout, info->dstImageLayout))
        next_CmdBlitImage2(call, handle, info);
}

void hook_CmdResolveImage(Call *call, VkCommandBuffer handle, VkImage source,
                          VkImageLayout source_layout, VkImage destination,
                          VkImageLayout destination_layout, uint32_t count,
                          const VkImageResolve *regions)
{
    if (may_transfer(call, TRANSFER_RESOLVE, source, destination, REGIONS(count, regions),
                     VK_FILTER_NEAREST, source_layout, destination_layout))
        next_CmdResolveImage(call, handle, source, source_layout, destination, destination_layout,
                             count, regions);
}

void hook_CmdResolveImage2(Call *call, VkCommandBuffer handle, const VkResolveImageInfo2 *info)
{
    if (may_transfer(call, TRANSFER_RESOLVE, info->srcImage, info->dstImage, REGIONS_2(info),
                     VK_FILTER_NEAREST, info->srcImageLayout, info->dstImageLayout))
        next_CmdResolveImage2(call, handle, info);
}

void hook_CmdClearColorImage(Call *call, VkCommandBuffer handle, VkImage image,
                             VkImageLayout layout, const VkClearColorValue *value, uint32_t count,
                             const VkImageSubresourceRange *ranges)
{
    if (allowed(call,
                check_clear_color(&call->check, IMAGE(image), layout, value, count, ranges)) &&
        record_clear(call, IMAGE(image), layout, count, ranges))
        next_CmdClearColorImage(call, handle, image, layout, value, count, ranges);
}

void hook_CmdClearDepthStencilImage(Call *call, VkCommandBuffer handle, VkImage image,
                                    VkImageLayout layout, const VkClearDepthStencilValue *value,
                                    uint32_t count, const VkImageSubresourceRange *ranges)
{
    if (allowed(call, check_clear_depth_stencil(&call->check, IMAGE(image), layout, value, count,
                                                ranges)) &&
        record_clear(call, IMAGE(image), layout, count, ranges))
        next_CmdClearDepthStencilImage(call, handle, image, layout, value, count, ranges);
}
