// Copies and clears.
#include "robustness/random/program.h"

// The bits are the same for buffers and for images.
#define BOTH_WAYS (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)

static VkBuffer use_buffer(Thing *commands)
{
    return use(commands, need_buffer(BOTH_WAYS));
}

static Span some_subresource(Thing *image)
{
    return (Span){image, below(image->levels), 1, below(image->layers), 1};
}

static VkImageSubresourceLayers layers_of(Span span)
{
    return (VkImageSubresourceLayers){FLAGS(aspect_of_variant(span.image->variant)),
                                      NUMBER(span.first_level), NUMBER(span.first_layer),
                                      NUMBER(1)};
}

static VkImageLayout transfer_layout(Thing *commands, Span span, bool is_written)
{
    VkImageLayout optimal =
        is_written ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    return CHOICE(need_layout(commands, span, one_in(4) ? VK_IMAGE_LAYOUT_GENERAL : optimal));
}

static VkImageSubresourceRange whole_range(const Thing *image)
{
    return (VkImageSubresourceRange){FLAGS(aspect_of_variant(image->variant)), NUMBER(0),
                                     NUMBER(ONE_OF(image->levels, VK_REMAINING_MIP_LEVELS)),
                                     NUMBER(0), NUMBER(image->layers)};
}

static VkOffset3D offset_of(int32_t x, int32_t y, int32_t z)
{
    return (VkOffset3D){(int32_t)NUMBER(x), (int32_t)NUMBER(y), (int32_t)NUMBER(z)};
}

// It fits the smallest level.
static VkExtent3D small_extent(void)
{
    return (VkExtent3D){NUMBER(4), NUMBER(4), NUMBER(1)};
}

static void write_buffer(Thing *commands)
{
    static const char data[2000];
    VkCommandBuffer handle = commands->handle;
    VkBuffer target = use_buffer(commands);
    VkBufferCopy region = {NUMBER(below(256)), NUMBER(768), NUMBER(256)};
    VkBufferCopy2 region2 = {STYPE(BUFFER_COPY_2), NULL, region.srcOffset, region.dstOffset,
                             region.size};
    VkCopyBufferInfo2 info = {
        STYPE(COPY_BUFFER_INFO_2), NULL, use_buffer(commands), target, LENGTH(1), &region2};
    if (one_in(4))
        CALL(vkCmdFillBuffer(handle, target, region.dstOffset, NUMBER(VK_WHOLE_SIZE), 0));
    else if (one_in(3))
        CALL(vkCmdUpdateBuffer(handle, target, region.dstOffset, MODEST(256), data));
    else if (one_in(2))
        CALL(vkCmdCopyBuffer(handle, info.srcBuffer, target, info.regionCount, &region));
    else
        CALL(vkCmdCopyBuffer2(handle, &info));
}

static uint32_t copyable_variant(void)
{
    return ONE_OF(IMAGE_COLOR, IMAGE_DEPTH, IMAGE_VOLUME, IMAGE_COMPRESSED);
}

static void copy_texels(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    Thing *thing = need_image(copyable_variant(), BOTH_WAYS);
    VkImage image = use(commands, thing);
    VkBuffer buffer = use_buffer(commands);
    bool uploads = one_in(3);
    Span span = some_subresource(thing);
    VkImageLayout layout = transfer_layout(commands, span, uploads);
    VkBufferImageCopy region = {NUMBER(896),     NUMBER(ONE_OF(0, 8)), NUMBER(ONE_OF(0, 4)),
                                layers_of(span), offset_of(0, 0, 0),   small_extent()};
    VkBufferImageCopy2 region2 = {STYPE(BUFFER_IMAGE_COPY_2), NULL,
                                  region.bufferOffset,        region.bufferRowLength,
                                  region.bufferImageHeight,   region.imageSubresource,
                                  region.imageOffset,         region.imageExtent};
    VkCopyImageToBufferInfo2 info = {
        STYPE(COPY_IMAGE_TO_BUFFER_INFO_2), NULL, image, layout, buffer, 1, &region2};
    if (uploads)
        CALL(vkCmdCopyBufferToImage(handle, buffer, image, layout, 1, &region));
    else if (one_in(2))
        CALL(vkCmdCopyImageToBuffer(handle, image, layout, buffer, 1, &region));
    else
        CALL(vkCmdCopyImageToBuffer2(handle, &info));
}

static void copy_between_images(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    bool resolves = one_in(4);
    uint32_t variant = resolves ? IMAGE_COLOR : copyable_variant();
    Thing *source = need_image(resolves ? IMAGE_MULTISAMPLED : variant, BOTH_WAYS);
    Thing *target = need_image(variant, BOTH_WAYS);
    target = target == source ? new_image(variant, BOTH_WAYS) : target;
    VkImage from = use(commands, source);
    VkImage to = use(commands, target);
    Span read = some_subresource(source);
    Span written = some_subresource(target);
    VkImageLayout from_layout = transfer_layout(commands, read, false);
    VkImageLayout to_layout = transfer_layout(commands, written, true);
    VkImageCopy copy = {layers_of(read), offset_of(0, 0, 0), layers_of(written), offset_of(0, 0, 0),
                        small_extent()};
    if (resolves) {
        VkImageResolve resolve = {copy.srcSubresource, copy.srcOffset, copy.dstSubresource,
                                  copy.dstOffset, copy.extent};
        CALL(vkCmdResolveImage(handle, from, from_layout, to, to_layout, 1, &resolve));
    } else if (variant != IMAGE_COMPRESSED && one_in(2)) {
        VkImageBlit blit = {copy.srcSubresource,
                            {copy.srcOffset, offset_of(4, 4, 1)},
                            copy.dstSubresource,
                            {offset_of(2, 4, 0), offset_of(0, 0, 1)}};
        CALL(vkCmdBlitImage(handle, from, from_layout, to, to_layout, 1, &blit,
                            CHOICE(VK_FILTER_NEAREST)));
    } else {
        CALL(vkCmdCopyImage(handle, from, from_layout, to, to_layout, 1, &copy));
    }
}

static void clear_image(Thing *commands)
{
    Thing *thing = need_image(ONE_OF(IMAGE_COLOR, IMAGE_DEPTH, IMAGE_VOLUME), BOTH_WAYS);
    VkImage image = use(commands, thing);
    VkImageSubresourceRange range = whole_range(thing);
    VkImageLayout layout = transfer_layout(commands, span_of_image(thing), true);
    VkClearValue value = {.depthStencil.depth = REAL(1)};
    if (thing->variant == IMAGE_DEPTH)
        CALL(vkCmdClearDepthStencilImage(commands->handle, image, layout, &value.depthStencil, 1,
                                         &range));
    else
        CALL(vkCmdClearColorImage(commands->handle, image, layout, &value.color, 1, &range));
}

void record_transfer(Thing *commands)
{
    static void (*const kinds[])(Thing *) = {write_buffer, copy_texels, copy_between_images,
                                             clear_image};
    kinds[below(COUNT_OF(kinds))](commands);
}
