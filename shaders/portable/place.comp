#version 450
// Turns each card into the six vertices of two triangles.

layout(local_size_x = 6) in;

struct Card {
    vec4 place; // centre, depth, and the sideways drift of a frame
    vec4 tint;
};
struct Vertex {
    vec4 position;
    vec4 tint;
    vec2 uv;
};

layout(binding = 0) uniform Frame { float number; } frame;
layout(binding = 1) readonly buffer Cards { Card cards[]; };
layout(binding = 2) buffer Vertices { Vertex vertices[]; };

const vec2 corners[6] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};

void main()
{
    Card card = cards[gl_WorkGroupID.x];
    vec2 corner = corners[gl_LocalInvocationID.x];
    vec2 centre = card.place.xy + vec2(card.place.w * frame.number, 0);
    vec4 position = vec4(centre + corner - 0.5, card.place.z, 1);
    vertices[gl_GlobalInvocationID.x] = Vertex(position, card.tint, corner);
}
