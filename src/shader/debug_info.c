// Compilers and validators of different ages disagree about debug information, and drivers skip it.
// So everything else in this folder sees a copy of the module without it, and only the place of a
// message is read from the original.
#define SPV_ENABLE_UTILITY_CODE
#include "shader/module.h"

#include "util/macros.h"

#include <spirv/unified1/NonSemanticShaderDebugInfo100.h>

#include <string.h>

// The header's definition is inline only.
extern void SpvHasResultAndType(SpvOp opcode, bool *has_result, bool *has_type); // NOLINT

enum {
    OP_EXT_INST_WITH_FORWARD_REFS = 4433, // which older headers lack
    EXT_INST_SET = 3,                     // the positions of an OpExtInst's words
    EXT_INST_NUMBER = 4,
    EXT_INST_OPERANDS = 5,
};

typedef enum {
    ID_UNDEFINED,
    ID_ORDINARY,
    ID_STRING,
    ID_DEBUG_SET,
    ID_DEBUG_RESULT,
} IdKind;

typedef struct {
    uint8_t *kinds; // an IdKind for each id
    uint32_t id_bound;
    bool prints; // it uses the one non-semantic set that is not stripped
} Survey;

static bool has_prefix(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

static bool is_printing_set(const char *name)
{
    return has_prefix(name, "NonSemantic.DebugPrintf");
}

static bool is_debug_set(const char *name)
{
    return (has_prefix(name, "NonSemantic.") && !is_printing_set(name)) ||
           has_prefix(name, "OpenCL.DebugInfo.") || has_prefix(name, "DebugInfo");
}

static bool declares_non_semantic_info(SpirvInstruction extension)
{
    return strcmp(spirv_string(extension, 1), "SPV_KHR_non_semantic_info") == 0;
}

static bool is_extended(SpirvInstruction instruction)
{
    return instruction.length >= EXT_INST_OPERANDS &&
           (instruction.op == SpvOpExtInst || (int)instruction.op == OP_EXT_INST_WITH_FORWARD_REFS);
}

static uint32_t result_of(SpirvInstruction instruction)
{
    bool has_result = false;
    bool has_type = false;
    SpvHasResultAndType(instruction.op, &has_result, &has_type);
    if (is_extended(instruction))
        return spirv_word(instruction, 2);
    return has_result ? spirv_word(instruction, has_type ? 2 : 1) : 0;
}

static IdKind kind_of(const Survey *survey, uint32_t id)
{
    return id < survey->id_bound ? survey->kinds[id] : ID_ORDINARY;
}

static void survey_instruction(Survey *survey, SpirvInstruction instruction)
{
    IdKind kind = instruction.op == SpvOpString ? ID_STRING : ID_ORDINARY;
    if (instruction.op == SpvOpExtInstImport) {
        survey->prints |= is_printing_set(spirv_string(instruction, 2));
        kind = is_debug_set(spirv_string(instruction, 2)) ? ID_DEBUG_SET : ID_ORDINARY;
    } else if (is_extended(instruction) &&
               kind_of(survey, spirv_word(instruction, EXT_INST_SET)) == ID_DEBUG_SET) {
        kind = ID_DEBUG_RESULT;
    }
    uint32_t id = result_of(instruction);
    if (id && id < survey->id_bound)
        survey->kinds[id] = survey->kinds[id] == ID_UNDEFINED ? kind : ID_ORDINARY;
}

// An instruction stays if a driver could not skip it either: its id is out of bounds or defined
// twice, or its file is not a string.
static bool is_stripped(const Survey *survey, SpirvInstruction instruction)
{
    uint32_t first = spirv_word(instruction, 1);
    switch (instruction.op) {
    case SpvOpSource:
        return instruction.length == 3 || kind_of(survey, spirv_word(instruction, 3)) == ID_STRING;
    case SpvOpSourceContinued:
    case SpvOpSourceExtension:
    case SpvOpModuleProcessed:
    case SpvOpNoLine:
        return true;
    case SpvOpLine:
        return instruction.length == 4 && kind_of(survey, first) == ID_STRING;
    case SpvOpMemberName:
        return first && first < survey->id_bound;
    case SpvOpName: // the names of what remains are wanted for messages
        return first && kind_of(survey, first) != ID_ORDINARY;
    case SpvOpExtension:
        return strcmp(spirv_string(instruction, 1), "SPV_KHR_relaxed_extended_instruction") == 0 ||
               (declares_non_semantic_info(instruction) && !survey->prints);
    case SpvOpExtInstImport:
        return kind_of(survey, first) == ID_DEBUG_SET;
    default:
        return is_extended(instruction) &&
               kind_of(survey, result_of(instruction)) == ID_DEBUG_RESULT;
    }
}

static void copy_without_debug_info(ParsedModule *module, const Survey *survey, uint32_t *words)
{
    const SpirvModule *original = &module->original;
    uint32_t count = 0;
    for (uint32_t offset = 0; offset < original->word_count;) {
        // The header is copied whole, and so is all that follows a broken instruction.
        SpirvInstruction instruction = spirv_at(original, offset);
        uint32_t length = instruction.length            ? instruction.length
                          : offset < SPIRV_HEADER_WORDS ? SPIRV_HEADER_WORDS
                                                        : original->word_count - offset;
        if (is_stripped(survey, instruction)) {
            spirv_set_bit(module->stripped, offset);
            module->code.has_non_semantic_info |=
                instruction.op == SpvOpExtension && declares_non_semantic_info(instruction);
        } else {
            memcpy(words + count, original->words + offset, length * sizeof(uint32_t));
            count += length;
        }
        offset += length;
    }
    module->spirv = (SpirvModule){.words = words, .word_count = count};
}

void shader_strip_debug_info(ParsedModule *module)
{
    const SpirvModule *original = &module->original;
    ShaderPool scratch = {0};
    Survey survey = {.id_bound = MIN(original->words[3], SPIRV_ID_BOUND_LIMIT)};
    survey.kinds = shader_pool_allocate(&scratch, survey.id_bound, 1);
    module->pool.failed |= scratch.failed;
    uint32_t *words = shader_pool_allocate(&module->pool, original->word_count, sizeof(uint32_t));
    module->stripped =
        shader_pool_allocate(&module->pool, original->word_count / 64 + 1, sizeof(uint64_t));
    if (!module->pool.failed) {
        SPIRV_FOR_EACH (instruction, original, SPIRV_HEADER_WORDS, original->word_count)
            survey_instruction(&survey, instruction);
        copy_without_debug_info(module, &survey, words);
    }
    shader_pool_finish(&scratch);
}

// The original has no index, and a message needs only a few of its definitions.
static SpirvInstruction find_definition(const SpirvModule *original, uint32_t id)
{
    SPIRV_FOR_EACH (instruction, original, SPIRV_HEADER_WORDS, original->word_count) {
        if (id && result_of(instruction) == id)
            return instruction;
    }
    return (SpirvInstruction){0};
}

static uint32_t find_debug_line_set(const SpirvModule *original)
{
    SPIRV_FOR_EACH (instruction, original, SPIRV_HEADER_WORDS, original->word_count) {
        if (instruction.op == SpvOpExtInstImport &&
            has_prefix(spirv_string(instruction, 2), "NonSemantic.Shader.DebugInfo."))
            return spirv_word(instruction, 1);
    }
    return SPIRV_ABSENT;
}

static bool is_from_set(SpirvInstruction instruction, uint32_t set, uint32_t number)
{
    return is_extended(instruction) && spirv_word(instruction, EXT_INST_SET) == set &&
           spirv_word(instruction, EXT_INST_NUMBER) == number;
}

// The OpLine or DebugLine in effect at an offset of the stripped copy.
static SpirvInstruction find_line(const ParsedModule *module, uint32_t offset)
{
    const SpirvModule *original = &module->original;
    uint32_t set = find_debug_line_set(original);
    uint32_t passed = SPIRV_HEADER_WORDS;
    SpirvInstruction line = {0};
    SPIRV_FOR_EACH (instruction, original, SPIRV_HEADER_WORDS, original->word_count) {
        if (!spirv_bit(module->stripped, instruction.offset))
            passed += instruction.length;
        if (passed > offset)
            break;
        SpvOp op = instruction.op;
        bool ends_block =
            (op >= SpvOpBranch && op <= SpvOpUnreachable) || op == SpvOpTerminateInvocation;
        if (op == SpvOpLine ||
            is_from_set(instruction, set, NonSemanticShaderDebugInfo100DebugLine))
            line = instruction;
        else if (ends_block || op == SpvOpNoLine ||
                 is_from_set(instruction, set, NonSemanticShaderDebugInfo100DebugNoLine))
            line = (SpirvInstruction){0};
    }
    return line;
}

static SpirvInstruction operand_of(const SpirvModule *original, SpirvInstruction extended,
                                   uint32_t index)
{
    return find_definition(original, spirv_word(extended, EXT_INST_OPERANDS + index));
}

static uint32_t value_of(SpirvInstruction constant)
{
    return constant.op == SpvOpConstant ? spirv_word(constant, 3) : 0;
}

void shader_locate_message(ParsedModule *module, uint32_t offset)
{
    const SpirvModule *original = &module->original;
    ShaderMessage *message = &module->message;
    SpirvInstruction line = find_line(module, offset);
    SpirvInstruction file = {0};
    if (line.op == SpvOpLine) {
        file = find_definition(original, spirv_word(line, 1));
        message->line = spirv_word(line, 2);
        message->column = spirv_word(line, 3);
    } else if (line.length) {
        file = operand_of(original, operand_of(original, line, 0), 0);
        message->line = value_of(operand_of(original, line, 1));
        message->column = value_of(operand_of(original, line, 3));
    }
    if (file.op == SpvOpString)
        message->file = shader_pool_escape(&module->pool, spirv_string(file, 2),
                                           VK_MAX_COMPILATION_FILE_SIZE_EXT - 1);
}
