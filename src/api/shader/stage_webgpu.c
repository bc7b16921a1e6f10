#include "api/shader/stage_checks.h"

#include "api/shader/binding_checks.h"
#include "core/webgpu_limits.h"
#include "webgpu/formats.h"

// By what the code does, where that is known: a port declares the least access that it needs.
static bool is_written(const ShaderDescriptor *variable)
{
    return is_storage(variable) &&
           (variable->access & SHADER_ACCESS_WRITE ||
            (variable->access & SHADER_ACCESS_UNTRACKED && !variable->non_writable));
}

static bool same_binding(const ShaderDescriptor *a, const ShaderDescriptor *b)
{
    return a->set == b->set && a->binding == b->binding;
}

static bool same_type(const ShaderDescriptor *a, const ShaderDescriptor *b)
{
    return a->kind == b->kind && a->image.dim == b->image.dim &&
           a->image.arrayed == b->image.arrayed && a->image.multisampled == b->image.multisampled &&
           a->image.type == b->image.type && a->image.format == b->image.format;
}

static Outcome check_storage_image(Check *c, const ShaderDescriptor *variable)
{
    bool reads = variable->access & SHADER_ACCESS_READ;
    VkFormat declared = variable->image.format;
    if (declared == VK_FORMAT_UNDEFINED) { // as BGRA8 must be, which WebGPU can only write
        REQUIRE(c, SHADER_STORAGE_IMAGE_ACCESS, !reads, "%s is read, but declares no format",
                VARIABLE_NAME(variable));
        return FINE;
    }
    const WebGpuFormat *format = webgpu_format(declared);
    WebGpuSupport support = format->storage_write;
    const char *access = "write";
    if (reads) {
        support = is_written(variable) ? format->storage_read_write : format->storage_read;
        access = is_written(variable) ? "read-write" : "read";
    }
    REQUIRE(c, SHADER_STORAGE_IMAGE_ACCESS, support != WEBGPU_NEVER,
            "%s is %s, for which WebGPU has no %s access", VARIABLE_NAME(variable),
            ENUM_NAME(VkFormat, declared), access);
    if (support != WEBGPU_NEVER && support != WEBGPU_ALWAYS)
        REQUIRE_FEATURE(c, SHADER_STORAGE_IMAGE_ACCESS, webgpu_support_feature(support),
                        "%s access to %s as %s", access, VARIABLE_NAME(variable), format->name);
    return FINE;
}

static Outcome check_variables(Check *c, const ShaderReflection *shader,
                               const PipelineLayout *layout)
{
    for (uint32_t i = 0; i < shader->descriptor_count; i++) {
        const ShaderDescriptor *variable = &shader->descriptors[i];
        REQUIRE(c, SHADER_BINDING_NOT_ALIASED, i == 0 || !same_binding(variable - 1, variable),
                "%s and %s are both used", VARIABLE_NAME(variable - 1), VARIABLE_NAME(variable));
        if (variable->kind == SHADER_DESCRIPTOR_STORAGE_IMAGE)
            TRY(check_storage_image(c, variable));
        if (shader->stage == VK_SHADER_STAGE_COMPUTE_BIT || !is_written(variable))
            continue;
        const LayoutBinding *binding =
            layout_binding(layout->contents, variable->set, variable->binding);
        REQUIRE(c, SHADER_VERTEX_READ_ONLY,
                !binding || !(binding->stages & VK_SHADER_STAGE_VERTEX_BIT),
                "%s is written, and %s makes it visible to the vertex stage",
                VARIABLE_NAME(variable), NAME(layout));
    }
    return FINE;
}

static uint64_t binding_order(const ShaderDescriptor *variable)
{
    return (uint64_t)variable->set << 32 | variable->binding;
}

static Outcome check_shared_bindings(Check *c, const ShaderReflection *shader,
                                     const ShaderReflection *other)
{
    for (uint32_t i = 0, j = 0; i < shader->descriptor_count && j < other->descriptor_count;) {
        const ShaderDescriptor *ours = &shader->descriptors[i];
        const ShaderDescriptor *theirs = &other->descriptors[j];
        i += binding_order(ours) <= binding_order(theirs);
        j += binding_order(theirs) <= binding_order(ours);
        if (!same_binding(ours, theirs))
            continue;
        REQUIRE(c, SHADER_BINDING_NOT_ALIASED, same_type(ours, theirs),
                "%s has another type in the %s shader", VARIABLE_NAME(ours),
                shader_stage_name(other->stage));
        REQUIRE(c, SHADER_BINDING_NOT_ALIASED, is_written(ours) == is_written(theirs),
                "%s is written by only one of this and the %s shader", VARIABLE_NAME(ours),
                shader_stage_name(other->stage));
    }
    return FINE;
}

static Outcome check_subgroup_size(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                   const ShaderReflection *shader)
{
    const VkPipelineShaderStageRequiredSubgroupSizeCreateInfo *subgroup =
        CHAINED(stage, VkPipelineShaderStageRequiredSubgroupSizeCreateInfo);
    if (!subgroup)
        return FINE;
    bool compute = stage->stage == VK_SHADER_STAGE_COMPUTE_BIT;
    REQUIRE(c, COMPUTE_PIPELINE_SUBGROUP_SIZE_WEBGPU, compute,
            "WebGPU lets only a compute shader require a subgroup size");
    if (!compute)
        return FINE;
    REQUIRE_FEATURE(c, COMPUTE_PIPELINE_SUBGROUP_SIZE_WEBGPU, WEBGPU_FEATURE_SUBGROUP_SIZE_CONTROL,
                    "requiredSubgroupSize");
    uint32_t x = shader ? shader->workgroup.size[0] : SHADER_UNKNOWN;
    REQUIRE(c, COMPUTE_PIPELINE_SUBGROUP_SIZE_WEBGPU,
            x == SHADER_UNKNOWN || is_aligned(x, subgroup->requiredSubgroupSize),
            "the workgroup size in X (%u) is not a multiple of requiredSubgroupSize (%u)", x,
            subgroup->requiredSubgroupSize);
    return FINE;
}

// Each stage is compared with the `earlier` ones before `*shader` in its array.
static Outcome check_stage(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                           const ShaderReflection *const *shader, uint32_t earlier,
                           const PipelineLayout *layout)
{
    TRY(check_subgroup_size(c, stage, *shader));
    if (!*shader)
        return FINE;
    TRY(check_variables(c, *shader, layout));
    for (const ShaderReflection *const *other = shader - earlier; other < shader; other++) {
        if (*other)
            TRY(check_shared_bindings(c, *shader, *other));
    }
    return FINE;
}

Outcome check_portable_shader_stages(Check *c, const VkPipelineShaderStageCreateInfo *stages,
                                     const ShaderReflection *const *reflections, uint32_t count,
                                     const StageContext *context)
{
    const PipelineLayout *layout = FIND(c->device, PipelineLayout, context->layout);
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_stage(c, &stages[i], &reflections[i], i, layout), "%s",
               stage_name(c->device, &stages[i]).text);
    return FINE;
}
