#include "api/pipeline/graphics_parts.h"

static Outcome check_binding(Check *c, const GraphicsRecipe *recipe, uint32_t index)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const VkVertexInputBindingDescription *all = recipe->vertex_input.pVertexBindingDescriptions;
    const VkVertexInputBindingDescription *binding = &all[index];
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDINGS_DEVICE,
            binding->binding < limits->maxVertexInputBindings,
            VUID("00618") "binding (%u) is not below maxVertexInputBindings (%u)", binding->binding,
            limits->maxVertexInputBindings);
    for (uint32_t i = 0; i < index; i++)
        REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDING_LINKS, all[i].binding != binding->binding,
                VUID("00616") "binding %u is also described by element %u", binding->binding, i);
    REQUIRE(c, RENDER_PIPELINE_STRIDE_DEVICE,
            binding->stride <= limits->maxVertexInputBindingStride ||
                recipe_is_dynamic(recipe, DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE)),
            VUID("00619") "stride (%u) is above maxVertexInputBindingStride (%u)", binding->stride,
            limits->maxVertexInputBindingStride);
    uint32_t divisor = recipe_divisor(recipe, binding->binding);
    REQUIRE_ENABLED(c, vertexAttributeInstanceRateZeroDivisor, divisor == 0,
                    VUID("02228") "a divisor of 0");
    REQUIRE_ENABLED(c, vertexAttributeInstanceRateDivisor, divisor > 1,
                    VUID("02229") "a divisor above 1");
    return FINE;
}

// 0 if the device does not say.
static uint32_t largest_divisor(const Device *device)
{
    uint32_t largest = device->properties.VertexAttributeDivisorEXT.maxVertexAttribDivisor;
#ifdef VK_KHR_vertex_attribute_divisor
    largest = MAX(largest, device->properties.VertexAttributeDivisorKHR.maxVertexAttribDivisor);
#endif
    return largest;
}

static Outcome check_divisor(Check *c, const GraphicsRecipe *recipe,
                             const VkVertexInputBindingDivisorDescriptionEXT *given)
{
    const VkVertexInputBindingDescription *binding = recipe_binding(recipe, given->binding);
    uint32_t largest = largest_divisor(c->device);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDINGS_DEVICE,
            given->binding < c->device->limits.maxVertexInputBindings,
            VUID("01869") "binding (%u) is not below maxVertexInputBindings (%u)", given->binding,
            c->device->limits.maxVertexInputBindings);
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT,
            binding && binding->inputRate == VK_VERTEX_INPUT_RATE_INSTANCE,
            VUID("01871") "binding %u is not described with VK_VERTEX_INPUT_RATE_INSTANCE",
            given->binding);
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT, !largest || given->divisor <= largest,
            VUID("01870") "divisor (%u) is above maxVertexAttribDivisor (%u)", given->divisor,
            largest);
    return FINE;
}

Outcome check_attribute_limits(Check *c, uint32_t location, uint32_t offset, VkFormat format)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    REQUIRE(c, RENDER_PIPELINE_ATTRIBUTES_DEVICE, location < limits->maxVertexInputAttributes,
            VUID("00620 06228") "location (%u) is not below maxVertexInputAttributes (%u)",
            location, limits->maxVertexInputAttributes);
    REQUIRE(c, RENDER_PIPELINE_STRIDE_DEVICE, offset <= limits->maxVertexInputAttributeOffset,
            VUID("00622 06230") "offset (%u) is above maxVertexInputAttributeOffset (%u)", offset,
            limits->maxVertexInputAttributeOffset);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_FORMAT_DEVICE,
            device_format_features(c->device, format).buffer &
                VK_FORMAT_FEATURE_2_VERTEX_BUFFER_BIT,
            VUID("00623 04805") "the device cannot read vertices of format %s",
            ENUM_NAME(VkFormat, format));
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
                VUID("00617") "location %u is also that of element %u", attribute->location, i);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDING_LINKS, recipe_binding(recipe, attribute->binding),
            "%sbinding %u is not in pVertexBindingDescriptions",
            attribute->binding < c->device->limits.maxVertexInputBindings ? VUID("00615")
                                                                          : VUID("00621"),
            attribute->binding);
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
            "%sprimitiveRestartEnable with %s needs the primitiveTopology%sListRestart feature",
            patches ? VUID("06253 10909") : VUID("06252 09637"),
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
    REQUIRE_ENABLED(c, geometryShader, adjacency, VUID("00429") "a topology with adjacency");
    REQUIRE_ENABLED(c, tessellationShader, patches, VUID("00430") "a list of patches");
    return check_restart(c, topology, recipe->assembly.primitiveRestartEnable);
}

Outcome check_vertex_state(Check *c, const GraphicsRecipe *recipe)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    uint32_t bindings = recipe->vertex_input.vertexBindingDescriptionCount;
    uint32_t attributes = recipe->vertex_input.vertexAttributeDescriptionCount;
    INSIST(c, RENDER_PIPELINE_VERTEX_BINDINGS_DEVICE, bindings <= limits->maxVertexInputBindings,
           VUID("00613") "vertexBindingDescriptionCount (%u) is above maxVertexInputBindings (%u)",
           bindings, limits->maxVertexInputBindings);
    INSIST(
        c, RENDER_PIPELINE_ATTRIBUTES_DEVICE, attributes <= limits->maxVertexInputAttributes,
        VUID("00614") "vertexAttributeDescriptionCount (%u) is above maxVertexInputAttributes (%u)",
        attributes, limits->maxVertexInputAttributes);
    for (uint32_t i = 0; i < bindings; i++)
        WITHIN(c, check_binding(c, recipe, i), "pVertexBindingDescriptions[%u]", i);
    for (uint32_t i = 0; i < attributes; i++)
        WITHIN(c, check_attribute(c, recipe, i), "pVertexAttributeDescriptions[%u]", i);
    const VkPipelineVertexInputDivisorStateCreateInfoEXT *divisors =
        chain_find(recipe->vertex_input.pNext,
                   VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT);
    for (uint32_t i = 0; divisors && i < divisors->vertexBindingDivisorCount; i++)
        WITHIN(c, check_divisor(c, recipe, &divisors->pVertexBindingDivisors[i]),
               "pVertexBindingDivisors[%u]", i);
    return check_assembly(c, recipe);
}
