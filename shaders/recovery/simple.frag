#version 450
layout(location = 0) in vec2 position;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler2D tiles;
layout(push_constant) uniform Scene { float scroll; };

void main()
{
    color = texture(tiles, position + scroll);
}
