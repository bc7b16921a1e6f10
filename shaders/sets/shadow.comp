#version 450

layout(binding = 0) uniform sampler2DShadow image;

shared float sink;

void main()
{
    sink = textureLod(image, vec3(0), 0);
}
