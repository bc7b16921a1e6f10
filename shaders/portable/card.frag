#version 450

// WebGPU binds a texture and its sampler separately.
layout(binding = 3) uniform texture2D pattern;
layout(binding = 4) uniform sampler nearest;

layout(location = 0) in vec4 card_tint;
layout(location = 1) in vec2 card_uv;
layout(location = 0) out vec4 color;

void main()
{
    color = card_tint * texture(sampler2D(pattern, nearest), card_uv);
}
