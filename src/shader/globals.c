// One pass over the module's constants, types and variables. Each is declared after what it is
// made of, so none needs recursion.
#include "shader/analysis.h"

#include <string.h>

enum {
    BUDGET_PER_WORD = 16,
    BUDGET_BASE = 1 << 20,
};

typedef struct {
    bool given;
    uint64_t bits;
} Override;

static uint64_t read_bits(const char *data, size_t size)
{
    union {
        uint8_t byte;
        uint16_t half;
        uint32_t word;
        uint64_t whole;
    } value = {.whole = 0};
    memcpy(&value, data, MIN(size, sizeof(value)));
    if (size == 1)
        return value.byte;
    if (size == 2)
        return value.half;
    return size == 4 ? value.word : value.whole;
}

// The values that the app gives, in the order of the module's specialization constants.
static Override *read_overrides(Analysis *analysis, const ShaderCode *code,
                                const VkSpecializationInfo *specialization)
{
    Override *overrides =
        shader_pool_allocate(&analysis->scratch, code->spec_constant_count, sizeof(Override));
    if (!overrides || !specialization || !specialization->pMapEntries || !specialization->pData)
        return overrides;
    for (uint32_t i = 0; i < specialization->mapEntryCount; i++) {
        const VkSpecializationMapEntry *entry = &specialization->pMapEntries[i];
        const ShaderSpecConstant *constant = shader_code_spec_constant(code, entry->constantID);
        if (!constant || entry->size != constant->size ||
            entry->offset > specialization->dataSize ||
            entry->size > specialization->dataSize - entry->offset)
            continue;
        const char *data = (const char *)specialization->pData + entry->offset;
        overrides[constant - code->spec_constants] = (Override){true, read_bits(data, entry->size)};
    }
    return overrides;
}

static void apply_override(Analysis *analysis, const ShaderCode *code, const Override *overrides,
                           uint32_t id)
{
    const ShaderSpecConstant *constant =
        shader_code_spec_constant(code, spirv_decoration(analysis->spirv, id, SpvDecorationSpecId));
    if (constant && overrides[constant - code->spec_constants].given)
        set_constant(analysis, id, overrides[constant - code->spec_constants].bits);
}

static void add_variable(Analysis *analysis, SpirvInstruction instruction)
{
    uint32_t index = analysis->variable_count;
    Variable *added =
        SHADER_POOL_APPEND(&analysis->scratch, analysis->variables, analysis->variable_count);
    if (!added)
        return;
    *added = (Variable){
        .id = spirv_word(instruction, 2),
        .storage = (SpvStorageClass)spirv_word(instruction, 3),
        .type = spirv_word(spirv_definition(analysis->spirv, spirv_word(instruction, 1)), 3),
        .descriptor = SHADER_UNKNOWN,
    };
    if (added->storage == SpvStorageClassOutput && spirv_word(instruction, 4))
        added->access = added->whole_access = SHADER_ACCESS_WRITE; // by its initializer

    bool is_array = spirv_is_array(spirv_definition(analysis->spirv, added->type));
    facts_to_fill(analysis, added->id)->origin = (Origin){
        .variable = index,
        .element = is_array ? SHADER_UNKNOWN : 0,
        .member = SHADER_UNKNOWN,
        .type = added->type,
    };
}

bool analysis_init(Analysis *analysis, const ParsedModule *module,
                   const VkSpecializationInfo *specialization)
{
    const SpirvModule *spirv = &module->spirv;
    *analysis = (Analysis){
        .spirv = spirv,
        .budget = (uint64_t)spirv->word_count * BUDGET_PER_WORD + BUDGET_BASE,
    };
    analysis->facts =
        shader_pool_allocate(&analysis->scratch, spirv->definition_count, sizeof(Facts));
    SHADER_POOL_APPEND(&analysis->scratch, analysis->variables, analysis->variable_count);
    const Override *overrides = read_overrides(analysis, &module->code, specialization);
    if (analysis->scratch.failed)
        return false;

    SPIRV_FOR_EACH_GLOBAL (instruction, spirv) {
        if (instruction.op == SpvOpVariable) {
            add_variable(analysis, instruction);
        } else if (instruction.op >= SpvOpConstantTrue && instruction.op <= SpvOpSpecConstantOp) {
            uint32_t id = spirv_word(instruction, 2);
            evaluate_constant(analysis, instruction);
            if (is_settable_constant(instruction.op))
                apply_override(analysis, &module->code, overrides, id);
            if (spirv_decoration(spirv, id, SpvDecorationBuiltIn) == SpvBuiltInWorkgroupSize)
                analysis->workgroup_size_constant = id;
        } else {
            measure_type(analysis, instruction);
        }
    }
    return !analysis->scratch.failed;
}

void analysis_finish(Analysis *analysis)
{
    shader_pool_finish(&analysis->scratch);
}

Variable *variable_of(const Analysis *analysis, uint32_t id)
{
    uint32_t index = facts_of(analysis, id)->origin.variable;
    return index && analysis->variables[index].id == id ? &analysis->variables[index] : NULL;
}

const char *variable_name(Analysis *analysis, const Variable *variable)
{
    const char *name = spirv_name(analysis->spirv, variable->id);
    if (!*name) // a block without an instance name
        name = spirv_name(analysis->spirv, variable->type);
    return shader_pool_escape(analysis->pool, name, NAME_LIMIT);
}
