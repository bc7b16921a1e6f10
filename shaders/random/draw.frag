#version 450
#extension GL_GOOGLE_include_directive : require
#include "bindings.glsl"
layout(location = 0) out vec4 color;

void main()
{
    use_bindings();
    color = tint;
}
