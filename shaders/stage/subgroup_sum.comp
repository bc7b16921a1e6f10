#version 450
// options: --target-env vulkan1.1
#extension GL_KHR_shader_subgroup_arithmetic : require
shared uint value;

void main() { value = subgroupAdd(value); }
