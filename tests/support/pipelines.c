#include "support/pipelines.h"

#include <string.h>

// Everything that a create info points to.
typedef struct {
    GraphicsPipeline pipeline;
    VkPipelineShaderStageCreateInfo stages[6];
    VkPipelineViewportStateCreateInfo viewport_state;
    VkPipelineRenderingCreateInfo rendering;
    VkGraphicsPipelineLibraryCreateInfoEXT library;
} Storage;

static VkPipelineLayout layout_or_empty(Test *t, VkPipelineLayout layout)
{
    return layout ? layout : create_pipeline_layout(t, (VkPipelineLayoutCreateInfo){0});
}

static VkPipelineShaderStageCreateInfo stage_of(Test *t, VkShaderStageFlagBits bit,
                                                const char *shader)
{
    return (VkPipelineShaderStageCreateInfo){STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = bit,
                                             .module = make_shader(t, shader), .pName = "main"};
}

static bool gives_part(const GraphicsPipeline *pipeline, VkGraphicsPipelineLibraryFlagsEXT part)
{
    return pipeline->parts ? pipeline->parts & part : !pipeline->links.libraryCount;
}

static uint32_t add_stages(Test *t, const GraphicsPipeline *pipeline,
                           VkPipelineShaderStageCreateInfo *stages)
{
    const struct {
        VkShaderStageFlagBits bit;
        const char *shader;
    } all[] = {
        {VK_SHADER_STAGE_VERTEX_BIT, pipeline->vertex},
        {VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, pipeline->tessellation_control},
        {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, pipeline->tessellation_evaluation},
        {VK_SHADER_STAGE_GEOMETRY_BIT, pipeline->geometry},
        {VK_SHADER_STAGE_MESH_BIT_EXT, pipeline->mesh},
        {VK_SHADER_STAGE_FRAGMENT_BIT, pipeline->fragment},
    };
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        VkFlags part = all[i].bit == VK_SHADER_STAGE_FRAGMENT_BIT
                           ? VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT
                           : VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
        if (all[i].shader && gives_part(pipeline, part))
            stages[count++] = stage_of(t, all[i].bit, all[i].shader);
    }
    return count;
}

static bool lists_state(const GraphicsPipeline *pipeline, VkDynamicState state)
{
    for (uint32_t i = 0; i < pipeline->dynamic.dynamicStateCount; i++) {
        if (pipeline->dynamic.pDynamicStates[i] == state)
            return true;
    }
    return false;
}

static VkPipelineViewportStateCreateInfo viewport_state_of(const GraphicsPipeline *pipeline)
{
    uint32_t count = pipeline->viewport_count;
    VkViewport *viewports = test_allocate((count + 1) * sizeof *viewports);
    VkRect2D *scissors = test_allocate((count + 1) * sizeof *scissors);
    for (uint32_t i = 0; i < count; i++) {
        viewports[i] = pipeline->viewport;
        scissors[i] = pipeline->scissor;
    }
    return (VkPipelineViewportStateCreateInfo){
        STYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO),
        .viewportCount = lists_state(pipeline, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT) ? 0 : count,
        .pViewports = viewports,
        .scissorCount = lists_state(pipeline, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT) ? 0 : count,
        .pScissors = scissors,
    };
}

static void complete_states(GraphicsPipeline *pipeline)
{
    pipeline->vertex_input.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO;
    pipeline->assembly.sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO;
    pipeline->tessellation.sType = VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO;
    pipeline->rasterization.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO;
    pipeline->multisample.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO;
    pipeline->depth_stencil.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO;
    pipeline->blend.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO;
    pipeline->dynamic.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO;
    pipeline->links.sType = VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR;
    if (!pipeline->blend.attachmentCount)
        pipeline->blend.attachmentCount = pipeline->color_count;
    pipeline->blend.pAttachments = pipeline->blends;
    for (uint32_t i = 0; i < PIPELINE_COLOR_LIMIT; i++) {
        if (!pipeline->blends[i].colorWriteMask && !(pipeline->unwritten_colors >> i & 1))
            pipeline->blends[i].colorWriteMask = 0xF;
    }
}

static const void *chain_of(Storage *storage)
{
    GraphicsPipeline *pipeline = &storage->pipeline;
    const void *chain = pipeline->next;
    if (pipeline->links.libraryCount) {
        pipeline->links.pNext = chain;
        chain = &pipeline->links;
    }
    if (pipeline->parts) {
        storage->library = (VkGraphicsPipelineLibraryCreateInfoEXT){
            STYPE(GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT), (void *)chain, pipeline->parts};
        chain = &storage->library;
    }
    // The Khronos layer 1.3.239 wants blend state for these formats even where they are ignored.
    bool has_colors = gives_part(pipeline, LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE));
    storage->rendering = (VkPipelineRenderingCreateInfo){
        STYPE(PIPELINE_RENDERING_CREATE_INFO),
        .pNext = chain,
        .viewMask = pipeline->view_mask,
        .colorAttachmentCount = has_colors ? pipeline->color_count : 0,
        .pColorAttachmentFormats = pipeline->colors,
        .depthAttachmentFormat = pipeline->depth_format,
        .stencilAttachmentFormat = pipeline->stencil_format,
    };
    return pipeline->render_pass ? chain : &storage->rendering;
}

VkGraphicsPipelineCreateInfo graphics_info_of(Test *t, GraphicsPipeline pipeline)
{
    Storage *storage = test_allocate(sizeof *storage);
    GraphicsPipeline *kept = memcpy(&storage->pipeline, &pipeline, sizeof pipeline);
    complete_states(kept);
    storage->viewport_state = viewport_state_of(kept);
    return (VkGraphicsPipelineCreateInfo){
        STYPE(GRAPHICS_PIPELINE_CREATE_INFO),
        .pNext = chain_of(storage),
        .flags = kept->flags | (kept->parts ? VK_PIPELINE_CREATE_LIBRARY_BIT_KHR : 0),
        .stageCount = add_stages(t, kept, storage->stages),
        .pStages = storage->stages,
        .pVertexInputState = &kept->vertex_input,
        .pInputAssemblyState = &kept->assembly,
        .pTessellationState = &kept->tessellation,
        .pViewportState = &storage->viewport_state,
        .pRasterizationState = &kept->rasterization,
        .pMultisampleState = &kept->multisample,
        .pDepthStencilState = &kept->depth_stencil,
        .pColorBlendState = &kept->blend,
        .pDynamicState = &kept->dynamic,
        .layout = layout_or_empty(t, kept->layout),
        .renderPass = kept->render_pass,
        .subpass = kept->subpass,
        .basePipelineIndex = -1,
    };
}

VkPipeline create_graphics_pipeline(Test *t, VkGraphicsPipelineCreateInfo info)
{
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateGraphicsPipelines(t->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    return pipeline;
}

VkComputePipelineCreateInfo compute_info(Test *t, const char *shader, VkPipelineLayout layout)
{
    return (VkComputePipelineCreateInfo){
        STYPE(COMPUTE_PIPELINE_CREATE_INFO),
        .stage = stage_of(t, VK_SHADER_STAGE_COMPUTE_BIT, shader ? shader : "pipeline/empty.comp"),
        .layout = layout_or_empty(t, layout),
        .basePipelineIndex = -1,
    };
}

VkPipeline create_compute_pipeline(Test *t, VkComputePipelineCreateInfo info)
{
    VkPipeline pipeline = VK_NULL_HANDLE;
    vkCreateComputePipelines(t->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    return pipeline;
}

VkPipeline make_compute_pipeline(Test *t, const char *shader, VkPipelineLayout layout)
{
    return create_compute_pipeline(t, compute_info(t, shader, layout));
}

VkPipeline link_separate_parts(Test *t, GraphicsPipeline pipeline)
{
    VkPipeline libraries[4];
    pipeline.layout = layout_or_empty(t, pipeline.layout);
    for (uint32_t i = 0; i < COUNT_OF(libraries); i++) {
        pipeline.parts = 1U << i;
        libraries[i] = create_graphics_pipeline(t, graphics_info_of(t, pipeline));
        if (!libraries[i])
            return VK_NULL_HANDLE;
    }
    VkPipelineLibraryCreateInfoKHR links = {STYPE(PIPELINE_LIBRARY_CREATE_INFO_KHR),
                                            .libraryCount = COUNT_OF(libraries), libraries};
    return create_graphics_pipeline(
        t, (VkGraphicsPipelineCreateInfo){STYPE(GRAPHICS_PIPELINE_CREATE_INFO), &links,
                                          .layout = pipeline.layout,
                                          .renderPass = pipeline.render_pass});
}
