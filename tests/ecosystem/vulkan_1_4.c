// The forms that Vulkan 1.4 adds. The suite vulkan_1_4 makes only valid calls, so that
// scripts/test-debian can also run it on a layer that was built with older headers.
#include "support/bound_sets.h"
#include "support/passes.h"
#include "support/rule.h"

#ifdef VK_VERSION_1_4
#define ON_1_4 .api_version = VK_API_VERSION_1_4
#define COMPUTE_STAGE VK_SHADER_STAGE_COMPUTE_BIT

// A scope holds what was refused, and the messenger what would have been.
#define VALID_TEST(name, ...) \
    static void name(Test *t); \
    TEST(vulkan_1_4, name) \
    { \
        const char *const modes[] = {"safety=auto", "safety=enforce"}; \
        for (size_t i = 0; i < COUNT_OF(modes); i++) { \
            test_set_context(modes[i]); \
            Test *t = open_device(ON_1_4, .settings = modes[i], __VA_ARGS__); \
            push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT); \
            name(t); \
            EXPECT_NO_ERROR(t); \
            EXPECT_STREQ(read_warnings(t), ""); \
        } \
    } \
    static void name(Test *t)

static VkBuffer make_buffer2(Test *t, VkBufferUsageFlags2 usage)
{
    VkBufferUsageFlags2CreateInfo flags = {STYPE(BUFFER_USAGE_FLAGS_2_CREATE_INFO), .usage = usage};
    return make_buffer(t, .pNext = &flags, .usage = 0);
}

static uint32_t *map2(Test *t, VkDeviceMemory memory, VkDeviceSize offset)
{
    VkMemoryMapInfo info = {STYPE(MEMORY_MAP_INFO), .memory = memory, .offset = offset, .size = 64};
    void *pointer = NULL;
    vkMapMemory2(t->device, &info, &pointer);
    return pointer;
}

static void unmap2(Test *t, VkDeviceMemory memory)
{
    vkUnmapMemory2(t->device, &(VkMemoryUnmapInfo){STYPE(MEMORY_UNMAP_INFO), .memory = memory});
}

static Kernel make_adder(Test *t, bool pushed)
{
    VkDescriptorSetLayout set_layout =
        make_flagged_set_layout(t, pushed ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT : 0,
                                0, BINDING(0, STORAGE_BUFFER));
    VkPipelineLayout layout = create_pipeline_layout(
        t, (VkPipelineLayoutCreateInfo){
               .setLayoutCount = COUNTED(VkDescriptorSetLayout, set_layout),
               .pushConstantRangeCount = COUNTED(VkPushConstantRange, {COMPUTE_STAGE, 0, 4})});
    return (Kernel){layout, make_compute_pipeline(t, "ecosystem/add.comp", layout),
                    pushed ? VK_NULL_HANDLE : make_set(t, set_layout)};
}

static void bind2(VkCommandBuffer commands, Kernel kernel, VkShaderStageFlags stages,
                  uint32_t first)
{
    vkCmdBindDescriptorSets2(
        commands,
        &(VkBindDescriptorSetsInfo){STYPE(BIND_DESCRIPTOR_SETS_INFO), .stageFlags = stages,
                                    .layout = kernel.layout, .firstSet = first,
                                    .descriptorSetCount = 1, .pDescriptorSets = &kernel.set});
}

static void push2(VkCommandBuffer commands, Kernel kernel, uint32_t offset, uint32_t amount)
{
    vkCmdPushConstants2(commands,
                        &(VkPushConstantsInfo){STYPE(PUSH_CONSTANTS_INFO), .layout = kernel.layout,
                                               .stageFlags = COMPUTE_STAGE, .offset = offset,
                                               .size = sizeof amount, .pValues = &amount});
}

static void push_buffer2(VkCommandBuffer commands, Kernel kernel, VkBuffer buffer)
{
    VkPushDescriptorSetInfo info = {
        STYPE(PUSH_DESCRIPTOR_SET_INFO), .stageFlags = COMPUTE_STAGE, .layout = kernel.layout,
        .descriptorWriteCount = 1,
        .pDescriptorWrites = &WRITE_TO(VK_NULL_HANDLE, 0, OF_BUFFER(STORAGE_BUFFER, buffer))};
    vkCmdPushDescriptorSet2(commands, &info);
}

// Binds the set for `stages`, or pushes the descriptor if there is no set.
static VkCommandBuffer record_addition(Test *t, Kernel kernel, VkBuffer buffer,
                                       VkShaderStageFlags stages)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline);
    if (kernel.set) {
        write_descriptor(t, kernel.set, 0, OF_BUFFER(STORAGE_BUFFER, buffer));
        bind2(commands, kernel, stages, 0);
    } else {
        push_buffer2(commands, kernel, buffer);
    }
    push2(commands, kernel, 0, 2);
    vkCmdDispatch(commands, 1, 1, 1);
    return commands;
}

static void expect_addition(Test *t, bool pushed)
{
    VkBuffer buffer = make_buffer2(t, VK_BUFFER_USAGE_2_STORAGE_BUFFER_BIT);
    uint32_t *total = map2(t, memory_of(t, buffer), 0);
    ASSERT(total);
    *total = 40;
    submit_and_wait(t, record_addition(t, make_adder(t, pushed), buffer, COMPUTE_STAGE));
    EXPECT_EQ(*total, 42);
}

// Of 256 bytes, `size` are bound from `offset`. It draws three 16-bit indices.
static VkCommandBuffer record_indexed(Test *t, VkDeviceSize offset, VkDeviceSize size)
{
    VkBuffer indices = make_buffer2(t, VK_BUFFER_USAGE_2_INDEX_BUFFER_BIT);
    VkPipeline pipeline = make_pipeline(t);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdBindIndexBuffer2(commands, indices, offset, size, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
    return commands;
}

VALID_TEST(binds_sets_and_pushes_constants)
{
    expect_addition(t, false);
}

VALID_TEST(pushes_descriptors)
{
    expect_addition(t, true);
}

VALID_TEST(draws_from_a_sized_index_buffer)
{
    EXPECT_EQ(end_commands(t, record_indexed(t, 0, 6)), VK_SUCCESS);
    EXPECT_EQ(end_commands(t, record_indexed(t, 250, VK_WHOLE_SIZE)), VK_SUCCESS);
}

VALID_TEST(mixes_both_forms_of_mapping)
{
    VkDeviceMemory memory = make_memory(t);
    void *pointer = NULL;
    EXPECT_EQ(vkMapMemory(t->device, memory, 0, 64, 0, &pointer), VK_SUCCESS);
    unmap2(t, memory);
    EXPECT(map2(t, memory, 1024));
    VkMappedMemoryRange range = {STYPE(MAPPED_MEMORY_RANGE), NULL, memory, 1024, 64};
    EXPECT_EQ(vkFlushMappedMemoryRanges(t->device, 1, &range), VK_SUCCESS);
    vkUnmapMemory(t->device, memory);
    EXPECT_EQ(vkMapMemory(t->device, memory, 0, 64, 0, &pointer), VK_SUCCESS);
    unmap2(t, memory);
    EXPECT_EQ(vkMapMemory(t->device, memory, 0, 64, 0, &pointer), VK_SUCCESS);
}

VALID_TEST(uses_new_formats_usages_and_layouts)
{
    VkImage image =
        make_image(t, .format = VK_FORMAT_A1B5G5R5_UNORM_PACK16,
                   .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_HOST_TRANSFER_BIT);
    EXPECT(make_view(t, image));
    VkImage target = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                            VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT);
    VkCommandBuffer commands = begin_commands(t);
    set_layout(t, commands, target, VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
}

VALID_TEST(makes_a_pipeline_without_a_module_or_old_flags)
{
    Spirv spirv = load_spirv("ecosystem/add.comp");
    VkShaderModuleCreateInfo code = {STYPE(SHADER_MODULE_CREATE_INFO), .codeSize = spirv.size,
                                     .pCode = spirv.code};
    VkPipelineCreateFlags2CreateInfo flags = {STYPE(PIPELINE_CREATE_FLAGS_2_CREATE_INFO),
                                              .flags = VK_PIPELINE_CREATE_2_DISPATCH_BASE_BIT};
    Kernel kernel = make_adder(t, false);
    VkComputePipelineCreateInfo info = compute_info(t, NULL, kernel.layout);
    info.pNext = &flags;
    info.stage.pNext = &code;
    info.stage.module = VK_NULL_HANDLE;
    kernel.pipeline = create_compute_pipeline(t, info);
    VkCommandBuffer commands = record_addition(t, kernel, make_shader_buffer(t), COMPUTE_STAGE);
    vkCmdDispatchBase(commands, 1, 0, 0, 1, 1, 1);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
}

RULE_VARIANT(map, range, vulkan_1_4, ON_1_4, .blocked = "vkMapMemory2")
{
    map2(t, make_memory(t), 65536 - (wrong ? 32 : 64));
}

RULE_VARIANT(map, unmap_mapped, vulkan_1_4, ON_1_4)
{
    VkDeviceMemory memory = make_memory(t);
    if (!wrong)
        map2(t, memory, 0);
    unmap2(t, memory);
}

RULE_VARIANT(bind, set_index, vulkan_1_4, ON_1_4, .blocked = "vkCmdBindDescriptorSets2")
{
    bind2(begin_commands(t), make_adder(t, false), COMPUTE_STAGE, wrong);
}

RULE_VARIANT(bind, used_sets, bound_for_other_stages, ON_1_4)
{
    record_addition(t, make_adder(t, false), make_shader_buffer(t),
                    VK_SHADER_STAGE_FRAGMENT_BIT | (wrong ? 0 : COMPUTE_STAGE));
}

RULE_VARIANT(bind, push_layout_range, vulkan_1_4, ON_1_4, .blocked = "vkCmdPushConstants2")
{
    push2(begin_commands(t), make_adder(t, false), wrong ? 4 : 0, 1);
}

RULE_VARIANT(set, buffer_usage, pushed_by_vulkan_1_4, ON_1_4)
{
    VkBuffer buffer = make_buffer2(t, wrong ? VK_BUFFER_USAGE_2_UNIFORM_BUFFER_BIT
                                            : VK_BUFFER_USAGE_2_STORAGE_BUFFER_BIT);
    push_buffer2(begin_commands(t), make_adder(t, true), buffer);
}

RULE_VARIANT(draw, index_bind_bounds, sized, ON_1_4, .blocked = "vkCmdBindIndexBuffer2")
{
    record_indexed(t, 128, wrong ? 130 : 128);
}

// On lavapipe, vertex input is robust by default.
RULE_VARIANT(draw, index_range, sized, ON_1_4, .test_driver = true)
{
    record_indexed(t, 0, wrong ? 4 : 6);
}
#elif !defined(VK_KHR_maintenance6)
static void offer_newer_binds(TestDriverConfig *config)
{
    config->properties.apiVersion = VK_MAKE_API_VERSION(0, 1, 4, 0);
    config->extra_extensions = "VK_KHR_maintenance6";
}

static VkResult dispatch_with_no_set_in_sight(uint32_t minor, const char *extensions,
                                              const char *fetched)
{
    Test *t = open_device(.configure = offer_newer_binds, .extensions = extensions,
                          .api_version = VK_MAKE_API_VERSION(0, 1, minor, 0),
                          .settings = "safety=enforce", .no_khronos = true);
    if (fetched)
        fetch_newer_command(t, fetched);
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    Kernel kernel = make_uniform_kernel(t);
    kernel.set = VK_NULL_HANDLE;
    VkResult result = end_commands(t, record_kernel(t, kernel));
    close_device(t);
    return result;
}

TEST(bind, a_newer_command_may_have_bound_the_set)
{
    EXPECT_EQ(dispatch_with_no_set_in_sight(4, NULL, "vkCmdBindDescriptorSets2"), VK_SUCCESS);
    EXPECT_EQ(
        dispatch_with_no_set_in_sight(3, "VK_KHR_maintenance6", "vkCmdBindDescriptorSets2KHR"),
        VK_SUCCESS);
    EXPECT_EQ(dispatch_with_no_set_in_sight(3, NULL, NULL), VK_ERROR_VALIDATION_FAILED_EXT);
}
#endif
