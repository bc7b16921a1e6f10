// Vulkan lets an app leave anything in the state that a pipeline ignores.
#include "support/passes.h"
#include "support/pipelines.h"

#define JUNK_VALUE 0x5EADBEEF
// The Khronos layer 1.3.239 and old lavapipes read some of it. Every portability rule is run, and
// only warns.
#define UNREAD \
    .test_driver = true, .no_khronos = true, .settings = "safety=enforce portability=warn"

static void expect_created(Test *t, VkGraphicsPipelineCreateInfo info)
{
    EXPECT(create_graphics_pipeline(t, info));
    EXPECT_UNCAPTURED(t, "");
}

static void spoil_formats(const VkGraphicsPipelineCreateInfo *info)
{
    VkPipelineRenderingCreateInfo *rendering = (VkPipelineRenderingCreateInfo *)info->pNext;
    rendering->colorAttachmentCount = JUNK_VALUE;
    rendering->pColorAttachmentFormats = JUNK;
    rendering->depthAttachmentFormat = rendering->stencilAttachmentFormat = JUNK_VALUE;
}

DEVICE_TEST(ignored_state, under_rasterizer_discard, UNREAD)
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .rasterization.rasterizerDiscardEnable = VK_TRUE);
    info.pViewportState = JUNK;
    info.pMultisampleState = JUNK;
    info.pDepthStencilState = JUNK;
    info.pColorBlendState = JUNK;
    spoil_formats(&info);
    expect_created(t, info);
}

DEVICE_TEST(ignored_state, counts_again_if_discard_is_dynamic, UNREAD)
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .rasterization.rasterizerDiscardEnable = VK_TRUE,
                      DYNAMIC_STATES(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE));
    info.pMultisampleState = NULL;
    EXPECT(!create_graphics_pipeline(t, info));
    EXPECT_UNCAPTURED(t, "render-pipeline.state-present");
}

DEVICE_TEST(ignored_state, without_that_attachment_or_stage, UNREAD)
{
    VkGraphicsPipelineCreateInfo infos[] = {
        graphics_info(t, .color_count = 0),
        graphics_info(t, .colors[0] = VK_FORMAT_UNDEFINED),
        graphics_info(t, .render_pass = make_render_pass(t, .color_count = 0)),
    };
    for (size_t i = 0; i < COUNT_OF(infos); i++) {
        infos[i].pTessellationState = JUNK;
        infos[i].pDepthStencilState = JUNK;
        infos[i].pColorBlendState = JUNK;
        expect_created(t, infos[i]);
    }
}

DEVICE_TEST(ignored_state, rendering_info_beside_a_render_pass, UNREAD)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t);
    info.renderPass = make_render_pass(t);
    spoil_formats(&info);
    expect_created(t, info);
}

DEVICE_TEST(ignored_state, base_of_no_derivative, UNREAD)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t, .color_count = 1);
    info.basePipelineHandle = JUNK;
    info.basePipelineIndex = JUNK_VALUE;
    info.subpass = JUNK_VALUE;
    expect_created(t, info);
}

DEVICE_TEST(ignored_state, vertex_input_of_a_mesh_shader, UNREAD,
            .extensions = "VK_EXT_mesh_shader")
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .vertex = NULL, .mesh = "pipeline/plain.mesh");
    info.pVertexInputState = JUNK;
    info.pInputAssemblyState = JUNK;
    expect_created(t, info);
}

DEVICE_TEST(ignored_state, dynamic_arrays, UNREAD, .extensions = DYNAMIC_EXTENSIONS)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(
        t,
        DYNAMIC_STATES(VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT,
                       VK_DYNAMIC_STATE_VERTEX_INPUT_EXT, VK_DYNAMIC_STATE_SAMPLE_MASK_EXT,
                       VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
                       VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT,
                       VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT),
        .multisample.pSampleMask = JUNK);
    VkPipelineViewportStateCreateInfo viewport = *info.pViewportState;
    VkPipelineColorBlendStateCreateInfo blend = *info.pColorBlendState;
    viewport.pViewports = JUNK;
    viewport.pScissors = JUNK;
    blend.attachmentCount = JUNK_VALUE;
    blend.pAttachments = JUNK;
    info.pVertexInputState = JUNK;
    info.pViewportState = &viewport;
    info.pColorBlendState = &blend;
    expect_created(t, info);
}

DEVICE_TEST(ignored_state, dynamic_values, UNREAD, .extensions = DYNAMIC_EXTENSIONS)
{
    expect_created(
        t, graphics_info(
               t, .depth_format = VK_FORMAT_D16_UNORM, .rasterization.polygonMode = JUNK_VALUE,
               .rasterization.cullMode = JUNK_VALUE, .rasterization.frontFace = JUNK_VALUE,
               .multisample.rasterizationSamples = JUNK_VALUE,
               .depth_stencil.depthCompareOp = JUNK_VALUE, .depth_stencil.back.passOp = JUNK_VALUE,
               .blend.logicOpEnable = VK_TRUE, .blend.logicOp = JUNK_VALUE,
               .blends[0].alphaBlendOp = JUNK_VALUE,
               DYNAMIC_STATES(
                   VK_DYNAMIC_STATE_POLYGON_MODE_EXT, VK_DYNAMIC_STATE_CULL_MODE,
                   VK_DYNAMIC_STATE_FRONT_FACE, VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT,
                   VK_DYNAMIC_STATE_DEPTH_COMPARE_OP, VK_DYNAMIC_STATE_STENCIL_OP,
                   VK_DYNAMIC_STATE_LOGIC_OP_EXT, VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT)));
}

static VkGraphicsPipelineCreateInfo junk_outside(Test *t, VkFlags part, VkPipelineLayout layout)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(t, .parts = part, .layout = layout);
    if (part != LIBRARY_PART(VERTEX_INPUT_INTERFACE)) {
        info.pVertexInputState = JUNK;
        info.pInputAssemblyState = JUNK;
    } else {
        info.renderPass = JUNK;
    }
    if (part != LIBRARY_PART(PRE_RASTERIZATION_SHADERS)) {
        info.pViewportState = JUNK;
        info.pRasterizationState = JUNK;
    }
    if (part != LIBRARY_PART(FRAGMENT_SHADER))
        info.pDepthStencilState = JUNK;
    if (part != LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE)) {
        info.pMultisampleState = JUNK;
        info.pColorBlendState = JUNK;
        spoil_formats(&info);
    }
    if (!info.stageCount) {
        info.pStages = JUNK;
        info.layout = JUNK;
    }
    info.pTessellationState = JUNK;
    return info;
}

DEVICE_TEST(ignored_state, outside_the_part_of_a_library, UNREAD, .extensions = LIBRARY_EXTENSIONS)
{
    VkPipelineLayout layout = create_pipeline_layout(t, (VkPipelineLayoutCreateInfo){0});
    VkPipeline libraries[4];
    for (uint32_t i = 0; i < COUNT_OF(libraries); i++)
        libraries[i] = create_graphics_pipeline(t, junk_outside(t, 1U << i, layout));
    VkPipelineLibraryCreateInfoKHR links = {STYPE(PIPELINE_LIBRARY_CREATE_INFO_KHR), NULL, 4,
                                            libraries};
    VkGraphicsPipelineCreateInfo info = junk_outside(t, 0, layout);
    info.pNext = &links;
    info.pStages = JUNK;
    info.layout = layout;
    expect_created(t, info);
}
