#version 450
#extension GL_EXT_samplerless_texture_functions : require
layout(binding = 0) uniform texture2D image;
layout(location = 0) out vec4 color;

void main() { color = texelFetch(image, ivec2(0), 0); }
