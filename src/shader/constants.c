// The values of scalar constants. Vector operations and undefined results stay unknown.
#include "shader/analysis.h"

static const Constant UNKNOWN = {0};

static Constant known(uint64_t bits)
{
    return (Constant){true, bits};
}

uint64_t sign_extended(uint64_t bits, uint32_t width)
{
    if (width == 0 || width >= 64)
        return bits;
    uint64_t sign = (uint64_t)1 << (width - 1);
    return (bits ^ sign) - sign;
}

void set_constant(Analysis *analysis, uint32_t id, uint64_t bits)
{
    uint32_t type = spirv_type_of(analysis->spirv, id);
    Scalar scalar = scalar_of(analysis->spirv, type);
    if (scalar.type == SHADER_TYPE_UNKNOWN ||
        spirv_definition(analysis->spirv, type).op == SpvOpTypeVector)
        return;
    if (scalar.type == SHADER_TYPE_BOOL)
        bits = bits != 0;
    else if (scalar.width < 64)
        bits &= ((uint64_t)1 << scalar.width) - 1;
    facts_to_fill(analysis, id)->constant = known(bits);
}

uint32_t constant_number(const Analysis *analysis, uint32_t id)
{
    Constant constant = facts_of(analysis, id)->constant;
    return constant.known ? size_clamp(constant.bits) : SHADER_UNKNOWN;
}

static Constant signed_operation(SpvOp op, int64_t a, int64_t b)
{
    bool divisible = b != 0 && !(a == INT64_MIN && b == -1);
    switch (op) {
    case SpvOpSDiv:
        return divisible ? known((uint64_t)(a / b)) : UNKNOWN;
    case SpvOpSRem:
        return divisible ? known((uint64_t)(a % b)) : UNKNOWN;
    case SpvOpSMod: // Vulkan leaves it undefined for negative operands
        return a >= 0 && b > 0 ? known((uint64_t)(a % b)) : UNKNOWN;
    case SpvOpSLessThan:
        return known(a < b);
    case SpvOpSGreaterThan:
        return known(a > b);
    case SpvOpSLessThanEqual:
        return known(a <= b);
    case SpvOpSGreaterThanEqual:
        return known(a >= b);
    default:
        return UNKNOWN;
    }
}

static Constant binary_operation(SpvOp op, uint64_t a, uint64_t b, uint32_t width)
{
    switch (op) {
    case SpvOpIAdd:
        return known(a + b);
    case SpvOpISub:
        return known(a - b);
    case SpvOpIMul:
        return known(a * b);
    case SpvOpUDiv:
        return b ? known(a / b) : UNKNOWN;
    case SpvOpUMod:
        return b ? known(a % b) : UNKNOWN;
    case SpvOpShiftLeftLogical:
        return b < width ? known(a << b) : UNKNOWN;
    case SpvOpShiftRightLogical:
        return b < width ? known(a >> b) : UNKNOWN;
    case SpvOpShiftRightArithmetic:
        return b < width ? known(sign_extended(a >> b, width - (uint32_t)b)) : UNKNOWN;
    case SpvOpBitwiseOr:
    case SpvOpLogicalOr:
        return known(a | b);
    case SpvOpBitwiseAnd:
    case SpvOpLogicalAnd:
        return known(a & b);
    case SpvOpBitwiseXor:
        return known(a ^ b);
    case SpvOpIEqual:
    case SpvOpLogicalEqual:
        return known(a == b);
    case SpvOpINotEqual:
    case SpvOpLogicalNotEqual:
        return known(a != b);
    case SpvOpULessThan:
        return known(a < b);
    case SpvOpUGreaterThan:
        return known(a > b);
    case SpvOpULessThanEqual:
        return known(a <= b);
    case SpvOpUGreaterThanEqual:
        return known(a >= b);
    default:
        return signed_operation(op, (int64_t)sign_extended(a, width),
                                (int64_t)sign_extended(b, width));
    }
}

static Constant extract(const Analysis *analysis, SpirvInstruction instruction)
{
    uint32_t id = spirv_word(instruction, 4);
    for (uint32_t i = 5; i < instruction.length; i++) {
        SpirvInstruction composite = spirv_definition(analysis->spirv, id);
        if ((composite.op != SpvOpConstantComposite &&
             composite.op != SpvOpSpecConstantComposite) ||
            instruction.words[i] >= composite.length)
            return UNKNOWN;
        id = spirv_word(composite, 3 + instruction.words[i]);
    }
    return facts_of(analysis, id)->constant;
}

static Constant operation(const Analysis *analysis, SpirvInstruction instruction)
{
    SpvOp op = (SpvOp)spirv_word(instruction, 3);
    if (op == SpvOpCompositeExtract)
        return extract(analysis, instruction);

    uint32_t first = spirv_word(instruction, 4);
    Constant a = facts_of(analysis, first)->constant;
    Constant b = facts_of(analysis, spirv_word(instruction, 5))->constant;
    uint32_t width = scalar_of(analysis->spirv, spirv_type_of(analysis->spirv, first)).width;
    if (!a.known)
        return UNKNOWN;
    switch (op) {
    case SpvOpUConvert:
        return a;
    case SpvOpSConvert:
        return known(sign_extended(a.bits, width));
    case SpvOpSNegate:
        return known(0 - a.bits);
    case SpvOpNot:
        return known(~a.bits);
    case SpvOpLogicalNot:
        return known(!a.bits);
    case SpvOpSelect:
        return a.bits ? b : facts_of(analysis, spirv_word(instruction, 6))->constant;
    default:
        return b.known ? binary_operation(op, a.bits, b.bits, width) : UNKNOWN;
    }
}

static Constant value_of(const Analysis *analysis, SpirvInstruction instruction)
{
    switch (instruction.op) {
    case SpvOpConstantTrue:
    case SpvOpSpecConstantTrue:
        return known(1);
    case SpvOpConstantFalse:
    case SpvOpSpecConstantFalse:
    case SpvOpConstantNull:
        return known(0);
    case SpvOpConstant:
    case SpvOpSpecConstant:
        return known(spirv_word(instruction, 3) | (uint64_t)spirv_word(instruction, 4) << 32);
    case SpvOpSpecConstantOp:
        return operation(analysis, instruction);
    default:
        return UNKNOWN;
    }
}

void evaluate_constant(Analysis *analysis, SpirvInstruction instruction)
{
    Constant value = value_of(analysis, instruction);
    if (value.known)
        set_constant(analysis, spirv_word(instruction, 2), value.bits);
}
