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

static Thing *new_cache(void)
{
    VkPipelineCacheCreateInfo info = {STYPE(PIPELINE_CACHE_CREATE_INFO), .flags = FLAGS(0)};
    Thing *cache = add_thing(KIND_CACHE, 0);
    CREATE(cache, vkCreatePipelineCache, &info);
    return cache;
}

static VkPipelineCache some_cache(void)
{
    Thing *cache = find_thing(KIND_CACHE, 0, 0);
    return cache ? HANDLE(cache) : VK_NULL_HANDLE;
}

void merge_some_caches(void)
{
    VkPipelineCache source = some_cache();
    Thing *target = new_cache();
    source = mistake(40) ? target->handle : source;
    if (source)
        CALL(vkMergePipelineCaches(program.device, HANDLE(target), 1, &source));
}

static void create_compute(Thing *pipeline)
{
    uint32_t width = NUMBER(ONE_OF(1, 64));
    VkSpecializationMapEntry entry = {0, NUMBER(0), NUMBER(sizeof width)};
    VkSpecializationInfo constants = {1, &entry, LENGTH(sizeof width), &width};
    VkComputePipelineCreateInfo info = {
        STYPE(COMPUTE_PIPELINE_CREATE_INFO),
        .flags = FLAGS(0),
        .stage = stage_info(VK_SHADER_STAGE_COMPUTE_BIT, "random/work.comp"),
        .layout = use(pipeline, need_pipeline_layout()),
        .basePipelineIndex = -1,
    };
    info.stage.pSpecializationInfo = &constants;
    VkPipelineCache cache = some_cache();
    ONCE(
        vkCreateComputePipelines(program.device, cache, 1, &info, NULL, (void *)&pipeline->handle));
}

typedef struct {
    VkVertexInputBindingDescription binding;
    VkVertexInputAttributeDescription attribute;
    VkPipelineColorBlendAttachmentState target;
    VkDynamicState states[6];
    VkPipelineVertexInputStateCreateInfo input;
    VkPipelineInputAssemblyStateCreateInfo assembly;
    VkPipelineViewportStateCreateInfo viewport;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineMultisampleStateCreateInfo multisample;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendStateCreateInfo blend;
    VkPipelineDynamicStateCreateInfo dynamic;
} FixedState;

void choose_vertex_input(Thing *owner, VkVertexInputBindingDescription *binding,
                         VkVertexInputAttributeDescription *attribute)
{
    *binding = (VkVertexInputBindingDescription){NUMBER(0), NUMBER(16), CHOICE(below(2))};
    *attribute = (VkVertexInputAttributeDescription){
        NUMBER(0), NUMBER(0), FORMAT(VK_FORMAT_R32G32_SFLOAT), NUMBER(ONE_OF(0, 8))};
    if (binding->stride % 4)
        owner->quirks |= binding->inputRate == VK_VERTEX_INPUT_RATE_INSTANCE ? QUIRK_INSTANCE_STRIDE
                                                                             : QUIRK_VERTEX_STRIDE;
}

static void choose_state(FixedState *state, Thing *pipeline)
{
    uint32_t pass = pipeline->variant;
    *state = (FixedState){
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
                   .rasterizerDiscardEnable =
                       !program.has_khronos && !on_oldest_lavapipe() && one_in(8),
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
    choose_vertex_input(pipeline, &state->binding, &state->attribute);
    if (state->depth.depthWriteEnable && !state->depth.depthTestEnable)
        pipeline->quirks |= QUIRK_UNTESTED_DEPTH;
    pipeline->usage = program.has_common_extensions && one_in(2) ? below(4) : 0;
    uint32_t *count = &state->dynamic.dynamicStateCount;
    if (pipeline->usage & SETS_VERTEX_INPUT)
        state->states[(*count)++] = VK_DYNAMIC_STATE_VERTEX_INPUT_EXT;
    // The Khronos layer reads the state that is then ignored.
    if (pipeline->usage & SETS_STATE_3 && program.has_khronos) {
        state->raster.polygonMode = VK_POLYGON_MODE_FILL;
        state->target.colorWriteMask = 0;
    }
    if (pipeline->usage & SETS_VERTEX_INPUT && program.has_khronos)
        state->input.vertexBindingDescriptionCount = state->input.vertexAttributeDescriptionCount =
            0;
    if (pipeline->usage & SETS_STATE_3) {
        state->states[(*count)++] = VK_DYNAMIC_STATE_POLYGON_MODE_EXT;
        state->states[(*count)++] = VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT;
    }
}

static void create_whole(Thing *pipeline, const VkGraphicsPipelineCreateInfo *info)
{
    ONCE(vkCreateGraphicsPipelines(program.device, NULL, 1, info, NULL, (void *)&pipeline->handle));
}

// The first library has the parts before the rasterizer, and the second the rest.
static void create_from_libraries(Thing *pipeline, const VkGraphicsPipelineCreateInfo *whole)
{
    static const VkGraphicsPipelineLibraryFlagsEXT halves[] = {
        VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
            VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT,
        VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT |
            VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT};
    VkPipeline libraries[COUNT_OF(halves)];
    for (uint32_t i = 0; i < COUNT_OF(halves); i++) {
        VkGraphicsPipelineLibraryCreateInfoEXT parts = {
            STYPE(GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT), (void *)whole->pNext,
            FLAGS(halves[i])};
        VkGraphicsPipelineCreateInfo info = *whole;
        info.pNext = &parts;
        info.flags |= VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
        info.stageCount = i < whole->stageCount;
        info.pStages = &whole->pStages[i];
        Thing *library = add_thing(KIND_PIPELINE, PIPELINE_LIBRARY);
        create_whole(library, &info);
        libraries[i] = use(pipeline, library);
    }
    // The libraries' state is ignored here, but the Khronos layer 1.3.239 asks for it.
    VkPipelineLibraryCreateInfoKHR list = {STYPE(PIPELINE_LIBRARY_CREATE_INFO_KHR), whole->pNext,
                                           LENGTH(COUNT_OF(libraries)), libraries};
    VkGraphicsPipelineCreateInfo info = *whole;
    info.pNext = &list;
    info.stageCount = 0;
    create_whole(pipeline, &info);
}

static void create_graphics(Thing *pipeline, uint32_t pass)
{
    FixedState state;
    choose_state(&state, pipeline);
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
    // With dynamic rendering, the Khronos layer 1.3.239 misses state that a library has.
    bool is_linked = program.has_common_extensions && one_in(4) &&
                     !(pass & PASS_DYNAMIC && has_oldest_khronos());
    trace("  with discard %u, dynamic states %u\n", state.raster.rasterizerDiscardEnable,
          pipeline->usage);
    (is_linked ? create_from_libraries : create_whole)(pipeline, &info);
}

Thing *need_pipeline(uint32_t variant)
{
    Thing *pipeline = find_thing(KIND_PIPELINE, variant, 0);
    if (pipeline)
        return pipeline;
    uint32_t mistakes = mistakes_made();
    pipeline = add_thing(KIND_PIPELINE, variant);
    if (variant == PIPELINE_COMPUTES)
        create_compute(pipeline);
    else
        create_graphics(pipeline, variant);
    pipeline->quirks |= mistakes_made() == mistakes ? 0 : QUIRK_SPOILED;
    return pipeline;
}
