// The layer's side of the comparison with Dawn. Each line of calls.txt is a case, as vulkan.js
// writes it, and gets a line in verdicts.txt: the rule and cause of its first error, or nothing.
#include "support/pipelines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WITHDRAWN \
    "VUID-vkCmdCopyImage-dstImage-01732,VUID-vkCmdCopyImage-dstImage-01733," \
    "VUID-vkCmdCopyImage-dstOffset-01784"

enum {
    MOST_ITEMS = 64,
    CASES_PER_DEVICE = 500, // closing a device is what frees their objects
};

typedef struct {
    Test *t;
    char *rest; // of the line
    void *objects[MOST_ITEMS];
    uint32_t object_count;
    VkCommandBuffer commands;
} Case;

static double next_real(Case *c)
{
    char *start = c->rest;
    double number = strtod(start, &c->rest);
    ASSERT_THAT(c->rest != start, "expected a number at \"%s\"", start);
    return number;
}

static uint32_t next(Case *c)
{
    return (uint32_t)next_real(c);
}

static uint32_t next_count(Case *c, uint32_t most)
{
    uint32_t count = next(c);
    ASSERT_LE(count, most);
    return count;
}

static void *next_object(Case *c)
{
    return c->objects[next_count(c, c->object_count - 1)];
}

// Fills a run of 32-bit integer members, from `first` to `last`.
#define READ_MEMBERS(c, first, last) read_words(c, &(first), &(last))
static void read_words(Case *c, void *first, const void *last)
{
    for (char *at = first; at <= (const char *)last; at += sizeof(uint32_t))
        memcpy(at, &(uint32_t){next(c)}, sizeof(uint32_t));
}

static void *run_buffer(Case *c)
{
    VkBufferCreateInfo info = {.size = next(c)};
    info.usage = next(c);
    VkBuffer buffer = bind_new_buffer_memory(c->t, create_buffer(c->t, info));
    for (uint32_t maps = next(c); buffer && maps > 0; maps--) {
        if (map_buffer(c->t, buffer))
            vkUnmapMemory(c->t->device, memory_of(c->t, buffer));
    }
    return buffer;
}

static void *run_texture(Case *c)
{
    VkFormat formats[MOST_ITEMS];
    VkImageFormatListCreateInfo list = {STYPE(IMAGE_FORMAT_LIST_CREATE_INFO),
                                        .pViewFormats = formats};
    VkImageCreateInfo info = {.pNext = &list};
    READ_MEMBERS(c, info.flags, info.samples);
    info.usage = next(c);
    list.viewFormatCount = next_count(c, MOST_ITEMS);
    for (uint32_t i = 0; i < list.viewFormatCount; i++)
        formats[i] = next(c);
    VkImage image = create_image(c->t, info);
    // One that no later step uses may be larger than any heap.
    return *c->rest ? bind_new_image_memory(c->t, image) : image;
}

static void *run_view(Case *c)
{
    VkImageViewCreateInfo info = {.image = next_object(c)};
    READ_MEMBERS(c, info.viewType, info.subresourceRange.layerCount);
    VkImageViewUsageCreateInfo usage = {STYPE(IMAGE_VIEW_USAGE_CREATE_INFO), .usage = next(c)};
    info.pNext = usage.usage ? &usage : NULL;
    return create_image_view(c->t, info);
}

static void *run_sampler(Case *c)
{
    VkSamplerCreateInfo info = {0};
    READ_MEMBERS(c, info.magFilter, info.addressModeW);
    info.anisotropyEnable = next(c);
    info.maxAnisotropy = (float)next_real(c);
    READ_MEMBERS(c, info.compareEnable, info.compareOp);
    info.minLod = (float)next_real(c);
    info.maxLod = (float)next_real(c);
    return create_sampler(c->t, info);
}

static void *run_bind_group_layout(Case *c)
{
    VkDescriptorSetLayoutBinding bindings[MOST_ITEMS];
    uint32_t count = next_count(c, MOST_ITEMS);
    for (uint32_t i = 0; i < count; i++) {
        bindings[i] = (VkDescriptorSetLayoutBinding){.descriptorCount = 1};
        READ_MEMBERS(c, bindings[i].binding, bindings[i].descriptorType);
        bindings[i].stageFlags = next(c);
    }
    return set_layout_of(c->t, 0, 0, count, bindings);
}

static void *run_pipeline_layout(Case *c)
{
    VkDescriptorSetLayout sets[MOST_ITEMS];
    for (uint32_t i = 0; i < c->object_count; i++)
        sets[i] = c->objects[i];
    VkPushConstantRange range = {VK_SHADER_STAGE_ALL, 0, next(c)};
    return create_pipeline_layout(c->t, (VkPipelineLayoutCreateInfo){
                                            .setLayoutCount = c->object_count,
                                            .pSetLayouts = sets,
                                            .pushConstantRangeCount = range.size != 0,
                                            .pPushConstantRanges = &range,
                                        });
}

static void *run_bind_group(Case *c)
{
    VkDescriptorSet set = make_set(c->t, next_object(c));
    VkDescriptorType type = next(c);
    VkDescriptorBufferInfo buffer = {.buffer = next_object(c)};
    buffer.offset = next(c);
    buffer.range = next(c);
    write_descriptor(c->t, set, 0, .descriptorType = type, .pBufferInfo = &buffer);
    return set;
}

static VkCommandBuffer begin(Case *c)
{
    return c->commands = begin_commands(c->t);
}

static void *run_clear_buffer(Case *c)
{
    VkBuffer buffer = next_object(c);
    uint32_t offset = next(c);
    vkCmdFillBuffer(begin(c), buffer, offset, next(c), 0);
    return NULL;
}

static void *run_buffer_to_buffer(Case *c)
{
    VkBuffer source = next_object(c);
    VkBuffer destination = next_object(c);
    VkBufferCopy region = {.srcOffset = next(c)};
    region.dstOffset = next(c);
    region.size = next(c);
    vkCmdCopyBuffer(begin(c), source, destination, 1, &region);
    return NULL;
}

static VkBufferImageCopy next_texel_region(Case *c, VkBuffer *buffer, VkImage *image)
{
    *buffer = next_object(c);
    VkBufferImageCopy region = {.bufferOffset = next(c)};
    READ_MEMBERS(c, region.bufferRowLength, region.bufferImageHeight);
    *image = next_object(c);
    READ_MEMBERS(c, region.imageSubresource, region.imageExtent.depth);
    return region;
}

static void *run_buffer_to_texture(Case *c)
{
    VkBuffer buffer;
    VkImage image;
    VkBufferImageCopy region = next_texel_region(c, &buffer, &image);
    vkCmdCopyBufferToImage(begin(c), buffer, image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    return NULL;
}

static void *run_texture_to_buffer(Case *c)
{
    VkBuffer buffer;
    VkImage image;
    VkBufferImageCopy region = next_texel_region(c, &buffer, &image);
    vkCmdCopyImageToBuffer(begin(c), image, VK_IMAGE_LAYOUT_GENERAL, buffer, 1, &region);
    return NULL;
}

static void *run_texture_to_texture(Case *c)
{
    VkImageCopy region;
    VkImage source = next_object(c);
    READ_MEMBERS(c, region.srcSubresource, region.srcOffset.z);
    VkImage destination = next_object(c);
    READ_MEMBERS(c, region.dstSubresource, region.extent.depth);
    vkCmdCopyImage(begin(c), source, VK_IMAGE_LAYOUT_GENERAL, destination, VK_IMAGE_LAYOUT_GENERAL,
                   1, &region);
    return NULL;
}

static void read_targets(Case *c, GraphicsPipeline *pipeline)
{
    pipeline->multisample.rasterizationSamples = next(c);
    pipeline->color_count = next_count(c, PIPELINE_COLOR_LIMIT);
    for (uint32_t i = 0; i < pipeline->color_count; i++) {
        pipeline->colors[i] = next(c);
        pipeline->blends[i] = (VkPipelineColorBlendAttachmentState){
            .blendEnable = next(c),
            .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
            .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
        };
    }
}

static void *run_render_pipeline(Case *c)
{
    VkVertexInputBindingDescription bindings[MOST_ITEMS];
    VkVertexInputAttributeDescription attributes[MOST_ITEMS];
    GraphicsPipeline pipeline =
        GRAPHICS_PIPELINE(.fragment = "pipeline/empty.frag", .unwritten_colors = UINT32_MAX,
                          .vertex_input.pVertexBindingDescriptions = bindings,
                          .vertex_input.pVertexAttributeDescriptions = attributes);
    read_targets(c, &pipeline);
    uint32_t binding_count = next_count(c, MOST_ITEMS);
    uint32_t attribute_count = 0;
    for (uint32_t i = 0; i < binding_count; i++) {
        bindings[i].binding = i;
        READ_MEMBERS(c, bindings[i].stride, bindings[i].inputRate);
        for (uint32_t left = next_count(c, MOST_ITEMS - attribute_count); left > 0; left--) {
            VkVertexInputAttributeDescription *attribute = &attributes[attribute_count++];
            *attribute = (VkVertexInputAttributeDescription){.location = next(c), .binding = i};
            READ_MEMBERS(c, attribute->format, attribute->offset);
        }
    }
    pipeline.vertex_input.vertexBindingDescriptionCount = binding_count;
    pipeline.vertex_input.vertexAttributeDescriptionCount = attribute_count;
    return create_graphics_pipeline(c->t, graphics_info_of(c->t, pipeline));
}

static const struct {
    const char *name;
    void *(*run)(Case *c);
} operations[] = {
    {"buffer", run_buffer},
    {"texture", run_texture},
    {"view", run_view},
    {"sampler", run_sampler},
    {"bindGroupLayout", run_bind_group_layout},
    {"pipelineLayout", run_pipeline_layout},
    {"bindGroup", run_bind_group},
    {"clearBuffer", run_clear_buffer},
    {"copyBufferToBuffer", run_buffer_to_buffer},
    {"copyBufferToTexture", run_buffer_to_texture},
    {"copyTextureToBuffer", run_texture_to_buffer},
    {"copyTextureToTexture", run_texture_to_texture},
    {"renderPipeline", run_render_pipeline},
};

static void *run_step(Case *c)
{
    char *name = c->rest + strspn(c->rest, " ");
    size_t length = strcspn(name, " ");
    c->rest = name + length;
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        if (strlen(operations[i].name) == length && !strncmp(operations[i].name, name, length))
            return operations[i].run(c);
    }
    FAIL("expected an operation at \"%s\"", name);
}

static VkErrorInfoEXT judge(Case *c)
{
    push_scope(c->t, VK_ERROR_TYPE_VALIDATION_EXT);
    for (bool made = true; made && *c->rest; c->object_count++) {
        ASSERT_LT(c->object_count, MOST_ITEMS);
        made = (c->objects[c->object_count] = run_step(c)) != NULL;
    }
    if (c->commands)
        end_commands(c->t, c->commands);
    return pop_scope(c->t);
}

static void close_file(void *file)
{
    EXPECT_EQ(fclose(file), 0);
}

TEST(dawn, layer_verdicts)
{
    const char *settings = test_read_file("settings.txt", NULL);
    char *calls = test_read_file("calls.txt", NULL);
    ASSERT_THAT(*calls, "there is no calls.txt here; run tests/dawn/check");
    FILE *verdicts = fopen("verdicts.txt", "w");
    ASSERT(verdicts);
    test_defer(close_file, verdicts);

    char *rest = NULL;
    for (char *line = strtok_r(calls, "\n", &rest); line;) {
        Test *t = open_device(.test_driver = true, .settings = settings, .tolerate = WITHDRAWN,
                              .because = "Vulkan now asks whole blocks only of a copy's source");
        for (int i = 0; line && i < CASES_PER_DEVICE; i++, line = strtok_r(NULL, "\n", &rest)) {
            test_set_context(line);
            VkErrorInfoEXT error = judge(&(Case){t, line});
            const char *cause = error.type ? strstr(error.message, "\n  ") : NULL;
            const char *message = cause ? cause + strlen("\n  ") : "";
            fprintf(verdicts, "%s\t%.*s\n", error.type ? error.rule : "",
                    (int)strcspn(message, "\n"), message);
        }
        close_device(t);
    }
}
