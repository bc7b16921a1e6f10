#version 450
#extension GL_GOOGLE_include_directive : require
#include "bindings.glsl"
layout(local_size_x_id = 0) in;

void main()
{
    use_bindings();
}
