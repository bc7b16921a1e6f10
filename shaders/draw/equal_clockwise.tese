#version 450
layout(triangles, equal_spacing, cw) in;

void main()
{
    gl_Position = vec4(gl_TessCoord, 1);
}
