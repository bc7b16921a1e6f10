// The binds of vkQueueBindSparse, on the test driver, whose blocks are 64 KiB or 128x128 texels.
#include "support/rule.h"

OVERRIDES_POINTERS

#define BLOCK ((VkDeviceSize)65536)
#define SPARSE_IMAGE (VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT)
#define make_sparse_buffer(t, ...) \
    make_unbound_buffer(t, .size = 2 * BLOCK, .flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT, \
                        __VA_ARGS__)
#define make_sparse_image(t, ...) \
    make_unbound_image(t, .extent.width = 300, .extent.height = 256, .mipLevels = 3, \
                       .flags = SPARSE_IMAGE, __VA_ARGS__)
#define make_blocks(t, count, ...) make_memory(t, .allocationSize = (count)*BLOCK, __VA_ARGS__)

static void bind_sparse(Test *t, VkBindSparseInfo info)
{
    info.sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO;
    vkQueueBindSparse(t->queue, 1, &info, VK_NULL_HANDLE);
    vkQueueWaitIdle(t->queue);
}

#define BYTES(...) \
    1, &(VkSparseMemoryBind) \
    { \
        .size = BLOCK, .memory = make_blocks(t, 2), __VA_ARGS__ \
    }
#define bind_buffer(t, buffer, ...) \
    bind_sparse(t, (VkBindSparseInfo){.bufferBindCount = 1, \
                                      .pBufferBinds = &(VkSparseBufferMemoryBindInfo){ \
                                          buffer, BYTES(__VA_ARGS__)}})
#define bind_bytes(t, ...) bind_buffer(t, make_sparse_buffer(t), __VA_ARGS__)
#define bind_opaque(t, ...) \
    bind_sparse(t, (VkBindSparseInfo){.imageOpaqueBindCount = 1, \
                                      .pImageOpaqueBinds = &(VkSparseImageOpaqueMemoryBindInfo){ \
                                          make_sparse_image(t), BYTES(__VA_ARGS__)}})

static void bind_image(Test *t, VkImage image, VkSparseImageMemoryBind bind)
{
    bind_sparse(t,
                (VkBindSparseInfo){.imageBindCount = 1,
                                   .pImageBinds = &(VkSparseImageMemoryBindInfo){image, 1, &bind}});
}

#define TEXELS(...) \
    ((VkSparseImageMemoryBind){.subresource.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, \
                               .extent.width = 128, \
                               .extent.height = 128, \
                               .extent.depth = 1, \
                               .memory = make_blocks(t, 2), \
                               __VA_ARGS__})
#define bind_texels(t, ...) bind_image(t, make_sparse_image(t), TEXELS(__VA_ARGS__))

#define REFUSED_SETUP (.blocked = "vkQueueBindSparse")
#define RANGE_ROW(name, says, binder, valid, mistake) \
    RULE_ROW(memory, sparse_range, name, says, REFUSED_SETUP, SPOILED(binder, valid, mistake))
#define BLOCKS_ROW(name, says, binder, valid, mistake) \
    RULE_ROW(memory, sparse_blocks, name, says, (.test_driver = true), \
             SPOILED(binder, valid, mistake))

// clang-format off
RULE_ROW(memory, sparse_range, plain_buffer, "not created for sparse binding", REFUSED_SETUP,
         bind_buffer(t, wrong ? make_sparse_buffer(t, .flags = 0) : make_sparse_buffer(t)))
RULE_ROW(memory, sparse_range, no_residency, "lacks VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT", REFUSED_SETUP,
         bind_image(t, make_sparse_image(t, .flags = wrong ? VK_IMAGE_CREATE_SPARSE_BINDING_BIT : SPARSE_IMAGE),
                    TEXELS()))
RANGE_ROW(past_the_buffer, "fit in the resource", bind_bytes, (.resourceOffset = BLOCK), (.size = 2 * BLOCK))
RANGE_ROW(wraps, "fit in the resource", bind_bytes, (.resourceOffset = BLOCK), (.size = -BLOCK))
RANGE_ROW(past_the_memory, "at memoryOffset 65536", bind_bytes, (.memoryOffset = BLOCK), (.size = 2 * BLOCK))
RANGE_ROW(past_the_image, "fit in the resource", bind_opaque,
          (.resourceOffset = BLOCK), (.resourceOffset = 100 * BLOCK))
RANGE_ROW(level, "mipLevel 3", bind_texels, (.subresource.mipLevel = 1), (.subresource.mipLevel = 3))
RANGE_ROW(layer, "arrayLayer 1", bind_texels, (.offset.x = 0), (.subresource.arrayLayer = 1))
RANGE_ROW(aspect, "does not suit", bind_texels,
          (.offset.x = 0), (.subresource.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT))
RANGE_ROW(past_the_edge, "x runs from 256 to 512", bind_texels, (.offset.x = 256), (.extent.width = 256))
RANGE_ROW(negative, "y runs from -128", bind_texels, (.offset.y = 128), (.offset.y = -128))
RANGE_ROW(too_few_blocks, "262144 bytes", bind_texels, (.extent.width = 256), (.extent.height = 256))
BLOCKS_ROW(empty, "size is 0", bind_bytes, (.memory = VK_NULL_HANDLE), (.size = 0))
BLOCKS_ROW(start, "resourceOffset (64)", bind_bytes, (.resourceOffset = BLOCK), (.resourceOffset = 64))
BLOCKS_ROW(size, "size (64)", bind_bytes, (.size = BLOCK), (.size = 64))
BLOCKS_ROW(memory_offset, "memoryOffset (64)", bind_opaque, (.memoryOffset = BLOCK), (.memoryOffset = 64))
BLOCKS_ROW(lazy, "lazily allocated", bind_bytes,
           (.size = BLOCK), (.memory = make_blocks(t, 1, .memoryTypeIndex = TEST_MEMORY_LAZY)))
BLOCKS_ROW(type, "memoryTypeBits", bind_bytes,
           (.size = BLOCK), (.memory = make_blocks(t, 1, .memoryTypeIndex = TEST_MEMORY_PROTECTED)))
BLOCKS_ROW(metadata, "mip tail of the metadata", bind_opaque,
           (.size = BLOCK), (.flags = VK_SPARSE_MEMORY_BIND_METADATA_BIT))
BLOCKS_ROW(no_texels, "empty along z", bind_texels, (.offset.x = 0), (.extent.depth = 0))
BLOCKS_ROW(offset, "offset.y (64)", bind_texels, (.offset.y = 128), (.offset.y = 64))
BLOCKS_ROW(extent, "along x (44)", bind_texels, (.offset.x = 256, .extent.width = 44), (.offset.x = 128))
// clang-format on

// The Khronos layer holds such an offset against the image's size.
RULE_ROW(memory, sparse_range, mip_tail_far_away, "fit in the resource",
         (.test_driver = true, .no_khronos = true),
         bind_opaque(t, .resourceOffset = TEST_MIP_TAIL_OFFSET, .size = (1 + wrong) * BLOCK))

RULE_VARIANT(memory, bind_options, sparse_device, .test_driver = true,
             .message = "memoryDeviceIndex (1)")
{
    VkDeviceGroupBindSparseInfo group = {STYPE(DEVICE_GROUP_BIND_SPARSE_INFO),
                                         .memoryDeviceIndex = wrong};
    bind_sparse(t, (VkBindSparseInfo){.pNext = &group});
}
