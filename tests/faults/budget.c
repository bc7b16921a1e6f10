#include "platform/thread.h"
#include "support/builders.h"

#define KIBIBYTE ((VkDeviceSize)1024)
#define CAP (1024 * KIBIBYTE)
#define BUDGET "memory_budget=1MiB"

static VkResult allocate(Test *t, VkDeviceSize size, VkDeviceMemory *memory)
{
    VkMemoryAllocateInfo info = {STYPE(MEMORY_ALLOCATE_INFO), .allocationSize = size};
    return vkAllocateMemory(t->device, &info, NULL, memory);
}

static void expect_full(Test *t)
{
    VkDeviceMemory memory = VK_NULL_HANDLE;
    push_scope(t, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
    EXPECT_EQ(allocate(t, 1, &memory), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_CONTAINS(EXPECT_ERROR(t, "fault.budget"), "1048576 of the memory_budget");
    EXPECT(!memory);
}

static void fill_and_free(Test *t)
{
    VkDeviceMemory first = VK_NULL_HANDLE;
    VkDeviceMemory second = VK_NULL_HANDLE;
    EXPECT_EQ(allocate(t, CAP - 1, &first), VK_SUCCESS);
    EXPECT_EQ(allocate(t, 1, &second), VK_SUCCESS);
    expect_full(t);
    vkFreeMemory(t->device, first, NULL);
    EXPECT_EQ(allocate(t, CAP - 1, &first), VK_SUCCESS);
    expect_full(t);
}

DEVICE_TEST(budget, freeing_gives_the_room_back, .settings = BUDGET)
{
    fill_and_free(t);
}

DEVICE_TEST(budget, applies_under_warn, .settings = BUDGET " safety=warn")
{
    fill_and_free(t);
}

DEVICE_TEST(budget, is_per_heap_and_device, .test_driver = true, .settings = BUDGET)
{
    fill_and_free(t);
    EXPECT(make_memory(t, .allocationSize = CAP, .memoryTypeIndex = TEST_MEMORY_COHERENT));
    fill_and_free(open_sibling(t));
}

DEVICE_TEST(budget, a_failed_allocation_takes_no_room, .test_driver = true,
            .settings = BUDGET " results=webgpu")
{
    test_driver_fail("vkAllocateMemory", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    VkDeviceMemory failed = make_memory(t, .allocationSize = CAP);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    make_memory(t, .allocationSize = CAP);
    EXPECT_UNCAPTURED(t, "");
    vkFreeMemory(t->device, failed, NULL);
    EXPECT(make_memory(t, .allocationSize = 1));
    EXPECT_UNCAPTURED(t, "fault.budget");
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_DEVICE_MEMORY), 1);
}

DEVICE_TEST(budget, covers_memory_dedicated_to_an_unchecked_image, .test_driver = true,
            .settings = BUDGET " safety=warn", .no_khronos = true)
{
    VkMemoryDedicatedAllocateInfo dedicated = {STYPE(MEMORY_DEDICATED_ALLOCATE_INFO),
                                               .image = make_unbound_image(t, .mipLevels = 0)};
    EXPECT(!make_memory(t, .pNext = &dedicated, .allocationSize = CAP + 1));
    EXPECT_UNCAPTURED(t, "fault.budget");
}

static VkPhysicalDeviceMemoryBudgetPropertiesEXT read_budget(Test *t, VkDeviceSize heap_size)
{
    VkPhysicalDeviceMemoryBudgetPropertiesEXT budget = {
        STYPE(PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT), .heapBudget = {7}, .heapUsage = {7}};
    VkPhysicalDeviceMemoryProperties2 properties = {STYPE(PHYSICAL_DEVICE_MEMORY_PROPERTIES_2),
                                                    &budget};
    vkGetPhysicalDeviceMemoryProperties2(t->physical_device, &properties);
    EXPECT_EQ(properties.memoryProperties.memoryHeaps[0].size, heap_size);
    EXPECT_EQ(t->memory.memoryHeaps[0].size, heap_size);
    return budget;
}

static void expect_cap_to_show(Test *t)
{
    VkDeviceMemory memory = VK_NULL_HANDLE;
    allocate(t, 5 * KIBIBYTE, &memory);
    EXPECT_EQ(read_budget(t, CAP).heapBudget[0], CAP);
    EXPECT_EQ(read_budget(t, CAP).heapUsage[0], 5 * KIBIBYTE);
    EXPECT_EQ(read_budget(t, CAP).heapBudget[t->memory.memoryHeapCount], 0);
    vkFreeMemory(t->device, memory, NULL);
    EXPECT_EQ(read_budget(t, CAP).heapUsage[0], 0);
}

DEVICE_TEST(budget, shows_in_heaps_and_the_extension, .test_driver = true, .settings = BUDGET,
            .extensions = "VK_EXT_memory_budget")
{
    expect_cap_to_show(t);
}

DEVICE_TEST(budget, shows_on_lavapipe, .settings = BUDGET)
{
    expect_cap_to_show(t);
}

DEVICE_TEST(budget, never_enlarges_a_heap, .test_driver = true, .settings = "memory_budget=64GiB")
{
    VkDeviceSize real = test_driver_config()->memory.memoryHeaps[0].size;
    EXPECT_EQ(read_budget(t, real).heapBudget[0], real);
}

DEVICE_TEST(budget, changes_nothing_unless_set, .test_driver = true)
{
    VkDeviceSize real = test_driver_config()->memory.memoryHeaps[0].size;
    EXPECT(make_memory(t, .allocationSize = 2 * CAP, .memoryTypeIndex = 0));
    EXPECT_EQ(read_budget(t, real).heapUsage[0], 2 * CAP);
}

enum {
    THREADS = 4,
    PIECES = 1024
};

typedef struct {
    Test *t;
    uint32_t count;
    VkDeviceMemory pieces[PIECES + 1];
} Grabber;

// Takes pieces until there is no room, and on the way gives back and retakes every other one.
static void *grab(void *argument)
{
    Grabber *grabber = argument;
    Test *t = grabber->t;
    push_scope(t, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
    for (uint32_t step = 0; grabber->count <= PIECES; step++) {
        VkDeviceMemory *piece = &grabber->pieces[grabber->count];
        if (allocate(t, CAP / PIECES, piece) != VK_SUCCESS)
            break;
        if (step % 2)
            vkFreeMemory(t->device, *piece, NULL);
        else
            grabber->count++;
    }
    vkPopErrorScopeEXT(t->device, NULL);
    return NULL;
}

DEVICE_TEST(budget, is_exact_under_threads, .test_driver = true, .settings = BUDGET,
            .untracked = true, .no_khronos = true)
{
    Grabber *grabbers = test_allocate(THREADS * sizeof *grabbers);
    Thread threads[THREADS];
    for (uint32_t i = 0; i < THREADS; i++) {
        grabbers[i].t = t;
        ASSERT(thread_start(&threads[i], grab, &grabbers[i]));
    }
    uint32_t total = 0;
    for (uint32_t i = 0; i < THREADS; i++) {
        thread_join(threads[i]);
        total += grabbers[i].count;
    }
    EXPECT_EQ(total, PIECES);
    expect_full(t);
    for (uint32_t i = 0; i < THREADS; i++) {
        while (grabbers[i].count)
            vkFreeMemory(t->device, grabbers[i].pieces[--grabbers[i].count], NULL);
    }
    EXPECT_EQ(read_budget(t, CAP).heapUsage[0], 0);
}
