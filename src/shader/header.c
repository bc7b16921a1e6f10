// Bytes that cannot be SPIR-V, and what they are instead.
#include "shader/module.h"

#include "util/text.h"

#include <ctype.h>
#include <string.h>

enum {
    TEXT_SAMPLE_BYTES = 64
};

static bool starts_with(const void *bytes, size_t size, const char *prefix)
{
    return size >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

static bool looks_like_text(const unsigned char *bytes, size_t size)
{
    size_t letters = 0;
    size_t sample = MIN(size - 1, TEXT_SAMPLE_BYTES); // the last byte may be a terminator
    for (size_t i = 0; i < sample; i++) {
        if (bytes[i] < ' ' && !isspace(bytes[i]))
            return false;
        letters += bytes[i] < 0x80;
    }
    return letters > sample / 2;
}

static const char *foreign_format(const unsigned char *bytes, size_t size, uint32_t first_word)
{
    if (first_word == __builtin_bswap32(SpvMagicNumber))
        return "byte-swapped SPIR-V: Vulkan takes words in the host's byte order";
    if (starts_with(bytes, size, "DXBC"))
        return "a Direct3D container (DXBC or DXIL), not SPIR-V: compile with dxc -spirv";
    if (starts_with(bytes, size, "MTLB"))
        return "a Metal library, not SPIR-V";
    if (starts_with(bytes, size, "; SPIR-V"))
        return "SPIR-V assembly text: assemble it with spirv-as";
    if (looks_like_text(bytes, size))
        return "text, not SPIR-V: GLSL, HLSL and WGSL must be compiled first";
    return NULL;
}

bool shader_check_header(ParsedModule *module, const void *bytes, size_t size)
{
    char buffer[256];
    Text problem = TEXT_IN(buffer);
    uint32_t first_word = 0;
    if (bytes && size <= SHADER_SIZE_LIMIT)
        memcpy(&first_word, bytes, MIN(size, sizeof(first_word)));

    if (!bytes || size == 0) {
        text_add(&problem, "the code is empty");
    } else if (size > SHADER_SIZE_LIMIT) {
        text_addf(&problem, "the code has %zu bytes, more than vkscope's limit of %zu MiB", size,
                  SHADER_SIZE_LIMIT >> 20);
    } else if (first_word != SpvMagicNumber) {
        const char *format = foreign_format(bytes, size, first_word);
        if (format)
            text_addf(&problem, "the code is %s", format);
        else
            text_addf(&problem, "the code starts with 0x%08x, not SPIR-V's magic number 0x%08x",
                      first_word, SpvMagicNumber);
    } else if (size % sizeof(uint32_t)) {
        text_addf(&problem, "the code has %zu bytes, which is not a whole number of 4-byte words",
                  size);
    } else if (size < SPIRV_HEADER_WORDS * sizeof(uint32_t)) {
        text_addf(&problem, "the code has %zu bytes, and ends inside SPIR-V's 20-byte header",
                  size);
    } else {
        return true;
    }
    shader_set_verdict(module, SHADER_NOT_SPIRV, buffer);
    return false;
}
