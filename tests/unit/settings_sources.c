// Where settings come from, and the forms that a settings file may take.
#include "settings/layer_settings.h"
#include "settings/table.h"
#include "support/test.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void finish_settings(void *settings)
{
    settings_finish(settings);
}

static Settings *from_bytes(const void *bytes, size_t size)
{
    Settings *settings = test_allocate(sizeof(*settings));
    ASSERT(settings_init_from_bytes(settings, bytes, size, "file.txt"));
    test_defer(finish_settings, settings);
    return settings;
}

static Settings *from_text(const char *text)
{
    return from_bytes(text, strlen(text));
}

static Settings *from_all_sources(const void *chain)
{
    Settings *settings = test_allocate(sizeof(*settings));
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pNext = chain};
    ASSERT(settings_init(settings, &info));
    test_defer(finish_settings, settings);
    return settings;
}

static const char *only_complaint(const Settings *settings)
{
    ASSERT_EQ(settings->complaint_count, 1);
    return settings->complaints[0];
}

// For an ISOLATED_TEST.
static void forget_the_users_settings(void)
{
    const char *folder = test_folder();
    ASSERT(clearenv() == 0 && chdir(folder) == 0);
}

static void write_limit(const char *path, int limit)
{
    test_write_text(test_path(path), test_format("vkscope_webgpu.message_limit = %d\n", limit));
}

static VkLayerSettingsCreateInfoEXT chain_of(const VkLayerSettingEXT *settings, uint32_t count)
{
    return (VkLayerSettingsCreateInfoEXT){VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT, NULL,
                                          count, settings};
}

ISOLATED_TEST(settings, each_source_wins_over_the_next)
{
    forget_the_users_settings();
    const char *webgpu = "webgpu";
    VkLayerSettingEXT rows[] = {
        {LAYER_NAME, "message_limit", VK_LAYER_SETTING_TYPE_UINT32_EXT, 1, &(uint32_t){4}},
        {LAYER_NAME, "results", VK_LAYER_SETTING_TYPE_STRING_EXT, 1, &webgpu},
    };
    VkLayerSettingsCreateInfoEXT chain = chain_of(rows, COUNT_OF(rows));
    EXPECT_EQ(from_all_sources(NULL)->message_limit, 10);
    EXPECT_EQ(from_all_sources(&chain)->message_limit, 4);
    write_limit("vk_layer_settings.txt", 3);
    EXPECT_EQ(from_all_sources(&chain)->message_limit, 3);
    test_set_environment("VKSCOPE_MESSAGE_LIMIT", "");
    test_set_environment("VK_VKSCOPE_WEBGPU_MESSAGE_LIMIT", "2");
    EXPECT_EQ(from_all_sources(&chain)->message_limit, 2);
    test_set_environment("VKSCOPE_MESSAGE_LIMIT", "1");
    EXPECT_EQ(from_all_sources(&chain)->message_limit, 1);

    test_set_environment("VKSCOPE_MESSAGE_LIMIT", "many");
    const Settings *settings = from_all_sources(&chain);
    EXPECT_CONTAINS(only_complaint(settings), "environment variable VKSCOPE_MESSAGE_LIMIT: ");
    EXPECT_EQ(settings->message_limit, 10);
    EXPECT_EQ(settings->results, RESULTS_WEBGPU);
}

ISOLATED_TEST(settings, the_file_is_found_in_its_usual_places)
{
    forget_the_users_settings();
    write_limit("vk_layer_settings.txt", 1);
    write_limit("home/.local/share/vulkan/settings.d/vk_layer_settings.txt", 2);
    write_limit("data/vulkan/settings.d/vk_layer_settings.txt", 3);
    write_limit("folder/vk_layer_settings.txt", 4);
    write_limit("named.txt", 5);
    const char *steps[][2] = {
        {"HOME", "nowhere"},
        {"HOME", "home"},
        {"XDG_DATA_HOME", "data"},
        {"VK_LAYER_SETTINGS_PATH", "folder"},
        {"VK_LAYER_SETTINGS_PATH", "named.txt"},
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        test_set_environment(steps[i][0], test_path(steps[i][1]));
        EXPECT_EQ(from_all_sources(NULL)->message_limit, i + 1);
    }
}

ISOLATED_TEST(settings, a_file_that_cannot_be_read_is_named_and_never_hangs)
{
    forget_the_users_settings();
    test_set_environment("VK_LAYER_SETTINGS_PATH", "missing.txt");
    EXPECT_CONTAINS(only_complaint(from_all_sources(NULL)), "missing.txt: cannot read");
    test_set_environment("VK_LAYER_SETTINGS_PATH", "/dev/zero");
    EXPECT_CONTAINS(only_complaint(from_all_sources(NULL)), "larger than 4 MiB");
    ASSERT(mkfifo("pipe", 0600) == 0);
    test_set_environment("VK_LAYER_SETTINGS_PATH", "pipe");
    EXPECT_EQ(from_all_sources(NULL)->message_limit, 10);
}

ISOLATED_TEST(settings, only_unknown_variables_are_a_mistake)
{
    forget_the_users_settings();
    test_set_environment("VKSCOPE_ENABLE", "1");
    test_set_environment("VKSCOPE_DISABLE", "0");
    test_set_environment("VKSCOPE_SWEEP_ANYTHING", "1");
    test_set_environment(COMMAND_REPORT_VARIABLE, "copy.jsonl");
    test_set_environment("VKSCOPE_SAFTEY", "warn");
    const Settings *settings = from_all_sources(NULL);
    EXPECT_CONTAINS(only_complaint(settings),
                    "VKSCOPE_SAFTEY: \"SAFTEY\" is not a setting. Did you mean safety?");
    EXPECT_STREQ(settings->command_report_file, "copy.jsonl");
}

ISOLATED_TEST(settings, the_instance_chain_gives_lists_and_numbers)
{
    forget_the_users_settings();
    const char *muted[] = {"sampler.lod-order", "copy.buffer-bounds"};
    VkLayerSettingEXT first_rows[] = {
        {"VK_LAYER_KHRONOS_validation", "report_flags", VK_LAYER_SETTING_TYPE_STRING_EXT, 2, muted},
        {LAYER_NAME, "mute", VK_LAYER_SETTING_TYPE_STRING_EXT, 2, muted},
        {LAYER_NAME, "features", VK_LAYER_SETTING_TYPE_STRING_EXT, 0, NULL},
    };
    VkLayerSettingEXT second_rows[] = {
        {LAYER_NAME, "memory_budget", VK_LAYER_SETTING_TYPE_UINT64_EXT, 1, &(uint64_t){1ULL << 33}},
        {LAYER_NAME, "message_limit", VK_LAYER_SETTING_TYPE_INT32_EXT, 1, &(int32_t){-1}},
    };
    VkLayerSettingsCreateInfoEXT first = chain_of(first_rows, COUNT_OF(first_rows));
    VkLayerSettingsCreateInfoEXT second = chain_of(second_rows, COUNT_OF(second_rows));
    VkValidationFeaturesEXT between = {VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, &second};
    first.pNext = &between;
    const Settings *settings = from_all_sources(&first);
    EXPECT(settings->muted[RULE_SAMPLER_LOD_ORDER] && settings->muted[RULE_COPY_BUFFER_BOUNDS]);
    EXPECT_EQ(settings->memory_budget, 1ULL << 33);
    EXPECT_CONTAINS(only_complaint(settings),
                    "VK_EXT_layer_settings: wrong value for message_limit");
}

static Settings *from_encoded(const char *text, const char *encoding)
{
    size_t size = strlen(text);
    size_t capacity = 4 * size + 4;
    size_t room = capacity;
    char *in = test_format("%s", text);
    char *bytes = test_allocate(capacity);
    char *out = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    size_t result = iconv(converter, &in, &size, &out, &room);
    iconv_close(converter);
    ASSERT_EQ(result, 0);
    return from_bytes(bytes, capacity - room);
}

static void expect_clean_reading(const Settings *settings)
{
    ASSERT_THAT(settings->complaint_count == 0, "%s", settings->complaints[0]);
    EXPECT_EQ(settings->safety, SAFETY_WARN);
    EXPECT_STREQ(settings->log_file, "café #1.log");
}

TEST(settings, a_file_reads_the_same_in_any_encoding)
{
    const char *text = "vkscope_webgpu.safety = warn # für später\r\n"
                       "vkscope_webgpu.log_file = \"café #1.log\"\r\n";
    const char *encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        test_set_context(encodings[i]);
        expect_clean_reading(from_encoded(text, encodings[i]));
        expect_clean_reading(from_encoded(test_format("\uFEFF%s", text), encodings[i]));
        EXPECT_STREQ(from_encoded("vkscope_webgpu.log_file=日本🙂", encodings[i])->log_file,
                     "日本🙂");
    }
    test_set_context("Latin-1");
    expect_clean_reading(from_encoded(text, "ISO-8859-1"));
}

TEST(settings, a_file_reads_the_same_however_it_is_typed)
{
    const char *forms[] = {
        "VKSCOPE_WEBGPU.Safety=WARN#why\nVkscope_WebGPU.LOG-FILE='café #1.log'# why",
        "\tvkscope_webgpu.safety\t=\twarn\t\rvkscope_webgpu.log_file = \"café #1.log\" \r\x1a",
        "vkscope_webgpu.safety\u00A0=\u00A0“warn”\nvkscope_webgpu.log_file = “café #1.log”\n",
        "khronos_validation.log_filename = x\nlunarg_api_dump.safety = no\n[section]\n\n"
        "# vkscope_webgpu.saftey = no\nvkscope_webgpu.safety = enforce\nvkscope_webgpu.mute =\n"
        "vkscope_webgpu.safety = warn\nvkscope_webgpu.log_file = \"café #1.log\"\n",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        test_set_context(forms[i]);
        expect_clean_reading(from_text(forms[i]));
    }
    EXPECT_STREQ(from_text("vkscope_webgpu.log_file = a#b=c.log # why")->log_file, "a#b=c.log");
}

TEST(settings, a_wrong_line_is_named_and_the_others_apply)
{
    const char *cases[][2] = {
        {"vkscope_webgpu.saftey = warn", "Did you mean safety?"},
        {"vkscope_webgpu.safety = wran", "Did you mean warn?"},
        {"vkscope_webgpu.safety warn", "has no \"=\""},
        {"vkscope.safety = warn", "Did you mean vkscope_webgpu.safety?"},
        {"vkscpoe_webgpu.safety = warn", "Did you mean vkscope_webgpu.safety?"},
        {"safety = warn", "Did you mean vkscope_webgpu.safety?"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_set_context(cases[i][0]);
        const Settings *settings = from_text(
            test_format("# one\r\n\r\n%s\r\nvkscope_webgpu.results = webgpu", cases[i][0]));
        EXPECT_CONTAINS(only_complaint(settings), "file.txt:3: ");
        EXPECT_CONTAINS(only_complaint(settings), cases[i][1]);
        EXPECT_EQ(settings->safety, SAFETY_AUTO);
        EXPECT_EQ(settings->results, RESULTS_WEBGPU);
    }
}

TEST(settings, a_file_of_mistakes_does_not_flood_the_log)
{
    Text text = text_in(test_allocate(40000), 40000);
    for (int line = 0; line < 1000; line++)
        text_addf(&text, "vkscope_webgpu.key%d = 1\n", line);
    const Settings *settings = from_text(text.chars);
    ASSERT_EQ(settings->complaint_count, 65);
    EXPECT_CONTAINS(settings->complaints[64], "file.txt:65: this and any further");
}
