#version 450
layout(binding = 0) buffer Data { vec4 value; };

void main() { gl_Position = value++; }
