#version 450
layout(push_constant) uniform Push { uint before; uint used; uint after; };
shared uint copy;

void main() { copy = used; }
