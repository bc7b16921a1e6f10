#version 450
layout(location = 14) out vec4 tint;
out float gl_ClipDistance[5];

void main()
{
    gl_Position = vec4(0);
    tint = vec4(1);
    gl_ClipDistance[4] = 1;
}
