#version 450
#extension GL_EXT_shader_explicit_arithmetic_types_float16 : require
shared float16_t value;

void main() { value *= value; }
