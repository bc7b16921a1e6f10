#version 450
// options: -g
layout(binding = 0) buffer Data { float value; };

void main()
{
    value = value * 3.0;
}
