// The working state of one reflection. Private to this folder.
//
// Invalid modules come through here too, so nothing relies on what the validator would check:
// tables have a blank entry 0 for unknown ids, and every descent has a depth limit.
#pragma once

#include "shader/module.h"

#include "util/macros.h"

enum {
    TYPE_DEPTH_LIMIT = 32,
    TRACKED_MEMBERS = 16, // enough for any block of built-ins
    NAME_LIMIT = 64,
};

typedef struct {
    ShaderNumericType type;
    uint32_t width; // in bits; 32 for a boolean
} Scalar;

typedef struct {
    uint32_t stride; // SHADER_UNKNOWN where the member has none
    bool row_major;
} MatrixLayout;

typedef struct {
    bool known;
    uint64_t bits; // zero-extended
} Constant;

// Sizes are in bytes, and may be SHADER_UNKNOWN.
typedef struct {
    bool measured;
    bool has_arrays;
    bool has_half_floats;
    uint32_t packed_size; // without any padding
    uint32_t wgsl_size;
    uint32_t wgsl_alignment;
    uint32_t block_size; // of a struct: where its last member ends, by its Offset decorations
    const char *wgsl_lacks;
} TypeFacts;

// The module-scope variable that a pointer, image or sampler comes from.
typedef struct {
    uint32_t variable; // index into Analysis.variables, or 0
    uint32_t element;  // of an array of descriptors
    uint32_t member;   // of the variable's block, or SHADER_UNKNOWN for all of it
    uint32_t type;     // what is pointed to
    uint32_t depth;    // how many indices lead to it
    uint32_t offset;   // in the push constants, or SHADER_UNKNOWN
    MatrixLayout matrix;
    uint32_t sampler; // of a sampled image: index into Analysis.variables, or 0
    uint32_t sampler_element;
} Origin;

typedef struct {
    uint32_t merge;      // the label that ends the construct that it heads, or 0
    uint32_t terminator; // offset
    bool leaves;         // it may return, or end the invocation
    bool visited;
    bool certain; // every call of its function gets here
} Block;

typedef struct {
    uint32_t first_block;
    bool scanned;
    bool may_end_invocation;
    bool running;
    bool walked;
    bool walked_as_certain;
} Function;

// What is known of an id. Each id fills in the part for its kind, and the rest stays blank.
typedef struct {
    Constant constant;
    TypeFacts type;
    Origin origin;
    Block block;
    Function function;
} Facts;

typedef struct {
    uint32_t id;
    SpvStorageClass storage;
    uint32_t type;       // what it holds
    uint32_t descriptor; // index into the reflection's descriptors, or SHADER_UNKNOWN
    uint32_t access;     // ShaderAccessBits of all its uses
    uint32_t whole_access;
    uint8_t member_access[TRACKED_MEMBERS];
    uint32_t written_not_one; // a bit per member; all of them for the whole
    bool used;
    bool listed;
    bool compared;
    bool sign_overridden;
} Variable;

typedef struct {
    const SpirvModule *spirv;
    ShaderPool scratch;
    Facts *facts; // by definition number
    Variable *variables;
    uint32_t variable_count;
    uint32_t workgroup_size_constant;
    // Steps left for work that a crafted module could make more than linear.
    uint64_t budget;

    SpirvInstruction entry_point;
    ShaderAccess *accesses; // until the descriptors are listed, these name variables
    uint32_t access_count;
    ShaderPool *pool; // of the result
    ShaderReflection *result;
} Analysis;

static inline const Facts *facts_of(const Analysis *analysis, uint32_t id)
{
    return &analysis->facts[spirv_number(analysis->spirv, id)];
}

// For an id that the instruction at hand defines, which the parser has given a number.
static inline Facts *facts_to_fill(Analysis *analysis, uint32_t id)
{
    return &analysis->facts[spirv_number(analysis->spirv, id)];
}

static inline bool spend(Analysis *analysis, uint64_t steps)
{
    bool enough = analysis->budget >= steps;
    analysis->budget = enough ? analysis->budget - steps : 0;
    return enough;
}

static inline int compare_numbers(uint32_t a, uint32_t b)
{
    return (a > b) - (a < b);
}

static inline uint32_t size_clamp(uint64_t size)
{
    return (uint32_t)MIN(size, SHADER_UNKNOWN - 1);
}

static inline uint32_t size_add(uint32_t a, uint32_t b)
{
    return a == SHADER_UNKNOWN || b == SHADER_UNKNOWN ? SHADER_UNKNOWN
                                                      : size_clamp((uint64_t)a + b);
}

static inline uint32_t size_multiply(uint32_t a, uint32_t b)
{
    return a == SHADER_UNKNOWN || b == SHADER_UNKNOWN ? SHADER_UNKNOWN
                                                      : size_clamp((uint64_t)a * b);
}

static inline uint32_t size_round_up(uint32_t size, uint32_t alignment)
{
    return size_add(size, (alignment - size % alignment) % alignment);
}

static inline bool is_settable_constant(SpvOp op)
{
    return op == SpvOpSpecConstant || op == SpvOpSpecConstantTrue || op == SpvOpSpecConstantFalse;
}

static inline bool is_descriptor(const Variable *variable)
{
    return variable->storage == SpvStorageClassUniformConstant ||
           variable->storage == SpvStorageClassUniform ||
           variable->storage == SpvStorageClassStorageBuffer;
}

// globals.c: evaluates the constants, types and variables. Returns false when out of memory.
bool analysis_init(Analysis *analysis, const ParsedModule *module,
                   const VkSpecializationInfo *specialization);
void analysis_finish(Analysis *analysis);
Variable *variable_of(const Analysis *analysis, uint32_t id); // NULL if it is no such variable
const char *variable_name(Analysis *analysis, const Variable *variable);

// constants.c
void evaluate_constant(Analysis *analysis, SpirvInstruction instruction);
void set_constant(Analysis *analysis, uint32_t id, uint64_t bits);
uint64_t sign_extended(uint64_t bits, uint32_t width);
uint32_t constant_number(const Analysis *analysis, uint32_t id); // or SHADER_UNKNOWN

// types.c
Scalar scalar_of(const SpirvModule *spirv, uint32_t type); // of a scalar or vector
void measure_type(Analysis *analysis, SpirvInstruction type);
uint32_t array_length(const Analysis *analysis, SpirvInstruction array);
MatrixLayout matrix_layout(const SpirvModule *spirv, uint32_t struct_type, uint32_t member);
uint32_t explicit_size(const Analysis *analysis, uint32_t type, MatrixLayout matrix);

// flow.c: finds the blocks that are certain to run.
void analyze_flow(Analysis *analysis);
bool may_end_invocation(const Analysis *analysis, SpirvInstruction instruction);

// uses.c: walks the entry point's call tree.
void analyze_uses(Analysis *analysis);

// images.c
typedef struct {
    uint32_t access; // 0 for an instruction that accesses no image
    ShaderSampling sampling;
    bool compares;
    uint32_t image;    // id
    uint32_t operands; // SpvImageOperandsMask
} ImageUse;
ImageUse image_use(SpirvInstruction instruction);
// ShaderDemandBits.
uint8_t image_demands(const SpirvModule *spirv, SpirvInstruction instruction, ImageUse use);
ShaderImage describe_image(const SpirvModule *spirv, SpirvInstruction type);

// push_constants.c
void note_push_constant_read(Analysis *analysis, const Origin *origin);
void reflect_push_constants(Analysis *analysis);

// wgsl.c
void note_wgsl_type(Analysis *analysis, uint32_t type);
void note_wgsl_instruction(Analysis *analysis, SpirvInstruction instruction);
void note_wgsl_atomic(Analysis *analysis, uint32_t pointer);
void note_wgsl_interface(Analysis *analysis);

void reflect_descriptors(Analysis *analysis);
void reflect_interface(Analysis *analysis);
void reflect_execution(Analysis *analysis);
