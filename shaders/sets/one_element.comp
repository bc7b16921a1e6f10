#version 450

layout(binding = 0) uniform Block { float value; } blocks[3];

shared float sink;

void main()
{
    sink = blocks[1].value;
}
