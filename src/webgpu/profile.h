// WebGPU's features and limits, and the set of them that a device was asked to have.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The edition of the WebGPU specification that the tables of this folder follow.
#define WEBGPU_SPECIFICATION_DATE "2026-08-19"

typedef enum {
    WEBGPU_FEATURE_CORE_FEATURES_AND_LIMITS,
    WEBGPU_FEATURE_DEPTH_CLIP_CONTROL,
    WEBGPU_FEATURE_DEPTH32FLOAT_STENCIL8,
    WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC,
    WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC_SLICED_3D,
    WEBGPU_FEATURE_TEXTURE_COMPRESSION_ETC2,
    WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC,
    WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC_SLICED_3D,
    WEBGPU_FEATURE_TIMESTAMP_QUERY,
    WEBGPU_FEATURE_INDIRECT_FIRST_INSTANCE,
    WEBGPU_FEATURE_SHADER_F16,
    WEBGPU_FEATURE_RG11B10UFLOAT_RENDERABLE,
    WEBGPU_FEATURE_BGRA8UNORM_STORAGE,
    WEBGPU_FEATURE_FLOAT32_FILTERABLE,
    WEBGPU_FEATURE_FLOAT32_BLENDABLE,
    WEBGPU_FEATURE_CLIP_DISTANCES,
    WEBGPU_FEATURE_DUAL_SOURCE_BLENDING,
    WEBGPU_FEATURE_SUBGROUPS,
    WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1,
    WEBGPU_FEATURE_TEXTURE_FORMATS_TIER2,
    WEBGPU_FEATURE_PRIMITIVE_INDEX,
    WEBGPU_FEATURE_TEXTURE_COMPONENT_SWIZZLE,
    WEBGPU_FEATURE_SUBGROUP_SIZE_CONTROL,
    WEBGPU_FEATURE_COUNT
} WebGpuFeature;

typedef enum {
    WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_1D,
    WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_2D,
    WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_3D,
    WEBGPU_LIMIT_MAX_TEXTURE_ARRAY_LAYERS,
    WEBGPU_LIMIT_MAX_BIND_GROUPS,
    WEBGPU_LIMIT_MAX_BIND_GROUPS_PLUS_VERTEX_BUFFERS,
    WEBGPU_LIMIT_MAX_IMMEDIATE_SIZE,
    WEBGPU_LIMIT_MAX_BINDINGS_PER_BIND_GROUP,
    WEBGPU_LIMIT_MAX_DYNAMIC_UNIFORM_BUFFERS_PER_PIPELINE_LAYOUT,
    WEBGPU_LIMIT_MAX_DYNAMIC_STORAGE_BUFFERS_PER_PIPELINE_LAYOUT,
    WEBGPU_LIMIT_MAX_SAMPLED_TEXTURES_PER_SHADER_STAGE,
    WEBGPU_LIMIT_MAX_SAMPLERS_PER_SHADER_STAGE,
    WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_PER_SHADER_STAGE,
    WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_VERTEX_STAGE,
    WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_FRAGMENT_STAGE,
    WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_PER_SHADER_STAGE,
    WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_VERTEX_STAGE,
    WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_IN_FRAGMENT_STAGE,
    WEBGPU_LIMIT_MAX_UNIFORM_BUFFERS_PER_SHADER_STAGE,
    WEBGPU_LIMIT_MAX_UNIFORM_BUFFER_BINDING_SIZE,
    WEBGPU_LIMIT_MAX_STORAGE_BUFFER_BINDING_SIZE,
    WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT,
    WEBGPU_LIMIT_MIN_STORAGE_BUFFER_OFFSET_ALIGNMENT,
    WEBGPU_LIMIT_MAX_VERTEX_BUFFERS,
    WEBGPU_LIMIT_MAX_BUFFER_SIZE,
    WEBGPU_LIMIT_MAX_VERTEX_ATTRIBUTES,
    WEBGPU_LIMIT_MAX_VERTEX_BUFFER_ARRAY_STRIDE,
    WEBGPU_LIMIT_MAX_INTER_STAGE_SHADER_VARIABLES,
    WEBGPU_LIMIT_MAX_COLOR_ATTACHMENTS,
    WEBGPU_LIMIT_MAX_COLOR_ATTACHMENT_BYTES_PER_SAMPLE,
    WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_STORAGE_SIZE,
    WEBGPU_LIMIT_MAX_COMPUTE_INVOCATIONS_PER_WORKGROUP,
    WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_X,
    WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_Y,
    WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_Z,
    WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUPS_PER_DIMENSION,
    WEBGPU_LIMIT_COUNT
} WebGpuLimit;

typedef enum {
    LIMIT_CLASS_MAXIMUM,   // higher is better
    LIMIT_CLASS_ALIGNMENT, // lower is better, and it is a power of two
} LimitClass;

typedef struct {
    const char *name; // such as "maxBindGroups"
    LimitClass limit_class;
    uint64_t default_value;
    uint64_t highest_value; // the most that the limit's type holds
} WebGpuLimitInfo;

// Such as "shader-f16".
extern const char *const webgpu_feature_names[WEBGPU_FEATURE_COUNT];
extern const WebGpuLimitInfo webgpu_limits[WEBGPU_LIMIT_COUNT];

// Return the _COUNT value for an unknown name.
WebGpuFeature webgpu_find_feature(const char *name);
WebGpuLimit webgpu_find_limit(const char *name);

// Whether `value` allows more than `other` does.
bool webgpu_limit_is_better(WebGpuLimit limit, uint64_t value, uint64_t other);
// Whether the limit can have this value: it fits the type, and an alignment is a power of two.
bool webgpu_limit_is_valid(WebGpuLimit limit, uint64_t value);
// Whether the specification also lets an adapter offer it.
bool webgpu_limit_is_obtainable(WebGpuLimit limit, uint64_t value);

typedef struct {
    bool features[WEBGPU_FEATURE_COUNT];
    uint64_t limits[WEBGPU_LIMIT_COUNT];
} WebGpuProfile;

// What requestDevice gives on a core adapter when it is asked for nothing.
WebGpuProfile webgpu_default_profile(void);
// Enables the feature and those it implies.
void webgpu_request_feature(WebGpuProfile *profile, WebGpuFeature feature);
// Improves the limit and those that follow it. A value that is no better changes nothing.
// Returns false, and changes nothing, if the value is not valid for the limit.
bool webgpu_request_limit(WebGpuProfile *profile, WebGpuLimit limit, uint64_t value);
