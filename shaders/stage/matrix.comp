#version 450
layout(binding = 0) uniform Data { mat3 transform; };
shared float result;

void main()
{
    result = transform[1].y * 3.0;
}
