#version 450

layout(set = 1, binding = 0) uniform Block { vec4 first; };

shared float sink;

void main()
{
    sink = first.x;
}
