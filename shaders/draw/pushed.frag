#version 450
layout(push_constant) uniform Pushed { vec4 pushed; };
layout(location = 0) out vec4 color;

void main()
{
    color = pushed;
}
