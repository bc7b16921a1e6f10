#include "api/shader/specialization_checks.h"

#include "api/shader/module_checks.h"
#include "shader/reflection.h"
#include "util/repeats.h"

static Outcome check_ids_unique(Check *c, const VkSpecializationInfo *info)
{
    if (!info->mapEntryCount)
        return FINE;
    uint32_t id = 0;
    Repeat repeat = find_repeat(&info->pMapEntries->constantID, info->mapEntryCount,
                                sizeof *info->pMapEntries, &id);
    TRY(repeat != REPEAT_OUT_OF_MEMORY ? FINE : check_out_of_memory(c));
    REQUIRE_AS(c, POLICY_IF_ASKED, SHADER_SPECIALIZATION_RANGE, repeat == REPEAT_NONE,
               VUID("04911") "two map entries have constantID %u", id);
    return FINE;
}

static Outcome check_entries(Check *c, const VkSpecializationInfo *info, const ShaderCode *code)
{
    for (uint32_t i = 0; i < info->mapEntryCount; i++) {
        const VkSpecializationMapEntry *entry = &info->pMapEntries[i];
        REQUIRE(c, SHADER_SPECIALIZATION_RANGE,
                entry->offset < info->dataSize &&
                    range_fits(entry->offset, entry->size, info->dataSize),
                "%spMapEntries[%u], with offset %u and size %zu, is outside dataSize (%zu)",
                entry->offset < info->dataSize ? VUID("00774") : VUID("00773"), i, entry->offset,
                entry->size, info->dataSize);
        const ShaderSpecConstant *constant =
            code ? shader_code_spec_constant(code, entry->constantID) : NULL;
        REQUIRE(c, SHADER_SPECIALIZATION_SIZE, !constant || entry->size == constant->size,
                VUID("00776") "pMapEntries[%u] has size %zu, but the %s constant %u has %u bytes",
                i, entry->size, shader_numeric_type_name(constant->type), constant->id,
                constant->size);
    }
    return check_ids_unique(c, info);
}

Outcome check_specialization(Check *c, const VkSpecializationInfo *info, const ShaderCode *code)
{
    if (info)
        WITHIN(c, check_entries(c, info, code), "pSpecializationInfo");
    if (!code || !check_is_on(c, RULE_SHADER_VALID_SPIRV))
        return FINE;
    const ShaderCode *fixed = shader_code_specialize(code, info);
    if (!fixed)
        return check_out_of_memory(c);
    // What is wrong with the module itself has been reported already.
    Outcome outcome =
        fixed->verdict <= code->verdict
            ? FINE
            : check_shader_verdict(c, fixed, "the code, once specialized,", VUID("06849"));
    shader_code_release(fixed);
    return outcome;
}
