#version 450
layout(binding = 0) uniform Block { uint value; } blocks[1];
shared uint kept;

void main()
{
    kept = blocks[0].value;
}
