// The push constant block: its words, and those that are read.
#include "shader/analysis.h"

enum {
    RECORDED_BYTES = SHADER_PUSH_WORD_LIMIT * 4,
};

typedef struct {
    uint32_t type;
    uint32_t offset;
    MatrixLayout matrix;
} Part;

static void mark_bytes(ShaderPushWords *words, uint32_t offset, uint32_t size)
{
    uint32_t end = size_add(offset, size);
    if (end == SHADER_UNKNOWN)
        return;
    for (uint32_t word = offset / 4; word * 4 < MIN(end, RECORDED_BYTES); word++)
        words->bits[word / 64] |= (uint64_t)1 << (word % 64);
}

static void mark_matrix(const SpirvModule *spirv, ShaderPushWords *words, Part part)
{
    SpirvInstruction type = spirv_definition(spirv, part.type);
    uint32_t columns = MIN(spirv_word(type, 3), 4);
    uint32_t rows = MIN(spirv_word(spirv_definition(spirv, spirv_word(type, 2)), 3), 4);
    uint32_t component_size = scalar_of(spirv, spirv_word(type, 2)).width / 8;
    for (uint32_t i = 0; i < (part.matrix.row_major ? rows : columns); i++)
        mark_bytes(words, size_add(part.offset, size_multiply(i, part.matrix.stride)),
                   (part.matrix.row_major ? columns : rows) * component_size);
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than TYPE_DEPTH_LIMIT
static void mark_part(Analysis *analysis, ShaderPushWords *words, Part part, int depth)
{
    const SpirvModule *spirv = analysis->spirv;
    SpirvInstruction type = spirv_definition(spirv, part.type);
    if (!spend(analysis, 1) || part.offset >= RECORDED_BYTES || depth == TYPE_DEPTH_LIMIT)
        return;
    if (type.op == SpvOpTypeStruct) {
        for (uint32_t i = 0; i < spirv_member_count(type) && analysis->budget; i++) {
            uint32_t offset = spirv_member_decoration(spirv, part.type, i, SpvDecorationOffset);
            Part member = {spirv_word(type, 2 + i), size_add(part.offset, offset),
                           matrix_layout(spirv, part.type, i)};
            mark_part(analysis, words, member, depth + 1);
        }
    } else if (spirv_is_array(type)) {
        uint32_t length = array_length(analysis, type);
        uint32_t stride = spirv_decoration(spirv, part.type, SpvDecorationArrayStride);
        Part element = {spirv_word(type, 2), part.offset, part.matrix};
        for (uint32_t i = 0; length != SHADER_UNKNOWN && i < length && analysis->budget &&
                             element.offset < RECORDED_BYTES;
             i++, element.offset = size_add(element.offset, stride))
            mark_part(analysis, words, element, depth + 1);
    } else if (type.op == SpvOpTypeMatrix) {
        mark_matrix(spirv, words, part);
    } else {
        mark_bytes(words, part.offset, explicit_size(analysis, part.type, part.matrix));
    }
}

static void note_member_used(Analysis *analysis, SpirvInstruction block, uint32_t member)
{
    const SpirvModule *spirv = analysis->spirv;
    ShaderPushConstants *push = &analysis->result->push_constants;
    uint32_t id = spirv_word(block, 1);
    uint32_t begin = spirv_member_decoration(spirv, id, member, SpvDecorationOffset);
    uint32_t end = size_add(begin, explicit_size(analysis, spirv_word(block, 2 + member),
                                                 matrix_layout(spirv, id, member)));
    if (end == SHADER_UNKNOWN || end <= begin)
        return;
    push->used_begin = push->used_end ? MIN(push->used_begin, begin) : begin;
    push->used_end = MAX(push->used_end, end);
}

void note_push_constant_read(Analysis *analysis, const Origin *origin)
{
    SpirvInstruction block =
        spirv_definition(analysis->spirv, analysis->variables[origin->variable].type);
    uint32_t count = spirv_member_count(block);
    if (origin->member < count) {
        note_member_used(analysis, block, origin->member);
    } else if (origin->depth == 0 && spend(analysis, count)) {
        for (uint32_t i = 0; i < count; i++)
            note_member_used(analysis, block, i);
    }
    mark_part(analysis, &analysis->result->push_constants.read_words,
              (Part){origin->type, origin->offset, origin->matrix}, 0);
}

void reflect_push_constants(Analysis *analysis)
{
    ShaderPushConstants *push = &analysis->result->push_constants;
    for (uint32_t i = 1; i < analysis->variable_count && !push->used; i++) {
        const Variable *variable = &analysis->variables[i];
        if (!variable->used || variable->storage != SpvStorageClassPushConstant)
            continue;
        push->used = true;
        push->name = variable_name(analysis, variable);
        push->has_arrays = facts_of(analysis, variable->type)->type.has_arrays;
        push->block_end = explicit_size(analysis, variable->type, (MatrixLayout){SHADER_UNKNOWN});
        mark_part(analysis, &push->block_words, (Part){.type = variable->type}, 0);
    }
}
