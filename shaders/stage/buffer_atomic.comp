#version 450
layout(binding = 0) buffer Data { uint value; };
layout(binding = 7) buffer Unused { uint unused; };

void main() { atomicAdd(value, 1); }
