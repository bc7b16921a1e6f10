// What a descriptor may hold.
#include "support/bound_sets.h"
#include "support/rule.h"

#define NULL_DESCRIPTORS \
    .extensions = "VK_EXT_robustness2", .enable = wrong ? NULL : "nullDescriptor"
#define STORAGE VK_IMAGE_USAGE_STORAGE_BIT

// Writes to a new set whose only binding has the write's type.
static void write_alone_with(Test *t, VkWriteDescriptorSet write)
{
    write.dstSet =
        make_set(t, make_set_layout(t, BINDING(0, SAMPLER, .descriptorType = write.descriptorType,
                                               .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT)));
    vkUpdateDescriptorSets(t->device, 1, &write, 0, NULL);
}
#define write_alone(t, ...) write_alone_with(t, WRITE_TO(VK_NULL_HANDLE, 0, __VA_ARGS__))

RULE_TEST(set, resource_present, NULL_DESCRIPTORS)
{
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, VK_NULL_HANDLE));
}

RULE_VARIANT(set, resource_present, image, NULL_DESCRIPTORS)
{
    write_alone(t, OF_IMAGE(SAMPLED_IMAGE, VK_NULL_HANDLE));
}

RULE_VARIANT(set, resource_present, texels, NULL_DESCRIPTORS)
{
    write_alone(t, OF_TEXELS(UNIFORM_TEXEL_BUFFER, VK_NULL_HANDLE));
}

RULE_VARIANT(set, resource_present, sampler)
{
    write_alone(t, OF_SAMPLER(wrong ? VK_NULL_HANDLE : make_sampler(t)));
}

RULE_VARIANT(device, handle_alive, written_buffer)
{
    VkBuffer buffer = make_shader_buffer(t);
    if (wrong)
        vkDestroyBuffer(t->device, buffer, NULL);
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, buffer));
}

RULE_VARIANT(device, struct_well_formed, write_without_values)
{
    VkDescriptorBufferInfo whole = {make_shader_buffer(t), 0, VK_WHOLE_SIZE};
    write_alone(t, .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                .pBufferInfo = wrong ? NULL : &whole);
}

RULE_VARIANT(memory, bound_before_use, written_buffer)
{
    VkBuffer buffer = make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    if (!wrong)
        bind_new_buffer_memory(t, buffer);
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, buffer));
}

RULE_VARIANT(memory, bound_before_use, written_view)
{
    VkImage image = make_image(t);
    VkImageView view = make_view(t, image);
    if (wrong)
        vkFreeMemory(t->device, memory_of(t, image), NULL);
    write_alone(t, OF_IMAGE(SAMPLED_IMAGE, view));
}

DEVICE_TEST(set, ignores_what_a_type_does_not_use, .test_driver = true, .no_khronos = true)
{
    VkBuffer texels = make_buffer(t, .usage = VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT);
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t)), .pImageInfo = JUNK,
                .pTexelBufferView = JUNK);
    write_alone(t, OF_TEXELS(UNIFORM_TEXEL_BUFFER, make_buffer_view(t, texels)), .pImageInfo = JUNK,
                .pBufferInfo = JUNK);
    write_alone(t, OF_IMAGE(SAMPLED_IMAGE, make_view(t, make_image(t)), .sampler = JUNK),
                .pBufferInfo = JUNK, .pTexelBufferView = JUNK);
    write_alone(t, OF_IMAGE(SAMPLER, JUNK, .sampler = make_sampler(t), .imageLayout = 12345));
    EXPECT_EQ(test_driver_calls("vkUpdateDescriptorSets"), 4);
}

DEVICE_TEST(set, ignores_the_sampler_where_it_is_immutable, .test_driver = true)
{
    VkSampler sampler = make_sampler(t);
    Kernel kernel = make_kernel(
        t, "sets/sample.comp",
        make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER, .pImmutableSamplers = &sampler)));
    write_descriptor(
        t, kernel.set, 0,
        OF_IMAGE(COMBINED_IMAGE_SAMPLER, make_view(t, make_image(t)), .sampler = JUNK));
    EXPECT_EQ(end_commands(t, record_kernel(t, kernel)), VK_SUCCESS);
}

DEVICE_TEST(set, a_push_ignores_its_set_and_immutable_samplers, .test_driver = true,
            .no_khronos = true, .extensions = "VK_KHR_push_descriptor")
{
    VkSampler sampler = make_sampler(t);
    Kernel kernel = make_push_kernel(t, NULL, BINDING(0, SAMPLER, .pImmutableSamplers = &sampler));
    VkCommandBuffer commands = begin_commands(t);
    push_descriptor(commands, kernel.layout, 0, .dstSet = JUNK, .pImageInfo = JUNK);
    EXPECT_EQ(end_commands(t, commands), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkCmdPushDescriptorSetKHR"), 1);
}

RULE_TEST(set, buffer_range)
{
    write_alone(
        t, OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t), .offset = 768, .range = 256 + wrong));
}

RULE_VARIANT(set, buffer_range, offset)
{
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t), .offset = wrong ? 1024 : 768));
}

RULE_VARIANT(set, buffer_range, empty)
{
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t), .range = !wrong));
}

RULE_VARIANT(set, buffer_range, wrapping)
{
    write_alone(t, OF_BUFFER(STORAGE_BUFFER, make_shader_buffer(t), .offset = 256,
                             .range = wrong ? UINT64_MAX - 255 : 256));
}

RULE_VARIANT(set, buffer_range, through_a_template, .blocked = "vkUpdateDescriptorSetWithTemplate",
             .message = "element 1")
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(0, UNIFORM_BUFFER, .descriptorCount = 2));
    VkBuffer buffer = make_shader_buffer(t);
    struct {
        void *between;
        VkDescriptorBufferInfo info;
    } data[] = {{JUNK, {buffer, 0, 1024}}, {JUNK, {buffer, 0, 1024 + wrong}}};
    VkDescriptorUpdateTemplate update = make_template(
        t, layout, {0, 0, 2, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, sizeof(void *), sizeof data[0]});
    vkUpdateDescriptorSetWithTemplate(t->device, make_set(t, layout), update, data);
}

RULE_VARIANT(set, buffer_range, pushed, .extensions = "VK_KHR_push_descriptor")
{
    Kernel kernel = make_push_kernel(t, NULL, BINDING(0, UNIFORM_BUFFER));
    push_descriptor(begin_commands(t), kernel.layout, 0,
                    OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t), .range = 1024 + wrong));
}

RULE_TEST(set, buffer_usage)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT
                                                    : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    write_alone(t, OF_BUFFER(STORAGE_BUFFER_DYNAMIC, buffer));
}

RULE_VARIANT(set, buffer_usage, texels)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT
                                                    : VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT);
    write_alone(t, OF_TEXELS(STORAGE_TEXEL_BUFFER, make_buffer_view(t, buffer)));
}

RULE_TEST(set, buffer_offset_device)
{
    VkDeviceSize offset = t->limits.minUniformBufferOffsetAlignment / (wrong ? 2 : 1);
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t), .offset = offset));
}

RULE_TEST(set, buffer_offset_webgpu)
{
    write_alone(t, OF_BUFFER(STORAGE_BUFFER, make_shader_buffer(t), .offset = wrong ? 128 : 256));
}

RULE_TEST(set, buffer_size_device)
{
    VkBuffer buffer = make_buffer(t, .size = t->limits.maxUniformBufferRange + wrong,
                                  .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, buffer));
}

RULE_TEST(set, buffer_size_webgpu, .test_driver = true)
{
    VkBuffer buffer =
        make_buffer(t, .size = 65536 + wrong, .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    write_alone(t, OF_BUFFER(UNIFORM_BUFFER, buffer));
}

RULE_TEST(set, storage_size_multiple)
{
    write_alone(t, OF_BUFFER(STORAGE_BUFFER, make_shader_buffer(t), .range = wrong ? 6 : 8));
}

RULE_TEST(set, image_usage)
{
    VkImage image = make_image(t, .usage = wrong ? VK_IMAGE_USAGE_SAMPLED_BIT : STORAGE);
    write_alone(t, OF_IMAGE(STORAGE_IMAGE, make_view(t, image)));
}

RULE_VARIANT(set, image_usage, of_the_view)
{
    VkImageViewUsageCreateInfo usage = {STYPE(IMAGE_VIEW_USAGE_CREATE_INFO),
                                        .usage = wrong ? STORAGE : VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_SAMPLED_BIT | STORAGE);
    write_alone(t, OF_IMAGE(SAMPLED_IMAGE, make_view(t, image, .pNext = &usage)));
}

RULE_TEST(set, image_single_aspect)
{
    VkImageAspectFlags aspects =
        VK_IMAGE_ASPECT_DEPTH_BIT | (wrong ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
    VkImage image = make_image(t, .format = VK_FORMAT_D32_SFLOAT_S8_UINT);
    write_alone(
        t, OF_IMAGE(SAMPLED_IMAGE, make_view(t, image, .subresourceRange.aspectMask = aspects)));
}

RULE_TEST(set, image_layout)
{
    VkImageLayout layout =
        wrong ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    write_alone(t, OF_IMAGE(SAMPLED_IMAGE, make_view(t, make_image(t)), .imageLayout = layout));
}

RULE_VARIANT(set, image_layout, storage)
{
    VkImageLayout layout =
        wrong ? VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL;
    VkImageView view = make_view(t, make_image(t, .usage = STORAGE));
    write_alone(t, OF_IMAGE(STORAGE_IMAGE, view, .imageLayout = layout));
}

RULE_TEST(set, image_2d_of_3d)
{
    VkImage image = make_image(t, .imageType = VK_IMAGE_TYPE_3D,
                               .flags = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT);
    VkImageViewType type = wrong ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_3D;
    write_alone(t, OF_IMAGE(SAMPLED_IMAGE, make_view(t, image, .viewType = type)));
}

RULE_VARIANT(set, image_2d_of_3d, feature, .extensions = "VK_EXT_image_2d_view_of_3d",
             .disable = wrong ? "image2DViewOf3D" : NULL)
{
    VkImage image = make_image(t, .imageType = VK_IMAGE_TYPE_3D, .usage = STORAGE,
                               .flags = VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT);
    write_alone(t, OF_IMAGE(STORAGE_IMAGE, make_view(t, image, .viewType = VK_IMAGE_VIEW_TYPE_2D)));
}

RULE_TEST(set, storage_image_swizzle)
{
    VkImageView view =
        make_view(t, make_image(t, .usage = STORAGE),
                  .components.r = wrong ? VK_COMPONENT_SWIZZLE_G : VK_COMPONENT_SWIZZLE_R);
    write_alone(t, OF_IMAGE(STORAGE_IMAGE, view));
}

RULE_TEST(set, storage_image_view)
{
    VkImage image = make_image(t, .usage = STORAGE, .mipLevels = 2);
    write_alone(
        t, OF_IMAGE(STORAGE_IMAGE, make_view(t, image, .subresourceRange.levelCount = 1 + wrong)));
}

RULE_VARIANT(set, storage_image_view, cube)
{
    VkImage image = make_image(t, .usage = STORAGE, .arrayLayers = 6,
                               .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT);
    VkImageViewType type = wrong ? VK_IMAGE_VIEW_TYPE_CUBE : VK_IMAGE_VIEW_TYPE_2D_ARRAY;
    write_alone(t, OF_IMAGE(STORAGE_IMAGE, make_view(t, image, .viewType = type,
                                                     .subresourceRange.layerCount = 6)));
}
