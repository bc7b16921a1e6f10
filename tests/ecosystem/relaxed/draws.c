// What extensions relax in pipelines, and in the state that draws and dispatches need.
#include "support/draws.h"

#include "ecosystem/relaxed/relaxed.h"
#include "support/bound_sets.h"

RELAXES(AMD_negative_viewport_height, flipped, "draw.viewport-size",
        .setup.api_version = VK_API_VERSION_1_0)
{
    vkCmdSetViewport(begin_commands(t), 0, 1, &(VkViewport){0, 16, 16, -16, 0, 1});
}

RELAXES(EXT_color_write_enable, ignored_state, "device.struct-well-formed")
{
    VkPipelineColorWriteCreateInfoEXT enables = {STYPE(PIPELINE_COLOR_WRITE_CREATE_INFO_EXT),
                                                 .attachmentCount = 1};
    make_pipeline(t, .blend.pNext = &enables,
                  DYNAMIC_STATES(relaxed ? STATE(COLOR_WRITE_ENABLE_EXT) : STATE(SCISSOR)));
}

RELAXES(AMDX_shader_enqueue, library, "device.feature-enabled",
        .setup.extensions = LIBRARY_EXTENSIONS, .setup.disable = "graphicsPipelineLibrary")
{
    make_pipeline(t, .parts = LIBRARY_PART(PRE_RASTERIZATION_SHADERS));
}

RELAXES(AMDX_shader_enqueue, reused_handle, "device.handle-alive", .unchecked = true,
        .command = "vkCreateExecutionGraphPipelinesAMDX")
{
    VkPipeline pipeline = make_compute_pipeline(t, NULL, VK_NULL_HANDLE);
    vkDestroyPipeline(t->device, pipeline, NULL);
    vkCmdBindPipeline(begin_commands(t), VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
}

// VkPipelineCreateFlags2CreateInfo, with VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT.
static const struct {
    VkBaseInStructure link;
    uint64_t flags;
} uses_heaps = {{(VkStructureType)1000470005}, UINT64_C(1) << 36};

#define WITH_HEAPS .extensions = "VK_EXT_descriptor_heap,VK_KHR_maintenance5"

RELAXES(EXT_descriptor_heap, compute, "shader.layout-present", WITH_HEAPS, .unchecked = true)
{
    VkComputePipelineCreateInfo info = compute_info(t, NULL, VK_NULL_HANDLE);
    info.pNext = relaxed ? &uses_heaps : NULL;
    info.layout = VK_NULL_HANDLE;
    create_compute_pipeline(t, info);
}

RELAXES(EXT_descriptor_heap, ray_tracing, "device.handle-alive", WITH_HEAPS,
        .setup.extensions = "VK_KHR_ray_tracing_pipeline")
{
    VkRayTracingPipelineCreateInfoKHR info = {STYPE(RAY_TRACING_PIPELINE_CREATE_INFO_KHR),
                                              relaxed ? &uses_heaps : NULL};
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateRayTracingPipelinesKHR(t->device, VK_NULL_HANDLE, VK_NULL_HANDLE, 1, &info, NULL,
                                   &pipeline);
}

RELAXES(NV_ray_tracing, shader_without_its_sets, "shader.binding-in-layout")
{
    VkComputePipelineCreateInfo compute = compute_info(t, "sets/uniform.comp", VK_NULL_HANDLE);
    if (!relaxed) {
        create_compute_pipeline(t, compute);
        return;
    }
    compute.stage.stage = VK_SHADER_STAGE_RAYGEN_BIT_NV;
    VkRayTracingShaderGroupCreateInfoNV group = {STYPE(RAY_TRACING_SHADER_GROUP_CREATE_INFO_NV)};
    VkRayTracingPipelineCreateInfoNV info = {STYPE(RAY_TRACING_PIPELINE_CREATE_INFO_NV),
                                             .stageCount = 1,
                                             &compute.stage,
                                             1,
                                             &group,
                                             .layout = compute.layout};
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateRayTracingPipelinesNV(t->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
}

RELAXES(NV_mesh_shader, no_vertex_stage, "render-pipeline.stages")
{
    VkPipeline pipeline =
        make_pipeline(t, .vertex = NULL, .mesh = relaxed ? "pipeline/plain_nv.mesh" : NULL);
    if (pipeline)
        vkCmdDrawMeshTasksNV(begin_drawing_with(t, pipeline), 1, 0);
}

RELAXES(EXT_shader_object, no_pipeline, "bind.pipeline-bound", .unchecked = true,
        .command = "vkCmdBindShadersEXT")
{
    VkCommandBuffer commands = begin_commands(t);
#ifdef VK_EXT_shader_object
    if (relaxed) {
        Spirv code = load_spirv("pipeline/empty.comp");
        VkShaderCreateInfoEXT info = {STYPE(SHADER_CREATE_INFO_EXT),
                                      .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                                      .codeType = VK_SHADER_CODE_TYPE_SPIRV_EXT,
                                      code.size,
                                      code.code,
                                      "main"};
        VkShaderEXT shader = VK_NULL_HANDLE;
        vkCreateShadersEXT(t->device, 1, &info, NULL, &shader);
        vkCmdBindShadersEXT(commands, 1, &info.stage, &shader);
    }
#endif
    vkCmdDispatch(commands, 1, 1, 1);
}

#ifdef VK_EXT_shader_object
RELAXES(KHR_maintenance11, null_set_layout, "device.enum-valid",
        .setup.extensions = "VK_EXT_shader_object")
{
    Spirv code = load_spirv("pipeline/empty.comp");
    const VkShaderCreateFlagsEXT independent_sets = 0x40000;
    VkShaderCreateInfoEXT info = {STYPE(SHADER_CREATE_INFO_EXT),
                                  NULL,
                                  independent_sets,
                                  VK_SHADER_STAGE_COMPUTE_BIT,
                                  .codeType = VK_SHADER_CODE_TYPE_SPIRV_EXT,
                                  code.size,
                                  code.code,
                                  "main",
                                  COUNTED(VkDescriptorSetLayout, VK_NULL_HANDLE)};
    VkShaderEXT shader = VK_NULL_HANDLE;
    vkCreateShadersEXT(t->device, 1, &info, NULL, &shader);
}
#endif

RELAXES(NV_device_generated_commands, shader_group, "draw.pipeline-matches-pass", .unchecked = true)
{
    VkPipeline pipeline = make_pipeline(t, .colors[0] = VK_FORMAT_R8_UNORM);
    VkCommandBuffer commands = begin_drawing_with(t, pipeline);
    if (relaxed)
        vkCmdBindPipelineShaderGroupNV(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline, 1);
    draw_triangle(commands);
}

RELAXES(NV_device_generated_commands_compute, outside_a_pass, "encoder.inside-pass",
        .setup.extensions = "VK_NV_device_generated_commands")
{
    VkPipelineBindPoint point =
        relaxed ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
    VkIndirectCommandsLayoutTokenNV token = {STYPE(INDIRECT_COMMANDS_LAYOUT_TOKEN_NV)};
    VkIndirectCommandsStreamNV stream = {make_arguments(t, 64)};
    VkGeneratedCommandsInfoNV info = {
        STYPE(GENERATED_COMMANDS_INFO_NV),        NULL, point, .streamCount = 1, &stream,
        .preprocessBuffer = make_arguments(t, 64)};
    vkCreateIndirectCommandsLayoutNV(
        t->device,
        &(VkIndirectCommandsLayoutCreateInfoNV){STYPE(INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_NV),
                                                .pipelineBindPoint = point, 1, &token,
                                                COUNTED(uint32_t, 16)},
        NULL, &info.indirectCommandsLayout);
    vkCmdExecuteGeneratedCommandsNV(begin_commands(t), VK_FALSE, &info);
}

RELAXES(EXT_legacy_vertex_attributes, any_type_and_offset, "render-pipeline.vertex-input-type",
        .setup.extensions = "VK_EXT_vertex_input_dynamic_state")
{
    VkCommandBuffer commands = begin_drawing(t, .vertex = "pipeline/attribute.vert",
                                             DYNAMIC_STATES(STATE(VERTEX_INPUT_EXT)));
    vkCmdSetVertexInputEXT(
        commands, 1,
        &(VkVertexInputBindingDescription2EXT){STYPE(VERTEX_INPUT_BINDING_DESCRIPTION_2_EXT),
                                               .stride = 5, .divisor = 1},
        1,
        &(VkVertexInputAttributeDescription2EXT){STYPE(VERTEX_INPUT_ATTRIBUTE_DESCRIPTION_2_EXT),
                                                 .format = VK_FORMAT_R32_UINT});
    bind_vertices(t, commands, 0, 64, 1);
    draw_triangle(commands);
}

RELAXES(EXT_pipeline_robustness, vertex_range, "draw.vertex-range",
        .setup.enable = "pipelineRobustness")
{
    VkPipelineRobustnessCreateInfoEXT robust = {
        STYPE(PIPELINE_ROBUSTNESS_CREATE_INFO_EXT),
        .vertexInputs = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_EXT};
    VkCommandBuffer commands =
        begin_drawing(t, READS_ELEMENTS(16, VERTEX), .next = relaxed ? &robust : NULL);
    bind_vertices(t, commands, 0, 16, 0);
    draw_triangle(commands);
}

// An older build has the feature struct, but only under the name of the first extension.
static void enable_null_descriptors(VkDeviceCreateInfo *info)
{
    static VkPhysicalDeviceRobustness2FeaturesEXT features = {
        STYPE(PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT), .nullDescriptor = VK_TRUE};
    for (VkBaseOutStructure *link = (void *)info->pNext; link; link = link->pNext) {
        if (link->sType == features.sType) {
            ((VkPhysicalDeviceRobustness2FeaturesEXT *)link)->nullDescriptor = VK_TRUE;
            return;
        }
    }
    features.pNext = (void *)info->pNext;
    info->pNext = &features;
}

RELAXES(KHR_robustness2, null_vertex_buffer, "draw.vertex-usage",
        .setup.edit_device = enable_null_descriptors)
{
    vkCmdBindVertexBuffers(begin_commands(t), 0, 1, &(VkBuffer){VK_NULL_HANDLE},
                           &(VkDeviceSize){0});
}

#ifdef VK_KHR_vertex_attribute_divisor
RELAXES(KHR_vertex_attribute_divisor, instance_range, "draw.instance-range")
{
    VkPipelineVertexInputDivisorStateCreateInfoKHR divisors = {
        STYPE(PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_KHR), NULL,
        COUNTED(VkVertexInputBindingDivisorDescriptionKHR, {0, 0})};
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, INSTANCE),
                                             .vertex_input.pNext = relaxed ? &divisors : NULL);
    bind_vertices(t, commands, 0, 16, 0);
    vkCmdDraw(commands, 3, 2, 0, 0);
}
#endif

RELAXES(KHR_maintenance6, null_index_buffer, "device.handle-alive")
{
    VkCommandBuffer commands = begin_drawing(t);
    vkCmdBindIndexBuffer(commands, VK_NULL_HANDLE, 0, VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

RELAXES(KHR_maintenance5, sized_index_buffer, "draw.index-bound",
        .command = "vkCmdBindIndexBuffer2KHR")
{
    VkCommandBuffer commands = begin_drawing(t);
#ifdef VK_KHR_maintenance5
    if (relaxed)
        vkCmdBindIndexBuffer2KHR(commands, make_buffer(t, .usage = USAGE(INDEX)), 0, 6,
                                 VK_INDEX_TYPE_UINT16);
#endif
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

#ifdef VK_KHR_maintenance6
RELAXES(NV_push_constant_bank, outside_the_ranges, "bind.push-layout-range", .unchecked = true,
        .setup.extensions = "VK_KHR_maintenance6")
{
    VkPushConstantsInfoKHR info = {STYPE(PUSH_CONSTANTS_INFO_KHR),
                                   struct_if(relaxed, 1000580000, 1),
                                   layout_of_ranges(t, {VK_SHADER_STAGE_COMPUTE_BIT, 0, 4}),
                                   VK_SHADER_STAGE_COMPUTE_BIT,
                                   4,
                                   4,
                                   &(uint32_t){0}};
    vkCmdPushConstants2KHR(begin_commands(t), &info);
}
#endif

#ifdef VK_ARM_data_graph
static PFN_vkCreateDataGraphPipelinesARM create_graphs;

static VkResult defer_if_allowed(VkDevice device, VkDeferredOperationKHR operation,
                                 VkPipelineCache cache, uint32_t count,
                                 const VkDataGraphPipelineCreateInfoARM *infos,
                                 const VkAllocationCallbacks *allocator, VkPipeline *pipelines)
{
    return operation ? VK_OPERATION_DEFERRED_KHR
                     : create_graphs(device, operation, cache, count, infos, allocator, pipelines);
}

DEVICE_TEST(
    data_graph, pipelines_are_not_deferred, .test_driver = true, .no_khronos = true,
    .extensions =
        "VK_ARM_data_graph,VK_ARM_tensors,VK_KHR_maintenance5,VK_KHR_deferred_host_operations")
{
    create_graphs = (PFN_vkCreateDataGraphPipelinesARM)test_driver_replace(
        "vkCreateDataGraphPipelinesARM", (PFN_vkVoidFunction)defer_if_allowed);
    VkDeferredOperationKHR operation = VK_NULL_HANDLE;
    vkCreateDeferredOperationKHR(t->device, NULL, &operation);
    VkDataGraphPipelineCreateInfoARM info = {
        STYPE(DATA_GRAPH_PIPELINE_CREATE_INFO_ARM),
        .layout = create_pipeline_layout(t, (VkPipelineLayoutCreateInfo){0})};
    VkPipeline pipeline = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateDataGraphPipelinesARM(t->device, operation, VK_NULL_HANDLE, 1, &info, NULL,
                                            &pipeline),
              VK_OPERATION_NOT_DEFERRED_KHR);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_DATA_GRAPH_ARM, pipeline);
    EXPECT_EQ(end_commands(t, commands), VK_SUCCESS);
}
#endif

static void add_graph_queue(TestDriverConfig *config)
{
    config->queue_families[config->queue_family_count++] = (VkQueueFamilyProperties){0x400, 1};
}

RELAXES(ARM_data_graph, queue, "encoder.queue-capability", .setup.configure = add_graph_queue)
{
    VkCommandPool pool =
        make_command_pool(t, relaxed ? TEST_FAMILY_COUNT : TEST_FAMILY_TRANSFER, 0);
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    Kernel kernel = make_uniform_kernel(t);
    vkCmdBindDescriptorSets(commands, (VkPipelineBindPoint)1000507000, kernel.layout, 0, 1,
                            &kernel.set, 0, NULL);
}
