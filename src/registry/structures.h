// Reading pNext chains.
#pragma once

#include "generated/structure_types.h"

#include <stdbool.h>
#include <stddef.h>
#include <vulkan/vulkan_core.h>

#define FOR_EACH_LINK(link, chain) \
    for (const VkBaseInStructure *link = (chain); link; link = link->pNext)

// 0 for a type that the build does not know.
size_t structure_size(VkStructureType type);

static inline const void *chain_find(const void *chain, VkStructureType type)
{
    FOR_EACH_LINK (link, chain) {
        if (link->sType == type)
            return link;
    }
    return NULL;
}

// The struct of this type in the chain of `owner`, or NULL.
#define CHAINED(owner, type) ((const type *)chain_find((owner)->pNext, STRUCTURE_TYPE_##type))

// A struct that is newer than the build may replace a member of its owner.
static inline bool chain_has_unknown(const void *chain)
{
    FOR_EACH_LINK (link, chain) {
        if (!structure_size(link->sType))
            return true;
    }
    return false;
}
