// What these return is released when the test ends.
#pragma once

#include "shader/reflection.h"
#include "support/test.h"

extern const ShaderOptions VULKAN_1_3;

// The start of a compute shader's assembly. Decorations, then COMPUTE_TYPES, may follow.
#define COMPUTE_HEADER \
    "OpCapability Shader\n OpMemoryModel Logical GLSL450\n" \
    "OpEntryPoint GLCompute %main \"main\"\n OpExecutionMode %main LocalSize 1 1 1\n"
#define COMPUTE_TYPES \
    "%void = OpTypeVoid\n %action = OpTypeFunction %void\n %uint = OpTypeInt 32 0\n" \
    "%int = OpTypeInt 32 1\n %bool = OpTypeBool\n"
#define COMPUTE_MAIN(body) \
    "%main = OpFunction %void None %action\n %start = OpLabel\n" body "OpReturn\n OpFunctionEnd\n"

Spirv assemble(const char *text); // as SPIR-V 1.0
const ShaderCode *kept(const ShaderCode *code);
const ShaderCode *code_with(Spirv spirv, const ShaderOptions *options);
const ShaderCode *code_of(Spirv spirv);
// Of the first entry point.
const ShaderReflection *reflection_of(const ShaderCode *code,
                                      const VkSpecializationInfo *specialization);
// Of a valid shader of shaders/reflection.
const ShaderReflection *reflect_file(const char *name, const VkSpecializationInfo *specialization);
// Gives 4-byte values to the constants 0 to `count` - 1.
const VkSpecializationInfo *specialize(uint32_t count, const uint32_t *values);
// The first instruction with that opcode.
uint32_t *find_instruction(Spirv spirv, SpvOp op);
