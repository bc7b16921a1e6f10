#version 450
layout(location = 0) out vec4 tints[16];

void main()
{
    gl_Position = vec4(0);
    gl_PointSize = 1;
    for (int i = 0; i < 16; i++)
        tints[i] = vec4(i);
}
