#include "pipelines.h"

#include "common/image.h"
#include "common/try.h"

#include <card_frag.h>
#include <card_vert.h>
#include <place_comp.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// One subpass, which clears both attachments: WebGPU has no LOAD_OP_DONT_CARE.
static VkResult create_render_pass(const Gpu *gpu, VkRenderPass *render_pass)
{
    VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkAttachmentReference depth = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    VkAttachmentDescription attachments[] = {
        {
            .format = IMAGE_FORMAT,
            .samples = VK_SAMPLE_COUNT_1_BIT,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
            .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
            .initialLayout = color.layout,
            .finalLayout = color.layout,
        },
        {
            .format = DEPTH_FORMAT,
            .samples = VK_SAMPLE_COUNT_1_BIT,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
            .storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
            .initialLayout = depth.layout,
            .finalLayout = depth.layout,
        },
    };
    VkSubpassDescription subpass = {
        .colorAttachmentCount = 1, .pColorAttachments = &color, .pDepthStencilAttachment = &depth};
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = COUNT_OF(attachments),
        .pAttachments = attachments,
        .subpassCount = 1,
        .pSubpasses = &subpass,
    };
    return vkCreateRenderPass(gpu->device, &info, NULL, render_pass);
}

static VkResult create_layouts(const Gpu *gpu, Pipeline *pipeline, uint32_t binding_count,
                               const VkDescriptorSetLayoutBinding *bindings)
{
    VkDescriptorSetLayoutCreateInfo set_info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = binding_count,
        .pBindings = bindings,
    };
    TRY(vkCreateDescriptorSetLayout(gpu->device, &set_info, NULL, &pipeline->set_layout));
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &pipeline->set_layout,
    };
    return vkCreatePipelineLayout(gpu->device, &info, NULL, &pipeline->layout);
}

static VkPipelineShaderStageCreateInfo stage_of(VkShaderStageFlagBits stage, VkShaderModule shader)
{
    return (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = stage,
        .module = shader,
        .pName = "main",
    };
}

static VkResult create_place_pipeline(const Gpu *gpu, Pipelines *pipelines)
{
    VkDescriptorSetLayoutBinding bindings[] = {
        {BINDING_FRAME, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT},
        {BINDING_CARDS, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT},
        {BINDING_VERTICES, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT},
    };
    TRY(create_layouts(gpu, &pipelines->place, COUNT_OF(bindings), bindings));
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = stage_of(VK_SHADER_STAGE_COMPUTE_BIT, pipelines->compute_shader),
        .layout = pipelines->place.layout,
    };
    return vkCreateComputePipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
                                    &pipelines->place.handle);
}

static const VkVertexInputBindingDescription vertex_binding = {0, sizeof(Vertex),
                                                               VK_VERTEX_INPUT_RATE_VERTEX};
static const VkVertexInputAttributeDescription vertex_attributes[] = {
    {0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(Vertex, position)},
    {1, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(Vertex, tint)},
    {2, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(Vertex, uv)},
};
static const VkPipelineVertexInputStateCreateInfo vertex_input = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    .vertexBindingDescriptionCount = 1,
    .pVertexBindingDescriptions = &vertex_binding,
    .vertexAttributeDescriptionCount = COUNT_OF(vertex_attributes),
    .pVertexAttributeDescriptions = vertex_attributes,
};
static const VkPipelineInputAssemblyStateCreateInfo assembly = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
};
static const VkPipelineViewportStateCreateInfo viewport = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
    .viewportCount = 1,
    .pViewports = &(VkViewport){0, 0, PICTURE_SIZE, PICTURE_SIZE, 0, 1},
    .scissorCount = 1,
    .pScissors = &(VkRect2D){.extent = {PICTURE_SIZE, PICTURE_SIZE}},
};
static const VkPipelineRasterizationStateCreateInfo rasterization = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
static const VkPipelineMultisampleStateCreateInfo multisample = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
};
static const VkPipelineDepthStencilStateCreateInfo depth_test = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
    .depthTestEnable = VK_TRUE,
    .depthWriteEnable = VK_TRUE,
    .depthCompareOp = VK_COMPARE_OP_LESS,
};
static const VkPipelineColorBlendStateCreateInfo blend = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
    .attachmentCount = 1,
    .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF},
};

static VkResult create_draw_pipeline(const Gpu *gpu, Pipelines *pipelines)
{
    VkDescriptorSetLayoutBinding bindings[] = {
        {BINDING_PATTERN, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1, VK_SHADER_STAGE_FRAGMENT_BIT},
        {BINDING_SAMPLER, VK_DESCRIPTOR_TYPE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT},
    };
    TRY(create_layouts(gpu, &pipelines->draw, COUNT_OF(bindings), bindings));
    VkPipelineShaderStageCreateInfo stages[] = {
        stage_of(VK_SHADER_STAGE_VERTEX_BIT, pipelines->vertex_shader),
        stage_of(VK_SHADER_STAGE_FRAGMENT_BIT, pipelines->fragment_shader),
    };
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = COUNT_OF(stages),
        .pStages = stages,
        .pVertexInputState = &vertex_input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &depth_test,
        .pColorBlendState = &blend,
        .layout = pipelines->draw.layout,
        .renderPass = pipelines->render_pass,
    };
    return vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
                                     &pipelines->draw.handle);
}

VkResult pipelines_create(const Gpu *gpu, Pipelines *pipelines)
{
    *pipelines = (Pipelines){0};
    TRY(create_render_pass(gpu, &pipelines->render_pass));
    TRY(gpu_create_shader(gpu, place_comp, sizeof place_comp, &pipelines->compute_shader));
    TRY(gpu_create_shader(gpu, card_vert, sizeof card_vert, &pipelines->vertex_shader));
    TRY(gpu_create_shader(gpu, card_frag, sizeof card_frag, &pipelines->fragment_shader));
    TRY(create_place_pipeline(gpu, pipelines));
    return create_draw_pipeline(gpu, pipelines);
}

static void destroy_pipeline(const Gpu *gpu, const Pipeline *pipeline)
{
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
    vkDestroyPipelineLayout(gpu->device, pipeline->layout, NULL);
    vkDestroyDescriptorSetLayout(gpu->device, pipeline->set_layout, NULL);
}

void pipelines_destroy(const Gpu *gpu, Pipelines *pipelines)
{
    destroy_pipeline(gpu, &pipelines->draw);
    destroy_pipeline(gpu, &pipelines->place);
    vkDestroyShaderModule(gpu->device, pipelines->fragment_shader, NULL);
    vkDestroyShaderModule(gpu->device, pipelines->vertex_shader, NULL);
    vkDestroyShaderModule(gpu->device, pipelines->compute_shader, NULL);
    vkDestroyRenderPass(gpu->device, pipelines->render_pass, NULL);
    *pipelines = (Pipelines){0};
}
