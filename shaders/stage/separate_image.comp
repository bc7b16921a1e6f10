#version 450
#extension GL_EXT_samplerless_texture_functions : require
layout(binding = 0) uniform texture2D image;
shared vec4 copy;

void main() { copy = texelFetch(image, ivec2(0), 0); }
