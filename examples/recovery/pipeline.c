#include "pipeline.h"

#include "common/image.h"
#include "common/try.h"

#include <lit_frag.h>
#include <screen_vert.h>
#include <simple_frag.h>
#include <stdio.h>

static VkResult create_render_pass(const Gpu *gpu, Pipeline *pipeline)
{
    VkAttachmentDescription attachment = {
        .format = IMAGE_FORMAT,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .initialLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
        .finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    };
    VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color};
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
    };
    return vkCreateRenderPass(gpu->device, &info, NULL, &pipeline->render_pass);
}

static VkResult create_layouts(const Gpu *gpu, Pipeline *pipeline)
{
    VkDescriptorSetLayoutBinding texture = {0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1,
                                            VK_SHADER_STAGE_FRAGMENT_BIT};
    VkDescriptorSetLayoutCreateInfo set_info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = 1,
        .pBindings = &texture,
    };
    TRY(vkCreateDescriptorSetLayout(gpu->device, &set_info, NULL, &pipeline->set_layout));
    VkPushConstantRange scroll = {VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(float)};
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &pipeline->set_layout,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &scroll,
    };
    return vkCreatePipelineLayout(gpu->device, &info, NULL, &pipeline->layout);
}

static VkResult compile(const Gpu *gpu, Pipeline *pipeline, VkShaderModule fragment_shader)
{
    const VkStructureType stage = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    VkPipelineShaderStageCreateInfo stages[] = {
        {stage, NULL, 0, VK_SHADER_STAGE_VERTEX_BIT, pipeline->vertex_shader, "main"},
        {stage, NULL, 0, VK_SHADER_STAGE_FRAGMENT_BIT, fragment_shader, "main"},
    };
    VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
    };
    VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &(VkViewport){0, 0, PICTURE_SIZE, PICTURE_SIZE, 0, 1},
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = {PICTURE_SIZE, PICTURE_SIZE}},
    };
    VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
    };
    VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF},
    };
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState = &vertex_input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &multisample,
        .pColorBlendState = &blend,
        .layout = pipeline->layout,
        .renderPass = pipeline->render_pass,
    };
    return vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
                                     &pipeline->handle);
}

VkResult pipeline_create(const Gpu *gpu, Pipeline *pipeline)
{
    *pipeline = (Pipeline){0};
    TRY(create_render_pass(gpu, pipeline));
    TRY(create_layouts(gpu, pipeline));
    TRY(gpu_create_shader(gpu, screen_vert, sizeof screen_vert, &pipeline->vertex_shader));
    TRY(gpu_create_shader(gpu, lit_frag, sizeof lit_frag, &pipeline->lit_shader));
    TRY(gpu_create_shader(gpu, simple_frag, sizeof simple_frag, &pipeline->simple_shader));

    VkErrorInfoEXT error = {.sType = VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
    gpu->push_error_scope(gpu->device, VK_ERROR_TYPE_INTERNAL_EXT);
    VkResult result = compile(gpu, pipeline, pipeline->lit_shader);
    gpu->pop_error_scope(gpu->device, &error);
    pipeline->is_lit = error.type == VK_ERROR_TYPE_NONE_EXT;
    if (pipeline->is_lit)
        return result;

    printf("Falling back to the simple pipeline, after: %s\n", error.message);
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL); // invalid, under results=webgpu
    return compile(gpu, pipeline, pipeline->simple_shader);
}

void pipeline_destroy(const Gpu *gpu, Pipeline *pipeline)
{
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
    vkDestroyShaderModule(gpu->device, pipeline->simple_shader, NULL);
    vkDestroyShaderModule(gpu->device, pipeline->lit_shader, NULL);
    vkDestroyShaderModule(gpu->device, pipeline->vertex_shader, NULL);
    vkDestroyPipelineLayout(gpu->device, pipeline->layout, NULL);
    vkDestroyDescriptorSetLayout(gpu->device, pipeline->set_layout, NULL);
    vkDestroyRenderPass(gpu->device, pipeline->render_pass, NULL);
    *pipeline = (Pipeline){0};
}
