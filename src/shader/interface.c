// The inputs and outputs of an entry point: user variables by location, and built-ins.
#include "shader/analysis.h"

#include <stdlib.h>
#include <string.h>

enum {
    SLOT_LIMIT = 1024, // devices have 32 to 64 locations, of four components each
    BUILTIN_LIMIT = 256,
};

// A place in a variable, with what the decorations on the way to it have said.
typedef struct {
    Analysis *analysis;
    ShaderInterface *interface;
    ShaderSlot slot;
} Cursor;

static void apply_decorations(const SpirvModule *spirv, uint32_t id, uint32_t member,
                              ShaderSlot *slot)
{
    static const struct {
        SpvDecoration decoration;
        ShaderInterpolationBits bit;
    } interpolations[] = {
        {SpvDecorationFlat, SHADER_INTERPOLATION_FLAT},
        {SpvDecorationNoPerspective, SHADER_INTERPOLATION_NO_PERSPECTIVE},
        {SpvDecorationCentroid, SHADER_INTERPOLATION_CENTROID},
        {SpvDecorationSample, SHADER_INTERPOLATION_SAMPLE},
    };
    for (size_t i = 0; i < COUNT_OF(interpolations); i++) {
        if (spirv_decorated(spirv, id, member, interpolations[i].decoration))
            slot->interpolation |= interpolations[i].bit;
    }
    uint32_t location = spirv_member_decoration(spirv, id, member, SpvDecorationLocation);
    uint32_t component = spirv_member_decoration(spirv, id, member, SpvDecorationComponent);
    uint32_t index = spirv_member_decoration(spirv, id, member, SpvDecorationIndex);
    slot->location = location == SPIRV_ABSENT ? slot->location : location;
    slot->component = component == SPIRV_ABSENT ? slot->component : component;
    slot->index = index == SPIRV_ABSENT ? slot->index : index;
    slot->patch |= spirv_decorated(spirv, id, member, SpvDecorationPatch);
}

static uint32_t add_vector(Cursor cursor, SpirvInstruction type)
{
    ShaderInterface *interface = cursor.interface;
    ShaderSlot slot = cursor.slot;
    Scalar scalar = scalar_of(cursor.analysis->spirv, spirv_word(type, 1));
    slot.type = scalar.type;
    slot.width = scalar.width;
    slot.vector_size = type.op == SpvOpTypeVector ? spirv_word(type, 3) : 1;
    if (scalar.type == SHADER_TYPE_UNKNOWN || slot.location == SHADER_UNKNOWN ||
        slot.vector_size < 1 || slot.vector_size > 4 || slot.component > 3)
        return SHADER_UNKNOWN;

    uint32_t components = slot.vector_size * (scalar.width == 64 ? 2 : 1);
    for (uint32_t mask = ((1U << components) - 1) << slot.component; mask; mask >>= 4) {
        if (interface->count == SLOT_LIMIT)
            return SHADER_UNKNOWN;
        ShaderSlot *added =
            SHADER_POOL_APPEND(cursor.analysis->pool, interface->slots, interface->count);
        if (!added)
            return SHADER_UNKNOWN;
        slot.component_mask = mask & 0xf;
        *added = slot;
        slot.location = size_add(slot.location, 1);
        slot.component = 0;
    }
    return slot.location;
}

// Adds the slots of a type. Returns the location after it, or SHADER_UNKNOWN if it gave up.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than TYPE_DEPTH_LIMIT
static uint32_t add_slots(Cursor cursor, uint32_t type_id, int depth)
{
    const SpirvModule *spirv = cursor.analysis->spirv;
    SpirvInstruction type = spirv_definition(spirv, type_id);
    if (depth == TYPE_DEPTH_LIMIT || !spend(cursor.analysis, 1))
        return SHADER_UNKNOWN;

    uint32_t count = 0;
    if (type.op == SpvOpTypeStruct) {
        cursor.slot.shape |= SHADER_SHAPE_STRUCT;
        count = spirv_member_count(type);
    } else if (type.op == SpvOpTypeArray) {
        cursor.slot.shape |= SHADER_SHAPE_ARRAY;
        count = array_length(cursor.analysis, type);
    } else if (type.op == SpvOpTypeMatrix) {
        cursor.slot.shape |= SHADER_SHAPE_MATRIX;
        count = spirv_word(type, 3);
    } else {
        return add_vector(cursor, type);
    }
    if (count == SHADER_UNKNOWN)
        return SHADER_UNKNOWN;

    for (uint32_t i = 0; i < count; i++) {
        Cursor part = cursor;
        if (type.op == SpvOpTypeStruct)
            apply_decorations(spirv, type_id, i, &part.slot);
        uint32_t part_type = spirv_word(type, type.op == SpvOpTypeStruct ? 2 + i : 2);
        cursor.slot.location = add_slots(part, part_type, depth + 1);
        if (cursor.slot.location == SHADER_UNKNOWN)
            break;
    }
    return cursor.slot.location;
}

// Whether the variable is an array with an element for each vertex or primitive.
static bool is_per_vertex(const Analysis *analysis, const Variable *variable)
{
    const SpirvModule *spirv = analysis->spirv;
    SpirvInstruction type = spirv_definition(spirv, variable->type);
    bool input = variable->storage == SpvStorageClassInput;
    if (!spirv_is_array(type) ||
        spirv_decorated(spirv, variable->id, SPIRV_NO_MEMBER, SpvDecorationPatch) ||
        spirv_decorated(spirv, spirv_word(type, 2), 0, SpvDecorationPatch))
        return false;
    switch (analysis->result->stage) {
    case VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT:
        return true;
    case VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT:
    case VK_SHADER_STAGE_GEOMETRY_BIT:
        return input;
    case VK_SHADER_STAGE_MESH_BIT_EXT:
        return !input;
    default:
        return spirv_decorated(spirv, variable->id, SPIRV_NO_MEMBER, SpvDecorationPerVertexKHR);
    }
}

static void add_builtin(Analysis *analysis, ShaderBuiltIn builtin, uint32_t type)
{
    ShaderReflection *result = analysis->result;
    SpirvInstruction array = spirv_definition(analysis->spirv, type);
    if (spirv_is_array(array))
        builtin.array_size = array_length(analysis, array);

    ShaderBuiltIn *known = (ShaderBuiltIn *)shader_builtin(result, builtin.builtin, builtin.output);
    if (known) {
        known->access |= builtin.access;
        known->written_not_one |= builtin.written_not_one;
    } else if (result->builtin_count < BUILTIN_LIMIT) {
        ShaderBuiltIn *added =
            SHADER_POOL_APPEND(analysis->pool, result->builtins, result->builtin_count);
        if (added)
            *added = builtin;
    }
}

// Returns whether the variable is a built-in, or a block of them.
static bool add_builtins(Analysis *analysis, const Variable *variable, uint32_t type)
{
    const SpirvModule *spirv = analysis->spirv;
    bool output = variable->storage == SpvStorageClassOutput;
    uint32_t builtin = spirv_decoration(spirv, variable->id, SpvDecorationBuiltIn);
    if (builtin != SPIRV_ABSENT) {
        ShaderBuiltIn whole = {(SpvBuiltIn)builtin, output, variable->access,
                               .written_not_one = variable->written_not_one != 0};
        add_builtin(analysis, whole, type);
        return true;
    }
    bool found = false;
    SpirvInstruction block = spirv_definition(spirv, type);
    for (uint32_t i = 0; i < MIN(spirv_member_count(block), TRACKED_MEMBERS); i++) {
        builtin = spirv_member_decoration(spirv, type, i, SpvDecorationBuiltIn);
        if (builtin == SPIRV_ABSENT)
            continue;
        ShaderBuiltIn member = {(SpvBuiltIn)builtin, output,
                                variable->whole_access | variable->member_access[i],
                                .written_not_one = variable->written_not_one >> i & 1};
        add_builtin(analysis, member, spirv_word(block, 2 + i));
        found = true;
    }
    return found;
}

static void add_variable(Analysis *analysis, const Variable *variable)
{
    ShaderReflection *result = analysis->result;
    uint32_t type = variable->type;
    if (is_per_vertex(analysis, variable))
        type = spirv_word(spirv_definition(analysis->spirv, type), 2);
    if (add_builtins(analysis, variable, type))
        return;

    Cursor cursor = {
        .analysis = analysis,
        .interface = variable->storage == SpvStorageClassInput ? &result->inputs : &result->outputs,
        .slot = {.name = variable_name(analysis, variable),
                 .location = SHADER_UNKNOWN,
                 .used = variable->used,
                 .access = variable->access},
    };
    apply_decorations(analysis->spirv, variable->id, SPIRV_NO_MEMBER, &cursor.slot);
    if (add_slots(cursor, type, 0) == SHADER_UNKNOWN)
        cursor.interface->complete = false;
}

static int compare_slots(const void *left, const void *right)
{
    const ShaderSlot *a = left;
    const ShaderSlot *b = right;
    if (a->location != b->location)
        return compare_numbers(a->location, b->location);
    if (a->index != b->index)
        return compare_numbers(a->index, b->index);
    return compare_numbers(a->component, b->component);
}

static void sort_slots(const ShaderInterface *interface)
{
    if (interface->count)
        qsort((void *)interface->slots, interface->count, sizeof(ShaderSlot), compare_slots);
}

void reflect_interface(Analysis *analysis)
{
    ShaderReflection *result = analysis->result;
    SpirvInstruction entry_point = analysis->entry_point;
    result->inputs.complete = result->outputs.complete = true;
    for (uint32_t i = 4; i < entry_point.length; i++) {
        if (!spirv_word_is_id(analysis->spirv, entry_point, i))
            continue;
        Variable *variable = variable_of(analysis, entry_point.words[i]);
        if (!variable || variable->listed)
            continue;
        variable->listed = true;
        if (variable->storage == SpvStorageClassInput || variable->storage == SpvStorageClassOutput)
            add_variable(analysis, variable);
    }
    sort_slots(&result->inputs);
    sort_slots(&result->outputs);
}
