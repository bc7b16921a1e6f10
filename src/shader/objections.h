// What an objection of the validator means, whichever version of SPIRV-Tools has made it. The
// measure is one version, the reference. Private to this folder and its tests.
#pragma once

#include "shader/validator.h"

#define REFERENCE_VALIDATOR VALIDATOR_VERSION(2025, 1)

typedef struct {
    const char *text;
    bool is_about_structure; // as in ValidatorResult
    bool outlasts_passes;    // even the most lenient pass makes it

    uint32_t version; // of the validator
    const ShaderOptions *options;
    bool has_patch_variables;
    bool has_streams;
    bool has_unknown_extension; // one that the validator has never heard of
} Objection;

// Any verdict but SHADER_VALID and SHADER_NOT_SPIRV. SHADER_UNCHECKED means that the validator is
// wrong, or may be.
ShaderVerdict objection_verdict(const Objection *objection);
