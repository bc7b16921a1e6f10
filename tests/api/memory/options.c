// The chained structs of allocations and binds, and queries about memory.
#include "support/rule.h"

OVERRIDES_POINTERS

#define ON_TEST_DRIVER (.test_driver = true)
#define WITHOUT(feature) (.test_driver = true, .disable = wrong ? (feature) : NULL)
#define ADDRESSED VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT
#define REPLAYED (ADDRESSED | VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT)
#define MASKED VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT
#define FLAGS(bits, ...) \
    .pNext = &(VkMemoryAllocateFlagsInfo) \
    { \
        STYPE(MEMORY_ALLOCATE_FLAGS_INFO), .flags = (bits), __VA_ARGS__ \
    }
#define AT_ADDRESS(...) \
    .pNext = &(VkMemoryOpaqueCaptureAddressAllocateInfo) \
    { \
        STYPE(MEMORY_OPAQUE_CAPTURE_ADDRESS_ALLOCATE_INFO), .opaqueCaptureAddress = 4096, \
                                                            __VA_ARGS__ \
    }
#define DEDICATED(...) \
    .pNext = &(VkMemoryDedicatedAllocateInfo) \
    { \
        STYPE(MEMORY_DEDICATED_ALLOCATE_INFO), __VA_ARGS__ \
    }
#define OPAQUE_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT
#define EXPORTED \
    .pNext = &(VkExportMemoryAllocateInfo) \
    { \
        STYPE(EXPORT_MEMORY_ALLOCATE_INFO), .handleTypes = OPAQUE_FD \
    }
#define IMPORTED \
    .pNext = &(VkImportMemoryFdInfoKHR) \
    { \
        STYPE(IMPORT_MEMORY_FD_INFO_KHR), .handleType = OPAQUE_FD, .fd = 1000 \
    }
#define WITH_FILES (.test_driver = true, .extensions = "VK_KHR_external_memory_fd")
#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define ALLOCATION_ROW(name, says, setup, valid, mistake) \
    RULE_ROW(memory, allocation_options, name, says, setup, SPOILED(make_memory, valid, mistake))

// clang-format off
ALLOCATION_ROW(protected_type, "protectedMemory feature", WITHOUT("protectedMemory"),
               (.memoryTypeIndex = TEST_MEMORY_PROTECTED), ())
ALLOCATION_ROW(address, "bufferDeviceAddress feature", WITHOUT("bufferDeviceAddress"), (FLAGS(ADDRESSED)), ())
ALLOCATION_ROW(replay, "CaptureReplay feature", WITHOUT("bufferDeviceAddressCaptureReplay"),
               (FLAGS(REPLAYED)), ())
ALLOCATION_ROW(capture_address, "an opaqueCaptureAddress needs", ON_TEST_DRIVER,
               (FLAGS(REPLAYED, AT_ADDRESS())), (AT_ADDRESS()))
ALLOCATION_ROW(imported_address, "imported memory cannot", WITH_FILES,
               (FLAGS(REPLAYED, AT_ADDRESS())), (FLAGS(REPLAYED, AT_ADDRESS(IMPORTED))))
ALLOCATION_ROW(empty_export, "of an export is 0", WITH_FILES, (EXPORTED), (.allocationSize = 0))
ALLOCATION_ROW(no_device, "deviceMask is 0", (), (FLAGS(MASKED, .deviceMask = 1)), (FLAGS(MASKED)))
ALLOCATION_ROW(second_device, "deviceMask (0x2)", (),
               (FLAGS(0, .deviceMask = 2)), (FLAGS(MASKED, .deviceMask = 2)))
ALLOCATION_ROW(dedicated_twice, "both an image and a buffer", ON_TEST_DRIVER,
               (DEDICATED(.image = make_unbound_image(t)), .allocationSize = 1024),
               (DEDICATED(.image = make_unbound_image(t), .buffer = make_unbound_buffer(t))))
ALLOCATION_ROW(dedicated_too_small, "is below the", ON_TEST_DRIVER,
               (DEDICATED(.buffer = make_unbound_buffer(t)), .allocationSize = 256), (.allocationSize = 255))
ALLOCATION_ROW(dedicated_sparse, "is sparse", ON_TEST_DRIVER,
               (DEDICATED(.buffer = make_unbound_buffer(t, .size = 65536))),
               (DEDICATED(.buffer = make_unbound_buffer(t, .flags = VK_BUFFER_CREATE_SPARSE_BINDING_BIT))))
ALLOCATION_ROW(dedicated_disjoint, "is disjoint", ON_TEST_DRIVER,
               (DEDICATED(.image = make_unbound_image(t, .format = NV12)), .allocationSize = 1024),
               (DEDICATED(.image = make_unbound_image(t, .format = NV12, .flags = VK_IMAGE_CREATE_DISJOINT_BIT))))
// clang-format on

static void bind_buffer(Test *t, VkBuffer buffer, VkDeviceMemory memory, const void *chain)
{
    VkBindBufferMemoryInfo info = {STYPE(BIND_BUFFER_MEMORY_INFO), chain, buffer, memory};
    if (buffer && memory)
        vkBindBufferMemory2(t->device, 1, &info);
}

static void bind_image(Test *t, VkImage image, VkDeviceMemory memory, const void *chain)
{
    VkBindImageMemoryInfo info = {STYPE(BIND_IMAGE_MEMORY_INFO), chain, image, memory};
    if (image && memory)
        vkBindImageMemory2(t->device, 1, &info);
}

static void allow_protected_memory(TestDriverConfig *config)
{
    config->buffer_memory_types |= 1 << TEST_MEMORY_PROTECTED;
}

// A group that lists the one physical device twice, which the Khronos layer would not let pass.
#define AS_A_PAIR \
    .configure = give_each_device_memory, .group_size = 2, .no_khronos = true, \
    .settings = "mute=device.creation-agrees"
#define IN_A_PAIR (AS_A_PAIR)

static void give_each_device_memory(TestDriverConfig *config)
{
    config->memory.memoryHeaps[1].flags |= VK_MEMORY_HEAP_MULTI_INSTANCE_BIT;
}

#define make_addressed(t, ...) \
    make_unbound_buffer(t, .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, __VA_ARGS__)
#define make_shared(t, types) \
    make_unbound_buffer(t, .pNext = &(VkExternalMemoryBufferCreateInfo){ \
                               STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO), .handleTypes = (types)})
#define ON_DEVICES(count, ...) \
    (&(VkBindBufferMemoryDeviceGroupInfo){STYPE(BIND_BUFFER_MEMORY_DEVICE_GROUP_INFO), NULL, \
                                          count, (uint32_t[]){__VA_ARGS__}})
#define IN_GROUP(...) \
    (&(VkBindImageMemoryDeviceGroupInfo){ \
        STYPE(BIND_IMAGE_MEMORY_DEVICE_GROUP_INFO), .pDeviceIndices = (uint32_t[]){0}, \
        .pSplitInstanceBindRegions = (VkRect2D[2]){{.extent = {16, 16}}}, __VA_ARGS__})
#define FIRST_PLANE \
    (&(VkBindImagePlaneMemoryInfo){STYPE(BIND_IMAGE_PLANE_MEMORY_INFO), \
                                   .planeAspect = VK_IMAGE_ASPECT_PLANE_0_BIT})
#define BIND_ROW(name, says, setup, ...) \
    RULE_ROW(memory, bind_options, name, says, setup, __VA_ARGS__)
#define IMAGE_BIND_ROW(name, says, valid, mistake) \
    BIND_ROW(name, says, (), \
             bind_image(t, make_unbound_image(t), make_memory(t), \
                        wrong ? (const void *)(mistake) : (valid)))

// clang-format off
BIND_ROW(unprotected_buffer, "is protected, but buffer", (.configure = allow_protected_memory),
         bind_buffer(t, make_unbound_buffer(t, .flags = wrong ? 0 : VK_BUFFER_CREATE_PROTECTED_BIT),
                     make_memory(t, .memoryTypeIndex = TEST_MEMORY_PROTECTED), NULL))
BIND_ROW(exported, "is exported as", WITH_FILES,
         bind_buffer(t, make_shared(t, wrong ? 0 : OPAQUE_FD), make_memory(t, EXPORTED), NULL))
BIND_ROW(imported, "was imported as", WITH_FILES,
         bind_buffer(t, make_shared(t, wrong ? 0 : OPAQUE_FD), make_memory(t, IMPORTED), NULL))
BIND_ROW(address, "lacks VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT", (),
         bind_buffer(t, make_addressed(t), make_memory(t, FLAGS(wrong ? 0 : ADDRESSED)), NULL))
BIND_ROW(replay, "is for capture and replay", ON_TEST_DRIVER,
         bind_buffer(t, make_addressed(t, .flags = VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT),
                     make_memory(t, FLAGS(wrong ? ADDRESSED : REPLAYED)), NULL))
BIND_ROW(device_count, "deviceIndexCount (2)", (),
         bind_buffer(t, make_unbound_buffer(t), make_memory(t), ON_DEVICES(1 + wrong, 0, 0)))
BIND_ROW(device_index, "pDeviceIndices (1)", (),
         bind_buffer(t, make_unbound_buffer(t), make_memory(t), ON_DEVICES(1, wrong)))
IMAGE_BIND_ROW(plane, "needs VK_IMAGE_CREATE_DISJOINT_BIT", NULL, FIRST_PLANE)
IMAGE_BIND_ROW(indices_and_regions, "both device indices and", IN_GROUP(.deviceIndexCount = 1),
               IN_GROUP(.deviceIndexCount = 1, .splitInstanceBindRegionCount = 1))
IMAGE_BIND_ROW(region_count, "the square", IN_GROUP(), IN_GROUP(.splitInstanceBindRegionCount = 2))
IMAGE_BIND_ROW(regions_without_flag, "split regions need", IN_GROUP(), IN_GROUP(.splitInstanceBindRegionCount = 1))
// clang-format on

static void ask_commitment(Test *t, uint32_t type)
{
    vkGetDeviceMemoryCommitment(t->device, make_memory(t, .memoryTypeIndex = type),
                                &(VkDeviceSize){0});
}

static void ask_capture_address(Test *t, VkMemoryAllocateFlags flags)
{
    VkDeviceMemoryOpaqueCaptureAddressInfo info = {STYPE(DEVICE_MEMORY_OPAQUE_CAPTURE_ADDRESS_INFO),
                                                   .memory = make_memory(t, FLAGS(flags))};
    vkGetDeviceMemoryOpaqueCaptureAddress(t->device, &info);
}

#define ask_peers(t, heap, local, remote) \
    vkGetDeviceGroupPeerMemoryFeatures((t)->device, heap, local, remote, \
                                       &(VkPeerMemoryFeatureFlags){0})

// clang-format off
RULE_ROW(memory, query, commitment, "not LAZILY_ALLOCATED", ON_TEST_DRIVER,
         ask_commitment(t, wrong ? 0 : TEST_MEMORY_LAZY))
RULE_ROW(memory, query, capture_feature, "features", WITHOUT("bufferDeviceAddressCaptureReplay"),
         ask_capture_address(t, wrong ? ADDRESSED : REPLAYED))
RULE_ROW(memory, query, no_address, "lacks VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT", ON_TEST_DRIVER,
         ask_capture_address(t, wrong ? 0 : REPLAYED))
RULE_ROW(memory, query, no_replay, "CAPTURE_REPLAY_BIT", ON_TEST_DRIVER,
         ask_capture_address(t, wrong ? ADDRESSED : REPLAYED))
RULE_ROW(memory, query, peer_heap, "heapIndex (9)", IN_A_PAIR, ask_peers(t, wrong ? 9 : 1, 0, 1))
RULE_ROW(memory, query, local_peer, "localDeviceIndex (2)", IN_A_PAIR, ask_peers(t, 0, 1 + wrong, 0))
RULE_ROW(memory, query, remote_peer, "remoteDeviceIndex (2)", IN_A_PAIR, ask_peers(t, 0, 0, 1 + wrong))
RULE_ROW(memory, query, own_peer, "are both 1", IN_A_PAIR, ask_peers(t, 0, wrong, 1))
// clang-format on

static void map_all(Test *t, VkDeviceMemory memory)
{
    vkMapMemory(t->device, memory, 0, VK_WHOLE_SIZE, 0, &(void *){NULL});
}

// Each device has two rectangles, of which the second pair is given.
static void split_image(Test *t, VkRect2D first, VkRect2D second)
{
    VkRect2D regions[] = {{.extent = {16, 16}}, {.extent = {0, 0}}, first, second};
    VkImage image = make_unbound_image(t, .flags = VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT);
    bind_image(t, image, make_memory(t),
               IN_GROUP(.splitInstanceBindRegionCount = 4, .pSplitInstanceBindRegions = regions));
}

#define ROWS(top, count) ((VkRect2D){{0, top}, {16, count}})
#define GROUP_ROW(name, says, ...) \
    RULE_ROW(memory, device_group, name, says, IN_A_PAIR, __VA_ARGS__)
#define make_on(t, mask) make_memory(t, FLAGS(MASKED, .deviceMask = (mask)))

// clang-format off
GROUP_ROW(mapped, "on several devices", map_all(t, make_on(t, wrong ? 3 : 2)))
GROUP_ROW(missing_instance, "has no instance on device 0",
          bind_buffer(t, make_unbound_buffer(t), make_on(t, 2), ON_DEVICES(2, !wrong, 1)))
GROUP_ROW(region_outside, "is outside", split_image(t, ROWS(0, 8), ROWS(8, 8 + wrong)))
GROUP_ROW(regions_overlap, "overlap", split_image(t, ROWS(0, 8 + wrong), ROWS(8, 8)))
GROUP_ROW(regions_leave_a_gap, "cover 240 of", split_image(t, ROWS(0, 8 - wrong), ROWS(8, 8)))
RULE_ROW(memory, device_group, address, "bufferDeviceAddressMultiDevice",
         (AS_A_PAIR, .disable = wrong ? "bufferDeviceAddressMultiDevice" : NULL),
         ask_capture_address(t, REPLAYED))
// clang-format on

RULE_VARIANT(memory, bind_options, one_plane_of_two, .test_driver = true,
             .message = "without its other planes")
{
    VkImage image = make_unbound_image(t, .format = NV12, .flags = VK_IMAGE_CREATE_DISJOINT_BIT);
    VkBindImagePlaneMemoryInfo second = {STYPE(BIND_IMAGE_PLANE_MEMORY_INFO),
                                         .planeAspect = VK_IMAGE_ASPECT_PLANE_1_BIT};
    VkBindImageMemoryInfo binds[] = {
        {STYPE(BIND_IMAGE_MEMORY_INFO), FIRST_PLANE, image, make_memory(t)},
        {STYPE(BIND_IMAGE_MEMORY_INFO), &second, image, make_memory(t)}};
    if (image)
        vkBindImageMemory2(t->device, wrong ? 1 : 2, binds);
}
