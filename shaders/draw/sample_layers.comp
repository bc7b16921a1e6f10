#version 450
layout(binding = 0) uniform sampler2DArray image;
shared vec4 sink;

void main()
{
    sink = textureLod(image, vec3(0), 0);
}
