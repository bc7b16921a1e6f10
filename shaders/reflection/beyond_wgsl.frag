#version 450
// options: --target-env vulkan1.1
#extension GL_KHR_shader_subgroup_arithmetic : require
#extension GL_EXT_shader_explicit_arithmetic_types : require
layout(binding = 0, r32ui) uniform uimage2D counters;
layout(location = 0) in float value;
layout(location = 0, index = 0) out vec4 color;
layout(location = 0, index = 1) out vec4 weight;

void main()
{
    imageAtomicAdd(counters, ivec2(0), 1);
    color = vec4(gl_PointCoord, interpolateAtCentroid(value), subgroupAdd(value));
    weight = vec4(float16_t(value) * 2.0hf, int16_t(value) * 2s, gl_PrimitiveID, 0);
}
