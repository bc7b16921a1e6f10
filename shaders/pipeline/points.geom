#version 450
layout(triangles) in;
layout(points, max_vertices = 1) out;

void main()
{
    gl_Position = gl_in[0].gl_Position;
    gl_PointSize = 1;
    gl_PrimitiveID = gl_PrimitiveIDIn;
    gl_Layer = 0;
    EmitVertex();
}
