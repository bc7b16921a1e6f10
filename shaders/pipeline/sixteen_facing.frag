#version 450
layout(location = 0) in vec4 tints[16];
layout(location = 0) out vec4 color;

void main()
{
    color = gl_FrontFacing ? tints[15] : tints[0];
}
