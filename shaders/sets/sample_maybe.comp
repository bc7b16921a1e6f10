#version 450

layout(binding = 0) uniform sampler2D image;

shared float sink;

void main()
{
    if (gl_WorkGroupID.x > 7)
        sink = textureLod(image, vec2(0), 0).x;
}
