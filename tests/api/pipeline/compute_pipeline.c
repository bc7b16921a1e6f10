#include "support/rule.h"
#include "support/stages.h"

#define FULL_SUBGROUPS VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT
#define VARYING_SUBGROUPS VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT
#define SUBGROUP_SIZE(size) \
    .stage.pNext = &(VkPipelineShaderStageRequiredSubgroupSizeCreateInfo) \
    { \
        STYPE(PIPELINE_SHADER_STAGE_REQUIRED_SUBGROUP_SIZE_CREATE_INFO), NULL, size \
    }

RULE_TEST(compute_pipeline, stage)
{
    try_compute_stage(t, wrong ? "plain.vert" : "empty.comp",
                      .stage.stage =
                          wrong ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_COMPUTE_BIT);
}

RULE_TEST(compute_pipeline, workgroup_size_device, .message = "maxComputeWorkGroupSize[2]")
{
    try_compute_stage(t, "sized.comp",
                      SPECIALIZED(1, 1, t->limits.maxComputeWorkGroupSize[2] + wrong));
}

RULE_VARIANT(compute_pipeline, workgroup_size_device, zero)
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(wrong ? 0 : 1));
}

RULE_TEST(compute_pipeline, invocations_device)
{
    try_compute_stage(t, "sized.comp",
                      SPECIALIZED(t->limits.maxComputeWorkGroupInvocations / 16 + wrong, 16));
}

RULE_TEST(compute_pipeline, shared_memory_device)
{
    try_compute_stage(t, "sized.comp",
                      SPECIALIZED(1, 1, 1, t->limits.maxComputeSharedMemorySize / 4 + wrong));
}

static void with_subgroups_of_8_to_32(TestDriverConfig *config)
{
    config->properties11.subgroupSize = 16;
    config->properties13.minSubgroupSize = 8;
    config->properties13.maxSubgroupSize = 32;
    config->properties13.maxComputeWorkgroupSubgroups = 4;
    config->properties13.requiredSubgroupSizeStages =
        VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_VERTEX_BIT;
}

#define SUBGROUPS .configure = with_subgroups_of_8_to_32

RULE_TEST(compute_pipeline, subgroup_size, SUBGROUPS)
{
    try_compute_stage(t, SUBGROUP_SIZE(wrong ? 24 : 16));
}

RULE_VARIANT(compute_pipeline, subgroup_size, too_small, SUBGROUPS)
{
    try_compute_stage(t, SUBGROUP_SIZE(wrong ? 0 : 8));
}

RULE_VARIANT(compute_pipeline, subgroup_size, too_large, SUBGROUPS)
{
    try_compute_stage(t, SUBGROUP_SIZE(wrong ? 64 : 32));
}

RULE_VARIANT(compute_pipeline, subgroup_size, feature, SUBGROUPS,
             .disable = wrong ? "subgroupSizeControl" : NULL)
{
    try_compute_stage(t, SUBGROUP_SIZE(16));
}

RULE_TEST(compute_pipeline, subgroup_fit, SUBGROUPS)
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(wrong ? 33 : 32), SUBGROUP_SIZE(8));
}

RULE_VARIANT(compute_pipeline, subgroup_fit, full_of_required_size, SUBGROUPS)
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(wrong ? 4 : 8), SUBGROUP_SIZE(8),
                      .stage.flags = FULL_SUBGROUPS);
}

RULE_VARIANT(compute_pipeline, subgroup_fit, full_of_default_size, SUBGROUPS)
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(wrong ? 8 : 16), .stage.flags = FULL_SUBGROUPS);
}

RULE_VARIANT(compute_pipeline, subgroup_fit, full_of_varying_size, SUBGROUPS)
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(wrong ? 16 : 32),
                      .stage.flags = FULL_SUBGROUPS | VARYING_SUBGROUPS);
}

static void with_deep_workgroups(TestDriverConfig *config)
{
    config->properties.limits.maxComputeWorkGroupSize[2] = 1024;
}

RULE_TEST(compute_pipeline, workgroup_size_webgpu, .configure = with_deep_workgroups,
          .message = "maxComputeWorkgroupSizeZ")
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(1, 1, wrong ? 65 : 64));
}

RULE_VARIANT(compute_pipeline, workgroup_size_webgpu, invocations,
             .settings = wrong ? NULL : "limits=maxComputeInvocationsPerWorkgroup=512")
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(32, 16));
}

RULE_TEST(compute_pipeline, shared_memory_webgpu, .message = "16400")
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(1, 1, 1, wrong ? 4097 : 4096));
}

RULE_TEST(compute_pipeline, subgroup_size_webgpu, SUBGROUPS,
          .settings = wrong ? NULL : "features=subgroup-size-control")
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(16), SUBGROUP_SIZE(16));
}

RULE_VARIANT(compute_pipeline, subgroup_size_webgpu, divides, SUBGROUPS,
             .settings = "features=subgroup-size-control")
{
    try_compute_stage(t, "sized.comp", SPECIALIZED(wrong ? 24 : 32), SUBGROUP_SIZE(16));
}

RULE_VARIANT(compute_pipeline, subgroup_size_webgpu, graphics, SUBGROUPS,
             .settings = "features=subgroup-size-control")
{
    if (wrong)
        try_graphics_stages(t, SUBGROUP_SIZE(16));
    else
        try_graphics_stages(t, "plain.vert");
}
