#version 450
layout(triangles, fractional_odd_spacing, cw) in;

void main()
{
    gl_Position = vec4(gl_TessCoord, 1);
}
