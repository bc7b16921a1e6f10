#version 450

layout(push_constant) uniform Push { float first; float second; };

shared float sink;

void main()
{
    sink = first;
}
