#include "shader/analysis.h"

#include <stdlib.h>

typedef struct {
    ShaderReflection reflection; // first, so that each converts to the other
    atomic_uint references;
    ShaderPool pool;
} OwnedReflection;

const ShaderReflection *shader_reflection_retain(const ShaderReflection *reflection)
{
    atomic_fetch_add(&((OwnedReflection *)reflection)->references, 1);
    return reflection;
}

void shader_reflection_release(const ShaderReflection *reflection)
{
    OwnedReflection *owned = (OwnedReflection *)reflection;
    if (owned && atomic_fetch_sub(&owned->references, 1) == 1) {
        shader_pool_finish(&owned->pool);
        free(owned);
    }
}

static SpirvInstruction find_entry_point(const SpirvModule *spirv, size_t index)
{
    SPIRV_FOR_EACH_GLOBAL (instruction, spirv) {
        if (instruction.op == SpvOpEntryPoint && index-- == 0)
            return instruction;
    }
    return (SpirvInstruction){0};
}

static void analyze(Analysis *analysis)
{
    static void (*const steps[])(Analysis *) = {
        analyze_flow,      analyze_uses,      reflect_descriptors, reflect_push_constants,
        reflect_interface, reflect_execution, note_wgsl_interface,
    };
    uint64_t budget = analysis->budget;
    for (size_t i = 0; i < COUNT_OF(steps) && !analysis->scratch.failed; i++) {
        analysis->budget = budget;
        steps[i](analysis);
    }
}

static const ShaderReflection *reflect(const ParsedModule *module, size_t index,
                                       const VkSpecializationInfo *specialization)
{
    OwnedReflection *owned = calloc(1, sizeof(*owned));
    if (!owned)
        return NULL;
    atomic_init(&owned->references, 1);
    const ShaderEntryPoint *entry_point = &module->code.entry_points[index];
    owned->reflection.entry_point = shader_pool_escape(&owned->pool, entry_point->name, NAME_LIMIT);
    owned->reflection.stage = entry_point->stage;

    Analysis analysis;
    if (analysis_init(&analysis, module, specialization)) {
        analysis.entry_point = find_entry_point(&module->spirv, index);
        analysis.pool = &owned->pool;
        analysis.result = &owned->reflection;
        analyze(&analysis);
    }
    bool failed = analysis.scratch.failed || owned->pool.failed;
    analysis_finish(&analysis);
    if (failed) {
        shader_reflection_release(&owned->reflection);
        return NULL;
    }
    return &owned->reflection;
}

const ShaderReflection *shader_reflect(const ShaderCode *code, const ShaderEntryPoint *entry_point,
                                       const VkSpecializationInfo *specialization)
{
    ParsedModule *module = parsed_module(code);
    size_t index = (size_t)(entry_point - code->entry_points);
    if (specialization && specialization->mapEntryCount && code->spec_constant_count)
        return reflect(module, index, specialization);

    const ShaderReflection *kept = atomic_load(&module->plain_reflections[index]);
    if (kept)
        return shader_reflection_retain(kept);
    const ShaderReflection *made = reflect(module, index, NULL);
    if (made && atomic_compare_exchange_strong(&module->plain_reflections[index], &kept, made))
        shader_reflection_retain(made);
    return made;
}

const ShaderBuiltIn *shader_builtin(const ShaderReflection *reflection, SpvBuiltIn builtin,
                                    bool output)
{
    for (uint32_t i = 0; i < reflection->builtin_count; i++) {
        if (reflection->builtins[i].builtin == builtin && reflection->builtins[i].output == output)
            return &reflection->builtins[i];
    }
    return NULL;
}

const ShaderMode *shader_mode(const ShaderReflection *reflection, SpvExecutionMode mode)
{
    for (uint32_t i = 0; i < reflection->mode_count; i++) {
        if (reflection->modes[i].mode == mode)
            return &reflection->modes[i];
    }
    return NULL;
}

const ShaderSlot *shader_slot(const ShaderInterface *interface, uint32_t location, uint32_t index,
                              uint32_t component_mask)
{
    for (uint32_t i = 0; i < interface->count; i++) {
        const ShaderSlot *slot = &interface->slots[i];
        if (slot->location == location && slot->index == index &&
            slot->component_mask & component_mask)
            return slot;
    }
    return NULL;
}

const char *shader_descriptor_kind_name(ShaderDescriptorKind kind)
{
    static const char *const names[] = {
        [SHADER_DESCRIPTOR_UNKNOWN] = "resource",
        [SHADER_DESCRIPTOR_SAMPLER] = "sampler",
        [SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER] = "combined image sampler",
        [SHADER_DESCRIPTOR_SAMPLED_IMAGE] = "sampled image",
        [SHADER_DESCRIPTOR_STORAGE_IMAGE] = "storage image",
        [SHADER_DESCRIPTOR_UNIFORM_TEXEL_BUFFER] = "uniform texel buffer",
        [SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER] = "storage texel buffer",
        [SHADER_DESCRIPTOR_UNIFORM_BUFFER] = "uniform buffer",
        [SHADER_DESCRIPTOR_STORAGE_BUFFER] = "storage buffer",
        [SHADER_DESCRIPTOR_INPUT_ATTACHMENT] = "input attachment",
        [SHADER_DESCRIPTOR_ACCELERATION_STRUCTURE] = "acceleration structure",
    };
    return names[kind];
}

const char *shader_numeric_type_name(ShaderNumericType type)
{
    static const char *const names[] = {
        [SHADER_TYPE_UNKNOWN] = "unknown",     [SHADER_TYPE_FLOAT] = "float",
        [SHADER_TYPE_SINT] = "signed integer", [SHADER_TYPE_UINT] = "unsigned integer",
        [SHADER_TYPE_BOOL] = "boolean",
    };
    return names[type];
}

const char *shader_stage_name(VkShaderStageFlagBits stage)
{
    // By bit position.
    static const char *const names[] = {
        "vertex",
        "tessellation control",
        "tessellation evaluation",
        "geometry",
        "fragment",
        "compute",
        "task",
        "mesh",
        "ray generation",
        "any-hit",
        "closest-hit",
        "miss",
        "intersection",
        "callable",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (stage == 1U << i)
            return names[i];
    }
    return "unknown";
}
