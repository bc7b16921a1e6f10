// The sizes of types, and what they hold.
#include "shader/analysis.h"

enum {
    OP_TYPE_COOPERATIVE_MATRIX_KHR = 4456, // newer than the oldest supported headers
    ADDRESS_SIZE = 8,
};

static const TypeFacts UNSIZED = {
    .measured = true,
    .packed_size = SHADER_UNKNOWN,
    .wgsl_size = SHADER_UNKNOWN,
    .wgsl_alignment = 1,
    .block_size = SHADER_UNKNOWN,
};

Scalar scalar_of(const SpirvModule *spirv, uint32_t type)
{
    SpirvInstruction scalar = spirv_definition(spirv, type);
    if (scalar.op == SpvOpTypeVector)
        scalar = spirv_definition(spirv, spirv_word(scalar, 2));
    uint32_t width = spirv_word(scalar, 2);
    bool usual_width = width == 8 || width == 16 || width == 32 || width == 64;
    if (scalar.op == SpvOpTypeBool)
        return (Scalar){SHADER_TYPE_BOOL, 32};
    if (scalar.op == SpvOpTypeFloat && usual_width)
        return (Scalar){SHADER_TYPE_FLOAT, width};
    if (scalar.op == SpvOpTypeInt && usual_width)
        return (Scalar){spirv_word(scalar, 3) ? SHADER_TYPE_SINT : SHADER_TYPE_UINT, width};
    return (Scalar){SHADER_TYPE_UNKNOWN, 0};
}

uint32_t array_length(const Analysis *analysis, SpirvInstruction array)
{
    if (array.op == SpvOpTypeRuntimeArray)
        return 0;
    uint32_t length = constant_number(analysis, spirv_word(array, 3));
    return length ? length : SHADER_UNKNOWN;
}

MatrixLayout matrix_layout(const SpirvModule *spirv, uint32_t struct_type, uint32_t member)
{
    return (MatrixLayout){
        spirv_member_decoration(spirv, struct_type, member, SpvDecorationMatrixStride),
        spirv_decorated(spirv, struct_type, member, SpvDecorationRowMajor),
    };
}

static TypeFacts part(const Analysis *analysis, uint32_t type)
{
    const TypeFacts *facts = &facts_of(analysis, type)->type;
    return facts->measured ? *facts : UNSIZED;
}

static uint32_t matrix_size(const SpirvModule *spirv, SpirvInstruction type, MatrixLayout matrix)
{
    uint32_t columns = spirv_word(type, 3);
    uint32_t rows = spirv_word(spirv_definition(spirv, spirv_word(type, 2)), 3);
    uint32_t component_size = scalar_of(spirv, spirv_word(type, 2)).width / 8;
    uint32_t vectors = matrix.row_major ? rows : columns;
    uint32_t vector_size = size_multiply(matrix.row_major ? columns : rows, component_size);
    return size_add(size_multiply(vectors - 1, matrix.stride), vector_size);
}

uint32_t explicit_size(const Analysis *analysis, uint32_t type, MatrixLayout matrix)
{
    const SpirvModule *spirv = analysis->spirv;
    uint32_t last_element = 0;
    for (int depth = 0; depth < TYPE_DEPTH_LIMIT; depth++) {
        SpirvInstruction instruction = spirv_definition(spirv, type);
        switch (instruction.op) {
        case SpvOpTypeArray: {
            uint32_t length = array_length(analysis, instruction);
            uint32_t stride = spirv_decoration(spirv, type, SpvDecorationArrayStride);
            if (length == SHADER_UNKNOWN)
                return SHADER_UNKNOWN;
            last_element = size_add(last_element, size_multiply(length - 1, stride));
            break;
        }
        case SpvOpTypeRuntimeArray:
            break;
        case SpvOpTypeMatrix:
            return size_add(last_element, matrix_size(spirv, instruction, matrix));
        case SpvOpTypeStruct:
            return size_add(last_element, part(analysis, type).block_size);
        case SpvOpTypePointer:
            return size_add(last_element, ADDRESS_SIZE);
        default:
            return size_add(last_element, part(analysis, type).packed_size);
        }
        type = spirv_word(instruction, 2);
    }
    return SHADER_UNKNOWN;
}

static const char *scalar_that_wgsl_lacks(Scalar scalar)
{
    bool is_float = scalar.type == SHADER_TYPE_FLOAT;
    switch (scalar.width) {
    case 8:
        return is_float ? "8-bit floats" : "8-bit integers";
    case 16:
        return is_float ? NULL : "16-bit integers";
    case 64:
        return is_float ? "64-bit floats" : "64-bit integers";
    default:
        return NULL;
    }
}

static TypeFacts measure_scalar(Scalar scalar)
{
    TypeFacts facts = UNSIZED;
    if (scalar.width)
        facts.packed_size = facts.wgsl_size = facts.wgsl_alignment = scalar.width / 8;
    facts.has_half_floats = scalar.type == SHADER_TYPE_FLOAT && scalar.width == 16;
    facts.wgsl_lacks = scalar_that_wgsl_lacks(scalar);
    return facts;
}

static TypeFacts repeat(TypeFacts facts, uint32_t count)
{
    facts.packed_size = size_multiply(facts.packed_size, count);
    facts.wgsl_size = size_multiply(size_round_up(facts.wgsl_size, facts.wgsl_alignment), count);
    facts.block_size = SHADER_UNKNOWN;
    return facts;
}

static TypeFacts measure_struct(const Analysis *analysis, SpirvInstruction type)
{
    const SpirvModule *spirv = analysis->spirv;
    uint32_t id = spirv_word(type, 1);
    TypeFacts facts = {.measured = true, .wgsl_alignment = 1};
    for (uint32_t i = 0; i < spirv_member_count(type); i++) {
        uint32_t member_type = spirv_word(type, 2 + i);
        TypeFacts member = part(analysis, member_type);
        facts.has_arrays |= member.has_arrays;
        facts.has_half_floats |= member.has_half_floats;
        facts.wgsl_lacks = facts.wgsl_lacks ? facts.wgsl_lacks : member.wgsl_lacks;
        facts.packed_size = size_add(facts.packed_size, member.packed_size);
        facts.wgsl_alignment = MAX(facts.wgsl_alignment, member.wgsl_alignment);
        facts.wgsl_size =
            size_add(size_round_up(facts.wgsl_size, member.wgsl_alignment), member.wgsl_size);

        uint32_t offset = spirv_member_decoration(spirv, id, i, SpvDecorationOffset);
        uint32_t size = explicit_size(analysis, member_type, matrix_layout(spirv, id, i));
        facts.block_size = MAX(facts.block_size, size_add(offset, size));
    }
    facts.wgsl_size = size_round_up(facts.wgsl_size, facts.wgsl_alignment);
    return facts;
}

static TypeFacts measure_pointer(const Analysis *analysis, SpirvInstruction type)
{
    if (spirv_word(type, 2) != SpvStorageClassPhysicalStorageBuffer) {
        TypeFacts pointee = part(analysis, spirv_word(type, 3));
        TypeFacts facts = UNSIZED;
        facts.has_half_floats = pointee.has_half_floats;
        facts.wgsl_lacks = pointee.wgsl_lacks;
        return facts;
    }
    TypeFacts facts = measure_scalar((Scalar){SHADER_TYPE_UINT, ADDRESS_SIZE * 8});
    facts.wgsl_lacks = "buffer device addresses";
    return facts;
}

void measure_type(Analysis *analysis, SpirvInstruction type)
{
    TypeFacts facts = UNSIZED;
    switch ((uint32_t)type.op) {
    case SpvOpTypeBool:
    case SpvOpTypeInt:
    case SpvOpTypeFloat:
        facts = measure_scalar(scalar_of(analysis->spirv, spirv_word(type, 1)));
        break;
    case SpvOpTypeVector:
        facts = repeat(part(analysis, spirv_word(type, 2)), spirv_word(type, 3));
        facts.wgsl_alignment =
            size_multiply(facts.wgsl_alignment, spirv_word(type, 3) == 2 ? 2 : 4);
        break;
    case SpvOpTypeMatrix:
        facts = repeat(part(analysis, spirv_word(type, 2)), spirv_word(type, 3));
        break;
    case SpvOpTypeArray:
    case SpvOpTypeRuntimeArray:
        facts = repeat(part(analysis, spirv_word(type, 2)), array_length(analysis, type));
        facts.has_arrays = true;
        break;
    case SpvOpTypeStruct:
        facts = measure_struct(analysis, type);
        break;
    case SpvOpTypePointer:
        facts = measure_pointer(analysis, type);
        break;
    case SpvOpTypeCooperativeMatrixNV:
    case OP_TYPE_COOPERATIVE_MATRIX_KHR:
        facts.wgsl_lacks = "cooperative matrices";
        break;
    default:
        return;
    }
    facts_to_fill(analysis, spirv_word(type, 1))->type = facts;
}
