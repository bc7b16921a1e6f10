#include "api/query/query_checks.h"

#include "api/render_pass/pass_state.h"
#include "api/render_pass/pass_webgpu.h"
#include "core/webgpu_limits.h"

enum {
    MAX_QUERY_COUNT = 4096,
    RESOLVE_ALIGNMENT = 256,
};

Outcome check_portable_query_pool(Check *c, const VkQueryPoolCreateInfo *info)
{
    REQUIRE(c, QUERY_TYPE,
            info->queryType == VK_QUERY_TYPE_OCCLUSION ||
                info->queryType == VK_QUERY_TYPE_TIMESTAMP,
            "queryType is %s, which WebGPU lacks", ENUM_NAME(VkQueryType, info->queryType));
    REQUIRE(c, QUERY_COUNT_LIMIT, info->queryCount <= MAX_QUERY_COUNT,
            "queryCount (%u) is above %d", info->queryCount, MAX_QUERY_COUNT);
    if (info->queryType == VK_QUERY_TYPE_TIMESTAMP)
        REQUIRE_FEATURE(c, QUERY_TIMESTAMP_FEATURE, WEBGPU_FEATURE_TIMESTAMP_QUERY,
                        "a pool of timestamps");
    return FINE;
}

Outcome check_portable_begin_query(Check *c, const QueryPool *pool, VkQueryControlFlags flags)
{
    TRY(check_portable_in_bundle(c));
    if (pool->type != VK_QUERY_TYPE_OCCLUSION)
        return FINE;
    const QueryState *state = c->recorder->queries;
    REQUIRE(c, QUERY_OCCLUSION_IN_PASS, command_buffer_is_in_pass(c->recorder),
            "an occlusion query of %s begins outside a render pass", NAME(pool));
    REQUIRE(c, QUERY_OCCLUSION_IN_PASS,
            !state->occlusion_instance ||
                state->occlusion_instance != c->recorder->pass->instance ||
                state->occlusion_pool == REF(pool),
            "the render pass takes occlusion queries from both %s and %s",
            ref_name(c->device, state->occlusion_pool).text, NAME(pool));
    REQUIRE(c, QUERY_NO_PRECISE, !(flags & VK_QUERY_CONTROL_PRECISE_BIT),
            "a query of %s is PRECISE, and WebGPU tells only whether any sample passed",
            NAME(pool));
    return FINE;
}

Outcome check_portable_timestamp(Check *c, const QueryPool *pool)
{
    TRY(check_portable_in_bundle(c));
    REQUIRE_FEATURE(c, QUERY_TIMESTAMP_FEATURE, WEBGPU_FEATURE_TIMESTAMP_QUERY,
                    "writing a timestamp to %s", NAME(pool));
    return FINE;
}

Outcome check_portable_timestamp_placement(Check *c, const CommandBuffer *commands)
{
    const PassState *pass = commands->pass;
    const QueryState *state = commands->queries;
    REQUIRE(c, QUERY_TIMESTAMP_PLACEMENT,
            !pass->instance || state->timestamp_instance != pass->instance ||
                state->draws_before_timestamp == pass->draw_count,
            "a timestamp was written after draw %" PRIu64 " of the %" PRIu64 " in this render pass",
            state->draws_before_timestamp, pass->draw_count);
    return FINE;
}

Outcome check_portable_copy_results(Check *c, const QueryResults *results, VkDeviceSize offset)
{
    VkQueryResultFlags unwanted =
        results->flags & ~(VkQueryResultFlags)(VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    REQUIRE(c, QUERY_RESOLVE_ALIGN_256, is_aligned(offset, RESOLVE_ALIGNMENT),
            "dstOffset (%" PRIu64 ") is not a multiple of %d", offset, RESOLVE_ALIGNMENT);
    REQUIRE(c, QUERY_RESULT_LAYOUT, results->flags & VK_QUERY_RESULT_64_BIT,
            "the results of %s are copied as 32-bit values", NAME(results->pool));
    REQUIRE(c, QUERY_RESULT_LAYOUT, !unwanted, "the results of %s are copied with %s",
            NAME(results->pool), ENUM_NAME(VkQueryResultFlagBits, unwanted));
    REQUIRE(c, QUERY_RESULT_LAYOUT,
            results->range.count <= 1 || results->stride == sizeof(uint64_t),
            "the results of %s are copied with a stride of %" PRIu64 ", not 8", NAME(results->pool),
            results->stride);
    return FINE;
}

Outcome check_portable_get_results(Check *c, const QueryPool *pool)
{
    REQUIRE(c, QUERY_RESULT_LAYOUT, false,
            "the results of %s are read on the host, and WebGPU only copies them to a buffer",
            NAME(pool));
    return FINE;
}
