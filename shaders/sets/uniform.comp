#version 450

layout(binding = 0) uniform Block { vec4 first; vec4 second; };

shared float sink;

void main()
{
    sink = first.x;
}
