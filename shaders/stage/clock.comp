#version 450
#extension GL_ARB_shader_clock : require
shared uvec2 value;

void main() { value = clock2x32ARB(); }
