#include "support/stages.h"

static VkDescriptorSetLayout set_layout_for(Test *t, StageTrial trial)
{
    VkDescriptorSetLayoutCreateInfo info = {STYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO),
                                            trial.set_layout_next, trial.set_layout_flags,
                                            .pBindings = trial.bindings};
    for (size_t i = 0; i < COUNT_OF(trial.bindings) && trial.bindings[i].descriptorType; i++) {
        VkDescriptorSetLayoutBinding *binding = &trial.bindings[info.bindingCount++];
        binding->descriptorCount = MAX(binding->descriptorCount, 1);
        if (!binding->stageFlags)
            binding->stageFlags = VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_VERTEX_BIT |
                                  VK_SHADER_STAGE_FRAGMENT_BIT;
    }
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateDescriptorSetLayout(t->device, &info, NULL, &layout), VK_SUCCESS);
    return layout;
}

static VkPipelineLayout layout_for(Test *t, StageTrial trial)
{
    VkDescriptorSetLayout set = set_layout_for(t, trial);
    VkPipelineLayoutCreateInfo info = {
        STYPE(PIPELINE_LAYOUT_CREATE_INFO),
        .setLayoutCount = !trial.no_set,
        .pSetLayouts = &set,
        .pushConstantRangeCount = trial.push.size != 0,
        .pPushConstantRanges = &trial.push,
    };
    VkPipelineLayout layout = VK_NULL_HANDLE;
    if (!trial.no_layout)
        ASSERT_EQ(vkCreatePipelineLayout(t->device, &info, NULL, &layout), VK_SUCCESS);
    return layout;
}

static VkPipelineShaderStageCreateInfo stage_for(Test *t, StageTrial trial,
                                                 VkShaderStageFlagBits bit, const char *fallback)
{
    VkPipelineShaderStageCreateInfo stage = trial.stage;
    stage.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    stage.stage = stage.stage ? stage.stage : bit;
    stage.pName = stage.pName ? stage.pName : "main";
    if (!stage.module && !trial.no_module)
        stage.module =
            make_shader(t, test_format("stage/%s", trial.shader ? trial.shader : fallback));
    return stage;
}

VkPipeline try_compute_stage_with(Test *t, StageTrial trial)
{
    VkComputePipelineCreateInfo info = {
        STYPE(COMPUTE_PIPELINE_CREATE_INFO),
        .pNext = trial.next,
        .flags = trial.flags,
        .stage = stage_for(t, trial, VK_SHADER_STAGE_COMPUTE_BIT, "empty.comp"),
        .layout = layout_for(t, trial),
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateComputePipelines(t->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    return pipeline;
}

VkPipeline try_graphics_stages_with(Test *t, StageTrial trial)
{
    VkPipelineShaderStageCreateInfo stages[] = {
        stage_for(t, trial, VK_SHADER_STAGE_VERTEX_BIT, "plain.vert"),
        stage_for(t, (StageTrial){trial.fragment}, VK_SHADER_STAGE_FRAGMENT_BIT, "plain.frag"),
    };
    VkGraphicsPipelineCreateInfo info = {
        STYPE(GRAPHICS_PIPELINE_CREATE_INFO),
        .pNext = &(VkPipelineRenderingCreateInfo){STYPE(PIPELINE_RENDERING_CREATE_INFO),
                                                  .colorAttachmentCount = 1,
                                                  .pColorAttachmentFormats =
                                                      &(VkFormat){VK_FORMAT_R8G8B8A8_UNORM}},
        .flags = trial.flags,
        .stageCount = COUNT_OF(stages),
        .pStages = stages,
        .pVertexInputState =
            &(VkPipelineVertexInputStateCreateInfo){STYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO)},
        .pInputAssemblyState =
            &(VkPipelineInputAssemblyStateCreateInfo){
                STYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO),
                .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pViewportState =
            &(VkPipelineViewportStateCreateInfo){
                STYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO), .viewportCount = 1,
                .pViewports = &(VkViewport){0, 0, 1, 1, 0, 1}, .scissorCount = 1,
                .pScissors = &(VkRect2D){.extent = {1, 1}}},
        .pRasterizationState =
            &(VkPipelineRasterizationStateCreateInfo){
                STYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO), .lineWidth = 1},
        .pMultisampleState =
            &(VkPipelineMultisampleStateCreateInfo){STYPE(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO),
                                                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
        .pColorBlendState =
            &(VkPipelineColorBlendStateCreateInfo){
                STYPE(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO), .attachmentCount = 1,
                .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf}},
        .layout = layout_for(t, trial),
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateGraphicsPipelines(t->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    return pipeline;
}

const VkSpecializationInfo *specialization_of(const uint32_t *values, size_t size)
{
    uint32_t count = (uint32_t)(size / sizeof(*values));
    VkSpecializationMapEntry *entries = test_allocate(count * sizeof(*entries));
    for (uint32_t i = 0; i < count; i++)
        entries[i] = (VkSpecializationMapEntry){i, i * sizeof(*values), sizeof(*values)};
    VkSpecializationInfo *info = test_allocate(sizeof(*info));
    *info = (VkSpecializationInfo){count, entries, size, values};
    return info;
}
