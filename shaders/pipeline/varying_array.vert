#version 450
layout(location = 0) out vec4 tints[2];

void main()
{
    gl_Position = vec4(0);
    tints = vec4[](vec4(0), vec4(1));
}
