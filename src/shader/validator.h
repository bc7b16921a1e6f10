// One run of SPIRV-Tools' validator. Private to this folder.
#pragma once

#include "shader/module.h"

// The validator stops at its first objection. Each pass drops more rules than the one before, and
// so may see what that objection hid.
typedef enum {
    PASS_VULKAN,      // every rule, as the device has them
    PASS_ANY_LAYOUT,  // without block layout
    PASS_ANY_CLIENT,  // without Vulkan's own rules, and with the common capabilities declared
    PASS_UNDECORATED, // without the module's decorations
    PASS_COUNT,
} ValidatorPass;

typedef struct {
    bool passed;
    const char *text;        // the objection, or the warning of a pass; "" if there is neither
    uint32_t offset;         // of the instruction that it is about, or 0
    bool is_about_structure; // of the binary, the module's sections or its control flow
} ValidatorResult;

// The text is in `pool`, which also tells of failed allocations. Naming ids in it is slow.
ValidatorResult validator_run(const ParsedModule *module, ValidatorPass pass, bool with_names,
                              ShaderPool *pool);

bool validator_knows_extension(const char *name, ShaderPool *pool);

#define VALIDATOR_VERSION(year, release) ((year)*100 + (release))
uint32_t validator_version(void);
const char *validator_version_name(void);
