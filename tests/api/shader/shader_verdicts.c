// Which of the validator's objections refuse a shader, whatever its version.
#include "support/rule.h"
#include "support/stages.h"

#include <spirv/unified1/spirv.h>

#include <string.h>

static uint32_t *next_instruction(uint32_t *instruction)
{
    return instruction + (*instruction >> SpvWordCountShift);
}

// The first instruction with that opcode and, unless it is 0, that word in its last place but one.
static uint32_t *find(Spirv spirv, SpvOp op, uint32_t word)
{
    uint32_t *at = (uint32_t *)spirv.code + 5;
    while ((*at & SpvOpCodeMask) != op || (word && next_instruction(at)[-2] != word)) {
        at = next_instruction(at);
        ASSERT_LT(at - spirv.code, spirv.size / sizeof *at);
    }
    return at;
}

static void run_compute(Test *t, Spirv spirv)
{
    try_compute_stage(t, .stage.module = create_shader_module(t, spirv),
                      .bindings = {{0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER}});
}

RULE_VARIANT(shader, valid_spirv, matrix_stride, .disable = "scalarBlockLayout",
             .message = "stride")
{
    Spirv spirv = load_spirv("stage/matrix.comp");
    if (wrong)
        next_instruction(find(spirv, SpvOpMemberDecorate, SpvDecorationMatrixStride))[-1] = 12;
    run_compute(t, spirv);
}

RULE_VARIANT(shader, valid_spirv, missing_decoration, .message = "MatrixStride")
{
    Spirv spirv = load_spirv("stage/matrix.comp");
    uint32_t *stride = find(spirv, SpvOpMemberDecorate, SpvDecorationMatrixStride);
    if (wrong) {
        size_t rest = spirv.size - sizeof *stride * (size_t)(next_instruction(stride) - spirv.code);
        spirv.size = sizeof *stride * (size_t)(stride - spirv.code) + rest;
        memmove(stride, next_instruction(stride), rest);
    }
    run_compute(t, spirv);
}

// The validator stops at its first objection, which must not hide a graver one.
DEVICE_TEST(shader_verdicts, a_tolerated_mistake_does_not_hide_malformed_code, .no_extension = true,
            .no_khronos = true, .disable = "scalarBlockLayout", .settings = "safety=auto")
{
    Spirv spirv = load_spirv("stage/matrix.comp");
    next_instruction(find(spirv, SpvOpMemberDecorate, SpvDecorationMatrixStride))[-1] = 12;
    EXPECT(create_shader_module(t, spirv));
    *find(spirv, SpvOpFMul, 0) -= SpvOpFMul - SpvOpIMul;
    EXPECT(!create_shader_module(t, spirv));
    EXPECT_CONTAINS(line_containing(read_report(t), "OpIMul"), "\"refused\":true");
}

DEVICE_TEST(shader_verdicts, debug_information_is_never_judged, .no_khronos = true,
            .test_driver = true)
{
    EXPECT(make_shader(t, "stage/debug_struct.frag"));
    EXPECT(try_compute_stage(t, "debug_sized.comp", SPECIALIZED(7)));

    // No validator takes a debug instruction that has another one's operands.
    Spirv spirv = load_spirv("stage/debug_struct.frag");
    const uint32_t debug_function = 20;
    find(spirv, SpvOpExtInst, 0)[4] = debug_function;
    EXPECT(create_shader_module(t, spirv));
    EXPECT_STREQ(read_warnings(t), "");
}

DEVICE_TEST(shader_verdicts, debug_information_without_its_extension_only_warns, .no_khronos = true,
            .test_driver = true, .api_version = VK_API_VERSION_1_2)
{
    EXPECT(make_shader(t, "stage/debug_struct.frag"));
    EXPECT_CONTAINS(read_warnings(t), "shader.capability-enabled");
}

// SPIRV-Tools has objected to this since 2025.2, and wgpu's shaders do it.
DEVICE_TEST(shader_verdicts, what_only_newer_validators_forbid_is_not_refused, .no_khronos = true)
{
    EXPECT(try_compute_stage(t, "laid_out_local.spvasm"));
    const char *warnings = read_warnings(t);
    EXPECT(!*warnings || strstr(warnings, "shader.valid-spirv"));
}
