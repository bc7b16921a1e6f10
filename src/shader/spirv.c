#include "shader/spirv.h"

#include "shader/exception_guard.h"
#include "util/macros.h"

#define SPIRV_TOOLS_USER spirv_tools_in_parser
#include "shader/spirv_tools.h"

#include <stdlib.h>
#include <string.h>

enum {
    // Names and memberships of groups share the table of decorations.
    DECORATION_NAME = 0x7ffffff0,
    DECORATION_GROUP,
    GROUPS_PER_TARGET = 16,
};

typedef struct {
    SpirvModule *module;
    ShaderPool *pool;
    spv_context context;
    uint32_t offset;
    spv_result_t result;
} Indexer;

static void add_decoration(Indexer *indexer, uint32_t target, uint32_t member, uint32_t kind,
                           uint32_t value)
{
    SpirvModule *module = indexer->module;
    SpirvDecoration *added =
        SHADER_POOL_APPEND(indexer->pool, module->decorations, module->decoration_count);
    if (added)
        *added = (SpirvDecoration){target, member, kind, value};
}

static void index_decorations(Indexer *indexer, SpirvInstruction instruction)
{
    uint32_t first = spirv_word(instruction, 1);
    switch (instruction.op) {
    case SpvOpName:
        add_decoration(indexer, first, SPIRV_NO_MEMBER, DECORATION_NAME, instruction.offset);
        break;
    case SpvOpDecorate:
        add_decoration(indexer, first, SPIRV_NO_MEMBER, spirv_word(instruction, 2),
                       spirv_word(instruction, 3));
        break;
    case SpvOpMemberDecorate:
        add_decoration(indexer, first, spirv_word(instruction, 2), spirv_word(instruction, 3),
                       spirv_word(instruction, 4));
        break;
    case SpvOpGroupDecorate:
        for (uint32_t i = 2; i < instruction.length; i++)
            add_decoration(indexer, instruction.words[i], SPIRV_NO_MEMBER, DECORATION_GROUP, first);
        break;
    case SpvOpGroupMemberDecorate:
        for (uint32_t i = 2; i + 1 < instruction.length; i += 2)
            add_decoration(indexer, instruction.words[i], instruction.words[i + 1],
                           DECORATION_GROUP, first);
        break;
    case SpvOpDecorationGroup:
        indexer->module->has_decoration_groups = true;
        break;
    default:
        break;
    }
}

static spv_result_t index_instruction(void *argument, const spv_parsed_instruction_t *parsed)
{
    Indexer *indexer = argument;
    SpirvModule *module = indexer->module;
    SpirvInstruction instruction = spirv_at(module, indexer->offset);
    if (instruction.length != parsed->num_words || parsed->result_id >= module->id_bound)
        return SPV_ERROR_INVALID_ID;

    if (parsed->result_id) {
        module->numbers[parsed->result_id] = module->definition_count;
        SpirvDefinition *added =
            SHADER_POOL_APPEND(indexer->pool, module->definitions, module->definition_count);
        if (!added)
            return SPV_ERROR_OUT_OF_MEMORY;
        *added = (SpirvDefinition){instruction.offset, parsed->type_id};
    }
    if (parsed->type_id)
        spirv_set_bit(module->has_type, instruction.offset);
    for (uint16_t i = 0; i < parsed->num_operands; i++) {
        if (parsed->operands[i].type == SPV_OPERAND_TYPE_ID)
            spirv_set_bit(module->id_operands, instruction.offset + parsed->operands[i].offset);
    }
    if (instruction.op == SpvOpFunction)
        module->first_function = MIN(module->first_function, instruction.offset);
    index_decorations(indexer, instruction);
    indexer->offset += instruction.length;
    return SPV_SUCCESS;
}

static void parse(void *argument)
{
    Indexer *indexer = argument;
    // The newest grammar, so that a module too new for its device can still be reflected.
    indexer->context = spvContextCreate(SPV_ENV_UNIVERSAL_1_6);
    indexer->result = spvBinaryParse(indexer->context, indexer, indexer->module->words,
                                     indexer->module->word_count, NULL, index_instruction, NULL);
}

static int compare_decorations(const void *left, const void *right)
{
    const SpirvDecoration *a = left;
    const SpirvDecoration *b = right;
    if (a->target != b->target)
        return a->target < b->target ? -1 : 1;
    if (a->member != b->member)
        return a->member < b->member ? -1 : 1;
    return (a->kind > b->kind) - (a->kind < b->kind);
}

bool spirv_index(SpirvModule *module, ShaderPool *pool)
{
    uint32_t id_bound = MIN(module->words[3], SPIRV_ID_BOUND_LIMIT);
    size_t bit_words = module->word_count / 64 + 1;
    module->first_function = module->word_count;
    module->numbers = shader_pool_allocate(pool, id_bound, sizeof(uint32_t));
    module->id_operands = shader_pool_allocate(pool, bit_words, sizeof(uint64_t));
    module->has_type = shader_pool_allocate(pool, bit_words, sizeof(uint64_t));
    SHADER_POOL_APPEND(pool, module->definitions, module->definition_count);
    if (pool->failed)
        return false;
    module->id_bound = id_bound;

    Indexer indexer = {.module = module, .pool = pool, .offset = SPIRV_HEADER_WORDS};
    if (!run_catching_exceptions(parse, &indexer))
        pool->failed = true;
    spvContextDestroy(indexer.context);

    module->unparsed_op = spirv_at(module, indexer.offset).op;
    if (module->decoration_count)
        qsort(module->decorations, module->decoration_count, sizeof(SpirvDecoration),
              compare_decorations);
    return indexer.result == SPV_SUCCESS && !pool->failed;
}

const char *spirv_string(SpirvInstruction instruction, uint32_t position)
{
    if (position >= instruction.length)
        return "";
    const char *string = (const char *)(instruction.words + position);
    return memchr(string, 0, (instruction.length - position) * sizeof(uint32_t)) ? string : "";
}

// The index of the first decoration that is not before `key`.
static uint32_t lower_bound(const SpirvModule *module, const SpirvDecoration *key)
{
    uint32_t low = 0;
    uint32_t high = module->decoration_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (compare_decorations(&module->decorations[middle], key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool matches(const SpirvModule *module, uint32_t index, const SpirvDecoration *key)
{
    return index < module->decoration_count &&
           compare_decorations(&module->decorations[index], key) == 0;
}

static uint32_t own_decoration(const SpirvModule *module, SpirvDecoration key)
{
    uint32_t index = lower_bound(module, &key);
    return matches(module, index, &key) ? module->decorations[index].value : SPIRV_ABSENT;
}

uint32_t spirv_member_decoration(const SpirvModule *module, uint32_t id, uint32_t member,
                                 SpvDecoration kind)
{
    uint32_t value = own_decoration(module, (SpirvDecoration){id, member, kind});
    if (value != SPIRV_ABSENT || !module->has_decoration_groups)
        return value;

    SpirvDecoration key = {id, member, DECORATION_GROUP};
    uint32_t first = lower_bound(module, &key);
    for (uint32_t i = first;
         value == SPIRV_ABSENT && i < first + GROUPS_PER_TARGET && matches(module, i, &key); i++) {
        uint32_t group = module->decorations[i].value;
        value = own_decoration(module, (SpirvDecoration){group, SPIRV_NO_MEMBER, kind});
    }
    return value;
}

const char *spirv_name(const SpirvModule *module, uint32_t id)
{
    uint32_t offset =
        own_decoration(module, (SpirvDecoration){id, SPIRV_NO_MEMBER, DECORATION_NAME});
    return spirv_string(spirv_at(module, offset), 2);
}

bool spirv_is_from_set(const SpirvModule *module, SpirvInstruction instruction, const char *prefix)
{
    SpirvInstruction set = spirv_definition(module, spirv_word(instruction, 3));
    size_t length = strlen(prefix);
    return instruction.op == SpvOpExtInst && set.op == SpvOpExtInstImport &&
           (set.length - 2) * sizeof(uint32_t) >= length &&
           memcmp(set.words + 2, prefix, length) == 0;
}
