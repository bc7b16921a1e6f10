#include "support/bound_sets.h"
#include "support/rule.h"

RULE_TEST(set_layout, binding_unique, .message = "binding 3")
{
    make_set_layout(t, BINDING(3, SAMPLER), BINDING(1, SAMPLER), BINDING(wrong ? 3 : 2, SAMPLER));
}

RULE_VARIANT(set_layout, binding_unique, empty_binding)
{
    make_set_layout(t, BINDING(0, SAMPLER), BINDING(wrong ? 0 : 1, SAMPLER, .descriptorCount = 0));
}

RULE_TEST(set_layout, type_and_stages)
{
    make_set_layout(t, BINDING(0, SAMPLER, .descriptorType = wrong ? 77 : 0));
}

RULE_VARIANT(set_layout, type_and_stages, empty_bindings_ignore_stages)
{
    make_set_layout(t, BINDING(0, SAMPLER, .descriptorCount = wrong, .stageFlags = 0x40000000));
}

RULE_VARIANT(device, feature_enabled, partially_bound, .test_driver = true,
             .disable = wrong ? "descriptorBindingPartiallyBound" : NULL)
{
    make_flagged_set_layout(t, 0, VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT, BINDING(0, SAMPLER));
}

RULE_VARIANT(device, feature_enabled, update_after_bind, .test_driver = true,
             .disable = "descriptorBindingUniformBufferUpdateAfterBind")
{
    make_flagged_set_layout(t, 0, VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
                            wrong ? BINDING(0, UNIFORM_BUFFER) : BINDING(0, STORAGE_BUFFER));
}

RULE_VARIANT(device, handle_alive, immutable_sampler)
{
    VkSampler sampler = make_sampler(t);
    if (wrong)
        vkDestroySampler(t->device, sampler, NULL);
    make_set_layout(t, BINDING(0, SAMPLER, .pImmutableSamplers = &sampler));
}

DEVICE_TEST(set_layout, ignores_immutable_samplers_of_other_bindings)
{
    EXPECT(make_set_layout(t, BINDING(0, UNIFORM_BUFFER, .pImmutableSamplers = JUNK),
                           BINDING(1, SAMPLER, .descriptorCount = 0, .pImmutableSamplers = JUNK)));
}

RULE_TEST(set_layout, binding_number)
{
    make_set_layout(t, BINDING(wrong ? 1000 : 999, SAMPLER));
}

RULE_TEST(set_layout, stages_webgpu)
{
    make_set_layout(t, BINDING(0, SAMPLER,
                               .stageFlags = wrong ? VK_SHADER_STAGE_GEOMETRY_BIT
                                                   : VK_SHADER_STAGE_ALL_GRAPHICS));
}

RULE_VARIANT(set_layout, stages_webgpu, push_range)
{
    layout_of_ranges(t, {wrong ? VK_SHADER_STAGE_GEOMETRY_BIT : VK_SHADER_STAGE_ALL, 0, 4});
}

RULE_TEST(set_layout, no_arrays)
{
    make_set_layout(t, BINDING(0, SAMPLED_IMAGE, .descriptorCount = wrong ? 2 : 1));
}

RULE_TEST(set_layout, no_combined_samplers)
{
    make_set_layout(t, wrong ? BINDING(0, COMBINED_IMAGE_SAMPLER) : BINDING(0, SAMPLED_IMAGE));
}

RULE_VARIANT(set_layout, no_combined_samplers, immutable)
{
    VkSampler sampler = make_sampler(t);
    make_set_layout(t, BINDING(0, SAMPLER, .pImmutableSamplers = wrong ? &sampler : NULL));
}

RULE_TEST(set_layout, types_webgpu)
{
    make_set_layout(t, wrong ? BINDING(0, INLINE_UNIFORM_BLOCK, .descriptorCount = 16)
                             : BINDING(0, UNIFORM_BUFFER));
}

RULE_VARIANT(buffer, no_texel_buffers, binding)
{
    make_set_layout(t, wrong ? BINDING(0, STORAGE_TEXEL_BUFFER) : BINDING(0, STORAGE_BUFFER));
}

RULE_TEST(set_layout, no_flags, .extensions = "VK_KHR_push_descriptor")
{
    make_flagged_set_layout(t, wrong ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR : 0,
                            0, BINDING(0, SAMPLER));
}

RULE_VARIANT(set_layout, no_flags, of_a_binding, .test_driver = true)
{
    make_flagged_set_layout(t, 0, wrong ? VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT : 0,
                            BINDING(0, SAMPLER));
}
