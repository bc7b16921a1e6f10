#include "support/rule.h"

#define TEXELS VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT
#define MEBIBYTE ((VkDeviceSize)1 << 20)

RULE_TEST(buffer, usage_nonzero, .blocked = "vkCreateBuffer")
{
    make_unbound_buffer(t, .usage = wrong ? 0 : VK_BUFFER_USAGE_INDEX_BUFFER_BIT);
}

RULE_TEST(buffer, usage_known, .message = "0x40000000")
{
    make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT | (wrong ? 1 << 30 : 0));
}

RULE_VARIANT(buffer, usage_known, needs_extension,
             .extensions = wrong ? NULL : "VK_EXT_conditional_rendering")
{
    make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT);
}

static void offer_a_newer_extension(TestDriverConfig *config)
{
    config->extra_extensions = "VK_TEST_newer_than_the_build";
}

DEVICE_TEST(buffer, a_newer_struct_may_replace_usage, .configure = offer_a_newer_extension,
            .extensions = "VK_TEST_newer_than_the_build", .settings = "safety=enforce",
            .no_khronos = true)
{
    VkBaseInStructure newer = {(VkStructureType)1099123000};
    VkBuffer buffer = make_buffer(t, .pNext = &newer, .usage = 0);
    EXPECT(buffer);
    EXPECT(make_buffer_view(t, buffer));
    EXPECT(make_view(t, make_image(t, .pNext = &newer, .usage = 0)));
    make_unbound_buffer(t, .usage = 0);
    EXPECT_UNCAPTURED(t, "buffer.usage-nonzero");
}

#ifdef VK_KHR_maintenance5
RULE_VARIANT(buffer, usage_nonzero, chained, .test_driver = true,
             .extensions = "VK_KHR_maintenance5")
{
    VkBufferUsageFlags2CreateInfoKHR usage = {STYPE(BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR),
                                              .usage = wrong ? 0 : TEXELS};
    make_unbound_buffer(t, .pNext = &usage, .usage = wrong ? TEXELS : 0);
}
#endif

RULE_TEST(buffer, size_nonzero)
{
    make_unbound_buffer(t, .size = wrong ? 0 : 1);
}

RULE_VARIANT(buffer, size_nonzero, requirements_query, .enable = "maintenance4",
             .blocked = "vkGetDeviceBufferMemoryRequirements")
{
    VkBufferCreateInfo buffer = {STYPE(BUFFER_CREATE_INFO), .size = wrong ? 0 : 1, .usage = TEXELS};
    VkDeviceBufferMemoryRequirements info = {STYPE(DEVICE_BUFFER_MEMORY_REQUIREMENTS),
                                             .pCreateInfo = &buffer};
    VkMemoryRequirements2 needs = {STYPE(MEMORY_REQUIREMENTS_2)};
    vkGetDeviceBufferMemoryRequirements(t->device, &info, &needs);
    EXPECT_GT(needs.memoryRequirements.size, 0);
}

RULE_TEST(buffer, size_device_limit, .test_driver = true)
{
    make_unbound_buffer(t, .size = test_driver_config()->properties13.maxBufferSize + wrong);
}

DEVICE_TEST(buffer, size_has_no_limit_before_maintenance4, .test_driver = true,
            .api_version = VK_API_VERSION_1_2)
{
    EXPECT(make_unbound_buffer(t, .size = test_driver_config()->properties13.maxBufferSize + 1));
}

RULE_VARIANT(device, feature_enabled, sparse_buffer, .test_driver = true,
             .disable = wrong ? "sparseBinding" : NULL)
{
    make_unbound_buffer(t, .flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT);
}

RULE_VARIANT(device, struct_well_formed, buffer_families, .test_driver = true)
{
    uint32_t families[] = {TEST_FAMILY_GRAPHICS, TEST_FAMILY_COMPUTE};
    make_unbound_buffer(t, .sharingMode = VK_SHARING_MODE_CONCURRENT, .queueFamilyIndexCount = 2,
                        .pQueueFamilyIndices = wrong ? NULL : families);
}

DEVICE_TEST(buffer, families_are_ignored_under_exclusive_sharing, .settings = "portability=enforce")
{
    const uint32_t *junk = (const uint32_t *)8;
    EXPECT(make_buffer(t, .queueFamilyIndexCount = 1000, .pQueueFamilyIndices = junk));
    EXPECT(make_image(t, .queueFamilyIndexCount = 1000, .pQueueFamilyIndices = junk));
}

RULE_TEST(buffer, texel_view_range, .message = "do not fit in buffer \"texels\", which has 256")
{
    VkBuffer buffer = make_buffer(t, .usage = TEXELS);
    set_label(t, BUFFER, buffer, "texels");
    make_buffer_view(t, buffer, .offset = 64, .range = wrong ? 196 : 192);
}

RULE_VARIANT(buffer, texel_view_range, offset)
{
    make_buffer_view(t, make_buffer(t, .usage = TEXELS), .offset = wrong ? 256 : 192);
}

RULE_VARIANT(buffer, texel_view_range, empty)
{
    make_buffer_view(t, make_buffer(t, .usage = TEXELS), .range = wrong ? 0 : 4);
}

RULE_VARIANT(buffer, texel_view_range, wraps)
{
    make_buffer_view(t, make_buffer(t, .usage = TEXELS), .offset = 64,
                     .range = wrong ? UINT64_MAX - 3 : VK_WHOLE_SIZE);
}

RULE_VARIANT(buffer, texel_view_range, part_of_a_texel)
{
    make_buffer_view(t, make_buffer(t, .size = 255, .usage = TEXELS),
                     .range = wrong ? 255 : VK_WHOLE_SIZE);
}

static void allow_64_texels(TestDriverConfig *config)
{
    config->properties.limits.maxTexelBufferElements = 64;
}

RULE_VARIANT(buffer, texel_view_range, too_many_texels, .configure = allow_64_texels)
{
    make_buffer_view(t, make_buffer(t, .size = wrong ? 260 : 259, .usage = TEXELS));
}

RULE_TEST(buffer, usage_webgpu)
{
    make_unbound_buffer(t, .usage = wrong ? TEXELS : VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
}

RULE_TEST(buffer, size_webgpu_limit, .message = "maxBufferSize")
{
    make_unbound_buffer(t, .size = 256 * MEBIBYTE + wrong);
}

RULE_VARIANT(buffer, size_webgpu_limit, raised,
             .settings = wrong ? NULL : "limits=maxBufferSize=536870912")
{
    make_unbound_buffer(t, .size = 512 * MEBIBYTE);
}

RULE_TEST(buffer, no_texel_buffers)
{
    VkBuffer buffer = make_buffer(t, .usage = TEXELS);
    if (wrong)
        make_buffer_view(t, buffer);
}

RULE_TEST(buffer, no_device_address)
{
    make_unbound_buffer(t, .usage = wrong ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT
                                          : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
}

DEVICE_TEST(buffer, address_usage_is_one_finding, .settings = "portability=warn")
{
    make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT);
    EXPECT_CONTAINS(read_warnings(t), "[buffer.no-device-address]");
    EXPECT_LACKS(read_warnings(t), "[buffer.usage-webgpu]");
}

DEVICE_TEST(buffer, taking_an_address_is_counted_and_answered, .test_driver = true,
            .settings = "portability=warn")
{
    VkMemoryAllocateFlagsInfo flags = {STYPE(MEMORY_ALLOCATE_FLAGS_INFO),
                                       .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    VkBufferDeviceAddressInfo info = {
        STYPE(BUFFER_DEVICE_ADDRESS_INFO),
        .buffer = make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT)};
    vkBindBufferMemory(t->device, info.buffer, make_memory(t, .pNext = &flags), 0);
    EXPECT_NE(vkGetBufferDeviceAddress(t->device, &info), 0);
    close_device(t);
    EXPECT_CONTAINS(read_report(t), "\"buffer.no-device-address\":2");
}
