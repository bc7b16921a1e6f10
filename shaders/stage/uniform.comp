#version 450
layout(set = 0, binding = 0) uniform Data { uint value; };
shared uint copy;

void main() { copy = value; }
