#version 450

layout(set = 0, binding = 0) uniform Object { mat4 transform; } object;
layout(push_constant) uniform Constants { vec4 shift; } constants;
layout(location = 0) in vec3 position;
layout(location = 1) in vec2 coordinates;
layout(location = 0) out vec2 texel;

void main()
{
    texel = coordinates;
    gl_Position = object.transform * vec4(position, 1) + constants.shift;
}
