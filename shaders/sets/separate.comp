#version 450

layout(set = 0, binding = 0) uniform texture2D image;
layout(set = 1, binding = 0) uniform sampler filtering;

shared float sink;

void main()
{
    sink = textureLod(sampler2D(image, filtering), vec2(0), 0).x;
}
