#version 450
// options: -gVS
layout(location = 0) out vec4 color;

struct Light {
    vec3 position;
    float radius;
};

vec4 shade(Light light, vec2 at)
{
    return vec4(at, light.radius, 1.0);
}

void main()
{
    color = shade(Light(vec3(1.0), 2.0), gl_FragCoord.xy);
}
