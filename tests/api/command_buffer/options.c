// Usage flags, inherited state, device masks and protection.
#include "support/descriptors.h"
#include "support/passes.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define USAGE(name) VK_COMMAND_BUFFER_USAGE_##name##_BIT
#define PROTECTED VK_COMMAND_POOL_CREATE_PROTECTED_BIT
#define SECONDARY VK_COMMAND_BUFFER_LEVEL_SECONDARY
#define WITHOUT(feature) .disable = wrong ? #feature : NULL

// A real driver may have only one family.
static VkCommandBuffer begin_in(Test *t, uint32_t family, VkCommandPoolCreateFlags pool_flags,
                                VkCommandBufferLevel level, VkRenderPass continued)
{
    VkCommandBuffer commands = make_command_buffer(
        t, make_command_pool(t, t->on_test_driver ? family : 0, pool_flags), level);
    VkCommandBufferInheritanceInfo inherited = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO),
                                                .renderPass = continued};
    vkBeginCommandBuffer(
        commands, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO),
                                              .flags = continued ? USAGE(RENDER_PASS_CONTINUE) : 0,
                                              .pInheritanceInfo = &inherited});
    return commands;
}

static VkCommandBuffer begin_on_devices(Test *t, uint32_t mask)
{
    VkCommandBuffer commands = make_command_buffer(t, VK_NULL_HANDLE, 0);
    VkDeviceGroupCommandBufferBeginInfo group = {STYPE(DEVICE_GROUP_COMMAND_BUFFER_BEGIN_INFO),
                                                 .deviceMask = mask};
    vkBeginCommandBuffer(
        commands, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO), .pNext = &group});
    return commands;
}

static void inherit_formats(Test *t, VkFormat depth, VkFormat stencil)
{
    VkCommandBufferInheritanceRenderingInfo rendering = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO), .depthAttachmentFormat = depth,
        .stencilAttachmentFormat = stencil, .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    begin_secondary_with(t, USAGE(RENDER_PASS_CONTINUE),
                         (VkCommandBufferInheritanceInfo){.pNext = &rendering});
}

static void bind_on_compute_queue(Test *t, VkPipelineBindPoint point)
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, SAMPLER));
    VkDescriptorSet set = make_set(t, layout);
    vkCmdBindDescriptorSets(begin_in(t, TEST_FAMILY_COMPUTE, 0, 0, VK_NULL_HANDLE), point,
                            layout_of_sets(t, layout), 0, 1, &set, 0, NULL);
}

static void record_twice(Test *t, VkCommandBufferUsageFlags usage, bool submit_first)
{
    VkCommandBuffer secondary = begin_secondary_with(t, usage, (VkCommandBufferInheritanceInfo){0});
    VkCommandBuffer primaries[] = {begin_commands(t), begin_commands(t)};
    for (size_t i = 0; i < COUNT_OF(primaries); i++) {
        execute(t, primaries[i], secondary);
        end_commands(t, primaries[i]);
    }
    submit_and_wait(t, primaries[!submit_first]);
}

#define OPTION_ROW(...) RULE_ROW(encoder, options, __VA_ARGS__)
#define INHERITS_ROW(name, says, setup, ...) \
    OPTION_ROW(name, says, (DRIVER, UNBRACKETED setup), \
               begin_secondary_with(t, 0, (VkCommandBufferInheritanceInfo){__VA_ARGS__}))

// clang-format off
OPTION_ROW(once_and_simultaneous, "cannot have both", (),
           begin_command_buffer(make_command_buffer(t, VK_NULL_HANDLE, 0),
                                USAGE(SIMULTANEOUS_USE) | (wrong ? USAGE(ONE_TIME_SUBMIT) : 0)))
OPTION_ROW(protected_pool, "protectedMemory feature", (DRIVER, WITHOUT(protectedMemory)),
           make_command_pool(t, 0, PROTECTED))
OPTION_ROW(protected_secondary, "is protected, unlike", (DRIVER),
           execute(t, begin_commands(t),
                   begin_in(t, 0, wrong ? PROTECTED : 0, SECONDARY, VK_NULL_HANDLE)))
OPTION_ROW(unprotected_secondary, "is unprotected, unlike", (DRIVER),
           execute(t, begin_in(t, 0, PROTECTED, 0, VK_NULL_HANDLE),
                   begin_in(t, 0, wrong ? 0 : PROTECTED, SECONDARY, VK_NULL_HANDLE)))
OPTION_ROW(no_device, "deviceMask is 0", (), begin_on_devices(t, !wrong))
OPTION_ROW(missing_device, "the group has 1 devices", (),
           vkCmdSetDeviceMask(begin_commands(t), wrong ? 3 : 1))
OPTION_ROW(device_not_begun, "was begun with 0x1",
           (DRIVER, .group_size = 2, .no_khronos = true, .settings = "mute=device.creation-agrees"),
           vkCmdSetDeviceMask(begin_on_devices(t, wrong ? 1 : 3), 2))
OPTION_ROW(pass_without_graphics, "queue family 1 lacks", (DRIVER),
           begin_in(t, wrong ? TEST_FAMILY_COMPUTE : 0, 0, SECONDARY, make_render_pass(t)))
OPTION_ROW(bind_point, "queue family 1 lacks", (DRIVER),
           bind_on_compute_queue(t, wrong ? VK_PIPELINE_BIND_POINT_GRAPHICS
                                          : VK_PIPELINE_BIND_POINT_COMPUTE))
OPTION_ROW(two_depth_formats, "but stencilAttachmentFormat is", (),
           inherit_formats(t, wrong ? DEPTH_FORMAT : VK_FORMAT_D32_SFLOAT_S8_UINT,
                           VK_FORMAT_D32_SFLOAT_S8_UINT))
OPTION_ROW(dynamic_rendering, "dynamicRendering feature", (WITHOUT(dynamicRendering)),
           inherit_formats(t, DEPTH_FORMAT, VK_FORMAT_UNDEFINED))
OPTION_ROW(rendering_flags, "inherits the rendering flags 0x2", (),
           VkCommandBuffer commands = begin_commands(t);
           begin_rendering(t, commands, .secondaries = true);
           execute(t, commands, begin_secondary_in_rendering(t, .flags =
               wrong ? VK_RENDERING_SUSPENDING_BIT : 0)))
INHERITS_ROW(occlusion, "occlusionQueryEnable needs", (WITHOUT(inheritedQueries)),
             .occlusionQueryEnable = VK_TRUE)
INHERITS_ROW(query_flags, "queryFlags needs", (WITHOUT(inheritedQueries)),
             .occlusionQueryEnable = !wrong, .queryFlags = VK_QUERY_CONTROL_PRECISE_BIT)
INHERITS_ROW(precise, "PRECISE needs", (WITHOUT(occlusionQueryPrecise)),
             .occlusionQueryEnable = VK_TRUE, .queryFlags = VK_QUERY_CONTROL_PRECISE_BIT)
INHERITS_ROW(statistics, "pipelineStatistics needs", (WITHOUT(pipelineStatisticsQuery)),
             .pipelineStatistics = 1)
INHERITS_ROW(undefined_flags, "queryFlags has a bit", (), .queryFlags = wrong << 20)
INHERITS_ROW(undefined_statistics, "pipelineStatistics has a bit", (),
             .pipelineStatistics = wrong ? 1 << 29 : 1)

RULE_ROW(bundle, one_primary, first_is_invalid, "has since been recorded into", (),
         record_twice(t, 0, wrong))
RULE_ROW(bundle, one_primary, unless_simultaneous, "lacks SIMULTANEOUS_USE", (),
         record_twice(t, wrong ? 0 : USAGE(SIMULTANEOUS_USE), true))
// clang-format on
