#version 450
// options: -g
// Valid only with scalarBlockLayout.
#extension GL_EXT_scalar_block_layout : require
layout(scalar, binding = 0) buffer Points { vec3 points[4]; };

void main() { points[1] = vec3(1); }
