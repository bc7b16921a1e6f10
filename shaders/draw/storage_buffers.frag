#version 450
layout(binding = 0) buffer Written { vec4 written; };
layout(binding = 1) readonly buffer Read { vec4 source; };

void main()
{
    written = source;
}
