#include "support/in_flight.h"
#include "support/pipelines.h"
#include "support/rule.h"

#include <math.h>

// No scope can be open on a device that does not exist yet, so these errors go to the log.
static void expect_creation(Test *t, bool wrong, const char *rule)
{
    EXPECT_EQ(t->result, wrong ? VK_ERROR_VALIDATION_FAILED_EXT : VK_SUCCESS);
    if (wrong)
        EXPECT_CONTAINS(read_log(t), test_format("validation error [%s] in vkCreateDevice", rule));
    else
        EXPECT_STREQ(read_log(t), "");
}

CUSTOM_RULE_TEST(device, extension_dependencies)
{
    Test *t =
        open_device(.may_fail = true, .extensions = wrong ? "VK_EXT_graphics_pipeline_library"
                                                          : "VK_EXT_graphics_pipeline_library,"
                                                            "VK_KHR_pipeline_library");
    expect_creation(t, wrong, "device.extension-dependencies");
}

DEVICE_TEST(device, promoted_prerequisite_counts, .extensions = "VK_KHR_dynamic_rendering")
{
    EXPECT_STREQ(read_log(t), "");
}

static VkDeviceQueueCreateInfo *first_request(VkDeviceCreateInfo *info)
{
    return (VkDeviceQueueCreateInfo *)info->pQueueCreateInfos;
}

static void request_missing_family(VkDeviceCreateInfo *info)
{
    first_request(info)->queueFamilyIndex = 9;
}

static void request_too_many(VkDeviceCreateInfo *info)
{
    static const float priorities[64];
    first_request(info)->queueCount = COUNT_OF(priorities);
    first_request(info)->pQueuePriorities = priorities;
}

static void request_family_twice(VkDeviceCreateInfo *info)
{
    VkDeviceQueueCreateInfo *twice = test_allocate(2 * sizeof *twice);
    twice[0] = twice[1] = *first_request(info);
    info->pQueueCreateInfos = twice;
    info->queueCreateInfoCount = 2;
}

CUSTOM_RULE_TEST(device, queue_request)
{
    void (*const mistakes[])(VkDeviceCreateInfo *) = {request_missing_family, request_too_many,
                                                      request_family_twice};
    for (size_t i = 0; i < (wrong ? COUNT_OF(mistakes) : 1); i++) {
        Test *t = open_device(.may_fail = true, .edit_device = wrong ? mistakes[i] : NULL);
        expect_creation(t, wrong, "device.queue-request");
    }
}

RULE_VARIANT(device, queue_request, get_queue, .no_warn_run = "the driver has no such queue")
{
    VkQueue queue = t->queue;
    vkGetDeviceQueue(t->device, 0, wrong ? 40 : 0, &queue);
    EXPECT_EQ(queue, wrong ? VK_NULL_HANDLE : t->queue);
}

RULE_VARIANT(device, queue_request, command_pool)
{
    make_command_pool(t, wrong ? 40 : 0, 0);
}

static void ask_for_priority_two(VkDeviceCreateInfo *info)
{
    static const float priorities[] = {2, 2, 2, 2};
    first_request(info)->pQueuePriorities = priorities;
}

CUSTOM_RULE_TEST(device, float_in_range)
{
    Test *t = open_device(.may_fail = true, .edit_device = wrong ? ask_for_priority_two : NULL);
    expect_creation(t, wrong, "device.float-in-range");
}

RULE_TEST(device, handle_alive, .message = "sampler \"twice\", which has been destroyed")
{
    VkSampler sampler = make_sampler(t);
    set_label(t, SAMPLER, sampler, "twice");
    vkDestroySampler(t->device, sampler, NULL);
    vkDestroySampler(t->device, wrong ? sampler : VK_NULL_HANDLE, NULL);
}

RULE_VARIANT(device, handle_alive, wrong_type, .message = "not a live buffer")
{
    VkBuffer buffer = wrong ? (VkBuffer)make_sampler(t) : make_buffer(t);
    vkCmdFillBuffer(begin_commands(t), buffer, 0, 4, 0);
}

RULE_VARIANT(device, handle_alive, null, .message = "event is VK_NULL_HANDLE")
{
    vkSetEvent(t->device, wrong ? VK_NULL_HANDLE : make_event(t));
}

RULE_VARIANT(device, handle_alive, in_a_barrier, .message = "pImageMemoryBarriers[0]: image")
{
    VkImage image = make_image(t);
    VkCommandBuffer commands = begin_commands(t);
    VkImageMemoryBarrier barrier = {STYPE(IMAGE_MEMORY_BARRIER), .image = image,
                                    .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                    .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    if (wrong)
        vkDestroyImage(t->device, image, NULL);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}

RULE_VARIANT(device, handle_alive, freed_twice, .no_warn_run = "the driver would free it again")
{
    VkCommandPool pool = make_command_pool(t, 0, 0);
    VkCommandBuffer buffers[2] = {make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY)};
    buffers[1] = wrong ? buffers[0] : VK_NULL_HANDLE;
    vkFreeCommandBuffers(t->device, pool, 2, buffers);
}

RULE_VARIANT(device, handle_alive, other_pool, .no_warn_run = "it would corrupt the driver's pools")
{
    VkCommandPool pool = make_command_pool(t, 0, 0);
    VkCommandBuffer buffer = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    vkFreeCommandBuffers(t->device, wrong ? make_command_pool(t, 0, 0) : pool, 1, &buffer);
}

DEVICE_TEST(device, freed_command_buffer_is_not_read)
{
    PFN_vkBeginCommandBuffer begin =
        (PFN_vkBeginCommandBuffer)vkGetDeviceProcAddr(t->device, "vkBeginCommandBuffer");
    VkCommandPool pool = make_command_pool(t, 0, 0);
    VkCommandBuffer buffer = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    set_label(t, COMMAND_BUFFER, buffer, "gone");
    vkDestroyCommandPool(t->device, pool, NULL);
    EXPECT_EQ(begin(buffer, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO)}),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "device.handle-alive"), "command buffer \"gone\"");
}

RULE_TEST(device, handle_same_device, .message = "belongs to another device")
{
    Test *other = open_sibling(t);
    vkSetEvent(t->device, make_event(wrong ? other : t));
    close_device(other);
}

RULE_VARIANT(device, handle_same_device, command_buffer)
{
    Test *other = open_sibling(t);
    submit_and_wait(t, record_fill(wrong ? other : t, VK_NULL_HANDLE, 0));
    close_device(other);
}

RULE_TEST(device, struct_well_formed, .message = "VkEventCreateInfo")
{
    VkEventCreateInfo info = {wrong ? VK_STRUCTURE_TYPE_FENCE_CREATE_INFO
                                    : VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    VkEvent event = VK_NULL_HANDLE;
    vkCreateEvent(t->device, &info, NULL, &event);
}

RULE_VARIANT(device, struct_well_formed, null_array, .message = "pMemoryBarriers is NULL")
{
    vkCmdPipelineBarrier(begin_commands(t), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, wrong, NULL, 0, NULL, 0, NULL);
}

DEVICE_TEST(device, unknown_struct_is_passed_on_unread, .test_driver = true, .no_khronos = true)
{
    VkBaseInStructure unknown = {(VkStructureType)1099999999};
    EXPECT(make_sampler(t, .pNext = &unknown));
    EXPECT(make_buffer(t, .pNext = &unknown));
    EXPECT(make_image(t, .pNext = &unknown));
}

RULE_TEST(device, enum_valid, .message = "magFilter holds 7, which is not a defined VkFilter")
{
    make_sampler(t, .magFilter = wrong ? (VkFilter)7 : VK_FILTER_LINEAR);
}

RULE_VARIANT(device, enum_valid, of_an_extension, .message = "needs VK_EXT_non_seamless_cube_map",
             .extensions = wrong ? NULL : "VK_EXT_non_seamless_cube_map")
{
    make_sampler(t, .flags = VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT);
}

RULE_VARIANT(device, enum_valid, only_where_used, .test_driver = true)
{
    make_sampler(t, .compareEnable = wrong, .compareOp = (VkCompareOp)99,
                 .borderColor = (VkBorderColor)99);
}

RULE_TEST(device, feature_enabled, .disable = wrong ? "samplerMirrorClampToEdge" : NULL)
{
    make_sampler(t, .addressModeW = VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE);
}

RULE_TEST(device, float_finite)
{
    make_sampler(t, .maxLod = wrong ? INFINITY : VK_LOD_CLAMP_NONE);
}

RULE_TEST(device, no_foreign_extensions, .test_driver = true,
          .extensions = "VK_EXT_discard_rectangles,VK_KHR_deferred_host_operations,"
                        "VK_KHR_acceleration_structure",
          .message = "VK_KHR_acceleration_structure")
{
    VkAccelerationStructureCreateInfoKHR info = {
        STYPE(ACCELERATION_STRUCTURE_CREATE_INFO_KHR), .size = 256,
        .buffer = make_buffer(t, .usage = VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR)};
    VkAccelerationStructureKHR structure = VK_NULL_HANDLE;
    if (wrong)
        vkCreateAccelerationStructureKHR(t->device, &info, NULL, &structure);
}

static void ask_for_protected_queue(VkDeviceCreateInfo *info)
{
    first_request(info)->flags = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT;
}

CUSTOM_RULE_TEST(device, no_groups_or_protected)
{
    Test *t = open_device(.test_driver = true, .settings = "portability=enforce", .may_fail = true,
                          .edit_device = wrong ? ask_for_protected_queue : NULL);
    expect_creation(t, wrong, "device.no-groups-or-protected");
}
