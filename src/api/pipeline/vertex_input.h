// What a vertex input state asks of the bound vertex buffers, be it a pipeline's or dynamic.
#pragma once

#include "shader/reflection.h"

// Bindings and locations from here on are not tracked. No device has more.
#define VERTEX_SLOT_LIMIT 64

typedef struct {
    uint32_t stride;
    uint32_t divisor; // 1 unless the app gives another
    // How far the attributes reach into one element: those that the shader reads, and all.
    uint32_t read_extent;
    uint32_t described_extent;
    // The attributes that the shader reads are aligned if the stride, and the element's address
    // plus `phase`, are multiples of `alignment`, which is a power of two.
    uint8_t alignment;
    uint8_t phase;
    bool never_aligned; // no address suits all of them
    bool per_instance;
} VertexBinding;

// Zeroed, it has no bindings. Masks have a bit for each binding or location.
typedef struct {
    uint64_t described_bindings;
    uint64_t read_bindings; // those that feed a location that the shader reads
    uint64_t described_locations;
    VertexBinding bindings[VERTEX_SLOT_LIMIT]; // by binding number
} VertexInput;

// The locations of the inputs that a vertex shader statically uses. None for NULL.
uint64_t vertex_locations_read(const ShaderReflection *shader);

// Add all bindings first. Both ignore what lies beyond VERTEX_SLOT_LIMIT.
void vertex_input_add_binding(VertexInput *input, uint32_t binding, uint32_t stride,
                              VkVertexInputRate rate, uint32_t divisor);
void vertex_input_add_attribute(VertexInput *input, VkVertexInputAttributeDescription attribute,
                                uint64_t locations_read);

// What an attribute's address must be a multiple of.
uint32_t vertex_format_alignment(VkFormat format);
