// The device that the driver describes until a test changes it.
#include "driver/driver.h"

#include <stdlib.h>
#include <string.h>

#define GIBIBYTE (UINT64_C(1) << 30)
#define MILLION (1U << 20)
#define SAMPLES \
    (VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_2_BIT | VK_SAMPLE_COUNT_4_BIT | VK_SAMPLE_COUNT_8_BIT)
#define RESOLVE_MODES \
    (VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT)
#define STRUCT(name) test_driver_struct(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##name)

TestDriverConfig config;

static const VkPhysicalDeviceLimits default_limits = {
    .maxImageDimension1D = 16384,
    .maxImageDimension2D = 16384,
    .maxImageDimension3D = 4096,
    .maxImageDimensionCube = 16384,
    .maxImageArrayLayers = 2048,
    .maxTexelBufferElements = 128 * MILLION,
    .maxUniformBufferRange = 2 * 65536,
    .maxStorageBufferRange = 1024 * MILLION,
    .maxPushConstantsSize = 256,
    .maxMemoryAllocationCount = 4 * MILLION,
    .maxSamplerAllocationCount = 4 * MILLION,
    .bufferImageGranularity = 64,
    .sparseAddressSpaceSize = 1024 * GIBIBYTE,
    .maxBoundDescriptorSets = 8,
    .maxPerStageDescriptorSamplers = MILLION,
    .maxPerStageDescriptorUniformBuffers = MILLION,
    .maxPerStageDescriptorStorageBuffers = MILLION,
    .maxPerStageDescriptorSampledImages = MILLION,
    .maxPerStageDescriptorStorageImages = MILLION,
    .maxPerStageDescriptorInputAttachments = 8,
    .maxPerStageResources = 4 * MILLION,
    .maxDescriptorSetSamplers = MILLION,
    .maxDescriptorSetUniformBuffers = MILLION,
    .maxDescriptorSetUniformBuffersDynamic = 16,
    .maxDescriptorSetStorageBuffers = MILLION,
    .maxDescriptorSetStorageBuffersDynamic = 16,
    .maxDescriptorSetSampledImages = MILLION,
    .maxDescriptorSetStorageImages = MILLION,
    .maxDescriptorSetInputAttachments = 8,
    .maxVertexInputAttributes = 32,
    .maxVertexInputBindings = 32,
    .maxVertexInputAttributeOffset = 4095,
    .maxVertexInputBindingStride = 4096,
    .maxVertexOutputComponents = 128,
    .maxTessellationGenerationLevel = 64,
    .maxTessellationPatchSize = 32,
    .maxTessellationControlPerVertexInputComponents = 128,
    .maxTessellationControlPerVertexOutputComponents = 128,
    .maxTessellationControlPerPatchOutputComponents = 120,
    .maxTessellationControlTotalOutputComponents = 4096,
    .maxTessellationEvaluationInputComponents = 128,
    .maxTessellationEvaluationOutputComponents = 128,
    .maxGeometryShaderInvocations = 32,
    .maxGeometryInputComponents = 64,
    .maxGeometryOutputComponents = 128,
    .maxGeometryOutputVertices = 256,
    .maxGeometryTotalOutputComponents = 1024,
    .maxFragmentInputComponents = 128,
    .maxFragmentOutputAttachments = 8,
    .maxFragmentDualSrcAttachments = 1,
    .maxFragmentCombinedOutputResources = MILLION,
    .maxComputeSharedMemorySize = 32768,
    .maxComputeWorkGroupCount = {MILLION, 65535, 65535},
    .maxComputeWorkGroupInvocations = 1024,
    .maxComputeWorkGroupSize = {1024, 1024, 1024},
    .subPixelPrecisionBits = 8,
    .subTexelPrecisionBits = 8,
    .mipmapPrecisionBits = 8,
    .maxDrawIndexedIndexValue = UINT32_MAX,
    .maxDrawIndirectCount = MILLION,
    .maxSamplerLodBias = 16,
    .maxSamplerAnisotropy = 16,
    .maxViewports = 16,
    .maxViewportDimensions = {16384, 16384},
    .viewportBoundsRange = {-32768, 32767},
    .viewportSubPixelBits = 8,
    .minMemoryMapAlignment = 64,
    .minTexelBufferOffsetAlignment = 16,
    .minUniformBufferOffsetAlignment = 16,
    .minStorageBufferOffsetAlignment = 16,
    .minTexelOffset = -8,
    .maxTexelOffset = 7,
    .minTexelGatherOffset = -32,
    .maxTexelGatherOffset = 31,
    .minInterpolationOffset = -0.5F,
    .maxInterpolationOffset = 0.4375F,
    .subPixelInterpolationOffsetBits = 4,
    .maxFramebufferWidth = 16384,
    .maxFramebufferHeight = 16384,
    .maxFramebufferLayers = 2048,
    .framebufferColorSampleCounts = SAMPLES,
    .framebufferDepthSampleCounts = SAMPLES,
    .framebufferStencilSampleCounts = SAMPLES,
    .framebufferNoAttachmentsSampleCounts = SAMPLES,
    .maxColorAttachments = 8,
    .sampledImageColorSampleCounts = SAMPLES,
    .sampledImageIntegerSampleCounts = SAMPLES,
    .sampledImageDepthSampleCounts = SAMPLES,
    .sampledImageStencilSampleCounts = SAMPLES,
    .storageImageSampleCounts = SAMPLES,
    .maxSampleMaskWords = 1,
    .timestampComputeAndGraphics = VK_TRUE,
    .timestampPeriod = 1,
    .maxClipDistances = 8,
    .maxCullDistances = 8,
    .maxCombinedClipAndCullDistances = 8,
    .discreteQueuePriorities = 2,
    .pointSizeRange = {1, 64},
    .lineWidthRange = {1, 8},
    .pointSizeGranularity = 1,
    .lineWidthGranularity = 1,
    .standardSampleLocations = VK_TRUE,
    .optimalBufferCopyOffsetAlignment = 1,
    .optimalBufferCopyRowPitchAlignment = 1,
    .nonCoherentAtomSize = 64,
};

static const TestDriverConfig defaults = {
    .properties =
        {
            .apiVersion =
                VK_MAKE_API_VERSION(0, 1, VK_API_VERSION_MINOR(VK_HEADER_VERSION_COMPLETE), 0),
            .driverVersion = 1,
            .deviceType = VK_PHYSICAL_DEVICE_TYPE_OTHER,
            .deviceName = "vkscope test driver",
        },
    .properties11 =
        {
            .subgroupSize = 32,
            .subgroupSupportedStages = VK_SHADER_STAGE_ALL,
            .subgroupSupportedOperations = 0xff,
            .subgroupQuadOperationsInAllStages = VK_TRUE,
            .maxMultiviewViewCount = 6,
            .maxMultiviewInstanceIndex = 128 * MILLION,
            .maxPerSetDescriptors = 4 * MILLION,
            .maxMemoryAllocationSize = 4 * GIBIBYTE,
        },
    .properties12 =
        {
            .driverName = "vkscope test driver",
            .maxUpdateAfterBindDescriptorsInAllPools = 64 * MILLION,
            .maxPerStageDescriptorUpdateAfterBindSamplers = MILLION,
            .maxPerStageDescriptorUpdateAfterBindUniformBuffers = MILLION,
            .maxPerStageDescriptorUpdateAfterBindStorageBuffers = MILLION,
            .maxPerStageDescriptorUpdateAfterBindSampledImages = MILLION,
            .maxPerStageDescriptorUpdateAfterBindStorageImages = MILLION,
            .maxPerStageDescriptorUpdateAfterBindInputAttachments = 8,
            .maxPerStageUpdateAfterBindResources = 4 * MILLION,
            .maxDescriptorSetUpdateAfterBindSamplers = MILLION,
            .maxDescriptorSetUpdateAfterBindUniformBuffers = MILLION,
            .maxDescriptorSetUpdateAfterBindUniformBuffersDynamic = 16,
            .maxDescriptorSetUpdateAfterBindStorageBuffers = MILLION,
            .maxDescriptorSetUpdateAfterBindStorageBuffersDynamic = 16,
            .maxDescriptorSetUpdateAfterBindSampledImages = MILLION,
            .maxDescriptorSetUpdateAfterBindStorageImages = MILLION,
            .maxDescriptorSetUpdateAfterBindInputAttachments = 8,
            .robustBufferAccessUpdateAfterBind = VK_TRUE,
            .supportedDepthResolveModes = RESOLVE_MODES | VK_RESOLVE_MODE_AVERAGE_BIT,
            .supportedStencilResolveModes = RESOLVE_MODES,
            .independentResolveNone = VK_TRUE,
            .independentResolve = VK_TRUE,
            .filterMinmaxSingleComponentFormats = VK_TRUE,
            .filterMinmaxImageComponentMapping = VK_TRUE,
            .maxTimelineSemaphoreValueDifference = UINT64_MAX,
            .framebufferIntegerColorSampleCounts = SAMPLES,
        },
    .properties13 =
        {
            .minSubgroupSize = 8,
            .maxSubgroupSize = 64,
            .maxComputeWorkgroupSubgroups = 128,
            .requiredSubgroupSizeStages = VK_SHADER_STAGE_COMPUTE_BIT,
            .maxInlineUniformBlockSize = 256,
            .maxPerStageDescriptorInlineUniformBlocks = 4,
            .maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks = 4,
            .maxDescriptorSetInlineUniformBlocks = 4,
            .maxDescriptorSetUpdateAfterBindInlineUniformBlocks = 4,
            .maxInlineUniformTotalSize = 1024,
            .storageTexelBufferOffsetAlignmentBytes = 16,
            .uniformTexelBufferOffsetAlignmentBytes = 16,
            .maxBufferSize = 4 * GIBIBYTE,
        },
    .queue_family_count = TEST_FAMILY_COUNT,
    .queue_families =
        {
            {VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT |
                 VK_QUEUE_SPARSE_BINDING_BIT | VK_QUEUE_PROTECTED_BIT,
             4,
             64,
             {1, 1, 1}},
            {VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT, 2, 64, {1, 1, 1}},
            {VK_QUEUE_TRANSFER_BIT, 2, 0, {1, 1, 1}},
        },
    .memory =
        {
            .memoryTypeCount = TEST_MEMORY_TYPE_COUNT,
            .memoryTypes =
                {
                    {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0},
                    {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 1},
                    {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 1},
                    {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_PROTECTED_BIT, 0},
                    {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT,
                     0},
                },
            .memoryHeapCount = 2,
            .memoryHeaps = {{8 * GIBIBYTE, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {4 * GIBIBYTE}},
        },
    .buffer_alignment = 64,
    .image_alignment = 256,
    .buffer_memory_types = (1 << TEST_MEMORY_PROTECTED) - 1,
    .image_memory_types = (1 << TEST_MEMORY_PROTECTED) - 1,
    .surface =
        {
            .minImageCount = 2,
            .maxImageCount = 8,
            .currentExtent = {UINT32_MAX, UINT32_MAX},
            .minImageExtent = {1, 1},
            .maxImageExtent = {16384, 16384},
            .maxImageArrayLayers = 2,
            .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
            .currentTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
            .supportedCompositeAlpha =
                VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
            .supportedUsageFlags = VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                   VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                                   VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        },
    .expired_acquire = VK_TIMEOUT,
    .pipeline_failure = VK_ERROR_UNKNOWN,
    .fault_description = "the test driver has no fault to tell of",
};

// A copy of each of extension_structs, one after another.
static char *extension_data;

static char *find_struct(VkStructureType type, size_t *size)
{
    char *data = extension_data;
    for (const ExtensionStruct *row = extension_structs; row->size; data += row++->size) {
        *size = row->size;
        if (row->type == type)
            return data;
    }
    return NULL;
}

void *test_driver_struct(VkStructureType type)
{
    size_t size = 0;
    return find_struct(type, &size);
}

void fill_extension_struct(VkBaseOutStructure *out)
{
    size_t size = 0;
    const char *data = find_struct(out->sType, &size);
    if (data)
        memcpy(out + 1, data + sizeof *out, size - sizeof *out);
}

static void switch_on(void *features, size_t offset, size_t size)
{
    for (; offset < size; offset += sizeof(VkBool32))
        *(VkBool32 *)((char *)features + offset) = VK_TRUE;
}

static void set_extension_limits(void)
{
    VkPhysicalDevicePushDescriptorPropertiesKHR *push = STRUCT(PUSH_DESCRIPTOR_PROPERTIES_KHR);
    push->maxPushDescriptors = 32;
    VkPhysicalDeviceRobustness2PropertiesEXT *robustness = STRUCT(ROBUSTNESS_2_PROPERTIES_EXT);
    robustness->robustStorageBufferAccessSizeAlignment = 1;
    robustness->robustUniformBufferAccessSizeAlignment = 1;
    VkPhysicalDeviceVertexAttributeDivisorPropertiesEXT *divisor =
        STRUCT(VERTEX_ATTRIBUTE_DIVISOR_PROPERTIES_EXT);
    divisor->maxVertexAttribDivisor = UINT32_MAX;
    VkPhysicalDeviceCustomBorderColorPropertiesEXT *border =
        STRUCT(CUSTOM_BORDER_COLOR_PROPERTIES_EXT);
    border->maxCustomBorderColorSamplers = 4096;
    VkPhysicalDeviceMultiDrawPropertiesEXT *multi_draw = STRUCT(MULTI_DRAW_PROPERTIES_EXT);
    multi_draw->maxMultiDrawCount = 2048;
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT *host =
        STRUCT(EXTERNAL_MEMORY_HOST_PROPERTIES_EXT);
    host->minImportedHostPointerAlignment = 4096;
    VkPhysicalDeviceTransformFeedbackPropertiesEXT *feedback =
        STRUCT(TRANSFORM_FEEDBACK_PROPERTIES_EXT);
    *feedback = (VkPhysicalDeviceTransformFeedbackPropertiesEXT){
        .maxTransformFeedbackStreams = 4,
        .maxTransformFeedbackBuffers = 4,
        .maxTransformFeedbackBufferSize = GIBIBYTE,
        .maxTransformFeedbackStreamDataSize = 512,
        .maxTransformFeedbackBufferDataSize = 512,
        .maxTransformFeedbackBufferDataStride = 512,
        .transformFeedbackQueries = VK_TRUE,
        .transformFeedbackDraw = VK_TRUE,
    };
}

static void reset_extension_structs(void)
{
    size_t size = 0;
    for (const ExtensionStruct *row = extension_structs; row->size; row++)
        size += row->size;
    free(extension_data);
    extension_data = calloc(1, size);
    if (!extension_data)
        abort();
    char *data = extension_data;
    for (const ExtensionStruct *row = extension_structs; row->size; data += row++->size) {
        if (row->holds_features)
            switch_on(data, sizeof(VkBaseOutStructure), row->size);
    }
    set_extension_limits();
}

__attribute__((constructor)) void reset_config(void)
{
    config = defaults;
    config.properties.limits = default_limits;
    switch_on(&config.features, 0, sizeof config.features);
    switch_on(&config.features11, sizeof(VkBaseOutStructure), sizeof config.features11);
    switch_on(&config.features12, sizeof(VkBaseOutStructure), sizeof config.features12);
    switch_on(&config.features13, sizeof(VkBaseOutStructure), sizeof config.features13);
    reset_extension_structs();
}

TestDriverConfig *test_driver_config(void)
{
    return &config;
}
