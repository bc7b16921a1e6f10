// Finds the blocks that every call of their function reaches. A construct that nothing inside can
// leave but by its merge block is stepped over; anything less plain ends the search.
#include "shader/analysis.h"

typedef struct {
    Function *function;
    Block *block;
    uint32_t offset;
} Scan;

bool may_end_invocation(const Analysis *analysis, SpirvInstruction instruction)
{
    switch (instruction.op) {
    case SpvOpKill:
    case SpvOpUnreachable:
    case SpvOpTerminateInvocation:
    case SpvOpDemoteToHelperInvocation:
    case SpvOpIgnoreIntersectionKHR:
    case SpvOpIgnoreIntersectionNV:
    case SpvOpTerminateRayKHR:
    case SpvOpTerminateRayNV:
    case SpvOpReportIntersectionKHR:
    case SpvOpEmitMeshTasksEXT:
        return true;
    case SpvOpFunctionCall:
        return facts_of(analysis, spirv_word(instruction, 3))->function.may_end_invocation;
    default:
        return false;
    }
}

static Block *block_of(Analysis *analysis, uint32_t label)
{
    bool is_label = spirv_definition(analysis->spirv, label).op == SpvOpLabel;
    return is_label ? &facts_to_fill(analysis, label)->block : NULL;
}

// Whether all paths from `header` lead to its merge block. `pending` has room for every block.
static bool always_merges(Analysis *analysis, Block *header, Block **pending)
{
    const Block *merge = block_of(analysis, header->merge);
    bool reached = false;
    uint32_t count = 0;
    pending[count++] = header;
    while (count) {
        const Block *block = pending[--count];
        if (block->leaves)
            return false;
        SpirvInstruction terminator = spirv_at(analysis->spirv, block->terminator);
        for (uint32_t i = 1; i < terminator.length; i++) {
            if (!spirv_word_is_id(analysis->spirv, terminator, i))
                continue;
            Block *next = block_of(analysis, terminator.words[i]);
            reached |= next && next == merge;
            if (next && next != merge && !next->visited) {
                next->visited = true;
                pending[count++] = next;
            }
        }
    }
    return reached;
}

static void mark_certain_blocks(Analysis *analysis, const Function *function, Block **pending)
{
    Block *block = block_of(analysis, function->first_block);
    while (block && !block->visited) {
        block->visited = block->certain = true;
        SpirvInstruction terminator = spirv_at(analysis->spirv, block->terminator);
        if (block->merge && always_merges(analysis, block, pending))
            block = block_of(analysis, block->merge);
        else if (!block->merge && !block->leaves && terminator.op == SpvOpBranch)
            block = block_of(analysis, spirv_word(terminator, 1));
        else
            return;
    }
}

static void scan_instruction(Analysis *analysis, Scan *scan, SpirvInstruction instruction)
{
    if (instruction.op == SpvOpLabel) {
        scan->block = block_of(analysis, spirv_word(instruction, 1));
        if (!scan->function->first_block)
            scan->function->first_block = spirv_word(instruction, 1);
    }
    if (!scan->block)
        return;
    if (may_end_invocation(analysis, instruction)) {
        scan->block->leaves = true;
        // Compilers end blocks that nothing reaches with OpUnreachable.
        scan->function->may_end_invocation |= instruction.op != SpvOpUnreachable;
    } else if (instruction.op == SpvOpReturn || instruction.op == SpvOpReturnValue) {
        scan->block->leaves = true;
    } else if (instruction.op == SpvOpSelectionMerge || instruction.op == SpvOpLoopMerge) {
        scan->block->merge = spirv_word(instruction, 1);
    } else if (instruction.op >= SpvOpBranch && instruction.op <= SpvOpSwitch) {
        scan->block->terminator = instruction.offset;
    }
}

static bool begin_scan(Analysis *analysis, uint32_t id, Scan *scan)
{
    SpirvInstruction start = spirv_definition(analysis->spirv, id);
    if (start.op != SpvOpFunction || facts_of(analysis, id)->function.scanned)
        return false;
    *scan = (Scan){&facts_to_fill(analysis, id)->function, NULL, start.offset + start.length};
    scan->function->scanned = true;
    return true;
}

void analyze_flow(Analysis *analysis)
{
    size_t room = analysis->spirv->definition_count;
    Scan *calls = shader_pool_allocate(&analysis->scratch, room, sizeof(Scan));
    Block **pending = shader_pool_allocate(&analysis->scratch, room, sizeof(Block *));
    if (!calls || !pending)
        return;

    uint32_t depth = begin_scan(analysis, spirv_word(analysis->entry_point, 2), calls);
    while (depth) {
        Scan *scan = &calls[depth - 1];
        SpirvInstruction instruction = spirv_at(analysis->spirv, scan->offset);
        if (!instruction.length || instruction.op == SpvOpFunctionEnd ||
            instruction.op == SpvOpFunction) {
            mark_certain_blocks(analysis, scan->function, pending);
            depth--;
        } else if (instruction.op == SpvOpFunctionCall &&
                   begin_scan(analysis, spirv_word(instruction, 3), &calls[depth])) {
            depth++; // the call is met again once its callee is known
        } else {
            scan_instruction(analysis, scan, instruction);
            scan->offset += instruction.length;
        }
    }
}
