// Vulkan that the layer has not reviewed puts in doubt only what it touches, and is counted.
#include "registry/doubts.h"
#include "support/builders.h"

#include <string.h>

#define FUTURE_EXTENSION "VK_VENDOR_from_the_future"
#define FUTURE_TYPE ((VkStructureType)1009999000)
#define FUTURE_VALUE 1009999000

static const VkBaseInStructure future_struct = {FUTURE_TYPE};

static void offer_the_future(TestDriverConfig *config)
{
    config->extra_extensions = FUTURE_EXTENSION;
}

#define FROM_THE_FUTURE \
    .configure = offer_the_future, .no_khronos = true, .extensions = FUTURE_EXTENSION

static const char *unchecked(Test *t)
{
    close_device(t);
    const char *found = strstr(read_report(t), "\"unchecked\":");
    return found ? found : "";
}

static VkResult fill(Test *t, VkBuffer buffer, VkDeviceSize size)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, buffer, 0, size, 0);
    return vkEndCommandBuffer(commands);
}

DEVICE_TEST(newer, an_unknown_extension_alone_lifts_no_rule, FROM_THE_FUTURE)
{
    EXPECT(!make_sampler(t, .minLod = 2, .maxLod = 1));
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
    vkDestroyBuffer(t->device, (VkBuffer)0x1234, NULL);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
    EXPECT_CONTAINS(unchecked(t), "{\"objects\":{},\"recordings\":{},\"calls\":{}}");
    EXPECT_CONTAINS(read_report(t), "\"safety\":\"enforce\"");
}

static void claim_a_future_version(TestDriverConfig *config)
{
    config->properties.apiVersion = VK_MAKE_API_VERSION(0, 1, 9, 0);
}

static void chain_future_features(VkDeviceCreateInfo *info)
{
    static VkBaseInStructure features = {FUTURE_TYPE};
    features.pNext = info->pNext;
    info->pNext = &features;
}

DEVICE_TEST(newer, an_unknown_version_may_hold_any_feature, .configure = claim_a_future_version,
            .no_khronos = true, .api_version = VK_MAKE_API_VERSION(0, 1, 9, 0),
            .disable = "samplerAnisotropy", .edit_device = chain_future_features)
{
    EXPECT(make_sampler(t, .anisotropyEnable = VK_TRUE, .maxAnisotropy = 2));
    EXPECT(!make_sampler(t, .minLod = 2, .maxLod = 1));
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
    EXPECT_CONTAINS(unchecked(t), "\"objects\":{\"unknown-struct\":1}");
}

DEVICE_TEST(newer, unknown_values_pass_and_are_counted, FROM_THE_FUTURE)
{
    EXPECT(make_sampler(t, .magFilter = (VkFilter)FUTURE_VALUE, .minLod = 2, .maxLod = 1));
    EXPECT(make_sampler(t, .flags = 1U << 30));
    EXPECT(make_sampler(t));
    EXPECT_CONTAINS(unchecked(t), "\"objects\":{\"unknown-value\":2}");
    EXPECT_CONTAINS(read_log(t), "not fully checked: objects 2 (unknown-value)");
}

static PFN_vkEnumerateDeviceExtensionProperties list_extensions;

static VkResult list_later_revisions(VkPhysicalDevice physical, const char *layer, uint32_t *count,
                                     VkExtensionProperties *list)
{
    VkResult result = list_extensions(physical, layer, count, list);
    for (uint32_t i = 0; list && i < *count; i++)
        list[i].specVersion = 1000;
    return result;
}

static void offer_later_revisions(TestDriverConfig *config)
{
    list_extensions = (PFN_vkEnumerateDeviceExtensionProperties)test_driver_replace(
        "vkEnumerateDeviceExtensionProperties", (PFN_vkVoidFunction)list_later_revisions);
}

TEST(newer, a_later_revision_of_an_enabled_extension_may_bring_values)
{
    for (int enabled = 0; enabled < 2; enabled++) {
        Test *t = open_device(.configure = offer_later_revisions, .no_khronos = true,
                              .extensions = enabled ? "VK_EXT_discard_rectangles" : NULL);
        EXPECT_EQ(make_sampler(t, .magFilter = (VkFilter)FUTURE_VALUE) != NULL, enabled);
        EXPECT_UNCAPTURED(t, enabled ? "" : "device.enum-valid");
        close_device(t);
    }
}

DEVICE_TEST(newer, an_unknown_struct_lifts_a_buffers_usage_but_not_its_size, FROM_THE_FUTURE)
{
    VkBuffer doubted = make_buffer(t, .pNext = &future_struct, .size = 64, .usage = 0);
    VkBuffer known = make_buffer(t, .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    EXPECT_EQ(fill(t, doubted, 64), VK_SUCCESS);
    EXPECT_NE(fill(t, doubted, 68), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "copy.write-bounds");
    EXPECT_NE(fill(t, known, 4), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "copy.buffer-usage");
    EXPECT_CONTAINS(unchecked(t), "{\"objects\":{\"unknown-struct\":1},"
                                  "\"recordings\":{\"unchecked-object\":2}");
    EXPECT_CONTAINS(read_report(t), "\"recordings\":3,");
}

DEVICE_TEST(newer, a_view_takes_on_the_doubt_about_its_image, FROM_THE_FUTURE)
{
    VkImage image =
        make_image(t, .pNext = &future_struct, .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    EXPECT(make_view(t, image));
    EXPECT(!make_view(t, image, .subresourceRange.baseMipLevel = 9));
    EXPECT_UNCAPTURED(t, "view.mip-range");
    EXPECT_CONTAINS(unchecked(t), "\"objects\":{\"unknown-struct\":1,\"unchecked-object\":1}");
}

DEVICE_TEST(newer, an_unknown_struct_means_nothing_without_an_unknown_extension,
            .test_driver = true, .no_khronos = true)
{
    EXPECT(!make_sampler(t, .pNext = &future_struct, .minLod = 2, .maxLod = 1));
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
}

DEVICE_TEST(newer, a_call_with_an_unknown_struct_is_counted, FROM_THE_FUTURE)
{
    vkQueueSubmit(t->queue, 1, &(VkSubmitInfo){STYPE(SUBMIT_INFO), &future_struct}, NULL);
    EXPECT_CONTAINS(unchecked(t), "\"calls\":{\"unknown-struct\":1}");
}

static VkResult dispatch_with_nothing_bound(Test *t)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdDispatch(commands, 1, 1, 1);
    return vkEndCommandBuffer(commands);
}

DEVICE_TEST(newer, a_fetched_command_lifts_only_what_it_could_change, FROM_THE_FUTURE)
{
    fetch_newer_command(t, "vkCmdSetFutureStateVENDOR");
    fetch_newer_command(t, "vkGetFutureVENDOR");
    EXPECT_NE(dispatch_with_nothing_bound(t), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "bind.pipeline-bound");
    fetch_newer_command(t, "vkCmdFutureVENDOR");
    EXPECT_EQ(dispatch_with_nothing_bound(t), VK_SUCCESS);
    EXPECT_CONTAINS(unchecked(t), "\"recordings\":{\"unknown-command\":1}");
}

DEVICE_TEST(newer, what_no_extension_can_lift_stays_refused, FROM_THE_FUTURE)
{
    fetch_newer_command(t, "vkCmdFutureVENDOR");
    fetch_newer_command(t, "vkFutureVENDOR");
    VkBuffer buffer = make_buffer(t, .size = 64);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, (VkBuffer)0x1234, 0, 4, 0);
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 1);
    vkCmdFillBuffer(commands, buffer, 0, 68, 0);
    EXPECT_NE(vkEndCommandBuffer(commands), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "copy.write-bounds");

    vkCmdFillBuffer(make_command_buffer(t, NULL, VK_COMMAND_BUFFER_LEVEL_PRIMARY), buffer, 0, 4, 0);
    EXPECT_UNCAPTURED(t, "encoder.recording");

    vkDestroyBuffer(t->device, buffer, NULL);
    commands = begin_commands(t);
    vkCmdDrawIndirect(commands, buffer, 0, 1, 0); // in a pass that the layer has not seen begin
    EXPECT_NE(vkEndCommandBuffer(commands), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 1);
    EXPECT_CONTAINS(unchecked(t), "\"recordings\":{\"unknown-command\":1,\"unknown-handle\":1}");
}

DEVICE_TEST(newer, an_unseen_command_may_reuse_a_handle_of_its_own_kind, FROM_THE_FUTURE)
{
    VkSampler sampler = make_sampler(t);
    VkEvent event = make_event(t);
    vkDestroySampler(t->device, sampler, NULL);
    vkDestroyEvent(t->device, event, NULL);
    fetch_newer_command(t, "vkCreateFutureSamplersVENDOR");
    vkDestroySampler(t->device, sampler, NULL);
    EXPECT_EQ(test_driver_calls("vkDestroySampler"), 2);
    vkDestroyEvent(t->device, event, NULL);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
}

DEVICE_TEST(newer, an_unseen_command_may_have_ended_the_pass, FROM_THE_FUTURE)
{
    fetch_newer_command(t, "vkCmdEndRendering9VENDOR");
    VkBuffer buffer = make_buffer(t, .size = 64);
    VkRenderingInfo info = {STYPE(RENDERING_INFO), .renderArea.extent = {8, 8}, .layerCount = 1};
    for (VkDeviceSize size = 64; size <= 68; size += 4) {
        VkCommandBuffer commands = begin_commands(t);
        vkCmdBeginRendering(commands, &info);
        vkCmdFillBuffer(commands, buffer, 0, size, 0);
        vkCmdBeginRendering(commands, &info);
        vkEndCommandBuffer(commands);
        EXPECT_UNCAPTURED(t, size == 64 ? "" : "copy.write-bounds");
    }
}

DEVICE_TEST(newer, a_muted_mistake_leaves_the_rest_of_its_recording_checked, .test_driver = true,
            .no_khronos = true, .settings = "mute=draw.vertex-slot")
{
    VkBuffer buffer = make_buffer(t, .size = 64);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindVertexBuffers(commands, 1000, 1, &buffer, &(VkDeviceSize){0});
    vkCmdDispatch(commands, 1, 1, 1);
    vkEndCommandBuffer(commands);
    EXPECT_UNCAPTURED(t, "bind.pipeline-bound");
    EXPECT_CONTAINS(unchecked(t), "\"recordings\":{\"earlier-mistake\":1}");
}

DEVICE_TEST(newer, results_webgpu_gives_no_handle_that_an_unseen_command_could_get, FROM_THE_FUTURE,
            .settings = "results=webgpu")
{
    EXPECT_EQ(make_sampler(t, .minLod = 2, .maxLod = 1), VK_NULL_HANDLE);
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
}

static void offer_a_platforms_extensions(TestDriverConfig *config)
{
    config->extra_extensions =
        "VK_ANDROID_external_memory_android_hardware_buffer,VK_KHR_portability_subset";
}

DEVICE_TEST(newer, platform_and_provisional_extensions_cost_no_protection,
            .configure = offer_a_platforms_extensions, .no_khronos = true,
            .extensions = "VK_ANDROID_external_memory_android_hardware_buffer,"
                          "VK_EXT_queue_family_foreign,VK_KHR_portability_subset")
{
    fetch_newer_command(t, "vkGetMemoryAndroidHardwareBufferANDROID");
    EXPECT(!make_sampler(t, .magFilter = (VkFilter)FUTURE_VALUE));
    EXPECT_UNCAPTURED(t, "device.enum-valid");
    vkDestroyBuffer(t->device, (VkBuffer)0x1234, NULL);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
}

TEST(newer, commands_are_known_by_their_names)
{
    EXPECT_EQ(command_changes("vkCmdBindIndexBuffer2KHR"), DOUBT_INDEX);
    EXPECT_EQ(command_changes("vkCmdEndRendering2KHR"), DOUBT_PASS);
    EXPECT_EQ(command_changes("vkCmdCopyMemoryKHR"), 0);
    EXPECT_EQ(command_changes("vkUnmapMemory2"), DOUBT_MAPPING);
    EXPECT_EQ(command_changes("vkCmdAnythingElse"), DOUBT_RECORDING | DOUBT_HANDLES);
}

static const char *every_extension(Test *t)
{
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(t->physical_device, NULL, &count, NULL);
    VkExtensionProperties *offered = test_allocate(count * sizeof *offered);
    vkEnumerateDeviceExtensionProperties(t->physical_device, NULL, &count, offered);
    const char *list = "";
    for (uint32_t i = 0; i < count; i++)
        list = test_format("%s,%s", list, offered[i].extensionName);
    return list;
}

// scripts/test-debian also runs this suite on a layer that was built with older headers.
TEST(any_build, every_extension_of_lavapipe_leaves_a_copy_past_the_end_refused)
{
    Test *plain = open_device(.no_layer = true, .no_khronos = true);
    Test *t = open_device(.no_khronos = true, .no_extension = true,
                          .api_version = plain->properties.apiVersion,
                          .extensions = every_extension(plain));
    VkBuffer source = make_buffer(t, .size = 64);
    VkBuffer destination = make_buffer(t, .size = 64);
    for (VkDeviceSize size = 64; size <= 68; size += 4) {
        VkCommandBuffer commands = begin_commands(t);
        vkCmdCopyBuffer(commands, source, destination, 1, &(VkBufferCopy){.size = size});
        EXPECT_EQ(submit_and_wait(t, commands),
                  size == 64 ? VK_SUCCESS : VK_ERROR_VALIDATION_FAILED_EXT);
    }
    EXPECT_CONTAINS(line_containing(read_report(t), "copy.buffer-bounds"), "\"refused\":true");
}
