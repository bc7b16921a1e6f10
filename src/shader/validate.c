// The verdict on a module, and the message that explains it.
#include "shader/objections.h"

#include "util/text.h"

#include <string.h>

enum {
    MESSAGE_LIMIT = 1024, // leaves room in an error for what led to it
    NEWEST_KNOWN_SPIRV = 0x10600,
};

// The gravest objection so far.
typedef struct {
    ShaderVerdict verdict;
    ValidatorPass pass;
} Ruling;

void shader_set_verdict(ParsedModule *module, ShaderVerdict verdict, const char *text)
{
    module->message = (ShaderMessage){
        .severity = verdict >= SHADER_TOLERATED ? VK_COMPILATION_MESSAGE_SEVERITY_ERROR_EXT
                                                : VK_COMPILATION_MESSAGE_SEVERITY_WARNING_EXT,
        .text = shader_pool_escape(&module->pool, text, MESSAGE_LIMIT),
        .file = "",
    };
    module->code.verdict = verdict;
    module->code.messages = &module->message;
    module->code.message_count = 1;
}

// The validator puts the offending instruction on an indented line of its own.
static void add_on_one_line(Text *text, const char *lines)
{
    char copy[MESSAGE_LIMIT];
    Text whole = TEXT_IN(copy);
    text_add(&whole, lines);
    const char *separator = "";
    char *rest = NULL;
    for (char *line = strtok_r(copy, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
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

static void explain(ParsedModule *module, ShaderVerdict verdict, ValidatorResult result)
{
    char buffer[MESSAGE_LIMIT];
    Text text = TEXT_IN(buffer);
    if (is_cut_short(&module->spirv))
        text_add(&text, "the code is truncated: it ends inside an instruction | ");
    else if (verdict == SHADER_UNCHECKED)
        text_addf(&text, "not fully validated, as SPIRV-Tools %s may be too old for it | ",
                  validator_version_name());
    else if (verdict == SHADER_DISPUTED)
        text_addf(&text, "SPIRV-Tools %s objects, though older versions may not | ",
                  validator_version_name());
    add_on_one_line(&text, *result.text ? result.text : "SPIRV-Tools failed without a message");
    shader_set_verdict(module, verdict, buffer);
    if (result.offset)
        shader_locate_message(module, result.offset);
}

static bool has_unknown_extension(const ShaderCode *code, ShaderPool *scratch)
{
    for (uint32_t i = 0; i < code->extension_count; i++) {
        if (!validator_knows_extension(code->extensions[i], scratch))
            return true;
    }
    return false;
}

// Whether it failed to parse for what may be a newer grammar. Whether the device has a capability
// or an extension that the validator has never seen is for the caller to judge.
static bool may_be_newer(const ParsedModule *module, ShaderPool *scratch)
{
    const SpirvModule *spirv = &module->spirv;
    if (spirv->unparsed_op == SpvOpNop || is_cut_short(spirv))
        return false;
    return module->options.newer_than_build ||
           (spirv->unparsed_op == SpvOpCapability && spirv->words[1] <= NEWEST_KNOWN_SPIRV) ||
           has_unknown_extension(&module->code, scratch);
}

static bool uses_decoration(const SpirvModule *spirv, SpvDecoration kind)
{
    for (uint32_t i = 0; i < spirv->decoration_count; i++) {
        if (spirv->decorations[i].kind == kind)
            return true;
    }
    return false;
}

// Only Vulkan's passes put a VUID before the text.
static bool repeats(ValidatorResult earlier, ValidatorResult later)
{
    return !later.passed && strstr(earlier.text, later.text);
}

// Runs pass after pass until one finds nothing. An objection is judged where it is last made.
static Ruling judge_passes(ParsedModule *module, ValidatorResult result, ShaderPool *scratch)
{
    Objection objection = {
        .version = validator_version(),
        .options = &module->options,
        .has_patch_variables = uses_decoration(&module->spirv, SpvDecorationPatch),
        .has_streams = uses_decoration(&module->spirv, SpvDecorationStream),
        .has_unknown_extension = has_unknown_extension(&module->code, scratch),
    };
    Ruling ruling = {SHADER_VALID};
    ValidatorPass first_made = PASS_VULKAN;
    for (ValidatorPass pass = PASS_VULKAN; !result.passed && !scratch->failed; pass++) {
        module->code.partly_validated = pass >= PASS_ANY_LAYOUT;
        bool is_last = pass + 1 == PASS_COUNT;
        ValidatorResult next = {.passed = true};
        if (!is_last)
            next = validator_run(module, pass + 1, false, scratch);
        if (!repeats(result, next)) {
            objection.text = result.text;
            objection.is_about_structure = result.is_about_structure;
            objection.outlasts_passes = is_last;
            ShaderVerdict verdict = objection_verdict(&objection);
            // The last pass also objects to the lack of the decorations that it has taken away.
            bool is_own_doing = first_made == PASS_UNDECORATED && verdict != SHADER_INVALID;
            if (verdict > ruling.verdict && !is_own_doing)
                ruling = (Ruling){verdict, first_made};
            first_made = pass + 1;
        }
        result = next;
    }
    return ruling;
}

void shader_validate(ParsedModule *module)
{
    ShaderPool scratch = {0};
    ValidatorResult result = validator_run(module, PASS_VULKAN, false, &scratch);
    if (result.passed) {
        if (*result.text)
            explain(module, SHADER_VALID, result);
    } else if (!module->code.parsed) {
        explain(module, may_be_newer(module, &scratch) ? SHADER_UNCHECKED : SHADER_INVALID, result);
    } else {
        Ruling ruling = judge_passes(module, result, &scratch);
        explain(module, ruling.verdict, validator_run(module, ruling.pass, true, &scratch));
    }
    module->code.partly_validated |= module->code.verdict == SHADER_UNCHECKED;
    module->pool.failed |= scratch.failed;
    shader_pool_finish(&scratch);
}
