// Batches of pipelines. Each is judged alone, and those that are not refused go down in one call.
#include "api/pipeline/pipeline_checks.h"

#include "generated/hooks.h"

#include <stdlib.h>
#include <string.h>

GUARDED_BY_HAND(vkCreateGraphicsPipelines, pCreateInfos);
GUARDED_BY_HAND(vkCreateComputePipelines, pCreateInfos);
GUARDED_BY_HAND(vkCreateRayTracingPipelinesKHR, pCreateInfos);
GUARDED_BY_HAND(vkCreateRayTracingPipelinesNV, pCreateInfos);

typedef struct PipelineBatch PipelineBatch;

// What differs between the kinds of create info.
typedef struct {
    size_t size;
    size_t flags;
    size_t base_handle;
    size_t base_index;
} InfoShape;

#define SHAPE_OF(type) \
    ((InfoShape){sizeof(type), offsetof(type, flags), offsetof(type, basePipelineHandle), \
                 offsetof(type, basePipelineIndex)})

struct PipelineBatch {
    InfoShape shape;
    Outcome (*check)(Check *c, const void *info, Pipeline *pipeline);
    VkResult (*forward)(Call *call, const PipelineBatch *batch);
    VkPipelineCache cache;
    uint32_t count;
    const void *infos;
    const VkAllocationCallbacks *allocator;
    VkPipeline *handles;
};

static const char *info_at(const PipelineBatch *batch, uint32_t index)
{
    return (const char *)batch->infos + index * batch->shape.size;
}

#define MEMBER_AT(type, batch, index, member) \
    (*(const type *)(info_at(batch, index) + (batch)->shape.member))

static uint64_t flags_at(const PipelineBatch *batch, uint32_t index)
{
    const VkBaseInStructure *info = (const VkBaseInStructure *)info_at(batch, index);
    return pipeline_flags(info->pNext, MEMBER_AT(VkPipelineCreateFlags, batch, index, flags));
}

static bool is_refused(const Call *call, uint32_t index)
{
    return call->creation->records[index]->cause != NULL;
}

static Outcome check_info(Call *call, const PipelineBatch *batch, uint32_t index)
{
    Check *c = &call->check;
    VkPipeline base = MEMBER_AT(VkPipeline, batch, index, base_handle);
    TRY(guard_not_invalid(c, KIND_Pipeline, (uint64_t)base, FIELD("basePipelineHandle")));
    // A broken base that refuses nothing must not keep the other handles from being looked at.
    if (flags_at(batch, index) & VK_PIPELINE_CREATE_DERIVATIVE_BIT)
        TRY(unless_refused(c, check_pipeline_base(c, base,
                                                  MEMBER_AT(int32_t, batch, index, base_index),
                                                  index, call->creation->records)));
    CREATED_AT(call, Pipeline, index)->flags = flags_at(batch, index);
    return batch->check(c, info_at(batch, index), CREATED_AT(call, Pipeline, index));
}

static Outcome check_item(Call *call, const PipelineBatch *batch, uint32_t index)
{
    if (batch->count == 1)
        return check_info(call, batch, index);
    WITHIN(&call->check, check_info(call, batch, index), "pCreateInfos[%u]", index);
    return FINE;
}

// Returns how many items were judged. Under results=webgpu a refusal is no failure to stop at.
static uint32_t judge_items(Call *call, const PipelineBatch *batch)
{
    for (uint32_t i = 0; i < batch->count; i++) {
        Verdict verdict = judge_creation(call, i, check_item(call, batch, i));
        if (verdict != VERDICT_PASS)
            pipeline_clear(CREATED_AT(call, Pipeline, i));
        if (verdict == VERDICT_REFUSE && !call->check.device->mints_invalid &&
            flags_at(batch, i) & VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT)
            return i + 1;
    }
    return batch->count;
}

// Copies the create infos that go through, and points derivatives at their bases' new places.
static uint32_t gather_accepted(const Call *call, const PipelineBatch *batch, char *infos,
                                int32_t *places)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < batch->count; i++) {
        places[i] = is_refused(call, i) ? -1 : (int32_t)count;
        if (places[i] < 0)
            continue;
        char *copy =
            memcpy(infos + count++ * batch->shape.size, info_at(batch, i), batch->shape.size);
        uint32_t base = MEMBER_AT(uint32_t, batch, i, base_index);
        if (base < i)
            memcpy(copy + batch->shape.base_index, &places[base], sizeof *places);
    }
    return count;
}

static VkResult forward_accepted(Call *call, const PipelineBatch *batch)
{
    char *infos = calloc(batch->count, batch->shape.size);
    int32_t *places = calloc(batch->count, sizeof *places);
    VkPipeline *handles = calloc(batch->count, sizeof(VkPipeline));
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (infos && places && handles) {
        PipelineBatch accepted = *batch;
        accepted.count = gather_accepted(call, batch, infos, places);
        accepted.infos = infos;
        accepted.handles = handles;
        result = accepted.count ? batch->forward(call, &accepted) : VK_SUCCESS;
        for (uint32_t i = 0; i < batch->count; i++)
            batch->handles[i] = places[i] < 0 ? VK_NULL_HANDLE : handles[places[i]];
    }
    free(infos);
    free(places);
    free((void *)handles);
    return result;
}

static VkResult create_batch(Call *call, PipelineBatch batch)
{
    if (!allowed(call,
                 batch.count ? guard_pointer(&call->check, batch.infos, "pCreateInfos") : FINE))
        return REFUSED;
    batch.count = judge_items(call, &batch);
    if (!call->refusal)
        return batch.forward(call, &batch);
    return batch_result(call, batch.count > 1 ? forward_accepted(call, &batch) : VK_SUCCESS);
}

#define BATCH_ARGUMENTS(batch) \
    (batch)->cache, (batch)->count, (batch)->infos, (batch)->allocator, (batch)->handles

static VkResult forward_graphics(Call *call, const PipelineBatch *batch)
{
    return next_CreateGraphicsPipelines(call, call->check.device->handle, BATCH_ARGUMENTS(batch));
}

static VkResult forward_compute(Call *call, const PipelineBatch *batch)
{
    return next_CreateComputePipelines(call, call->check.device->handle, BATCH_ARGUMENTS(batch));
}

static VkResult forward_ray_tracing(Call *call, const PipelineBatch *batch)
{
    return next_CreateRayTracingPipelinesKHR(call, call->check.device->handle, VK_NULL_HANDLE,
                                             BATCH_ARGUMENTS(batch));
}

static VkResult forward_ray_tracing_nv(Call *call, const PipelineBatch *batch)
{
    return next_CreateRayTracingPipelinesNV(call, call->check.device->handle,
                                            BATCH_ARGUMENTS(batch));
}

VkResult hook_CreateGraphicsPipelines(Call *call, VkDevice device, VkPipelineCache cache,
                                      uint32_t count, const VkGraphicsPipelineCreateInfo *infos,
                                      const VkAllocationCallbacks *allocator, VkPipeline *handles)
{
    return create_batch(call,
                        (PipelineBatch){SHAPE_OF(VkGraphicsPipelineCreateInfo), check_graphics_info,
                                        forward_graphics, cache, count, infos, allocator, handles});
}

VkResult hook_CreateComputePipelines(Call *call, VkDevice device, VkPipelineCache cache,
                                     uint32_t count, const VkComputePipelineCreateInfo *infos,
                                     const VkAllocationCallbacks *allocator, VkPipeline *handles)
{
    return create_batch(call,
                        (PipelineBatch){SHAPE_OF(VkComputePipelineCreateInfo), check_compute_info,
                                        forward_compute, cache, count, infos, allocator, handles});
}

// A deferred creation would write its handles where the layer cannot see them, so it is done at
// once, which any implementation may do.
VkResult hook_CreateRayTracingPipelinesKHR(Call *call, VkDevice device,
                                           VkDeferredOperationKHR operation, VkPipelineCache cache,
                                           uint32_t count,
                                           const VkRayTracingPipelineCreateInfoKHR *infos,
                                           const VkAllocationCallbacks *allocator,
                                           VkPipeline *handles)
{
    VkResult result = create_batch(
        call, (PipelineBatch){SHAPE_OF(VkRayTracingPipelineCreateInfoKHR), check_ray_tracing_info,
                              forward_ray_tracing, cache, count, infos, allocator, handles});
    return operation && result == VK_SUCCESS ? VK_OPERATION_NOT_DEFERRED_KHR : result;
}

VkResult hook_CreateRayTracingPipelinesNV(Call *call, VkDevice device, VkPipelineCache cache,
                                          uint32_t count,
                                          const VkRayTracingPipelineCreateInfoNV *infos,
                                          const VkAllocationCallbacks *allocator,
                                          VkPipeline *handles)
{
    return create_batch(call, (PipelineBatch){SHAPE_OF(VkRayTracingPipelineCreateInfoNV),
                                              check_ray_tracing_nv_info, forward_ray_tracing_nv,
                                              cache, count, infos, allocator, handles});
}

#ifdef VK_ARM_data_graph
// The layer does not look into these, and has them made at once, like those for ray tracing.
VkResult hook_CreateDataGraphPipelinesARM(Call *call, VkDevice device,
                                          VkDeferredOperationKHR operation, VkPipelineCache cache,
                                          uint32_t count,
                                          const VkDataGraphPipelineCreateInfoARM *infos,
                                          const VkAllocationCallbacks *allocator,
                                          VkPipeline *handles)
{
    call->creation->unfilled = true;
    VkResult result = next_CreateDataGraphPipelinesARM(call, device, VK_NULL_HANDLE, cache, count,
                                                       infos, allocator, handles);
    return operation && result == VK_SUCCESS ? VK_OPERATION_NOT_DEFERRED_KHR : result;
}
#endif
