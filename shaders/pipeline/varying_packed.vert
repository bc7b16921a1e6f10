#version 450
layout(location = 0) out vec2 low;
layout(location = 0, component = 2) out vec2 high;

void main()
{
    gl_Position = vec4(0);
    low = high = vec2(1);
}
