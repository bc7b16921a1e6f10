#include "api/shader/module_checks.h"

#include "core/webgpu_limits.h"

static Outcome check_features(Check *c, const ShaderReflection *shader)
{
    static const struct {
        ShaderNeedBits need;
        WebGpuFeature feature;
        const char *use;
    } needs[] = {
        {SHADER_NEEDS_F16, WEBGPU_FEATURE_SHADER_F16, "a 16-bit float"},
        {SHADER_NEEDS_CLIP_DISTANCES, WEBGPU_FEATURE_CLIP_DISTANCES, "ClipDistance"},
        {SHADER_NEEDS_DUAL_SOURCE_BLENDING, WEBGPU_FEATURE_DUAL_SOURCE_BLENDING,
         "an output with Index 1"},
        {SHADER_NEEDS_SUBGROUPS, WEBGPU_FEATURE_SUBGROUPS, "a subgroup operation or built-in"},
        {SHADER_NEEDS_PRIMITIVE_INDEX, WEBGPU_FEATURE_PRIMITIVE_INDEX, "PrimitiveId"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if (shader->webgpu_needs & needs[i].need)
            REQUIRE_FEATURE(c, SHADER_WEBGPU_FEATURE, needs[i].feature, "%s", needs[i].use);
    }
    return FINE;
}

static Outcome check_language(Check *c, const ShaderReflection *shader)
{
    const ShaderWgslGaps *lacks = &shader->wgsl_lacks;
    TRY(check_features(c, shader));
    REQUIRE(c, SHADER_TYPES_WEBGPU, !lacks->type, "it uses %s, which WGSL lacks", lacks->type);
    REQUIRE(c, SHADER_ATOMICS_WEBGPU, !lacks->atomic, "it uses %s, which WGSL lacks",
            lacks->atomic);
    REQUIRE(c, SHADER_BUILTINS_WEBGPU, !lacks->builtin, "it uses %s, which WGSL lacks",
            lacks->builtin);
    REQUIRE(c, SHADER_OPERATIONS_WEBGPU, !lacks->operation, "it uses %s, which WGSL lacks",
            lacks->operation);
    REQUIRE(c, SHADER_PUSH_CONSTANTS_NO_ARRAYS, !shader->push_constants.has_arrays,
            "its push constant block \"%s\" holds an array", shader->push_constants.name);
    return FINE;
}

Outcome check_portable_entry_point(Check *c, const ShaderReflection *shader)
{
    WITHIN(c, check_language(c, shader), "the %s entry point \"%s\"",
           shader_stage_name(shader->stage), shader->entry_point);
    return FINE;
}

Outcome check_portable_shader_module(Check *c, const ShaderCode *code)
{
    uint32_t count = code ? MIN(code->entry_point_count, ENTRY_POINTS_JUDGED_WITH_MODULE) : 0;
    for (uint32_t i = 0; i < count; i++) {
        const ShaderReflection *shader = shader_reflect(code, &code->entry_points[i], NULL);
        Outcome outcome = shader ? check_portable_entry_point(c, shader) : check_out_of_memory(c);
        shader_reflection_release(shader);
        TRY(outcome);
    }
    return FINE;
}

Outcome check_portable_specialization(Check *c, const VkSpecializationInfo *info,
                                      const ShaderCode *code)
{
    for (uint32_t i = 0; info && i < info->mapEntryCount; i++) {
        uint32_t id = info->pMapEntries[i].constantID;
        REQUIRE(c, SHADER_SPECIALIZATION_KNOWN, shader_code_spec_constant(code, id),
                "pMapEntries[%u] has constantID %u, which the code does not declare", i, id);
    }
    return FINE;
}
