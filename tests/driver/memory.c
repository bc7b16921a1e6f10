// Memory, and the buffers and images that need it.
#include "driver/driver.h"

#include <sys/mman.h>

#define SPARSE_BLOCK_SIZE 65536
#define TEXEL_SIZE 4

static _Atomic VkDeviceSize used[VK_MAX_MEMORY_HEAPS];

VkDeviceSize heap_usage(uint32_t heap)
{
    return used[heap];
}

VkResult driver_AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
                               const VkAllocationCallbacks *allocator, VkDeviceMemory *memory)
{
    uint32_t type = MIN(info->memoryTypeIndex, config.memory.memoryTypeCount - 1);
    Object object = {.size = info->allocationSize,
                     .heap = config.memory.memoryTypes[type].heapIndex};
    if (object.size > config.memory.memoryHeaps[object.heap].size)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkResult result = create_object(owner_of(device), VK_OBJECT_TYPE_DEVICE_MEMORY, object, memory);
    if (result == VK_SUCCESS)
        used[object.heap] += object.size;
    return result;
}

void finish_memory(Object *memory)
{
    used[memory->heap] -= memory->size;
    if (memory->data)
        munmap(memory->data, memory->size);
}

VkResult driver_MapMemory(VkDevice device, VkDeviceMemory handle, VkDeviceSize offset,
                          VkDeviceSize size, VkMemoryMapFlags flags, void **pointer)
{
    mutex_lock(&driver_mutex);
    Object *memory = find_object(VK_OBJECT_TYPE_DEVICE_MEMORY, handle);
    if (memory && !memory->data) {
        void *pages = mmap(NULL, memory->size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        memory->data = pages == MAP_FAILED ? NULL : pages;
    }
    *pointer = memory && memory->data ? (char *)memory->data + MIN(offset, memory->size) : NULL;
    mutex_unlock(&driver_mutex);
    return *pointer ? VK_SUCCESS : VK_ERROR_MEMORY_MAP_FAILED;
}

#ifdef VK_KHR_map_memory2
VkResult driver_MapMemory2KHR(VkDevice device, const VkMemoryMapInfoKHR *info, void **pointer)
{
    return driver_MapMemory(device, info->memory, info->offset, info->size, info->flags, pointer);
}
#endif

// A resource keeps the alignment that it needs beyond the usual one in `value`.
static Object describe_buffer(const VkBufferCreateInfo *info)
{
    return (Object){
        .size = info->size,
        .value = info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT ? SPARSE_BLOCK_SIZE : 1,
        .only_types = info->flags & VK_BUFFER_CREATE_PROTECTED_BIT ? 1 << TEST_MEMORY_PROTECTED : 0,
    };
}

static Object describe_image(const VkImageCreateInfo *info)
{
    uint64_t texels = (uint64_t)info->extent.width * info->extent.height * info->extent.depth;
    Object image = {
        .size = texels * info->arrayLayers * info->samples * TEXEL_SIZE * MIN(info->mipLevels, 2),
        .value = info->flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT ? SPARSE_BLOCK_SIZE : 1,
    };
    if (info->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT)
        image.only_types = config.image_memory_types | 1 << TEST_MEMORY_LAZY;
    if (info->flags & VK_IMAGE_CREATE_PROTECTED_BIT)
        image.only_types = 1 << TEST_MEMORY_PROTECTED;
    return image;
}

VkResult driver_CreateBuffer(VkDevice device, const VkBufferCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkBuffer *buffer)
{
    return create_object(owner_of(device), VK_OBJECT_TYPE_BUFFER, describe_buffer(info), buffer);
}

VkResult driver_CreateImage(VkDevice device, const VkImageCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkImage *image)
{
    return create_object(owner_of(device), VK_OBJECT_TYPE_IMAGE, describe_image(info), image);
}

static VkMemoryRequirements needs_of(Object resource, VkDeviceSize usual_alignment, uint32_t types)
{
    VkDeviceSize alignment = MAX(usual_alignment, resource.value);
    return (VkMemoryRequirements){
        .size = (MAX(resource.size, 1) + alignment - 1) / alignment * alignment,
        .alignment = alignment,
        .memoryTypeBits = (resource.only_types ? resource.only_types : types) &
                          (uint32_t)((UINT64_C(1) << config.memory.memoryTypeCount) - 1),
    };
}

static VkMemoryRequirements needs_of_buffer(Object buffer)
{
    return needs_of(buffer, config.buffer_alignment, config.buffer_memory_types);
}

static VkMemoryRequirements needs_of_image(Object image)
{
    return needs_of(image, config.image_alignment, config.image_memory_types);
}

static void answer(VkMemoryRequirements2 *out, VkMemoryRequirements needs)
{
    out->memoryRequirements = needs;
    VkMemoryDedicatedRequirements *dedicated =
        find_in_chain(out->pNext, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS);
    if (dedicated) {
        dedicated->prefersDedicatedAllocation = config.requires_dedicated;
        dedicated->requiresDedicatedAllocation = config.requires_dedicated;
    }
}

void driver_GetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *out)
{
    *out = needs_of_buffer(read_object(VK_OBJECT_TYPE_BUFFER, buffer));
}

void driver_GetBufferMemoryRequirements2(VkDevice device,
                                         const VkBufferMemoryRequirementsInfo2 *info,
                                         VkMemoryRequirements2 *out)
{
    answer(out, needs_of_buffer(read_object(VK_OBJECT_TYPE_BUFFER, info->buffer)));
}

void driver_GetDeviceBufferMemoryRequirements(VkDevice device,
                                              const VkDeviceBufferMemoryRequirements *info,
                                              VkMemoryRequirements2 *out)
{
    answer(out, needs_of_buffer(describe_buffer(info->pCreateInfo)));
}

void driver_GetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements *out)
{
    *out = needs_of_image(read_object(VK_OBJECT_TYPE_IMAGE, image));
}

void driver_GetImageMemoryRequirements2(VkDevice device, const VkImageMemoryRequirementsInfo2 *info,
                                        VkMemoryRequirements2 *out)
{
    answer(out, needs_of_image(read_object(VK_OBJECT_TYPE_IMAGE, info->image)));
}

void driver_GetDeviceImageMemoryRequirements(VkDevice device,
                                             const VkDeviceImageMemoryRequirements *info,
                                             VkMemoryRequirements2 *out)
{
    answer(out, needs_of_image(describe_image(info->pCreateInfo)));
}

// Every image has colour blocks of 128x128 texels, and a mip tail at an offset past its size.
void driver_GetImageSparseMemoryRequirements(VkDevice device, VkImage image, uint32_t *count,
                                             VkSparseImageMemoryRequirements *out)
{
    static const VkSparseImageMemoryRequirements color[] = {{
        .formatProperties = {VK_IMAGE_ASPECT_COLOR_BIT,
                             {128, 128, 1},
                             VK_SPARSE_IMAGE_FORMAT_SINGLE_MIPTAIL_BIT},
        .imageMipTailFirstLod = 2,
        .imageMipTailSize = SPARSE_BLOCK_SIZE,
        .imageMipTailOffset = TEST_MIP_TAIL_OFFSET,
    }};
    ENUMERATE(color, 1, count, out);
}

VkDeviceAddress driver_GetBufferDeviceAddress(VkDevice device,
                                              const VkBufferDeviceAddressInfo *info)
{
    return (VkDeviceAddress)(uint32_t)(uintptr_t)info->buffer << 28;
}
