#version 450
layout(binding = 0, r32ui) uniform uimageBuffer texels;

void main()
{
    imageAtomicAdd(texels, 0, 1);
}
