#version 450

layout(binding = 0, rgba8) writeonly uniform image2D target;
layout(binding = 1, rgba8) readonly uniform image2D source;

void main()
{
    imageStore(target, ivec2(0), imageLoad(source, ivec2(0)));
}
