#include "api/shader/compilation_info.h"

#include "api/shader/shader_module.h"
#include "util/text.h"

// Either may be NULL.
typedef struct {
    const ShaderCode *code;
    Cause *cause;
} Findings;

static _Thread_local Findings last_refused;
static _Thread_local uint64_t last_refused_device;

static void forget_refused_shader(void *unused)
{
    shader_code_release(last_refused.code);
    cause_release(last_refused.cause);
    last_refused = (Findings){0};
}

void remember_refused_shader(const Device *device, const ShaderCode *code, Cause *cause)
{
    static ThreadExitHook exit_hook = {.finish = forget_refused_shader};
    forget_refused_shader(NULL);
    if (!thread_exit_hook_set(&exit_hook, &exit_hook))
        return;
    last_refused = (Findings){code ? shader_code_retain(code) : NULL, cause_retain(cause)};
    last_refused_device = device->serial;
}

static void write_message(VkCompilationMessageEXT *out, const ShaderMessage *message)
{
    out->severity = message->severity;
    out->line = message->line;
    out->column = message->column;
    Text file = TEXT_IN(out->file);
    text_add(&file, message->file);
    Text text = TEXT_IN(out->message);
    text_add(&text, message->text);
}

static VkResult list_messages(Findings findings, uint32_t *count, VkCompilationMessageEXT *messages)
{
    // Why the module was refused comes first, unless the validator's own message says it.
    const Cause *cause = findings.cause;
    uint32_t leading =
        cause && cause->rule != RULE_SHADER_CODE_SIZE && cause->rule != RULE_SHADER_VALID_SPIRV;
    uint32_t total = leading + (findings.code ? findings.code->message_count : 0);
    *count = messages ? MIN(*count, total) : total;
    for (uint32_t i = 0; messages && i < *count; i++) {
        if (i < leading)
            write_message(&messages[i], &(ShaderMessage){VK_COMPILATION_MESSAGE_SEVERITY_ERROR_EXT,
                                                         cause->text, .file = ""});
        else
            write_message(&messages[i], &findings.code->messages[i - leading]);
    }
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

VkResult shader_compilation_info(Call *call, VkShaderModule module, uint32_t *count,
                                 VkCompilationMessageEXT *messages)
{
    Device *device = call->check.device;
    const ShaderModule *record = FIND(device, ShaderModule, module);
    Findings findings = {0};
    if (record) {
        findings = (Findings){record->code, record->base.cause};
    } else if (!module && last_refused_device == device->serial) {
        findings = last_refused;
    } else if (module) {
        *count = 0;
        Outcome outcome = check_found(
            &call->check, GUARD_RECORD(&call->check, ShaderModule, module, FIELD("shaderModule")));
        return judge(call, outcome) == VERDICT_REFUSE ? REFUSED : VK_SUCCESS;
    }
    return list_messages(findings, count, messages);
}
