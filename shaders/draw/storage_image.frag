#version 450
layout(binding = 0, rgba8) writeonly uniform image2D written;

void main()
{
    imageStore(written, ivec2(0), vec4(1));
}
