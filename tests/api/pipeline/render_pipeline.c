// The safety rules of a graphics pipeline's stages, passes and libraries, and of their interfaces.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/rule.h"

#define TESSELLATED \
    .tessellation_control = "pipeline/plain.tesc", \
    .tessellation_evaluation = "pipeline/plain.tese", \
    .assembly.topology = VK_PRIMITIVE_TOPOLOGY_PATCH_LIST
#define POINTS .assembly.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST
#define DEPTH .depth_format = VK_FORMAT_D16_UNORM

RULE_TEST(render_pipeline, stages, .blocked = "vkCreateGraphicsPipelines")
{
    make_pipeline(t, .vertex = wrong ? NULL : "pipeline/plain.vert");
}

RULE_VARIANT(render_pipeline, stages, twice, .message = "pStages[1]: it is a second vertex stage")
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t);
    info.pStages = (VkPipelineShaderStageCreateInfo[]){info.pStages[0], info.pStages[!wrong]};
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, stages, compute, .message = "is not a graphics stage")
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t);
    info.pStages = (VkPipelineShaderStageCreateInfo[]){
        info.pStages[0], wrong ? compute_info(t, NULL, info.layout).stage : info.pStages[1]};
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, stages, half_tessellation)
{
    make_pipeline(t, TESSELLATED, .tessellation_evaluation = wrong ? NULL : "pipeline/plain.tese");
}

RULE_VARIANT(render_pipeline, stages, tessellation_takes_patches)
{
    make_pipeline(t, TESSELLATED,
                  .assembly.topology = wrong ? VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST
                                             : VK_PRIMITIVE_TOPOLOGY_PATCH_LIST);
}

RULE_VARIANT(render_pipeline, stages, patch_size)
{
    make_pipeline(t, TESSELLATED,
                  .tessellation.patchControlPoints = t->limits.maxTessellationPatchSize + wrong);
}

RULE_VARIANT(render_pipeline, stages, mesh_with_vertex, .test_driver = true, .no_khronos = true,
             .extensions = "VK_EXT_mesh_shader")
{
    make_pipeline(t, .mesh = "pipeline/plain.mesh", .vertex = wrong ? "pipeline/plain.vert" : NULL);
}

RULE_VARIANT(device, feature_enabled, adjacency, .disable = wrong ? "geometryShader" : NULL,
             .test_driver = true)
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST_WITH_ADJACENCY);
    create_graphics_pipeline(t, info);
}

#define MISSING_STATE_TEST(member, ...) \
    RULE_VARIANT(render_pipeline, state_present, member, .message = #member " is NULL") \
    { \
        VkGraphicsPipelineCreateInfo info = graphics_info(t, __VA_ARGS__); \
        info.member = wrong ? NULL : info.member; \
        create_graphics_pipeline(t, info); \
    }

MISSING_STATE_TEST(pVertexInputState, DEPTH)
MISSING_STATE_TEST(pInputAssemblyState, DEPTH)
MISSING_STATE_TEST(pTessellationState, TESSELLATED)
MISSING_STATE_TEST(pViewportState, DEPTH)
MISSING_STATE_TEST(pRasterizationState, DEPTH)
MISSING_STATE_TEST(pMultisampleState, DEPTH)
MISSING_STATE_TEST(pDepthStencilState, DEPTH)
MISSING_STATE_TEST(pColorBlendState, DEPTH)

RULE_TEST(render_pipeline, state_present)
{
    VkFormat depth = wrong ? VK_FORMAT_D16_UNORM : VK_FORMAT_UNDEFINED;
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .render_pass = make_render_pass(t, .depth = depth));
    info.pDepthStencilState = NULL;
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, state_present, static_viewports, .message = "pViewports is NULL")
{
    VkGraphicsPipelineCreateInfo info = graphics_info(
        t, DYNAMIC_STATES(wrong ? VK_DYNAMIC_STATE_SCISSOR : VK_DYNAMIC_STATE_VIEWPORT));
    VkPipelineViewportStateCreateInfo state = *info.pViewportState;
    state.pViewports = NULL;
    info.pViewportState = &state;
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, state_present, wholly_dynamic, .extensions = DYNAMIC_EXTENSIONS,
             .test_driver = true, .no_khronos = true)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(
        t, DYNAMIC_STATES(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT,
                          wrong ? VK_DYNAMIC_STATE_SCISSOR : VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT));
    info.pViewportState = NULL;
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, state_present, missing_library, .extensions = LIBRARY_EXTENSIONS,
             .message = "has fragment output state")
{
    VkFlags front = LIBRARY_PART(VERTEX_INPUT_INTERFACE) | LIBRARY_PART(PRE_RASTERIZATION_SHADERS);
    VkFlags back =
        LIBRARY_PART(FRAGMENT_SHADER) | (wrong ? 0 : LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE));
    make_pipeline(t, LINKED(make_pipeline(t, .parts = front), make_pipeline(t, .parts = back)));
}

RULE_VARIANT(render_pipeline, state_present, repeated_library, .extensions = LIBRARY_EXTENSIONS,
             .message = "which the pipeline already has")
{
    VkFlags other =
        wrong ? LIBRARY_PART(VERTEX_INPUT_INTERFACE) : LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE);
    make_pipeline(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE),
                  LINKED(make_pipeline(t, .parts = other)));
}

RULE_VARIANT(render_pipeline, state_present, linked_is_no_library, .extensions = LIBRARY_EXTENSIONS,
             .message = "is not a graphics pipeline library")
{
    make_pipeline(
        t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE),
        LINKED(make_pipeline(t, .parts = wrong ? 0 : LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE))));
}

RULE_VARIANT(device, feature_enabled, pipeline_library, .extensions = LIBRARY_EXTENSIONS,
             .disable = wrong ? "graphicsPipelineLibrary" : NULL)
{
    make_pipeline(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE));
}

RULE_TEST(render_pipeline, render_pass, .message = "subpass (1)")
{
    make_pipeline(t, .render_pass = make_render_pass(t), .subpass = wrong);
}

RULE_VARIANT(render_pipeline, render_pass, null, .disable = wrong ? "dynamicRendering" : NULL)
{
    make_pipeline(t);
}

RULE_VARIANT(render_pipeline, render_pass, null_in_library, .extensions = LIBRARY_EXTENSIONS,
             .disable = "dynamicRendering", .no_khronos = true)
{
    make_pipeline(t, .parts = wrong ? LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE)
                                    : LIBRARY_PART(VERTEX_INPUT_INTERFACE));
}

RULE_VARIANT(render_pipeline, render_pass, libraries_agree, .extensions = LIBRARY_EXTENSIONS)
{
    VkRenderPass pass = make_render_pass(t);
    VkRenderPass other =
        make_render_pass(t, .depth = wrong ? VK_FORMAT_D16_UNORM : VK_FORMAT_UNDEFINED);
    VkFlags output = LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE);
    make_pipeline(t, .render_pass = pass,
                  LINKED(make_pipeline(t, .parts = output - 1, .render_pass = pass),
                         make_pipeline(t, .parts = output, .render_pass = other)));
}

RULE_VARIANT(device, handle_alive, pipeline_render_pass, .message = "renderPass")
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t, .render_pass = make_render_pass(t));
    if (wrong)
        vkDestroyRenderPass(t->device, info.renderPass, NULL);
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(device, handle_alive, pipeline_module, .message = "pStages[1]: module")
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t);
    if (wrong)
        vkDestroyShaderModule(t->device, info.pStages[1].module, NULL);
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(device, handle_alive, pipeline_base, .message = "basePipelineHandle")
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT);
    info.basePipelineHandle = make_pipeline(t, .flags = VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT);
    if (wrong)
        vkDestroyPipeline(t->device, info.basePipelineHandle, NULL);
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(device, struct_well_formed, pipeline_base_index, .message = "basePipelineIndex (1)")
{
    VkGraphicsPipelineCreateInfo infos[] = {
        graphics_info(t, .flags = VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT),
        graphics_info(t, .flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT),
    };
    infos[1].basePipelineIndex = wrong;
    VkPipeline pipelines[2];
    vkCreateGraphicsPipelines(t->device, VK_NULL_HANDLE, 2, infos, NULL, pipelines);
}

RULE_TEST(render_pipeline, point_size)
{
    make_pipeline(t, POINTS, .vertex = wrong ? "pipeline/plain.vert" : "pipeline/points.vert");
}

RULE_VARIANT(render_pipeline, point_size, discarded, .no_khronos = true)
{
    make_pipeline(t, POINTS, .rasterization.rasterizerDiscardEnable = !wrong);
}

#ifndef VK_KHR_maintenance5
static void offer_maintenance5(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_maintenance5";
}
#define WITH_MAINTENANCE5 .configure = offer_maintenance5
#else
#define WITH_MAINTENANCE5 .test_driver = true
#endif

RULE_VARIANT(render_pipeline, point_size, maintenance5, WITH_MAINTENANCE5, .no_khronos = true,
             .extensions = wrong ? NULL : "VK_KHR_maintenance5")
{
    make_pipeline(t, POINTS);
}

// Its wider flags take the place of the create info's own.
RULE_VARIANT(render_pipeline, state_present, library_by_wide_flags, WITH_MAINTENANCE5,
             .no_khronos = true, .extensions = LIBRARY_EXTENSIONS ",VK_KHR_maintenance5")
{
    struct {
        VkBaseInStructure link;
        uint64_t flags;
    } wide = {{(VkStructureType)1000470005}, wrong ? 0 : VK_PIPELINE_CREATE_LIBRARY_BIT_KHR};
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .parts = LIBRARY_PART(VERTEX_INPUT_INTERFACE), .next = &wide);
    info.flags = wrong ? VK_PIPELINE_CREATE_LIBRARY_BIT_KHR : 0;
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, point_size, linked, .extensions = LIBRARY_EXTENSIONS)
{
    make_linked_pipeline(t, POINTS,
                         .vertex = wrong ? "pipeline/plain.vert" : "pipeline/points.vert");
}

static void allow_sixteen_vertex_outputs(TestDriverConfig *config)
{
    config->properties.limits.maxVertexOutputComponents = 64;
    config->properties.limits.maxClipDistances = 4;
}

#define JUDGED_EARLY \
    .tolerate = "VUID-RuntimeSpirv-Location-06272", \
    .because = "it holds a module to a limit that applies only in a pipeline"

RULE_TEST(render_pipeline, varyings_device, JUDGED_EARLY, .configure = allow_sixteen_vertex_outputs,
          .message = "location 16 (\"tint\")")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/location_16.vert" : "pipeline/varying.vert");
}

RULE_VARIANT(render_pipeline, varyings_device, clip_distances, JUDGED_EARLY, .test_driver = true,
             .configure = wrong ? allow_sixteen_vertex_outputs : NULL, .message = "5 clip")
{
    make_pipeline(t, .vertex = "pipeline/clip.vert");
}

RULE_TEST(render_pipeline, varying_provided, .message = "location 0 (\"tint\")")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/plain.vert" : "pipeline/varying.vert",
                  .fragment = "pipeline/varying.frag");
}

RULE_VARIANT(render_pipeline, varying_provided, component, .message = "component 3")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/varying_short.vert" : "pipeline/varying.vert",
                  .fragment = "pipeline/varying.frag");
}

RULE_VARIANT(render_pipeline, varying_provided, by_the_last_stage,
             .message = "geometry shader has no")
{
    make_pipeline(t, .vertex = "pipeline/varying.vert", .geometry = "pipeline/plain.geom",
                  .fragment = wrong ? "pipeline/varying.frag" : "pipeline/plain.frag");
}

RULE_VARIANT(render_pipeline, varying_provided, to_geometry)
{
    make_pipeline(t, .vertex = wrong ? "pipeline/plain.vert" : "pipeline/varying.vert",
                  .geometry = "pipeline/varying.geom");
}

RULE_VARIANT(render_pipeline, varying_provided, linked, .extensions = LIBRARY_EXTENSIONS)
{
    make_linked_pipeline(t, .vertex = wrong ? "pipeline/plain.vert" : "pipeline/varying.vert",
                         .fragment = "pipeline/varying.frag");
}

RULE_TEST(render_pipeline, varying_type, .message = "4 x 32-bit signed integer")
{
    make_pipeline(t, .vertex = "pipeline/varying.vert",
                  .fragment = wrong ? "pipeline/varying_int.frag" : "pipeline/varying_flat.frag");
}

RULE_VARIANT(render_pipeline, varying_type, longer_output, .enable = wrong ? NULL : "maintenance4",
             .message = "maintenance4")
{
    make_pipeline(t, .vertex = "pipeline/varying.vert", .fragment = "pipeline/varying_short.frag");
}

RULE_TEST(render_pipeline, coverage_output)
{
    make_pipeline(t, .multisample.alphaToCoverageEnable = VK_TRUE,
                  .fragment = wrong ? "pipeline/rgb.frag" : "pipeline/plain.frag");
}

RULE_VARIANT(render_pipeline, coverage_output, dynamic, .extensions = DYNAMIC_EXTENSIONS,
             .no_khronos = true)
{
    make_pipeline(t, .multisample.alphaToCoverageEnable = VK_TRUE, .fragment = "pipeline/rgb.frag",
                  DYNAMIC_STATES(wrong ? VK_DYNAMIC_STATE_SAMPLE_MASK_EXT
                                       : VK_DYNAMIC_STATE_ALPHA_TO_COVERAGE_ENABLE_EXT));
}
