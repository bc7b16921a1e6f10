#version 450
#extension GL_EXT_nonuniform_qualifier : require
#extension GL_EXT_samplerless_texture_functions : require

layout(set = 0, binding = 0) uniform texture2D textures[];
shared vec4 texel;

void main()
{
    texel = texelFetch(textures[gl_WorkGroupID.x], ivec2(0), 0);
}
