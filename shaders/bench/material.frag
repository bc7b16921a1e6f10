#version 450

layout(set = 0, binding = 1) uniform texture2D albedo;
layout(set = 0, binding = 2) uniform sampler filtering;
layout(location = 0) in vec2 texel;
layout(location = 0) out vec4 color;

void main()
{
    color = texture(sampler2D(albedo, filtering), texel);
}
