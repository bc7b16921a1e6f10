#include "api/pipeline/compute_checks.h"

#include "api/shader/stage_checks.h"
#include "core/webgpu_limits.h"

static Outcome check_workgroup(Check *c, const ShaderWorkgroup *workgroup)
{
    static const WebGpuLimit size_limits[] = {WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_X,
                                              WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_Y,
                                              WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_SIZE_Z};
    for (uint32_t axis = 0; axis < COUNT_OF(size_limits); axis++) {
        if (workgroup->size[axis] != SHADER_UNKNOWN)
            REQUIRE_LIMIT(c, COMPUTE_PIPELINE_WORKGROUP_SIZE_WEBGPU, size_limits[axis],
                          workgroup->size[axis], "the workgroup size in %c", "XYZ"[axis]);
    }
    if (workgroup->invocations != SHADER_UNKNOWN)
        REQUIRE_LIMIT(c, COMPUTE_PIPELINE_WORKGROUP_SIZE_WEBGPU,
                      WEBGPU_LIMIT_MAX_COMPUTE_INVOCATIONS_PER_WORKGROUP, workgroup->invocations,
                      "the number of invocations in a workgroup");
    if (workgroup->shared_memory_webgpu != SHADER_UNKNOWN)
        REQUIRE_LIMIT(c, COMPUTE_PIPELINE_SHARED_MEMORY_WEBGPU,
                      WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUP_STORAGE_SIZE,
                      workgroup->shared_memory_webgpu, "the size of the Workgroup variables");
    return FINE;
}

Outcome check_portable_compute_pipeline(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                        const ShaderReflection *shader, const StageContext *context)
{
    TRY(check_portable_shader_stages(c, stage, &shader, 1, context));
    if (shader)
        WITHIN(c, check_workgroup(c, &shader->workgroup), "%s", stage_name(c->device, stage).text);
    return FINE;
}
