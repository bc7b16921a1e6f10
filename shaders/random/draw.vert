#version 450
layout(location = 0) in vec4 position;
layout(push_constant) uniform Pushed { vec4 shift; };

void main()
{
    gl_Position = position + shift;
}
