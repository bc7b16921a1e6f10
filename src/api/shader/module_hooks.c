#include "api/shader/compilation_info.h"
#include "api/shader/module_checks.h"
#include "api/shader/shader_module.h"
#include "generated/hooks.h"

static Outcome check_module(Check *c, const VkShaderModuleCreateInfo *info, const ShaderCode **code)
{
    TRY(check_shader_code(c, info, code));
    TRY_PORTABILITY(c, check_portable_shader_module(c, *code));
    return FINE;
}

VkResult hook_CreateShaderModule(Call *call, VkDevice device, const VkShaderModuleCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkShaderModule *handle)
{
    ShaderModule *module = CREATED(call, ShaderModule);
    Outcome outcome = check_module(&call->check, info, &module->code);
    // Before the error is raised, as its callback may ask for the messages.
    if (call->check.error)
        remember_refused_shader(call->check.device, module->code, call->check.error);
    if (!allowed(call, outcome))
        return REFUSED;
    return next_CreateShaderModule(call, device, info, allocator, handle);
}
