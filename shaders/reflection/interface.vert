#version 450
layout(location = 0) in vec3 position;
layout(location = 1) in mat2 transform;
layout(location = 3) in dvec3 precise_position;
layout(location = 5) in uint ignored;

layout(location = 0, component = 2) flat out ivec2 cell;
layout(location = 1) out Varyings { noperspective vec2 uv[2]; layout(location = 6) centroid float fog; };

layout(push_constant) uniform Push {
    layout(offset = 16) float unread;
    layout(offset = 32) vec4 offset;
    mat3 rotation;
    float last;
} push;

out gl_PerVertex { vec4 gl_Position; float gl_PointSize; float gl_ClipDistance[3]; float gl_CullDistance[1]; };

void main()
{
    gl_Position = vec4(push.rotation * position + vec3(precise_position), push.offset.y);
    gl_PointSize = 1.0;
    gl_ClipDistance[2] = 0.0;
    cell = ivec2(gl_VertexIndex);
    uv[0] = transform[0];
}
