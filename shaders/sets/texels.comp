#version 450

layout(binding = 0) uniform usamplerBuffer texels;

shared float sink;

void main()
{
    sink = float(texelFetch(texels, 0).x);
}
