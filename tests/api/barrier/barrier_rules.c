// One barrier for each test, in whichever command the test names.
#include "api/render_pass/pass_scene.h"

#define STAGE(name) VK_PIPELINE_STAGE_2_##name##_BIT
#define ACCESS(name) VK_ACCESS_2_##name##_BIT
#define ASPECT(name) VK_IMAGE_ASPECT_##name##_BIT
#define IGNORED VK_QUEUE_FAMILY_IGNORED
#define DRIVER .test_driver = true
#define NO_SYNC_2 .disable = "synchronization2"

typedef enum {
    BARRIER,
    BARRIER_2,
    WAIT,
    WAIT_2,
} Command;

typedef enum {
    OF_MEMORY,
    OF_BUFFER,
    OF_IMAGE,
} Kind;

typedef struct {
    Command command;
    Kind kind;
    uint32_t family; // of the command buffer
    VkDependencyFlags flags;
    VkPipelineStageFlags2 from, to;
    VkAccessFlags2 flushed, read;
    uint32_t giver, taker;
    bool concurrent;
    VkDeviceSize offset, size;
    VkFormat format;
    VkImageCreateFlags image_flags;
    VkImageAspectFlags aspects;
    VkImageLayout old_layout, new_layout;
    VkImage image; // or else one is made
} Case;

#define CASE(...) \
    ((Case){.from = STAGE(ALL_COMMANDS), \
            .to = STAGE(ALL_COMMANDS), \
            .giver = IGNORED, \
            .taker = IGNORED, \
            .size = VK_WHOLE_SIZE, \
            .format = COLOR_FORMAT, \
            .aspects = ASPECT(COLOR), \
            .new_layout = VK_IMAGE_LAYOUT_GENERAL, \
            __VA_ARGS__})

#define SHARING(c) \
    .sharingMode = (c).concurrent ? VK_SHARING_MODE_CONCURRENT : 0, .queueFamilyIndexCount = 2, \
    .pQueueFamilyIndices = (uint32_t[]) \
    { \
        0, 1 \
    }
#define ACCESSES(c) .srcAccessMask = (c).flushed, .dstAccessMask = (c).read
#define STAGES(c) .srcStageMask = (c).from, .dstStageMask = (c).to
#define BUFFER_MEMBERS(c) \
    ACCESSES(c), .srcQueueFamilyIndex = (c).giver, .dstQueueFamilyIndex = (c).taker, \
                 .buffer = buffer, .offset = (c).offset, .size = (c).size
#define IMAGE_MEMBERS(c) \
    ACCESSES(c), .srcQueueFamilyIndex = (c).giver, .dstQueueFamilyIndex = (c).taker, \
                 .image = (c).image, .oldLayout = (c).old_layout, .newLayout = (c).new_layout, \
                 .subresourceRange = {(c).aspects, 0, 1, 0, 1}

static VkImage make_case_image(Test *t, Case c)
{
    VkImage image = make_unbound_image(t, .format = c.format, .flags = c.image_flags, SHARING(c));
    if (!(c.image_flags & VK_IMAGE_CREATE_DISJOINT_BIT))
        return bind_new_image_memory(t, image);
    VkBindImagePlaneMemoryInfo planes[2];
    VkBindImageMemoryInfo binds[2];
    for (uint32_t i = 0; i < 2; i++) {
        planes[i] = (VkBindImagePlaneMemoryInfo){STYPE(BIND_IMAGE_PLANE_MEMORY_INFO), NULL,
                                                 ASPECT(PLANE_0) << i};
        binds[i] = (VkBindImageMemoryInfo){STYPE(BIND_IMAGE_MEMORY_INFO), &planes[i], image,
                                           make_memory(t)};
    }
    vkBindImageMemory2(t->device, 2, binds);
    return image;
}

static void record(Test *t, VkCommandBuffer commands, VkEvent event, Case c)
{
    VkBuffer buffer = c.kind == OF_BUFFER ? make_buffer(t, SHARING(c)) : VK_NULL_HANDLE;
    if (c.kind == OF_IMAGE && !c.image)
        c.image = make_case_image(t, c);
#define FIRST_FORM \
    c.kind == OF_MEMORY, &(VkMemoryBarrier){STYPE(MEMORY_BARRIER), ACCESSES(c)}, \
        c.kind == OF_BUFFER, \
        &(VkBufferMemoryBarrier){STYPE(BUFFER_MEMORY_BARRIER), BUFFER_MEMBERS(c)}, \
        c.kind == OF_IMAGE, &(VkImageMemoryBarrier){STYPE(IMAGE_MEMORY_BARRIER), IMAGE_MEMBERS(c)}
    VkDependencyInfo info = {
        STYPE(DEPENDENCY_INFO),
        NULL,
        c.flags,
        c.kind == OF_MEMORY,
        &(VkMemoryBarrier2){STYPE(MEMORY_BARRIER_2), STAGES(c), ACCESSES(c)},
        c.kind == OF_BUFFER,
        &(VkBufferMemoryBarrier2){STYPE(BUFFER_MEMORY_BARRIER_2), STAGES(c), BUFFER_MEMBERS(c)},
        c.kind == OF_IMAGE,
        &(VkImageMemoryBarrier2){STYPE(IMAGE_MEMORY_BARRIER_2), STAGES(c), IMAGE_MEMBERS(c)}};
    if (c.command == BARRIER)
        vkCmdPipelineBarrier(commands, c.from, c.to, c.flags, FIRST_FORM);
    else if (c.command == BARRIER_2)
        vkCmdPipelineBarrier2(commands, &info);
    else if (c.command == WAIT)
        vkCmdWaitEvents(commands, 1, &event, c.from, c.to, FIRST_FORM);
    else
        vkCmdWaitEvents2(commands, 1, &event, &info);
}

static VkCommandBuffer begin_on(Test *t, uint32_t family)
{
    VkCommandBuffer commands =
        make_command_buffer(t, make_command_pool(t, family, 0), VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    return commands;
}

// So that a wait for it ends on a real driver.
static VkEvent make_set_event(Test *t)
{
    VkEvent event = make_event(t);
    vkSetEvent(t->device, event);
    return event;
}

// `setup` is a bracketed list of Setup's members, and the rest are members of Case.
#define ROW(rule, name, setup, ...) \
    RULE_VARIANT(barrier, rule, name, SETUP_MEMBERS setup) \
    { \
        Case c = CASE(__VA_ARGS__); \
        record(t, begin_on(t, c.family), make_set_event(t), c); \
    }
#define BOTH_FORMS(rule, name, setup, ...) \
    ROW(rule, name, setup, __VA_ARGS__) \
    ROW(rule, name##_2, setup, .command = BARRIER_2, __VA_ARGS__)

ROW(synchronization2, barrier, (.disable = wrong ? "synchronization2" : NULL), .command = BARRIER_2)

BOTH_FORMS(stages, geometry,
           (.disable = wrong ? "geometryShader" : NULL, .message = "geometryShader"),
           .to = STAGE(GEOMETRY_SHADER))
BOTH_FORMS(stages, tessellation, (.disable = "tessellationShader"),
           .from = wrong ? STAGE(TESSELLATION_CONTROL_SHADER) : STAGE(ALL_GRAPHICS))
ROW(stages, none, (.disable = wrong ? "synchronization2" : NULL), .from = 0)
BOTH_FORMS(stages, graphics_on_compute, (DRIVER, .message = "but queue family 1 has only"),
           .family = TEST_FAMILY_COMPUTE,
           .from = wrong ? STAGE(FRAGMENT_SHADER) : STAGE(DRAW_INDIRECT))
BOTH_FORMS(stages, compute_on_transfer, (DRIVER), .family = TEST_FAMILY_TRANSFER,
           .to = wrong ? STAGE(COMPUTE_SHADER) : STAGE(TRANSFER))
ROW(stages, other_queues_side,
    (DRIVER, .tolerate = "VUID-vkCmdPipelineBarrier2-dstStageMask-03850",
     .because = "older versions ask this of a release too"),
    .command = BARRIER_2, .kind = OF_BUFFER, .family = TEST_FAMILY_TRANSFER,
    .giver = wrong ? 0 : TEST_FAMILY_TRANSFER, .taker = wrong ? TEST_FAMILY_TRANSFER : 0,
    .to = STAGE(VERTEX_INPUT))

BOTH_FORMS(access, top_of_pipe, (.message = "srcAccessMask holds VK_ACCESS_2_TRANSFER_WRITE_BIT"),
           .flushed = ACCESS(TRANSFER_WRITE), .from = wrong ? STAGE(TOP_OF_PIPE) : STAGE(TRANSFER))
BOTH_FORMS(access, shader_read, (), .kind = OF_IMAGE, .read = ACCESS(SHADER_READ),
           .to = wrong ? STAGE(VERTEX_INPUT) : STAGE(ALL_GRAPHICS))
BOTH_FORMS(access, host, (), .kind = OF_BUFFER, .read = ACCESS(HOST_READ),
           .to = wrong ? STAGE(TRANSFER) : STAGE(HOST))
BOTH_FORMS(access, any_memory, (), .to = STAGE(BOTTOM_OF_PIPE),
           .read = wrong ? ACCESS(INDEX_READ) : ACCESS(MEMORY_READ))
ROW(access, clear_reads_nothing, (), .command = BARRIER_2, .from = STAGE(CLEAR),
    .flushed = wrong ? ACCESS(TRANSFER_READ) : ACCESS(TRANSFER_WRITE))
ROW(access, release, (DRIVER), .kind = OF_BUFFER, .giver = 0, .taker = !wrong,
    .to = STAGE(BOTTOM_OF_PIPE), .read = ACCESS(SHADER_READ))

BOTH_FORMS(family_exists, taker,
           (DRIVER, .message = "dstQueueFamilyIndex is 3, but the device has 3"), .kind = OF_IMAGE,
           .giver = 0, .taker = 2 + wrong)
ROW(family_exists, giver, (), .kind = OF_IMAGE, .giver = wrong ? 7 : VK_QUEUE_FAMILY_EXTERNAL,
    .taker = 0)
BOTH_FORMS(ownership, no_such_family, (), .kind = OF_BUFFER, .giver = wrong ? 0 : 7, .taker = 7)
BOTH_FORMS(ownership, half_ignored, (.message = "srcQueueFamilyIndex is IGNORED"), .kind = OF_IMAGE,
           .taker = wrong ? 0 : IGNORED)
BOTH_FORMS(ownership, neither_is_own, (DRIVER), .kind = OF_IMAGE, .giver = wrong, .taker = 2)
BOTH_FORMS(ownership, host, (DRIVER), .kind = OF_BUFFER, .giver = 0, .taker = wrong,
           .to = STAGE(HOST))
ROW(ownership, wait, (DRIVER), .command = WAIT, .kind = OF_BUFFER, .giver = 0, .taker = wrong)
ROW(ownership, foreign, (DRIVER, .extensions = wrong ? NULL : "VK_EXT_queue_family_foreign"),
    .kind = OF_BUFFER, .giver = 0, .taker = VK_QUEUE_FAMILY_FOREIGN_EXT)
ROW(ownership, external, (DRIVER, .api_version = wrong ? VK_API_VERSION_1_0 : 0), .kind = OF_BUFFER,
    .giver = VK_QUEUE_FAMILY_EXTERNAL, .taker = 0)
ROW(ownership, concurrent, (DRIVER, .disable = wrong ? "synchronization2" : NULL),
    .kind = OF_BUFFER, .concurrent = true, .giver = 0, .taker = 0)
ROW(ownership, concurrent_external, (DRIVER, NO_SYNC_2), .kind = OF_IMAGE, .concurrent = true,
    .giver = VK_QUEUE_FAMILY_EXTERNAL, .taker = wrong ? VK_QUEUE_FAMILY_EXTERNAL : IGNORED)

BOTH_FORMS(buffer_range, offset, (), .kind = OF_BUFFER, .offset = 255 + wrong)
BOTH_FORMS(buffer_range, size, (.message = "129 bytes at offset 128"), .kind = OF_BUFFER,
           .offset = 128, .size = 128 + wrong)
ROW(buffer_range, empty, (), .kind = OF_BUFFER, .size = !wrong)

BOTH_FORMS(aspects, color, (), .kind = OF_IMAGE,
           .aspects = ASPECT(COLOR) | (wrong ? ASPECT(DEPTH) : 0))
ROW(aspects, no_stencil, (), .kind = OF_IMAGE, .format = DEPTH_FORMAT,
    .aspects = ASPECT(DEPTH) | (wrong ? ASPECT(STENCIL) : 0))
ROW(aspects, depth_alone,
    (.disable = wrong ? "separateDepthStencilLayouts" : NULL,
     .message = "without the separateDepthStencilLayouts"),
    .kind = OF_IMAGE, .format = DEPTH_STENCIL_FORMAT, .aspects = ASPECT(DEPTH))
ROW(aspects, plane, (DRIVER), .kind = OF_IMAGE, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM,
    .aspects = wrong ? ASPECT(PLANE_0) : ASPECT(COLOR))
ROW(aspects, disjoint, (DRIVER), .kind = OF_IMAGE, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM,
    .image_flags = VK_IMAGE_CREATE_DISJOINT_BIT,
    .aspects = wrong ? ASPECT(PLANE_2) : ASPECT(PLANE_1))

BOTH_FORMS(layout, usage,
           (.message = "needs one of the usages VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT"),
           .kind = OF_IMAGE,
           .new_layout = wrong ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL
                               : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL)
ROW(layout, equal_ones,
    (.disable = wrong ? "synchronization2" : NULL,
     .tolerate = "VUID-VkImageMemoryBarrier-newLayout-01198",
     .because = "older versions do not ignore equal layouts"),
    .kind = OF_IMAGE, .new_layout = VK_IMAGE_LAYOUT_UNDEFINED)
ROW(layout, generic, (.disable = wrong ? "synchronization2" : NULL), .kind = OF_IMAGE,
    .new_layout = VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL)
ROW(layout, from_the_host, (), .command = BARRIER_2, .kind = OF_IMAGE, .from = STAGE(HOST),
    .old_layout = wrong ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL : VK_IMAGE_LAYOUT_UNDEFINED)

ROW(in_pass, view_local_outside, (),
    .flags = wrong ? VK_DEPENDENCY_VIEW_LOCAL_BIT : VK_DEPENDENCY_BY_REGION_BIT)
ROW(event, wait_by_region, (), .command = WAIT_2, .flags = wrong ? VK_DEPENDENCY_BY_REGION_BIT : 0)

// Inside a subpass that draws to an image and reads it, and that depends on itself.

typedef struct {
    bool no_dependency;
    bool no_input;
    bool in_secondary;
    uint32_t view_mask;
} Loop;

static void record_in_loop(Test *t, Loop loop, Case c)
{
    VkImage image = make_image(t, .arrayLayers = 2,
                               .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                        VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT);
    VkImageView view = make_view(t, image, .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                                 .subresourceRange.layerCount = 2);
    VkAttachmentReference reference = {0, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDependency dependency = {0,
                                      0,
                                      STAGE(COLOR_ATTACHMENT_OUTPUT),
                                      STAGE(FRAGMENT_SHADER),
                                      ACCESS(COLOR_ATTACHMENT_WRITE),
                                      ACCESS(INPUT_ATTACHMENT_READ),
                                      VK_DEPENDENCY_BY_REGION_BIT |
                                          (loop.view_mask ? VK_DEPENDENCY_VIEW_LOCAL_BIT : 0)};
    VkRenderPass pass = create_render_pass(
        t, (VkRenderPassCreateInfo){
               .pNext = &(VkRenderPassMultiviewCreateInfo){STYPE(RENDER_PASS_MULTIVIEW_CREATE_INFO),
                                                           NULL, 1, &loop.view_mask},
               .attachmentCount = 1,
               &(VkAttachmentDescription){0, COLOR_FORMAT, 1, VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                          .finalLayout = VK_IMAGE_LAYOUT_GENERAL},
               1,
               &(VkSubpassDescription){
                   .inputAttachmentCount = !loop.no_input, &reference, 1, &reference},
               !loop.no_dependency,
               &dependency});
    VkCommandBuffer commands =
        loop.in_secondary ? begin_secondary_in_pass(t, pass, 0) : begin_commands(t);
    if (!loop.in_secondary)
        begin_framebuffer(commands, pass, make_framebuffer(t, pass, 1, &view),
                          VK_SUBPASS_CONTENTS_INLINE);
    c.image = image;
    record(t, commands, make_set_event(t), c);
}

#define IN_FRAMEBUFFER_SPACE \
    .from = STAGE(COLOR_ATTACHMENT_OUTPUT), .to = STAGE(FRAGMENT_SHADER), \
    .flags = VK_DEPENDENCY_BY_REGION_BIT, .old_layout = VK_IMAGE_LAYOUT_GENERAL
#define LOOP_ROW(rule, name, setup, loop, ...) \
    RULE_VARIANT(barrier, rule, name, SETUP_MEMBERS setup) \
    { \
        record_in_loop(t, (Loop){SETUP_MEMBERS loop}, CASE(IN_FRAMEBUFFER_SPACE, __VA_ARGS__)); \
    }

LOOP_ROW(self_dependency, missing, (.message = "the render pass has none"),
         (.no_dependency = wrong))
LOOP_ROW(self_dependency, in_a_secondary, (), (.no_dependency = wrong, .in_secondary = true))
LOOP_ROW(self_dependency, earlier_stage, (), (false),
         .to = wrong ? STAGE(EARLY_FRAGMENT_TESTS) : STAGE(FRAGMENT_SHADER))
LOOP_ROW(self_dependency, other_access, (.message = "VK_ACCESS_2_SHADER_READ_BIT"), (false),
         .command = BARRIER_2, .read = wrong ? ACCESS(SHADER_READ) : ACCESS(INPUT_ATTACHMENT_READ))
LOOP_ROW(in_pass, by_region, (.message = "needs VK_DEPENDENCY_BY_REGION_BIT"), (false),
         .flags = wrong ? 0 : VK_DEPENDENCY_BY_REGION_BIT)
LOOP_ROW(in_pass, compute, (.message = "only graphics stages"), (false),
         .from = wrong ? STAGE(COMPUTE_SHADER) : STAGE(COLOR_ATTACHMENT_OUTPUT))
LOOP_ROW(in_pass, backwards, (.message = "cannot wait for the framebuffer-space"), (false),
         .to = wrong ? STAGE(VERTEX_SHADER) : STAGE(FRAGMENT_SHADER))
LOOP_ROW(in_pass, views, (.message = "VIEW_LOCAL"), (.view_mask = 3),
         .flags = VK_DEPENDENCY_BY_REGION_BIT | (wrong ? 0 : VK_DEPENDENCY_VIEW_LOCAL_BIT))
LOOP_ROW(in_pass, buffer, (.message = "no buffer barrier"), (false),
         .kind = wrong ? OF_BUFFER : OF_MEMORY)
LOOP_ROW(in_pass, no_input, (.message = "an input attachment"), (.no_input = wrong),
         .kind = OF_IMAGE)
LOOP_ROW(in_pass, transition, (.message = "changes the layout"), (false), .kind = OF_IMAGE,
         .new_layout = wrong ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL)
LOOP_ROW(in_pass, other_layout, (.message = "the image is attached in"), (false), .kind = OF_IMAGE,
         .old_layout = wrong ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL,
         .new_layout = wrong ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL)
LOOP_ROW(in_pass, transfer, (DRIVER, .message = "goes from queue family 0 to 1"), (false),
         .kind = OF_IMAGE, .giver = wrong ? 0 : IGNORED, .taker = wrong ? 1 : IGNORED)
LOOP_ROW(in_pass, wait_for_the_host, (), (false), .command = WAIT,
         .from = wrong ? STAGE(HOST) : STAGE(TRANSFER))

RULE_VARIANT(barrier, in_pass, rendering, .disable = NULL, .message = "inside dynamic rendering")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    if (!wrong)
        vkCmdEndRendering(commands);
    record(t, commands, NULL, CASE(IN_FRAMEBUFFER_SPACE));
}

#ifdef VK_KHR_dynamic_rendering_local_read
#define RENDERING_ROW(name, setup, layout_of_color, ...) \
    RULE_VARIANT(barrier, in_pass, name, DRIVER, SETUP_MEMBERS setup) \
    { \
        VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT); \
        VkRenderingAttachmentInfo color = {STYPE(RENDERING_ATTACHMENT_INFO), NULL, \
                                           make_view(t, image), layout_of_color}; \
        VkCommandBuffer commands = begin_commands(t); \
        set_layout(t, commands, image, layout_of_color); \
        vkCmdBeginRendering( \
            commands, &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {1, 1}, \
                                         .layerCount = 1, .colorAttachmentCount = 1, &color}); \
        record(t, commands, NULL, \
               CASE(IN_FRAMEBUFFER_SPACE, .command = BARRIER_2, .image = image, __VA_ARGS__)); \
    }
#define LOCAL_READ .extensions = "VK_KHR_dynamic_rendering_local_read"
#define TILE_IMAGES .extensions = "VK_EXT_shader_tile_image"
#define GENERAL VK_IMAGE_LAYOUT_GENERAL

RENDERING_ROW(vertex_stage, (LOCAL_READ), GENERAL,
              .from = wrong ? STAGE(VERTEX_SHADER) : STAGE(FRAGMENT_SHADER))
RENDERING_ROW(attachment_layout,
              (LOCAL_READ, .tolerate = "VUID-vkCmdPipelineBarrier2-image-09555",
               .because = "1.4.309 judges the barrier's own layouts, which are ignored when equal"),
              wrong ? VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL : GENERAL, .kind = OF_IMAGE)
RENDERING_ROW(tile_image_barrier, (TILE_IMAGES), GENERAL, .kind = wrong ? OF_IMAGE : OF_MEMORY)
RENDERING_ROW(tile_image_access, (TILE_IMAGES), GENERAL,
              .flushed = wrong ? ACCESS(MEMORY_WRITE) : ACCESS(COLOR_ATTACHMENT_WRITE))
#endif

// Events.

static void set_event_2(VkCommandBuffer commands, VkEvent event, Case c)
{
    vkCmdSetEvent2(
        commands, event,
        &(VkDependencyInfo){STYPE(DEPENDENCY_INFO), NULL, c.flags, 1,
                            &(VkMemoryBarrier2){STYPE(MEMORY_BARRIER_2), STAGES(c), ACCESSES(c)}});
}

#define EVENT_ROW(rule, name, setup, ...) \
    RULE_VARIANT(barrier, rule, name, SETUP_MEMBERS setup) \
    { \
        VkCommandBuffer commands = begin_commands(t); \
        VkEvent event = make_event(t); \
        __VA_ARGS__; \
    }
#define HOST_IF_WRONG (wrong ? STAGE(HOST) : STAGE(TRANSFER))

EVENT_ROW(event, set_from_host, (), vkCmdSetEvent(commands, event, HOST_IF_WRONG))
EVENT_ROW(event, reset_from_host, (), vkCmdResetEvent(commands, event, HOST_IF_WRONG))
EVENT_ROW(event, reset_2_from_host, (), vkCmdResetEvent2(commands, event, HOST_IF_WRONG))
EVENT_ROW(event, set_2_from_host, (), set_event_2(commands, event, CASE(.from = HOST_IF_WRONG)))
EVENT_ROW(event, set_2_for_host, (), set_event_2(commands, event, CASE(.to = HOST_IF_WRONG)))
EVENT_ROW(event, set_by_region, (), set_event_2(commands, event, CASE(.flags = wrong)))
EVENT_ROW(stages, set, (.disable = wrong ? "geometryShader" : NULL),
          vkCmdSetEvent(commands, event, STAGE(GEOMETRY_SHADER)))
EVENT_ROW(synchronization2, reset, (.disable = wrong ? "synchronization2" : NULL),
          vkCmdResetEvent2(commands, event, STAGE(TRANSFER)))
EVENT_ROW(wait_matches_set, stages, (.message = "command 1 set"),
          vkCmdSetEvent(commands, event, STAGE(TRANSFER)),
          record(t, commands, event,
                 CASE(.command = WAIT, .from = wrong ? STAGE(COMPUTE_SHADER) : STAGE(TRANSFER))))
EVENT_ROW(wait_matches_set, first_form, (), vkCmdSetEvent(commands, event, STAGE(ALL_COMMANDS)),
          record(t, commands, event, CASE(.command = wrong ? WAIT_2 : WAIT)))
EVENT_ROW(wait_matches_set, second_form, (), set_event_2(commands, event, CASE()),
          record(t, commands, event, CASE(.command = wrong ? WAIT : WAIT_2)))
EVENT_ROW(wait_matches_set, kinds, (.message = "0 memory, 1 buffer"),
          set_event_2(commands, event, CASE()),
          record(t, commands, event, CASE(.command = WAIT_2, .kind = wrong)))
EVENT_ROW(wait_matches_set, member, (.message = "the dstAccessMask of barrier 0 is 0x20"),
          set_event_2(commands, event, CASE()),
          record(t, commands, event,
                 CASE(.command = WAIT_2, .read = wrong ? ACCESS(SHADER_READ) : 0)))
EVENT_ROW(wait_matches_set, set_anew, (), vkCmdSetEvent(commands, event, STAGE(TRANSFER)),
          vkCmdResetEvent(commands, event, STAGE(TRANSFER)), set_event_2(commands, event, CASE()),
          record(t, commands, event, CASE(.command = wrong ? WAIT : WAIT_2)))

DEVICE_TEST(barrier, a_secondary_may_set_an_event_anew, .no_khronos = true)
{
    VkCommandBuffer commands = begin_commands(t), secondary = begin_secondary(t);
    VkEvent event = make_event(t);
    vkCmdResetEvent(secondary, event, STAGE(TRANSFER));
    set_event_2(secondary, event, CASE());
    vkCmdSetEvent(commands, event, STAGE(TRANSFER));
    execute(t, commands, secondary);
    record(t, commands, event, CASE(.command = WAIT_2));
    EXPECT_STREQ(read_warnings(t), "");
}

#define HOST_ROW(command) \
    RULE_VARIANT(barrier, event, command) \
    { \
        VkEvent event = VK_NULL_HANDLE; \
        vkCreateEvent(t->device, \
                      &(VkEventCreateInfo){STYPE(EVENT_CREATE_INFO), \
                                           .flags = wrong ? VK_EVENT_CREATE_DEVICE_ONLY_BIT : 0}, \
                      NULL, &event); \
        command(t->device, event); \
    }

HOST_ROW(vkSetEvent)
HOST_ROW(vkResetEvent)
HOST_ROW(vkGetEventStatus)

static void only_transfers(TestDriverConfig *config)
{
    for (uint32_t i = 0; i < config->queue_family_count; i++)
        config->queue_families[i].queueFlags = VK_QUEUE_TRANSFER_BIT;
}

RULE_VARIANT(barrier, event, no_able_queue, .configure = wrong ? only_transfers : NULL)
{
    make_event(t);
}

RULE_VARIANT(pass, description, no_able_queue, .configure = wrong ? only_transfers : NULL)
{
    make_render_pass(t);
}

RULE_VARIANT(barrier, in_pass, resolve_target, .message = "the target of a resolve")
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkImageView views[] = {make_target(t, .samples = 4), make_view(t, image)};
    const VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
    VkAttachmentDescription attachments[] = {
        {0, COLOR_FORMAT, 4, .initialLayout = general, general},
        {0, COLOR_FORMAT, 1, .initialLayout = general, general}};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1,
                                    &(VkAttachmentReference){0, general},
                                    &(VkAttachmentReference){1, general}};
    VkRenderPass pass = create_render_pass(
        t, (VkRenderPassCreateInfo){.attachmentCount = 2, attachments, 1, &subpass});
    VkCommandBuffer commands = begin_commands(t);
    begin_framebuffer(commands, pass, make_framebuffer(t, pass, 2, views),
                      VK_SUBPASS_CONTENTS_INLINE);
    record(t, commands, make_set_event(t),
           CASE(.command = WAIT, .kind = wrong ? OF_IMAGE : OF_MEMORY, .image = image,
                .old_layout = general));
}

// The extension is Windows's, so the Khronos layer knows no such image here.
#define DIRECT3D_ROW(name, ...) \
    RULE_VARIANT(barrier, layout, name, DRIVER, .no_khronos = true, .message = "Direct3D 11", \
                 .settings = "mute=memory.*") \
    { \
        VkExternalMemoryImageCreateInfo external = { \
            STYPE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO), NULL, \
            VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D11_TEXTURE_BIT}; \
        record(t, begin_commands(t), NULL, \
               CASE(.kind = OF_IMAGE, .image = make_image(t, .pNext = &external), .giver = 0, \
                    .taker = 0, __VA_ARGS__)); \
    }

DIRECT3D_ROW(direct3d_release, .taker = VK_QUEUE_FAMILY_EXTERNAL,
             .new_layout = wrong ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL)
DIRECT3D_ROW(direct3d_acquire, .giver = VK_QUEUE_FAMILY_EXTERNAL,
             .old_layout = wrong ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_UNDEFINED)

#ifdef VK_KHR_maintenance8
ROW(ownership, all_stages,
    (DRIVER, .extensions = "VK_KHR_maintenance8", .disable = wrong ? "maintenance8" : NULL),
    .kind = OF_BUFFER, .giver = 0, .taker = 1,
    .flags = VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR)
#endif

#ifdef VK_KHR_maintenance9
#define ASYMMETRY (wrong ? 0 : VK_DEPENDENCY_ASYMMETRIC_EVENT_BIT_KHR)
EVENT_ROW(wait_matches_set, asymmetric, (DRIVER, .extensions = "VK_KHR_maintenance9"),
          set_event_2(commands, event, CASE(.flags = ASYMMETRY, .to = 0)),
          record(t, commands, event, CASE(.command = WAIT_2, .flags = ASYMMETRY)))
#endif
