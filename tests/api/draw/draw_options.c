// Topologies, instances, the values of dynamic state, and protected command buffers.
#include "support/bound_sets.h"
#include "support/draws.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define TOPOLOGY(name) VK_PRIMITIVE_TOPOLOGY_##name
#define LIMITS(name) test_driver_struct(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##name)
#define TESSELLATES \
    .tessellation_control = "pipeline/plain.tesc", \
    .tessellation_evaluation = "pipeline/plain.tese", .assembly.topology = TOPOLOGY(PATCH_LIST)

RULE_TEST(draw, static_state_kept, .message = "VK_DYNAMIC_STATE_CULL_MODE")
{
    VkCommandBuffer commands = begin_drawing(t);
    draw_triangle(commands);
    vkCmdSetCullMode(commands, VK_CULL_MODE_NONE);
    if (!wrong)
        bind_graphics(commands, make_pipeline(t));
    draw_triangle(commands);
}

RULE_ROW(draw, state_value, depth_bounds, "is above maxDepthBounds", (),
         vkCmdSetDepthBounds(begin_commands(t), 0.5F, wrong ? 0.25F : 0.5F))
RULE_ROW(draw, state_value, stipple, "outside 1..256", (.extensions = "VK_EXT_line_rasterization"),
         vkCmdSetLineStippleEXT(begin_commands(t), 256 + wrong, 1))

RULE_VARIANT(draw, state_value, stride, .message = "below the 16 bytes")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX),
                                             DYNAMIC_STATES(STATE(VERTEX_INPUT_BINDING_STRIDE)));
    VkBuffer buffer = make_buffer(t, .usage = USAGE(VERTEX));
    vkCmdBindVertexBuffers2(commands, 0, 1, &buffer, &(VkDeviceSize){0}, NULL,
                            &(VkDeviceSize){wrong ? 12 : 0});
    draw_triangle(commands);
}

static void draw_as(VkCommandBuffer commands, VkPrimitiveTopology topology)
{
    vkCmdSetPrimitiveTopology(commands, topology);
    draw_triangle(commands);
}
#define DRAW_AS(valid, mistake, ...) \
    draw_as(begin_drawing(t, DYNAMIC_STATES(STATE(PRIMITIVE_TOPOLOGY)), __VA_ARGS__), \
            wrong ? TOPOLOGY(mistake) : TOPOLOGY(valid))

static void allow_any_topology(TestDriverConfig *config)
{
    VkPhysicalDeviceExtendedDynamicState3PropertiesEXT *limits =
        LIMITS(EXTENDED_DYNAMIC_STATE_3_PROPERTIES_EXT);
    limits->dynamicPrimitiveTopologyUnrestricted = VK_TRUE;
}
#define ANY_TOPOLOGY .configure = allow_any_topology, .extensions = "VK_EXT_extended_dynamic_state3"

RULE_ROW(draw, topology, other_class, "made for the class", (DRIVER),
         DRAW_AS(TRIANGLE_FAN, LINE_LIST))
RULE_ROW(draw, topology, points, "PointSize", (ANY_TOPOLOGY), DRAW_AS(LINE_LIST, POINT_LIST))
RULE_ROW(draw, patches, unwanted, "has no tessellation", (), DRAW_AS(TRIANGLE_STRIP, PATCH_LIST))
RULE_ROW(draw, topology, no_patches, "has tessellation", (),
         DRAW_AS(PATCH_LIST, TRIANGLE_LIST, TESSELLATES))

#define MODES_ROW(name, says, mistake) \
    RULE_ROW( \
        render_pipeline, primitives, name, says, (DRIVER), \
        make_pipeline(t, TESSELLATES, .tessellation_control = "draw/odd_clockwise.spvasm", \
                      .tessellation_evaluation = wrong ? (mistake) : "draw/odd_clockwise.tese"))

MODES_ROW(spacing, "equal spacing", "draw/equal_clockwise.tese")
MODES_ROW(winding, "counter-clockwise", "draw/odd.tese")

static void allow_few_instances(TestDriverConfig *config)
{
    config->properties11.maxMultiviewInstanceIndex = 9;
}

RULE_TEST(draw, instance_index, .configure = allow_few_instances, .message = "instance 10")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .view_mask = 1);
    bind_graphics(commands, make_pipeline(t, .view_mask = 1));
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdDraw(commands, 3, 2, 0, wrong ? 9 : 7);
}

#ifdef VK_KHR_vertex_attribute_divisor
static void start_at_instance_zero(TestDriverConfig *config)
{
    VkPhysicalDeviceVertexAttributeDivisorPropertiesKHR *limits =
        LIMITS(VERTEX_ATTRIBUTE_DIVISOR_PROPERTIES_KHR);
    limits->maxVertexAttribDivisor = 9;
    limits->supportsNonZeroFirstInstance = VK_FALSE;
}

RULE_VARIANT(draw, instance_index, divisor, .configure = start_at_instance_zero,
             .extensions = "VK_KHR_vertex_attribute_divisor", .message = "firstInstance is 1")
{
    VkPipelineVertexInputDivisorStateCreateInfoKHR divisors = {
        STYPE(PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_KHR), NULL, 1,
        &(VkVertexInputBindingDivisorDescriptionKHR){0, 2}};
    VkCommandBuffer commands =
        begin_drawing(t, READS_ELEMENTS(16, INSTANCE), .vertex_input.pNext = &divisors);
    bind_vertices(t, commands, 0, 256, 0);
    vkCmdDraw(commands, 3, 2, 0, wrong);
}
#endif

static void fix_sample_rate(TestDriverConfig *config)
{
    config->features.variableMultisampleRate = VK_FALSE;
}

RULE_TEST(draw, unattached_samples, .configure = fix_sample_rate)
{
    VkCommandBuffer commands = begin_commands(t);
    VkRenderPass pass = begin_pass(t, commands, .color_count = 0);
    for (int i = 0; i < 2; i++)
        bind_graphics(commands, make_pipeline(t, .render_pass = pass, .color_count = 0,
                                              .fragment = "pipeline/empty.frag",
                                              .multisample.rasterizationSamples =
                                                  i && wrong ? VK_SAMPLE_COUNT_4_BIT
                                                             : VK_SAMPLE_COUNT_1_BIT));
}

RULE_ROW(dispatch, base_flag, missing, "DISPATCH_BASE", (),
         vkCmdDispatchBase(begin_computing(t, NULL, VK_NULL_HANDLE), 0, wrong, 0, 1, 1, 1))

static VkCommandBuffer begin_protected(Test *t, bool is_protected)
{
    VkCommandPool pool =
        make_command_pool(t, 0, is_protected ? VK_COMMAND_POOL_CREATE_PROTECTED_BIT : 0);
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    return commands;
}

#define FLAG_ROW(name, flag, is_protected) \
    RULE_ROW(draw, protected, name, #flag, \
             (DRIVER, .extensions = "VK_EXT_pipeline_protected_access"), \
             bind_graphics(begin_protected(t, is_protected), \
                           make_pipeline(t, .flags = VK_PIPELINE_CREATE_##flag##_BIT_EXT)))

FLAG_ROW(never, NO_PROTECTED_ACCESS, wrong)
FLAG_ROW(only, PROTECTED_ACCESS_ONLY, !wrong)

RULE_VARIANT(draw, protected, indirect, DRIVER, .message = "no indirect")
{
    VkCommandBuffer commands = begin_protected(t, wrong);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      make_compute_pipeline(t, NULL, VK_NULL_HANDLE));
    vkCmdDispatchIndirect(commands, make_arguments(t, 32), 0);
}

static void write_storage_image(Test *t, VkDescriptorSet set, bool is_protected)
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_STORAGE_BIT,
                               .flags = is_protected ? VK_IMAGE_CREATE_PROTECTED_BIT : 0);
    write_descriptor(t, set, 0, OF_IMAGE(STORAGE_IMAGE, make_view(t, image)));
}

static void store(Test *t, bool protects_commands, bool protects_image)
{
    Kernel kernel =
        make_kernel(t, "stage/write_rgba8.comp", make_set_layout(t, BINDING(0, STORAGE_IMAGE)));
    write_storage_image(t, kernel.set, protects_image);
    VkCommandBuffer commands = begin_protected(t, protects_commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, kernel.pipeline);
    bind_set(commands, COMPUTE, kernel.layout, 0, kernel.set);
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_ROW(draw, protected, resource, "the command buffer is not", (DRIVER), store(t, !wrong, true))
RULE_ROW(draw, protected, leak, "which is not protected", (DRIVER), store(t, true, !wrong))

RULE_VARIANT(draw, protected, stage, DRIVER, .message = "the vertex shader writes")
{
    VkDescriptorSetLayout set_layout = make_set_layout(t, BINDING(0, STORAGE_IMAGE));
    VkPipelineLayout layout = layout_of_sets(t, set_layout);
    VkDescriptorSet set = make_set(t, set_layout);
    write_storage_image(t, set, true);
    VkCommandBuffer commands = begin_protected(t, true);
    begin_rendering(t, commands, .color_count = 0);
    bind_graphics(commands,
                  make_pipeline(t, .layout = layout, .color_count = 0,
                                .fragment = "draw/store.frag",
                                .vertex = wrong ? "draw/store.vert" : "pipeline/plain.vert"));
    bind_set(commands, GRAPHICS, layout, 0, set);
    draw_triangle(commands);
}
