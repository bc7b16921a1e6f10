// What each setting accepts and refuses.
#include "platform/clock.h"
#include "settings/faults.h"
#include "settings/table.h"
#include "support/test.h"

#include <string.h>

static void finish_settings(void *settings)
{
    settings_finish(settings);
}

static Settings *parse(const char *key, const char *value)
{
    Settings *settings = test_allocate(sizeof(*settings));
    test_set_context(test_format("%s=%.60s", key, value));
    ASSERT(settings_init_from_value(settings, key, value, "the source"));
    test_defer(finish_settings, settings);
    return settings;
}

static Settings *accepted(const char *key, const char *value)
{
    Settings *settings = parse(key, value);
    ASSERT_THAT(settings->complaint_count == 0, "%s", settings->complaints[0]);
    return settings;
}

static void expect_defaults(const Settings *settings)
{
    WebGpuProfile webgpu = webgpu_default_profile();
    EXPECT_EQ(settings->safety, SAFETY_AUTO);
    EXPECT_EQ(settings->portability, PORTABILITY_WARN);
    EXPECT_EQ(settings->results, RESULTS_VULKAN);
    EXPECT_EQ(settings->on_error, ON_ERROR_LOG);
    EXPECT_EQ(settings->message_limit, 10);
    EXPECT(memcmp(settings->webgpu.features, webgpu.features, sizeof(webgpu.features)) == 0);
    EXPECT(memcmp(settings->webgpu.limits, webgpu.limits, sizeof(webgpu.limits)) == 0);
    EXPECT(!memchr(settings->muted, true, sizeof(settings->muted)));
    EXPECT(!settings->log_file && !settings->report_file);
    EXPECT(!settings->memory_budget && !settings->hang_timeout && !settings->fault_count);
}

static const char *refusal(const char *key, const char *value)
{
    const Settings *settings = parse(key, value);
    ASSERT_EQ(settings->complaint_count, 1);
    EXPECT_CONTAINS(settings->complaints[0], "the source: ");
    EXPECT_CONTAINS(settings->complaints[0], key);
    expect_defaults(settings);
    return settings->complaints[0];
}

TEST(settings, the_table_states_real_defaults_and_examples)
{
    for (const Setting *setting = setting_table; setting < setting_table + SETTING_COUNT;
         setting++) {
        expect_defaults(accepted(setting->key, setting->default_value));
        expect_defaults(accepted(setting->key, ""));
        if (setting->kind == SETTING_CHOICE)
            EXPECT_STREQ(names_at(setting->choices, 0), setting->default_value);
        else
            accepted(setting->key, setting->example);
    }
    EXPECT_STREQ(setting_named("message_limit")->default_value, "10");
}

TEST(settings, choices)
{
    EXPECT_EQ(accepted("safety", "enforce")->safety, SAFETY_ENFORCE);
    EXPECT_EQ(accepted("SAFETY", " Warn ")->safety, SAFETY_WARN);
    EXPECT_EQ(accepted("portability", "off")->portability, PORTABILITY_OFF);
    EXPECT_EQ(accepted("portability", "enforce")->portability, PORTABILITY_ENFORCE);
    EXPECT_EQ(accepted("results", "webgpu")->results, RESULTS_WEBGPU);
    EXPECT_EQ(accepted("on-error", "break")->on_error, ON_ERROR_BREAK);
    EXPECT_EQ(accepted("on_error", "abort")->on_error, ON_ERROR_ABORT);
    EXPECT_STREQ(refusal("safety", "enfroce"),
                 "the source: wrong value for safety (default: auto): \"enfroce\" is not a choice. "
                 "Did you mean enforce? The choices are auto, enforce, warn.");
    EXPECT_LACKS(refusal("safety", "1"), "Did you mean");
}

TEST(settings, a_misspelt_key_gets_a_suggestion_and_the_choices)
{
    const char *complaint = refusal("mesage_limt", "1");
    EXPECT_CONTAINS(complaint, "Did you mean message_limit?");
    EXPECT_CONTAINS(complaint, "hang_timeout.");
}

TEST(settings, a_complaint_keeps_the_users_text_as_text)
{
    EXPECT_CONTAINS(refusal("safety", "\x1b[2J%n\n\xff."), "\"\\x1b[2J%n\\x0a\\xff.\"");
    EXPECT_CONTAINS(refusal("results", test_format("%0100000d", 0)), "vulkan, webgpu.");
}

TEST(settings, counts)
{
    EXPECT_EQ(accepted("message_limit", "0")->message_limit, 0);
    EXPECT_EQ(accepted("message_limit", "18446744073709551615")->message_limit, UINT64_MAX);
    EXPECT_CONTAINS(refusal("message_limit", "18446744073709551616"), "too large");
    const char *wrong[] = {"-1", "1.5", "1,000", "ten", "3x"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        EXPECT_CONTAINS(refusal("message_limit", wrong[i]), "whole number");
}

TEST(settings, sizes)
{
    const struct {
        const char *text;
        uint64_t bytes;
    } sizes[] = {
        {"4096", 4096},    {"64MiB", 64 << 20}, {"64 mib", 64 << 20},
        {"64M", 64 << 20}, {"64MB", 64000000},  {"1.5GiB", 3U << 29},
        {".5KiB", 512},    {"0.0000001B", 1},   {"16777215TiB", UINT64_C(16777215) << 40},
    };
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        EXPECT_EQ(accepted("memory_budget", sizes[i].text)->memory_budget, sizes[i].bytes);
    EXPECT_CONTAINS(refusal("memory_budget", "16777216TiB"), "too large");
    EXPECT_CONTAINS(refusal("memory_budget", "18446744073709551615.5"), "too large");
    const char *wrong[] = {"MiB", "-1MiB", "1,5GiB", "64 bananas", "1e9", "1."};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        EXPECT_CONTAINS(refusal("memory_budget", wrong[i]), "such as 64MiB");
}

TEST(settings, durations)
{
    EXPECT_EQ(accepted("hang_timeout", "300ms")->hang_timeout, 300 * MILLISECOND);
    EXPECT_EQ(accepted("hang_timeout", "2 s")->hang_timeout, 2 * SECOND);
    EXPECT_EQ(accepted("hang_timeout", "0.25min")->hang_timeout, 15 * SECOND);
    EXPECT_EQ(accepted("hang_timeout", "0.999999999999h")->hang_timeout, 3599996400 * 1000);
    EXPECT_EQ(accepted("hang_timeout", "0")->hang_timeout, 0);
    EXPECT_CONTAINS(refusal("hang_timeout", "300"), "such as 300ms");
    EXPECT_CONTAINS(refusal("hang_timeout", "18446744074s"), "too large");
}

TEST(settings, features_as_a_list_or_as_json)
{
    const char *forms[] = {"shader-f16,float32-filterable", " Shader_F16 float32-filterable, ",
                           "[\"shader-f16\", \"float32-filterable\"]"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const bool *features = accepted("features", forms[i])->webgpu.features;
        EXPECT(features[WEBGPU_FEATURE_SHADER_F16] && features[WEBGPU_FEATURE_FLOAT32_FILTERABLE]);
        EXPECT(!features[WEBGPU_FEATURE_SUBGROUPS]);
    }
    EXPECT_CONTAINS(refusal("features", "subgroups,shader-fp16"), "Did you mean shader-f16?");
}

TEST(settings, limits_as_a_list_or_as_json)
{
    const char *forms[] = {"maxBindGroups=8,maxBufferSize=8589934592",
                           "maxbindgroups = 8 ; maxBufferSize = 8589934592",
                           "{\"maxBindGroups\": 8, \"maxBufferSize\": 8589934592}"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const uint64_t *limits = accepted("limits", forms[i])->webgpu.limits;
        EXPECT_EQ(limits[WEBGPU_LIMIT_MAX_BIND_GROUPS], 8);
        EXPECT_EQ(limits[WEBGPU_LIMIT_MAX_BUFFER_SIZE], 8589934592);
    }
    const char *misspelt = refusal("limits", "maxVertexBuffers=9,maxBindGroup=8");
    EXPECT_CONTAINS(misspelt, "Did you mean maxBindGroups?");
    EXPECT_CONTAINS(misspelt, "maxComputeWorkgroupsPerDimension.");
    EXPECT_CONTAINS(refusal("limits", "maxBindGroups"), "NAME=N");
    EXPECT_CONTAINS(refusal("limits", "maxBindGroups=4294967296"), "up to 4294967295");
    EXPECT_CONTAINS(refusal("limits", "minUniformBufferOffsetAlignment=48"), "power of two");
}

TEST(settings, mute_takes_ids_and_patterns)
{
    const bool *muted = accepted("mute", "sampler.lod-order, copy.*")->muted;
    for (size_t rule = 0; rule < RULE_COUNT; rule++)
        EXPECT_EQ(muted[rule],
                  rule == RULE_SAMPLER_LOD_ORDER || strncmp(rules[rule].id, "copy.", 5) == 0);
    EXPECT(accepted("mute", "*.lod-?rder*")->muted[RULE_SAMPLER_LOD_ORDER]);
    EXPECT_CONTAINS(refusal("mute", "copy.*,sampler.lod-oder"), "Did you mean sampler.lod-order?");
    EXPECT_CONTAINS(refusal("mute", "nothing.*"), "matches no rule");
}

TEST(settings, mute_holds_every_id)
{
    size_t capacity = (size_t)RULE_COUNT * 65;
    Text list = text_in(test_allocate(capacity), capacity);
    for (size_t rule = 0; rule < RULE_COUNT; rule++)
        text_addf(&list, "%s,", rules[rule].id);
    EXPECT(!memchr(accepted("mute", list.chars)->muted, false, RULE_COUNT));
}

TEST(settings, files)
{
    EXPECT_STREQ(accepted("log_file", "My Logs/a,b#.txt")->log_file, "My Logs/a,b#.txt");
    EXPECT_STREQ(accepted("log_file", "stdout")->log_file, "/dev/stdout");
    EXPECT_STREQ(accepted("report_file", "r.jsonl")->report_file, "r.jsonl");
}

TEST(settings, fail_names_a_family_a_kind_and_a_call)
{
    const Settings *settings =
        accepted("fail", "vkQueueSubmit2KHR:device-lost@3, vkallocatememory:out_of_memory@2+,"
                         "vkCreateGraphicsPipelines:internal@1");
    const FaultRequest expected[] = {
        {COMMAND_QueueSubmit, FAULT_DEVICE_LOST, 3, false},
        {COMMAND_AllocateMemory, FAULT_OUT_OF_MEMORY, 2, true},
        {COMMAND_CreateGraphicsPipelines, FAULT_INTERNAL, 1, false},
    };
    ASSERT_EQ(settings->fault_count, 3);
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        EXPECT_EQ(settings->faults[i].family, expected[i].family);
        EXPECT_EQ(settings->faults[i].kind, expected[i].kind);
        EXPECT_EQ(settings->faults[i].call, expected[i].call);
        EXPECT_EQ(settings->faults[i].onwards, expected[i].onwards);
    }
}

TEST(settings, fail_refuses_what_cannot_be)
{
    const char *cases[][2] = {
        {"vkCreateBuffer:device-lost@1", "Its choices are out-of-memory, internal."},
        {"vkCreateBuffer:oom@1", "out-of-memory, internal, device-lost."},
        {"vkCreateBufer:internal@1", "Did you mean vkCreateBuffer?"},
        {"vkCmdDraw:internal@1", "returns no result"},
        {"vkEnumerateInstanceVersion:internal@1", "answered by the loader"},
        {"vkCreateBuffer:internal@0", "counted from 1"},
        {"vkCreateBuffer:internal@+", "whole number"},
        {"vkCreateBuffer:internal@99999999999999999999", "too large"},
        {"vkCreateBuffer:internal@1,vkCreateImage:internal", "COMMAND:KIND@N"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_CONTAINS(refusal("fail", cases[i][0]), cases[i][1]);
}
