#version 450
// options: --target-env vulkan1.2
#extension GL_EXT_nonuniform_qualifier : require

layout(binding = 0) uniform Block { float value; } blocks[];

shared float sink;

void main()
{
    sink = blocks[gl_WorkGroupID.x].value;
}
