// Valid Vulkan that needs several WebGPU features and limits, and also does what no request allows.
#include "common/buffer.h"
#include "common/try.h"

#define SET_COUNT 6

static VkResult try_image(const Gpu *gpu, VkFormat format, uint32_t width, VkImageUsageFlags usage)
{
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {width, 4, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = usage,
    };
    VkImage image = VK_NULL_HANDLE;
    TRY(vkCreateImage(gpu->device, &info, NULL, &image));
    vkDestroyImage(gpu->device, image, NULL);
    return VK_SUCCESS;
}

static VkResult try_images(const Gpu *gpu)
{
    const VkImageUsageFlags sampled = VK_IMAGE_USAGE_SAMPLED_BIT;
    TRY(try_image(gpu, VK_FORMAT_R8G8B8A8_UNORM, 10000, sampled));
    TRY(try_image(gpu, VK_FORMAT_R8G8B8A8_UNORM, 9000, sampled));
    TRY(try_image(gpu, VK_FORMAT_R16_UNORM, 4, sampled));
    TRY(try_image(gpu, VK_FORMAT_D32_SFLOAT_S8_UINT, 4,
                  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT));
    return try_image(gpu, VK_FORMAT_R5G6B5_UNORM_PACK16, 4, sampled); // no request helps
}

static VkResult try_timestamps(const Gpu *gpu)
{
    VkQueryPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                  .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                  .queryCount = 2};
    VkQueryPool pool = VK_NULL_HANDLE;
    TRY(vkCreateQueryPool(gpu->device, &info, NULL, &pool));
    vkDestroyQueryPool(gpu->device, pool, NULL);
    return VK_SUCCESS;
}

// No request helps.
static VkResult try_border(const Gpu *gpu)
{
    VkSamplerCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER};
    VkSampler sampler = VK_NULL_HANDLE;
    TRY(vkCreateSampler(gpu->device, &info, NULL, &sampler));
    vkDestroySampler(gpu->device, sampler, NULL);
    return VK_SUCCESS;
}

static VkResult try_pipeline_layout(const Gpu *gpu, VkDescriptorSetLayout set_layout)
{
    VkDescriptorSetLayout sets[SET_COUNT];
    for (int i = 0; i < SET_COUNT; i++)
        sets[i] = set_layout;
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = SET_COUNT,
        .pSetLayouts = sets,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, 96},
    };
    VkPipelineLayout layout = VK_NULL_HANDLE;
    TRY(vkCreatePipelineLayout(gpu->device, &info, NULL, &layout));
    vkDestroyPipelineLayout(gpu->device, layout, NULL);
    return VK_SUCCESS;
}

// One rule, which a limit mends for the first two offsets and not for the last.
static VkResult try_offsets(const Gpu *gpu, VkDescriptorSetLayout layout, VkBuffer buffer)
{
    VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 1,
        .poolSizeCount = 1,
        .pPoolSizes = &(VkDescriptorPoolSize){VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1},
    };
    VkDescriptorSetAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorSetCount = 1,
        .pSetLayouts = &layout,
    };
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
    };
    TRY(vkCreateDescriptorPool(gpu->device, &pool, NULL, &allocation.descriptorPool));
    VkResult result = vkAllocateDescriptorSets(gpu->device, &allocation, &write.dstSet);
    const VkDescriptorBufferInfo ranges[] = {
        {buffer, 128, 16}, {buffer, 192, 16}, {buffer, 16, 16}};
    for (size_t i = 0; result == VK_SUCCESS && i < sizeof ranges / sizeof *ranges; i++) {
        write.pBufferInfo = &ranges[i];
        vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    }
    vkDestroyDescriptorPool(gpu->device, allocation.descriptorPool, NULL);
    return result;
}

static VkResult try_descriptors(const Gpu *gpu)
{
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = 1,
        .pBindings = &(VkDescriptorSetLayoutBinding){0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1,
                                                     VK_SHADER_STAGE_VERTEX_BIT},
    };
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    TRY(vkCreateDescriptorSetLayout(gpu->device, &info, NULL, &layout));
    Buffer buffer;
    VkResult result =
        buffer_create(gpu, &buffer, "uniforms", 256, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    if (result == VK_SUCCESS)
        result = try_offsets(gpu, layout, buffer.handle);
    if (result == VK_SUCCESS)
        result = try_pipeline_layout(gpu, layout);
    buffer_destroy(gpu, &buffer);
    vkDestroyDescriptorSetLayout(gpu->device, layout, NULL);
    return result;
}

static VkResult try_everything(Gpu *gpu)
{
    TRY(gpu_open(gpu, "demanding_app"));
    TRY(gpu_create_device(gpu));
    TRY(try_images(gpu));
    TRY(try_timestamps(gpu));
    TRY(try_border(gpu));
    return try_descriptors(gpu);
}

int main(void)
{
    Gpu gpu;
    VkResult result = try_everything(&gpu);
    gpu_close(&gpu);
    return result == VK_SUCCESS ? 0 : 3;
}
