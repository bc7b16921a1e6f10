// Walks the entry point's call tree, and traces each access back to its variable. A function that
// is passed a variable is walked once per call, for as long as the budget lasts.
#include "shader/analysis.h"

enum {
    FLOAT_ONE = 0x3f800000,
};

typedef struct {
    Function *function;
    uint32_t offset;
    bool call_is_certain;
    bool certain; // every invocation gets to `offset`
} Frame;

static const Origin *origin_of(const Analysis *analysis, uint32_t id)
{
    return &facts_of(analysis, id)->origin;
}

static void set_origin(Analysis *analysis, SpirvInstruction instruction, Origin origin)
{
    facts_to_fill(analysis, spirv_word(instruction, 2))->origin = origin;
}

static void record(Analysis *analysis, const Origin *origin, ShaderAccess access)
{
    if (!origin->variable)
        return;
    Variable *variable = &analysis->variables[origin->variable];
    variable->access |= access.access;
    if (origin->member < TRACKED_MEMBERS)
        variable->member_access[origin->member] |= access.access;
    else
        variable->whole_access |= access.access;

    if (variable->storage == SpvStorageClassPushConstant && access.access & SHADER_ACCESS_READ)
        note_push_constant_read(analysis, origin);
    if (!is_descriptor(variable) || access.access == SHADER_ACCESS_UNTRACKED)
        return;
    access.descriptor = origin->variable;
    access.element = origin->element;
    ShaderAccess *added =
        SHADER_POOL_APPEND(&analysis->scratch, analysis->accesses, analysis->access_count);
    if (added)
        *added = access;
}

static void note_access(Analysis *analysis, uint32_t pointer, uint32_t access, bool certain)
{
    record(analysis, origin_of(analysis, pointer),
           (ShaderAccess){.access = access, .unconditional = certain});
}

static void note_untracked(Analysis *analysis, uint32_t id)
{
    note_access(analysis, id, SHADER_ACCESS_UNTRACKED, false);
    analysis->variables[origin_of(analysis, id)->sampler].access |= SHADER_ACCESS_UNTRACKED;
}

static void note_operands_untracked(Analysis *analysis, SpirvInstruction instruction)
{
    for (uint32_t i = 1; i < instruction.length; i++) {
        if (spirv_word_is_id(analysis->spirv, instruction, i))
            note_untracked(analysis, instruction.words[i]);
    }
}

static void step_into_struct(const Analysis *analysis, Origin *origin, SpirvInstruction type,
                             uint32_t member)
{
    const SpirvModule *spirv = analysis->spirv;
    const Variable *variable = &analysis->variables[origin->variable];
    bool in_array = spirv_is_array(spirv_definition(spirv, variable->type));
    if (origin->depth == (in_array ? 1 : 0))
        origin->member = member;
    if (variable->storage == SpvStorageClassPushConstant) {
        uint32_t offset = spirv_member_decoration(spirv, origin->type, member, SpvDecorationOffset);
        origin->offset = size_add(origin->offset, offset);
        origin->matrix = matrix_layout(spirv, origin->type, member);
    }
    origin->type = member < spirv_member_count(type) ? spirv_word(type, 2 + member) : 0;
}

// The distance between the parts of a push constant.
static uint32_t part_stride(const Analysis *analysis, const Origin *origin, SpirvInstruction type)
{
    if (spirv_is_array(type))
        return spirv_decoration(analysis->spirv, origin->type, SpvDecorationArrayStride);
    if (type.op == SpvOpTypeMatrix)
        return origin->matrix.row_major ? SHADER_UNKNOWN : origin->matrix.stride;
    return scalar_of(analysis->spirv, origin->type).width / 8;
}

static void follow_access_chain(Analysis *analysis, SpirvInstruction chain)
{
    Origin origin = *origin_of(analysis, spirv_word(chain, 3));
    for (uint32_t i = 4; origin.variable && i < chain.length; i++, origin.depth++) {
        SpirvInstruction type = spirv_definition(analysis->spirv, origin.type);
        uint32_t index = constant_number(analysis, chain.words[i]);
        if (type.op == SpvOpTypeStruct) {
            step_into_struct(analysis, &origin, type, index);
            continue;
        }
        uint32_t part = spirv_word(type, 2);
        if (origin.depth == 0 && !spirv_is_array(spirv_definition(analysis->spirv, part)))
            origin.element = index;
        if (analysis->variables[origin.variable].storage == SpvStorageClassPushConstant)
            origin.offset =
                size_add(origin.offset, size_multiply(index, part_stride(analysis, &origin, type)));
        origin.type = part;
    }
    set_origin(analysis, chain, origin);
}

static void note_load(Analysis *analysis, SpirvInstruction load, bool certain)
{
    Origin origin = *origin_of(analysis, spirv_word(load, 3));
    if (analysis->variables[origin.variable].storage != SpvStorageClassUniformConstant) {
        note_access(analysis, spirv_word(load, 3), SHADER_ACCESS_READ, certain);
        origin = (Origin){0};
    } else if (spirv_definition(analysis->spirv, origin.type).op == SpvOpTypeSampledImage) {
        origin.sampler = origin.variable;
        origin.sampler_element = origin.element;
    }
    set_origin(analysis, load, origin);
}

static void note_store(Analysis *analysis, uint32_t pointer, uint32_t value, bool certain)
{
    const Origin *origin = origin_of(analysis, pointer);
    note_access(analysis, pointer, SHADER_ACCESS_WRITE, certain);
    if (constant_number(analysis, value) != FLOAT_ONE)
        analysis->variables[origin->variable].written_not_one |=
            origin->member < TRACKED_MEMBERS ? 1U << origin->member : UINT32_MAX;
}

static void combine_with_sampler(Analysis *analysis, SpirvInstruction instruction)
{
    Origin origin = *origin_of(analysis, spirv_word(instruction, 3));
    const Origin *sampler = origin_of(analysis, spirv_word(instruction, 4));
    origin.sampler = sampler->variable;
    origin.sampler_element = sampler->element;
    set_origin(analysis, instruction, origin);
}

static void note_image_use(Analysis *analysis, SpirvInstruction instruction, ImageUse use,
                           bool certain)
{
    const Origin *origin = origin_of(analysis, use.image);
    uint32_t sampler = use.sampling == SHADER_SAMPLING_NONE ? 0 : origin->sampler;
    record(analysis, origin,
           (ShaderAccess){
               .access = use.access,
               .sampling = use.sampling,
               .sampler = sampler,
               .sampler_element = sampler ? origin->sampler_element : 0,
               .compares = use.compares,
               .unconditional = certain,
               .demands = certain ? image_demands(analysis->spirv, instruction, use) : 0,
           });
    Variable *image = &analysis->variables[origin->variable];
    image->compared |= use.compares;
    image->sign_overridden |=
        (use.operands & (SpvImageOperandsSignExtendMask | SpvImageOperandsZeroExtendMask)) != 0;
    analysis->variables[sampler].access |= use.access;
    analysis->variables[sampler].compared |= use.compares;
}

static bool is_atomic(SpvOp op)
{
    return (op >= SpvOpAtomicLoad && op <= SpvOpAtomicXor) || op == SpvOpAtomicFAddEXT ||
           op == SpvOpAtomicFMinEXT || op == SpvOpAtomicFMaxEXT;
}

static void note_atomic(Analysis *analysis, SpirvInstruction instruction, bool certain)
{
    uint32_t pointer = spirv_word(instruction, instruction.op == SpvOpAtomicStore ? 1 : 3);
    uint32_t access = SHADER_ACCESS_ATOMIC;
    if (instruction.op != SpvOpAtomicStore)
        access |= SHADER_ACCESS_READ;
    if (instruction.op != SpvOpAtomicLoad)
        access |= SHADER_ACCESS_WRITE;
    note_access(analysis, pointer, access, certain);
    note_wgsl_atomic(analysis, pointer);
}

static void trace(Analysis *analysis, SpirvInstruction instruction, bool certain)
{
    ImageUse use = image_use(instruction);
    switch (instruction.op) {
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain:
        follow_access_chain(analysis, instruction);
        break;
    case SpvOpCopyObject:
    case SpvOpImage:
    case SpvOpImageTexelPointer:
        set_origin(analysis, instruction, *origin_of(analysis, spirv_word(instruction, 3)));
        break;
    case SpvOpSampledImage:
        combine_with_sampler(analysis, instruction);
        break;
    case SpvOpLoad:
        note_load(analysis, instruction, certain);
        break;
    case SpvOpStore:
        note_store(analysis, spirv_word(instruction, 1), spirv_word(instruction, 2), certain);
        note_untracked(analysis, spirv_word(instruction, 2));
        break;
    case SpvOpCopyMemory:
        note_store(analysis, spirv_word(instruction, 1), 0, certain);
        note_access(analysis, spirv_word(instruction, 2), SHADER_ACCESS_READ, certain);
        break;
    case SpvOpArrayLength:
        note_access(analysis, spirv_word(instruction, 3), SHADER_ACCESS_QUERY, certain);
        break;
    default:
        if (use.access)
            note_image_use(analysis, instruction, use, certain);
        else if (is_atomic(instruction.op))
            note_atomic(analysis, instruction, certain);
        else
            note_operands_untracked(analysis, instruction);
    }
}

static void mark_variables_used(Analysis *analysis, SpirvInstruction instruction)
{
    for (uint32_t i = 1; i < instruction.length; i++) {
        if (!spirv_word_is_id(analysis->spirv, instruction, i))
            continue;
        Variable *variable = variable_of(analysis, instruction.words[i]);
        if (variable && !variable->used) {
            variable->used = true;
            note_wgsl_type(analysis, variable->type);
        }
    }
}

// Starts a walk of `callee`, unless that could find nothing new. An entry point has no `call`.
static bool enter(Analysis *analysis, uint32_t callee, SpirvInstruction call, bool certain,
                  Frame *frame)
{
    const SpirvModule *spirv = analysis->spirv;
    SpirvInstruction start = spirv_definition(spirv, callee);
    if (start.op != SpvOpFunction)
        return false;
    Function *function = &facts_to_fill(analysis, callee)->function;
    bool is_news = certain && !function->walked_as_certain;
    for (uint32_t i = 4; i < call.length; i++) {
        const Origin *argument = origin_of(analysis, call.words[i]);
        is_news |= argument->variable || argument->sampler;
    }
    if (function->running || (function->walked && !(is_news && analysis->budget)))
        return false;

    function->running = function->walked = true;
    function->walked_as_certain |= certain;
    *frame = (Frame){function, start.offset + start.length, certain, false};
    uint32_t position = 4;
    SPIRV_FOR_EACH (parameter, spirv, frame->offset, spirv->word_count) {
        if (parameter.op == SpvOpFunctionParameter)
            set_origin(analysis, parameter, *origin_of(analysis, spirv_word(call, position++)));
        else if (parameter.op == SpvOpLabel || parameter.op == SpvOpFunction ||
                 parameter.op == SpvOpFunctionEnd)
            break;
    }
    return true;
}

// Returns whether it has entered a function, whose frame follows `frame`.
static bool visit(Analysis *analysis, Frame *frame, SpirvInstruction instruction)
{
    if (spirv_is_from_set(analysis->spirv, instruction, "NonSemantic."))
        return false;
    if (instruction.op == SpvOpLabel)
        frame->certain =
            frame->call_is_certain && facts_of(analysis, spirv_word(instruction, 1))->block.certain;
    mark_variables_used(analysis, instruction);
    note_wgsl_instruction(analysis, instruction);

    bool entered =
        instruction.op == SpvOpFunctionCall &&
        enter(analysis, spirv_word(instruction, 3), instruction, frame->certain, frame + 1);
    if (!entered)
        trace(analysis, instruction, frame->certain);
    if (may_end_invocation(analysis, instruction))
        frame->certain = false;
    return entered;
}

void analyze_uses(Analysis *analysis)
{
    const SpirvModule *spirv = analysis->spirv;
    Frame *frames =
        shader_pool_allocate(&analysis->scratch, spirv->definition_count, sizeof(Frame));
    if (!frames)
        return;
    uint32_t depth =
        enter(analysis, spirv_word(analysis->entry_point, 2), (SpirvInstruction){0}, true, frames);
    while (depth) {
        Frame *frame = &frames[depth - 1];
        SpirvInstruction instruction = spirv_at(spirv, frame->offset);
        if (!instruction.length || instruction.op == SpvOpFunctionEnd ||
            instruction.op == SpvOpFunction) {
            frame->function->running = false;
            depth--;
            continue;
        }
        frame->offset += instruction.length;
        spend(analysis, instruction.length);
        depth += visit(analysis, frame, instruction);
    }
}
