#version 450
layout(binding = 0, r32ui) uniform uimage2D image;

void main() { imageAtomicAdd(image, ivec2(0), 1); }
