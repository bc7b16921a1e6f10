// What one entry point uses, with its specialization applied. "Used" is static use: named by an
// instruction of a function that the entry point can call. Every name is escaped UTF-8, and is
// empty where the module has none.
#pragma once

#include "shader/code.h"

// A number that cannot be worked out. A check that needs it stays silent.
#define SHADER_UNKNOWN UINT32_MAX

typedef enum {
    SHADER_ACCESS_READ = 1 << 0,   // a load, fetch, sample or gather
    SHADER_ACCESS_WRITE = 1 << 1,  // a store, or an atomic other than a load
    SHADER_ACCESS_ATOMIC = 1 << 2, // comes with READ, WRITE or both
    SHADER_ACCESS_QUERY = 1 << 3,  // size, levels, samples or LOD: touches no contents
    // It went where the analysis does not follow, so it may be accessed in ways not listed.
    SHADER_ACCESS_UNTRACKED = 1 << 4,
} ShaderAccessBits;

typedef enum {
    SHADER_DESCRIPTOR_UNKNOWN,
    SHADER_DESCRIPTOR_SAMPLER,
    SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER,
    SHADER_DESCRIPTOR_SAMPLED_IMAGE,
    SHADER_DESCRIPTOR_STORAGE_IMAGE,
    SHADER_DESCRIPTOR_UNIFORM_TEXEL_BUFFER,
    SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER,
    SHADER_DESCRIPTOR_UNIFORM_BUFFER,
    SHADER_DESCRIPTOR_STORAGE_BUFFER,
    SHADER_DESCRIPTOR_INPUT_ATTACHMENT,
    SHADER_DESCRIPTOR_ACCELERATION_STRUCTURE,
} ShaderDescriptorKind;

typedef struct {
    SpvDim dim;
    bool arrayed;
    bool multisampled;
    bool depth;      // declared as a depth image, which Vulkan ignores
    VkFormat format; // UNDEFINED where the shader leaves it unknown
    ShaderNumericType type;
    uint32_t width;       // of the sampled type, in bits
    bool sign_overridden; // some access has SignExtend or ZeroExtend: either integer type may do
} ShaderImage;

// A used variable. Several may share a set and binding.
typedef struct {
    const char *name;
    uint32_t set;
    uint32_t binding;
    ShaderDescriptorKind kind;
    bool is_array;
    uint32_t count;    // 1 if no array, 0 for a runtime array, or SHADER_UNKNOWN
    bool non_writable; // declared so, on the variable or on every member of its block
    bool non_readable;
    uint32_t access; // ShaderAccessBits of all its uses
    bool compared;   // by a Dref instruction, as the image or the sampler
    ShaderImage image;
    uint32_t input_attachment_index; // or SHADER_UNKNOWN
    // Where a buffer's last member ends, counting one element of a runtime array, or
    // SHADER_UNKNOWN.
    uint32_t block_size;
} ShaderDescriptor;

typedef enum {
    SHADER_SAMPLING_NONE, // no sampler takes part
    SHADER_SAMPLING_SAMPLE,
    SHADER_SAMPLING_GATHER,
    SHADER_SAMPLING_QUERY_LOD,
} ShaderSampling;

// What an image instruction asks of a view or a sampler.
typedef enum {
    SHADER_TEXEL_WIDTHS = 0xF,           // bit N: it writes a texel of N + 1 components
    SHADER_SAMPLES_NORMALIZED = 1 << 4,  // a sample with an implicit LOD, Dref or Proj
    SHADER_SAMPLES_WITH_OFFSET = 1 << 5, // a sample with a bias or an offset
} ShaderDemandBits;

// One way in which a descriptor is accessed. Each distinct way is listed once.
typedef struct {
    uint32_t descriptor; // index into `descriptors`
    uint32_t element;    // 0 if no array; SHADER_UNKNOWN if the index is not constant
    uint32_t access;     // ShaderAccessBits
    ShaderSampling sampling;
    // Index into `descriptors`: the same as `descriptor` for a combined image sampler, and
    // SHADER_UNKNOWN without sampling or where the sampler cannot be traced.
    uint32_t sampler;
    uint32_t sampler_element;
    bool compares; // a Dref instruction
    // Every invocation makes this access: no branch, loop, kill or early return can avoid it.
    // For an array, it says nothing about any one element unless `element` is known.
    bool unconditional;
    uint8_t demands; // ShaderDemandBits of the instructions that are unconditional
} ShaderAccess;

#define SHADER_PUSH_WORD_LIMIT 256

// Word N of the push constants is bit N % 64 of bits[N / 64]. Later words are not recorded.
typedef struct {
    uint64_t bits[SHADER_PUSH_WORD_LIMIT / 64];
} ShaderPushWords;

typedef struct {
    bool used; // if not, the rest is zero
    const char *name;
    bool has_arrays;
    uint32_t block_end; // where the last member ends, or SHADER_UNKNOWN
    // The bytes spanned by the members that are used. Equal where none is known to be.
    uint32_t used_begin;
    uint32_t used_end;
    ShaderPushWords block_words; // all that are not padding
    ShaderPushWords read_words;  // those read at constant offsets
} ShaderPushConstants;

typedef enum {
    SHADER_INTERPOLATION_FLAT = 1 << 0,
    SHADER_INTERPOLATION_NO_PERSPECTIVE = 1 << 1,
    SHADER_INTERPOLATION_CENTROID = 1 << 2,
    SHADER_INTERPOLATION_SAMPLE = 1 << 3,
} ShaderInterpolationBits;

typedef enum {
    SHADER_SHAPE_ARRAY = 1 << 0, // not counting the per-vertex array of a stage that has one
    SHADER_SHAPE_MATRIX = 1 << 1,
    SHADER_SHAPE_STRUCT = 1 << 2,
} ShaderShapeBits;

// A scalar or vector at one location. Arrays, matrices and structs give a slot per part, and a
// 64-bit vector of three or four gives two.
typedef struct {
    const char *name;
    uint32_t location;
    uint32_t component;      // the first one
    uint32_t component_mask; // the 32-bit components that it takes of the location's four
    uint32_t vector_size;    // as declared; 1 for a scalar
    ShaderNumericType type;
    uint32_t width;         // in bits
    uint32_t index;         // of a fragment output, for dual-source blending
    uint32_t interpolation; // ShaderInterpolationBits
    uint32_t shape;         // ShaderShapeBits of what it is a part of
    bool patch;
    bool used;       // the variable is, not necessarily this part of it
    uint32_t access; // ShaderAccessBits of the variable
} ShaderSlot;

// Every user variable that the entry point lists, used or not.
typedef struct {
    const ShaderSlot *slots; // sorted by location, index and component
    uint32_t count;
    bool complete; // if not, some slots could not be worked out: a missing one proves nothing
} ShaderInterface;

// Declared by the entry point. Compilers declare whole blocks, so `access` is what tells of use.
typedef struct {
    SpvBuiltIn builtin;
    bool output;
    uint32_t access;      // ShaderAccessBits
    uint32_t array_size;  // as of ClipDistance: 0 if no array, or SHADER_UNKNOWN
    bool written_not_one; // some store is of other than the constant 1.0
} ShaderBuiltIn;

typedef struct {
    SpvExecutionMode mode;
    uint32_t operand; // the first one, or 0; the value, where it is given by a constant
} ShaderMode;

// Each number may be SHADER_UNKNOWN, and a known one stops just below that.
typedef struct {
    uint32_t size[3];
    uint32_t invocations;
    uint32_t shared_memory;        // the fewest bytes that any Vulkan driver may count
    uint32_t shared_memory_webgpu; // by WGSL's layout, each variable padded to 16 bytes
} ShaderWorkgroup;

// The first thing of each kind that the entry point uses and WGSL lacks, as a phrase for a
// message, such as "64-bit floats". NULL where there is none.
typedef struct {
    const char *type;
    const char *atomic;
    const char *builtin;
    const char *operation;
} ShaderWgslGaps;

// The optional WebGPU features that the entry point needs.
typedef enum {
    SHADER_NEEDS_F16 = 1 << 0,
    SHADER_NEEDS_CLIP_DISTANCES = 1 << 1,
    SHADER_NEEDS_DUAL_SOURCE_BLENDING = 1 << 2,
    SHADER_NEEDS_SUBGROUPS = 1 << 3,
    SHADER_NEEDS_PRIMITIVE_INDEX = 1 << 4,
} ShaderNeedBits;

// Immutable and reference-counted. It does not depend on its ShaderCode staying alive.
typedef struct {
    const char *entry_point;
    VkShaderStageFlagBits stage;

    const ShaderDescriptor *descriptors; // sorted by set and binding
    uint32_t descriptor_count;
    const ShaderAccess *accesses; // sorted by descriptor
    uint32_t access_count;
    ShaderPushConstants push_constants;

    ShaderInterface inputs;
    ShaderInterface outputs;
    const ShaderBuiltIn *builtins;
    uint32_t builtin_count;
    const ShaderMode *modes;
    uint32_t mode_count;
    ShaderWorkgroup workgroup; // of compute, task and mesh stages

    ShaderWgslGaps wgsl_lacks;
    uint32_t webgpu_needs; // ShaderNeedBits
} ShaderReflection;

// Safe on invalid code too. `specialization` may be NULL; entries outside its data or of the wrong
// size are ignored. Returns a new reference, or NULL when out of memory.
const ShaderReflection *shader_reflect(const ShaderCode *code, const ShaderEntryPoint *entry_point,
                                       const VkSpecializationInfo *specialization);
const ShaderReflection *shader_reflection_retain(const ShaderReflection *reflection);
void shader_reflection_release(const ShaderReflection *reflection); // NULL is allowed

// These return NULL if there is none.
const ShaderBuiltIn *shader_builtin(const ShaderReflection *reflection, SpvBuiltIn builtin,
                                    bool output);
const ShaderMode *shader_mode(const ShaderReflection *reflection, SpvExecutionMode mode);
// The slot that takes any of the components in `component_mask`.
const ShaderSlot *shader_slot(const ShaderInterface *interface, uint32_t location, uint32_t index,
                              uint32_t component_mask);

// For messages: "storage buffer", "unsigned integer", "vertex".
const char *shader_descriptor_kind_name(ShaderDescriptorKind kind);
const char *shader_numeric_type_name(ShaderNumericType type);
const char *shader_stage_name(VkShaderStageFlagBits stage);
