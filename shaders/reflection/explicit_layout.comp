#version 450
// options: --target-env vulkan1.2
#extension GL_EXT_shared_memory_block : require
shared Small { vec3 a; } small;
shared Large { float b; vec3 c; } large;

void main() { small.a = large.c; }
