#version 450
#extension GL_EXT_shader_image_load_formatted : require
layout(binding = 0) readonly uniform image2D image;
shared vec4 copy;

void main() { copy = imageLoad(image, ivec2(0)); }
