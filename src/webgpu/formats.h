// WebGPU's texture format capabilities and vertex formats, looked up by VkFormat.
#pragma once

#include "webgpu/profile.h"

#include <vulkan/vulkan_core.h>

// When WebGPU allows something: never, always, or with one feature.
typedef uint8_t WebGpuSupport;
#define WEBGPU_NEVER 0
#define WEBGPU_WITH(feature) ((feature) + 1)
#define WEBGPU_ALWAYS WEBGPU_WITH(WEBGPU_FEATURE_CORE_FEATURES_AND_LIMITS)

// The feature to request, or WEBGPU_FEATURE_COUNT if none would help.
static inline WebGpuFeature webgpu_support_feature(WebGpuSupport support)
{
    return support == WEBGPU_NEVER ? WEBGPU_FEATURE_COUNT : (WebGpuFeature)(support - 1);
}

static inline bool webgpu_supports(const WebGpuProfile *profile, WebGpuSupport support)
{
    return support != WEBGPU_NEVER && profile->features[webgpu_support_feature(support)];
}

// A capability takes it as given that the format exists: r16unorm is always renderable, though
// making one needs a feature.
typedef struct {
    const char *name; // the GPUTextureFormat, or NULL if there is none
    WebGpuSupport exists;
    WebGpuSupport renderable; // as a colour or a depth-stencil attachment
    WebGpuSupport blendable;
    WebGpuSupport multisample;
    WebGpuSupport resolve;
    WebGpuSupport storage_write; // also whether storage usage is allowed at all
    WebGpuSupport storage_read;
    WebGpuSupport storage_read_write;
    WebGpuSupport filterable;
    WebGpuSupport dimension_3d;
    uint8_t render_byte_cost; // 0 unless it can be a colour attachment
    uint8_t render_alignment;
    // The aspects that can be copied to and from a buffer.
    VkImageAspectFlags copy_source;
    VkImageAspectFlags copy_destination;
    VkFormat srgb_partner; // the same format with or without sRGB, or VK_FORMAT_UNDEFINED
} WebGpuFormat;

// Takes any value and never returns NULL. A format that WebGPU lacks has no name or capability.
const WebGpuFormat *webgpu_format(VkFormat format);

// Whether WebGPU lets one be copied to, or viewed as, the other: they differ at most in sRGB.
bool webgpu_formats_compatible(VkFormat a, VkFormat b);

// What counts against maxColorAttachmentBytesPerSample. Formats that cannot be colour attachments,
// VK_FORMAT_UNDEFINED among them, cost nothing.
uint64_t webgpu_bytes_per_sample(const VkFormat *formats, uint32_t count);

// The GPUVertexFormat, or NULL if there is none.
const char *webgpu_vertex_format(VkFormat format);
