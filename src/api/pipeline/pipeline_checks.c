#include "api/pipeline/pipeline_checks.h"

#include "api/pipeline/compute_checks.h"
#include "api/pipeline/graphics_parts.h"
#include "api/pipeline/option_checks.h"
#include "api/shader/shader_module.h"
#include "api/shader/stage_checks.h"
#include "core/guard.h"

GUARDS_COVER(VUID("07984"));

static Outcome check_allows_derivatives(Check *c, const Pipeline *base)
{
    REQUIRE(c, PIPELINE_OPTIONS,
            base->base.soundness == OBJECT_OPAQUE ||
                base->flags & VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT,
            VUID("00696 00721") "its base lacks VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT");
    return FINE;
}

Outcome check_pipeline_base(Check *c, VkPipeline base, int32_t base_index, uint32_t index,
                            Object *const *records)
{
    if (base || base_index == -1) {
        REQUIRE(
            c, DEVICE_STRUCT_WELL_FORMED, base_index == -1,
            VUID("07986") "a derivative has both a basePipelineHandle and a basePipelineIndex (%d)",
            base_index);
        // Nothing is read from the base, so an opaque one will do.
        const Object *object = device_lookup(c->device, KIND_Pipeline, (uint64_t)base);
        if (!object || object->soundness != OBJECT_OPAQUE)
            TRY(check_found(c, GUARD_RECORD(c, Pipeline, base, FIELD("basePipelineHandle"))));
        return object ? check_allows_derivatives(c, (const Pipeline *)object) : FINE;
    }
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, (uint32_t)base_index < index,
           VUID("00695 00720 07985") "basePipelineIndex (%d) is not that of an earlier pipeline of "
                                     "the batch",
           base_index);
    Cause *refusal = records[base_index]->cause;
    return refusal ? check_inherit(c, refusal, "its base, pCreateInfos[%d], is invalid", base_index)
                   : check_allows_derivatives(c, (const Pipeline *)records[base_index]);
}

// The generated guards stop at the first handle that is opaque, and would miss an invalid one.
static Outcome guard_none_invalid(Check *c, const VkPipelineShaderStageCreateInfo *stages,
                                  uint32_t stage_count, VkPipelineLayout layout)
{
    for (uint32_t i = 0; stages && i < stage_count; i++)
        TRY(guard_not_invalid(c, KIND_ShaderModule, (uint64_t)stages[i].module, FIELD("module")));
    return guard_not_invalid(c, KIND_PipelineLayout, (uint64_t)layout, FIELD("layout"));
}

static Outcome fill_needs(Check *c, Pipeline *pipeline, VkPipelineLayout handle,
                          const ShaderReflection *shader)
{
    const PipelineLayout *layout = FIND(c->device, PipelineLayout, handle);
    NeedsSources sources = {layout ? layout->contents : NULL, &shader, .stage_count = 1};
    pipeline->needs = pipeline_needs(c->device, &sources);
    return pipeline->needs ? FINE : check_out_of_memory(c);
}

Outcome check_compute_info(Check *c, const void *create_info, Pipeline *pipeline)
{
    const VkComputePipelineCreateInfo *info = create_info;
    TRY(guard_none_invalid(c, &info->stage, 1, info->layout));
    TRY(guard_VkComputePipelineCreateInfo(c, info));
    TRY(check_pipeline_options(c, pipeline, info->pNext, 1));
    WITHIN(c, check_robustness(c, info->stage.pNext), "stage");
    pipeline->bind_point = VK_PIPELINE_BIND_POINT_COMPUTE;
    pipeline->stages = VK_SHADER_STAGE_COMPUTE_BIT;
    const ShaderReflection *shader = NULL;
    Outcome outcome = THEN(check_compute_pipeline(c, info, &shader),
                           fill_needs(c, pipeline, info->layout, shader));
    shader_reflection_release(shader);
    return outcome;
}

GUARDED_BY_HAND(VkRayTracingPipelineCreateInfoKHR, layout);
GUARDED_BY_HAND(VkRayTracingPipelineCreateInfoNV, layout);

// Descriptor heaps take the place of a layout.
static Outcome guard_layout(Check *c, VkPipelineLayout layout)
{
    return !layout && c->device->features.descriptorHeap
               ? FINE
               : check_found(c, GUARD_RECORD(c, PipelineLayout, layout, FIELD("layout")));
}

static Outcome guard_modules(Check *c, const void *chain,
                             const VkPipelineShaderStageCreateInfo *stages, uint32_t count)
{
    for (uint32_t i = 0; i < count && !may_have_binaries(c->device, chain); i++) {
        if (stages[i].module)
            TRY(check_found(
                c, GUARD_RECORD(c, ShaderModule, stages[i].module, ELEMENT("pStages", i))));
    }
    return FINE;
}

// Its shaders are not looked into, so it needs nothing of what is bound.
static Outcome describe_ray_tracing(Check *c, Pipeline *pipeline, uint64_t flags)
{
    TRY_PORTABILITY(c, check_portable_ray_tracing(c));
    pipeline->bind_point = VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR;
    pipeline->library = flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    return fill_needs(c, pipeline, VK_NULL_HANDLE, NULL);
}

Outcome check_ray_tracing_info(Check *c, const void *create_info, Pipeline *pipeline)
{
    const VkRayTracingPipelineCreateInfoKHR *info = create_info;
    const VkPipelineLibraryCreateInfoKHR *links = info->pLibraryInfo;
    TRY(guard_none_invalid(c, info->pStages, info->stageCount, info->layout));
    for (uint32_t i = 0; links && links->pLibraries && i < links->libraryCount; i++)
        TRY(guard_not_invalid(c, KIND_Pipeline, (uint64_t)links->pLibraries[i],
                              ELEMENT("pLibraries", i)));
    TRY(guard_VkRayTracingPipelineCreateInfoKHR(c, info));
    TRY(guard_layout(c, info->layout));
    TRY(guard_modules(c, info->pNext, info->pStages, info->stageCount));
    return describe_ray_tracing(c, pipeline, pipeline_flags(info->pNext, info->flags));
}

Outcome check_ray_tracing_nv_info(Check *c, const void *create_info, Pipeline *pipeline)
{
    const VkRayTracingPipelineCreateInfoNV *info = create_info;
    TRY(guard_none_invalid(c, info->pStages, info->stageCount, info->layout));
    TRY(guard_VkRayTracingPipelineCreateInfoNV(c, info));
    TRY(guard_layout(c, info->layout));
    TRY(guard_modules(c, info->pNext, info->pStages, info->stageCount));
    return describe_ray_tracing(c, pipeline, 0);
}
