#include "fixture.h"

#define SPIRV_TOOLS_USER spirv_tools_in_test
#include "shader/spirv_tools.h"

#include <string.h>

const ShaderOptions VULKAN_1_3 = {.api_version = VK_API_VERSION_1_3, .relaxed_block_layout = true};

Spirv assemble(const char *text)
{
    spv_context context = spvContextCreate(SPV_ENV_UNIVERSAL_1_0);
    spv_binary binary = NULL;
    spv_diagnostic diagnostic = NULL;
    spvTextToBinary(context, text, strlen(text), &binary, &diagnostic);
    spvContextDestroy(context);
    ASSERT_THAT(binary, "line %zu: %s", diagnostic->position.line, diagnostic->error);
    size_t size = binary->wordCount * sizeof(uint32_t);
    Spirv spirv = {memcpy(test_allocate(size), binary->code, size), size};
    spvBinaryDestroy(binary);
    return spirv;
}

static void release_code(void *code)
{
    shader_code_release(code);
}

static void release_reflection(void *reflection)
{
    shader_reflection_release(reflection);
}

const ShaderCode *kept(const ShaderCode *code)
{
    ASSERT(code);
    test_defer(release_code, (void *)code);
    return code;
}

const ShaderCode *code_with(Spirv spirv, const ShaderOptions *options)
{
    return kept(shader_code_get(spirv.code, spirv.size, options));
}

const ShaderCode *code_of(Spirv spirv)
{
    return code_with(spirv, &VULKAN_1_3);
}

const ShaderReflection *reflection_of(const ShaderCode *code,
                                      const VkSpecializationInfo *specialization)
{
    ASSERT_GE(code->entry_point_count, 1);
    const ShaderReflection *reflection = shader_reflect(code, code->entry_points, specialization);
    ASSERT(reflection);
    test_defer(release_reflection, (void *)reflection);
    return reflection;
}

const ShaderReflection *reflect_file(const char *name, const VkSpecializationInfo *specialization)
{
    const ShaderCode *code = code_of(load_spirv(test_format("reflection/%s", name)));
    ASSERT_THAT(code->verdict == SHADER_VALID, "%s", code->messages[0].text);
    return reflection_of(code, specialization);
}

const VkSpecializationInfo *specialize(uint32_t count, const uint32_t *values)
{
    VkSpecializationMapEntry *entries = test_allocate(count * sizeof(*entries));
    for (uint32_t i = 0; i < count; i++)
        entries[i] = (VkSpecializationMapEntry){i, i * sizeof(uint32_t), sizeof(uint32_t)};
    VkSpecializationInfo *info = test_allocate(sizeof(*info));
    *info = (VkSpecializationInfo){count, entries, count * sizeof(uint32_t), values};
    return info;
}

uint32_t *find_instruction(Spirv spirv, SpvOp op)
{
    for (size_t i = 5; i < spirv.size / 4; i += spirv.code[i] >> SpvWordCountShift) {
        if ((spirv.code[i] & SpvOpCodeMask) == op)
            return (uint32_t *)&spirv.code[i];
    }
    FAIL("the module has no opcode %d", op);
}
