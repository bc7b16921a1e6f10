#version 450
layout(vertices = 3) out;
layout(location = 0) in vec2 corner[];
layout(location = 0) out vec2 passed_corner[];
layout(location = 1) patch out float weights[2];

void main()
{
    passed_corner[gl_InvocationID] = corner[gl_InvocationID];
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    weights[0] = 1;
}
