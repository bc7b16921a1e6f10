// Pipeline caches, of which the layer keeps nothing.
#include "generated/hooks.h"

#include <string.h>

// A driver ignores the data of another driver or version, but none writes another kind of header.
static Outcome check_header(Check *c, const void *data, size_t size)
{
    VkPipelineCacheHeaderVersionOne header = {0};
    memcpy(&header, data, MIN(size, sizeof header));
    if (header.headerVersion != VK_PIPELINE_CACHE_HEADER_VERSION_ONE &&
        HAS(c->device, QCOM_data_graph_model))
        return FINE;
    REQUIRE(c, PIPELINE_CACHE, size >= sizeof header,
            VUID("00769 08990") "initialDataSize (%zu) is too small for the header that "
                                "vkGetPipelineCacheData writes",
            size);
    REQUIRE(c, PIPELINE_CACHE,
            header.headerSize == sizeof header &&
                header.headerVersion == VK_PIPELINE_CACHE_HEADER_VERSION_ONE,
            VUID("00769 04967 04968") "pInitialData has a header of version %u and %u bytes, but "
                                      "vkGetPipelineCacheData writes version 1 and 32",
            header.headerVersion, header.headerSize);
    return FINE;
}

static Outcome check_cache(Check *c, const VkPipelineCacheCreateInfo *info)
{
    REQUIRE(c, PIPELINE_CACHE,
            !(info->flags & VK_PIPELINE_CACHE_CREATE_EXTERNALLY_SYNCHRONIZED_BIT) ||
                c->device->features.pipelineCreationCacheControl,
            VUID("02892") "EXTERNALLY_SYNCHRONIZED needs the pipelineCreationCacheControl feature");
    return info->initialDataSize ? check_header(c, info->pInitialData, info->initialDataSize)
                                 : FINE;
}

static Outcome check_merge(Check *c, VkPipelineCache target, uint32_t count,
                           const VkPipelineCache *sources)
{
    // Two live caches may have one handle.
    const Object *cache = device_lookup(c->device, KIND_PipelineCache, (uint64_t)target);
    for (uint32_t i = 0; cache && !cache->duplicates && i < count; i++)
        REQUIRE(c, PIPELINE_CACHE_MERGE, sources[i] != target,
                VUID("00770") "pSrcCaches[%u] is dstCache, %s", i, LABEL(cache));
    return FINE;
}

VkResult hook_CreatePipelineCache(Call *call, VkDevice device,
                                  const VkPipelineCacheCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkPipelineCache *handle)
{
    return allowed(call, check_cache(&call->check, info))
               ? next_CreatePipelineCache(call, device, info, allocator, handle)
               : REFUSED;
}

VkResult hook_MergePipelineCaches(Call *call, VkDevice device, VkPipelineCache target,
                                  uint32_t count, const VkPipelineCache *sources)
{
    return allowed(call, check_merge(&call->check, target, count, sources))
               ? next_MergePipelineCaches(call, device, target, count, sources)
               : REFUSED;
}
