#include "api/pipeline/graphics_parts.h"
#include "core/webgpu_limits.h"
#include "webgpu/formats.h"

static bool has_static_strides(const GraphicsRecipe *recipe)
{
    return !recipe_is_dynamic(recipe, DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE));
}

static Outcome check_binding(Check *c, const GraphicsRecipe *recipe,
                             const VkVertexInputBindingDescription *binding)
{
    REQUIRE_LIMIT(c, RENDER_PIPELINE_VERTEX_BINDINGS_WEBGPU, WEBGPU_LIMIT_MAX_VERTEX_BUFFERS,
                  (uint64_t)binding->binding + 1, "the number of slots up to binding %u",
                  binding->binding);
    uint32_t divisor = recipe_divisor(recipe, binding->binding);
    REQUIRE(c, RENDER_PIPELINE_NO_EXTENDED_RASTER, divisor == 1,
            "the instance divisor (%u) is not 1", divisor);
    if (!has_static_strides(recipe))
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_STRIDE_WEBGPU, is_aligned(binding->stride, 4),
            "stride (%u) is not a multiple of 4", binding->stride);
    REQUIRE_LIMIT(c, RENDER_PIPELINE_STRIDE_WEBGPU, WEBGPU_LIMIT_MAX_VERTEX_BUFFER_ARRAY_STRIDE,
                  binding->stride, "stride");
    return FINE;
}

static Outcome check_attribute(Check *c, const GraphicsRecipe *recipe,
                               const VkVertexInputAttributeDescription *attribute)
{
    REQUIRE_LIMIT(c, RENDER_PIPELINE_ATTRIBUTES_WEBGPU, WEBGPU_LIMIT_MAX_VERTEX_ATTRIBUTES,
                  (uint64_t)attribute->location + 1, "the number of locations up to location %u",
                  attribute->location);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_FORMAT_WEBGPU, webgpu_vertex_format(attribute->format),
            "WebGPU has no vertex format like %s", ENUM_NAME(VkFormat, attribute->format));
    uint32_t size = format_info(attribute->format)->block_size;
    uint32_t alignment = MAX(MIN(size, 4), 1);
    REQUIRE(c, RENDER_PIPELINE_ATTRIBUTE_OFFSET_WEBGPU, attribute->offset % alignment == 0,
            "offset (%u) is not a multiple of %u", attribute->offset, alignment);

    const VkVertexInputBindingDescription *binding = recipe_binding(recipe, attribute->binding);
    uint64_t end = (uint64_t)attribute->offset + size;
    if (!binding || !has_static_strides(recipe))
        return FINE;
    if (binding->stride == 0)
        REQUIRE_LIMIT(c, RENDER_PIPELINE_ATTRIBUTE_WITHIN_STRIDE,
                      WEBGPU_LIMIT_MAX_VERTEX_BUFFER_ARRAY_STRIDE, end,
                      "with a stride of 0, the attribute's end");
    else
        REQUIRE(c, RENDER_PIPELINE_ATTRIBUTE_WITHIN_STRIDE, end <= binding->stride,
                "the attribute ends at byte %" PRIu64 ", past the stride (%u) of binding %u", end,
                binding->stride, binding->binding);
    return FINE;
}

static Outcome check_assembly(Check *c, const GraphicsRecipe *recipe)
{
    VkPrimitiveTopology topology = recipe->assembly.topology;
    if (recipe_is_dynamic(recipe, DYNAMIC_BIT(PRIMITIVE_TOPOLOGY)))
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_TOPOLOGY_WEBGPU, topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
            "topology is %s, which WebGPU lacks", ENUM_NAME(VkPrimitiveTopology, topology));
    REQUIRE(c, RENDER_PIPELINE_RESTART_WEBGPU,
            !recipe->assembly.primitiveRestartEnable || topology_is_strip(topology),
            "primitiveRestartEnable is set, but %s is no strip",
            ENUM_NAME(VkPrimitiveTopology, topology));
    return FINE;
}

static Outcome check_slot_total(Check *c, const Pipeline *pipeline)
{
    const LayoutContents *layout = pipeline->needs->layout;
    uint64_t bindings = pipeline->vertex.input ? pipeline->vertex.input->described_bindings : 0;
    uint32_t slots = bindings ? 64 - (uint32_t)__builtin_clzll(bindings) : 0;
    uint32_t sets = layout ? layout->set_count : 0;
    REQUIRE_LIMIT(c, RENDER_PIPELINE_SETS_PLUS_VERTEX_BUFFERS,
                  WEBGPU_LIMIT_MAX_BIND_GROUPS_PLUS_VERTEX_BUFFERS, sets + slots,
                  "the sum of %u sets and %u vertex buffer slots", sets, slots);
    return FINE;
}

Outcome check_portable_vertex_state(Check *c, const GraphicsRecipe *recipe,
                                    const Pipeline *pipeline)
{
    const VkPipelineVertexInputStateCreateInfo *state = &recipe->vertex_input;
    for (uint32_t i = 0; i < state->vertexBindingDescriptionCount; i++)
        WITHIN(c, check_binding(c, recipe, &state->pVertexBindingDescriptions[i]),
               "pVertexBindingDescriptions[%u]", i);
    for (uint32_t i = 0; i < state->vertexAttributeDescriptionCount; i++)
        WITHIN(c, check_attribute(c, recipe, &state->pVertexAttributeDescriptions[i]),
               "pVertexAttributeDescriptions[%u]", i);
    TRY(check_assembly(c, recipe));
    return recipe->library ? FINE : check_slot_total(c, pipeline);
}
