#include "support/random.h"
#include "support/rule.h"

#define TEXELS VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT
#define OPAQUE_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT

static VkMemoryRequirements needs_of_image(Test *t, VkImage image)
{
    VkMemoryRequirements needs = {0};
    vkGetImageMemoryRequirements(t->device, image, &needs);
    return needs;
}

RULE_TEST(memory, allocation_type, .blocked = "vkAllocateMemory")
{
    make_memory(t, .memoryTypeIndex = t->memory.memoryTypeCount - !wrong);
}

RULE_TEST(memory, allocation_size)
{
    make_memory(t, .allocationSize = wrong ? 0 : 1);
}

RULE_VARIANT(memory, allocation_size, beyond_heap, .type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT,
             .tolerate = "UNASSIGNED-vkAllocateMemory-maxMemoryAllocationSize",
             .because = "such an allocation may fail, but is valid", .blocked = "vkAllocateMemory")
{
    VkDeviceSize heap = t->memory.memoryHeaps[t->memory.memoryTypes[0].heapIndex].size;
    make_memory(t, .allocationSize = heap + wrong, .memoryTypeIndex = 0);
}

RULE_VARIANT(memory, allocation_size, import, .test_driver = true,
             .extensions = "VK_KHR_external_memory_fd",
             .tolerate = "VUID-VkMemoryAllocateInfo-allocationSize-00638,"
                         "VUID-VkMemoryAllocateInfo-allocationSize-07899",
             .because = "the specification has since let imports leave the size to the driver")
{
    VkImportMemoryFdInfoKHR import = {STYPE(IMPORT_MEMORY_FD_INFO_KHR), .fd = 1000,
                                      .handleType = wrong ? 0 : OPAQUE_FD};
    VkDeviceMemory memory = make_memory(t, .pNext = &import, .allocationSize = 0);
    EXPECT_EQ(memory != NULL, !t->refusing);
}

static void allow_two_allocations(TestDriverConfig *config)
{
    config->properties.limits.maxMemoryAllocationCount = 2;
}

RULE_TEST(memory, allocation_count, .configure = allow_two_allocations,
          .type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT, .blocked = "vkAllocateMemory")
{
    VkDeviceMemory first = make_memory(t);
    make_memory(t);
    if (!wrong)
        vkFreeMemory(t->device, first, NULL);
    make_memory(t);
}

RULE_VARIANT(device, handle_alive, dedicated_buffer)
{
    VkMemoryDedicatedAllocateInfo dedicated = {STYPE(MEMORY_DEDICATED_ALLOCATE_INFO),
                                               .buffer = make_unbound_buffer(t)};
    if (wrong)
        vkDestroyBuffer(t->device, dedicated.buffer, NULL);
    make_memory(t, .pNext = &dedicated, .allocationSize = 256);
}

RULE_VARIANT(device, handle_alive, memory_of_image, .blocked = "vkBindImageMemory")
{
    vkBindImageMemory(t->device, make_unbound_image(t), wrong ? NULL : make_memory(t), 0);
}

RULE_TEST(memory, bind_once, .message = "is already bound to device memory \"first\"")
{
    VkBuffer buffer = make_buffer(t);
    set_label(t, DEVICE_MEMORY, memory_of(t, buffer), "first");
    vkBindBufferMemory(t->device, wrong ? buffer : make_unbound_buffer(t), make_memory(t), 0);
}

RULE_VARIANT(memory, bind_once, after_its_memory_is_freed)
{
    VkImage image = make_image(t);
    vkFreeMemory(t->device, memory_of(t, image), NULL);
    vkBindImageMemory(t->device, wrong ? image : make_unbound_image(t), make_memory(t), 0);
}

RULE_VARIANT(memory, bind_once, sparse, .blocked = "vkBindBufferMemory")
{
    VkBuffer buffer =
        make_unbound_buffer(t, .flags = wrong ? VK_BUFFER_CREATE_SPARSE_BINDING_BIT : 0);
    vkBindBufferMemory(t->device, buffer, make_memory(t), 0);
}

RULE_VARIANT(memory, bind_once, within_a_batch, .message = "pBindInfos[1]")
{
    VkBuffer buffer = make_unbound_buffer(t);
    VkBindBufferMemoryInfo infos[] = {
        {STYPE(BIND_BUFFER_MEMORY_INFO), NULL, buffer, make_memory(t)},
        {STYPE(BIND_BUFFER_MEMORY_INFO), NULL, wrong ? buffer : make_unbound_buffer(t),
         make_memory(t)},
    };
    vkBindBufferMemory2(t->device, COUNT_OF(infos), infos);
}

RULE_TEST(memory, bind_range, .message = "which has 511")
{
    vkBindBufferMemory(t->device, make_unbound_buffer(t),
                       make_memory(t, .allocationSize = 512 - wrong), 256);
}

RULE_VARIANT(memory, bind_range, image)
{
    VkImage image = make_unbound_image(t);
    VkDeviceSize size = needs_of_image(t, image).size - wrong;
    vkBindImageMemory(t->device, image, make_memory(t, .allocationSize = size), 0);
}

RULE_VARIANT(memory, bind_range, wraps)
{
    vkBindBufferMemory(t->device, make_unbound_buffer(t), make_memory(t),
                       wrong ? UINT64_MAX - 255 : 256);
}

RULE_VARIANT(memory, bind_range, vulkan_1_0, .api_version = VK_API_VERSION_1_0)
{
    vkBindBufferMemory(t->device, make_unbound_buffer(t),
                       make_memory(t, .allocationSize = 256 - wrong), 0);
}

RULE_TEST(memory, bind_alignment)
{
    VkImage image = make_unbound_image(t);
    VkDeviceSize alignment = needs_of_image(t, image).alignment;
    vkBindImageMemory(t->device, image, make_memory(t), wrong ? alignment / 2 : alignment);
}

static void keep_buffers_coherent(TestDriverConfig *config)
{
    config->buffer_memory_types = 1 << TEST_MEMORY_COHERENT;
}

RULE_TEST(memory, bind_type, .configure = keep_buffers_coherent, .blocked = "vkBindBufferMemory")
{
    uint32_t type = wrong ? TEST_MEMORY_DEVICE_LOCAL : TEST_MEMORY_COHERENT;
    vkBindBufferMemory(t->device, make_unbound_buffer(t), make_memory(t, .memoryTypeIndex = type),
                       0);
}

static VkDeviceMemory dedicate_to(Test *t, VkImage image)
{
    VkMemoryDedicatedAllocateInfo dedicated = {STYPE(MEMORY_DEDICATED_ALLOCATE_INFO),
                                               .image = image};
    return make_memory(t, .pNext = &dedicated, .allocationSize = needs_of_image(t, image).size);
}

RULE_TEST(memory, bind_dedicated)
{
    VkImage owner = make_unbound_image(t);
    vkBindImageMemory(t->device, wrong ? make_unbound_image(t) : owner, dedicate_to(t, owner), 0);
}

RULE_VARIANT(memory, bind_dedicated, offset)
{
    VkImage image = make_unbound_image(t);
    vkBindImageMemory(t->device, image, dedicate_to(t, image), wrong ? 256 : 0);
}

RULE_VARIANT(memory, bind_dedicated, aliasing, .test_driver = true,
             .extensions = wrong ? NULL : "VK_NV_dedicated_allocation_image_aliasing")
{
    vkBindImageMemory(t->device, make_unbound_image(t), dedicate_to(t, make_unbound_image(t)), 0);
}

static void require_dedicated(TestDriverConfig *config)
{
    config->requires_dedicated = true;
}

RULE_VARIANT(memory, bind_dedicated, required, .configure = require_dedicated)
{
    VkImage image = make_unbound_image(t);
    vkBindImageMemory(t->device, image, wrong ? make_memory(t) : dedicate_to(t, image), 0);
}

RULE_TEST(memory, bound_before_use, .blocked = "vkCreateImageView")
{
    make_view(t, wrong ? make_unbound_image(t) : make_image(t));
}

RULE_VARIANT(memory, bound_before_use, freed, .message = "has been freed")
{
    VkBuffer buffer = make_buffer(t, .usage = TEXELS);
    if (wrong)
        vkFreeMemory(t->device, memory_of(t, buffer), NULL);
    make_buffer_view(t, buffer);
}

RULE_VARIANT(memory, bound_before_use, in_a_command)
{
    VkBuffer buffer = wrong ? make_unbound_buffer(t) : make_buffer(t);
    vkCmdFillBuffer(begin_commands(t), buffer, 0, 4, 0);
}

RULE_VARIANT(memory, bound_before_use, sparse, .test_driver = true)
{
    VkBufferCreateFlags flags = wrong ? 0 : VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
    make_buffer_view(t, make_unbound_buffer(t, .flags = flags, .usage = TEXELS));
}

RULE_TEST(memory, no_aliasing, .message = "with buffer \"first\"")
{
    VkDeviceMemory memory = make_memory(t);
    VkBuffer first = make_unbound_buffer(t, .size = 256 + wrong);
    set_label(t, BUFFER, first, "first");
    vkBindBufferMemory(t->device, first, memory, 0);
    vkBindBufferMemory(t->device, make_unbound_buffer(t), memory, 256);
}

RULE_VARIANT(memory, no_aliasing, room_is_reused)
{
    VkDeviceMemory memory = make_memory(t);
    VkImage image = make_unbound_image(t);
    vkBindImageMemory(t->device, image, memory, 0);
    if (!wrong)
        vkDestroyImage(t->device, image, NULL);
    vkBindBufferMemory(t->device, make_unbound_buffer(t), memory, 256);
}

static void use_fine_alignment(TestDriverConfig *config)
{
    config->buffer_alignment = 1;
}

typedef struct {
    VkBuffer buffer;
    uint32_t offset;
    uint32_t end;
} Placed;

// Enough resources for an occupancy map, many of which share a granule without sharing a byte.
DEVICE_TEST(memory, aliasing_follows_a_model_in_a_busy_allocation, .configure = use_fine_alignment,
            .no_khronos = true, .untracked = true, .settings = "portability=enforce")
{
    VkDeviceMemory memory = make_memory(t, .allocationSize = 16384);
    Placed placed[96] = {0};
    uint64_t seed = 1;
    for (uint32_t step = 0; step < 4000 && !test_has_failed(); step++) {
        Placed *slot = &placed[random_below(&seed, COUNT_OF(placed))];
        vkDestroyBuffer(t->device, slot->buffer, NULL);
        *slot = (Placed){0};
        uint32_t size = 4 + 4 * random_below(&seed, step % 16 ? 24 : 1200);
        uint32_t offset = random_below(&seed, 16384 - size + 1);
        bool aliases = false;
        for (const Placed *other = placed; other < placed + COUNT_OF(placed); other++)
            aliases |= offset < other->end && other->offset < offset + size;

        slot->buffer = make_unbound_buffer(t, .size = size);
        push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
        vkBindBufferMemory(t->device, slot->buffer, memory, offset);
        EXPECT_ERROR(t, aliases ? "memory.no-aliasing" : "");
        if (!aliases)
            *slot = (Placed){slot->buffer, offset, offset + size};
    }
    vkFreeMemory(t->device, memory, NULL);
    for (const Placed *slot = placed; slot < placed + COUNT_OF(placed); slot++)
        vkDestroyBuffer(t->device, slot->buffer, NULL);
}

RULE_VARIANT(memory, no_aliasing, after_others_have_left)
{
    VkDeviceMemory memory = make_memory(t);
    VkBuffer buffers[40];
    for (uint32_t i = 0; i < COUNT_OF(buffers); i++) {
        buffers[i] = make_unbound_buffer(t);
        vkBindBufferMemory(t->device, buffers[i], memory, (VkDeviceSize)i * 256);
    }
    for (uint32_t i = 0; i < COUNT_OF(buffers) - wrong; i++)
        vkDestroyBuffer(t->device, buffers[i], NULL);
    vkBindBufferMemory(t->device, make_unbound_buffer(t, .size = 16384), memory, 0);
}

RULE_TEST(memory, no_sparse, .test_driver = true)
{
    make_unbound_buffer(t, .flags = wrong ? VK_BUFFER_CREATE_SPARSE_BINDING_BIT : 0);
}

RULE_VARIANT(memory, no_sparse, image, .test_driver = true)
{
    make_unbound_image(t, .flags = wrong ? VK_IMAGE_CREATE_SPARSE_BINDING_BIT : 0);
}

RULE_TEST(memory, no_external, .test_driver = true)
{
    VkExportMemoryAllocateInfo export = {STYPE(EXPORT_MEMORY_ALLOCATE_INFO),
                                         .handleTypes = wrong ? OPAQUE_FD : 0};
    make_memory(t, .pNext = &export);
}

RULE_VARIANT(memory, no_external, buffer, .test_driver = true)
{
    VkExternalMemoryBufferCreateInfo external = {STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO),
                                                 .handleTypes = wrong ? OPAQUE_FD : 0};
    make_unbound_buffer(t, .pNext = &external);
}

RULE_VARIANT(memory, no_external, image, .test_driver = true)
{
    VkExternalMemoryImageCreateInfo external = {STYPE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO),
                                                .handleTypes = wrong ? OPAQUE_FD : 0};
    make_unbound_image(t, .pNext = &external);
}

RULE_VARIANT(device, no_groups_or_protected, memory, .test_driver = true)
{
    VkMemoryAllocateFlagsInfo ignored_mask = {STYPE(MEMORY_ALLOCATE_FLAGS_INFO), .deviceMask = 6};
    make_memory(t, .pNext = &ignored_mask,
                .memoryTypeIndex = wrong ? TEST_MEMORY_PROTECTED : TEST_MEMORY_DEVICE_LOCAL);
}

RULE_VARIANT(device, no_groups_or_protected, buffer, .test_driver = true)
{
    make_unbound_buffer(t, .flags = wrong ? VK_BUFFER_CREATE_PROTECTED_BIT : 0);
}

RULE_VARIANT(device, no_groups_or_protected, image, .test_driver = true)
{
    make_unbound_image(t, .flags = wrong ? VK_IMAGE_CREATE_PROTECTED_BIT : 0);
}

static VkSwapchainKHR make_two_image_swapchain(Test *t)
{
    VkSwapchainCreateInfoKHR info = {
        STYPE(SWAPCHAIN_CREATE_INFO_KHR),
        .surface = make_surface(t),
        .minImageCount = 2,
        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
        .imageExtent = {16, 16},
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateSwapchainKHR(t->device, &info, NULL, &swapchain), VK_SUCCESS);
    return swapchain;
}

static uint32_t get_images(Test *t, VkSwapchainKHR swapchain, VkImage images[8])
{
    uint32_t count = 0;
    vkGetSwapchainImagesKHR(t->device, swapchain, &count, NULL);
    ASSERT_LE(count, 8);
    vkGetSwapchainImagesKHR(t->device, swapchain, &count, images);
    return count;
}

RULE_VARIANT(memory, bind_range, swapchain_image, .extensions = "VK_KHR_swapchain",
             .blocked = "vkBindImageMemory2")
{
    VkImage images[8];
    VkImageSwapchainCreateInfoKHR of = {STYPE(IMAGE_SWAPCHAIN_CREATE_INFO_KHR),
                                        .swapchain = make_two_image_swapchain(t)};
    VkBindImageMemorySwapchainInfoKHR source = {STYPE(BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR), NULL,
                                                of.swapchain,
                                                get_images(t, of.swapchain, images) - !wrong};
    VkImage image = make_unbound_image(t, .pNext = &of, .format = VK_FORMAT_B8G8R8A8_UNORM,
                                       .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkBindImageMemoryInfo info = {STYPE(BIND_IMAGE_MEMORY_INFO), &source, image};
    vkBindImageMemory2(t->device, 1, &info);
    EXPECT_EQ(make_view(t, image) != NULL, !t->refusing);
}

RULE_VARIANT(device, handle_alive, swapchains_own_image, .test_driver = true,
             .extensions = "VK_KHR_swapchain", .blocked = "vkDestroyImage")
{
    VkImage images[8];
    get_images(t, make_two_image_swapchain(t), images);
    vkDestroyImage(t->device, wrong ? images[0] : make_unbound_image(t), NULL);
}
