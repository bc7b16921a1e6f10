// An index over a module's words. Every accessor answers for any id or position: what is not
// there reads as zero, OpNop or an empty string.
#pragma once

#include "shader/pool.h"

#include <spirv/unified1/spirv.h>

#define SPIRV_HEADER_WORDS 5
#define SPIRV_ID_BOUND_LIMIT 0x3fffff // of the SPIR-V specification
#define SPIRV_NO_MEMBER UINT32_MAX
#define SPIRV_ABSENT UINT32_MAX

typedef struct {
    const uint32_t *words;
    uint32_t length; // 0 past the end of the module, and where the instruction is cut short
    uint32_t offset; // in words, from the start of the module
    SpvOp op;
} SpirvInstruction;

typedef struct {
    uint32_t offset;
    uint32_t type;
} SpirvDefinition;

typedef struct {
    uint32_t target;
    uint32_t member;
    uint32_t kind;
    uint32_t value;
} SpirvDecoration;

typedef struct {
    const uint32_t *words;
    uint32_t word_count;
    uint32_t first_function; // the offset of the first OpFunction, or word_count

    // Ids may be sparse, so tables are indexed by a definition's number. Number 0 is no definition.
    uint32_t *numbers;
    uint32_t id_bound;
    SpirvDefinition *definitions;
    uint32_t definition_count;

    uint64_t *id_operands; // a bit per word: it names an id other than the result and its type
    uint64_t *has_type;    // a bit per word: the instruction that starts there has a result type
    SpirvDecoration *decorations;
    uint32_t decoration_count;
    bool has_decoration_groups;
    SpvOp unparsed_op; // the instruction at which parsing failed
} SpirvModule;

// Indexes the module as far as it parses. Returns whether all of it did; `pool` tells of failed
// allocations.
bool spirv_index(SpirvModule *module, ShaderPool *pool);

static inline SpirvInstruction spirv_at(const SpirvModule *module, uint32_t offset)
{
    if (offset < SPIRV_HEADER_WORDS || offset >= module->word_count)
        return (SpirvInstruction){0};
    uint32_t length = module->words[offset] >> SpvWordCountShift;
    if (length == 0 || length > module->word_count - offset)
        return (SpirvInstruction){0};
    return (SpirvInstruction){module->words + offset, length, offset,
                              (SpvOp)(module->words[offset] & SpvOpCodeMask)};
}

// Visits the instructions that start in the words from `begin` up to `end`.
#define SPIRV_FOR_EACH(instruction, module, begin, end) \
    for (SpirvInstruction instruction = spirv_at(module, begin); \
         (instruction).length && (instruction).offset < (end); \
         (instruction) = spirv_at(module, (instruction).offset + (instruction).length))

#define SPIRV_FOR_EACH_GLOBAL(instruction, module) \
    SPIRV_FOR_EACH (instruction, module, SPIRV_HEADER_WORDS, (module)->first_function)

// Word 0 holds the opcode, as in the specification's tables.
static inline uint32_t spirv_word(SpirvInstruction instruction, uint32_t position)
{
    return position < instruction.length ? instruction.words[position] : 0;
}

static inline bool spirv_bit(const uint64_t *bits, uint32_t offset)
{
    return bits[offset / 64] >> (offset % 64) & 1;
}

static inline void spirv_set_bit(uint64_t *bits, uint32_t offset)
{
    bits[offset / 64] |= (uint64_t)1 << (offset % 64);
}

static inline bool spirv_word_is_id(const SpirvModule *module, SpirvInstruction instruction,
                                    uint32_t position)
{
    return spirv_bit(module->id_operands, instruction.offset + position);
}

static inline uint32_t spirv_result_type(const SpirvModule *module, SpirvInstruction instruction)
{
    return spirv_bit(module->has_type, instruction.offset) ? spirv_word(instruction, 1) : 0;
}

static inline uint32_t spirv_number(const SpirvModule *module, uint32_t id)
{
    return id < module->id_bound ? module->numbers[id] : 0;
}

static inline SpirvInstruction spirv_definition(const SpirvModule *module, uint32_t id)
{
    uint32_t number = spirv_number(module, id);
    return spirv_at(module, number ? module->definitions[number].offset : 0);
}

static inline uint32_t spirv_type_of(const SpirvModule *module, uint32_t id)
{
    uint32_t number = spirv_number(module, id);
    return number ? module->definitions[number].type : 0;
}

static inline bool spirv_is_array(SpirvInstruction type)
{
    return type.op == SpvOpTypeArray || type.op == SpvOpTypeRuntimeArray;
}

static inline uint32_t spirv_member_count(SpirvInstruction type)
{
    return type.op == SpvOpTypeStruct && type.length > 2 ? type.length - 2 : 0;
}

const char *spirv_string(SpirvInstruction instruction, uint32_t position);

// The decoration's first operand, 0 if it has none, or SPIRV_ABSENT.
uint32_t spirv_member_decoration(const SpirvModule *module, uint32_t id, uint32_t member,
                                 SpvDecoration kind);

static inline uint32_t spirv_decoration(const SpirvModule *module, uint32_t id, SpvDecoration kind)
{
    return spirv_member_decoration(module, id, SPIRV_NO_MEMBER, kind);
}

static inline bool spirv_decorated(const SpirvModule *module, uint32_t id, uint32_t member,
                                   SpvDecoration kind)
{
    return spirv_member_decoration(module, id, member, kind) != SPIRV_ABSENT;
}

const char *spirv_name(const SpirvModule *module, uint32_t id);

// Whether an OpExtInst is of a set whose name starts with `prefix`.
bool spirv_is_from_set(const SpirvModule *module, SpirvInstruction instruction, const char *prefix);
