#include "fixture.h"

#include "platform/thread.h"

#include <string.h>

static void expect_refused(Spirv spirv, ShaderVerdict verdict, const char *part)
{
    const ShaderCode *code = code_of(spirv);
    EXPECT_EQ(code->verdict, verdict);
    ASSERT_EQ(code->message_count, 1);
    EXPECT_EQ(code->messages[0].severity, VK_COMPILATION_MESSAGE_SEVERITY_ERROR_EXT);
    EXPECT_CONTAINS(code->messages[0].text, part);
}

static Spirv bytes_of(const char *text)
{
    return (Spirv){(const void *)text, strlen(text)};
}

TEST(shader_validation, a_valid_module_lists_what_it_declares)
{
    const ShaderCode *code = code_of(load_spirv("reflection/workgroup.comp"));
    EXPECT_EQ(code->verdict, SHADER_VALID);
    EXPECT_EQ(code->message_count, 0);
    ASSERT_EQ(code->capability_count, 2);
    EXPECT_EQ(code->capabilities[1], SpvCapabilityFloat64);
    EXPECT(shader_code_entry_point(code, "main", VK_SHADER_STAGE_COMPUTE_BIT));
    EXPECT(!shader_code_entry_point(code, "main", VK_SHADER_STAGE_VERTEX_BIT));
    EXPECT(!shader_code_entry_point(code, "mai", VK_SHADER_STAGE_COMPUTE_BIT));
    EXPECT_EQ(shader_code_spec_constant(code, 2)->size, 4);
    EXPECT_EQ(shader_code_spec_constant(code, 2)->type, SHADER_TYPE_BOOL);
    EXPECT_EQ(shader_code_spec_constant(code, 7)->size, 8);
    EXPECT(!shader_code_spec_constant(code, 3));
}

TEST(shader_validation, foreign_bytes_are_named)
{
    expect_refused((Spirv){0}, SHADER_NOT_SPIRV, "empty");
    expect_refused(bytes_of("#version 450\nvoid main() {}\n"), SHADER_NOT_SPIRV, "is text");
    expect_refused(bytes_of("\xef\xbb\xbf@compute fn main() {}"), SHADER_NOT_SPIRV, "is text");
    expect_refused(bytes_of("; SPIR-V\n; Version: 1.0\n"), SHADER_NOT_SPIRV, "spirv-as");
    expect_refused(bytes_of("DXBC\x01\x02\x03\x04"), SHADER_NOT_SPIRV, "Direct3D");
    expect_refused(bytes_of("\x07\x23\x02\x03...."), SHADER_NOT_SPIRV, "byte-swapped");
    expect_refused(bytes_of("\x01\x02\x03\x04"), SHADER_NOT_SPIRV, "0x04030201");
}

TEST(shader_validation, oversized_code_is_refused_unread)
{
    expect_refused((Spirv){test_allocate(4), SHADER_SIZE_LIMIT + 4}, SHADER_NOT_SPIRV, "64 MiB");
}

TEST(shader_validation, every_truncation_is_refused)
{
    Spirv whole = load_spirv("reflection/workgroup.comp");
    expect_refused((Spirv){whole.code, 16}, SHADER_NOT_SPIRV, "header");
    expect_refused((Spirv){whole.code, whole.size - 1}, SHADER_NOT_SPIRV, "whole number");
    expect_refused((Spirv){whole.code, 24}, SHADER_INVALID, "truncated");
    ShaderOptions lenient = {.api_version = VK_API_VERSION_1_3, .newer_than_build = true};
    for (size_t size = 20; size < whole.size; size += 4)
        EXPECT_EQ(code_with((Spirv){whole.code, size}, &lenient)->verdict, SHADER_INVALID);
}

TEST(shader_validation, the_device_decides_version_and_layout)
{
    Spirv scalar = load_spirv("reflection/scalar_layout.comp");
    ShaderOptions options = {.api_version = VK_API_VERSION_1_0, .scalar_block_layout = true};
    expect_refused(scalar, SHADER_TOLERATED, "stride 12");
    EXPECT_EQ(code_with(scalar, &options)->verdict, SHADER_VALID);

    Spirv newer = load_spirv("reflection/beyond_wgsl.frag");
    EXPECT_EQ(code_of(newer)->verdict, SHADER_VALID);
    EXPECT_EQ(code_with(newer, &options)->verdict, SHADER_TOLERATED);
}

static void expect_bad_multiply_at_line_7(const char *name)
{
    Spirv spirv = load_spirv(test_format("reflection/%s", name));
    *find_instruction(spirv, SpvOpFMul) -= SpvOpFMul - SpvOpIMul;
    const ShaderCode *code = code_of(spirv);
    ASSERT_EQ(code->message_count, 1);
    EXPECT_CONTAINS(code->messages[0].text, "OpIMul");
    EXPECT_LACKS(code->messages[0].text, "\n");
    EXPECT_STREQ(code->messages[0].file, name);
    EXPECT_EQ(code->messages[0].line, 7);
}

TEST(shader_validation, messages_are_located_by_either_kind_of_debug_information)
{
    expect_bad_multiply_at_line_7("debug_lines.comp");
    expect_bad_multiply_at_line_7("debug_info.comp");
}

TEST(shader_validation, a_file_name_stays_text_and_a_line_ends)
{
    const char *format =
        "OpCapability Shader\n OpMemoryModel Logical GLSL450\n"
        "OpEntryPoint GLCompute %%main \"main\"\n"
        "OpExecutionMode %%main LocalSize 1 1 1\n %%file = OpString \"\x1b[2J\"\n"
        "%s %%main = OpFunction %%void None %%action\n %%start = OpLabel\n"
        "OpLine %%file 4 9\n %s\n %%bad = OpUndef %%void\n OpReturn\n OpFunctionEnd";
    const ShaderMessage *located =
        code_of(assemble(test_format(format, COMPUTE_TYPES, "")))->messages;
    EXPECT_STREQ(located->file, "\\x1b[2J");
    EXPECT_EQ(located->line, 4);
    EXPECT_EQ(located->column, 9);
    const ShaderMessage *unlocated =
        code_of(assemble(test_format(format, COMPUTE_TYPES, "OpNoLine")))->messages;
    EXPECT_STREQ(unlocated->file, "");
    EXPECT_EQ(unlocated->line, 0);
}

TEST(shader_validation, what_may_be_newer_than_the_validator_is_not_called_invalid)
{
    Spirv spirv = assemble(COMPUTE_HEADER COMPUTE_TYPES COMPUTE_MAIN(""));
    find_instruction(spirv, SpvOpExecutionMode)[2] = 60000;
    ShaderOptions newer = {.api_version = VK_API_VERSION_1_3, .newer_than_build = true};
    EXPECT_EQ(code_of(spirv)->verdict, SHADER_INVALID);
    EXPECT_EQ(code_with(spirv, &newer)->verdict, SHADER_UNCHECKED);

    find_instruction(spirv, SpvOpCapability)[1] = 60000;
    const ShaderCode *code = code_of(spirv);
    EXPECT_EQ(code->verdict, SHADER_UNCHECKED);
    EXPECT_EQ(code->messages[0].severity, VK_COMPILATION_MESSAGE_SEVERITY_WARNING_EXT);
    EXPECT_EQ(code->capabilities[0], 60000);
    EXPECT(!code->parsed);
}

TEST(shader_validation, rules_that_the_device_lifts_refuse_nothing)
{
    Spirv bitwise = assemble("OpCapability Int64\n" COMPUTE_HEADER COMPUTE_TYPES
                             "%long = OpTypeInt 64 0\n %one = OpConstant %long 1\n" COMPUTE_MAIN(
                                 "%count = OpBitCount %uint %one\n"));
    Spirv offset = assemble(
        "OpCapability ImageGatherExtended\n" COMPUTE_HEADER COMPUTE_TYPES
        "%image = OpTypeImage %int 2D 0 0 0 1 Unknown\n %pair = OpTypeVector %int 2\n"
        "%texel = OpTypeVector %int 4\n %any = OpUndef %image\n %at = OpUndef %pair\n" COMPUTE_MAIN(
            "%fetched = OpImageFetch %texel %any %at Offset %at\n"));
    ShaderOptions options = {.api_version = VK_API_VERSION_1_3, .any_bitwise_width = true};
    EXPECT_EQ(code_with(bitwise, &options)->verdict, SHADER_UNCHECKED);
    EXPECT_EQ(code_with(offset, &options)->verdict, SHADER_TOLERATED);
    options = (ShaderOptions){.api_version = VK_API_VERSION_1_3, .any_texel_offsets = true};
    EXPECT_EQ(code_with(bitwise, &options)->verdict, SHADER_TOLERATED);
    EXPECT_EQ(code_with(offset, &options)->verdict, SHADER_UNCHECKED);
}

TEST(shader_validation, specialization_can_make_a_module_invalid)
{
    const ShaderCode *code = code_of(load_spirv("reflection/workgroup.comp"));
    EXPECT_EQ(kept(shader_code_specialize(code, NULL))->verdict, SHADER_VALID);
    const uint32_t one_row[] = {8, 1, VK_TRUE};
    EXPECT_EQ(kept(shader_code_specialize(code, specialize(3, one_row)))->verdict, SHADER_VALID);
    const ShaderCode *empty = kept(shader_code_specialize(code, specialize(2, one_row)));
    ASSERT_EQ(empty->verdict, SHADER_INVALID);
    EXPECT_CONTAINS(empty->messages[0].text, "OpTypeArray Length");

    const ShaderCode *plain = code_of(load_spirv("reflection/flow.frag"));
    EXPECT_EQ(kept(shader_code_specialize(plain, specialize(2, one_row))), plain);
}

TEST(shader_cache, identical_bytes_and_options_share_a_verdict)
{
    const ShaderCode *first = code_of(load_spirv("reflection/flow.frag"));
    Spirv copy = load_spirv("reflection/flow.frag");
    EXPECT_EQ(code_of(copy), first);
    EXPECT_NE(code_with(copy, &(ShaderOptions){.api_version = VK_API_VERSION_1_0}), first);
    ((uint32_t *)copy.code)[2] ^= 1;
    EXPECT_NE(code_of(copy), first);
}

TEST(shader_cache, modules_with_one_hash_are_told_apart)
{
    // The hash leaves out a last odd word.
    uint32_t words[] = {SpvMagicNumber, 0x10000, 0, 1, 0, 2 << 16 | SpvOpCapability, 0};
    const ShaderCode *first = code_of((Spirv){words, sizeof(words)});
    words[6] = SpvCapabilityShader;
    EXPECT_NE(code_of((Spirv){words, sizeof(words)}), first);
}

TEST(shader_cache, memory_is_bounded_and_references_outlive_eviction)
{
    Spirv spirv = assemble(COMPUTE_HEADER COMPUTE_TYPES COMPUTE_MAIN(""));
    const ShaderCode *oldest = code_of(spirv);
    Spirv large = {test_allocate(SHADER_CACHE_LIMIT / 4), SHADER_CACHE_LIMIT / 4};
    memcpy((void *)large.code, spirv.code, 20);
    for (uint32_t i = 0; i < 5; i++) {
        ((uint32_t *)large.code)[2] = i;
        shader_code_release(shader_code_get(large.code, large.size, &VULKAN_1_3));
        EXPECT_LE(shader_cache_statistics().bytes, SHADER_CACHE_LIMIT);
    }
    EXPECT_NE(code_of(spirv), oldest);
    EXPECT_STREQ(reflection_of(oldest, NULL)->entry_point, "main");
    shader_cache_clear();
    EXPECT_EQ(shader_cache_statistics().bytes, 0);
}

typedef struct {
    Spirv spirv;
    uint32_t descriptor_count;
} Job;

static void *get_and_reflect(void *argument)
{
    Job *job = argument;
    const ShaderCode *code = shader_code_get(job->spirv.code, job->spirv.size, &VULKAN_1_3);
    const ShaderReflection *reflection = shader_reflect(code, code->entry_points, NULL);
    shader_code_release(code);
    job->descriptor_count = reflection->descriptor_count;
    shader_reflection_release(reflection);
    return NULL;
}

TEST(shader_cache, threads_validate_one_module_once)
{
    Job jobs[8];
    Thread threads[COUNT_OF(jobs)];
    shader_cache_clear();
    uint64_t misses = shader_cache_statistics().misses;
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        jobs[i] = (Job){load_spirv("reflection/flow.frag")};
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        ASSERT(thread_start(&threads[i], get_and_reflect, &jobs[i]));
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        thread_join(threads[i]);
        EXPECT_EQ(jobs[i].descriptor_count, 13);
    }
    EXPECT_EQ(shader_cache_statistics().misses, misses + 1);
}
