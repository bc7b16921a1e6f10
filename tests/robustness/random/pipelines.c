// Shaders and pipelines.
#include "robustness/random/program.h"

static VkPipelineShaderStageCreateInfo stage_info(VkShaderStageFlagBits stage, const char *name)
{
    Thing *shader = find_thing(KIND_SHADER, stage, 0);
    if (!shader) {
        Spirv spirv = load_spirv(name);
        VkShaderModuleCreateInfo info = {STYPE(SHADER_MODULE_CREATE_INFO),
                                         .codeSize = LENGTH(spirv.size), .pCode = spirv.code};
        shader = add_thing(KIND_SHADER, stage);
        CREATE(shader, vkCreateShaderModule, &info);
    }
    return (VkPipelineShaderStageCreateInfo){STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO),
                                             .stage = FLAGS(stage), .module = HANDLE(shader),
                                             .pName = LENGTH(1) ? "main" : "absent"};
}

static void create_compute(Thing *pipeline)
{
    VkComputePipelineCreateInfo info = {
        STYPE(COMPUTE_PIPELINE_CREATE_INFO),
        .flags = FLAGS(0),
        .stage = stage_info(VK_SHADER_STAGE_COMPUTE_BIT, "random/work.comp"),
        .layout = use(pipeline, need_pipeline_layout()),
        .basePipelineIndex = -1,
    };
    ONCE(vkCreateComputePipelines(program.device, NULL, 1, &info, NULL, (void *)&pipeline->handle));
}

typedef struct {
    VkVertexInputBindingDescription binding;
    VkVertexInputAttributeDescription attribute;
    VkPipelineColorBlendAttachmentState target;
    VkDynamicState states[3];
    VkPipelineVertexInputStateCreateInfo input;
    VkPipelineInputAssemblyStateCreateInfo assembly;
    VkPipelineViewportStateCreateInfo viewport;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineMultisampleStateCreateInfo multisample;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendStateCreateInfo blend;
    VkPipelineDynamicStateCreateInfo dynamic;
} FixedState;

static void choose_state(FixedState *state, uint32_t pass)
{
    *state = (FixedState){
        .binding = {NUMBER(0), NUMBER(16), CHOICE(below(2))},
        .attribute = {NUMBER(0), NUMBER(0), FORMAT(VK_FORMAT_R32G32_SFLOAT), NUMBER(ONE_OF(0, 8))},
        .target = {one_in(2), CHOICE(VK_BLEND_FACTOR_ONE), .colorBlendOp = CHOICE(below(5)),
                   .colorWriteMask = FLAGS(15)},
        .states = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                   CHOICE(VK_DYNAMIC_STATE_CULL_MODE)},
        .input = {STYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO), NULL, 0, LENGTH(1),
                  &state->binding, LENGTH(1), &state->attribute},
        .assembly = {STYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO), NULL, 0,
                     CHOICE(VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST), !LENGTH(1)},
        .viewport = {STYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO), .viewportCount = MODEST(1),
                     .scissorCount = MODEST(1)},
        .raster = {STYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO),
                   // The Khronos layer wants descriptors for a fragment shader that never runs.
                   .rasterizerDiscardEnable = !program.has_khronos && one_in(8),
                   .polygonMode = CHOICE(VK_POLYGON_MODE_FILL), .lineWidth = REAL(1)},
        .multisample = {STYPE(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO),
                        .rasterizationSamples = FLAGS(samples_of_variant(pass)),
                        .minSampleShading = REAL(0)},
        .depth = {STYPE(PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO), .depthTestEnable = one_in(2),
                  .depthWriteEnable = one_in(2), .depthCompareOp = CHOICE(below(8))},
        .blend = {STYPE(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO), .attachmentCount = LENGTH(1),
                  .pAttachments = &state->target},
        .dynamic = {STYPE(PIPELINE_DYNAMIC_STATE_CREATE_INFO), NULL, 0, LENGTH(3), state->states},
    };
    program.has_untested_depth_write |=
        state->depth.depthWriteEnable && !state->depth.depthTestEnable;
    bool per_instance = state->binding.inputRate == VK_VERTEX_INPUT_RATE_INSTANCE;
    program.has_odd_instance_stride |= per_instance && state->binding.stride % 4;
    program.has_odd_vertex_stride |= !per_instance && state->binding.stride % 4;
}

static void create_graphics(Thing *pipeline, uint32_t pass)
{
    FixedState state;
    choose_state(&state, pass);
    VkPipelineShaderStageCreateInfo stages[] = {
        stage_info(VK_SHADER_STAGE_VERTEX_BIT, "random/draw.vert"),
        stage_info(VK_SHADER_STAGE_FRAGMENT_BIT, "random/draw.frag"),
    };
    VkFormat color = FORMAT(format_of_variant(IMAGE_COLOR));
    VkPipelineRenderingCreateInfo rendering = {
        STYPE(PIPELINE_RENDERING_CREATE_INFO), .viewMask = FLAGS(0), LENGTH(1), &color,
        FORMAT(pass & PASS_DEPTH ? format_of_variant(IMAGE_DEPTH) : VK_FORMAT_UNDEFINED)};
    VkGraphicsPipelineCreateInfo info = {
        STYPE(GRAPHICS_PIPELINE_CREATE_INFO),
        .pNext = pass & PASS_DYNAMIC ? OPTIONAL(&rendering) : NULL,
        .flags = FLAGS(0),
        .stageCount = LENGTH(2),
        .pStages = stages,
        .pVertexInputState = OPTIONAL(&state.input),
        .pInputAssemblyState = OPTIONAL(&state.assembly),
        .pViewportState = OPTIONAL(&state.viewport),
        .pRasterizationState = OPTIONAL(&state.raster),
        .pMultisampleState = OPTIONAL(&state.multisample),
        .pDepthStencilState = OPTIONAL(&state.depth),
        .pColorBlendState = OPTIONAL(&state.blend),
        .pDynamicState = OPTIONAL(&state.dynamic),
        .layout = use(pipeline, need_pipeline_layout()),
        .renderPass = pass & PASS_DYNAMIC ? NULL : use(pipeline, need_render_pass(pass)),
        .subpass = NUMBER(0),
        .basePipelineIndex = -1,
    };
    ONCE(
        vkCreateGraphicsPipelines(program.device, NULL, 1, &info, NULL, (void *)&pipeline->handle));
}

Thing *need_pipeline(uint32_t variant)
{
    Thing *pipeline = find_thing(KIND_PIPELINE, variant, 0);
    if (pipeline)
        return pipeline;
    pipeline = add_thing(KIND_PIPELINE, variant);
    if (variant == PIPELINE_COMPUTES)
        create_compute(pipeline);
    else
        create_graphics(pipeline, variant);
    return pipeline;
}
