#version 450
layout(binding = 0) uniform sampler2D image;
shared vec4 sink;

void main()
{
    sink = textureLodOffset(image, vec2(0), 0, ivec2(1));
}
