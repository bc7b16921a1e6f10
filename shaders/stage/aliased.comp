#version 450
layout(binding = 0) buffer Integers { uint integer; };
layout(binding = 0) buffer Floats { float number; };

void main() { integer = uint(number); }
