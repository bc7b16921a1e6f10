#pragma once

#include "core/object.h"
#include "shader/code.h"

typedef struct {
    Object base;
    const ShaderCode *code; // also of an invalid module; NULL for GLSL, or if it was never read
} ShaderModule;
