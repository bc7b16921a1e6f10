// A SPIR-V module with the validator's verdict. It knows nothing of devices or records.
#pragma once

#include <spirv/unified1/spirv.h>
#include <vkscope/vk_ext_error_scope.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Larger code is refused unread. The largest real shaders have a few MiB.
#define SHADER_SIZE_LIMIT ((size_t)64 << 20)

// What a device lets a module do.
typedef struct {
    uint32_t api_version;
    bool spirv_1_4;
    bool relaxed_block_layout;
    bool uniform_buffer_standard_layout;
    bool scalar_block_layout;
    bool workgroup_scalar_block_layout;
    bool local_size_id;
    bool any_texel_offsets;
    bool any_bitwise_width;
    bool unsized_uniform_arrays;
    bool newer_than_build; // the device may accept instructions that the validator has never seen
} ShaderOptions;

// From the mildest to the gravest.
typedef enum {
    SHADER_VALID,
    SHADER_UNCHECKED, // the validator is too old to judge it, so it gets the benefit of the doubt
    SHADER_DISPUTED,  // only validators newer than the reference object
    SHADER_TOLERATED, // well formed, but against a rule that drivers put up with
    SHADER_INVALID,   // malformed, or against a rule that drivers do not survive
    SHADER_NOT_SPIRV, // empty, too large, not whole words, or without a SPIR-V header
} ShaderVerdict;

// Both strings are escaped UTF-8 on one line.
typedef struct {
    VkCompilationMessageSeverityEXT severity;
    const char *text;
    const char *file; // empty, with line and column 0, without debug information
    uint32_t line;
    uint32_t column;
} ShaderMessage;

typedef enum {
    SHADER_TYPE_UNKNOWN,
    SHADER_TYPE_FLOAT,
    SHADER_TYPE_SINT,
    SHADER_TYPE_UINT,
    SHADER_TYPE_BOOL,
} ShaderNumericType;

typedef struct {
    uint32_t id;   // the constantID of a map entry
    uint32_t size; // in bytes; 4 for a boolean
    ShaderNumericType type;
} ShaderSpecConstant;

typedef struct {
    const char *name; // the app's bytes: escape before showing
    SpvExecutionModel model;
    VkShaderStageFlagBits stage; // 0 for a model that Vulkan lacks
} ShaderEntryPoint;

// Immutable, and shared between threads and between modules with the same bytes.
typedef struct {
    ShaderVerdict verdict;
    const ShaderMessage *messages; // any verdict but SHADER_VALID has its reason first
    uint32_t message_count;
    bool partly_validated; // an objection that could not be passed may hide a graver one

    bool has_non_semantic_info; // it declares that extension for its debug information alone

    // Without those that only debug information needs.
    const uint32_t *capabilities; // SpvCapability
    uint32_t capability_count;
    const char *const *extensions; // the app's bytes: escape before showing
    uint32_t extension_count;

    bool parsed; // if not, what follows is empty and nothing can be reflected
    const ShaderEntryPoint *entry_points;
    uint32_t entry_point_count;
    const ShaderSpecConstant *spec_constants; // sorted by id
    uint32_t spec_constant_count;
} ShaderCode;

// Validates any bytes, or finds the verdict on identical ones in the process's cache. Returns a
// new reference, or NULL when out of memory.
const ShaderCode *shader_code_get(const void *bytes, size_t size, const ShaderOptions *options);
const ShaderCode *shader_code_retain(const ShaderCode *code);
void shader_code_release(const ShaderCode *code); // NULL is allowed

// These return NULL if there is none.
const ShaderEntryPoint *shader_code_entry_point(const ShaderCode *code, const char *name,
                                                VkShaderStageFlagBits stage);
const ShaderSpecConstant *shader_code_spec_constant(const ShaderCode *code, uint32_t id);

// The module with its specialization constants fixed, validated again. Where that cannot change
// the verdict it is `code` itself. Returns a new reference, or NULL when out of memory.
const ShaderCode *shader_code_specialize(const ShaderCode *code,
                                         const VkSpecializationInfo *specialization);

// The cache forgets the least recently used modules once it holds this many bytes.
#define SHADER_CACHE_LIMIT ((size_t)32 << 20)

typedef struct {
    uint64_t hits;
    uint64_t misses;
    size_t bytes;
} ShaderCacheStatistics;

ShaderCacheStatistics shader_cache_statistics(void);
// Forgets every module. References to them stay good.
void shader_cache_clear(void);
