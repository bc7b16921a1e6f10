// Fixes a module's specialization constants, so that the validator sees the real array lengths.
#include "shader/analysis.h"

#include <string.h>

// Writes an instruction that is no longer than the one it replaces, and returns its length.
static uint32_t write_fixed(const Analysis *analysis, SpirvInstruction instruction, uint32_t *out)
{
    if (instruction.op == SpvOpDecorate && spirv_word(instruction, 2) == SpvDecorationSpecId)
        return 0;
    memcpy(out, instruction.words, instruction.length * sizeof(uint32_t));
    if (!is_settable_constant(instruction.op) && instruction.op != SpvOpSpecConstantOp)
        return instruction.length;
    Constant value = facts_of(analysis, spirv_word(instruction, 2))->constant;
    Scalar scalar = scalar_of(analysis->spirv, spirv_word(instruction, 1));
    if (!value.known)
        return instruction.length;

    if (scalar.type == SHADER_TYPE_BOOL) {
        out[0] = 3 << SpvWordCountShift | (value.bits ? SpvOpConstantTrue : SpvOpConstantFalse);
        return 3;
    }
    uint32_t length = scalar.width == 64 ? 5 : 4;
    if (scalar.type == SHADER_TYPE_SINT)
        value.bits = sign_extended(value.bits, scalar.width);
    out[0] = length << SpvWordCountShift | SpvOpConstant;
    for (uint32_t i = 3; i < length; i++, value.bits >>= 32)
        out[i] = (uint32_t)value.bits;
    return length;
}

// The data of such a constant fills an array, and would no longer fit once that alone is fixed.
static bool has_constant_data(const ShaderCode *code)
{
    for (uint32_t i = 0; i < code->extension_count; i++) {
        if (strcmp(code->extensions[i], "SPV_KHR_constant_data") == 0)
            return true;
    }
    return false;
}

const ShaderCode *shader_code_specialize(const ShaderCode *code,
                                         const VkSpecializationInfo *specialization)
{
    const ParsedModule *module = parsed_module(code);
    // With its debug information, so that a message has its place.
    const SpirvModule *spirv = &module->original;
    // A SpecId that comes through a group could not be taken off its constant.
    if (code->verdict >= SHADER_INVALID || !module->has_specialized_arrays ||
        module->spirv.has_decoration_groups || has_constant_data(code))
        return shader_code_retain(code);

    Analysis analysis;
    uint32_t *words = NULL;
    const ShaderCode *fixed = NULL;
    if (analysis_init(&analysis, module, specialization))
        words = shader_pool_allocate(&analysis.scratch, spirv->word_count, sizeof(uint32_t));
    if (words) {
        size_t count = SPIRV_HEADER_WORDS;
        memcpy(words, spirv->words, count * sizeof(uint32_t));
        SPIRV_FOR_EACH (instruction, spirv, SPIRV_HEADER_WORDS, spirv->word_count)
            count += write_fixed(&analysis, instruction, words + count);
        fixed = shader_code_get(words, count * sizeof(uint32_t), &module->options);
    }
    analysis_finish(&analysis);
    return fixed;
}
