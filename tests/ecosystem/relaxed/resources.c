// What extensions relax for images, memory, descriptors, fences and devices.
#include "ecosystem/relaxed/relaxed.h"
#include "registry/structures.h"
#include "support/bound_sets.h"
#include "support/copies.h"
#include "support/in_flight.h"
#include "support/passes.h"

#define SCARCE_FORMAT VK_FORMAT_R32_SFLOAT

static VkFormatFeatureFlags2 wide_features;
static PFN_vkGetPhysicalDeviceFormatProperties2 get_format_properties;

static void add_wide_features(VkPhysicalDevice device, VkFormat format, VkFormatProperties2 *answer)
{
    get_format_properties(device, format, answer);
    VkFormatProperties3 *wide = (VkFormatProperties3 *)CHAINED(answer, VkFormatProperties3);
    if (wide && format == SCARCE_FORMAT)
        wide->optimalTilingFeatures |= wide_features;
}

// The format can be sampled and blitted, but not filtered or drawn to, unless `more` says so.
static void make_format_scarce(VkFormatFeatureFlags2 more)
{
    VkFormatFeatureFlags features =
        VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_BLIT_SRC_BIT |
        VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    test_driver_set_format(SCARCE_FORMAT, (VkFormatProperties){.optimalTilingFeatures = features});
    wide_features = more;
    get_format_properties = (PFN_vkGetPhysicalDeviceFormatProperties2)test_driver_replace(
        "vkGetPhysicalDeviceFormatProperties2", (PFN_vkVoidFunction)add_wide_features);
}

static void sample(Test *t, VkSampler sampler, VkImageLayout layout)
{
    Kernel kernel =
        make_kernel(t, "sets/sample.comp", make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER)));
    VkImageView view = make_view(t, make_image(t, .format = SCARCE_FORMAT));
    write_descriptor(
        t, kernel.set, 0,
        OF_IMAGE(COMBINED_IMAGE_SAMPLER, view, .sampler = sampler, .imageLayout = layout));
    record_kernel(t, kernel);
}

#define FILTERS_UP_TO_2D (UINT64_C(1) << 45)

RELAXES(IMG_filter_linear_2d, sampling, "set.filterable-device")
{
    make_format_scarce(relaxed ? FILTERS_UP_TO_2D : 0);
    sample(t, make_sampler(t, .magFilter = VK_FILTER_LINEAR), GENERAL_LAYOUT);
}

RELAXES(IMG_filter_linear_2d, blit_but_not_of_a_volume, "copy.blit-formats")
{
    make_format_scarce(FILTERS_UP_TO_2D);
    VkImage source = make_image(t, .format = SCARCE_FORMAT,
                                .imageType = relaxed ? VK_IMAGE_TYPE_2D : VK_IMAGE_TYPE_3D);
    blit_image(t, source, make_image(t), VK_FILTER_LINEAR);
}

RELAXES(QCOM_filter_cubic_clamp, reduction, "set.filterable-device")
{
    make_format_scarce(0);
    const void *reduction =
        struct_if(relaxed, VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO, 1000521000);
    sample(t, make_sampler(t, .pNext = reduction, .magFilter = VK_FILTER_LINEAR), GENERAL_LAYOUT);
}

RELAXES(NV_linear_color_attachment, format_feature, "pass.color-format")
{
    make_format_scarce(VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV);
    make_render_pass(t, .colors[0] = SCARCE_FORMAT);
}

RELAXES(EXT_attachment_feedback_loop_layout, sampled, "set.image-layout")
{
    sample(t, make_sampler(t),
           relaxed ? VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT
                   : VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL);
}

RELAXES(EXT_zero_initialize_device_memory, initial_layout, "texture.initial-layout")
{
    make_image(t, .initialLayout = (VkImageLayout)1000620000);
}

RELAXES(QCOM_rotated_copy_commands, bounds, "copy.image-bounds")
{
    VkBufferImageCopy2 region = {STYPE(BUFFER_IMAGE_COPY_2),
                                 struct_if(relaxed,
                                           VK_STRUCTURE_TYPE_COPY_COMMAND_TRANSFORM_INFO_QCOM,
                                           VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR),
                                 FIRST_LAYER(imageSubresource), .imageExtent = {4, 16, 1}};
    vkCmdCopyBufferToImage2(
        begin_commands(t),
        &(VkCopyBufferToImageInfo2){STYPE(COPY_BUFFER_TO_IMAGE_INFO_2), NULL, make_buffer(t),
                                    make_image(t, .extent.height = 4), GENERAL_LAYOUT, 1, &region});
}

#ifdef VK_EXT_texture_compression_astc_3d
// Three slices are one block deep, and go to three layers.
RELAXES(EXT_texture_compression_astc_3d, copy_to_layers, "copy.slice-counts", .unchecked = true)
{
    VkFormat texels = VK_FORMAT_R32G32B32A32_UINT;
    VkImage source =
        make_volume(t, .format = relaxed ? VK_FORMAT_ASTC_3x3x3_UNORM_BLOCK_EXT : texels);
    copy_image(t, source, make_image(t, .format = texels, .arrayLayers = 3),
               .extent = {3, 3, relaxed ? 3 : 1}, .dstSubresource.layerCount = 3);
}
#endif

static void make_a_tile_heap(TestDriverConfig *config)
{
    config->memory.memoryHeaps[0].flags |= 0x8;
}

RELAXES(QCOM_tile_memory_heap, size, "memory.bind-range", .unchecked = true,
        .setup.configure = make_a_tile_heap)
{
    VkDeviceMemory memory =
        make_memory(t, .allocationSize = 64, .memoryTypeIndex = TEST_MEMORY_DEVICE_LOCAL);
    vkBindImageMemory(t->device, make_unbound_image(t), memory, 0);
}

static void lower_storage_range(TestDriverConfig *config)
{
    config->properties.limits.maxStorageBufferRange = 512;
}

RELAXES(EXT_shader_64bit_indexing, storage_range, "set.buffer-size-device",
        .setup.configure = lower_storage_range)
{
    VkDescriptorSet set = make_set(t, make_set_layout(t, BINDING(0, STORAGE_BUFFER)));
    write_descriptor(t, set, 0, OF_BUFFER(STORAGE_BUFFER, make_shader_buffer(t)));
}

RELAXES(KHR_maintenance7, dynamic_buffers, "pipeline-layout.total-limits-device")
{
    uint32_t count = t->limits.maxDescriptorSetUniformBuffersDynamic + 1;
    layout_of_sets(
        t, make_set_layout(t, BINDING(0, UNIFORM_BUFFER_DYNAMIC, .descriptorCount = count)));
}

RELAXES(VALVE_descriptor_set_host_mapping, unwritten, "bind.descriptors-valid", .unchecked = true)
{
    Kernel kernel = make_uniform_kernel(t);
    if (relaxed)
        vkGetDescriptorSetHostMappingVALVE(t->device, kernel.set, &(void *){NULL});
    submit_and_wait(t, record_kernel(t, kernel));
}

RELAXES(VALVE_mutable_descriptor_type, binding, "set-layout.type-and-stages")
{
    VkMutableDescriptorTypeListEXT types = {COUNTED(
        VkDescriptorType, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER)};
    VkMutableDescriptorTypeCreateInfoEXT lists = {STYPE(MUTABLE_DESCRIPTOR_TYPE_CREATE_INFO_EXT),
                                                  NULL, 1, &types};
    VkDescriptorSetLayout layout =
        create_set_layout(t, (VkDescriptorSetLayoutCreateInfo){
                                 .pNext = &lists, .bindingCount = 1, &BINDING(0, MUTABLE_VALVE)});
    if (!layout)
        return;
    Kernel kernel = make_kernel(t, "sets/uniform.comp", layout);
    write_new_uniform(t, kernel.set, 0);
    record_kernel(t, kernel);
}

RELAXES(EXT_display_control, fence, "submit.fence-ready")
{
    VkFence fence = VK_NULL_HANDLE;
    if (relaxed)
        vkRegisterDeviceEventEXT(t->device, &(VkDeviceEventInfoEXT){STYPE(DEVICE_EVENT_INFO_EXT)},
                                 NULL, &fence);
    else
        fence = make_fence(t, false);
    for (int i = 0; i < 2; i++) {
        submit_batch(t, .fence = fence);
        vkQueueWaitIdle(t->queue);
    }
}

RELAXES(NV_low_latency2, wait_behind_a_sleep, "submit.semaphore-wait")
{
    VkSemaphore sleep = make_timeline(t, 0);
    VkSemaphore binary = make_semaphore(t);
    submit_batch(t, .wait = sleep, .wait_value = 1, .signal = binary);
    submit_batch(t, .wait = binary);
    signal_timeline(t, sleep, 1);
}

static void offer_maintenance9(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_maintenance9";
}

static void request_no_queue(VkDeviceCreateInfo *info)
{
    info->queueCreateInfoCount = 0;
}

TEST(relaxed, KHR_maintenance9__no_queues)
{
    for (int relaxed = 0; relaxed < 2; relaxed++) {
        Test *t = open_device(.configure = offer_maintenance9, .no_khronos = true, .may_fail = true,
                              .edit_device = request_no_queue,
                              .extensions = relaxed ? "VK_KHR_maintenance9" : NULL);
        EXPECT_EQ(t->result == VK_SUCCESS, relaxed);
        close_device(t);
    }
}
