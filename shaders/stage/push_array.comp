#version 450
layout(push_constant) uniform Push { uint values[3]; };
shared uint copy;

void main() { copy = values[1]; }
