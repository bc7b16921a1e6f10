#version 450
// Three vertices make a triangle that covers the viewport.
void main()
{
    gl_Position = vec4((gl_VertexIndex & 1) * 4 - 1, (gl_VertexIndex & 2) * 2 - 1, 0.5, 1);
}
