#include "scene.h"

#define FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define SIDE 4
#define VERTEX_SIZE 20
#define DRAWS_PER_PIPELINE 16

static const VkImageSubresourceRange whole_image = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

// Resources of one size, side by side in one allocation.
typedef struct {
    VkDeviceMemory memory;
    uint32_t capacity;
    uint32_t used;
} Shelf;

static VkDeviceSize shelve(Gpu *gpu, Shelf *shelf, VkMemoryRequirements needs)
{
    VkDeviceSize stride = (needs.size + needs.alignment - 1) / needs.alignment * needs.alignment;
    if (!shelf->memory)
        shelf->memory = gpu_allocate(gpu, stride * shelf->capacity, needs.memoryTypeBits);
    return stride * shelf->used++;
}

static VkImageView make_view(Gpu *gpu, Shelf *shelf, VkImageUsageFlags usage, VkImage *image)
{
    VkImageCreateInfo info = {STYPE(IMAGE_CREATE_INFO),
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = FORMAT,
                              .extent = {SIDE, SIDE, 1},
                              .mipLevels = 1,
                              .arrayLayers = 1,
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .usage = usage};
    MUST(vkCreateImage(gpu->device, &info, NULL, image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu->device, *image, &needs);
    VkDeviceSize offset = shelve(gpu, shelf, needs);
    MUST(vkBindImageMemory(gpu->device, *image, shelf->memory, offset));

    VkImageViewCreateInfo view_info = {STYPE(IMAGE_VIEW_CREATE_INFO), .image = *image,
                                       .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = FORMAT,
                                       .subresourceRange = whole_image};
    VkImageView view;
    MUST(vkCreateImageView(gpu->device, &view_info, NULL, &view));
    return view;
}

static VkImageView make_texture(Gpu *gpu, Shelf *shelf, VkCommandBuffer commands)
{
    VkImageMemoryBarrier barrier = {STYPE(IMAGE_MEMORY_BARRIER),
                                    .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                                    .subresourceRange = whole_image};
    VkImageView view = make_view(gpu, shelf, VK_IMAGE_USAGE_SAMPLED_BIT, &barrier.image);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    return view;
}

static VkBuffer make_vertices(Gpu *gpu, Shelf *shelf)
{
    VkBuffer buffer = gpu_create_buffer(gpu, 256, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, buffer, &needs);
    VkDeviceSize offset = shelve(gpu, shelf, needs);
    MUST(vkBindBufferMemory(gpu->device, buffer, shelf->memory, offset));
    return buffer;
}

static void create_target(Scene *scene)
{
    VkRenderPassCreateInfo pass = {
        STYPE(RENDER_PASS_CREATE_INFO),
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){.format = FORMAT,
                                                   .samples = VK_SAMPLE_COUNT_1_BIT,
                                                   .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                   .finalLayout = VK_IMAGE_LAYOUT_GENERAL},
        .subpassCount = 1,
        .pSubpasses =
            &(VkSubpassDescription){.colorAttachmentCount = 1,
                                    .pColorAttachments =
                                        &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_GENERAL}},
    };
    MUST(vkCreateRenderPass(scene->gpu->device, &pass, NULL, &scene->pass));
    VkImage image;
    VkImageView view =
        make_view(scene->gpu, &(Shelf){.capacity = 1}, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, &image);
    VkFramebufferCreateInfo framebuffer = {STYPE(FRAMEBUFFER_CREATE_INFO),
                                           .renderPass = scene->pass,
                                           .attachmentCount = 1,
                                           .pAttachments = &view,
                                           .width = SIDE,
                                           .height = SIDE,
                                           .layers = 1};
    MUST(vkCreateFramebuffer(scene->gpu->device, &framebuffer, NULL, &scene->framebuffer));
}

static void create_layouts(Scene *scene)
{
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, VK_SHADER_STAGE_VERTEX_BIT},
        {1, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1, VK_SHADER_STAGE_FRAGMENT_BIT},
        {2, VK_DESCRIPTOR_TYPE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT},
    };
    VkDescriptorSetLayoutCreateInfo set = {STYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO),
                                           .bindingCount = COUNT_OF(bindings),
                                           .pBindings = bindings};
    MUST(vkCreateDescriptorSetLayout(scene->gpu->device, &set, NULL, &scene->set_layout));
    VkPipelineLayoutCreateInfo pipeline = {
        STYPE(PIPELINE_LAYOUT_CREATE_INFO),
        .setLayoutCount = 1,
        .pSetLayouts = &scene->set_layout,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, 16},
    };
    MUST(vkCreatePipelineLayout(scene->gpu->device, &pipeline, NULL, &scene->layout));
}

static void make_set(const Scene *scene, VkDescriptorPool pool, Material *material)
{
    VkDescriptorSetAllocateInfo info = {STYPE(DESCRIPTOR_SET_ALLOCATE_INFO), .descriptorPool = pool,
                                        .descriptorSetCount = 1, .pSetLayouts = &scene->set_layout};
    MUST(vkAllocateDescriptorSets(scene->gpu->device, &info, &material->set));
    VkDescriptorBufferInfo buffer = {scene->uniforms, 0, UNIFORM_SIZE};
    VkDescriptorImageInfo image = {scene->sampler, material->texture,
                                   VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    const VkDescriptorType types[] = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                                      VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_SAMPLER};
    for (uint32_t binding = 0; binding < COUNT_OF(types); binding++) {
        VkWriteDescriptorSet write = {
            STYPE(WRITE_DESCRIPTOR_SET), .dstSet = material->set,          .dstBinding = binding,
            .descriptorCount = 1,        .descriptorType = types[binding], .pImageInfo = &image,
            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(scene->gpu->device, 1, &write, 0, NULL);
    }
}

static void create_materials(Scene *scene, uint32_t count)
{
    Gpu *gpu = scene->gpu;
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, count},
                                          {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, count},
                                          {VK_DESCRIPTOR_TYPE_SAMPLER, count}};
    VkDescriptorPoolCreateInfo info = {STYPE(DESCRIPTOR_POOL_CREATE_INFO), .maxSets = count,
                                       .poolSizeCount = COUNT_OF(sizes), .pPoolSizes = sizes};
    VkDescriptorPool pool;
    MUST(vkCreateDescriptorPool(gpu->device, &info, NULL, &pool));

    scene->material_count = count;
    scene->materials = must_allocate(count, sizeof *scene->materials);
    Shelf images = {.capacity = count};
    Shelf buffers = {.capacity = count};
    VkCommandBuffer commands = gpu_make_commands(gpu);
    gpu_begin(commands);
    for (Material *material = scene->materials; material < scene->materials + count; material++) {
        material->texture = make_texture(gpu, &images, commands);
        material->vertices = make_vertices(gpu, &buffers);
        make_set(scene, pool, material);
    }
    MUST(vkEndCommandBuffer(commands));
    gpu_submit(gpu, commands);
}

VkPipeline scene_create_pipeline(const Scene *scene)
{
    Gpu *gpu = scene->gpu;
    const VkPipelineShaderStageCreateInfo stages[] = {
        {STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_VERTEX_BIT,
         .module = gpu_create_module(gpu, scene->vertex_code), .pName = "main"},
        {STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_FRAGMENT_BIT,
         .module = gpu_create_module(gpu, scene->fragment_code), .pName = "main"},
    };
    const VkVertexInputBindingDescription binding = {.stride = VERTEX_SIZE};
    const VkVertexInputAttributeDescription attributes[] = {{0, 0, VK_FORMAT_R32G32B32_SFLOAT, 0},
                                                            {1, 0, VK_FORMAT_R32G32_SFLOAT, 12}};
    VkPipelineVertexInputStateCreateInfo input = {
        STYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO), .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = COUNT_OF(attributes),
        .pVertexAttributeDescriptions = attributes};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        STYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO),
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo viewport = {STYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO),
                                                  .viewportCount = 1, .scissorCount = 1};
    VkPipelineRasterizationStateCreateInfo raster = {
        STYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO), .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {STYPE(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO),
                                                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    VkPipelineColorBlendStateCreateInfo blend = {
        STYPE(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO), .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF}};
    VkPipelineDynamicStateCreateInfo dynamic = {
        STYPE(PIPELINE_DYNAMIC_STATE_CREATE_INFO), .dynamicStateCount = 2,
        .pDynamicStates = (VkDynamicState[]){VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR}};
    VkGraphicsPipelineCreateInfo info = {
        STYPE(GRAPHICS_PIPELINE_CREATE_INFO),
        .stageCount = COUNT_OF(stages),
        .pStages = stages,
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &raster,
        .pMultisampleState = &samples,
        .pColorBlendState = &blend,
        .pDynamicState = &dynamic,
        .layout = scene->layout,
        .renderPass = scene->pass,
    };
    VkPipeline pipeline;
    MUST(vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        vkDestroyShaderModule(gpu->device, stages[i].module, NULL);
    return pipeline;
}

void scene_create(Scene *scene, Gpu *gpu, uint32_t material_count)
{
    *scene = (Scene){
        .gpu = gpu,
        .vertex_code = load_shader("material.vert"),
        .fragment_code = load_shader("material.frag"),
        .uniforms = gpu_make_buffer(gpu, (VkDeviceSize)UNIFORM_SIZE * UNIFORM_SLOTS,
                                    VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT),
    };
    MUST(vkCreateSampler(gpu->device, &(VkSamplerCreateInfo){STYPE(SAMPLER_CREATE_INFO)}, NULL,
                         &scene->sampler));
    create_target(scene);
    create_layouts(scene);
    create_materials(scene, material_count);
    for (size_t i = 0; i < SCENE_PIPELINES; i++)
        scene->pipelines[i] = scene_create_pipeline(scene);
}

void scene_draw(const Scene *scene, VkCommandBuffer commands, uint32_t draw_count)
{
    const VkRect2D area = {.extent = {SIDE, SIDE}};
    VkRenderPassBeginInfo pass = {STYPE(RENDER_PASS_BEGIN_INFO),
                                  .renderPass = scene->pass,
                                  .framebuffer = scene->framebuffer,
                                  .renderArea = area,
                                  .clearValueCount = 1,
                                  .pClearValues = &(VkClearValue){.color.uint32 = {0}}};
    gpu_begin(commands);
    vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){0, 0, SIDE, SIDE, 0, 1});
    vkCmdSetScissor(commands, 0, 1, &area);
    for (uint32_t i = 0; i < draw_count; i++) {
        const Material *material = &scene->materials[i % scene->material_count];
        uint32_t offset = i % UNIFORM_SLOTS * UNIFORM_SIZE;
        const float shift[4] = {(float)i};
        if (i % DRAWS_PER_PIPELINE == 0)
            vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                              scene->pipelines[i / DRAWS_PER_PIPELINE % SCENE_PIPELINES]);
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, scene->layout, 0, 1,
                                &material->set, 1, &offset);
        vkCmdBindVertexBuffers(commands, 0, 1, &material->vertices, &(VkDeviceSize){0});
        vkCmdPushConstants(commands, scene->layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof shift,
                           shift);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
}

void scene_record(const Scene *scene, VkCommandBuffer commands, uint32_t draw_count)
{
    scene_draw(scene, commands, draw_count);
    vkCmdEndRenderPass(commands);
    MUST(vkEndCommandBuffer(commands));
}
