#include "api/descriptor/layout_webgpu.h"

#include "core/webgpu_limits.h"

enum {
    WEBGPU_STAGES =
        VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT
};

static const struct {
    uint32_t types;
    VkShaderStageFlags stages;
    WebGpuLimit limit;
    const char *noun;
} stage_limits[] = {
    {TYPES_SAMPLED_IMAGE, WEBGPU_STAGES, WEBGPU_LIMIT_MAX_SAMPLED_TEXTURES_PER_SHADER_STAGE,
     "sampled images"},
    {TYPES_SAMPLER, WEBGPU_STAGES, WEBGPU_LIMIT_MAX_SAMPLERS_PER_SHADER_STAGE, "samplers"},
    {TYPES_UNIFORM_BUFFER, WEBGPU_STAGES, WEBGPU_LIMIT_MAX_UNIFORM_BUFFERS_PER_SHADER_STAGE,
     "uniform buffers"},
    {TYPES_STORAGE_BUFFER, WEBGPU_STAGES, WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_PER_SHADER_STAGE,
     "storage buffers"},
    {TYPES_STORAGE_BUFFER, VK_SHADER_STAGE_VERTEX_BIT,
     WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_VERTEX_STAGE, "storage buffers"},
    {TYPES_STORAGE_BUFFER, VK_SHADER_STAGE_FRAGMENT_BIT,
     WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_FRAGMENT_STAGE, "storage buffers"},
    {TYPE_BIT(STORAGE_IMAGE), WEBGPU_STAGES, WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_PER_SHADER_STAGE,
     "storage images"},
    {TYPE_BIT(STORAGE_IMAGE), VK_SHADER_STAGE_VERTEX_BIT,
     WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_VERTEX_STAGE, "storage images"},
    {TYPE_BIT(STORAGE_IMAGE), VK_SHADER_STAGE_FRAGMENT_BIT,
     WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_FRAGMENT_STAGE, "storage images"},
};

// Dynamic buffers take their slots even if no stage sees them.
static uint64_t count_dynamic(const LayoutSet *sets, uint32_t set_count, VkDescriptorType type)
{
    uint64_t count = 0;
    for (uint32_t i = 0; i < set_count; i++) {
        if (!sets[i].layout)
            continue;
        FOR_EACH_BINDING (binding, sets[i].layout)
            count += binding->type == type ? binding->count : 0;
    }
    return count;
}

static Outcome check_slot_limits(Check *c, const LayoutSet *sets, uint32_t set_count)
{
    for (size_t i = 0; i < COUNT_OF(stage_limits); i++) {
        FOR_EACH_BIT (bit, stage_limits[i].stages) {
            uint64_t count =
                count_descriptors(sets, set_count, stage_limits[i].types, 1U << bit, 0);
            REQUIRE_LIMIT(c, PIPELINE_LAYOUT_STAGE_LIMITS_WEBGPU, stage_limits[i].limit, count,
                          "the number of %s in %s", stage_limits[i].noun,
                          ENUM_NAME(VkShaderStageFlagBits, 1U << bit));
        }
    }
    uint64_t uniform = count_dynamic(sets, set_count, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC);
    REQUIRE_LIMIT(c, PIPELINE_LAYOUT_DYNAMIC_LIMITS_WEBGPU,
                  WEBGPU_LIMIT_MAX_DYNAMIC_UNIFORM_BUFFERS_PER_PIPELINE_LAYOUT, uniform,
                  "the number of dynamic uniform buffers");
    uint64_t storage = count_dynamic(sets, set_count, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC);
    REQUIRE_LIMIT(c, PIPELINE_LAYOUT_DYNAMIC_LIMITS_WEBGPU,
                  WEBGPU_LIMIT_MAX_DYNAMIC_STORAGE_BUFFERS_PER_PIPELINE_LAYOUT, storage,
                  "the number of dynamic storage buffers");
    return FINE;
}

// ALL and ALL_GRAPHICS stand for whichever stages there are.
static Outcome check_stages(Check *c, VkShaderStageFlags stages)
{
    bool all_graphics = (stages & VK_SHADER_STAGE_ALL_GRAPHICS) == VK_SHADER_STAGE_ALL_GRAPHICS;
    VkShaderStageFlags others =
        stages & ~(WEBGPU_STAGES | (all_graphics ? VK_SHADER_STAGE_ALL_GRAPHICS : 0));
    REQUIRE(c, SET_LAYOUT_STAGES_WEBGPU, stages == VK_SHADER_STAGE_ALL || !others,
            "stageFlags has %s, which WebGPU lacks", ENUM_NAME(VkShaderStageFlagBits, others));
    return FINE;
}

static Outcome check_binding(Check *c, const LayoutBinding *binding)
{
    uint64_t bindings_needed = (uint64_t)binding->number + 1;
    REQUIRE_LIMIT(c, SET_LAYOUT_BINDING_NUMBER, WEBGPU_LIMIT_MAX_BINDINGS_PER_BIND_GROUP,
                  bindings_needed, "its number plus one");
    TRY(check_stages(c, binding->stages));
    REQUIRE(c, SET_LAYOUT_TYPES_WEBGPU,
            !descriptor_type_in(binding->type, TYPE_BIT(INPUT_ATTACHMENT) | TYPES_OF_EXTENSIONS),
            "WebGPU has no %s", ENUM_NAME(VkDescriptorType, binding->type));
    REQUIRE(c, BUFFER_NO_TEXEL_BUFFERS, !descriptor_type_in(binding->type, TYPES_TEXEL_BUFFER),
            "WebGPU has no %s", ENUM_NAME(VkDescriptorType, binding->type));
    REQUIRE(c, SET_LAYOUT_NO_COMBINED_SAMPLERS,
            binding->type != VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            "WebGPU has no combined image samplers");
    REQUIRE(c, SET_LAYOUT_NO_COMBINED_SAMPLERS, !binding->immutable_samplers,
            "WebGPU has no immutable samplers");
    REQUIRE(c, SET_LAYOUT_NO_ARRAYS,
            binding->count == 1 || binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK,
            "descriptorCount is %u, and WebGPU has no arrays of bindings", binding->count);
    REQUIRE(c, SET_LAYOUT_NO_FLAGS, !binding->flags, "WebGPU has no %s",
            ENUM_NAME(VkDescriptorBindingFlagBits, binding->flags));
    return FINE;
}

Outcome check_portable_set_layout(Check *c, const SetLayout *layout)
{
    REQUIRE(c, SET_LAYOUT_NO_FLAGS, !layout->flags, "WebGPU has no %s",
            ENUM_NAME(VkDescriptorSetLayoutCreateFlagBits, layout->flags));
    FOR_EACH_BINDING (binding, layout)
        WITHIN(c, check_binding(c, binding), "binding %u", binding->number);
    return check_slot_limits(c, &(LayoutSet){layout}, 1);
}

Outcome check_portable_pipeline_layout(Check *c, const LayoutContents *layout)
{
    REQUIRE_LIMIT(c, PIPELINE_LAYOUT_SET_COUNT_WEBGPU, WEBGPU_LIMIT_MAX_BIND_GROUPS,
                  (uint64_t)layout->set_count, "setLayoutCount");
    for (uint32_t i = 0; i < layout->push->count; i++) {
        const VkPushConstantRange *range = &layout->push->ranges[i];
        WITHIN(c, check_stages(c, range->stageFlags), "the push constant range at %u",
               range->offset);
        uint64_t end = (uint64_t)range->offset + range->size;
        REQUIRE_LIMIT(c, PIPELINE_LAYOUT_PUSH_SIZE_WEBGPU, WEBGPU_LIMIT_MAX_IMMEDIATE_SIZE, end,
                      "the end of a push constant range");
    }
    return check_slot_limits(c, layout->sets, layout->set_count);
}
