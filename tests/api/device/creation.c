// That the parts of a device's description agree, its queue families, and private data.
#include "support/rule.h"
#include "support/swapchains.h"

#include <stdlib.h>

static void add_link(const void **chain, VkStructureType type, size_t size)
{
    VkBaseInStructure *link = test_allocate(size);
    *link = (VkBaseInStructure){type, *chain};
    *chain = link;
}

static void give_core_features_twice(VkDeviceCreateInfo *info)
{
    info->pEnabledFeatures = test_allocate(sizeof *info->pEnabledFeatures);
}

static void give_timelines_twice(VkDeviceCreateInfo *info)
{
    add_link(&info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES,
             sizeof(VkPhysicalDeviceTimelineSemaphoreFeatures));
}

// One plain and one protected queue of the first family.
static VkDeviceQueueCreateInfo *request_both(VkDeviceCreateInfo *info)
{
    VkDeviceQueueCreateInfo *requests = test_allocate(2 * sizeof *requests);
    requests[0] = info->pQueueCreateInfos[0];
    requests[0].queueCount = 1;
    requests[1] = requests[0];
    requests[1].flags = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT;
    info->pQueueCreateInfos = requests;
    info->queueCreateInfoCount = 2;
    return requests;
}

static void protect_a_queue(VkDeviceCreateInfo *info)
{
    request_both(info);
}

static void protect_a_compute_queue(VkDeviceCreateInfo *info)
{
    request_both(info)[1].queueFamilyIndex = TEST_FAMILY_COMPUTE;
}

static void lower_one_priority(VkDeviceCreateInfo *info)
{
    static const VkDeviceQueueGlobalPriorityCreateInfoKHR low = {
        STYPE(DEVICE_QUEUE_GLOBAL_PRIORITY_CREATE_INFO_KHR),
        .globalPriority = VK_QUEUE_GLOBAL_PRIORITY_LOW_KHR};
    request_both(info)[1].pNext = &low;
}

static void lack_robust_updates(TestDriverConfig *config)
{
    config->properties12.robustBufferAccessUpdateAfterBind = VK_FALSE;
}

#define TURNED_OFF(extension, feature) \
    { \
        feature " is VK_FALSE", {.extensions = (extension)}, \
        { \
            .extensions = (extension), .disable = (feature) \
        } \
    }
#define BUILDS_ON(feature, base) \
    { \
        "is enabled without " base, {.disable = feature "," base}, \
        { \
            .disable = (base) \
        } \
    }

CUSTOM_RULE_TEST(device, creation_agrees)
{
    const struct {
        const char *says;
        Setup valid;
        Setup mistake;
    } rows[] = {
        {"both pEnabledFeatures and", {0}, {.edit_device = give_core_features_twice}},
        {"VkPhysicalDeviceTimelineSemaphoreFeatures",
         {.api_version = VK_API_VERSION_1_1, .extensions = "VK_KHR_timeline_semaphore"},
         {.edit_device = give_timelines_twice}},
        {"VK_AMD_negative_viewport_height",
         {.api_version = VK_API_VERSION_1_0,
          .extensions = "VK_AMD_negative_viewport_height",
          .no_khronos = true},
         {.extensions = "VK_AMD_negative_viewport_height"}},
        {"both VK_EXT_buffer_device_address",
         {.extensions = "VK_KHR_buffer_device_address"},
         {.extensions = "VK_KHR_buffer_device_address,VK_EXT_buffer_device_address"}},
        {"the bufferDeviceAddress of Vulkan 1.2",
         {.api_version = VK_API_VERSION_1_1, .extensions = "VK_EXT_buffer_device_address"},
         {.extensions = "VK_EXT_buffer_device_address"}},
        TURNED_OFF("VK_KHR_shader_draw_parameters", "shaderDrawParameters"),
        TURNED_OFF("VK_KHR_draw_indirect_count", "drawIndirectCount"),
        TURNED_OFF("VK_KHR_sampler_mirror_clamp_to_edge", "samplerMirrorClampToEdge"),
        TURNED_OFF("VK_EXT_descriptor_indexing", "descriptorIndexing"),
        TURNED_OFF("VK_EXT_sampler_filter_minmax", "samplerFilterMinmax"),
        TURNED_OFF("VK_EXT_shader_viewport_index_layer", "shaderOutputViewportIndex"),
        TURNED_OFF("VK_EXT_shader_viewport_index_layer", "shaderOutputLayer"),
        BUILDS_ON("variablePointers", "variablePointersStorageBuffer"),
        BUILDS_ON("multiviewGeometryShader,multiviewTessellationShader", "multiview"),
        {"robustBufferAccessUpdateAfterBind",
         {.enable = "robustBufferAccess"},
         {.enable = "robustBufferAccess", .configure = lack_robust_updates}},
        {"the protectedMemory feature",
         {.edit_device = protect_a_queue},
         {.edit_device = protect_a_queue, .disable = "protectedMemory"}},
        {"family 1 has no protected queues",
         {.edit_device = protect_a_queue},
         {.edit_device = protect_a_compute_queue}},
        {"VK_QUEUE_GLOBAL_PRIORITY_LOW",
         {.edit_device = protect_a_queue, .extensions = "VK_KHR_global_priority"},
         {.edit_device = lower_one_priority, .extensions = "VK_KHR_global_priority"}},
        {"repeats pPhysicalDevices[0]", {.group_size = 1}, {.group_size = 2}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Setup setup = wrong ? rows[i].mistake : rows[i].valid;
        setup.test_driver = true;
        setup.no_khronos |= wrong;
        setup.tolerate = "VUID-vkGetDeviceQueue-flags-01841";
        setup.because = "it takes a family's plain queues for its protected ones";
        test_set_context(rows[i].says);
        Test *t = open_device_with(setup);
        if (wrong) {
            EXPECT_CONTAINS(read_warnings(t), "[device.creation-agrees]");
            EXPECT_CONTAINS(read_warnings(t), rows[i].says);
        } else {
            EXPECT_STREQ(read_warnings(t), "");
        }
        close_device(t);
    }
}

#define SHARED_BY(count, ...) \
    .sharingMode = VK_SHARING_MODE_CONCURRENT, .queueFamilyIndexCount = (count), \
    .pQueueFamilyIndices = (uint32_t[]) \
    { \
        __VA_ARGS__ \
    }

static void only_transfer(TestDriverConfig *config)
{
    config->queue_family_count = 1;
    config->queue_families[0].queueFlags = VK_QUEUE_TRANSFER_BIT;
}

// clang-format off
RULE_ROW(device, queue_families, alone, "queueFamilyIndexCount is 1", (.test_driver = true),
         make_unbound_buffer(t, SHARED_BY(2 - wrong, 0, 1)))
RULE_ROW(device, queue_families, missing, "pQueueFamilyIndices[1] (3) does not exist", (.test_driver = true),
         make_unbound_image(t, SHARED_BY(2, 0, 2 + wrong)))
RULE_ROW(device, queue_families, twice, "lists family 0 twice", (WITH_SWAPCHAINS),
         make_swapchain(t, .imageSharingMode = VK_SHARING_MODE_CONCURRENT, .queueFamilyIndexCount = 2,
                        .pQueueFamilyIndices = (uint32_t[]){0, !wrong}))
RULE_ROW(device, queue_families, no_shaders, "it needs a queue family",
         (.test_driver = true, .configure = wrong ? only_transfer : NULL), make_sampler(t))
// clang-format on

static VkPrivateDataSlot make_slot(Test *t)
{
    VkPrivateDataSlot slot = VK_NULL_HANDLE;
    vkCreatePrivateDataSlot(t->device,
                            &(VkPrivateDataSlotCreateInfo){STYPE(PRIVATE_DATA_SLOT_CREATE_INFO)},
                            NULL, &slot);
    return slot;
}

#define set_data(t, type, handle) \
    vkSetPrivateData((t)->device, type, (uint64_t)(handle), make_slot(t), 1)
#define OBJECT(type) VK_OBJECT_TYPE_##type
#define owner(t) (wrong ? open_sibling(t) : (t))

// clang-format off
RULE_ROW(device, private_data, feature, "privateData feature", (.disable = wrong ? "privateData" : NULL),
         make_slot(t))
RULE_ROW(device, handle_same_device, private_device, "is not this device", (.blocked = "vkSetPrivateData"),
         set_data(t, OBJECT(DEVICE), owner(t)->device))
RULE_ROW(device, handle_same_device, private_commands, "belongs to another device", (),
         set_data(t, OBJECT(COMMAND_BUFFER), begin_commands(owner(t))))
RULE_ROW(device, handle_same_device, private_buffer, "belongs to another device", (),
         set_data(t, OBJECT(BUFFER), make_unbound_buffer(owner(t))))
RULE_ROW(device, handle_same_device, private_instance, "belongs to no device", (),
         wrong ? set_data(t, OBJECT(INSTANCE), t->instance) : set_data(t, OBJECT(QUEUE), t->queue))
RULE_ROW(device, handle_alive, private_unknown, "VK_OBJECT_TYPE_UNKNOWN", (),
         vkGetPrivateData(t->device, wrong ? OBJECT(UNKNOWN) : OBJECT(DEVICE), (uint64_t)t->device,
                          make_slot(t), &(uint64_t){0}))
// clang-format on

// Its blocks start inside those of malloc, so neither allocator can free the other's.
enum {
    BLOCK_OFFSET = 256
};

static void *allocate_inside(void *live, size_t size, size_t alignment,
                             VkSystemAllocationScope scope)
{
    void *block = NULL;
    if (posix_memalign(&block, BLOCK_OFFSET, BLOCK_OFFSET + size))
        return NULL;
    ++*(int *)live;
    return (char *)block + BLOCK_OFFSET;
}

static void *never_reallocate(void *live, void *old, size_t size, size_t alignment,
                              VkSystemAllocationScope scope)
{
    return NULL;
}

static void free_inside(void *live, void *memory)
{
    if (!memory)
        return;
    --*(int *)live;
    free((char *)memory - BLOCK_OFFSET);
}

static void create_and_destroy(Test *t, bool created_with, bool destroyed_with)
{
    int live = 0;
    VkAllocationCallbacks allocator = {&live, allocate_inside, never_reallocate, free_inside};
    VkSampler sampler = VK_NULL_HANDLE;
    vkCreateSampler(t->device, &(VkSamplerCreateInfo){STYPE(SAMPLER_CREATE_INFO)},
                    created_with ? &allocator : NULL, &sampler);
    EXPECT_EQ(live > 0, created_with && !t->on_test_driver);
    vkDestroySampler(t->device, sampler, destroyed_with ? &allocator : NULL);
    EXPECT_EQ(live, 0);
}

RULE_ROW(device, same_allocator, left_out, "pAllocator is NULL", (),
         create_and_destroy(t, true, !wrong))
RULE_ROW(device, same_allocator, added, "pAllocator is given", (),
         create_and_destroy(t, false, wrong))

RULE_VARIANT(swapchain, creation, retired, WITH_SWAPCHAINS,
             .message = "an earlier call has retired")
{
    VkSurfaceKHR surface = make_surface(t);
    VkSwapchainKHR first = make_swapchain(t, .surface = surface);
    VkSwapchainKHR second = make_swapchain(t, .surface = surface, .oldSwapchain = first);
    make_swapchain(t, .surface = surface, .oldSwapchain = wrong ? first : second);
}

RULE_ROW(swapchain, creation, split, "several physical devices", (WITH_SWAPCHAINS),
         make_swapchain(t, .flags = wrong ? VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR
                                          : 0))

static VkResult present_nowhere(VkPhysicalDevice device, uint32_t family, VkSurfaceKHR surface,
                                VkBool32 *supported)
{
    *supported = VK_FALSE;
    return VK_SUCCESS;
}

RULE_VARIANT(swapchain, creation, unsupported_surface, WITH_SWAPCHAINS, .message = "can present")
{
    if (wrong)
        test_driver_replace("vkGetPhysicalDeviceSurfaceSupportKHR",
                            (PFN_vkVoidFunction)present_nowhere);
    make_swapchain(t);
}
