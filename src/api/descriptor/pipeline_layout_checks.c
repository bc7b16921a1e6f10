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
    const char *vuids;
    const char *wider_vuids;
} DescriptorLimit;

#define LIMIT(types, scope, kind, vuids, wider_vuids) \
    { \
        types, #scope #kind, offsetof(VkPhysicalDeviceLimits, scope##kind), \
            #scope "UpdateAfterBind" #kind, \
            offsetof(VkPhysicalDeviceDescriptorIndexingProperties, scope##UpdateAfterBind##kind), \
            vuids, wider_vuids \
    }

enum {
    AS_SAMPLED_IMAGES = TYPES_SAMPLED_IMAGE | TYPE_BIT(UNIFORM_TEXEL_BUFFER),
    AS_STORAGE_IMAGES = TYPE_BIT(STORAGE_IMAGE) | TYPE_BIT(STORAGE_TEXEL_BUFFER),
};

static const DescriptorLimit stage_limits[] = {
    LIMIT(TYPES_SAMPLER, maxPerStageDescriptor, Samplers, VUID("03016"), VUID("03022")),
    LIMIT(TYPES_UNIFORM_BUFFER, maxPerStageDescriptor, UniformBuffers, VUID("03017"),
          VUID("03023")),
    LIMIT(TYPES_STORAGE_BUFFER, maxPerStageDescriptor, StorageBuffers, VUID("03018"),
          VUID("03024")),
    LIMIT(AS_SAMPLED_IMAGES, maxPerStageDescriptor, SampledImages, VUID("06939"), VUID("03025")),
    LIMIT(AS_STORAGE_IMAGES, maxPerStageDescriptor, StorageImages, VUID("03020"), VUID("03026")),
    LIMIT(TYPE_BIT(INPUT_ATTACHMENT), maxPerStageDescriptor, InputAttachments, VUID("03021"),
          VUID("03027")),
};

static const DescriptorLimit total_limits[] = {
    LIMIT(TYPES_SAMPLER, maxDescriptorSet, Samplers, VUID("03028"), VUID("03036")),
    LIMIT(TYPE_BIT(UNIFORM_BUFFER), maxDescriptorSet, UniformBuffers, VUID("03029"), VUID("03037")),
    LIMIT(TYPE_BIT(UNIFORM_BUFFER_DYNAMIC), maxDescriptorSet, UniformBuffersDynamic, VUID("03030"),
          VUID("03038")),
    LIMIT(TYPE_BIT(STORAGE_BUFFER), maxDescriptorSet, StorageBuffers, VUID("03031"), VUID("03039")),
    LIMIT(TYPE_BIT(STORAGE_BUFFER_DYNAMIC), maxDescriptorSet, StorageBuffersDynamic, VUID("03032"),
          VUID("03040")),
    LIMIT(AS_SAMPLED_IMAGES, maxDescriptorSet, SampledImages, VUID("03033"), VUID("03041")),
    LIMIT(AS_STORAGE_IMAGES, maxDescriptorSet, StorageImages, VUID("03034"), VUID("03042")),
    LIMIT(TYPE_BIT(INPUT_ATTACHMENT), maxDescriptorSet, InputAttachments, VUID("03035"),
          VUID("03043")),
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
    REQUIRE_ID(c, rule, plain <= most, "%s%" PRIu64 " descriptors count against %s, which is %u",
               limit->vuids, plain, limit->name, most);
    uint32_t wider = member_at(&c->device->properties.DescriptorIndexing, limit->wider_offset);
    REQUIRE_ID(c, rule, all == plain || all <= wider,
               "%s%" PRIu64 " descriptors count against %s, which is %u", limit->wider_vuids, all,
               limit->wider_name, wider);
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

typedef struct {
    uint32_t all;
    uint32_t plain; // in layouts that are not update-after-bind
    uint64_t bytes;
} InlineBlocks;

static InlineBlocks count_inline_blocks(const LayoutContents *layout, VkShaderStageFlags stages)
{
    InlineBlocks blocks = {0};
    for (uint32_t i = 0; i < layout->set_count; i++) {
        const SetLayout *set = layout->sets[i].layout;
        if (!set || set->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT)
            continue;
        FOR_EACH_BINDING (binding, set) {
            if (binding->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK ||
                !(binding->stages & stages))
                continue;
            blocks.all++;
            blocks.plain +=
                !(set->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT);
            blocks.bytes += binding->count;
        }
    }
    return blocks;
}

static Outcome check_block_count(Check *c, InlineBlocks blocks, bool per_stage)
{
    const VkPhysicalDeviceInlineUniformBlockProperties *limits =
        &c->device->properties.InlineUniformBlock;
    const char *scope = per_stage ? "maxPerStageDescriptor" : "maxDescriptorSet";
    uint32_t most = per_stage ? limits->maxPerStageDescriptorInlineUniformBlocks
                              : limits->maxDescriptorSetInlineUniformBlocks;
    uint32_t wider = per_stage ? limits->maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks
                               : limits->maxDescriptorSetUpdateAfterBindInlineUniformBlocks;
    if (!most || blocks.all <= most)
        return FINE;
    REQUIRE(c, PIPELINE_LAYOUT_OPTIONS, blocks.plain <= most,
            "%s%u blocks count against %sInlineUniformBlocks, which is %u",
            per_stage ? VUID("02214") : VUID("02216"), blocks.plain, scope, most);
    REQUIRE(c, PIPELINE_LAYOUT_OPTIONS, blocks.all == blocks.plain || blocks.all <= wider,
            "%s%u blocks count against %sUpdateAfterBindInlineUniformBlocks, which is %u",
            per_stage ? VUID("02215") : VUID("02217"), blocks.all, scope, wider);
    return FINE;
}

static Outcome check_inline_blocks(Check *c, const LayoutContents *layout)
{
    InlineBlocks blocks = count_inline_blocks(layout, VK_SHADER_STAGE_ALL);
    if (!blocks.all)
        return FINE;
    FOR_EACH_BIT (bit, c->device->defined_bits[ENUM_VkShaderStageFlagBits] & VK_SHADER_STAGE_ALL) {
        WITHIN(c, check_block_count(c, count_inline_blocks(layout, 1U << bit), true), "in %s",
               ENUM_NAME(VkShaderStageFlagBits, 1U << bit));
        // Blocks for all stages would give the same finding for each.
        if (c->warnings && c->warnings->rule == RULE_PIPELINE_LAYOUT_OPTIONS)
            break;
    }
    uint32_t most = c->device->properties.Vulkan13.maxInlineUniformTotalSize;
    REQUIRE(c, PIPELINE_LAYOUT_OPTIONS, !most || blocks.bytes <= most,
            VUID("06531") "the inline uniform blocks have %" PRIu64
                          " bytes, but maxInlineUniformTotalSize is %u",
            blocks.bytes, most);
    return check_block_count(c, blocks, false);
}

Outcome check_layout_contents(Check *c, const LayoutContents *layout)
{
    uint32_t pushed = 0;
    for (uint32_t i = 0; i < layout->set_count; i++)
        pushed +=
            layout->sets[i].layout &&
            layout->sets[i].layout->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    REQUIRE(c, PIPELINE_LAYOUT_OPTIONS, pushed <= 1,
            VUID("00293") "%u of pSetLayouts are for push descriptors, and only one may be",
            pushed);
    TRY(check_inline_blocks(c, layout));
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
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_SIZE_DEVICE, range->size, VUID("00296") "size is 0");
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_SIZE_DEVICE, range_fits(range->offset, range->size, most),
            VUID("00294 00298") "offset (%u) plus size (%u) is above maxPushConstantsSize (%u)",
            range->offset, range->size, most);
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_ALIGNMENT, is_aligned(range->offset | range->size, 4),
            VUID("00295 00297") "offset (%u) and size (%u) are not both multiples of 4",
            range->offset, range->size);
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_STAGES, range->stageFlags, "stageFlags is 0");
    REQUIRE(c, PIPELINE_LAYOUT_PUSH_STAGES, !(range->stageFlags & earlier),
            VUID("00292") "an earlier range has %s too",
            ENUM_NAME(VkShaderStageFlagBits, range->stageFlags & earlier));
    return FINE;
}

Outcome check_pipeline_layout(Check *c, const VkPipelineLayoutCreateInfo *info)
{
    const Device *device = c->device;
    INSIST(c, PIPELINE_LAYOUT_SET_COUNT_DEVICE,
           info->setLayoutCount <= device->limits.maxBoundDescriptorSets,
           VUID("00286") "setLayoutCount (%u) is above maxBoundDescriptorSets (%u)",
           info->setLayoutCount, device->limits.maxBoundDescriptorSets);
    for (uint32_t i = 0; i < info->setLayoutCount; i++)
        REQUIRE(c, PIPELINE_LAYOUT_SETS_PRESENT,
                info->pSetLayouts[i] || device->features.graphicsPipelineLibrary,
                VUID("06753") "pSetLayouts[%u] is VK_NULL_HANDLE, which needs the "
                              "graphicsPipelineLibrary feature",
                i);
    VkShaderStageFlags earlier = 0;
    for (uint32_t i = 0; i < info->pushConstantRangeCount; i++) {
        WITHIN(c, check_push_range(c, &info->pPushConstantRanges[i], earlier),
               "pPushConstantRanges[%u]", i);
        earlier |= info->pPushConstantRanges[i].stageFlags;
    }
    return info->setLayoutCount <= SET_LIMIT ? FINE : cannot_tell(UNCHECKED_LIMIT);
}
