#version 450
// One of each kind of descriptor, and one that only an uncalled function uses.
layout(constant_id = 3) const int LAYERS = 2;

layout(set = 0, binding = 0) uniform Camera { mat4 view; vec3 eye; } camera;
layout(set = 0, binding = 1) readonly buffer Lights { uint count; vec4 colors[]; } lights;
layout(set = 0, binding = 2) buffer Counters { uint hits; };
layout(set = 1, binding = 0) uniform sampler2DArray layers[LAYERS * 2];
layout(set = 1, binding = 1) uniform texture2D shadow_map;
layout(set = 1, binding = 2) uniform samplerShadow comparer;
layout(set = 1, binding = 3, rg32ui) writeonly uniform uimage3D volume;
layout(set = 1, binding = 4) uniform isampler2DMS multisampled;
layout(set = 2, binding = 0) uniform samplerBuffer texels;
layout(set = 2, binding = 1, r32f) uniform imageBuffer stored_texels;
layout(set = 2, binding = 2, input_attachment_index = 1) uniform subpassInput previous;
layout(set = 3, binding = 0) uniform sampler2D unused;

layout(location = 0) out vec4 color;

vec4 uncalled() { return texture(unused, vec2(0)); }

void main()
{
    color = camera.view[0] + lights.colors[lights.count];
    atomicAdd(hits, 1);
    color += texture(layers[1], vec3(0)) + textureGather(layers[lights.count], vec3(0));
    color += texture(sampler2DShadow(shadow_map, comparer), vec3(0));
    imageStore(volume, ivec3(0), uvec4(1));
    color += textureSamples(multisampled);
    color += texelFetch(texels, 0) + imageLoad(stored_texels, 0) + subpassLoad(previous);
}
