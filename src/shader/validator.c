#include "shader/validator.h"

#include "shader/exception_guard.h"
#include "util/macros.h"

#define SPIRV_TOOLS_USER spirv_tools_in_validator
#include "shader/spirv_tools.h"

#include <stdlib.h>
#include <string.h>

// Compilers forget to declare these, and drivers go by the instructions alone.
static const SpvCapability common_capabilities[] = {
    SpvCapabilityGeometry,
    SpvCapabilityTessellation,
    SpvCapabilityFloat16,
    SpvCapabilityFloat64,
    SpvCapabilityInt8,
    SpvCapabilityInt16,
    SpvCapabilityInt64Atomics,
    SpvCapabilityImageGatherExtended,
    SpvCapabilityStorageImageMultisample,
    SpvCapabilityClipDistance,
    SpvCapabilityCullDistance,
    SpvCapabilityImageCubeArray,
    SpvCapabilitySampleRateShading,
    SpvCapabilityInputAttachment,
    SpvCapabilitySparseResidency,
    SpvCapabilityMinLod,
    SpvCapabilityImage1D,
    SpvCapabilityImageBuffer,
    SpvCapabilityImageMSArray,
    SpvCapabilityStorageImageExtendedFormats,
    SpvCapabilityImageQuery,
    SpvCapabilityDerivativeControl,
    SpvCapabilityInterpolationFunction,
    SpvCapabilityTransformFeedback,
    SpvCapabilityGeometryStreams,
    SpvCapabilityStorageImageReadWithoutFormat,
    SpvCapabilityStorageImageWriteWithoutFormat,
    SpvCapabilityMultiViewport,
};

typedef struct {
    const ShaderOptions *allowed;
    ValidatorPass pass;
    bool with_names;
    spv_const_binary_t binary;
    spv_context context;
    spv_validator_options options;
    spv_diagnostic diagnostic;
    spv_result_t result;
} Run;

static spv_target_env target_environment(const ShaderOptions *options)
{
    spv_target_env newest = SPV_ENV_VULKAN_1_3;
    switch (VK_API_VERSION_MINOR(options->api_version)) {
    case 0:
        return SPV_ENV_VULKAN_1_0;
    case 1:
        return options->spirv_1_4 ? SPV_ENV_VULKAN_1_1_SPIRV_1_4 : SPV_ENV_VULKAN_1_1;
    case 2:
        return SPV_ENV_VULKAN_1_2;
    case 3:
        return SPV_ENV_VULKAN_1_3;
    default:
        return spvParseTargetEnv("vulkan1.4", &newest) ? newest : SPV_ENV_VULKAN_1_3;
    }
}

static void call_validator(void *argument)
{
    Run *run = argument;
    const ShaderOptions *allowed = run->allowed;
    bool is_vulkan = run->pass < PASS_ANY_CLIENT;
    run->context =
        spvContextCreate(is_vulkan ? target_environment(allowed) : SPV_ENV_UNIVERSAL_1_6);
    spv_validator_options options = run->options = spvValidatorOptionsCreate();
    spvValidatorOptionsSetRelaxBlockLayout(options, allowed->relaxed_block_layout);
    spvValidatorOptionsSetUniformBufferStandardLayout(options,
                                                      allowed->uniform_buffer_standard_layout);
    spvValidatorOptionsSetScalarBlockLayout(options, allowed->scalar_block_layout);
    spvValidatorOptionsSetWorkgroupScalarBlockLayout(options,
                                                     allowed->workgroup_scalar_block_layout);
    spvValidatorOptionsSetSkipBlockLayout(options, run->pass >= PASS_ANY_LAYOUT);
    spvValidatorOptionsSetAllowLocalSizeId(options, allowed->local_size_id || !is_vulkan);
    spvValidatorOptionsSetFriendlyNames(options, run->with_names);
    run->result = spvValidateWithOptions(run->context, options, &run->binary, &run->diagnostic);
}

// The result's offset is the validator's own position: a count of instructions from 1, or 0.
static ValidatorResult finish_run(Run *run, ShaderPool *pool)
{
    pool->failed |= !run_catching_exceptions(call_validator, run);
    ValidatorResult result = {
        .passed = run->result == SPV_SUCCESS,
        .text = "",
        .is_about_structure =
            run->result == SPV_ERROR_INVALID_LAYOUT || run->result == SPV_ERROR_INVALID_CFG,
    };
    if (run->diagnostic) {
        size_t size = strlen(run->diagnostic->error) + 1;
        char *text = shader_pool_allocate(pool, size, 1);
        result.text = text ? memcpy(text, run->diagnostic->error, size) : "";
        result.offset = (uint32_t)run->diagnostic->position.index;
    }
    spvDiagnosticDestroy(run->diagnostic);
    spvValidatorOptionsDestroy(run->options);
    spvContextDestroy(run->context);
    return result;
}

// The decoration of an undefined id stays, to be objected to.
static bool is_left_out(const SpirvModule *spirv, SpirvInstruction instruction, ValidatorPass pass)
{
    switch (instruction.op) {
    case SpvOpDecorate:
    case SpvOpDecorateId:
    case SpvOpDecorateString:
    case SpvOpMemberDecorate:
    case SpvOpMemberDecorateString:
        return pass == PASS_UNDECORATED && spirv_number(spirv, spirv_word(instruction, 1));
    default:
        return false;
    }
}

static uint32_t added_instructions(ValidatorPass pass)
{
    return pass >= PASS_ANY_CLIENT ? COUNT_OF(common_capabilities) : 0;
}

static spv_const_binary_t binary_for(const SpirvModule *spirv, ValidatorPass pass, ShaderPool *pool)
{
    uint32_t added = added_instructions(pass);
    uint32_t *words =
        added ? shader_pool_allocate(pool, spirv->word_count + 2 * added, sizeof(uint32_t)) : NULL;
    if (!words)
        return (spv_const_binary_t){spirv->words, spirv->word_count};
    size_t count = SPIRV_HEADER_WORDS;
    memcpy(words, spirv->words, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < added; i++) {
        words[count++] = 2 << SpvWordCountShift | SpvOpCapability;
        words[count++] = common_capabilities[i];
    }
    SPIRV_FOR_EACH (instruction, spirv, SPIRV_HEADER_WORDS, spirv->word_count) {
        if (is_left_out(spirv, instruction, pass))
            continue;
        memcpy(words + count, instruction.words, instruction.length * sizeof(uint32_t));
        count += instruction.length;
    }
    return (spv_const_binary_t){words, count};
}

static uint32_t offset_of(const SpirvModule *spirv, ValidatorPass pass, uint32_t position)
{
    uint32_t passed = added_instructions(pass);
    SPIRV_FOR_EACH (instruction, spirv, SPIRV_HEADER_WORDS, spirv->word_count) {
        if (!is_left_out(spirv, instruction, pass) && ++passed == position)
            return instruction.offset;
    }
    return 0;
}

ValidatorResult validator_run(const ParsedModule *module, ValidatorPass pass, bool with_names,
                              ShaderPool *pool)
{
    Run run = {&module->options, pass, with_names, binary_for(&module->spirv, pass, pool)};
    ValidatorResult result = finish_run(&run, pool);
    if (result.offset)
        result.offset = offset_of(&module->spirv, pass, result.offset);
    return result;
}

// No function tells, but the validator warns of an unknown extension in a module that is valid.
bool validator_knows_extension(const char *name, ShaderPool *pool)
{
    const uint32_t capability = 2 << SpvWordCountShift | SpvOpCapability;
    const uint32_t before[] = {
        SpvMagicNumber,       0x10600, 0, 1, 0, capability, SpvCapabilityShader, capability,
        SpvCapabilityLinkage,
    };
    const uint32_t after[] = {3 << SpvWordCountShift | SpvOpMemoryModel, SpvAddressingModelLogical,
                              SpvMemoryModelGLSL450};
    uint32_t length = 2 + (uint32_t)(strlen(name) / sizeof(uint32_t));
    size_t count = COUNT_OF(before) + length + COUNT_OF(after);
    uint32_t *words = shader_pool_allocate(pool, count, sizeof(uint32_t));
    if (!words)
        return true;
    uint32_t *extension = words + COUNT_OF(before);
    memcpy(words, before, sizeof(before));
    extension[0] = length << SpvWordCountShift | SpvOpExtension;
    memcpy(extension + 1, name, strlen(name) + 1);
    memcpy(extension + length, after, sizeof(after));

    Run run = {&(ShaderOptions){0}, PASS_ANY_CLIENT, .binary = {words, count}};
    ValidatorResult result = finish_run(&run, pool);
    return !result.passed || !*result.text;
}

const char *validator_version_name(void)
{
    return spvSoftwareVersionString();
}

uint32_t validator_version(void)
{
    const char *name = validator_version_name(); // such as v2025.1 or v2025.2-dev
    char *rest = NULL;
    unsigned long year = strtoul(name + strcspn(name, "0123456789"), &rest, 10);
    return (uint32_t)VALIDATOR_VERSION(year, *rest ? strtoul(rest + 1, NULL, 10) : 0);
}
