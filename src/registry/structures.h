// Reading pNext chains.
#pragma once

#include "generated/structure_types.h"

#include <stdbool.h>
#include <stddef.h>
#include <vulkan/vulkan_core.h>

// Several times all the structs that Vulkan has. A longer chain loops, and its guard refuses it.
#define MAX_LINKS 4096

// It ends for a chain that loops too, since some chains are read before their guard has run.
#define FOR_EACH_LINK(link, chain) \
    for (int link##_left = MAX_LINKS; link##_left > 0; link##_left = 0) \
        for (const VkBaseInStructure *link = (chain); link && link##_left--; link = link->pNext)

// 0 for a type that the build does not know.
size_t structure_size(VkStructureType type);
// NULL for such a type.
const char *structure_name(VkStructureType type);

// Whether the struct may stand in the chain of `owner`.
bool structure_extends(VkStructureType type, VkStructureType owner);
// Whether any may stand in its own.
bool structure_is_extended(VkStructureType type);
bool structure_may_repeat(VkStructureType type);

// Whether the checks allow for what the struct does. It may be another platform's.
bool structure_is_reviewed(VkStructureType type);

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

// The 64-bit flags of the chained struct that replaces a member, or else that member's `flags`.
// It needs only the struct's number, so it works with headers that lack the struct.
static inline uint64_t chained_flags(const void *chain, VkStructureType type, VkFlags flags)
{
    const struct {
        VkBaseInStructure link;
        uint64_t flags;
    } *wide = chain_find(chain, type);
    return wide ? wide->flags : flags;
}

// Such a struct may replace a member of its owner.
static inline bool chain_has_unreviewed(const void *chain)
{
    FOR_EACH_LINK (link, chain) {
        if (!structure_is_reviewed(link->sType))
            return true;
    }
    return false;
}
