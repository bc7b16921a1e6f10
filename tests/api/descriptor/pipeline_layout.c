#include "support/bound_sets.h"
#include "support/rule.h"

#define VERTEX VK_SHADER_STAGE_VERTEX_BIT
#define FRAGMENT VK_SHADER_STAGE_FRAGMENT_BIT

static void make_layout_of_empty_sets(Test *t, uint32_t count)
{
    VkDescriptorSetLayout *sets = test_allocate(count * sizeof(VkDescriptorSetLayout));
    for (uint32_t i = 0; i < count; i++)
        sets[i] = create_set_layout(t, (VkDescriptorSetLayoutCreateInfo){0});
    create_pipeline_layout(
        t, (VkPipelineLayoutCreateInfo){.setLayoutCount = count, .pSetLayouts = sets});
}

RULE_TEST(pipeline_layout, set_count_device)
{
    make_layout_of_empty_sets(t, t->limits.maxBoundDescriptorSets + wrong);
}

RULE_TEST(pipeline_layout, set_count_webgpu)
{
    make_layout_of_empty_sets(t, 4 + wrong);
}

RULE_TEST(pipeline_layout, sets_present,
          .extensions = wrong ? NULL : "VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library")
{
    layout_of_sets(t, VK_NULL_HANDLE, make_set_layout(t, BINDING(0, SAMPLER)));
}

static void lower_limits(TestDriverConfig *config)
{
    config->properties.limits.maxPerStageDescriptorStorageBuffers = 8;
    config->properties.limits.maxDescriptorSetStorageBuffers = 24;
    config->properties12.maxPerStageDescriptorUpdateAfterBindStorageBuffers = 100;
}

static VkDescriptorSetLayout storage_for(Test *t, VkShaderStageFlags stages, uint32_t count,
                                         VkDescriptorBindingFlags flags)
{
    return make_flagged_set_layout(
        t, 0, flags, BINDING(0, STORAGE_BUFFER, .descriptorCount = count, .stageFlags = stages));
}

RULE_TEST(pipeline_layout, stage_limits_device, .configure = lower_limits,
          .message = "maxPerStageDescriptorStorageBuffers")
{
    layout_of_sets(t, storage_for(t, FRAGMENT, 8, 0),
                   storage_for(t, wrong ? FRAGMENT : VERTEX, 1, 0));
}

RULE_VARIANT(pipeline_layout, stage_limits_device, update_after_bind, .configure = lower_limits,
             .message = "UpdateAfterBind")
{
    layout_of_sets(
        t, storage_for(t, FRAGMENT, 8, 0),
        storage_for(t, FRAGMENT, 92 + wrong, VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT));
}

RULE_TEST(pipeline_layout, total_limits_device, .configure = lower_limits)
{
    layout_of_sets(t, storage_for(t, VERTEX, 8, 0), storage_for(t, FRAGMENT, 8, 0),
                   storage_for(t, VK_SHADER_STAGE_COMPUTE_BIT, 8, 0),
                   storage_for(t, VK_SHADER_STAGE_GEOMETRY_BIT, wrong, 0));
}

RULE_VARIANT(pipeline_layout, total_limits_device, dynamic, .test_driver = true)
{
    uint32_t count = t->limits.maxDescriptorSetUniformBuffersDynamic + wrong;
    layout_of_sets(
        t, make_set_layout(t, BINDING(0, UNIFORM_BUFFER_DYNAMIC, .descriptorCount = count)));
}

RULE_TEST(pipeline_layout, stage_limits_webgpu)
{
    layout_of_sets(t, storage_for(t, FRAGMENT, 8, 0),
                   storage_for(t, wrong ? FRAGMENT : VERTEX, 1, 0));
}

RULE_VARIANT(pipeline_layout, stage_limits_webgpu, one_set)
{
    make_set_layout(t, BINDING(0, SAMPLED_IMAGE, .descriptorCount = 16 + wrong));
}

RULE_TEST(pipeline_layout, dynamic_limits_webgpu)
{
    layout_of_sets(
        t, make_set_layout(t, BINDING(0, STORAGE_BUFFER_DYNAMIC, .descriptorCount = 3)),
        make_set_layout(t, BINDING(0, STORAGE_BUFFER_DYNAMIC, .descriptorCount = 1 + wrong)));
}

RULE_VARIANT(pipeline_layout, dynamic_limits_webgpu, seen_by_no_stage)
{
    make_set_layout(
        t, BINDING(0, STORAGE_BUFFER_DYNAMIC, .descriptorCount = 4 + wrong, .stageFlags = 0));
}

RULE_TEST(pipeline_layout, push_size_device)
{
    layout_of_ranges(t, {VERTEX, t->limits.maxPushConstantsSize - 4, wrong ? 8 : 4});
}

RULE_VARIANT(pipeline_layout, push_size_device, wrapping)
{
    layout_of_ranges(t, {VERTEX, 8, wrong ? UINT32_MAX - 3 : 4});
}

RULE_VARIANT(pipeline_layout, push_size_device, empty)
{
    layout_of_ranges(t, {VERTEX, 0, wrong ? 0 : 4});
}

RULE_TEST(pipeline_layout, push_size_webgpu)
{
    layout_of_ranges(t, {VERTEX, 60, wrong ? 8 : 4});
}

RULE_TEST(pipeline_layout, push_alignment)
{
    layout_of_ranges(t, {VERTEX, wrong ? 2 : 4, 4});
}

RULE_TEST(pipeline_layout, push_stages)
{
    layout_of_ranges(t, {VERTEX, 0, 4}, {wrong ? VERTEX | FRAGMENT : FRAGMENT, 4, 4});
}

RULE_VARIANT(pipeline_layout, push_stages, none)
{
    layout_of_ranges(t, {wrong ? 0 : VERTEX, 0, 4});
}
