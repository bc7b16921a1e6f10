#include "api/query/query_checks.h"

#include "api/barrier/barrier_checks.h"
#include "api/barrier/mask_checks.h"
#include "api/query/progress_checks.h"
#include "core/guard.h"

#define POOL_NAME(c, ref) (ref_name((c)->device, ref).text)
#define TYPE_NAME(pool) ENUM_NAME(VkQueryType, (pool)->type)

// The statistics are defined, and a copy's buffer has memory.
GUARDS_COVER(VUID("00792 00826"));

Outcome check_query_pool(Check *c, const VkQueryPoolCreateInfo *info)
{
    const Features *features = &c->device->features;
    REQUIRE(c, QUERY_COUNT_NONZERO, info->queryCount, VUID("02763") "queryCount is 0");
    if (info->queryType == VK_QUERY_TYPE_PIPELINE_STATISTICS) {
        REQUIRE(
            c, DEVICE_FEATURE_ENABLED, features->pipelineStatisticsQuery,
            VUID(
                "00791") "a pool of pipeline statistics needs the pipelineStatisticsQuery feature");
        TRY(guard_flags(c, ENUM_VkQueryPipelineStatisticFlagBits, info->pipelineStatistics,
                        FIELD("pipelineStatistics")));
        REQUIRE(c, QUERY_OPTIONS, info->pipelineStatistics,
                VUID("09534") "pipelineStatistics is 0");
    }
    TRY(check_some_family_can(c, RULE_QUERY_OPTIONS, VUID("09663"),
                              ~(VkQueueFlags)(VK_QUEUE_TRANSFER_BIT | VK_QUEUE_SPARSE_BINDING_BIT |
                                              VK_QUEUE_PROTECTED_BIT)));
    REQUIRE(c, DEVICE_FEATURE_ENABLED,
            info->queryType != VK_QUERY_TYPE_MESH_PRIMITIVES_GENERATED_EXT ||
                features->meshShaderQueries,
            "a pool that counts mesh primitives needs the meshShaderQueries feature");
    TRY_PORTABILITY(c, check_portable_query_pool(c, info));
    return FINE;
}

static Outcome check_in_pool(Check *c, RuleId rule, const QueryPool *pool, QueryRange range)
{
    INSIST_ID(c, rule, range.first < pool->count,
              VUID("00802 00810 04903 04904 09436") "query %u is outside %s, which has %u queries",
              range.first, NAME(pool), pool->count);
    INSIST_ID(c, rule, range_fits(range.first, range.count, pool->count),
              VUID("00808 00812 00831 03865 09437") "queries %u..%" PRIu64
                                                    "%s are outside %s, which has %u queries",
              range.first, (uint64_t)range.first + range.count - 1,
              rule == RULE_QUERY_INDEX ? ", one for each view," : "", NAME(pool), pool->count);
    return FINE;
}

static Outcome check_unwritten(Check *c, Ref pool, uint32_t block, uint64_t queries)
{
    const QueryState *state = c->recorder->queries;
    const QueryPool *record = DEREF(QueryPool, pool);
    uint64_t twice = queries & query_effect(state, pool, block).written;
    REQUIRE(c, QUERY_RESET_BEFORE_WRITE, !twice || state->incomplete || !record || !record->blocks,
            VUID("00807 00830 03864") "query %u of %s has not been reset since this command buffer "
                                      "wrote it",
            first_query(block, twice), NAME(record));
    return FINE;
}

static Outcome check_writable(Check *c, const QueryPool *pool, QueryRange range)
{
    FOR_EACH_QUERY_BLOCK (block, range)
        TRY(check_unwritten(c, REF(pool), block, query_mask(range, block)));
    return FINE;
}

static Outcome check_stream(Check *c, const QueryPool *pool, uint32_t stream)
{
    bool has_streams = pool->type == VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT ||
                       pool->type == VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT;
    uint32_t count = c->device->properties.TransformFeedbackEXT.maxTransformFeedbackStreams;
    REQUIRE(c, QUERY_INDEX, !stream || has_streams || !pool->value_count,
            "index is %u, but %s has no streams", stream, TYPE_NAME(pool));
    REQUIRE(c, QUERY_INDEX, !stream || !has_streams || stream < count,
            "index (%u) is not below maxTransformFeedbackStreams (%u)", stream, count);
    return FINE;
}

static Outcome check_beginnable(Check *c, const QueryPool *pool, VkQueryControlFlags flags)
{
    const Features *features = &c->device->features;
    REQUIRE(c, QUERY_POOL_TYPE, query_type_bit(pool->type) || !pool->value_count,
            VUID("02804") "%s has the type %s, whose queries are written, not begun", NAME(pool),
            TYPE_NAME(pool));
    if (flags & VK_QUERY_CONTROL_PRECISE_BIT) {
        REQUIRE_AS(c, POLICY_IF_ASKED, QUERY_POOL_TYPE, pool->type == VK_QUERY_TYPE_OCCLUSION,
                   VUID("00800") "PRECISE is for occlusion queries, but %s has the type %s",
                   NAME(pool), TYPE_NAME(pool));
        REQUIRE(c, DEVICE_FEATURE_ENABLED, features->occlusionQueryPrecise,
                VUID("00800") "PRECISE needs the occlusionQueryPrecise feature");
    }
    REQUIRE(c, DEVICE_FEATURE_ENABLED,
            pool->type != VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT ||
                features->primitivesGeneratedQuery,
            "a query of %s needs the primitivesGeneratedQuery feature", NAME(pool));
    bool needs_graphics =
        query_type_bit(pool->type) &&
        (pool->type != VK_QUERY_TYPE_PIPELINE_STATISTICS ||
         pool->statistics & (VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT - 1));
    REQUIRE(c, ENCODER_QUEUE_CAPABILITY,
            !needs_graphics || c->recorder->queue_flags & VK_QUEUE_GRAPHICS_BIT,
            VUID("00803 00804") "%s counts graphics work, which queue family %u cannot do",
            NAME(pool), c->recorder->queue_family);
    REQUIRE(c, QUERY_OPTIONS,
            !(pool->statistics & VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT) ||
                c->recorder->queue_flags & VK_QUEUE_COMPUTE_BIT,
            VUID("00805") "%s counts compute work, which queue family %u cannot do", NAME(pool),
            c->recorder->queue_family);
    return FINE;
}

static Outcome check_unprotected(Check *c)
{
    REQUIRE(c, QUERY_OPTIONS, !(c->recorder->pool_flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT),
            VUID("01885 01886") "a protected command buffer can hold no query");
    return FINE;
}

Outcome check_begin_query(Check *c, const QueryPool *pool, uint32_t query, uint32_t stream,
                          VkQueryControlFlags flags)
{
    QueryRange range = queries_of_views(c->recorder, query);
    TRY(check_beginnable(c, pool, flags));
    TRY(check_unprotected(c));
    TRY(check_in_pool(c, RULE_QUERY_INDEX, pool, range));
    TRY(check_stream(c, pool, stream));
    FOR_EACH_ACTIVE_QUERY (active, c->recorder->queries)
        REQUIRE(c, QUERY_NOT_NESTED, active->type != pool->type || active->stream != stream,
                VUID("01922") "query %u of %s is still active, and also has the type %s",
                active->query, POOL_NAME(c, active->pool), TYPE_NAME(pool));
    TRY(check_writable(c, pool, range));
    TRY_PORTABILITY(c, check_portable_begin_query(c, pool, flags));
    return FINE;
}

Outcome check_end_query(Check *c, const QueryPool *pool, uint32_t query, uint32_t stream)
{
    TRY(check_unprotected(c));
    TRY(check_in_pool(c, RULE_QUERY_INDEX, pool, queries_of_views(c->recorder, query)));
    const ActiveQuery *active = c->recorder->queries->active;
    while (active && (active->pool != REF(pool) || active->query != query))
        active = active->next;
    REQUIRE(c, QUERY_END_ACTIVE, active,
            VUID("01923") "query %u of %s is not active in this command buffer", query, NAME(pool));
    if (!active)
        return FINE;
    REQUIRE(c, QUERY_END_ACTIVE, active->stream == stream,
            "query %u of %s was begun with index %u, not %u", query, NAME(pool), active->stream,
            stream);
    REQUIRE(c, QUERY_CLOSED, active->begun_in_pass == command_buffer_is_in_pass(c->recorder),
            VUID("07007") "query %u of %s was begun %s a render pass, and must end there", query,
            NAME(pool), active->begun_in_pass ? "inside" : "outside");
    return FINE;
}

static Outcome check_type(Check *c, const QueryPool *pool, VkQueryType type)
{
    REQUIRE(c, QUERY_POOL_TYPE, pool->type == type,
            VUID("01416 03861") "%s has the type %s, not %s", NAME(pool), TYPE_NAME(pool),
            ENUM_NAME(VkQueryType, type));
    return FINE;
}

Outcome check_timestamp_stage(Check *c, VkPipelineStageFlags2 stage, bool second_form)
{
    const char *name = second_form ? "stage" : "pipelineStage";
    TRY(second_form ? THEN(check_synchronization2(c), check_stage_features(c, name, stage))
                    : check_old_stage_features(c, name, stage));
    REQUIRE(c, QUERY_OPTIONS, !stage || is_single_bit(stage),
            VUID("03859") "%s (%s) is more than one stage", name, STAGE_NAMES(stage));
    return check_stages_on_queue(c, VUID("03860 04074"), name, stage);
}

Outcome check_timestamp(Check *c, const QueryPool *pool, uint32_t query)
{
    uint32_t family = c->recorder->queue_family;
    QueryRange range = queries_of_views(c->recorder, query);
    TRY(check_type(c, pool, VK_QUERY_TYPE_TIMESTAMP));
    REQUIRE(c, QUERY_TIMESTAMP_SUPPORTED, c->device->queue_families[family].timestampValidBits,
            VUID("00829 03863") "queue family %u has no timestamps: its timestampValidBits is 0",
            family);
    TRY(check_in_pool(c, RULE_QUERY_INDEX, pool, range));
    TRY(check_writable(c, pool, range));
    TRY_PORTABILITY(c, check_portable_timestamp(c, pool));
    return FINE;
}

Outcome check_write_properties(Check *c, const QueryPool *pool, VkQueryType type, QueryRange range)
{
    TRY(check_type(c, pool, type));
    TRY(check_in_pool(c, RULE_QUERY_RANGE, pool, range));
    return check_writable(c, pool, range);
}

static Outcome check_none_active(Check *c, const QueryPool *pool, QueryRange range)
{
    FOR_EACH_ACTIVE_QUERY (active, c->recorder->queries)
        REQUIRE(c, QUERY_NOT_ACTIVE,
                active->pool != REF(pool) || active->query - range.first >= range.count,
                VUID("02841 07429") "query %u of %s is still active", active->query, NAME(pool));
    return FINE;
}

Outcome check_reset_queries(Check *c, const QueryPool *pool, QueryRange range)
{
    TRY(check_in_pool(c, RULE_QUERY_RANGE, pool, range));
    return check_none_active(c, pool, range);
}

Outcome check_host_reset_queries(Check *c, QueryPool *pool, QueryRange range)
{
    REQUIRE(c, DEVICE_FEATURE_ENABLED, c->device->features.hostQueryReset,
            VUID("02665") "a reset on the host needs the hostQueryReset feature");
    TRY(check_in_pool(c, RULE_QUERY_RANGE, pool, range));
    return check_queries_idle(c, pool, range);
}

static uint32_t value_size(const QueryResults *results)
{
    return results->flags & VK_QUERY_RESULT_64_BIT ? sizeof(uint64_t) : sizeof(uint32_t);
}

// From the first result to the end of the last. 0 if it is not known.
static uint64_t results_size(const QueryResults *results)
{
    if (!results->range.count || !results->pool->value_count)
        return 0;
    bool has_availability = results->flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT;
    uint64_t last = (uint64_t)(results->pool->value_count + has_availability) * value_size(results);
    return saturating_add(saturating_multiply(results->range.count - 1, results->stride), last);
}

static Outcome check_result_options(Check *c, const QueryResults *results)
{
    REQUIRE(c, QUERY_OPTIONS, results->range.count <= 1 || results->stride,
            VUID("09438") "stride is 0, but queryCount is %u", results->range.count);
    REQUIRE(c, QUERY_OPTIONS,
            results->pool->type != VK_QUERY_TYPE_TIMESTAMP ||
                !(results->flags & VK_QUERY_RESULT_PARTIAL_BIT),
            VUID("09439") "flags has PARTIAL, but %s holds timestamps", NAME(results->pool));
    return FINE;
}

// What this command buffer has reset, and not written since, has no result whatever ran before it.
static Outcome check_copied_after_reset(Check *c, Ref pool, uint32_t block, QueryEffect later)
{
    const QueryState *state = c->recorder->queries;
    const QueryPool *record = DEREF(QueryPool, pool);
    if (!record || !record->blocks || state->incomplete)
        return FINE;
    return check_results_exist(c, record, block, query_effect(state, pool, block).reset, later);
}

Outcome check_copy_results(Check *c, const QueryResults *results, const Buffer *buffer,
                           VkDeviceSize offset)
{
    uint32_t alignment = value_size(results);
    uint64_t size = results_size(results);
    TRY(check_in_pool(c, RULE_QUERY_RANGE, results->pool, results->range));
    REQUIRE(c, QUERY_RESOLVE_USAGE, buffer->usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT,
            VUID("00825") "dstBuffer %s lacks VK_BUFFER_USAGE_TRANSFER_DST_BIT; it has %s",
            LABEL(buffer), ENUM_NAME(VkBufferUsageFlagBits, buffer->usage));
    REQUIRE(c, QUERY_RESOLVE_ALIGN, is_aligned(offset, alignment),
            VUID("00822 00823") "dstOffset (%" PRIu64 ") is not a multiple of %u", offset,
            alignment);
    REQUIRE(c, QUERY_RESOLVE_ALIGN,
            results->range.count <= 1 || is_aligned(results->stride, alignment),
            VUID("12254 12255") "stride (%" PRIu64 ") is not a multiple of %u", results->stride,
            alignment);
    REQUIRE(c, QUERY_RESOLVE_BOUNDS, range_fits(offset, MAX(size, 1), buffer->size),
            VUID("00819 00824") "%u results of %s take %" PRIu64 " bytes, which at offset %" PRIu64
                                " do not fit in the %" PRIu64 " bytes of %s",
            results->range.count, NAME(results->pool), size, offset, buffer->size, NAME(buffer));
    TRY(check_none_active(c, results->pool, results->range));
    TRY(check_result_options(c, results));
    FOR_EACH_QUERY_BLOCK (block, results->range)
        TRY(check_copied_after_reset(
            c, REF(results->pool), block,
            query_copy_effect(query_mask(results->range, block), results->flags)));
    TRY_PORTABILITY(c, check_portable_copy_results(c, results, offset));
    return FINE;
}

static Outcome check_host_layout(Check *c, const QueryResults *results, const void *data)
{
    uint32_t size = value_size(results);
    bool wide = size == sizeof(uint64_t);
    REQUIRE(c, QUERY_OPTIONS, is_aligned((uintptr_t)data, size),
            "%spData is not aligned to %u bytes", wide ? VUID("00815") : VUID("02828"), size);
    if (results->range.count <= 1 || !results->stride)
        return FINE;
    REQUIRE(c, QUERY_OPTIONS, is_aligned(results->stride, size),
            "%sstride (%" PRIu64 ") is not a multiple of %u", wide ? VUID("12252") : VUID("12251"),
            results->stride, size);
    uint32_t needed = (results->pool->value_count + 1) * size;
    REQUIRE(c, QUERY_OPTIONS,
            !(results->flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) || results->stride >= needed,
            VUID("08993") "stride is %" PRIu64
                          ", but a result with its availability takes %u bytes",
            results->stride, needed);
    return FINE;
}

Outcome check_get_results(Check *c, const QueryResults *results, const void *data, size_t size)
{
    TRY(check_in_pool(c, RULE_QUERY_RANGE, results->pool, results->range));
    REQUIRE(c, QUERY_RESOLVE_BOUNDS, results_size(results) <= size,
            VUID("00817") "%u results of %s take %" PRIu64 " bytes, but dataSize is %zu",
            results->range.count, NAME(results->pool), results_size(results), size);
    TRY(check_result_options(c, results));
    TRY(results->pool->value_count ? check_host_layout(c, results, data) : FINE);
    TRY(check_queries_started(c, results->pool, results->range));
    TRY_PORTABILITY(c, check_portable_get_results(c, results->pool));
    return FINE;
}

Outcome check_queries_closed(Check *c, const CommandBuffer *commands)
{
    const ActiveQuery *active = commands->queries->active;
    // A wait for its result would never end.
    REQUIRE_AS(c, POLICY_REFUSE, QUERY_CLOSED, !active,
               VUID("00061") "query %u of %s was begun and never ended", active->query,
               POOL_NAME(c, active->pool));
    TRY_PORTABILITY(c, check_portable_timestamp_placement(c, commands));
    return FINE;
}

Outcome check_queries_leave_subpass(Check *c)
{
    FOR_EACH_ACTIVE_QUERY (active, c->recorder->queries)
        REQUIRE(c, QUERY_CLOSED, !active->begun_in_pass,
                VUID("06999 07004 07005") "query %u of %s was begun in this subpass, and has not "
                                          "been ended",
                active->query, POOL_NAME(c, active->pool));
    TRY_PORTABILITY(c, check_portable_timestamp_placement(c, c->recorder));
    return FINE;
}

static Outcome check_left_alone(Check *c, const ActiveQuery *active, const CommandBuffer *secondary)
{
    const QueryState *state = secondary->queries;
    REQUIRE(c, QUERY_NOT_NESTED, !(state->begun_types & query_type_bit(active->type)),
            VUID("00105") "%s begins a query of the type %s while query %u of %s is active",
            NAME(secondary), ENUM_NAME(VkQueryType, active->type), active->query,
            POOL_NAME(c, active->pool));
    QueryEffect effect = query_effect(state, active->pool, active->query / QUERY_BLOCK_SIZE);
    REQUIRE(c, QUERY_NOT_ACTIVE,
            !((effect.reset | effect.copied) >> active->query % QUERY_BLOCK_SIZE & 1),
            "%s resets or copies query %u of %s, which is still active", NAME(secondary),
            active->query, POOL_NAME(c, active->pool));
    return FINE;
}

Outcome check_queries_executed(Check *c, const CommandBuffer *secondary)
{
    FOR_EACH_ACTIVE_QUERY (active, c->recorder->queries)
        TRY(check_left_alone(c, active, secondary));
    FOR_EACH_QUERY_WORK (work, secondary->queries) {
        if (!queries_are_unknown(secondary))
            WITHIN(c, check_copied_after_reset(c, work->pool, work->block, work->effect), "in %s",
                   NAME(secondary));
        WITHIN(c, check_unwritten(c, work->pool, work->block, work->effect.needs_reset), "in %s",
               NAME(secondary));
    }
    return FINE;
}
