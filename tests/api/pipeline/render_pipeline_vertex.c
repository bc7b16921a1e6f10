// A graphics pipeline's vertex input and assembly: safety rules, then portability rules.
#include "support/pipelines.h"
#include "support/rule.h"

#define VEC4 VK_FORMAT_R32G32B32A32_SFLOAT
#define READS_VEC4 .vertex = "pipeline/attribute.vert"
#define ONE_BINDING VERTEX_BINDINGS({0, 16})
#define LIST_RESTART "VK_EXT_primitive_topology_list_restart"
#define DIVISORS "VK_EXT_vertex_attribute_divisor"
#define DIVISOR(value) \
    .vertex_input.pNext = &(VkPipelineVertexInputDivisorStateCreateInfoEXT) \
    { \
        STYPE(PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT), \
            .vertexBindingDivisorCount = \
                COUNTED(VkVertexInputBindingDivisorDescriptionEXT, {0, value}) \
    }

RULE_TEST(render_pipeline, vertex_bindings_device)
{
    make_pipeline(t, VERTEX_BINDINGS({t->limits.maxVertexInputBindings - !wrong, 16}));
}

RULE_VARIANT(render_pipeline, vertex_bindings_device, count, .message = "DescriptionCount")
{
    uint32_t count = t->limits.maxVertexInputBindings + wrong;
    VkVertexInputBindingDescription *bindings = test_allocate(count * sizeof *bindings);
    for (uint32_t i = 0; i < count; i++)
        bindings[i].binding = i;
    make_pipeline(t, .vertex_input.vertexBindingDescriptionCount = count, bindings);
}

RULE_TEST(render_pipeline, vertex_binding_links)
{
    make_pipeline(t, ONE_BINDING, VERTEX_ATTRIBUTES({0, wrong, VEC4}));
}

RULE_VARIANT(render_pipeline, vertex_binding_links, distinct)
{
    make_pipeline(t, VERTEX_BINDINGS({0, 16}, {!wrong, 16}));
}

RULE_TEST(render_pipeline, stride_device)
{
    make_pipeline(t, VERTEX_BINDINGS({0, t->limits.maxVertexInputBindingStride + wrong}));
}

RULE_VARIANT(render_pipeline, stride_device, offset)
{
    make_pipeline(t, ONE_BINDING,
                  VERTEX_ATTRIBUTES(
                      {0, 0, VK_FORMAT_R8_UNORM, t->limits.maxVertexInputAttributeOffset + wrong}));
}

RULE_VARIANT(render_pipeline, stride_device, dynamic, .no_khronos = true)
{
    make_pipeline(t, VERTEX_BINDINGS({0, UINT32_MAX}),
                  DYNAMIC_STATES(wrong ? VK_DYNAMIC_STATE_CULL_MODE
                                       : VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE));
}

RULE_TEST(render_pipeline, attributes_device)
{
    make_pipeline(t, ONE_BINDING,
                  VERTEX_ATTRIBUTES({t->limits.maxVertexInputAttributes - !wrong, 0, VEC4}));
}

RULE_TEST(render_pipeline, attribute_unique)
{
    make_pipeline(t, ONE_BINDING, VERTEX_ATTRIBUTES({0, 0, VEC4}, {!wrong, 0, VEC4}));
}

RULE_TEST(render_pipeline, vertex_format_device, .message = "VK_FORMAT_D16_UNORM",
          .test_driver = true)
{
    make_pipeline(t, ONE_BINDING,
                  VERTEX_ATTRIBUTES({0, 0, wrong ? VK_FORMAT_D16_UNORM : VK_FORMAT_R16_UNORM}));
}

RULE_TEST(render_pipeline, vertex_input_provided, .message = "location 0 (\"position\")")
{
    make_pipeline(t, READS_VEC4, ONE_BINDING, VERTEX_ATTRIBUTES({wrong, 0, VEC4}));
}

RULE_VARIANT(render_pipeline, vertex_input_provided, dynamic, .extensions = DYNAMIC_EXTENSIONS)
{
    make_pipeline(
        t, READS_VEC4,
        DYNAMIC_STATES(wrong ? VK_DYNAMIC_STATE_CULL_MODE : VK_DYNAMIC_STATE_VERTEX_INPUT_EXT));
}

static void offer_default_attributes(TestDriverConfig *config)
{
#if !defined(VK_EXT_vertex_attribute_robustness)
    config->extra_extensions = "VK_EXT_vertex_attribute_robustness,VK_KHR_maintenance9";
#elif !defined(VK_KHR_maintenance9)
    config->extra_extensions = "VK_KHR_maintenance9";
#endif
}

#define DEFAULT_ATTRIBUTES_TEST(extension) \
    RULE_VARIANT(render_pipeline, vertex_input_provided, extension, .no_khronos = true, \
                 .configure = offer_default_attributes, \
                 .extensions = wrong ? NULL : "VK_" #extension) \
    { \
        make_pipeline(t, READS_VEC4); \
    }

DEFAULT_ATTRIBUTES_TEST(EXT_vertex_attribute_robustness)
DEFAULT_ATTRIBUTES_TEST(KHR_maintenance9)

RULE_VARIANT(render_pipeline, vertex_input_provided, linked, .extensions = LIBRARY_EXTENSIONS)
{
    make_linked_pipeline(t, READS_VEC4, ONE_BINDING, VERTEX_ATTRIBUTES({wrong, 0, VEC4}));
}

RULE_VARIANT(render_pipeline, vertex_input_provided, two_locations, .test_driver = true,
             .no_khronos = true, .message = "location 1")
{
    VkFormat format = wrong ? VK_FORMAT_R64G64_SFLOAT : VK_FORMAT_R64G64B64A64_SFLOAT;
    make_pipeline(t, .vertex = "pipeline/double.vert", VERTEX_BINDINGS({0, 32}),
                  VERTEX_ATTRIBUTES({0, 0, format}));
}

RULE_TEST(render_pipeline, vertex_input_type)
{
    make_pipeline(t, READS_VEC4, ONE_BINDING,
                  VERTEX_ATTRIBUTES({0, 0, wrong ? VK_FORMAT_R8G8_UINT : VK_FORMAT_R8G8_UNORM}));
}

RULE_VARIANT(render_pipeline, vertex_input_type, width, .test_driver = true)
{
    make_pipeline(t, READS_VEC4, ONE_BINDING,
                  VERTEX_ATTRIBUTES({0, 0, wrong ? VK_FORMAT_R64_SFLOAT : VK_FORMAT_R32_SFLOAT}));
}

RULE_TEST(render_pipeline, restart_on_lists)
{
    make_pipeline(t, .assembly.primitiveRestartEnable = VK_TRUE,
                  .assembly.topology = wrong ? VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST
                                             : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
}

RULE_VARIANT(render_pipeline, restart_on_lists, feature, .extensions = wrong ? NULL : LIST_RESTART)
{
    make_pipeline(t, .assembly.primitiveRestartEnable = VK_TRUE);
}

RULE_VARIANT(render_pipeline, restart_on_lists, dynamic, .no_khronos = true)
{
    make_pipeline(
        t, .assembly.primitiveRestartEnable = VK_TRUE,
        DYNAMIC_STATES(wrong ? VK_DYNAMIC_STATE_CULL_MODE : VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY));
}

RULE_VARIANT(device, feature_enabled, vertex_divisor, .extensions = DIVISORS,
             .disable = wrong ? "vertexAttributeInstanceRateDivisor" : NULL)
{
    make_pipeline(t, VERTEX_BINDINGS({0, 16, VK_VERTEX_INPUT_RATE_INSTANCE}), DIVISOR(2));
}

RULE_VARIANT(device, enum_valid, pipeline_topology, .message = "pInputAssemblyState: topology")
{
    make_pipeline(t, .assembly.topology = wrong ? 77 : VK_PRIMITIVE_TOPOLOGY_LINE_LIST);
}

RULE_TEST(render_pipeline, vertex_bindings_webgpu)
{
    make_pipeline(t, VERTEX_BINDINGS({7 + wrong, 16}));
}

RULE_VARIANT(render_pipeline, vertex_bindings_webgpu, raised,
             .settings = wrong ? NULL : "limits=maxVertexBuffers=9")
{
    make_pipeline(t, VERTEX_BINDINGS({8, 16}));
}

RULE_TEST(render_pipeline, sets_plus_vertex_buffers, .settings = "limits=maxVertexBuffers=24")
{
    VkDescriptorSetLayout set = make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
    make_pipeline(t, .layout = layout_of_sets(t, set, set), VERTEX_BINDINGS({21 + wrong, 16}));
}

RULE_TEST(render_pipeline, stride_webgpu)
{
    make_pipeline(t, VERTEX_BINDINGS({0, wrong ? 6 : 8}));
}

static void allow_long_strides(TestDriverConfig *config)
{
    config->properties.limits.maxVertexInputBindingStride = 4096;
}

RULE_VARIANT(render_pipeline, stride_webgpu, limit, .configure = allow_long_strides)
{
    make_pipeline(t, VERTEX_BINDINGS({0, wrong ? 2052 : 2048}));
}

RULE_TEST(render_pipeline, attribute_within_stride)
{
    make_pipeline(t, ONE_BINDING, VERTEX_ATTRIBUTES({0, 0, VEC4, wrong ? 4 : 0}));
}

RULE_VARIANT(render_pipeline, attribute_within_stride, zero_stride)
{
    make_pipeline(t, VERTEX_BINDINGS({0, 0}), VERTEX_ATTRIBUTES({0, 0, VEC4, wrong ? 2036 : 2032}));
}

RULE_TEST(render_pipeline, attribute_offset_webgpu)
{
    make_pipeline(
        t, ONE_BINDING,
        VERTEX_ATTRIBUTES({0, 0, wrong ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_R8G8_UNORM, 2}));
}

RULE_TEST(render_pipeline, attributes_webgpu)
{
    make_pipeline(t, ONE_BINDING, VERTEX_ATTRIBUTES({15 + wrong, 0, VEC4}));
}

RULE_TEST(render_pipeline, vertex_format_webgpu)
{
    make_pipeline(
        t, ONE_BINDING,
        VERTEX_ATTRIBUTES({0, 0, wrong ? VK_FORMAT_R8G8B8_UNORM : VK_FORMAT_R8G8B8A8_UNORM}));
}

RULE_TEST(render_pipeline, topology_webgpu)
{
    make_pipeline(t, .assembly.topology = wrong ? VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN
                                                : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
}

RULE_TEST(render_pipeline, restart_webgpu, .extensions = LIST_RESTART)
{
    make_pipeline(t, .assembly.primitiveRestartEnable = VK_TRUE,
                  .assembly.topology =
                      wrong ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST : VK_PRIMITIVE_TOPOLOGY_LINE_STRIP);
}

RULE_VARIANT(render_pipeline, no_extended_raster, divisor, .extensions = DIVISORS)
{
    make_pipeline(t, VERTEX_BINDINGS({0, 16, VK_VERTEX_INPUT_RATE_INSTANCE}), DIVISOR(1 + wrong));
}
