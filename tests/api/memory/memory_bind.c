// What becomes of a bind that is refused or fails, alone or in a batch.
#include "support/builders.h"
#include "support/random.h"

#define TEXELS VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT

DEVICE_TEST(memory_bind, later_use_leads_back_to_the_refusal)
{
    VkImage image = make_unbound_image(t);
    VkDeviceMemory memory = make_memory(t);
    EXPECT_EQ(vkBindImageMemory(t->device, image, memory, 1), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_UNCAPTURED(t, "memory.bind-alignment");
    EXPECT(!make_view(t, image));
    const char *message = EXPECT_UNCAPTURED(t, "memory.bind-alignment");
    EXPECT_CONTAINS(message, "vkCreateImageView");
    EXPECT_CONTAINS(message, "in vkBindImageMemory: memoryOffset (1)");

    EXPECT_EQ(vkBindImageMemory(t->device, image, memory, 0), VK_SUCCESS);
    EXPECT(make_view(t, image));
}

DEVICE_TEST(memory_bind, a_second_bind_leaves_the_first_in_place)
{
    VkImage image = make_image(t);
    VkDeviceMemory second = make_memory(t);
    vkBindImageMemory(t->device, image, second, 0);
    EXPECT_UNCAPTURED(t, "memory.bind-once");
    vkFreeMemory(t->device, second, NULL);
    EXPECT(make_view(t, image));
}

DEVICE_TEST(memory_bind, later_use_leads_back_to_the_drivers_failure, .test_driver = true,
            .settings = "portability=enforce")
{
    VkImage image = make_unbound_image(t);
    VkDeviceMemory memory = make_memory(t);
    test_driver_fail("vkBindImageMemory", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(vkBindImageMemory(t->device, image, memory, 0), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
    EXPECT(!make_view(t, image));
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT_EQ(vkBindImageMemory(t->device, image, memory, 0), VK_SUCCESS);
    EXPECT(make_view(t, image));
}

DEVICE_TEST(memory_bind, later_use_leads_back_to_a_failed_allocation, .test_driver = true,
            .settings = "results=webgpu")
{
    VkBuffer buffer = make_unbound_buffer(t, .usage = TEXELS);
    test_driver_fail("vkAllocateMemory", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    VkDeviceMemory memory = make_memory(t);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT_EQ(vkBindBufferMemory(t->device, buffer, memory, 0), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT(make_buffer_view(t, buffer));
    const char *message = EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT_CONTAINS(message, "vkBindBufferMemory");
    EXPECT_CONTAINS(message, "vkAllocateMemory");
    EXPECT_EQ(test_driver_calls("vkBindBufferMemory") + test_driver_calls("vkCreateBufferView"), 0);
}

DEVICE_TEST(memory_bind, invalid_memory_stays_behind_a_stale_buffer, .test_driver = true,
            .settings = "results=webgpu mute=device.handle-alive", .no_khronos = true)
{
    VkBuffer stale = make_unbound_buffer(t);
    vkDestroyBuffer(t->device, stale, NULL);
    vkBindBufferMemory(t->device, stale, make_memory(t, .allocationSize = 0), 0);
    EXPECT_UNCAPTURED(t, "memory.allocation-size");
    EXPECT_UNCAPTURED(t, "memory.allocation-size");
    EXPECT_EQ(test_driver_calls("vkBindBufferMemory"), 0);
}

static void fill_batch(Test *t, VkBindBufferMemoryInfo *infos, uint32_t count)
{
    VkDeviceMemory memory = make_memory(t);
    for (uint32_t i = 0; i < count; i++)
        infos[i] = (VkBindBufferMemoryInfo){STYPE(BIND_BUFFER_MEMORY_INFO), NULL,
                                            make_unbound_buffer(t, .usage = TEXELS), memory,
                                            (VkDeviceSize)i * 256};
}

static void expect_good_binds_to_go_through(Test *t, VkResult expected)
{
    VkBindBufferMemoryInfo infos[7];
    fill_batch(t, infos, COUNT_OF(infos));
    infos[1].memoryOffset = 65536;
    infos[4].memory = VK_NULL_HANDLE;
    const char *broken[COUNT_OF(infos)] = {[1] = "memory.bind-range", [4] = "device.handle-alive"};
    EXPECT_EQ(vkBindBufferMemory2(t->device, COUNT_OF(infos), infos), expected);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, broken[1]), "pBindInfos[1]");
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, broken[4]), "pBindInfos[4]");
    // The Khronos layer beneath would object to a view of a buffer whose bind never arrived.
    for (size_t i = 0; i < COUNT_OF(infos); i++) {
        make_buffer_view(t, infos[i].buffer);
        EXPECT_UNCAPTURED(t, broken[i] ? broken[i] : "");
    }
}

DEVICE_TEST(memory_bind, good_binds_of_a_batch_go_through)
{
    expect_good_binds_to_go_through(t, VK_ERROR_VALIDATION_FAILED_EXT);
}

DEVICE_TEST(memory_bind, a_batch_succeeds_under_webgpu_results, .settings = "results=webgpu")
{
    expect_good_binds_to_go_through(t, VK_SUCCESS);
}

DEVICE_TEST(memory_bind, a_failed_batch_binds_nothing, .test_driver = true)
{
    VkBindBufferMemoryInfo infos[2];
    fill_batch(t, infos, COUNT_OF(infos));
    test_driver_fail("vkBindBufferMemory2", 1, VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_EQ(vkBindBufferMemory2(t->device, COUNT_OF(infos), infos), VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    for (size_t i = 0; i < COUNT_OF(infos); i++) {
        EXPECT(!make_buffer_view(t, infos[i].buffer));
        EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    }
}

#ifdef VK_KHR_maintenance6
DEVICE_TEST(memory_bind, a_refused_bind_gets_its_status, .test_driver = true,
            .extensions = "VK_KHR_maintenance6")
{
    VkResult result = VK_NOT_READY;
    VkBindMemoryStatusKHR status = {STYPE(BIND_MEMORY_STATUS_KHR), .pResult = &result};
    VkBindBufferMemoryInfo infos[2];
    fill_batch(t, infos, COUNT_OF(infos));
    infos[1].pNext = &status;
    infos[1].memoryOffset = 1;
    vkBindBufferMemory2(t->device, COUNT_OF(infos), infos);
    EXPECT_UNCAPTURED(t, "memory.bind-alignment");
    EXPECT_EQ(result, VK_ERROR_VALIDATION_FAILED_EXT);
}
#endif

typedef struct {
    VkImage image;
    VkBindImagePlaneMemoryInfo planes[2];
    VkBindImageMemoryInfo infos[2];
} Disjoint;

static Disjoint *make_disjoint(Test *t)
{
    Disjoint *disjoint = test_allocate(sizeof *disjoint);
    disjoint->image = make_unbound_image(t, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM,
                                         .flags = VK_IMAGE_CREATE_DISJOINT_BIT |
                                                  VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT);
    for (uint32_t i = 0; i < 2; i++) {
        disjoint->planes[i] = (VkBindImagePlaneMemoryInfo){
            STYPE(BIND_IMAGE_PLANE_MEMORY_INFO), .planeAspect = VK_IMAGE_ASPECT_PLANE_0_BIT << i};
        disjoint->infos[i] = (VkBindImageMemoryInfo){
            STYPE(BIND_IMAGE_MEMORY_INFO), &disjoint->planes[i], disjoint->image, make_memory(t)};
    }
    return disjoint;
}

static VkImageView view_first_plane(Test *t, VkImage image)
{
    return make_view(t, image, .format = VK_FORMAT_R8_UNORM,
                     .subresourceRange.aspectMask = VK_IMAGE_ASPECT_PLANE_0_BIT);
}

DEVICE_TEST(memory_bind, an_image_relies_on_each_plane, .test_driver = true)
{
    Disjoint *disjoint = make_disjoint(t);
    EXPECT_EQ(vkBindImageMemory2(t->device, 2, disjoint->infos), VK_SUCCESS);
    EXPECT(view_first_plane(t, disjoint->image));
    vkFreeMemory(t->device, disjoint->infos[1].memory, NULL);
    EXPECT(!view_first_plane(t, disjoint->image));
    EXPECT_UNCAPTURED(t, "memory.bound-before-use");
}

DEVICE_TEST(memory_bind, planes_reach_the_driver_together, .test_driver = true)
{
    Disjoint *disjoint = make_disjoint(t);
    for (uint32_t wrong = 0; wrong < 2; wrong++) {
        disjoint->infos[wrong].memoryOffset = 1;
        vkBindImageMemory2(t->device, 2, disjoint->infos);
        disjoint->infos[wrong].memoryOffset = 0;
        EXPECT_UNCAPTURED(t, "memory.bind-alignment");
        EXPECT(!view_first_plane(t, disjoint->image));
        EXPECT_UNCAPTURED(t, "memory.bind-alignment");
    }
    EXPECT_EQ(test_driver_calls("vkBindImageMemory2"), 0);
    EXPECT_EQ(vkBindImageMemory2(t->device, 2, disjoint->infos), VK_SUCCESS);
    EXPECT(view_first_plane(t, disjoint->image));
}

DEVICE_TEST(memory_bind, each_plane_is_named_once, .test_driver = true)
{
    Disjoint *disjoint = make_disjoint(t);
    vkBindImageMemory(t->device, disjoint->image, disjoint->infos[0].memory, 0);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "memory.bind-once"), "is disjoint");
    disjoint->planes[1].planeAspect = VK_IMAGE_ASPECT_PLANE_2_BIT;
    vkBindImageMemory2(t->device, 2, disjoint->infos);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "memory.bind-once"), "not one of the 2 planes");
    disjoint->planes[1].planeAspect = VK_IMAGE_ASPECT_PLANE_0_BIT;
    vkBindImageMemory2(t->device, 2, disjoint->infos);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "memory.bind-once"), "already bound");
}

static void give_buffers_one_handle(TestDriverConfig *config)
{
    config->duplicated_type = VK_OBJECT_TYPE_BUFFER;
}

DEVICE_TEST(memory_bind, buffers_may_share_a_handle, .configure = give_buffers_one_handle,
            .no_khronos = true)
{
    VkBuffer first = make_unbound_buffer(t, .usage = TEXELS);
    VkBuffer second = make_unbound_buffer(t, .usage = TEXELS);
    ASSERT_EQ(first, second);
    VkDeviceMemory memory = make_memory(t);
    EXPECT_EQ(vkBindBufferMemory(t->device, first, memory, 0), VK_SUCCESS);
    EXPECT_EQ(vkBindBufferMemory(t->device, second, make_memory(t), 0), VK_SUCCESS);
    vkDestroyBuffer(t->device, first, NULL);
    vkFreeMemory(t->device, memory, NULL);
    EXPECT(make_buffer_view(t, second));
}

DEVICE_TEST(memory_bind, aliasing_agrees_with_a_plain_search, .test_driver = true,
            .no_khronos = true, .untracked = true,
            .settings = "portability=enforce log_file=/dev/null")
{
    enum {
        SLOTS = 200,
        UNIT = 64
    };
    struct {
        VkBuffer buffer;
        uint32_t start, end;
    } live[SLOTS] = {0};
    VkDeviceMemory memory = make_memory(t);
    uint64_t state = 1;
    uint32_t refused = 0;
    for (uint32_t step = 0; step < 5000; step++) {
        uint32_t slot = random_below(&state, SLOTS);
        uint32_t start = random_below(&state, 1000) * UNIT;
        uint32_t size = 1 + random_below(&state, 8 * UNIT);
        vkDestroyBuffer(t->device, live[slot].buffer, NULL);
        live[slot].start = live[slot].end = 0;
        bool overlaps = false;
        for (uint32_t i = 0; i < SLOTS; i++)
            overlaps |= live[i].start < start + size && start < live[i].end;
        live[slot].buffer = make_unbound_buffer(t, .size = size);
        vkBindBufferMemory(t->device, live[slot].buffer, memory, start);
        ASSERT_STREQ(take_error(t).rule, overlaps ? "memory.no-aliasing" : "");
        live[slot].start = start;
        live[slot].end = overlaps ? 0 : start + size;
        refused += overlaps;
    }
    EXPECT(refused > 1000 && refused < 4000);
    vkFreeMemory(t->device, memory, NULL);
    for (uint32_t i = 0; i < SLOTS; i++)
        vkDestroyBuffer(t->device, live[i].buffer, NULL);
}
