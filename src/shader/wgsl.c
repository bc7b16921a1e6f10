// What an entry point uses that WGSL lacks, or has only as an optional feature.
#include "shader/analysis.h"

#include <spirv/unified1/GLSL.std.450.h>

static void keep_first(const char **gap, const char *phrase)
{
    if (!*gap)
        *gap = phrase;
}

void note_wgsl_type(Analysis *analysis, uint32_t type)
{
    const TypeFacts *facts = &facts_of(analysis, type)->type;
    keep_first(&analysis->result->wgsl_lacks.type, facts->wgsl_lacks);
    if (facts->has_half_floats)
        analysis->result->webgpu_needs |= SHADER_NEEDS_F16;
}

void note_wgsl_atomic(Analysis *analysis, uint32_t pointer)
{
    const SpirvModule *spirv = analysis->spirv;
    SpirvInstruction type = spirv_definition(spirv, spirv_type_of(spirv, pointer));
    Scalar scalar = scalar_of(spirv, spirv_word(type, 3));
    const char **gap = &analysis->result->wgsl_lacks.atomic;
    if (spirv_word(type, 2) == SpvStorageClassImage)
        keep_first(gap, "atomics on images");
    else if (scalar.type == SHADER_TYPE_FLOAT)
        keep_first(gap, "atomics on floats");
    else if (scalar.width == 64)
        keep_first(gap, "64-bit atomics");
    else if (spirv_word(type, 2) == SpvStorageClassPhysicalStorageBuffer)
        keep_first(gap, "atomics through buffer device addresses");
}

static const char *operation_that_wgsl_lacks(SpvOp op)
{
    static const struct {
        SpvOp first;
        SpvOp last;
        const char *phrase;
    } operations[] = {
        {SpvOpImageQueryLod, SpvOpImageQueryLod, "LOD queries"},
        {SpvOpImageSparseSampleImplicitLod, SpvOpImageSparseTexelsResident, "sparse residency"},
        {SpvOpImageSparseRead, SpvOpImageSparseRead, "sparse residency"},
        {SpvOpGroupNonUniformRotateKHR, SpvOpGroupNonUniformRotateKHR, "subgroup rotation"},
        {SpvOpTraceRayKHR, SpvOpTraceRayKHR, "ray tracing"},
        {SpvOpRayQueryInitializeKHR, SpvOpRayQueryGetIntersectionTypeKHR, "ray queries"},
        {SpvOpReadClockKHR, SpvOpReadClockKHR, "shader clocks"},
        {SpvOpImageSampleFootprintNV, SpvOpImageSampleFootprintNV, "texel footprint queries"},
        {SpvOpGroupNonUniformPartitionNV, SpvOpGroupNonUniformPartitionNV, "subgroup partitions"},
        {SpvOpBeginInvocationInterlockEXT, SpvOpEndInvocationInterlockEXT, "fragment interlock"},
        {SpvOpIsHelperInvocationEXT, SpvOpIsHelperInvocationEXT, "tests for helper invocations"},
    };
    for (size_t i = 0; i < COUNT_OF(operations) && operations[i].first <= op; i++) {
        if (op <= operations[i].last)
            return operations[i].phrase;
    }
    return NULL;
}

static const char *image_operand_that_wgsl_lacks(uint32_t operands)
{
    if (operands & SpvImageOperandsOffsetMask)
        return "texel offsets that are not constant";
    if (operands & SpvImageOperandsConstOffsetsMask)
        return "gathers with four offsets";
    return operands & SpvImageOperandsMinLodMask ? "LOD clamps in the shader" : NULL;
}

static void need_subgroups(ShaderReflection *result)
{
    if (result->stage == VK_SHADER_STAGE_VERTEX_BIT)
        keep_first(&result->wgsl_lacks.operation, "subgroups in the vertex stage");
    else
        result->webgpu_needs |= SHADER_NEEDS_SUBGROUPS;
}

static void note_subgroup_operation(ShaderReflection *result, SpirvInstruction instruction)
{
    SpvOp op = instruction.op;
    if (op >= SpvOpGroupNonUniformIAdd && op <= SpvOpGroupNonUniformLogicalXor) {
        uint32_t operation = spirv_word(instruction, 4);
        if (operation == SpvGroupOperationClusteredReduce)
            keep_first(&result->wgsl_lacks.operation, "clustered subgroup operations");
        else if (operation != SpvGroupOperationReduce && op > SpvOpGroupNonUniformFMul)
            keep_first(&result->wgsl_lacks.operation,
                       "subgroup scans other than sums and products");
    }
    if ((op >= SpvOpGroupNonUniformElect && op <= SpvOpGroupNonUniformQuadSwap) ||
        (op >= SpvOpSubgroupBallotKHR && op <= SpvOpSubgroupReadInvocationKHR))
        need_subgroups(result);
}

static bool makes_variable_pointer(const SpirvModule *spirv, SpirvInstruction instruction)
{
    SpvOp op = instruction.op;
    return (op == SpvOpSelect || op == SpvOpPhi || op == SpvOpPtrAccessChain || op == SpvOpLoad ||
            op == SpvOpFunctionCall) &&
           spirv_definition(spirv, spirv_word(instruction, 1)).op == SpvOpTypePointer;
}

void note_wgsl_instruction(Analysis *analysis, SpirvInstruction instruction)
{
    const SpirvModule *spirv = analysis->spirv;
    ShaderWgslGaps *gaps = &analysis->result->wgsl_lacks;
    note_wgsl_type(analysis, spirv_result_type(spirv, instruction));
    if (makes_variable_pointer(spirv, instruction))
        keep_first(&gaps->type, "variable pointers");

    keep_first(&gaps->operation, operation_that_wgsl_lacks(instruction.op));
    keep_first(&gaps->operation, image_operand_that_wgsl_lacks(image_use(instruction).operands));
    uint32_t number = spirv_word(instruction, 4);
    if (number >= GLSLstd450InterpolateAtCentroid && number <= GLSLstd450InterpolateAtOffset &&
        spirv_is_from_set(spirv, instruction, "GLSL.std.450"))
        keep_first(&gaps->operation, "InterpolateAt functions");
    note_subgroup_operation(analysis->result, instruction);
}

#define LACKED(name, phrase) \
    { \
        SpvBuiltIn##name, "the built-in " phrase \
    }

static const char *builtin_phrase(SpvBuiltIn builtin)
{
    static const struct {
        SpvBuiltIn builtin;
        const char *phrase;
    } phrases[] = {
        LACKED(PointSize, "PointSize other than as the constant 1"),
        LACKED(ClipDistance, "ClipDistance as an input"),
        LACKED(PrimitiveId, "PrimitiveId outside the fragment stage"),
        LACKED(CullDistance, "CullDistance"),
        LACKED(PointCoord, "PointCoord"),
        LACKED(Layer, "Layer"),
        LACKED(ViewportIndex, "ViewportIndex"),
        LACKED(ViewIndex, "ViewIndex"),
        LACKED(DeviceIndex, "DeviceIndex"),
        LACKED(DrawIndex, "DrawIndex"),
        LACKED(BaseVertex, "BaseVertex"),
        LACKED(BaseInstance, "BaseInstance"),
        LACKED(SamplePosition, "SamplePosition"),
        LACKED(HelperInvocation, "HelperInvocation"),
        LACKED(FragStencilRefEXT, "FragStencilRefEXT"),
        LACKED(InvocationId, "InvocationId"),
        LACKED(TessCoord, "TessCoord"),
        LACKED(TessLevelInner, "TessLevelInner"),
        LACKED(TessLevelOuter, "TessLevelOuter"),
        LACKED(SubgroupEqMask, "SubgroupEqMask"),
        LACKED(SubgroupGeMask, "SubgroupGeMask"),
        LACKED(SubgroupGtMask, "SubgroupGtMask"),
        LACKED(SubgroupLeMask, "SubgroupLeMask"),
        LACKED(SubgroupLtMask, "SubgroupLtMask"),
        LACKED(BaryCoordKHR, "BaryCoordKHR"),
        LACKED(ShadingRateKHR, "ShadingRateKHR"),
        LACKED(PrimitiveShadingRateKHR, "PrimitiveShadingRateKHR"),
    };
    for (size_t i = 0; i < COUNT_OF(phrases); i++) {
        if (phrases[i].builtin == builtin)
            return phrases[i].phrase;
    }
    return "a built-in of an extension or of another stage";
}

// Also notes the feature that it needs.
static bool wgsl_has_builtin(ShaderReflection *result, const ShaderBuiltIn *builtin)
{
    switch (builtin->builtin) {
    case SpvBuiltInPosition:
    case SpvBuiltInVertexIndex:
    case SpvBuiltInInstanceIndex:
    case SpvBuiltInFragCoord:
    case SpvBuiltInFrontFacing:
    case SpvBuiltInFragDepth:
    case SpvBuiltInSampleId:
    case SpvBuiltInSampleMask:
    case SpvBuiltInLocalInvocationId:
    case SpvBuiltInLocalInvocationIndex:
    case SpvBuiltInGlobalInvocationId:
    case SpvBuiltInWorkgroupId:
    case SpvBuiltInNumWorkgroups:
        return true;
    case SpvBuiltInPointSize:
        return !builtin->written_not_one;
    case SpvBuiltInClipDistance:
        result->webgpu_needs |= builtin->output ? SHADER_NEEDS_CLIP_DISTANCES : 0;
        return builtin->output;
    case SpvBuiltInPrimitiveId:
        if (result->stage != VK_SHADER_STAGE_FRAGMENT_BIT)
            return false;
        result->webgpu_needs |= SHADER_NEEDS_PRIMITIVE_INDEX;
        return true;
    case SpvBuiltInSubgroupSize:
    case SpvBuiltInSubgroupLocalInvocationId:
    case SpvBuiltInSubgroupId:
    case SpvBuiltInNumSubgroups:
        need_subgroups(result);
        return true;
    default:
        return false;
    }
}

void note_wgsl_interface(Analysis *analysis)
{
    ShaderReflection *result = analysis->result;
    for (uint32_t i = 0; i < result->builtin_count; i++) {
        const ShaderBuiltIn *builtin = &result->builtins[i];
        if (builtin->access && !wgsl_has_builtin(result, builtin))
            keep_first(&result->wgsl_lacks.builtin, builtin_phrase(builtin->builtin));
    }
    for (uint32_t i = 0; i < result->outputs.count; i++) {
        if (result->outputs.slots[i].index == 1)
            result->webgpu_needs |= SHADER_NEEDS_DUAL_SOURCE_BLENDING;
    }
}
