#pragma once

#include "core/check.h"
#include "shader/code.h"

// `info` may be NULL, and so may `code` where it is not known.
Outcome check_specialization(Check *c, const VkSpecializationInfo *info, const ShaderCode *code);
