#version 450

layout(location = 0) in vec4 position;
layout(location = 1) in vec4 tint;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec4 card_tint;
layout(location = 1) out vec2 card_uv;

void main()
{
    gl_Position = position;
    card_tint = tint;
    card_uv = uv;
}
