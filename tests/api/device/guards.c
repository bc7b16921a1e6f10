// What the generator derives from vk.xml: pointers, callbacks, chains, lengths and masks.
#include "support/rule.h"

#include <stdlib.h>
#include <unistd.h>

#define CRASHES .no_warn_run = "the driver would crash"
#define SPINS .no_warn_run = "the driver would never return"

RULE_VARIANT(device, struct_well_formed, map_into_null, CRASHES,
             .message = "ppData is NULL\n  VUID-vkMapMemory-ppData-parameter")
{
    void *data = NULL;
    vkMapMemory(t->device, make_memory(t), 0, 4, 0, wrong ? NULL : &data);
}

static void *reallocate(void *user, void *old, size_t size, size_t alignment,
                        VkSystemAllocationScope scope)
{
    return realloc(old, size);
}

static void *allocate(void *user, size_t size, size_t alignment, VkSystemAllocationScope scope)
{
    return malloc(size);
}

static void release(void *user, void *memory)
{
    free(memory);
}

static void note_freeing(void *user, size_t size, VkInternalAllocationType type,
                         VkSystemAllocationScope scope)
{
}

static const VkAllocationCallbacks sound = {NULL, allocate, reallocate, release};
static const VkAllocationCallbacks zeroed;
static const VkEventCreateInfo event_info = {STYPE(EVENT_CREATE_INFO)};

RULE_VARIANT(device, struct_well_formed, zeroed_allocator, CRASHES,
             .message = "pfnAllocation is NULL\n  VUID-VkAllocationCallbacks-pfnAllocation-00632")
{
    VkEvent event = VK_NULL_HANDLE;
    vkCreateEvent(t->device, &event_info, wrong ? &zeroed : &sound, &event);
    vkDestroyEvent(t->device, event, &sound);
}

RULE_VARIANT(device, struct_well_formed, allocator_of_a_destruction, CRASHES,
             .message = "pfnFree is NULL")
{
    VkEvent event = VK_NULL_HANDLE;
    vkCreateEvent(t->device, &event_info, &sound, &event);
    if (wrong)
        vkDestroyEvent(t->device, event, &(VkAllocationCallbacks){NULL, allocate, reallocate});
    vkDestroyEvent(t->device, event, &sound);
}

DEVICE_TEST(device, half_a_pair_of_callbacks_is_only_reported, .test_driver = true,
            .no_khronos = true)
{
    VkAllocationCallbacks half = sound;
    half.pfnInternalFree = note_freeing;
    VkEvent event = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateEvent(t->device, &event_info, &half, &event), VK_SUCCESS);
    EXPECT_CONTAINS(read_warnings(t), "only one of pfnInternalAllocation and pfnInternalFree");
    vkDestroyEvent(t->device, event, &sound);
}

RULE_VARIANT(device, struct_well_formed, chain_loops, SPINS,
             .message = "loops, and never ends\n  VUID-VkBufferCreateInfo-pNext-pNext")
{
    VkExternalMemoryBufferCreateInfo link = {STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO)};
    link.pNext = wrong ? &link : NULL;
    make_unbound_buffer(t, .pNext = &link);
}

RULE_VARIANT(device, struct_well_formed, chain_without_extensions_loops, SPINS, .message = "loops")
{
    VkCommandPoolCreateInfo info = {STYPE(COMMAND_POOL_CREATE_INFO)};
    info.pNext = wrong ? &info : NULL;
    VkCommandPool pool = VK_NULL_HANDLE;
    vkCreateCommandPool(t->device, &info, NULL, &pool);
}

// These hooks guard their batches themselves, and read a chain to learn what is ignored.
RULE_VARIANT(device, struct_well_formed, chain_of_a_submit_loops, SPINS, .message = "loops")
{
    VkProtectedSubmitInfo link = {STYPE(PROTECTED_SUBMIT_INFO)};
    link.pNext = wrong ? &link : NULL;
    vkQueueSubmit(t->queue, 1, &(VkSubmitInfo){STYPE(SUBMIT_INFO), .pNext = &link}, VK_NULL_HANDLE);
}

DEVICE_TEST(device, chain_of_a_pipeline_loops)
{
    VkPipelineRenderingCreateInfo link = {STYPE(PIPELINE_RENDERING_CREATE_INFO), .pNext = &link};
    VkGraphicsPipelineCreateInfo info = {STYPE(GRAPHICS_PIPELINE_CREATE_INFO), .pNext = &link};
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateGraphicsPipelines(t->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "device.struct-well-formed"), "loops");
}

static void ask_for_requirements(Test *t, VkMemoryRequirements2 *answer)
{
    VkBufferMemoryRequirementsInfo2 info = {STYPE(BUFFER_MEMORY_REQUIREMENTS_INFO_2),
                                            .buffer = make_unbound_buffer(t)};
    vkGetBufferMemoryRequirements2(t->device, &info, answer);
    EXPECT(answer->memoryRequirements.size);
}

RULE_VARIANT(device, struct_well_formed, chain_of_an_answer_loops, SPINS,
             .message = "pMemoryRequirements: the pNext chain of VkMemoryRequirements2 loops")
{
    VkMemoryDedicatedRequirements link = {STYPE(MEMORY_DEDICATED_REQUIREMENTS)};
    link.pNext = wrong ? &link : NULL;
    ask_for_requirements(t, &(VkMemoryRequirements2){STYPE(MEMORY_REQUIREMENTS_2), .pNext = &link});
}

RULE_TEST(device, output_type,
          .message = "is not that of VkMemoryRequirements2\n"
                     "  VUID-VkMemoryRequirements2-sType-sType")
{
    ask_for_requirements(
        t, &(VkMemoryRequirements2){wrong ? 0 : VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2});
}

RULE_TEST(device, chain_members,
          .message = "holds a VkExternalMemoryImageCreateInfo, which does not extend "
                     "VkBufferCreateInfo\n  VUID-VkBufferCreateInfo-pNext-pNext")
{
    VkExternalMemoryBufferCreateInfo own = {STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO)};
    VkExternalMemoryImageCreateInfo other = {STYPE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO)};
    make_unbound_buffer(t, .pNext = wrong ? (void *)&other : (void *)&own);
}

RULE_VARIANT(device, chain_members, repeated,
             .message = "more than one VkExternalMemoryBufferCreateInfo\n"
                        "  VUID-VkBufferCreateInfo-sType-unique")
{
    VkExternalMemoryBufferCreateInfo last = {STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO)};
    VkExternalMemoryBufferCreateInfo first = {STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO),
                                              .pNext = wrong ? &last : NULL};
    make_unbound_buffer(t, .pNext = &first);
}

// No extension has a struct for this chain.
static VkResult create_cache_with_junk(Test *t)
{
    VkPipelineCacheCreateInfo info = {STYPE(PIPELINE_CACHE_CREATE_INFO), .pNext = (const void *)8};
    VkPipelineCache cache = VK_NULL_HANDLE;
    return vkCreatePipelineCache(t->device, &info, NULL, &cache);
}

DEVICE_TEST(chains, junk_that_the_driver_does_not_read_is_let_through, .no_khronos = true)
{
    EXPECT_EQ(create_cache_with_junk(t), VK_SUCCESS);
    EXPECT_CONTAINS(read_warnings(t), "leads to no struct");
}

TEST(chains, junk_that_the_driver_reads_is_refused)
{
    if (access(SWIFTSHADER_MANIFEST, R_OK) != 0)
        SKIP("SwiftShader is not installed");
    Test *t = open_device(.driver = SWIFTSHADER_MANIFEST, .no_khronos = true);
    EXPECT_EQ(create_cache_with_junk(t), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_UNCAPTURED(t, "device.struct-well-formed");
}

static void request_slots_twice(VkDeviceCreateInfo *info)
{
    VkDevicePrivateDataCreateInfo *links = test_allocate(2 * sizeof *links);
    links[0] = (VkDevicePrivateDataCreateInfo){STYPE(DEVICE_PRIVATE_DATA_CREATE_INFO), links + 1};
    links[1] = (VkDevicePrivateDataCreateInfo){STYPE(DEVICE_PRIVATE_DATA_CREATE_INFO), info->pNext};
    info->pNext = links;
}

DEVICE_TEST(device, some_structs_may_repeat, .edit_device = request_slots_twice)
{
    EXPECT_STREQ(read_warnings(t), "");
}

RULE_TEST(device, count_nonzero,
          .message = "fenceCount must not be 0\n  VUID-vkResetFences-fenceCount-arraylength")
{
    vkResetFences(t->device, wrong ? 0 : 1, &(VkFence){make_fence(t, true)});
}

RULE_VARIANT(device, count_nonzero, in_another_parameter, .message = "commandBufferCount")
{
    VkCommandBufferAllocateInfo info = {STYPE(COMMAND_BUFFER_ALLOCATE_INFO),
                                        .commandPool = make_command_pool(t, 0, 0),
                                        .commandBufferCount = wrong ? 0 : 1};
    vkAllocateCommandBuffers(t->device, &info, &(VkCommandBuffer){0});
}

RULE_TEST(device, mask_nonzero, .message = "faceMask must not be 0")
{
    vkCmdSetStencilReference(begin_commands(t), wrong ? 0 : VK_STENCIL_FACE_FRONT_BIT, 1);
}

RULE_VARIANT(device, mask_nonzero, in_a_chain,
             .message = "VkImageStencilUsageCreateInfo: stencilUsage must not be 0")
{
    VkImageStencilUsageCreateInfo link = {STYPE(IMAGE_STENCIL_USAGE_CREATE_INFO),
                                          .stencilUsage = wrong ? 0 : VK_IMAGE_USAGE_SAMPLED_BIT};
    make_unbound_image(t, .pNext = &link);
}

// Instances and physical devices have no scopes, so their findings are read from the log.

DEVICE_TEST(physical_device, null_outputs_are_refused)
{
    VkPhysicalDevice physical = t->physical_device;
    vkGetPhysicalDeviceProperties(physical, NULL);
    vkGetPhysicalDeviceFeatures2(physical, NULL);
    vkGetPhysicalDeviceMemoryProperties(physical, NULL);
    vkGetPhysicalDeviceQueueFamilyProperties(physical, NULL, NULL);
    vkGetPhysicalDeviceFormatProperties(physical, VK_FORMAT_R8_UNORM, NULL);
    EXPECT_EQ(count_occurrences(read_log(t), "validation error [device.struct-well-formed]"), 5);
    EXPECT_CONTAINS(read_log(t), "pProperties is NULL\n"
                                 "  VUID-vkGetPhysicalDeviceProperties-pProperties-parameter");

    VkImageFormatProperties2 answer = {STYPE(IMAGE_FORMAT_PROPERTIES_2),
                                       .imageFormatProperties.maxMipLevels = 7};
    EXPECT_EQ(vkGetPhysicalDeviceImageFormatProperties2(physical, NULL, &answer),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(answer.imageFormatProperties.maxMipLevels, 0);
}

DEVICE_TEST(physical_device, a_loop_is_refused)
{
    VkPhysicalDeviceVulkan11Features link = {STYPE(PHYSICAL_DEVICE_VULKAN_1_1_FEATURES), &link};
    vkGetPhysicalDeviceFeatures2(
        t->physical_device, &(VkPhysicalDeviceFeatures2){STYPE(PHYSICAL_DEVICE_FEATURES_2), &link});
    EXPECT_CONTAINS(read_log(t), "the pNext chain of VkPhysicalDeviceFeatures2 loops");
}

static void ask_without_types(Test *t)
{
    VkQueueFamilyProperties2 families[2] = {{STYPE(QUEUE_FAMILY_PROPERTIES_2)}};
    vkGetPhysicalDeviceQueueFamilyProperties2(t->physical_device, &(uint32_t){2}, families);
    EXPECT(families[1].queueFamilyProperties.queueCount);
}

DEVICE_TEST(physical_device, a_missing_type_is_only_reported, .test_driver = true,
            .no_khronos = true)
{
    ask_without_types(t);
    EXPECT_CONTAINS(read_warnings(t), "pQueueFamilyProperties[1]: sType (0) is not that of");
}

DEVICE_TEST(physical_device, its_findings_can_be_muted, .test_driver = true, .no_khronos = true,
            .settings = "mute=device.output-type")
{
    ask_without_types(t);
    EXPECT_STREQ(read_warnings(t), "");
}

DEVICE_TEST(physical_device, may_be_asked_about_newer_vulkan, .test_driver = true,
            .no_khronos = true)
{
    VkBaseOutStructure newer = {(VkStructureType)1099999999};
    VkFormatProperties2 answer = {STYPE(FORMAT_PROPERTIES_2), &newer};
    vkGetPhysicalDeviceFormatProperties2(t->physical_device, (VkFormat)1099999000, &answer);
    vkGetPhysicalDeviceFormatProperties2(t->physical_device, VK_FORMAT_PVRTC1_2BPP_UNORM_BLOCK_IMG,
                                         &answer);
    EXPECT_STREQ(read_log(t), "");
    vkGetPhysicalDeviceFormatProperties2(t->physical_device, (VkFormat)9999, &answer);
    EXPECT_CONTAINS(read_warnings(t), "format holds 9999, which is not a defined VkFormat");
}

DEVICE_TEST(physical_device, a_messenger_needs_its_callback)
{
    VkDebugUtilsMessengerCreateInfoEXT info = {
        STYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT};
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateDebugUtilsMessengerEXT(t->instance, &info, NULL, &messenger),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(read_log(t), "pfnUserCallback is NULL");
}
