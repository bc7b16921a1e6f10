// Copies, clears, barriers and queries. Images stay in the general layout.
#include "robustness/random/program.h"

#define GENERAL CHOICE(VK_IMAGE_LAYOUT_GENERAL)
// The bits are the same for buffers and for images.
#define BOTH_WAYS (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)

static VkBuffer use_buffer(Thing *commands)
{
    return use(commands, need_buffer(BOTH_WAYS));
}

static VkImageSubresourceLayers some_layer(const Thing *image)
{
    return (VkImageSubresourceLayers){FLAGS(aspect_of_variant(image->variant)),
                                      NUMBER(below(image->levels)), NUMBER(below(image->layers)),
                                      NUMBER(1)};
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
    VkBufferImageCopy region = {NUMBER(896),       NUMBER(ONE_OF(0, 8)), NUMBER(ONE_OF(0, 4)),
                                some_layer(thing), offset_of(0, 0, 0),   small_extent()};
    VkBufferImageCopy2 region2 = {STYPE(BUFFER_IMAGE_COPY_2), NULL,
                                  region.bufferOffset,        region.bufferRowLength,
                                  region.bufferImageHeight,   region.imageSubresource,
                                  region.imageOffset,         region.imageExtent};
    VkCopyImageToBufferInfo2 info = {
        STYPE(COPY_IMAGE_TO_BUFFER_INFO_2), NULL, image, GENERAL, buffer, 1, &region2};
    if (one_in(3))
        CALL(vkCmdCopyBufferToImage(handle, buffer, image, GENERAL, 1, &region));
    else if (one_in(2))
        CALL(vkCmdCopyImageToBuffer(handle, image, GENERAL, buffer, 1, &region));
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
    VkImageCopy copy = {some_layer(source), offset_of(0, 0, 0), some_layer(target),
                        offset_of(0, 0, 0), small_extent()};
    if (resolves) {
        VkImageResolve resolve = {copy.srcSubresource, copy.srcOffset, copy.dstSubresource,
                                  copy.dstOffset, copy.extent};
        CALL(vkCmdResolveImage(handle, from, GENERAL, to, GENERAL, 1, &resolve));
    } else if (variant != IMAGE_COMPRESSED && one_in(2)) {
        VkImageBlit blit = {copy.srcSubresource,
                            {copy.srcOffset, offset_of(4, 4, 1)},
                            copy.dstSubresource,
                            {offset_of(2, 4, 0), offset_of(0, 0, 1)}};
        CALL(vkCmdBlitImage(handle, from, GENERAL, to, GENERAL, 1, &blit,
                            CHOICE(VK_FILTER_NEAREST)));
    } else {
        CALL(vkCmdCopyImage(handle, from, GENERAL, to, GENERAL, 1, &copy));
    }
}

static void clear_image(Thing *commands)
{
    Thing *thing = need_image(ONE_OF(IMAGE_COLOR, IMAGE_DEPTH, IMAGE_VOLUME), BOTH_WAYS);
    VkImage image = use(commands, thing);
    VkImageSubresourceRange range = whole_range(thing);
    VkClearValue value = {.depthStencil.depth = REAL(1)};
    if (thing->variant == IMAGE_DEPTH)
        CALL(vkCmdClearDepthStencilImage(commands->handle, image, GENERAL, &value.depthStencil, 1,
                                         &range));
    else
        CALL(vkCmdClearColorImage(commands->handle, image, GENERAL, &value.color, 1, &range));
}

void record_transfer(Thing *commands)
{
    static void (*const kinds[])(Thing *) = {write_buffer, copy_texels, copy_between_images,
                                             clear_image};
    kinds[below(COUNT_OF(kinds))](commands);
}

void record_first_layout(Thing *commands, Thing *image)
{
    VkImageMemoryBarrier barrier = {
        STYPE(IMAGE_MEMORY_BARRIER),
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .image = use(commands, image),
        .subresourceRange = whole_range(image),
    };
    CALL(vkCmdPipelineBarrier(commands->handle, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                              VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1,
                              &barrier));
}

static Thing *need_query_pool(VkQueryType type)
{
    Thing *pool = find_thing(KIND_QUERY_POOL, type, 0);
    if (pool)
        return pool;
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO), .queryType = CHOICE(type),
                                  .queryCount = MODEST(QUERY_COUNT)};
    pool = add_thing(KIND_QUERY_POOL, type);
    CREATE(pool, vkCreateQueryPool, &info);
    return pool;
}

// The Khronos layer miscounts the bytes of no results.
static uint32_t result_count(uint32_t count)
{
    uint32_t spoiled = NUMBER(count);
    return spoiled || !program.has_khronos ? spoiled : count;
}

void record_queries(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    Thing *pool = need_query_pool(ONE_OF(VK_QUERY_TYPE_OCCLUSION, VK_QUERY_TYPE_TIMESTAMP));
    uint32_t query = below(QUERY_COUNT);
    CALL(vkCmdResetQueryPool(handle, use(commands, pool), NUMBER(0), NUMBER(QUERY_COUNT)));
    if (pool->variant == VK_QUERY_TYPE_TIMESTAMP) {
        CALL(vkCmdWriteTimestamp(handle, VK_PIPELINE_STAGE_TRANSFER_BIT, HANDLE(pool),
                                 NUMBER(query)));
    } else {
        CALL(vkCmdBeginQuery(handle, HANDLE(pool), NUMBER(query), FLAGS(0)));
        if (mistake(20))
            record_pass(commands);
        CALL(vkCmdEndQuery(handle, HANDLE(pool), NUMBER(query)));
    }
    if (one_in(2))
        CALL(vkCmdCopyQueryPoolResults(handle, HANDLE(pool), NUMBER(query), result_count(1),
                                       use_buffer(commands), NUMBER(1016), 8,
                                       FLAGS(VK_QUERY_RESULT_64_BIT)));
}

// It never waits: a driver would be right to wait for ever for a query that nothing writes.
void read_some_queries(void)
{
    Thing *pool = need_query_pool(VK_QUERY_TYPE_OCCLUSION);
    if (holds(&program.in_flight, pool) && !mistake(50))
        return;
    if (!program.test->on_test_driver)
        finish_all_work(); // lavapipe waits for the whole device
    uint64_t results[QUERY_COUNT];
    CALL(vkResetQueryPool(program.device, HANDLE(pool), NUMBER(0), NUMBER(QUERY_COUNT)));
    ONCE(vkGetQueryPoolResults(program.device, HANDLE(pool), NUMBER(0), result_count(QUERY_COUNT),
                               LENGTH(sizeof results), results, NUMBER(8),
                               FLAGS(VK_QUERY_RESULT_64_BIT) & ~VK_QUERY_RESULT_WAIT_BIT));
    // The test driver has a result for any query, and the Khronos layer then takes it for written.
    if (program.test->on_test_driver)
        ONCE(vkResetQueryPool(program.device, pool->handle, 0, QUERY_COUNT));
}
