#include "api/shader/module_checks.h"

#include "shader/requirements.h"
#include "util/text.h"

#include <string.h>

enum {
    QUOTED_LIMIT = 64
};

QuotedName quoted_name(const char *name)
{
    QuotedName quoted;
    Text text = TEXT_IN(quoted.text);
    text_add_quoted(&text, name, QUOTED_LIMIT);
    return quoted;
}

static ShaderOptions options_of(const Device *device)
{
    const Features *features = &device->features;
    return (ShaderOptions){
        .api_version = VK_MAKE_API_VERSION(0, 1, VK_API_VERSION_MINOR(device->api_version), 0),
        .spirv_1_4 = HAS(device, KHR_spirv_1_4),
        .relaxed_block_layout = HAS(device, KHR_relaxed_block_layout),
        .uniform_buffer_standard_layout = features->uniformBufferStandardLayout,
        .scalar_block_layout = features->scalarBlockLayout,
        .workgroup_scalar_block_layout = features->workgroupMemoryExplicitLayoutScalarBlockLayout,
        .local_size_id = features->maintenance4,
        .any_texel_offsets = features->maintenance8,
        .any_bitwise_width = features->maintenance9,
        .unsized_uniform_arrays = features->shaderUniformBufferUnsizedArray,
        .newer_than_build = device->newer_than_build,
    };
}

static bool is_glsl(const Device *device, const VkShaderModuleCreateInfo *info)
{
    const uint32_t magic = SpvMagicNumber;
    return HAS(device, NV_glsl_shader) && info->pCode && info->codeSize &&
           (info->codeSize < sizeof magic || memcmp(info->pCode, &magic, sizeof magic) != 0);
}

static Name place_of(const ShaderMessage *message)
{
    Name place;
    Text text = TEXT_IN(place.text);
    if (message->line && message->column)
        text_addf(&text, " at %s:%u:%u", message->file, message->line, message->column);
    else if (message->line)
        text_addf(&text, " at %s:%u", message->file, message->line);
    return place;
}

static Policy policy_for(ShaderVerdict verdict)
{
    return verdict == SHADER_DISPUTED ? POLICY_REPORT : refuse_if(verdict == SHADER_INVALID);
}

Outcome check_shader_verdict(Check *c, const ShaderCode *code, const char *what, const char *vuids)
{
    ShaderVerdict verdict = code->verdict;
    REQUIRE(c, SHADER_CODE_SIZE, verdict != SHADER_NOT_SPIRV, VUID("08735 01085 07912") "%s",
            code->messages->text);
    REQUIRE_AS(c, policy_for(verdict), SHADER_VALID_SPIRV,
               verdict < SHADER_DISPUTED || verdict == SHADER_NOT_SPIRV,
               "%s%s is not valid SPIR-V%s: %s", vuids, what, place_of(code->messages).text,
               code->messages->text);
    if (code->partly_validated)
        check_note_unchecked(c, UNCHECKED_SHADER);
    return FINE;
}

static Outcome check_capability(Check *c, const SpirvSupport *support, uint32_t capability)
{
    SpirvRequirement needs = spirv_capability_requirement(support, capability);
    if (needs.met)
        return FINE;
    REQUIRE(c, SHADER_CAPABILITY_ENABLED, !needs.enabled_by,
            VUID("08740") "the code declares the capability %s, which needs %s", needs.name,
            needs.enabled_by);
    REQUIRE(c, SHADER_CAPABILITY_ENABLED, needs.enabled_by || c->device->newer_than_build,
            VUID("08739") "the code declares capability %u (%s), which nothing in Vulkan enables",
            capability, needs.name ? needs.name : "unknown");
    return FINE;
}

static Outcome check_extension(Check *c, const SpirvSupport *support, const char *name)
{
    SpirvRequirement needs = spirv_extension_requirement(support, name);
    if (needs.met)
        return FINE;
    REQUIRE(c, SHADER_CAPABILITY_ENABLED, !needs.enabled_by,
            VUID("08742") "the code declares the extension %s, which needs %s", needs.name,
            needs.enabled_by);
    REQUIRE(c, SHADER_CAPABILITY_ENABLED, needs.enabled_by || c->device->newer_than_build,
            VUID("08741") "the code declares the extension %s, which nothing in Vulkan enables",
            QUOTED(name));
    return FINE;
}

Outcome check_shader_code(Check *c, const VkShaderModuleCreateInfo *info, const ShaderCode **code)
{
    const Device *device = c->device;
    *code = NULL;
    if (is_glsl(device, info)) {
        check_note_unchecked(c, UNCHECKED_SHADER);
        return FINE;
    }
    ShaderOptions options = options_of(device);
    *code = shader_code_get(info->pCode, info->codeSize, &options);
    if (!*code)
        return check_out_of_memory(c);
    TRY(check_shader_verdict(c, *code, "the code", VUID("08736 08737")));

    SpirvSupport support = {device->enabled, device->available, &device->features,
                            &device->properties};
    for (uint32_t i = 0; i < (*code)->capability_count; i++)
        TRY(check_capability(c, &support, (*code)->capabilities[i]));
    for (uint32_t i = 0; i < (*code)->extension_count; i++)
        TRY(check_extension(c, &support, (*code)->extensions[i]));
    REQUIRE_AS(
        c, POLICY_REPORT, SHADER_CAPABILITY_ENABLED,
        !(*code)->has_non_semantic_info || HAS(device, KHR_shader_non_semantic_info),
        VUID(
            "08742") "the code's debug information declares SPV_KHR_non_semantic_info, which needs "
                     "Vulkan 1.3 or VK_KHR_shader_non_semantic_info");
    return FINE;
}
