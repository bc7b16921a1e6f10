#include "support/random.h"
#include "support/rule.h"

#include <string.h>

#define UNIFORMS VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT

static char *map(Test *t, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size)
{
    void *pointer = &pointer;
    VkResult result = vkMapMemory(t->device, memory, offset, size, 0, &pointer);
    if (result == VK_ERROR_VALIDATION_FAILED_EXT)
        EXPECT(!pointer);
    return result == VK_SUCCESS ? pointer : NULL;
}

static VkResult flush(Test *t, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size)
{
    VkMappedMemoryRange range = {STYPE(MAPPED_MEMORY_RANGE), NULL, memory, offset, size};
    return vkFlushMappedMemoryRanges(t->device, 1, &range);
}

RULE_TEST(map, not_mapped, .blocked = "vkMapMemory")
{
    VkDeviceMemory memory = make_memory(t);
    map(t, memory, 0, 64);
    if (!wrong)
        vkUnmapMemory(t->device, memory);
    map(t, memory, 64, 64);
}

DEVICE_TEST(map, a_failed_mapping_can_be_tried_again, .test_driver = true)
{
    VkDeviceMemory memory = make_memory(t);
    test_driver_fail("vkMapMemory", 1, VK_ERROR_MEMORY_MAP_FAILED);
    EXPECT(!map(t, memory, 0, VK_WHOLE_SIZE));
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT(map(t, memory, 0, VK_WHOLE_SIZE));
}

#ifdef VK_KHR_map_memory2
RULE_VARIANT(map, not_mapped, second_form, .test_driver = true, .extensions = "VK_KHR_map_memory2")
{
    VkMemoryMapInfoKHR info = {STYPE(MEMORY_MAP_INFO_KHR), .memory = make_memory(t), .size = 64};
    VkMemoryUnmapInfoKHR unmap = {STYPE(MEMORY_UNMAP_INFO_KHR), .memory = info.memory};
    void *pointer = NULL;
    vkMapMemory2KHR(t->device, &info, &pointer);
    if (!wrong)
        vkUnmapMemory2KHR(t->device, &unmap);
    vkMapMemory2KHR(t->device, &info, &pointer);
}
#else
static void offer_map_memory2(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_map_memory2";
}

DEVICE_TEST(map, a_newer_command_may_have_mapped_it, .configure = offer_map_memory2,
            .extensions = "VK_KHR_map_memory2", .settings = "safety=enforce", .no_khronos = true)
{
    fetch_newer_command(t, "vkMapMemory2KHR");
    VkDeviceMemory memory = make_memory(t);
    EXPECT_EQ(flush(t, memory, 0, VK_WHOLE_SIZE), VK_SUCCESS);
    vkUnmapMemory(t->device, memory);
    EXPECT_EQ(test_driver_calls("vkUnmapMemory"), 1);
}
#endif

RULE_TEST(map, host_visible, .test_driver = true)
{
    uint32_t type = wrong ? TEST_MEMORY_DEVICE_LOCAL : TEST_MEMORY_NOT_COHERENT;
    map(t, make_memory(t, .memoryTypeIndex = type), 0, VK_WHOLE_SIZE);
}

RULE_TEST(map, range, .message = "193 bytes at offset 64 do not fit")
{
    map(t, make_memory(t, .allocationSize = 256), 64, 192 + wrong);
}

RULE_VARIANT(map, range, offset)
{
    map(t, make_memory(t, .allocationSize = 256), 255 + wrong, VK_WHOLE_SIZE);
}

RULE_VARIANT(map, range, empty)
{
    map(t, make_memory(t), 0, wrong ? 0 : 1);
}

RULE_VARIANT(map, range, wraps)
{
    map(t, make_memory(t), 64, VK_WHOLE_SIZE - wrong);
}

RULE_TEST(map, unmap_mapped, .blocked = "vkUnmapMemory")
{
    VkDeviceMemory memory = make_memory(t);
    if (!wrong)
        map(t, memory, 0, 64);
    vkUnmapMemory(t->device, memory);
}

RULE_TEST(map, flush_range, .message = "pMemoryRanges[0]: 512 bytes at offset 512")
{
    VkDeviceMemory memory = make_memory(t);
    map(t, memory, 256, 512);
    flush(t, memory, wrong ? 512 : 256, 512);
}

RULE_VARIANT(map, flush_range, before_the_mapping)
{
    VkDeviceMemory memory = make_memory(t);
    map(t, memory, 256, 512);
    flush(t, memory, wrong ? 0 : 512, VK_WHOLE_SIZE);
}

RULE_VARIANT(map, flush_range, invalidate_unmapped, .blocked = "vkInvalidateMappedMemoryRanges")
{
    VkMappedMemoryRange ranges[2];
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        ranges[i] = (VkMappedMemoryRange){STYPE(MAPPED_MEMORY_RANGE), .memory = make_memory(t),
                                          .size = VK_WHOLE_SIZE};
        map(t, ranges[i].memory, 0, VK_WHOLE_SIZE);
    }
    if (wrong)
        vkUnmapMemory(t->device, ranges[1].memory);
    vkInvalidateMappedMemoryRanges(t->device, COUNT_OF(ranges), ranges);
}

RULE_TEST(map, flush_alignment)
{
    VkDeviceSize atom = t->limits.nonCoherentAtomSize;
    VkDeviceMemory memory = make_memory(t);
    map(t, memory, 0, VK_WHOLE_SIZE);
    flush(t, memory, wrong ? atom / 2 : atom, atom);
}

RULE_VARIANT(map, flush_alignment, end_of_allocation)
{
    VkDeviceMemory memory = make_memory(t, .allocationSize = 1001);
    map(t, memory, 0, VK_WHOLE_SIZE);
    flush(t, memory, 0, wrong ? 1000 : 1001);
}

RULE_VARIANT(map, flush_alignment, end_of_mapping)
{
    VkDeviceMemory memory = make_memory(t, .allocationSize = 1001);
    map(t, memory, 0, wrong ? 1000 : 1001);
    flush(t, memory, 0, VK_WHOLE_SIZE);
}

DEVICE_TEST(map, invalid_memory_never_maps, .test_driver = true, .settings = "results=webgpu")
{
    VkDeviceMemory memory = make_memory(t, .allocationSize = 0);
    EXPECT_UNCAPTURED(t, "memory.allocation-size");
    EXPECT(memory);
    EXPECT(!map(t, memory, 0, VK_WHOLE_SIZE));
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "memory.allocation-size"), "vkMapMemory");
    EXPECT_EQ(test_driver_calls("vkMapMemory"), 0);
}

DEVICE_TEST(map, pointers_stay_writable_after_a_loss)
{
    VkDeviceMemory memory = make_memory(t);
    volatile char *before = map(t, memory, 0, VK_WHOLE_SIZE);
    VkDeviceMemory unmapped = make_memory(t);
    vkLoseDeviceEXT(t->device, "on purpose");
    volatile char *after = map(t, unmapped, 0, VK_WHOLE_SIZE);
    ASSERT(before && after);
    before[65535] = 1;
    after[65535] = 2;
    EXPECT_EQ(before[65535] + after[65535], 3);
    EXPECT_EQ(flush(t, memory, 0, VK_WHOLE_SIZE), VK_SUCCESS);
}

static VkBuffer buffer_at(Test *t, VkDeviceMemory memory, VkDeviceSize offset,
                          VkBufferUsageFlags usage)
{
    VkBuffer buffer = make_unbound_buffer(t, .usage = usage);
    vkBindBufferMemory(t->device, buffer, memory, offset);
    return buffer;
}

RULE_TEST(map, alignment, .message = "at offset 4 of buffer")
{
    VkDeviceMemory memory = make_memory(t);
    buffer_at(t, memory, 1024, UNIFORMS);
    map(t, memory, wrong ? 1028 : 1020, 64);
}

RULE_VARIANT(map, alignment, size)
{
    VkDeviceMemory memory = make_memory(t);
    buffer_at(t, memory, 1024, UNIFORMS);
    map(t, memory, 1024, wrong ? 254 : 258);
}

RULE_TEST(map, buffer_usage, .message = "has VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT;")
{
    VkDeviceMemory memory = make_memory(t);
    buffer_at(t, memory, 0, wrong ? UNIFORMS : VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    buffer_at(t, memory, 1024, UNIFORMS);
    map(t, memory, 0, VK_WHOLE_SIZE);
    vkUnmapMemory(t->device, memory);
    map(t, memory, 0, 1024);
}

RULE_VARIANT(map, buffer_usage, bound_while_mapped)
{
    VkDeviceMemory memory = make_memory(t);
    map(t, memory, 0, 1024 + wrong);
    buffer_at(t, memory, 1024, UNIFORMS);
    vkUnmapMemory(t->device, memory);
    map(t, memory, 0, VK_WHOLE_SIZE);
}

static void submit_fill(Test *t, VkBuffer buffer)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, buffer, 0, VK_WHOLE_SIZE, 0);
    submit(t, commands, VK_NULL_HANDLE);
}

RULE_VARIANT(map, buffer_usage, after_first_use)
{
    VkBuffer buffer =
        make_buffer(t, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT | (wrong ? UNIFORMS : 0));
    submit_fill(t, buffer);
    vkQueueWaitIdle(t->queue);
    map_buffer(t, buffer);
}

RULE_TEST(map, gpu_idle, .test_driver = true)
{
    VkDeviceMemory memory = make_memory(t);
    VkBuffer busy = buffer_at(t, memory, 0, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    buffer_at(t, memory, 256, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    test_driver_hold(t->queue);
    submit_fill(t, busy);
    map(t, memory, wrong ? 248 : 256, VK_WHOLE_SIZE);
    test_driver_release(t->queue);
}

RULE_VARIANT(map, gpu_idle, finished_without_a_wait, .test_driver = true)
{
    VkBuffer buffer = make_buffer(t, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    if (wrong)
        test_driver_hold(t->queue);
    submit_fill(t, buffer);
    map_buffer(t, buffer);
    test_driver_release(t->queue);
}

typedef struct {
    VkBuffer buffer;
    uint32_t start, end;
    bool staging, was_mapped;
} Tenant;

enum {
    TENANTS = 64,
    TENANT_ROOM = 256
};

static const char *search_plainly(const Tenant *tenants, uint32_t start, uint32_t end)
{
    const char *rule = "";
    for (const Tenant *tenant = tenants; tenant < tenants + TENANTS; tenant++) {
        uint32_t from = MAX(start, tenant->start);
        uint32_t to = MIN(end, tenant->end);
        if (from < to && ((from - tenant->start) % 8 || (to - from) % 4))
            return "map.alignment";
        if (from < to && tenant->was_mapped && !tenant->staging)
            rule = "map.buffer-usage";
    }
    return rule;
}

DEVICE_TEST(map, findings_agree_with_a_plain_search, .test_driver = true, .no_khronos = true,
            .untracked = true, .settings = "portability=enforce log_file=/dev/null")
{
    Tenant tenants[TENANTS] = {0};
    VkDeviceMemory memory = make_memory(t);
    uint64_t state = 1;
    uint32_t outcomes[3] = {0};
    for (uint32_t step = 0; step < 5000; step++) {
        uint32_t slot = random_below(&state, TENANTS);
        uint32_t size = random_below(&state, 30) ? 200 : 201;
        bool staging = random_below(&state, 8);
        vkDestroyBuffer(t->device, tenants[slot].buffer, NULL);
        tenants[slot] = (Tenant){
            make_unbound_buffer(t, .size = size,
                                .usage = staging ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT : UNIFORMS),
            slot * TENANT_ROOM, slot * TENANT_ROOM + size, staging};
        vkBindBufferMemory(t->device, tenants[slot].buffer, memory, tenants[slot].start);

        uint32_t start = random_below(&state, TENANTS * TENANT_ROOM / 8) * 8 +
                         (random_below(&state, 10) ? 0 : 4);
        uint32_t end = start + 4 + random_below(&state, 1000) * 4 + !random_below(&state, 10);
        const char *expected = search_plainly(tenants, start, end);
        bool mapped = map(t, memory, start, end - start);
        ASSERT_STREQ(take_error(t).rule, expected);
        outcomes[mapped ? 0 : strstr(expected, "alignment") ? 1 : 2]++;
        for (Tenant *tenant = tenants; mapped && tenant < tenants + TENANTS; tenant++)
            tenant->was_mapped |= tenant->start < end && start < tenant->end;
        if (mapped)
            vkUnmapMemory(t->device, memory);
    }
    EXPECT(outcomes[0] > 500 && outcomes[1] > 500 && outcomes[2] > 500);
    for (uint32_t i = 0; i < TENANTS; i++)
        vkDestroyBuffer(t->device, tenants[i].buffer, NULL);
    vkFreeMemory(t->device, memory, NULL);
}
