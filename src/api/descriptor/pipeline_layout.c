#include "api/descriptor/pipeline_layout.h"

#include "core/device.h"

#include <stdlib.h>

OBJECT_CLASS(PipelineLayout);

static int compare_ranges(const void *a, const void *b)
{
    const VkPushConstantRange *left = a;
    const VkPushConstantRange *right = b;
    if (left->offset != right->offset)
        return left->offset < right->offset ? -1 : 1;
    return (left->size > right->size) - (left->size < right->size);
}

static void add_range(PushRanges *push, const VkPushConstantRange *range)
{
    uint32_t i = 0;
    while (i < push->count && compare_ranges(&push->ranges[i], range) != 0)
        i++;
    if (i == push->count)
        push->ranges[push->count++] = *range;
    push->ranges[i].stageFlags |= range->stageFlags;
    push->stages |= range->stageFlags;
}

static size_t ranges_size(uint32_t count)
{
    return sizeof(PushRanges) + count * sizeof(VkPushConstantRange);
}

static const PushRanges *intern_ranges(Device *device, const VkPipelineLayoutCreateInfo *info)
{
    PushRanges *draft = calloc(1, ranges_size(info->pushConstantRangeCount));
    if (!draft)
        return NULL;
    for (uint32_t i = 0; i < info->pushConstantRangeCount; i++)
        add_range(draft, &info->pPushConstantRanges[i]);
    qsort(draft->ranges, draft->count, sizeof(VkPushConstantRange), compare_ranges);
    const PushRanges *push = intern(&device->interner, draft, ranges_size(draft->count));
    free(draft);
    return push;
}

static bool add_sets(LayoutContents *draft, Device *device, const VkPipelineLayoutCreateInfo *info)
{
    const void *below = draft->push;
    for (uint32_t i = 0; below && i < info->setLayoutCount; i++) {
        const DescriptorSetLayout *set = FIND(device, DescriptorSetLayout, info->pSetLayouts[i]);
        LayoutSet key = {set ? set->contents : NULL, below};
        below = intern(&device->interner, &key, sizeof key);
        draft->sets[i] = (LayoutSet){key.layout, below};
        draft->loose |= !key.layout;
    }
    return below != NULL;
}

bool pipeline_layout_init(PipelineLayout *layout, Device *device,
                          const VkPipelineLayoutCreateInfo *info)
{
    size_t size = sizeof(LayoutContents) + info->setLayoutCount * sizeof(LayoutSet);
    LayoutContents *draft = calloc(1, size);
    if (!draft)
        return false;
    draft->push = intern_ranges(device, info);
    draft->set_count = info->setLayoutCount;
    draft->independent_sets = info->flags & VK_PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT;
    draft->loose = draft->independent_sets;
    if (add_sets(draft, device, info))
        layout->contents = intern(&device->interner, draft, size);
    free(draft);
    return layout->contents != NULL;
}

const VkPushConstantRange *layout_push_range(const LayoutContents *layout,
                                             VkShaderStageFlagBits stage)
{
    for (uint32_t i = 0; i < layout->push->count; i++) {
        if (layout->push->ranges[i].stageFlags & stage)
            return &layout->push->ranges[i];
    }
    return NULL;
}

uint64_t count_descriptors(const LayoutSet *sets, uint32_t set_count, uint32_t types,
                           VkShaderStageFlags stages, VkDescriptorSetLayoutCreateFlags skipped)
{
    uint64_t count = 0;
    for (uint32_t i = 0; i < set_count; i++) {
        if (!sets[i].layout || sets[i].layout->flags & skipped)
            continue;
        FOR_EACH_BINDING (binding, sets[i].layout) {
            if (binding->stages & stages && descriptor_type_in(binding->type, types))
                count += binding->count;
        }
    }
    return count;
}
