// The verdict on a module, and the message that explains it.
#include "shader/module.h"

#include "shader/exception_guard.h"
#include "util/text.h"

#define SPIRV_TOOLS_USER spirv_tools_in_validator
#include "shader/spirv_tools.h"

#include <spirv/unified1/NonSemanticShaderDebugInfo100.h>

#include <ctype.h>
#include <string.h>

enum {
    MESSAGE_LIMIT = 1024, // leaves room in an error for what led to it
    TEXT_SAMPLE_BYTES = 64,
};

static void set_message(ParsedModule *module, ShaderVerdict verdict, const char *text)
{
    bool refused = verdict == SHADER_NOT_SPIRV || verdict == SHADER_INVALID;
    module->message = (ShaderMessage){
        .severity = refused ? VK_COMPILATION_MESSAGE_SEVERITY_ERROR_EXT
                            : VK_COMPILATION_MESSAGE_SEVERITY_WARNING_EXT,
        .text = shader_pool_escape(&module->pool, text, MESSAGE_LIMIT),
        .file = "",
    };
    module->code.verdict = verdict;
    module->code.messages = &module->message;
    module->code.message_count = 1;
}

static bool starts_with(const void *bytes, size_t size, const char *prefix)
{
    return size >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

static bool looks_like_text(const unsigned char *bytes, size_t size)
{
    size_t letters = 0;
    size_t sample = MIN(size - 1, TEXT_SAMPLE_BYTES); // the last byte may be a terminator
    for (size_t i = 0; i < sample; i++) {
        if (bytes[i] < ' ' && !isspace(bytes[i]))
            return false;
        letters += bytes[i] < 0x80;
    }
    return letters > sample / 2;
}

static const char *foreign_format(const unsigned char *bytes, size_t size, uint32_t first_word)
{
    if (first_word == __builtin_bswap32(SpvMagicNumber))
        return "byte-swapped SPIR-V: Vulkan takes words in the host's byte order";
    if (starts_with(bytes, size, "DXBC"))
        return "a Direct3D container (DXBC or DXIL), not SPIR-V: compile with dxc -spirv";
    if (starts_with(bytes, size, "MTLB"))
        return "a Metal library, not SPIR-V";
    if (starts_with(bytes, size, "; SPIR-V"))
        return "SPIR-V assembly text: assemble it with spirv-as";
    if (looks_like_text(bytes, size))
        return "text, not SPIR-V: GLSL, HLSL and WGSL must be compiled first";
    return NULL;
}

bool shader_check_header(ParsedModule *module, const void *bytes, size_t size)
{
    char buffer[256];
    Text problem = TEXT_IN(buffer);
    uint32_t first_word = 0;
    if (bytes && size <= SHADER_SIZE_LIMIT)
        memcpy(&first_word, bytes, MIN(size, sizeof(first_word)));

    if (!bytes || size == 0) {
        text_add(&problem, "the code is empty");
    } else if (size > SHADER_SIZE_LIMIT) {
        text_addf(&problem, "the code has %zu bytes, more than vkscope's limit of %zu MiB", size,
                  SHADER_SIZE_LIMIT >> 20);
    } else if (first_word != SpvMagicNumber) {
        const char *format = foreign_format(bytes, size, first_word);
        if (format)
            text_addf(&problem, "the code is %s", format);
        else
            text_addf(&problem, "the code starts with 0x%08x, not SPIR-V's magic number 0x%08x",
                      first_word, SpvMagicNumber);
    } else if (size % sizeof(uint32_t)) {
        text_addf(&problem, "the code has %zu bytes, which is not a whole number of 4-byte words",
                  size);
    } else if (size < SPIRV_HEADER_WORDS * sizeof(uint32_t)) {
        text_addf(&problem, "the code has %zu bytes, and ends inside SPIR-V's 20-byte header",
                  size);
    } else {
        return true;
    }
    set_message(module, SHADER_NOT_SPIRV, buffer);
    return false;
}

typedef struct {
    uint32_t file; // the id of an OpString
    uint32_t line;
    uint32_t column;
} Location;

static uint32_t constant_word(const SpirvModule *spirv, uint32_t id)
{
    SpirvInstruction constant = spirv_definition(spirv, id);
    return constant.op == SpvOpConstant ? spirv_word(constant, 3) : 0;
}

static bool is_debug_info(const SpirvModule *spirv, SpirvInstruction instruction, uint32_t number)
{
    return spirv_word(instruction, 4) == number &&
           spirv_is_from_set(spirv, instruction, "NonSemantic.Shader.DebugInfo.");
}

// The location in effect for the instruction that follows `instruction`.
static Location location_after(const SpirvModule *spirv, SpirvInstruction instruction,
                               Location location)
{
    if (instruction.op == SpvOpLine)
        return (Location){spirv_word(instruction, 1), spirv_word(instruction, 2),
                          spirv_word(instruction, 3)};
    if (is_debug_info(spirv, instruction, NonSemanticShaderDebugInfo100DebugLine))
        return (Location){spirv_word(spirv_definition(spirv, spirv_word(instruction, 5)), 5),
                          constant_word(spirv, spirv_word(instruction, 6)),
                          constant_word(spirv, spirv_word(instruction, 8))};
    bool ends_block = (instruction.op >= SpvOpBranch && instruction.op <= SpvOpUnreachable) ||
                      instruction.op == SpvOpTerminateInvocation;
    if (ends_block || instruction.op == SpvOpNoLine ||
        is_debug_info(spirv, instruction, NonSemanticShaderDebugInfo100DebugNoLine))
        return (Location){0};
    return location;
}

// The validator counts instructions from 1, and gives 0 for the module as a whole.
static void locate_message(ParsedModule *module, size_t ordinal)
{
    const SpirvModule *spirv = &module->spirv;
    Location location = {0};
    size_t current = 1;
    SPIRV_FOR_EACH (instruction, spirv, SPIRV_HEADER_WORDS, spirv->word_count) {
        if (current++ >= ordinal)
            break;
        location = location_after(spirv, instruction, location);
    }
    SpirvInstruction file = spirv_definition(spirv, location.file);
    if (file.op == SpvOpString)
        module->message.file = shader_pool_escape(&module->pool, spirv_string(file, 2),
                                                  VK_MAX_COMPILATION_FILE_SIZE_EXT - 1);
    module->message.line = location.line;
    module->message.column = location.column;
}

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

typedef struct {
    const ParsedModule *module;
    spv_context context;
    spv_validator_options options;
    spv_diagnostic diagnostic;
    spv_result_t result;
} Validation;

static void run_validator(void *argument)
{
    Validation *validation = argument;
    const ShaderOptions *allowed = &validation->module->options;
    validation->context = spvContextCreate(target_environment(allowed));
    spv_validator_options options = validation->options = spvValidatorOptionsCreate();
    spvValidatorOptionsSetRelaxBlockLayout(options, allowed->relaxed_block_layout);
    spvValidatorOptionsSetUniformBufferStandardLayout(options,
                                                      allowed->uniform_buffer_standard_layout);
    spvValidatorOptionsSetScalarBlockLayout(options, allowed->scalar_block_layout);
    spvValidatorOptionsSetWorkgroupScalarBlockLayout(options,
                                                     allowed->workgroup_scalar_block_layout);
    spvValidatorOptionsSetAllowLocalSizeId(options, allowed->local_size_id);

    const SpirvModule *spirv = &validation->module->spirv;
    spv_const_binary_t binary = {spirv->words, spirv->word_count};
    // Naming every id is slow and serves only a message, so a module that fails is run again.
    spvValidatorOptionsSetFriendlyNames(options, false);
    validation->result =
        spvValidateWithOptions(validation->context, options, &binary, &validation->diagnostic);
    if (validation->result == SPV_SUCCESS || !validation->module->code.parsed)
        return;
    spvDiagnosticDestroy(validation->diagnostic);
    validation->diagnostic = NULL;
    spvValidatorOptionsSetFriendlyNames(options, true);
    spvValidateWithOptions(validation->context, options, &binary, &validation->diagnostic);
}

// The validator puts the offending instruction on an indented line of its own.
static void add_on_one_line(Text *text, char *lines)
{
    const char *separator = "";
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        text_add(text, separator);
        text_add_escaped(text, line + strspn(line, " "));
        separator = " | ";
    }
}

static bool is_cut_short(const SpirvModule *spirv)
{
    uint32_t end = SPIRV_HEADER_WORDS;
    SPIRV_FOR_EACH (instruction, spirv, SPIRV_HEADER_WORDS, spirv->word_count)
        end += instruction.length;
    return end < spirv->word_count && spirv->words[end] >> SpvWordCountShift != 0;
}

// Whether it failed to parse for what may be a newer grammar. Whether the device has a capability
// that the validator has never seen is for the caller to judge.
static bool may_be_newer(const ParsedModule *module)
{
    SpvOp op = module->spirv.unparsed_op;
    return !module->code.parsed && op != SpvOpNop &&
           (op == SpvOpCapability || module->options.newer_than_build);
}

// Only recent validators have options for these, so they are known by their messages.
static bool breaks_a_lifted_rule(const ShaderOptions *options, spv_diagnostic diagnostic)
{
    const char *error = diagnostic ? diagnostic->error : "";
    return (options->any_texel_offsets && strstr(error, "Operand Offset can only be used with")) ||
           (options->any_bitwise_width && strstr(error, "32-bit int type for Base operand"));
}

static void explain(ParsedModule *module, const Validation *validation)
{
    char buffer[MESSAGE_LIMIT];
    Text text = TEXT_IN(buffer);
    ShaderVerdict verdict = validation->result == SPV_SUCCESS ? SHADER_VALID : SHADER_INVALID;
    if (is_cut_short(&module->spirv)) {
        text_add(&text, "the code is truncated: it ends inside an instruction | ");
    } else if (may_be_newer(module)) {
        verdict = SHADER_UNCHECKED;
        text_addf(&text, "not validated, as it may be newer than SPIRV-Tools %s | ",
                  spvSoftwareVersionString());
    } else if (breaks_a_lifted_rule(&module->options, validation->diagnostic)) {
        verdict = SHADER_UNCHECKED;
        text_add(&text, "validated only as far as a rule that this device lifts | ");
    }
    if (validation->diagnostic)
        add_on_one_line(&text, validation->diagnostic->error);
    else
        text_addf(&text, "SPIRV-Tools failed with code %d", validation->result);
    set_message(module, verdict, buffer);
    if (validation->diagnostic)
        locate_message(module, validation->diagnostic->position.index);
}

void shader_validate(ParsedModule *module)
{
    Validation validation = {.module = module};
    if (!run_catching_exceptions(run_validator, &validation))
        module->pool.failed = true;
    else if (validation.result != SPV_SUCCESS || validation.diagnostic)
        explain(module, &validation);
    spvDiagnosticDestroy(validation.diagnostic);
    spvValidatorOptionsDestroy(validation.options);
    spvContextDestroy(validation.context);
}
