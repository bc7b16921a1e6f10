#pragma once

#include "core/check.h"
#include "shader/code.h"
#include "shader/reflection.h"

// The safety rules of a module, or of code that is chained to a stage. Whatever is returned,
// `*code` is a reference for the caller to release, or NULL.
Outcome check_shader_code(Check *c, const VkShaderModuleCreateInfo *info, const ShaderCode **code);

// The validator's verdict. `what` names the code for the message.
Outcome check_shader_verdict(Check *c, const ShaderCode *code, const char *what, const char *vuids);

typedef struct {
    char text[96];
} QuotedName;

// An app's name for something, in quotes and escaped. Lasts to the end of the statement.
QuotedName quoted_name(const char *name);
#define QUOTED(name) (quoted_name(name).text)

// WebGPU's further rules.

// Reflecting every entry point of a module that has thousands would be slow. Later ones are judged
// when a pipeline uses them.
enum {
    ENTRY_POINTS_JUDGED_WITH_MODULE = 16
};

Outcome check_portable_shader_module(Check *c, const ShaderCode *code);
Outcome check_portable_entry_point(Check *c, const ShaderReflection *shader);
Outcome check_portable_specialization(Check *c, const VkSpecializationInfo *info,
                                      const ShaderCode *code);
