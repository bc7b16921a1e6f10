// Validates, specializes and reflects any bytes. See docs/testing.md.
#include "shader/reflection.h"
#include "util/macros.h"

#include <stdlib.h>
#include <string.h>

enum {
    HEADER_BYTES = 20,
    ENTRY_POINT_LIMIT = 4,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static void require(bool holds)
{
    if (!holds)
        abort();
}

// What the checks rely on.
static void inspect(const ShaderReflection *reflection)
{
    require(reflection);
    for (uint32_t i = 0; i < reflection->access_count; i++) {
        const ShaderAccess *access = &reflection->accesses[i];
        require(access->descriptor < reflection->descriptor_count);
        require(access->sampler < reflection->descriptor_count ||
                access->sampler == SHADER_UNKNOWN);
    }
    for (uint32_t i = 0; i < reflection->descriptor_count; i++) {
        require(!strchr(reflection->descriptors[i].name, '\x1b'));
        require(shader_descriptor_kind_name(reflection->descriptors[i].kind));
    }
    require(reflection->push_constants.used_begin <= reflection->push_constants.used_end);
    shader_reflection_release(reflection);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    // The header's generator word, which means nothing, gives the constants their value.
    VkSpecializationMapEntry entries[] = {{0, 8, 4}, {1, 8, 4}, {2, 8, 4}, {3, 8, 4}, {7, 8, 8}};
    VkSpecializationInfo specialization = {COUNT_OF(entries), entries, size, data};
    ShaderOptions options = {.api_version = VK_API_VERSION_1_3, .relaxed_block_layout = true};

    const ShaderCode *code = shader_code_get(data, size, &options);
    require(code && (code->verdict == SHADER_VALID || code->message_count));
    for (uint32_t i = 0; i < MIN(code->entry_point_count, ENTRY_POINT_LIMIT); i++) {
        inspect(shader_reflect(code, &code->entry_points[i], NULL));
        inspect(shader_reflect(code, &code->entry_points[i], &specialization));
    }
    shader_code_release(shader_code_specialize(code, &specialization));
    shader_code_release(code);
    shader_cache_clear();
    return 0;
}

// Few random edits leave a module that parses, so most edits here copy one word over another.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    if (size < HEADER_BYTES + sizeof(uint32_t) || rand_r(&seed) % 4 == 0)
        return LLVMFuzzerMutate(data, size, capacity);
    size_t words = (size - HEADER_BYTES) / sizeof(uint32_t);
    for (int edits = 1 + rand_r(&seed) % 4, tries = 0; edits && tries < 100; tries++) {
        uint8_t *from = data + HEADER_BYTES + (size_t)rand_r(&seed) % words * sizeof(uint32_t);
        uint8_t *to = data + HEADER_BYTES + (size_t)rand_r(&seed) % words * sizeof(uint32_t);
        // Both are small operands, or both start instructions of one length.
        if (memcmp(from + 2, to + 2, 2) == 0) {
            memmove(to, from, sizeof(uint32_t));
            edits--;
        }
    }
    return size;
}
