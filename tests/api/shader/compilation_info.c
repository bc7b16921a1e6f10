#include "support/builders.h"

#include "platform/thread.h"

#define EMPTY_MESSAGE \
    { \
        STYPE(COMPILATION_MESSAGE_EXT) \
    }

// Line 7 multiplies floats with the instruction for integers.
static Spirv broken_shader(void)
{
    const uint32_t float_multiply = 5 << 16 | 133;
    Spirv spirv = load_spirv("reflection/debug_lines.comp");
    for (size_t i = 0; i < spirv.size / sizeof(uint32_t); i++)
        ((uint32_t *)spirv.code)[i] -= spirv.code[i] == float_multiply;
    return spirv;
}

static VkShaderModule refuse(Test *t, Spirv spirv, const char *rule)
{
    VkShaderModule module = create_shader_module(t, spirv);
    EXPECT_UNCAPTURED(t, rule);
    return module;
}

static uint32_t message_count(Test *t, VkShaderModule module)
{
    uint32_t count = UINT32_MAX;
    return vkGetShaderCompilationInfoEXT(t->device, module, &count, NULL) == VK_SUCCESS
               ? count
               : UINT32_MAX;
}

static VkCompilationMessageEXT only_message(Test *t, VkShaderModule module)
{
    VkCompilationMessageEXT messages[2] = {EMPTY_MESSAGE, EMPTY_MESSAGE};
    uint32_t count = COUNT_OF(messages);
    EXPECT_EQ(vkGetShaderCompilationInfoEXT(t->device, module, &count, messages), VK_SUCCESS);
    ASSERT_EQ(count, 1);
    EXPECT_EQ(messages[0].sType, VK_STRUCTURE_TYPE_COMPILATION_MESSAGE_EXT);
    EXPECT_EQ(messages[0].severity, VK_COMPILATION_MESSAGE_SEVERITY_ERROR_EXT);
    return messages[0];
}

DEVICE_TEST(compilation_info, a_valid_module_has_no_messages)
{
    EXPECT_EQ(message_count(t, make_shader(t, "stage/empty.comp")), 0);
    EXPECT_EQ(message_count(t, VK_NULL_HANDLE), 0);
}

DEVICE_TEST(compilation_info, null_is_the_last_refused_module)
{
    EXPECT_EQ(create_shader_module(t, broken_shader()), VK_NULL_HANDLE);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "shader.valid-spirv"), "debug_lines.comp:7");
    make_shader(t, "stage/empty.comp");
    VkCompilationMessageEXT message = only_message(t, VK_NULL_HANDLE);
    EXPECT_STREQ(message.file, "debug_lines.comp");
    EXPECT_EQ(message.line, 7);
    EXPECT_CONTAINS(message.message, "OpIMul");

    refuse(t, (Spirv){load_spirv("stage/empty.comp").code, 8}, "shader.code-size");
    message = only_message(t, VK_NULL_HANDLE);
    EXPECT_CONTAINS(message.message, "header");
    EXPECT_STREQ(message.file, "");
    EXPECT_EQ(message.line, 0);
}

DEVICE_TEST(compilation_info, a_missing_capability_is_a_message, .disable = "shaderFloat64")
{
    refuse(t, load_spirv("stage/doubles.comp"), "shader.capability-enabled");
    EXPECT_CONTAINS(only_message(t, VK_NULL_HANDLE).message, "shaderFloat64");
}

DEVICE_TEST(compilation_info, a_short_array_is_incomplete)
{
    refuse(t, broken_shader(), "shader.valid-spirv");
    VkCompilationMessageEXT message = EMPTY_MESSAGE;
    uint32_t count = 0;
    EXPECT_EQ(vkGetShaderCompilationInfoEXT(t->device, VK_NULL_HANDLE, &count, &message),
              VK_INCOMPLETE);
    EXPECT_EQ(count, 0);
    EXPECT_STREQ(message.message, "");
}

static void *count_on_another_thread(void *test)
{
    EXPECT_EQ(message_count(test, VK_NULL_HANDLE), 0);
    return NULL;
}

DEVICE_TEST(compilation_info, null_is_per_thread_and_device)
{
    refuse(t, broken_shader(), "shader.valid-spirv");
    Thread thread;
    ASSERT(thread_start(&thread, count_on_another_thread, t));
    thread_join(thread);
    EXPECT_EQ(message_count(open_sibling(t), VK_NULL_HANDLE), 0);
    EXPECT_EQ(message_count(t, VK_NULL_HANDLE), 1);
}

DEVICE_TEST(compilation_info, an_invalid_module_keeps_its_own_messages,
            .settings = "results=webgpu")
{
    VkShaderModule broken = refuse(t, broken_shader(), "shader.valid-spirv");
    VkShaderModule cut = refuse(t, (Spirv){broken_shader().code, 8}, "shader.code-size");
    ASSERT_NE(broken, VK_NULL_HANDLE);
    EXPECT_EQ(only_message(t, broken).line, 7);
    EXPECT_CONTAINS(only_message(t, cut).message, "header");
}

DEVICE_TEST(compilation_info, a_module_passed_on_with_a_warning_keeps_its_messages,
            .settings = "safety=warn", .test_driver = true, .no_khronos = true)
{
    EXPECT_EQ(only_message(t, create_shader_module(t, broken_shader())).line, 7);
    EXPECT_EQ(message_count(t, VK_NULL_HANDLE), 0);
}

DEVICE_TEST(compilation_info, a_destroyed_module_is_an_error, .test_driver = true)
{
    VkShaderModule module = make_shader(t, "stage/empty.comp");
    vkDestroyShaderModule(t->device, module, NULL);
    uint32_t count = 1;
    EXPECT_EQ(vkGetShaderCompilationInfoEXT(t->device, module, &count, NULL),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(count, 0);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_VALIDATION_EXT);
}
