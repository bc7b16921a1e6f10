#version 450
layout(location = 0) out vec3 tint;

void main()
{
    gl_Position = vec4(0);
    tint = vec3(1);
}
