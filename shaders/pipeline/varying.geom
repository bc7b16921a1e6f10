#version 450
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) in vec4 tints[];

void main()
{
    gl_Position = tints[0];
    EmitVertex();
}
