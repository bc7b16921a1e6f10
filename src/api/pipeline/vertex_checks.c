#include "api/pipeline/graphics_parts.h"

static Outcome check_binding(Check *c, const GraphicsRecipe *recipe, uint32_t index)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const VkVertexInputBindingDescription *all = recipe->vertex_input.pVertexBindingDescriptions;
    const VkVertexInputBindingDescription *binding = &all[index];
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDINGS_DEVICE,
            binding->binding < limits->maxVertexInputBindings,
            "binding (%u) is not below maxVertexInputBindings (%u)", binding->binding,
            limits->maxVertexInputBindings);
    for (uint32_t i = 0; i < index; i++)
        REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDING_LINKS, all[i].binding != binding->binding,
                "binding %u is also described by element %u", binding->binding, i);
    REQUIRE(c, RENDER_PIPELINE_STRIDE_DEVICE,
            binding->stride <= limits->maxVertexInputBindingStride ||
                recipe_is_dynamic(recipe, DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE)),
            "stride (%u) is above maxVertexInputBindingStride (%u)", binding->stride,
            limits->maxVertexInputBindingStride);
    uint32_t divisor = recipe_divisor(recipe, binding->binding);
    REQUIRE_ENABLED(c, vertexAttributeInstanceRateZeroDivisor, divisor == 0, "a divisor of 0");
    REQUIRE_ENABLED(c, vertexAttributeInstanceRateDivisor, divisor > 1, "a divisor above 1");
    return FINE;
}

Outcome check_attribute_limits(Check *c, uint32_t location, uint32_t offset, VkFormat format)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    REQUIRE(c, RENDER_PIPELINE_ATTRIBUTES_DEVICE, location < limits->maxVertexInputAttributes,
            "location (%u) is not below maxVertexInputAttributes (%u)", location,
            limits->maxVertexInputAttributes);
    REQUIRE(c, RENDER_PIPELINE_STRIDE_DEVICE, offset <= limits->maxVertexInputAttributeOffset,
            "offset (%u) is above maxVertexInputAttributeOffset (%u)", offset,
            limits->maxVertexInputAttributeOffset);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_FORMAT_DEVICE,
            device_format_features(c->device, format).buffer &
                VK_FORMAT_FEATURE_2_VERTEX_BUFFER_BIT,
            "the device cannot read vertices of format %s", ENUM_NAME(VkFormat, format));
    return FINE;
}

static Outcome check_attribute(Check *c, const GraphicsRecipe *recipe, uint32_t index)
{
    const VkVertexInputAttributeDescription *all =
        recipe->vertex_input.pVertexAttributeDescriptions;
    const VkVertexInputAttributeDescription *attribute = &all[index];
    TRY(check_attribute_limits(c, attribute->location, attribute->offset, attribute->format));
    for (uint32_t i = 0; i < index; i++)
        REQUIRE(c, RENDER_PIPELINE_ATTRIBUTE_UNIQUE, all[i].location != attribute->location,
                "location %u is also that of element %u", attribute->location, i);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDING_LINKS, recipe_binding(recipe, attribute->binding),
            "binding %u is not in pVertexBindingDescriptions", attribute->binding);
    return FINE;
}

Outcome check_restart(Check *c, VkPrimitiveTopology topology, bool restart)
{
    bool patches = topology == VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
    const Features *features = &c->device->features;
    bool may_restart = patches ? features->primitiveTopologyPatchListRestart
                               : features->primitiveTopologyListRestart ||
                                     topology_is_strip(topology) ||
                                     topology > VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
    REQUIRE(c, RENDER_PIPELINE_RESTART_ON_LISTS, may_restart || !restart,
            "primitiveRestartEnable with %s needs the primitiveTopology%sListRestart feature",
            ENUM_NAME(VkPrimitiveTopology, topology), patches ? "Patch" : "");
    return FINE;
}

static Outcome check_assembly(Check *c, const GraphicsRecipe *recipe)
{
    if (recipe_is_dynamic(recipe, DYNAMIC_BIT(PRIMITIVE_TOPOLOGY)))
        return FINE;
    VkPrimitiveTopology topology = recipe->assembly.topology;
    bool patches = topology == VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
    bool adjacency = topology >= VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY &&
                     topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP_WITH_ADJACENCY;
    REQUIRE_ENABLED(c, geometryShader, adjacency, "a topology with adjacency");
    REQUIRE_ENABLED(c, tessellationShader, patches, "a list of patches");
    return check_restart(c, topology, recipe->assembly.primitiveRestartEnable);
}

Outcome check_vertex_state(Check *c, const GraphicsRecipe *recipe)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    uint32_t bindings = recipe->vertex_input.vertexBindingDescriptionCount;
    uint32_t attributes = recipe->vertex_input.vertexAttributeDescriptionCount;
    INSIST(c, RENDER_PIPELINE_VERTEX_BINDINGS_DEVICE, bindings <= limits->maxVertexInputBindings,
           "vertexBindingDescriptionCount (%u) is above maxVertexInputBindings (%u)", bindings,
           limits->maxVertexInputBindings);
    INSIST(c, RENDER_PIPELINE_ATTRIBUTES_DEVICE, attributes <= limits->maxVertexInputAttributes,
           "vertexAttributeDescriptionCount (%u) is above maxVertexInputAttributes (%u)",
           attributes, limits->maxVertexInputAttributes);
    for (uint32_t i = 0; i < bindings; i++)
        WITHIN(c, check_binding(c, recipe, i), "pVertexBindingDescriptions[%u]", i);
    for (uint32_t i = 0; i < attributes; i++)
        WITHIN(c, check_attribute(c, recipe, i), "pVertexAttributeDescriptions[%u]", i);
    return check_assembly(c, recipe);
}
