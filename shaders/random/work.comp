#version 450
#extension GL_GOOGLE_include_directive : require
#include "bindings.glsl"

void main()
{
    use_bindings();
}
