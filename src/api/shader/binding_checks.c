#include "api/shader/binding_checks.h"

#include "api/descriptor/descriptor_set.h"
#include "util/text.h"

Name shader_variable_name(const ShaderDescriptor *variable)
{
    Name name;
    Text text = TEXT_IN(name.text);
    text_add(&text, shader_descriptor_kind_name(variable->kind));
    if (*variable->name)
        text_addf(&text, " \"%s\"", variable->name);
    text_addf(&text, " (set %u, binding %u)", variable->set, variable->binding);
    return name;
}

static bool suits(ShaderDescriptorKind kind, const LayoutBinding *binding)
{
    switch (binding->type) {
    case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK:
        return kind == SHADER_DESCRIPTOR_UNIFORM_BUFFER;
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR:
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_NV:
        return kind == SHADER_DESCRIPTOR_ACCELERATION_STRUCTURE;
    default:
        // Vulkan asks nothing of a mutable binding here, and other extensions define their own use.
        return descriptor_type_in(binding->type, TYPES_OF_EXTENSIONS) ||
               (kind != SHADER_DESCRIPTOR_ACCELERATION_STRUCTURE &&
                descriptor_type_in(binding->type, types_serving(kind)));
    }
}

static Outcome check_variable(Check *c, VkShaderStageFlagBits stage,
                              const ShaderDescriptor *variable, const PipelineLayout *layout)
{
    const LayoutBinding *binding =
        layout_binding(layout->contents, variable->set, variable->binding);
    REQUIRE(c, SHADER_BINDING_IN_LAYOUT, binding, VUID("07988") "%s is used, but %s has no such %s",
            VARIABLE_NAME(variable), NAME(layout),
            layout_set(layout->contents, variable->set) ? "binding" : "set");
    if (!binding)
        return FINE;
    REQUIRE_AS(c, POLICY_IF_ASKED, SHADER_BINDING_IN_LAYOUT, binding->stages & stage,
               VUID("07988") "%s is used, but its stageFlags in %s are %s", VARIABLE_NAME(variable),
               NAME(layout), ENUM_NAME(VkShaderStageFlagBits, binding->stages));
    REQUIRE(c, SHADER_BINDING_TYPE, suits(variable->kind, binding),
            VUID("07990") "%s is a %s in %s", VARIABLE_NAME(variable),
            ENUM_NAME(VkDescriptorType, binding->type), NAME(layout));
    REQUIRE(c, SHADER_INLINE_BLOCK_ARRAY,
            !variable->is_array || binding->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK,
            VUID("10391") "%s is an array, but an inline uniform block in %s",
            VARIABLE_NAME(variable), NAME(layout));
    REQUIRE(c, SHADER_BINDING_IN_LAYOUT,
            variable->count == SHADER_UNKNOWN || variable->count <= binding->count,
            VUID("07991") "%s has %u elements, but its descriptorCount in %s is %u",
            VARIABLE_NAME(variable), variable->count, NAME(layout), binding->count);
    return FINE;
}

static Outcome check_push_constants(Check *c, const ShaderReflection *shader,
                                    const PipelineLayout *layout)
{
    const ShaderPushConstants *push = &shader->push_constants;
    const VkPushConstantRange *range = layout_push_range(layout->contents, shader->stage);
    REQUIRE(c, SHADER_PUSH_CONSTANTS_IN_LAYOUT, !push->used || range,
            VUID("07987") "push constants are used, but %s has no range for this stage",
            NAME(layout));
    if (!range || push->used_begin == push->used_end)
        return FINE;
    uint64_t end = (uint64_t)range->offset + range->size;
    REQUIRE(c, SHADER_PUSH_CONSTANTS_IN_LAYOUT,
            push->used_begin >= range->offset && push->used_end <= end,
            VUID("10069") "the push constants that are used take bytes %u..%u, but this stage's "
                          "range in %s is "
                          "%u..%" PRIu64,
            push->used_begin, push->used_end - 1, NAME(layout), range->offset, end - 1);
    return FINE;
}

Outcome check_shader_bindings(Check *c, const ShaderReflection *shader,
                              const PipelineLayout *layout)
{
    for (uint32_t i = 0; i < shader->descriptor_count; i++)
        TRY(check_variable(c, shader->stage, &shader->descriptors[i], layout));
    return check_push_constants(c, shader, layout);
}

Outcome check_stage_resources(Check *c, VkShaderStageFlagBits stage, const PipelineLayout *layout,
                              uint32_t color_attachment_count)
{
    uint32_t attachments = stage == VK_SHADER_STAGE_FRAGMENT_BIT ? color_attachment_count : 0;
    uint64_t descriptors = 0;
    for (uint32_t i = 0; i < layout->contents->set_count; i++) {
        const SetLayout *set = layout_set(layout->contents, i);
        if (!set || set->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT)
            continue;
        FOR_EACH_BINDING (binding, set) {
            if (binding->stages & stage &&
                descriptor_type_in(binding->type, TYPES_IMAGE | TYPES_TEXEL_BUFFER | TYPES_BUFFER))
                descriptors += binding->count;
        }
    }
    uint32_t limit = c->device->limits.maxPerStageResources;
    REQUIRE(c, SHADER_STAGE_RESOURCES, descriptors + attachments <= limit,
            VUID("01687 01688") "its %" PRIu64
                                " resources in %s and %u color attachments are above "
                                "maxPerStageResources (%u)",
            descriptors, NAME(layout), attachments, limit);
    return FINE;
}
