// What stands behind a ShaderCode. Private to this folder.
#pragma once

#include "shader/reflection.h"
#include "shader/spirv.h"

#include "platform/thread.h"

#include <stdatomic.h>

typedef struct ParsedModule ParsedModule;

struct ParsedModule {
    ShaderCode code; // first, so that each converts to the other
    atomic_uint references;
    ShaderPool pool;
    ShaderOptions options;
    SpirvModule original; // only its words are set
    uint64_t *stripped;   // a bit per word of the original: debug information starts there
    SpirvModule spirv;    // the rest
    ShaderMessage message;
    bool has_specialized_arrays;
    // For each entry point, its reflection without specialization, once it has been asked for.
    _Atomic(const ShaderReflection *) *plain_reflections;

    Mutex examining; // held by the thread that validates it

    // Guarded by the cache's lock.
    bool examined;
    uint64_t hash;
    size_t cached_bytes; // 0 when it is not in the cache
    ParsedModule *next_in_bucket;
    ParsedModule *newer;
    ParsedModule *older;
};

static inline ParsedModule *parsed_module(const ShaderCode *code)
{
    return (ParsedModule *)code;
}

// Sets the verdict and message if the bytes cannot be SPIR-V, and returns whether they can.
bool shader_check_header(ParsedModule *module, const void *bytes, size_t size);
void shader_set_verdict(ParsedModule *module, ShaderVerdict verdict, const char *text);
// Makes `spirv`, not yet indexed, from `original`.
void shader_strip_debug_info(ParsedModule *module);
// Gives the message the place in the source of the instruction at an offset of `spirv`.
void shader_locate_message(ParsedModule *module, uint32_t offset);
// Sets the verdict and message of a module that has been indexed.
void shader_validate(ParsedModule *module);
// Fills in the lists of a ShaderCode.
void shader_list_declarations(ParsedModule *module);
