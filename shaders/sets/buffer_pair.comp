#version 450

layout(binding = 0) buffer Target { float target; };
layout(binding = 1) readonly buffer Source { float source; };

void main()
{
    target = source;
}
