#include "api/descriptor/pipeline_layout_checks.h"

#include "api/descriptor/layout_webgpu.h"

#include <string.h>

// A limit, and its counterpart that also counts update-after-bind layouts.
typedef struct {
    uint32_t types;
    const char *name;
    size_t offset;
    const char *wider_name;
    size_t wider_offset;
} DescriptorLimit;

#define LIMIT(types, scope, kind) \
    { \
        types, #scope #kind, offsetof(VkPhysicalDeviceLimits, scope##kind), \
            #scope "UpdateAfterBind" #kind, \
            offsetof(VkPhysicalDeviceDescriptorIndexingProperties, scope##UpdateAfterBind##kind) \
    }

enum {
    AS_SAMPLED_IMAGES = TYPES_SAMPLED_IMAGE | TYPE_BIT(UNIFORM_TEXEL_BUFFER),
    AS_STORAGE_IMAGES = TYPE_BIT(STORAGE_IMAGE) | TYPE_BIT(STORAGE_TEXEL_BUFFER),
};

static const DescriptorLimit stage_limits[] = {
    LIMIT(TYPES_SAMPLER, maxPerStageDescriptor, Samplers),
    LIMIT(TYPES_UNIFORM_BUFFER, maxPerStageDescriptor, UniformBuffers),
    LIMIT(TYPES_STORAGE_BUFFER, maxPerStageDescriptor, StorageBuffers),
    LIMIT(AS_SAMPLED_IMAGES, maxPerStageDescriptor, SampledImages),
    LIMIT(AS_STORAGE_IMAGES, maxPerStageDescriptor, StorageImages),
    LIMIT(TYPE_BIT(INPUT_ATTACHMENT), maxPerStageDescriptor, InputAttachments),
};

static const DescriptorLimit total_limits[] = {
    LIMIT(TYPES_SAMPLER, maxDescriptorSet, Samplers),
    LIMIT(TYPE_BIT(UNIFORM_BUFFER), maxDescriptorSet, UniformBuffers),
    LIMIT(TYPE_BIT(UNIFORM_BUFFER_DYNAMIC), maxDescriptorSet, UniformBuffersDynamic),
    LIMIT(TYPE_BIT(STORAGE_BUFFER), maxDescriptorSet, StorageBuffers),
    LIMIT(TYPE_BIT(STORAGE_BUFFER_DYNAMIC), maxDescriptorSet, StorageBuffersDynamic),
    LIMIT(AS_SAMPLED_IMAGES, maxDescriptorSet, SampledImages),
    LIMIT(AS_STORAGE_IMAGES, maxDescriptorSet, StorageImages),
    LIMIT(TYPE_BIT(INPUT_ATTACHMENT), maxDescriptorSet, InputAttachments),
};

static uint32_t member_at(const void *limits, size_t offset)
{
    uint32_t value = 0;
    memcpy(&value, (const char *)limits + offset, sizeof value);
    return value;
}

static Outcome check_limit(Check *c, RuleId rule, const LayoutContents *layout,
                           const DescriptorLimit *limit, VkShaderStageFlags stages)
{
    VkDescriptorSetLayoutCreateFlags in_buffer =
        VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT;
    uint64_t all =
        count_descriptors(layout->sets, layout->set_count, limit->types, stages, in_buffer);
    uint32_t most = member_at(&c->device->limits, limit->offset);
    if (all <= most)
        return FINE;
    uint64_t plain =
        count_descriptors(layout->sets, layout->set_count, limit->types, stages,
                          in_buffer | VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT);
    // Drivers keep dynamic offsets in arrays of just this length.
    rule = rule_as(rule, refuse_if(!(limit->types & ~(uint32_t)TYPES_DYNAMIC)));
    REQUIRE_ID(c, rule, plain <= most, "%" PRIu64 " descriptors count against %s, which is %u",
               plain, limit->name, most);
    uint32_t wider = member_at(&c->device->properties.DescriptorIndexing, limit->wider_offset);
    REQUIRE_ID(c, rule, all == plain || all <= wider,
               "%" PRIu64 " descriptors count against %s, which is %u", all, limit->wider_name,
               wider);
    return FINE;
}

static Outcome check_stage_limits(Check *c, const LayoutContents *layout,
                                  const DescriptorLimit *limit)
{
    // No stage can see more than all of them together.
    if (count_descriptors(layout->sets, layout->set_count, limit->types, VK_SHADER_STAGE_ALL, 0) <=
        member_at(&c->device->limits, limit->offset))
        return FINE;
    FOR_EACH_BIT (bit, c->device->defined_bits[ENUM_VkShaderStageFlagBits] & VK_SHADER_STAGE_ALL) {
        WITHIN(c,
               check_limit(c, RULE_PIPELINE_LAYOUT_STAGE_LIMITS_DEVICE, layout, limit, 1U << bit),
               "in %s", ENUM_NAME(VkShaderStageFlagBits, 1U << bit));
    }
    return FINE;
}

Outcome check_layout_contents(Check *c, const LayoutContents *layout)
{
    for (size_t i = 0; i < COUNT_OF(stage_limits); i++)
        TRY(check_stage_limits(c, layout, &stage_limits[i]));
    for (size_t i = 0; i < COUNT_OF(total_limits); i++) {
        // maintenance7 has limits of its own for dynamic buffers.
        if (!(total_limits[i].types & TYPES_DYNAMIC && c->device->features.maintenance7))
            TRY(check_limit(c, RULE_PIPELINE_LAYOUT_TOTAL_LIMITS_DEVICE, layout, &total_limits[i],
                            VK_SHADER_STAGE_ALL));
    }
    TRY_PORTABILITY(c, check_portable_pipeline_layout(c, layout));
    return FINE;
}

static Outcome check_push_range(Check *c, const VkPushConstantRange *range,
                                VkShaderStageFlags earlier)
{
    uint32_t most = c->device->limits.maxPushConstantsSize;
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_SIZE_DEVICE, range->size, "size is 0");
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_SIZE_DEVICE, range_fits(range->offset, range->size, most),
            "offset (%u) plus size (%u) is above maxPushConstantsSize (%u)", range->offset,
            range->size, most);
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_ALIGNMENT, is_aligned(range->offset | range->size, 4),
            "offset (%u) and size (%u) are not both multiples of 4", range->offset, range->size);
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_STAGES, range->stageFlags, "stageFlags is 0");
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_STAGES, !(range->stageFlags & earlier),
            "an earlier range has %s too",
            ENUM_NAME(VkShaderStageFlagBits, range->stageFlags & earlier));
    return FINE;
}

Outcome check_pipeline_layout(Check *c, const VkPipelineLayoutCreateInfo *info)
{
    const Device *device = c->device;
    INSIST(c, PIPELINE_LAYOUT_SET_COUNT_DEVICE,
           info->setLayoutCount <= device->limits.maxBoundDescriptorSets,
           "setLayoutCount (%u) is above maxBoundDescriptorSets (%u)", info->setLayoutCount,
           device->limits.maxBoundDescriptorSets);
    for (uint32_t i = 0; i < info->setLayoutCount; i++)
        REQUIRE(
            c, PIPELINE_LAYOUT_SETS_PRESENT,
            info->pSetLayouts[i] || device->features.graphicsPipelineLibrary,
            "pSetLayouts[%u] is VK_NULL_HANDLE, which needs the graphicsPipelineLibrary feature",
            i);
    VkShaderStageFlags earlier = 0;
    for (uint32_t i = 0; i < info->pushConstantRangeCount; i++) {
        WITHIN(c, check_push_range(c, &info->pPushConstantRanges[i], earlier),
               "pPushConstantRanges[%u]", i);
        earlier |= info->pPushConstantRanges[i].stageFlags;
    }
    return info->setLayoutCount <= SET_LIMIT ? FINE : cannot_tell(UNCHECKED_LIMIT);
}
