#version 450
layout(location = 0) in dvec4 position;

void main()
{
    gl_Position = vec4(position);
}
