// Query pools, and the commands that write queries.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/queries.h"
#include "support/rule.h"

#define LAST_QUERY (TEST_QUERY_COUNT - 1)
#define WITH_STREAMS .test_driver = true, .extensions = "VK_EXT_transform_feedback"

static void create_pool(Test *t, VkQueryType type, VkQueryPipelineStatisticFlags statistics)
{
    VkQueryPool pool;
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO), .queryType = type, .queryCount = 1,
                                  .pipelineStatistics = statistics};
    vkCreateQueryPool(t->device, &info, NULL, &pool);
}

static void count_nothing(VkCommandBuffer commands, VkQueryPool pool, uint32_t query)
{
    vkCmdBeginQuery(commands, pool, query, 0);
    vkCmdEndQuery(commands, pool, query);
}

static VkCommandBuffer begin_commands_of(Test *t, uint32_t family)
{
    VkCommandBuffer commands =
        make_command_buffer(t, make_command_pool(t, family, 0), VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    return commands;
}

RULE_TEST(query, count_nonzero, .blocked = "vkCreateQueryPool")
{
    make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, wrong ? 0 : 1);
}

RULE_VARIANT(device, feature_enabled, pipeline_statistics,
             .disable = wrong ? "pipelineStatisticsQuery" : NULL)
{
    make_queries(t, PIPELINE_STATISTICS);
}

RULE_VARIANT(device, enum_valid, statistics_are_ignored_by_other_pools)
{
    create_pool(t, wrong ? VK_QUERY_TYPE_PIPELINE_STATISTICS : VK_QUERY_TYPE_OCCLUSION, 0x70000000);
}

RULE_VARIANT(device, feature_enabled, mesh_queries, .test_driver = true,
             .extensions = "VK_EXT_mesh_shader",
             .disable = wrong ? "meshShaderQueries,primitiveFragmentShadingRateMeshShader"
                              : "primitiveFragmentShadingRateMeshShader")
{
    make_queries(t, MESH_PRIMITIVES_GENERATED_EXT);
}

RULE_VARIANT(device, feature_enabled, precise_occlusion,
             .disable = wrong ? "occlusionQueryPrecise" : NULL)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, VK_QUERY_CONTROL_PRECISE_BIT);
    vkCmdEndQuery(commands, pool, 0);
}

RULE_VARIANT(device, feature_enabled, primitives_generated, .test_driver = true,
             .extensions = "VK_EXT_transform_feedback,VK_EXT_primitives_generated_query",
             .disable = wrong ? "primitivesGeneratedQuery" : NULL)
{
    count_nothing(begin_commands(t), make_ready_queries(t, PRIMITIVES_GENERATED_EXT), 0);
}

RULE_VARIANT(device, feature_enabled, host_query_reset, .disable = wrong ? "hostQueryReset" : NULL)
{
    make_ready_queries(t, OCCLUSION);
}

RULE_VARIANT(encoder, queue_capability, occlusion, .test_driver = true)
{
    count_nothing(begin_commands_of(t, wrong ? TEST_FAMILY_COMPUTE : TEST_FAMILY_GRAPHICS),
                  make_ready_queries(t, OCCLUSION), 0);
}

static void take_timestamps_from_compute(TestDriverConfig *config)
{
    config->queue_families[TEST_FAMILY_COMPUTE].timestampValidBits = 0;
}

RULE_TEST(query, timestamp_supported, .configure = take_timestamps_from_compute)
{
    write_timestamp(begin_commands_of(t, wrong ? TEST_FAMILY_COMPUTE : TEST_FAMILY_GRAPHICS),
                    make_ready_queries(t, TIMESTAMP), 0);
}

RULE_TEST(query, pool_type)
{
    record_timestamp(t, wrong ? make_ready_queries(t, OCCLUSION) : make_ready_queries(t, TIMESTAMP),
                     0);
}

RULE_VARIANT(query, pool_type, begun)
{
    count_nothing(begin_commands(t),
                  wrong ? make_ready_queries(t, TIMESTAMP) : make_ready_queries(t, OCCLUSION), 0);
}

RULE_VARIANT(query, pool_type, precise_statistics)
{
    VkQueryPool pool = make_ready_queries(t, PIPELINE_STATISTICS);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, wrong ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
    vkCmdEndQuery(commands, pool, 0);
}

static void write_compacted_sizes(Test *t, VkQueryPool pool, uint32_t first)
{
    VkAccelerationStructureCreateInfoKHR info = {
        STYPE(ACCELERATION_STRUCTURE_CREATE_INFO_KHR), .size = 256,
        .buffer = make_buffer(t, .usage = VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR)};
    VkAccelerationStructureKHR structures[2];
    for (int i = 0; i < 2; i++)
        vkCreateAccelerationStructureKHR(t->device, &info, NULL, &structures[i]);
    vkCmdWriteAccelerationStructuresPropertiesKHR(
        begin_commands(t), 2, structures, VK_QUERY_TYPE_ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR,
        pool, first);
}

// The structures are never built, which the Khronos layer would notice.
#define WITH_RAY_TRACING \
    .test_driver = true, .no_khronos = true, \
    .extensions = "VK_KHR_acceleration_structure,VK_KHR_deferred_host_operations"

RULE_VARIANT(query, pool_type, acceleration_structures, WITH_RAY_TRACING)
{
    write_compacted_sizes(t,
                          wrong ? make_ready_queries(t, TIMESTAMP)
                                : make_ready_queries(t, ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR),
                          0);
}

RULE_VARIANT(query, range, acceleration_structures, WITH_RAY_TRACING)
{
    write_compacted_sizes(t, make_ready_queries(t, ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR),
                          wrong ? LAST_QUERY : LAST_QUERY - 1);
}

RULE_TEST(query, index, .blocked = "vkCmdBeginQuery")
{
    count_nothing(begin_commands(t), make_ready_queries(t, OCCLUSION), LAST_QUERY + wrong);
}

RULE_VARIANT(query, index, timestamp_second_form)
{
    vkCmdWriteTimestamp2(begin_commands(t), VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                         make_ready_queries(t, TIMESTAMP), wrong ? UINT32_MAX : LAST_QUERY);
}

RULE_VARIANT(query, index, multiview, .message = "one for each view")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands, .view_mask = 0x5);
    count_nothing(commands, make_ready_queries(t, OCCLUSION), wrong ? LAST_QUERY : LAST_QUERY - 1);
}

RULE_VARIANT(query, index, stream, WITH_STREAMS)
{
    VkQueryPool pool = wrong ? make_ready_queries(t, OCCLUSION)
                             : make_ready_queries(t, TRANSFORM_FEEDBACK_STREAM_EXT);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQueryIndexedEXT(commands, pool, 0, 0, 1);
    vkCmdEndQueryIndexedEXT(commands, pool, 0, 1);
}

RULE_VARIANT(query, index, stream_limit, WITH_STREAMS)
{
    VkQueryPool pool = make_ready_queries(t, TRANSFORM_FEEDBACK_STREAM_EXT);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQueryIndexedEXT(commands, pool, 0, 0, wrong ? 4 : 3);
    vkCmdEndQueryIndexedEXT(commands, pool, 0, wrong ? 4 : 3);
}

RULE_TEST(query, reset_before_write, .message = "query 64 of")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer commands = record_timestamp(t, pool, 64);
    vkCmdResetQueryPool(commands, pool, 0, wrong ? 64 : 65);
    write_timestamp(commands, pool, 64);
}

RULE_VARIANT(query, reset_before_write, among_many_pools, .no_khronos = true)
{
    VkCommandBuffer commands = begin_commands(t);
    VkQueryPool pools[40];
    for (size_t i = 0; i < COUNT_OF(pools); i++) {
        pools[i] = make_queries(t, TIMESTAMP);
        vkCmdResetQueryPool(commands, pools[i], 0, TEST_QUERY_COUNT);
        write_timestamp(commands, pools[i], 100);
    }
    write_timestamp(commands, pools[0], wrong ? 100 : 36);
    end_commands(t, commands);
}

RULE_VARIANT(query, reset_before_write, multiview)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .view_mask = 0x3);
    count_nothing(commands, pool, 63);
    count_nothing(commands, pool, wrong ? 64 : 65);
}

RULE_VARIANT(query, reset_before_write, secondary)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer secondary = begin_secondary(t);
    if (!wrong)
        vkCmdResetQueryPool(secondary, pool, 0, 1);
    write_timestamp(secondary, pool, 0);
    execute(t, record_timestamp(t, pool, 0), secondary);
}

RULE_VARIANT(query, reset_before_write, after_a_secondary)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer secondary = begin_secondary(t);
    write_timestamp(secondary, pool, 0);
    VkCommandBuffer commands = begin_commands(t);
    execute(t, commands, secondary);
    write_timestamp(commands, pool, wrong ? 0 : 1);
}

RULE_VARIANT(query, reset_before_write, two_secondaries)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer secondaries[] = {begin_secondary(t), begin_secondary(t)};
    for (uint32_t i = 0; i < 2; i++) {
        write_timestamp(secondaries[i], pool, wrong ? 0 : i);
        end_commands(t, secondaries[i]);
    }
    vkCmdExecuteCommands(begin_commands(t), 2, secondaries);
}

// The second secondary may write what the primary wrote, since the first resets it.
RULE_VARIANT(query, reset_before_write, reset_by_an_earlier_secondary)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer secondaries[] = {begin_secondary(t), begin_secondary(t)};
    vkCmdResetQueryPool(secondaries[0], pool, wrong ? 1 : 0, 1);
    write_timestamp(secondaries[1], pool, 0);
    for (uint32_t i = 0; i < 2; i++)
        end_commands(t, secondaries[i]);
    vkCmdExecuteCommands(record_timestamp(t, pool, 0), 2, secondaries);
}

RULE_TEST(query, not_nested)
{
    VkQueryPool outer = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, outer, 0, 0);
    count_nothing(
        commands,
        wrong ? make_ready_queries(t, OCCLUSION) : make_ready_queries(t, PIPELINE_STATISTICS), 0);
    vkCmdEndQuery(commands, outer, 0);
}

RULE_VARIANT(query, not_nested, streams, WITH_STREAMS)
{
    VkQueryPool pool = make_ready_queries(t, TRANSFORM_FEEDBACK_STREAM_EXT);
    VkCommandBuffer commands = begin_commands(t);
    for (uint32_t i = 0; i < 2; i++)
        vkCmdBeginQueryIndexedEXT(commands, pool, i, 0, wrong ? 1 : i);
    for (uint32_t i = 0; i < 2; i++)
        vkCmdEndQueryIndexedEXT(commands, pool, i, wrong ? 1 : i);
}

static VkCommandBuffer begin_secondary_in_occlusion(Test *t)
{
    return begin_secondary_with(t, 0, (VkCommandBufferInheritanceInfo){.occlusionQueryEnable = 1});
}

static void execute_in_query(Test *t, VkQueryPool pool, VkCommandBuffer secondary)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, 0);
    execute(t, commands, secondary);
    vkCmdEndQuery(commands, pool, 0);
}

RULE_VARIANT(query, not_nested, secondary, .test_driver = true)
{
    VkCommandBuffer secondary = begin_secondary_in_occlusion(t);
    count_nothing(
        secondary,
        wrong ? make_ready_queries(t, OCCLUSION) : make_ready_queries(t, PIPELINE_STATISTICS), 0);
    execute_in_query(t, make_ready_queries(t, OCCLUSION), secondary);
}

RULE_VARIANT(query, not_active, reset_in_a_secondary, .test_driver = true)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer secondary = begin_secondary_in_occlusion(t);
    vkCmdResetQueryPool(secondary, pool, wrong ? 0 : 1, 2);
    execute_in_query(t, pool, secondary);
}

RULE_TEST(query, end_active)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, 0);
    vkCmdEndQuery(commands, pool, wrong ? 1 : 0);
}

RULE_VARIANT(query, end_active, stream, WITH_STREAMS)
{
    VkQueryPool pool = make_ready_queries(t, TRANSFORM_FEEDBACK_STREAM_EXT);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQueryIndexedEXT(commands, pool, 0, 0, 1);
    vkCmdEndQueryIndexedEXT(commands, pool, 0, wrong ? 0 : 1);
}

RULE_TEST(query, closed, .message = "never ended")
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, 0);
    if (!wrong)
        vkCmdEndQuery(commands, pool, 0);
}

RULE_VARIANT(query, closed, begun_in_a_pass, .message = "begun in this subpass")
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    if (!wrong)
        vkCmdBeginQuery(commands, pool, 0, 0);
    begin_pass(t, commands);
    if (wrong)
        vkCmdBeginQuery(commands, pool, 0, 0);
    vkCmdEndRenderPass(commands);
    vkCmdEndQuery(commands, pool, 0);
}

RULE_VARIANT(query, closed, ended_in_a_pass, .message = "begun outside")
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    if (wrong)
        vkCmdBeginQuery(commands, pool, 0, 0);
    begin_rendering(t, commands);
    if (!wrong)
        vkCmdBeginQuery(commands, pool, 0, 0);
    vkCmdEndQuery(commands, pool, 0);
}

RULE_TEST(query, type)
{
    make_query_pool(t, wrong ? VK_QUERY_TYPE_PIPELINE_STATISTICS : VK_QUERY_TYPE_OCCLUSION, 1);
}

RULE_TEST(query, count_limit)
{
    make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, wrong ? 4097 : 4096);
}

RULE_TEST(query, timestamp_feature, .settings = wrong ? NULL : "features=timestamp-query")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    if (pool)
        record_timestamp(t, pool, 0);
}

RULE_TEST(query, timestamp_placement, .message = "after draw 1 of the 2")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    write_timestamp(commands, pool, 0);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, make_pipeline(t));
    vkCmdDraw(commands, 3, 1, 0, 0);
    if (wrong)
        write_timestamp(commands, pool, 1);
    vkCmdDraw(commands, 3, 1, 0, 0);
    write_timestamp(commands, pool, 2);
}

RULE_TEST(query, occlusion_in_pass)
{
    VkCommandBuffer commands = begin_commands(t);
    if (!wrong)
        begin_pass(t, commands);
    count_nothing(commands, make_ready_queries(t, OCCLUSION), 0);
}

RULE_VARIANT(query, occlusion_in_pass, one_pool)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    count_nothing(commands, make_ready_queries(t, OCCLUSION), 0);
    if (!wrong) {
        vkCmdEndRendering(commands);
        begin_rendering(t, commands);
    }
    count_nothing(commands, make_ready_queries(t, OCCLUSION), 0);
}

RULE_TEST(query, no_precise)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 0, wrong ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
    vkCmdEndQuery(commands, pool, 0);
}

// A pass of the primary's, or the same continued by a secondary.
static VkCommandBuffer begin_commands_in_pass(Test *t, bool secondary)
{
    if (secondary)
        return begin_secondary_in_rendering(t);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    return commands;
}

RULE_VARIANT(bundle, draws_only, occlusion_query)
{
    count_nothing(begin_commands_in_pass(t, wrong), make_ready_queries(t, OCCLUSION), 0);
}

RULE_VARIANT(bundle, draws_only, timestamp)
{
    write_timestamp(begin_commands_in_pass(t, wrong), make_ready_queries(t, TIMESTAMP), 0);
}
