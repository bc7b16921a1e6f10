#version 450
layout(binding = 0) buffer Data { uint value; } buffers[2];

void main() { buffers[0].value = 1; }
