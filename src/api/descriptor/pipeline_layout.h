// Pipeline layouts. What one defines is interned, and so outlives its handle.
#pragma once

#include "api/descriptor/set_layout.h"

// A layout with more sets is opaque.
enum {
    SET_LIMIT = 32
};

// Layouts that are compatible for push constants share one of these.
typedef struct {
    VkShaderStageFlags stages; // of all ranges
    uint32_t count;
    VkPushConstantRange ranges[]; // sorted, and merged where they cover the same bytes
} PushRanges;

typedef struct {
    const SetLayout *layout; // NULL where a library's layout leaves the set out
    // The same address in all pipeline layouts that are compatible for this set.
    const void *compatibility;
} LayoutSet;

typedef struct {
    const PushRanges *push; // never NULL
    uint32_t set_count;
    bool independent_sets;
    bool loose; // its sets are independent or some are missing, so each set is compared alone
    LayoutSet sets[];
} LayoutContents;

typedef struct {
    Object base;
    const LayoutContents *contents;
} PipelineLayout;

// Takes at most SET_LIMIT sets. Returns false when memory runs out.
bool pipeline_layout_init(PipelineLayout *layout, Device *device,
                          const VkPipelineLayoutCreateInfo *info);

// These three return NULL if there is none.
static inline const SetLayout *layout_set(const LayoutContents *layout, uint32_t set)
{
    return set < layout->set_count ? layout->sets[set].layout : NULL;
}

static inline const LayoutBinding *layout_binding(const LayoutContents *layout, uint32_t set,
                                                  uint32_t binding)
{
    return layout_set(layout, set) ? set_layout_binding(layout->sets[set].layout, binding) : NULL;
}

const VkPushConstantRange *layout_push_range(const LayoutContents *layout,
                                             VkShaderStageFlagBits stage);

// Whether the two are compatible for a set that both have, or may be.
static inline bool layouts_agree_up_to(const LayoutContents *a, const LayoutContents *b,
                                       uint32_t set)
{
    return a->sets[set].compatibility == b->sets[set].compatibility || a->loose || b->loose;
}

// How many descriptors of these TYPES_* any of `stages` can see, in the sets whose layouts have
// none of the `skipped` flags.
uint64_t count_descriptors(const LayoutSet *sets, uint32_t set_count, uint32_t types,
                           VkShaderStageFlags stages, VkDescriptorSetLayoutCreateFlags skipped);
