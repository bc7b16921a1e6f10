#include "checks/specialization.h"

#include "checks/shader_module.h"
#include "shader/reflection.h"

#include <stdlib.h>

static int compare_ids(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static bool check_sorted_ids(Check *c, const uint32_t *ids, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++)
        REQUIRE(c, SHADER_SPECIALIZATION_RANGE, ids[i - 1] != ids[i],
                "two map entries have constantID %u", ids[i]);
    return true;
}

static bool check_ids_unique(Check *c, const VkSpecializationInfo *info)
{
    if (info->mapEntryCount < 2)
        return true;
    uint32_t *ids = calloc(info->mapEntryCount, sizeof *ids);
    if (!ids)
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < info->mapEntryCount; i++)
        ids[i] = info->pMapEntries[i].constantID;
    qsort(ids, info->mapEntryCount, sizeof *ids, compare_ids);
    bool passed = check_sorted_ids(c, ids, info->mapEntryCount);
    free(ids);
    return passed;
}

static bool check_entries(Check *c, const VkSpecializationInfo *info, const ShaderCode *code)
{
    for (uint32_t i = 0; i < info->mapEntryCount; i++) {
        const VkSpecializationMapEntry *entry = &info->pMapEntries[i];
        REQUIRE(c, SHADER_SPECIALIZATION_RANGE,
                entry->offset < info->dataSize &&
                    range_fits(entry->offset, entry->size, info->dataSize),
                "pMapEntries[%u], with offset %u and size %zu, is outside dataSize (%zu)", i,
                entry->offset, entry->size, info->dataSize);
        const ShaderSpecConstant *constant =
            code ? shader_code_spec_constant(code, entry->constantID) : NULL;
        REQUIRE(c, SHADER_SPECIALIZATION_SIZE, !constant || entry->size == constant->size,
                "pMapEntries[%u] has size %zu, but the %s constant %u has %u bytes", i, entry->size,
                shader_numeric_type_name(constant->type), constant->id, constant->size);
    }
    return check_ids_unique(c, info);
}

bool check_specialization(Check *c, const VkSpecializationInfo *info, const ShaderCode *code)
{
    if (info)
        WITHIN(c, check_entries(c, info, code), "pSpecializationInfo");
    // A module that is itself invalid has been reported already.
    if (!code || code->verdict != SHADER_VALID || !check_is_on(c, RULE_SHADER_VALID_SPIRV))
        return true;
    const ShaderCode *fixed = shader_code_specialize(code, info);
    bool passed = fixed ? check_shader_verdict(c, fixed, "the code, once specialized,")
                        : check_out_of_memory(c);
    shader_code_release(fixed);
    return passed;
}
