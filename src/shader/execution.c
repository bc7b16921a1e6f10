// Execution modes, and the size and memory of a workgroup.
#include "shader/analysis.h"

enum {
    WEBGPU_WORKGROUP_PADDING = 16,
};

static uint32_t mode_operand(const Analysis *analysis, SpirvInstruction mode, uint32_t index)
{
    uint32_t word = spirv_word(mode, 3 + index);
    return mode.op == SpvOpExecutionModeId ? constant_number(analysis, word) : word;
}

static void add_mode(Analysis *analysis, SpirvInstruction instruction)
{
    ShaderReflection *result = analysis->result;
    SpvExecutionMode mode = (SpvExecutionMode)spirv_word(instruction, 2);
    ShaderMode *added = SHADER_POOL_APPEND(analysis->pool, result->modes, result->mode_count);
    if (added)
        *added = (ShaderMode){mode, mode_operand(analysis, instruction, 0)};
    if (mode == SpvExecutionModeLocalSize || mode == SpvExecutionModeLocalSizeId) {
        for (uint32_t axis = 0; axis < 3; axis++)
            result->workgroup.size[axis] = mode_operand(analysis, instruction, axis);
    }
}

static void apply_workgroup_size_builtin(const Analysis *analysis, ShaderWorkgroup *workgroup)
{
    SpirvInstruction size = spirv_definition(analysis->spirv, analysis->workgroup_size_constant);
    bool is_composite = size.op == SpvOpConstantComposite || size.op == SpvOpSpecConstantComposite;
    for (uint32_t axis = 0; size.length && axis < 3; axis++)
        workgroup->size[axis] =
            is_composite ? constant_number(analysis, spirv_word(size, 3 + axis)) : SHADER_UNKNOWN;
}

// Vulkan leaves the padding of plain variables to the driver, so none is counted. Blocks overlap.
static void count_shared_memory(const Analysis *analysis, ShaderWorkgroup *workgroup)
{
    uint32_t largest_block = 0;
    for (uint32_t i = 1; i < analysis->variable_count; i++) {
        const Variable *variable = &analysis->variables[i];
        if (!variable->used || variable->storage != SpvStorageClassWorkgroup)
            continue;
        const TypeFacts *type = &facts_of(analysis, variable->type)->type;
        if (spirv_decorated(analysis->spirv, variable->type, SPIRV_NO_MEMBER, SpvDecorationBlock))
            largest_block = MAX(largest_block, type->block_size);
        else
            workgroup->shared_memory = size_add(workgroup->shared_memory, type->packed_size);
        workgroup->shared_memory_webgpu =
            size_add(workgroup->shared_memory_webgpu,
                     size_round_up(type->wgsl_size, WEBGPU_WORKGROUP_PADDING));
    }
    workgroup->shared_memory = size_add(workgroup->shared_memory, largest_block);
}

void reflect_execution(Analysis *analysis)
{
    ShaderWorkgroup *workgroup = &analysis->result->workgroup;
    *workgroup = (ShaderWorkgroup){.size = {SHADER_UNKNOWN, SHADER_UNKNOWN, SHADER_UNKNOWN}};
    SPIRV_FOR_EACH_GLOBAL (instruction, analysis->spirv) {
        if ((instruction.op == SpvOpExecutionMode || instruction.op == SpvOpExecutionModeId) &&
            spirv_word(instruction, 1) == spirv_word(analysis->entry_point, 2))
            add_mode(analysis, instruction);
    }
    apply_workgroup_size_builtin(analysis, workgroup);
    workgroup->invocations =
        size_multiply(size_multiply(workgroup->size[0], workgroup->size[1]), workgroup->size[2]);
    count_shared_memory(analysis, workgroup);
}
