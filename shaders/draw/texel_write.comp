#version 450
layout(binding = 0) writeonly uniform uimageBuffer texels;

void main()
{
    imageStore(texels, 0, uvec4(1));
}
