#version 450

layout(binding = 0) uniform sampler2D image;

shared float sink;

void main()
{
    sink = textureLod(image, vec2(0), 0).x;
}
