#include "api/render_pass/pass_scene.h"

#define CONTINUES VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT
#define SECONDARIES VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS
#define INLINE VK_SUBPASS_CONTENTS_INLINE

static const VkClearRect corner = {{{0, 0}, {1, 1}}, 0, 1};
static const VkCommandBufferInheritanceInfo nothing = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO)};

RULE_TEST(bundle, executable, .blocked = "vkCmdExecuteCommands", .message = "has not been ended")
{
    VkCommandBuffer secondary = begin_secondary(t);
    if (!wrong)
        end_commands(t, secondary);
    vkCmdExecuteCommands(begin_commands(t), 1, &secondary);
}

RULE_VARIANT(bundle, executable, primary)
{
    execute(t, begin_commands(t), wrong ? begin_commands(t) : begin_secondary(t));
}

RULE_VARIANT(bundle, executable, reset)
{
    VkCommandBuffer secondary = begin_secondary(t);
    end_commands(t, secondary);
    if (wrong)
        vkResetCommandBuffer(secondary, 0);
    vkCmdExecuteCommands(begin_commands(t), 1, &secondary);
}

RULE_VARIANT(bundle, executable, queue_family, .test_driver = true)
{
    VkCommandPool pool =
        make_command_pool(t, wrong ? TEST_FAMILY_COMPUTE : TEST_FAMILY_GRAPHICS, 0);
    VkCommandBuffer secondary = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    vkBeginCommandBuffer(secondary, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO),
                                                                .pInheritanceInfo = &nothing});
    execute(t, begin_commands(t), secondary);
}

RULE_VARIANT(bundle, executable, object_destroyed,
             .message = "buffer \"scratch\" has been destroyed")
{
    VkBuffer buffer = make_buffer(t);
    set_label(t, BUFFER, buffer, "scratch");
    VkCommandBuffer secondary = begin_secondary(t);
    vkCmdFillBuffer(secondary, buffer, 0, 4, 0);
    end_commands(t, secondary);
    if (wrong)
        vkDestroyBuffer(t->device, buffer, NULL);
    execute(t, begin_commands(t), secondary);
}

RULE_VARIANT(bundle, executable, nested, .message = "nestedCommandBuffer")
{
    execute(t, wrong ? begin_secondary(t) : begin_commands(t), begin_secondary(t));
}

RULE_VARIANT(encoder, still_valid, secondary_recorded_again, .message = "recorded again")
{
    VkCommandBuffer secondary = begin_secondary(t);
    execute(t, begin_commands(t), secondary);
    if (wrong)
        vkResetCommandBuffer(secondary, 0);
}

DEVICE_TEST(bundle, an_invalid_secondary_spreads_its_cause)
{
    VkCommandBuffer secondary = begin_secondary(t);
    set_label(t, COMMAND_BUFFER, secondary, "shadows");
    vkCmdEndRenderPass(secondary);
    vkEndCommandBuffer(secondary);
    EXPECT_UNCAPTURED(t, "pass.end-matches");

    VkCommandBuffer commands = begin_commands(t);
    vkCmdExecuteCommands(commands, 1, &secondary);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_ERROR_VALIDATION_FAILED_EXT);
    const char *message = EXPECT_UNCAPTURED(t, "pass.end-matches");
    EXPECT_CONTAINS(message, "pCommandBuffers[0] \"shadows\" is invalid");
    EXPECT_CONTAINS(message, "no render pass is active");
}

DEVICE_TEST(bundle, an_unchecked_secondary_leaves_its_primary_unchecked, .test_driver = true,
            .no_khronos = true, .settings = "mute=pass.end-matches")
{
    VkCommandBuffer secondary = begin_secondary(t);
    vkCmdEndRenderPass(secondary);
    VkCommandBuffer commands = begin_commands(t);
    execute(t, commands, secondary);
    clear_rectangle(commands, corner);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkCmdExecuteCommands"), 1);
    EXPECT_EQ(test_driver_calls("vkCmdClearAttachments"), 1);
}

// The inherited render pass need only be compatible, and need not outlive the recording.
RULE_TEST(bundle, matches_pass, .no_khronos = true)
{
    VkRenderPass inherited =
        make_render_pass(t, .colors[0] = wrong ? VK_FORMAT_R8_UNORM : COLOR_FORMAT);
    VkCommandBuffer secondary = begin_secondary_in_pass(t, inherited, 0);
    end_commands(t, secondary);
    vkDestroyRenderPass(t->device, inherited, NULL);
    execute(t, begin_subpasses(t, make_subpasses(t, 1, NULL), SECONDARIES), secondary);
}

RULE_VARIANT(bundle, matches_pass, subpass, .message = "inherits subpass 0, but this is subpass 1")
{
    VkRenderPass pass = make_subpasses(t, 2, NULL);
    VkCommandBuffer commands = begin_subpasses(t, pass, INLINE);
    vkCmdNextSubpass(commands, SECONDARIES);
    execute(t, commands, begin_secondary_in_pass(t, pass, !wrong));
}

RULE_VARIANT(bundle, matches_pass, no_such_subpass)
{
    begin_secondary_in_pass(t, make_subpasses(t, 2, NULL), wrong ? 2 : 1);
}

RULE_VARIANT(bundle, matches_pass, framebuffer)
{
    VkRenderPass pass = make_render_pass(t);
    VkImageView view = make_target(t);
    VkFramebuffer framebuffers[] = {make_framebuffer(t, pass, 1, &view),
                                    make_framebuffer(t, pass, 1, &view)};
    VkCommandBuffer commands = begin_commands(t);
    begin_framebuffer(commands, pass, framebuffers[0], SECONDARIES);
    execute(t, commands,
            begin_secondary_with(t, CONTINUES,
                                 (VkCommandBufferInheritanceInfo){
                                     .renderPass = pass, .framebuffer = framebuffers[wrong]}));
}

RULE_VARIANT(bundle, matches_pass, other_kind)
{
    VkCommandBuffer commands = begin_commands(t);
    VkRenderPass pass = begin_pass(t, commands, .secondaries = true);
    execute(t, commands,
            wrong ? begin_secondary_in_rendering(t) : begin_secondary_in_pass(t, pass, 0));
}

// The secondary's shape follows, and is executed in a pass with the default one.
#define INHERITED_RENDERING(name, ...) \
    RULE_VARIANT(bundle, matches_pass, name) \
    { \
        VkCommandBuffer commands = begin_commands(t); \
        begin_rendering(t, commands, .secondaries = true); \
        execute(t, commands, begin_secondary_in_rendering(t, __VA_ARGS__)); \
    }

INHERITED_RENDERING(color_format, .colors[0] = wrong ? VK_FORMAT_R8_UNORM : COLOR_FORMAT)
INHERITED_RENDERING(color_count, .color_count = wrong ? 2 : 1)
INHERITED_RENDERING(depth_format, .depth = wrong ? DEPTH_FORMAT : VK_FORMAT_UNDEFINED)
INHERITED_RENDERING(stencil_format, .depth = wrong ? VK_FORMAT_S8_UINT : VK_FORMAT_UNDEFINED)
INHERITED_RENDERING(samples, .samples = wrong ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT)
INHERITED_RENDERING(view_mask, .view_mask = wrong ? 1 : 0)

RULE_TEST(bundle, continue_flag, .message = "inside a render pass, but was begun without")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    execute(t, commands, wrong ? begin_secondary(t) : begin_secondary_in_rendering(t));
}

RULE_VARIANT(bundle, continue_flag, outside_a_pass)
{
    execute(t, begin_commands(t), wrong ? begin_secondary_in_rendering(t) : begin_secondary(t));
}

RULE_VARIANT(bundle, continue_flag, no_inheritance)
{
    VkCommandBufferLevel level =
        wrong ? VK_COMMAND_BUFFER_LEVEL_SECONDARY : VK_COMMAND_BUFFER_LEVEL_PRIMARY;
    vkBeginCommandBuffer(make_command_buffer(t, VK_NULL_HANDLE, level),
                         &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO)});
}

RULE_VARIANT(bundle, continue_flag, nothing_to_continue)
{
    begin_secondary_with(t, wrong ? CONTINUES : 0, nothing);
}

RULE_VARIANT(bundle, continue_flag, render_pass_begun_in_a_secondary)
{
    begin_pass(t, wrong ? begin_secondary(t) : begin_commands(t));
}

DEVICE_TEST(bundle, ignored_inheritance_may_be_junk, .test_driver = true, .no_khronos = true)
{
    VkCommandBufferInheritanceRenderingInfo unread = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO), .colorAttachmentCount = 1000,
        .pColorAttachmentFormats = JUNK};
    VkCommandBufferInheritanceRenderingInfo without_attachments = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO), .pColorAttachmentFormats = JUNK};
    VkCommandBuffer primary =
        make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    vkBeginCommandBuffer(primary,
                         &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO),
                                                     .flags = CONTINUES, .pInheritanceInfo = JUNK});
    execute(t, primary,
            begin_secondary_with(
                t, 0,
                (VkCommandBufferInheritanceInfo){
                    .pNext = &unread, .renderPass = JUNK, .subpass = 1000, .framebuffer = JUNK}));
    VkRenderPass pass = begin_pass(t, primary, .secondaries = true);
    execute(
        t, primary,
        begin_secondary_with(
            t, CONTINUES, (VkCommandBufferInheritanceInfo){.pNext = &unread, .renderPass = pass}));
    vkCmdEndRenderPass(primary);
    begin_rendering(t, primary, .color_count = 0, .secondaries = true);
    execute(t, primary,
            begin_secondary_with(
                t, CONTINUES,
                (VkCommandBufferInheritanceInfo){.pNext = &without_attachments, .subpass = 1000}));
    EXPECT_EQ(submit_and_wait(t, primary), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkCmdExecuteCommands"), 3);
}

static void inherit_samples(Test *t, uint32_t samples, uint32_t color_count)
{
    VkCommandBufferInheritanceRenderingInfo rendering = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO), .colorAttachmentCount = color_count,
        .pColorAttachmentFormats = (VkFormat[]){VK_FORMAT_UNDEFINED, COLOR_FORMAT},
        .rasterizationSamples = samples};
    begin_secondary_with(t, CONTINUES, (VkCommandBufferInheritanceInfo){.pNext = &rendering});
}

RULE_VARIANT(device, enum_valid, samples_of_a_later_inherited_color)
{
    inherit_samples(t, wrong ? 3 : 1, 2);
}

RULE_VARIANT(device, enum_valid, inherited_samples_without_attachments, .test_driver = true,
             .no_khronos = true, .disable = wrong ? "variableMultisampleRate" : NULL)
{
    inherit_samples(t, 3, 0);
}

RULE_TEST(bundle, subpass_contents, .message = "takes no secondary")
{
    VkRenderPass pass = make_subpasses(t, 1, NULL);
    execute(t, begin_subpasses(t, pass, wrong ? INLINE : SECONDARIES),
            begin_secondary_in_pass(t, pass, 0));
}

RULE_VARIANT(bundle, subpass_contents, inline_command, .message = "takes no inline")
{
    VkCommandBuffer commands = begin_subpasses(t, make_subpasses(t, 2, NULL), SECONDARIES);
    vkCmdNextSubpass(commands, wrong ? SECONDARIES : INLINE);
    clear_rectangle(commands, corner);
}

RULE_VARIANT(bundle, subpass_contents, dynamic_secondary)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = !wrong);
    execute(t, commands, begin_secondary_in_rendering(t));
}

RULE_VARIANT(bundle, subpass_contents, dynamic_inline)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = wrong);
    clear_rectangle(commands, corner);
}

#ifdef VK_EXT_nested_command_buffer
#define NESTING .test_driver = true, .extensions = "VK_EXT_nested_command_buffer"

RULE_VARIANT(bundle, subpass_contents, both, NESTING)
{
    VkRenderPass pass = make_subpasses(t, 1, NULL);
    VkCommandBuffer commands = begin_subpasses(
        t, pass,
        wrong ? SECONDARIES : VK_SUBPASS_CONTENTS_INLINE_AND_SECONDARY_COMMAND_BUFFERS_EXT);
    execute(t, commands, begin_secondary_in_pass(t, pass, 0));
    clear_rectangle(commands, corner);
}

RULE_VARIANT(bundle, executable, nested_in_a_pass, NESTING, .no_khronos = true,
             .disable = wrong ? "nestedCommandBufferRendering" : NULL)
{
    execute(t, begin_secondary(t), begin_secondary(t));
    execute(t, begin_secondary_in_rendering(t), begin_secondary_in_rendering(t));
}
#else
static void offer_nesting(TestDriverConfig *config)
{
    config->extra_extensions = "VK_EXT_nested_command_buffer";
}

DEVICE_TEST(bundle, nesting_passes_with_older_headers, .configure = offer_nesting,
            .no_khronos = true, .extensions = "VK_EXT_nested_command_buffer",
            .settings = "safety=enforce")
{
    const VkSubpassContents inline_and_secondaries = 1000451000;
    VkRenderPass pass = make_subpasses(t, 1, NULL);
    VkCommandBuffer inner = begin_secondary_in_pass(t, pass, 0);
    clear_rectangle(inner, corner);
    VkCommandBuffer outer = begin_secondary_in_pass(t, pass, 0);
    execute(t, outer, inner);
    VkCommandBuffer commands = begin_subpasses(t, pass, inline_and_secondaries);
    execute(t, commands, outer);
    clear_rectangle(commands, corner);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkCmdExecuteCommands"), 2);
}
#endif

static VkCommandBuffer make_reusable(Test *t, bool reusable)
{
    VkCommandBuffer secondary = begin_secondary_with(
        t, reusable ? VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT : 0, nothing);
    end_commands(t, secondary);
    return secondary;
}

RULE_TEST(bundle, reuse)
{
    VkCommandBuffer secondary = make_reusable(t, !wrong);
    VkCommandBuffer commands = begin_commands(t);
    execute(t, commands, secondary);
    execute(t, commands, secondary);
}

RULE_VARIANT(bundle, reuse, in_one_call)
{
    VkCommandBuffer secondary = make_reusable(t, !wrong);
    vkCmdExecuteCommands(begin_commands(t), 2, (VkCommandBuffer[]){secondary, secondary});
}

RULE_VARIANT(bundle, reuse, pending, .test_driver = true, .message = "still executing")
{
    VkCommandBuffer secondary = make_reusable(t, false);
    VkCommandBuffer first = begin_commands(t);
    execute(t, first, secondary);
    test_driver_hold(t->queue);
    submit(t, first, VK_NULL_HANDLE);
    if (!wrong) {
        test_driver_release(t->queue);
        vkQueueWaitIdle(t->queue);
    }
    execute(t, begin_commands(t), secondary);
    test_driver_release(t->queue);
}

static void execute_in_query(Test *t, VkQueryPool pool, VkQueryControlFlags flags,
                             VkCommandBufferInheritanceInfo inheritance)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdResetQueryPool(commands, pool, 0, 1);
    vkCmdBeginQuery(commands, pool, 0, flags);
    execute(t, commands, begin_secondary_with(t, 0, inheritance));
    vkCmdEndQuery(commands, pool, 0);
}

RULE_TEST(bundle, active_query, .test_driver = true, .message = "occlusionQueryEnable")
{
    execute_in_query(t, make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, 1), 0,
                     (VkCommandBufferInheritanceInfo){.occlusionQueryEnable = !wrong});
}

RULE_VARIANT(bundle, active_query, feature, .test_driver = true, .message = "inheritedQueries",
             .disable = wrong ? "inheritedQueries" : NULL)
{
    execute_in_query(t, make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, 1), 0,
                     (VkCommandBufferInheritanceInfo){.occlusionQueryEnable = !wrong});
}

RULE_VARIANT(bundle, active_query, precise, .test_driver = true)
{
    execute_in_query(
        t, make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, 1), VK_QUERY_CONTROL_PRECISE_BIT,
        (VkCommandBufferInheritanceInfo){.occlusionQueryEnable = VK_TRUE,
                                         .queryFlags = wrong ? 0 : VK_QUERY_CONTROL_PRECISE_BIT});
}

RULE_VARIANT(bundle, active_query, statistics, .test_driver = true)
{
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO),
                                  .queryType = VK_QUERY_TYPE_PIPELINE_STATISTICS, .queryCount = 1,
                                  .pipelineStatistics = 0x3};
    VkQueryPool pool = VK_NULL_HANDLE;
    vkCreateQueryPool(t->device, &info, NULL, &pool);
    execute_in_query(t, pool, 0,
                     (VkCommandBufferInheritanceInfo){.pipelineStatistics = wrong ? 0x1 : 0x3});
}

RULE_TEST(bundle, draws_only)
{
    if (wrong)
        begin_secondary(t);
    else
        begin_secondary_in_rendering(t);
}

RULE_VARIANT(bundle, draws_only, clear)
{
    VkCommandBuffer secondary = begin_secondary_in_rendering(t);
    begin_group(secondary, "terrain");
    vkCmdSetScissor(secondary, 0, 1, &corner.rect);
    if (wrong)
        clear_rectangle(secondary, corner);
    end_group(secondary);
}

RULE_VARIANT(bundle, draws_only, timestamp)
{
    VkQueryPool pool = make_query_pool(t, VK_QUERY_TYPE_TIMESTAMP, 1);
    vkCmdWriteTimestamp(wrong ? begin_secondary_in_rendering(t) : begin_commands(t),
                        VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, pool, 0);
}
