#version 450
layout(binding = 0) uniform sampler2D image;
shared vec4 sink;

void main()
{
    sink = textureProjLod(image, vec3(1), 0);
}
