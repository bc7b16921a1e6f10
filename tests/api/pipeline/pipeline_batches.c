// Each pipeline of a batch is judged alone.
#include "support/pipelines.h"
#include "support/rule.h"

#include <string.h>

#define BAD_SCISSOR .scissor.offset.x = -1
#define RAY_TRACING \
    "VK_KHR_ray_tracing_pipeline,VK_KHR_acceleration_structure,VK_KHR_deferred_host_operations"
#define create_batch(t, infos, pipelines) \
    vkCreateGraphicsPipelines((t)->device, VK_NULL_HANDLE, COUNT_OF(infos), infos, NULL, pipelines)

static PFN_vkCreateGraphicsPipelines driver_create;
static VkGraphicsPipelineCreateInfo arrived[4];
static uint32_t arrived_count;

static VKAPI_ATTR VkResult VKAPI_CALL note_batch(VkDevice device, VkPipelineCache cache,
                                                 uint32_t count,
                                                 const VkGraphicsPipelineCreateInfo *infos,
                                                 const VkAllocationCallbacks *allocator,
                                                 VkPipeline *pipelines)
{
    arrived_count = count;
    memcpy(arrived, infos, MIN(count, COUNT_OF(arrived)) * sizeof *infos);
    return driver_create(device, cache, count, infos, allocator, pipelines);
}

static void watch_batches(TestDriverConfig *config)
{
    arrived_count = 0;
    driver_create = (PFN_vkCreateGraphicsPipelines)test_driver_replace(
        "vkCreateGraphicsPipelines", (PFN_vkVoidFunction)note_batch);
}

static void expect_binding_gives(Test *t, VkPipelineBindPoint point, VkPipeline pipeline,
                                 const char *rule)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, point, pipeline);
    end_commands(t, commands);
    EXPECT_UNCAPTURED(t, rule);
}

DEVICE_TEST(pipeline_batch, the_good_ones_go_through)
{
    VkGraphicsPipelineCreateInfo infos[] = {graphics_info(t), graphics_info(t, BAD_SCISSOR),
                                            graphics_info(t)};
    VkPipeline pipelines[3];
    EXPECT_EQ(create_batch(t, infos, pipelines), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "draw.scissor-valid"), "pCreateInfos[1]: ");
    EXPECT(pipelines[0] && !pipelines[1] && pipelines[2]);
    expect_binding_gives(t, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines[2], "");
}

DEVICE_TEST(pipeline_batch, of_compute_pipelines)
{
    VkComputePipelineCreateInfo infos[12];
    VkPipeline pipelines[COUNT_OF(infos)];
    infos[0] = compute_info(t, NULL, VK_NULL_HANDLE);
    for (size_t i = 1; i < COUNT_OF(infos); i++)
        infos[i] = infos[0];
    infos[0].stage.pName = "absent";
    EXPECT_EQ(vkCreateComputePipelines(t->device, VK_NULL_HANDLE, COUNT_OF(infos), infos, NULL,
                                       pipelines),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(take_error(t).message, "pCreateInfos[0]: ");
    for (size_t i = 0; i < COUNT_OF(infos); i++)
        EXPECT_EQ(pipelines[i] != VK_NULL_HANDLE, i > 0);
}

DEVICE_TEST(pipeline_batch, a_refused_one_is_an_invalid_object, .settings = "results=webgpu")
{
    VkGraphicsPipelineCreateInfo infos[] = {
        graphics_info(t, BAD_SCISSOR, .flags = VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT),
        graphics_info(t)};
    VkPipeline pipelines[2];
    EXPECT_EQ(create_batch(t, infos, pipelines), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "draw.scissor-valid");
    expect_binding_gives(t, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines[0], "draw.scissor-valid");
    expect_binding_gives(t, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines[1], "");
}

DEVICE_TEST(pipeline_batch, a_derivative_follows_its_base, .configure = watch_batches)
{
    VkGraphicsPipelineCreateInfo infos[] = {
        graphics_info(t, BAD_SCISSOR, .flags = VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT),
        graphics_info(t, .flags = VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT),
        graphics_info(t, .flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT),
        graphics_info(t, .flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT),
    };
    infos[2].basePipelineIndex = 0;
    infos[3].basePipelineIndex = 1;
    VkPipeline pipelines[4];
    create_batch(t, infos, pipelines);
    EXPECT_UNCAPTURED(t, "draw.scissor-valid");
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "draw.scissor-valid"),
                    "its base, pCreateInfos[0], is invalid");
    EXPECT(!pipelines[0] && pipelines[1] && !pipelines[2] && pipelines[3]);
    EXPECT_EQ(test_driver_calls("vkCreateGraphicsPipelines"), 1);
    ASSERT_EQ(arrived_count, 2);
    EXPECT_EQ(arrived[1].basePipelineIndex, 0);
    EXPECT_EQ(infos[3].basePipelineIndex, 1);
}

DEVICE_TEST(pipeline_batch, stops_early_if_asked_to, .configure = watch_batches)
{
    VkGraphicsPipelineCreateInfo infos[] = {
        graphics_info(t),
        graphics_info(t, BAD_SCISSOR, .flags = VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT),
        graphics_info(t)};
    VkPipeline pipelines[3];
    EXPECT_EQ(create_batch(t, infos, pipelines), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_UNCAPTURED(t, "draw.scissor-valid");
    EXPECT(pipelines[0] && !pipelines[1] && !pipelines[2]);
    EXPECT_EQ(arrived_count, 1);
}

DEVICE_TEST(pipeline_batch, part_fails_in_the_driver, .test_driver = true, .no_khronos = true)
{
    VkGraphicsPipelineCreateInfo infos[] = {graphics_info(t), graphics_info(t), graphics_info(t)};
    VkPipeline pipelines[3];
    test_driver_config()->failing_pipelines = 1 << 1;
    EXPECT_EQ(create_batch(t, infos, pipelines), VK_ERROR_UNKNOWN);
    EXPECT_UNCAPTURED(t, "driver.internal");
    EXPECT(pipelines[0] && !pipelines[1] && pipelines[2]);
    expect_binding_gives(t, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines[2], "");
}

DEVICE_TEST(pipeline_batch, needing_to_compile_is_no_error, .test_driver = true, .no_khronos = true,
            .settings = "results=webgpu")
{
    VkGraphicsPipelineCreateInfo infos[] = {
        graphics_info(t, BAD_SCISSOR),
        graphics_info(t, .flags = VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT),
        graphics_info(t)};
    VkPipeline pipelines[3];
    test_driver_config()->failing_pipelines = 1;
    test_driver_config()->pipeline_failure = VK_PIPELINE_COMPILE_REQUIRED;
    EXPECT_EQ(create_batch(t, infos, pipelines), VK_PIPELINE_COMPILE_REQUIRED);
    EXPECT_UNCAPTURED(t, "draw.scissor-valid");
    EXPECT(pipelines[0] && !pipelines[1] && pipelines[2]);
}

DEVICE_TEST(pipeline_batch, without_create_infos, .test_driver = true)
{
    VkPipeline pipeline = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateGraphicsPipelines(t->device, VK_NULL_HANDLE, 1, NULL, NULL, &pipeline),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "device.struct-well-formed"), "pCreateInfos is NULL");
}

// With the rule muted, the first library is made unchecked, which would end the link's check.
DEVICE_TEST(pipeline_batch, an_invalid_library_never_reaches_the_driver, .configure = watch_batches,
            .no_khronos = true, .extensions = LIBRARY_EXTENSIONS,
            .settings = "results=webgpu mute=render-pipeline.state-present")
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE));
    info.pVertexInputState = NULL;
    VkPipeline unchecked = create_graphics_pipeline(t, info);
    VkPipeline invalid =
        make_pipeline(t, .parts = LIBRARY_PART(PRE_RASTERIZATION_SHADERS), BAD_SCISSOR);
    EXPECT_UNCAPTURED(t, "draw.scissor-valid");
    make_pipeline(t, LINKED(unchecked, invalid));
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "draw.scissor-valid"), "pLibraries[1]");
    EXPECT_EQ(test_driver_calls("vkCreateGraphicsPipelines"), 1);
}

RULE_VARIANT(device, enum_valid, library_parts, .extensions = LIBRARY_EXTENSIONS)
{
    make_pipeline(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE) | (wrong ? 0x80 : 0));
}

DEVICE_TEST(pipeline_batch, the_list_of_libraries_may_lead_the_chain,
            .extensions = LIBRARY_EXTENSIONS)
{
    VkPipeline library = make_pipeline(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE));
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .parts = LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE));
    VkPipelineLibraryCreateInfoKHR list = {STYPE(PIPELINE_LIBRARY_CREATE_INFO_KHR), info.pNext, 1,
                                           &library};
    info.pNext = &list;
    EXPECT(create_graphics_pipeline(t, info));
    EXPECT_STREQ(read_warnings(t), "");
}

static VkResult create_ray_tracing(Test *t, VkDeferredOperationKHR operation, VkPipeline *pipeline)
{
    VkComputePipelineCreateInfo parts = compute_info(t, "pipeline/empty.rgen", VK_NULL_HANDLE);
    parts.stage.stage = VK_SHADER_STAGE_RAYGEN_BIT_KHR;
    VkRayTracingShaderGroupCreateInfoKHR group = {
        STYPE(RAY_TRACING_SHADER_GROUP_CREATE_INFO_KHR), .closestHitShader = VK_SHADER_UNUSED_KHR,
        .anyHitShader = VK_SHADER_UNUSED_KHR, .intersectionShader = VK_SHADER_UNUSED_KHR};
    VkRayTracingPipelineCreateInfoKHR info = {STYPE(RAY_TRACING_PIPELINE_CREATE_INFO_KHR),
                                              .stageCount = 1,
                                              &parts.stage,
                                              1,
                                              &group,
                                              .layout = parts.layout};
    return vkCreateRayTracingPipelinesKHR(t->device, operation, VK_NULL_HANDLE, 1, &info, NULL,
                                          pipeline);
}

DEVICE_TEST(pipeline_batch, ray_tracing_is_not_deferred, .test_driver = true, .no_khronos = true,
            .extensions = RAY_TRACING, .settings = "safety=enforce portability=warn")
{
    VkDeferredOperationKHR operation = VK_NULL_HANDLE;
    VkPipeline pipeline = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateDeferredOperationKHR(t->device, NULL, &operation), VK_SUCCESS);
    EXPECT_EQ(create_ray_tracing(t, VK_NULL_HANDLE, &pipeline), VK_SUCCESS);
    EXPECT_EQ(create_ray_tracing(t, operation, &pipeline), VK_OPERATION_NOT_DEFERRED_KHR);
    EXPECT_CONTAINS(read_warnings(t), "WebGPU has no ray tracing");

    // The commands after the bind are still checked.
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR, pipeline);
    vkCmdFillBuffer(commands, make_buffer(t, .size = 64), 0, 128, 0);
    EXPECT_EQ(end_commands(t, commands), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(take_error(t).message, "vkCmdFillBuffer");
}
