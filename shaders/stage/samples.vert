#version 450
#extension GL_EXT_samplerless_texture_functions : require
layout(binding = 0) uniform texture2D image;

void main() { gl_Position = texelFetch(image, ivec2(0), 0); }
