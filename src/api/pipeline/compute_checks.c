#include "api/pipeline/compute_checks.h"

#include "core/guard.h"

GUARDED_BY_HAND(VkComputePipelineCreateInfo, layout);

static bool fits(uint32_t value, uint64_t limit)
{
    return value == SHADER_UNKNOWN || value <= limit;
}

static Outcome check_workgroup(Check *c, const ShaderWorkgroup *workgroup)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const uint32_t *size = workgroup->size;
    for (uint32_t axis = 0; axis < 3; axis++) {
        REQUIRE_AS(c, POLICY_REFUSE, COMPUTE_PIPELINE_WORKGROUP_SIZE_DEVICE, size[axis] != 0,
                   "the workgroup size in %c is 0", "XYZ"[axis]);
        REQUIRE(c, COMPUTE_PIPELINE_WORKGROUP_SIZE_DEVICE,
                fits(size[axis], limits->maxComputeWorkGroupSize[axis]),
                "the workgroup size in %c (%u) is above maxComputeWorkGroupSize[%u] (%u)",
                "XYZ"[axis], size[axis], axis, limits -> maxComputeWorkGroupSize[axis]);
    }
    REQUIRE(c, COMPUTE_PIPELINE_INVOCATIONS_DEVICE,
            fits(workgroup->invocations, limits->maxComputeWorkGroupInvocations),
            "a workgroup of %u x %u x %u is above maxComputeWorkGroupInvocations (%u)", size[0],
            size[1], size[2], limits->maxComputeWorkGroupInvocations);
    REQUIRE(c, COMPUTE_PIPELINE_SHARED_MEMORY_DEVICE,
            fits(workgroup->shared_memory, limits->maxComputeSharedMemorySize),
            "the Workgroup variables take at least %u bytes, above maxComputeSharedMemorySize (%u)",
            workgroup->shared_memory, limits->maxComputeSharedMemorySize);
    return FINE;
}

static Outcome check_subgroup_size(Check *c, uint32_t size)
{
    const VkPhysicalDeviceSubgroupSizeControlProperties *limits =
        &c->device->properties.SubgroupSizeControl;
    REQUIRE(c, COMPUTE_PIPELINE_SUBGROUP_SIZE, c->device->features.subgroupSizeControl,
            VUID("02755") "requiredSubgroupSize needs the subgroupSizeControl feature");
    REQUIRE(c, COMPUTE_PIPELINE_SUBGROUP_SIZE,
            limits->requiredSubgroupSizeStages & VK_SHADER_STAGE_COMPUTE_BIT,
            VUID("02755") "the compute stage is not among requiredSubgroupSizeStages");
    REQUIRE_AS(c, POLICY_REFUSE, COMPUTE_PIPELINE_SUBGROUP_SIZE,
               is_single_bit(size) && size >= limits->minSubgroupSize &&
                   size <= limits->maxSubgroupSize,
               "%srequiredSubgroupSize (%u) is not a power of two from %u to %u",
               vuid_of_subgroup_size(c->device, size), size, limits->minSubgroupSize,
               limits->maxSubgroupSize);
    return FINE;
}

// `required` is 0 if no size is.
static Outcome check_subgroup_fit(Check *c, VkPipelineShaderStageCreateFlags flags,
                                  uint32_t required, const ShaderWorkgroup *workgroup)
{
    const ChainedProperties *properties = &c->device->properties;
    uint32_t most = properties->SubgroupSizeControl.maxComputeWorkgroupSubgroups;
    REQUIRE(c, COMPUTE_PIPELINE_SUBGROUP_FIT,
            !required || fits(workgroup->invocations, (uint64_t)required * most),
            VUID("02756") "%u invocations need more subgroups of %u than "
                          "maxComputeWorkgroupSubgroups (%u)",
            workgroup->invocations, required, most);

    uint32_t size = required;
    if (!size && flags & VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT)
        size = properties->SubgroupSizeControl.maxSubgroupSize;
    else if (!size)
        size = properties->Subgroup.subgroupSize;
    uint32_t x = workgroup->size[0];
    REQUIRE(
        c, COMPUTE_PIPELINE_SUBGROUP_FIT,
        !(flags & VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT) ||
            x == SHADER_UNKNOWN || is_aligned(x, size),
        "%sfull subgroups are required, but the workgroup size in X (%u) is not a multiple of %u",
        required                                                                  ? VUID("02757")
        : flags & VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT ? VUID("02758")
                                                                                  : VUID("02759"),
        x, size);
    return FINE;
}

static Outcome check_execution(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                               const ShaderReflection *shader)
{
    const VkPipelineShaderStageRequiredSubgroupSizeCreateInfo *subgroup =
        CHAINED(stage, VkPipelineShaderStageRequiredSubgroupSizeCreateInfo);
    if (subgroup)
        TRY(check_subgroup_size(c, subgroup->requiredSubgroupSize));
    if (!shader)
        return FINE;
    TRY(check_workgroup(c, &shader->workgroup));
    return check_subgroup_fit(c, stage->flags, subgroup ? subgroup->requiredSubgroupSize : 0,
                              &shader->workgroup);
}

Outcome check_compute_pipeline(Check *c, const VkComputePipelineCreateInfo *info,
                               const ShaderReflection **reflection)
{
    const VkPipelineShaderStageCreateInfo *stage = &info->stage;
    StageContext context = {.chain = info->pNext, .layout = info->layout};
    *reflection = NULL;
    TRY(guard_not_invalid(c, KIND_PipelineLayout, (uint64_t)info->layout, FIELD("layout")));
    INSIST(c, COMPUTE_PIPELINE_STAGE, stage->stage == VK_SHADER_STAGE_COMPUTE_BIT,
           VUID("00701") "stage.stage is %s, not VK_SHADER_STAGE_COMPUTE_BIT",
           ENUM_NAME(VkShaderStageFlagBits, stage->stage));
    TRY(check_shader_stage(c, stage, &context, reflection));
    WITHIN(c, check_execution(c, stage, *reflection), "%s", stage_name(c->device, stage).text);
    TRY_PORTABILITY(c, check_portable_compute_pipeline(c, stage, *reflection, &context));
    return FINE;
}
