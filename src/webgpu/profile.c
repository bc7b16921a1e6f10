#include "webgpu/profile.h"

#include "util/macros.h"

#include <string.h>

const char *const webgpu_feature_names[WEBGPU_FEATURE_COUNT] = {
    [WEBGPU_FEATURE_CORE_FEATURES_AND_LIMITS] = "core-features-and-limits",
    [WEBGPU_FEATURE_DEPTH_CLIP_CONTROL] = "depth-clip-control",
    [WEBGPU_FEATURE_DEPTH32FLOAT_STENCIL8] = "depth32float-stencil8",
    [WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC] = "texture-compression-bc",
    [WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC_SLICED_3D] = "texture-compression-bc-sliced-3d",
    [WEBGPU_FEATURE_TEXTURE_COMPRESSION_ETC2] = "texture-compression-etc2",
    [WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC] = "texture-compression-astc",
    [WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC_SLICED_3D] = "texture-compression-astc-sliced-3d",
    [WEBGPU_FEATURE_TIMESTAMP_QUERY] = "timestamp-query",
    [WEBGPU_FEATURE_INDIRECT_FIRST_INSTANCE] = "indirect-first-instance",
    [WEBGPU_FEATURE_SHADER_F16] = "shader-f16",
    [WEBGPU_FEATURE_RG11B10UFLOAT_RENDERABLE] = "rg11b10ufloat-renderable",
    [WEBGPU_FEATURE_BGRA8UNORM_STORAGE] = "bgra8unorm-storage",
    [WEBGPU_FEATURE_FLOAT32_FILTERABLE] = "float32-filterable",
    [WEBGPU_FEATURE_FLOAT32_BLENDABLE] = "float32-blendable",
    [WEBGPU_FEATURE_CLIP_DISTANCES] = "clip-distances",
    [WEBGPU_FEATURE_DUAL_SOURCE_BLENDING] = "dual-source-blending",
    [WEBGPU_FEATURE_SUBGROUPS] = "subgroups",
    [WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1] = "texture-formats-tier1",
    [WEBGPU_FEATURE_TEXTURE_FORMATS_TIER2] = "texture-formats-tier2",
    [WEBGPU_FEATURE_PRIMITIVE_INDEX] = "primitive-index",
    [WEBGPU_FEATURE_TEXTURE_COMPONENT_SWIZZLE] = "texture-component-swizzle",
    [WEBGPU_FEATURE_SUBGROUP_SIZE_CONTROL] = "subgroup-size-control",
};

#define SMALLEST_ALIGNMENT 32

#define MAXIMUM(value) LIMIT_CLASS_MAXIMUM, value, UINT32_MAX
#define MAXIMUM_64(value) LIMIT_CLASS_MAXIMUM, value, UINT64_MAX
#define ALIGNMENT(value) LIMIT_CLASS_ALIGNMENT, value, UINT32_MAX

const WebGpuLimitInfo webgpu_limits[WEBGPU_LIMIT_COUNT] = {
    [WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_1D] = {"maxTextureDimension1D", MAXIMUM(8192)},
    [WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_2D] = {"maxTextureDimension2D", MAXIMUM(8192)},
    [WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_3D] = {"maxTextureDimension3D", MAXIMUM(2048)},
    [WEBGPU_LIMIT_MAX_TEXTURE_ARRAY_LAYERS] = {"maxTextureArrayLayers", MAXIMUM(256)},
    [WEBGPU_LIMIT_MAX_BIND_GROUPS] = {"maxBindGroups", MAXIMUM(4)},
    [WEBGPU_LIMIT_MAX_BIND_GROUPS_PLUS_VERTEX_BUFFERS] = {"maxBindGroupsPlusVertexBuffers",
                                                          MAXIMUM(24)},
    [WEBGPU_LIMIT_MAX_IMMEDIATE_SIZE] = {"maxImmediateSize", MAXIMUM(64)},
    [WEBGPU_LIMIT_MAX_BINDINGS_PER_BIND_GROUP] = {"maxBindingsPerBindGroup", MAXIMUM(1000)},
    [WEBGPU_LIMIT_MAX_DYNAMIC_UNIFORM_BUFFERS_PER_PIPELINE_LAYOUT] =
        {"maxDynamicUniformBuffersPerPipelineLayout", MAXIMUM(8)},
    [WEBGPU_LIMIT_MAX_DYNAMIC_STORAGE_BUFFERS_PER_PIPELINE_LAYOUT] =
        {"maxDynamicStorageBuffersPerPipelineLayout", MAXIMUM(4)},
    [WEBGPU_LIMIT_MAX_SAMPLED_TEXTURES_PER_SHADER_STAGE] = {"maxSampledTexturesPerShaderStage",
                                                            MAXIMUM(16)},
    [WEBGPU_LIMIT_MAX_SAMPLERS_PER_SHADER_STAGE] = {"maxSamplersPerShaderStage", MAXIMUM(16)},
    [WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_PER_SHADER_STAGE] = {"maxStorageBuffersPerShaderStage",
                                                           MAXIMUM(8)},
    [WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_VERTEX_STAGE] = {"maxStorageBuffersInVertexStage",
                                                          MAXIMUM(8)},
    [WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_FRAGMENT_STAGE] = {"maxStorageBuffersInFragmentStage",
                                                            MAXIMUM(8)},
    [WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_PER_SHADER_STAGE] = {"maxStorageTexturesPerShaderStage",
                                                            MAXIMUM(4)},
    [WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_VERTEX_STAGE] = {"maxStorageTexturesInVertexStage",
                                                           MAXIMUM(4)},
    [WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_FRAGMENT_STAGE] = {"maxStorageTexturesInFragmentStage",
                                                             MAXIMUM(4)},
    [WEBGPU_LIMIT_MAX_UNIFORM_BUFFERS_PER_SHADER_STAGE] = {"maxUniformBuffersPerShaderStage",
                                                           MAXIMUM(12)},
    [WEBGPU_LIMIT_MAX_UNIFORM_BUFFER_BINDING_SIZE] = {"maxUniformBufferBindingSize",
                                                      MAXIMUM_64(65536)},
    [WEBGPU_LIMIT_MAX_STORAGE_BUFFER_BINDING_SIZE] = {"maxStorageBufferBindingSize",
                                                      MAXIMUM_64(134217728)},
    [WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT] = {"minUniformBufferOffsetAlignment",
                                                          ALIGNMENT(256)},
    [WEBGPU_LIMIT_MIN_STORAGE_BUFFER_OFFSET_ALIGNMENT] = {"minStorageBufferOffsetAlignment",
                                                          ALIGNMENT(256)},
    [WEBGPU_LIMIT_MAX_VERTEX_BUFFERS] = {"maxVertexBuffers", MAXIMUM(8)},
    [WEBGPU_LIMIT_MAX_BUFFER_SIZE] = {"maxBufferSize", MAXIMUM_64(268435456)},
    [WEBGPU_LIMIT_MAX_VERTEX_ATTRIBUTES] = {"maxVertexAttributes", MAXIMUM(16)},
    [WEBGPU_LIMIT_MAX_VERTEX_BUFFER_ARRAY_STRIDE] = {"maxVertexBufferArrayStride", MAXIMUM(2048)},
    [WEBGPU_LIMIT_MAX_INTER_STAGE_SHADER_VARIABLES] = {"maxInterStageShaderVariables", MAXIMUM(16)},
    [WEBGPU_LIMIT_MAX_COLOR_ATTACHMENTS] = {"maxColorAttachments", MAXIMUM(8)},
    [WEBGPU_LIMIT_MAX_COLOR_ATTACHMENT_BYTES_PER_SAMPLE] = {"maxColorAttachmentBytesPerSample",
                                                            MAXIMUM(32)},
    [WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_STORAGE_SIZE] = {"maxComputeWorkgroupStorageSize",
                                                         MAXIMUM(16384)},
    [WEBGPU_LIMIT_MAX_COMPUTE_INVOCATIONS_PER_WORKGROUP] = {"maxComputeInvocationsPerWorkgroup",
                                                            MAXIMUM(256)},
    [WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_X] = {"maxComputeWorkgroupSizeX", MAXIMUM(256)},
    [WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_Y] = {"maxComputeWorkgroupSizeY", MAXIMUM(256)},
    [WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_Z] = {"maxComputeWorkgroupSizeZ", MAXIMUM(64)},
    [WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUPS_PER_DIMENSION] = {"maxComputeWorkgroupsPerDimension",
                                                           MAXIMUM(65535)},
};

static const struct {
    WebGpuFeature feature;
    WebGpuFeature implied;
} implications[] = {
    {WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC_SLICED_3D, WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC},
    {WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC_SLICED_3D, WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC},
    {WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1, WEBGPU_FEATURE_RG11B10UFLOAT_RENDERABLE},
    {WEBGPU_FEATURE_TEXTURE_FORMATS_TIER2, WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1},
    {WEBGPU_FEATURE_SUBGROUP_SIZE_CONTROL, WEBGPU_FEATURE_SUBGROUPS},
};

// On a core device the limits of a row always have one value.
static const WebGpuLimit tied_limits[][3] = {
    {WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_PER_SHADER_STAGE,
     WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_VERTEX_STAGE,
     WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_FRAGMENT_STAGE},
    {WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_PER_SHADER_STAGE,
     WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_VERTEX_STAGE,
     WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_FRAGMENT_STAGE},
};

WebGpuFeature webgpu_find_feature(const char *name)
{
    WebGpuFeature feature = 0;
    while (feature < WEBGPU_FEATURE_COUNT && strcmp(webgpu_feature_names[feature], name) != 0)
        feature++;
    return feature;
}

WebGpuLimit webgpu_find_limit(const char *name)
{
    WebGpuLimit limit = 0;
    while (limit < WEBGPU_LIMIT_COUNT && strcmp(webgpu_limits[limit].name, name) != 0)
        limit++;
    return limit;
}

bool webgpu_limit_is_better(WebGpuLimit limit, uint64_t value, uint64_t other)
{
    return webgpu_limits[limit].limit_class == LIMIT_CLASS_MAXIMUM ? value > other : value < other;
}

bool webgpu_limit_is_valid(WebGpuLimit limit, uint64_t value)
{
    const WebGpuLimitInfo *info = &webgpu_limits[limit];
    bool power_of_two = value != 0 && (value & (value - 1)) == 0;
    return value <= info->highest_value &&
           (info->limit_class == LIMIT_CLASS_MAXIMUM || power_of_two);
}

bool webgpu_limit_is_obtainable(WebGpuLimit limit, uint64_t value)
{
    return webgpu_limit_is_valid(limit, value) &&
           (webgpu_limits[limit].limit_class == LIMIT_CLASS_MAXIMUM || value >= SMALLEST_ALIGNMENT);
}

WebGpuProfile webgpu_default_profile(void)
{
    WebGpuProfile profile = {.features[WEBGPU_FEATURE_CORE_FEATURES_AND_LIMITS] = true};
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++)
        profile.limits[limit] = webgpu_limits[limit].default_value;
    return profile;
}

void webgpu_request_feature(WebGpuProfile *profile, WebGpuFeature feature)
{
    profile->features[feature] = true;
    for (size_t i = 0; i < COUNT_OF(implications); i++)
        if (implications[i].feature == feature)
            webgpu_request_feature(profile, implications[i].implied);
}

bool webgpu_request_limit(WebGpuProfile *profile, WebGpuLimit limit, uint64_t value)
{
    if (!webgpu_limit_is_valid(limit, value))
        return false;
    if (!webgpu_limit_is_better(limit, value, profile->limits[limit]))
        return true;

    profile->limits[limit] = value;
    for (size_t i = 0; i < COUNT_OF(tied_limits); i++) {
        const WebGpuLimit *tied = tied_limits[i];
        if (limit == tied[0] || limit == tied[1] || limit == tied[2])
            profile->limits[tied[0]] = profile->limits[tied[1]] = profile->limits[tied[2]] = value;
    }
    return true;
}
