#include "api/shader/stage_checks.h"

#include "api/shader/binding_checks.h"
#include "api/shader/module_checks.h"
#include "api/shader/shader_module.h"
#include "api/shader/specialization_checks.h"
#include "core/guard.h"
#include "util/text.h"

enum {
    LISTED_ENTRY_POINTS = 4
};

bool may_have_binaries(const Device *device, const void *chain)
{
#ifdef VK_KHR_pipeline_binary
    const VkPipelineBinaryInfoKHR *binaries =
        chain_find(chain, VK_STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR);
    if (binaries && binaries->binaryCount)
        return true;
#endif
    return HAS(device, KHR_pipeline_binary) && chain_has_unreviewed(chain);
}

static bool has_identifier(const VkPipelineShaderStageCreateInfo *stage)
{
    const VkPipelineShaderStageModuleIdentifierCreateInfoEXT *identifier =
        CHAINED(stage, VkPipelineShaderStageModuleIdentifierCreateInfoEXT);
    return identifier && identifier->identifierSize;
}

// `*code` becomes a reference, or stays NULL where the code is not known.
static Outcome check_code_present(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                  const StageContext *context, const ShaderCode **code)
{
    const Device *device = c->device;
    // Binaries replace the code, so the module may be a destroyed one.
    if (may_have_binaries(device, context->chain) || (!stage->module && has_identifier(stage))) {
        check_note_unchecked(c, UNCHECKED_SHADER);
        return FINE;
    }
    if (stage->module) {
        const ShaderModule *module = GUARD_RECORD(c, ShaderModule, stage->module, FIELD("module"));
        if (module && module->code)
            *code = shader_code_retain(module->code);
        return check_found(c, module);
    }
    const VkShaderModuleCreateInfo *chained = CHAINED(stage, VkShaderModuleCreateInfo);
    REQUIRE(
        c, SHADER_MODULE_PRESENT, chained,
        VUID("06845") "module is VK_NULL_HANDLE, and neither code nor an identifier is chained");
    REQUIRE(c, SHADER_MODULE_PRESENT,
            !chained || device->features.graphicsPipelineLibrary || device->features.maintenance5,
            VUID("08771") "module is VK_NULL_HANDLE, and chained code needs the maintenance5 or "
                          "graphicsPipelineLibrary feature");
    return chained ? check_shader_code(c, chained, code) : FINE;
}

static Name list_entry_points(const ShaderCode *code)
{
    Name list;
    Text text = TEXT_IN(list.text);
    text_add(&text, code->entry_point_count ? "" : "none");
    for (uint32_t i = 0; i < MIN(code->entry_point_count, LISTED_ENTRY_POINTS); i++)
        text_addf(&text, "%s%s (%s)", i ? ", " : "", QUOTED(code->entry_points[i].name),
                  shader_stage_name(code->entry_points[i].stage));
    text_add(&text, code->entry_point_count > LISTED_ENTRY_POINTS ? " and more" : "");
    return list;
}

static Outcome check_entry_point(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                 const ShaderCode *code, const ShaderReflection **reflection)
{
    const ShaderEntryPoint *entry_point = shader_code_entry_point(code, stage->pName, stage->stage);
    bool has_unknown_model = shader_code_entry_point(code, stage->pName, 0) &&
                             stage->stage > VK_SHADER_STAGE_CALLABLE_BIT_KHR;
    REQUIRE(c, SHADER_ENTRY_POINT, entry_point || has_unknown_model,
            VUID("00707") "there is no %s entry point %s; the code has %s",
            shader_stage_name(stage->stage), QUOTED(stage->pName), list_entry_points(code).text);
    if (!entry_point)
        return FINE;
    *reflection = shader_reflect(code, entry_point, stage->pSpecializationInfo);
    return *reflection ? FINE : check_out_of_memory(c);
}

static Outcome check_stores(Check *c, const ShaderReflection *shader)
{
    const Features *features = &c->device->features;
    bool fragment = shader->stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    if (!(shader->stage & VK_SHADER_STAGE_ALL_GRAPHICS) ||
        (fragment ? features->fragmentStoresAndAtomics : features->vertexPipelineStoresAndAtomics))
        return FINE;
    for (uint32_t i = 0; i < shader->descriptor_count; i++) {
        const ShaderDescriptor *variable = &shader->descriptors[i];
        REQUIRE(c, SHADER_STORES_FEATURE, !is_storage(variable) || variable->non_writable,
                "%s is not NonWritable (readonly in GLSL), which needs the %s feature",
                VARIABLE_NAME(variable),
                fragment ? "fragmentStoresAndAtomics" : "vertexPipelineStoresAndAtomics");
    }
    return FINE;
}

// The rules of portability that need the code, which the pipeline does not keep.
static Outcome check_portable_code(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                   const ShaderCode *code, const ShaderReflection *shader)
{
    ptrdiff_t index =
        shader_code_entry_point(code, stage->pName, stage->stage) - code->entry_points;
    if (!stage->module || index >= ENTRY_POINTS_JUDGED_WITH_MODULE)
        TRY(check_portable_entry_point(c, shader));
    return check_portable_specialization(c, stage->pSpecializationInfo, code);
}

static Outcome check_code(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                          const StageContext *context, const ShaderCode *code,
                          const ShaderReflection **reflection)
{
    TRY(check_specialization(c, stage->pSpecializationInfo, code));
    if (code && code->parsed)
        TRY(check_entry_point(c, stage, code, reflection));
    const PipelineLayout *layout = FIND(c->device, PipelineLayout, context->layout);
    TRY(check_stage_resources(c, stage->stage, layout, context->color_attachment_count));
    if (!*reflection)
        return FINE;
    TRY(check_shader_bindings(c, *reflection, layout));
    TRY(check_stores(c, *reflection));
    TRY_PORTABILITY(c, check_portable_code(c, stage, code, *reflection));
    return FINE;
}

Name stage_name(Device *device, const VkPipelineShaderStageCreateInfo *stage)
{
    const Object *module = device_lookup(device, KIND_ShaderModule, (uint64_t)stage->module);
    Name name;
    Text text = TEXT_IN(name.text);
    text_addf(&text, "%s shader%s%s", shader_stage_name(stage->stage), module ? " " : "",
              module ? LABEL(module) : "");
    return name;
}

static Outcome check_named_code(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                                const StageContext *context, const ShaderCode *code,
                                const ShaderReflection **reflection)
{
    WITHIN(c, check_code(c, stage, context, code, reflection), "%s",
           stage_name(c->device, stage).text);
    return FINE;
}

Outcome check_layout_present(Check *c, const StageContext *context)
{
    // Descriptor heaps replace the layout, and are asked for in the chain.
    if (!context->layout && context->chain && c->device->features.descriptorHeap)
        return cannot_tell(UNCHECKED_NOT_FOLLOWED);
    INSIST(c, SHADER_LAYOUT_PRESENT, context->layout,
           VUID("06602 07826 11367") "layout is VK_NULL_HANDLE");
    return check_found(c, GUARD_RECORD(c, PipelineLayout, context->layout, FIELD("layout")));
}

const char *vuid_of_subgroup_size(const Device *device, uint32_t size)
{
    return !is_single_bit(size)                                            ? VUID("02760")
           : size < device->properties.SubgroupSizeControl.minSubgroupSize ? VUID("02761")
                                                                           : VUID("02762");
}

static Outcome check_subgroups(Check *c, const VkPipelineShaderStageCreateInfo *stage)
{
    const Features *features = &c->device->features;
    const VkPhysicalDeviceSubgroupSizeControlProperties *limits =
        &c->device->properties.SubgroupSizeControl;
    const VkPipelineShaderStageRequiredSubgroupSizeCreateInfo *required =
        CHAINED(stage, VkPipelineShaderStageRequiredSubgroupSizeCreateInfo);
    bool varies = stage->flags & VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT;
    bool is_full = stage->flags & VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT;
    REQUIRE(c, SHADER_SUBGROUP_OPTIONS, !varies || features->subgroupSizeControl,
            VUID("02784") "ALLOW_VARYING_SUBGROUP_SIZE needs the subgroupSizeControl feature");
    REQUIRE(c, SHADER_SUBGROUP_OPTIONS, !is_full || features->computeFullSubgroups,
            VUID("02785") "REQUIRE_FULL_SUBGROUPS needs the computeFullSubgroups feature");
    REQUIRE(c, SHADER_SUBGROUP_OPTIONS, !is_full || !(stage->stage & VK_SHADER_STAGE_ALL_GRAPHICS),
            VUID("08988") "REQUIRE_FULL_SUBGROUPS is not for a %s shader, which has no workgroups",
            shader_stage_name(stage->stage));
    REQUIRE(c, SHADER_SUBGROUP_OPTIONS, !varies || !required,
            VUID("02754") "ALLOW_VARYING_SUBGROUP_SIZE rules out a requiredSubgroupSize");
    // Compute pipelines have a rule of their own.
    if (!required || stage->stage == VK_SHADER_STAGE_COMPUTE_BIT)
        return FINE;
    uint32_t size = required->requiredSubgroupSize;
    REQUIRE(c, SHADER_SUBGROUP_OPTIONS,
            features->subgroupSizeControl && limits->requiredSubgroupSizeStages & stage->stage,
            VUID("02755") "a requiredSubgroupSize needs the subgroupSizeControl feature, and the "
                          "%s stage among requiredSubgroupSizeStages",
            shader_stage_name(stage->stage));
    REQUIRE(c, SHADER_SUBGROUP_SIZE,
            !limits->maxSubgroupSize || (is_single_bit(size) && size >= limits->minSubgroupSize &&
                                         size <= limits->maxSubgroupSize),
            "%srequiredSubgroupSize (%u) is not a power of two from %u to %u",
            vuid_of_subgroup_size(c->device, size), size, limits->minSubgroupSize,
            limits->maxSubgroupSize);
    return FINE;
}

Outcome check_shader_stage(Check *c, const VkPipelineShaderStageCreateInfo *stage,
                           const StageContext *context, const ShaderReflection **reflection)
{
    const ShaderCode *code = NULL;
    *reflection = NULL;
    TRY(check_layout_present(c, context));
    TRY(check_subgroups(c, stage));
    Outcome outcome = THEN(check_code_present(c, stage, context, &code),
                           check_named_code(c, stage, context, code, reflection));
    shader_code_release(code);
    return outcome;
}
