#include "fixture.h"
#include "report/screen.h"

#include <string.h>

#define ALIGNMENT WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT

static void warn(Report *report, RuleId rule, const char *cause)
{
    raise_finding(report, rule, FINDING_WARNING,
                  test_format("portability warning [%s] in vkCreateImage\n  %s\n  VUID-x",
                              rules[rule].id, cause));
}

static const char *logged_summary(void)
{
    const char *summary = strstr(log_text(), "vkscope: device");
    ASSERT(summary);
    return summary;
}

TEST(summary, a_portability_rule_warns_once_and_is_counted)
{
    Reporting run = reporting_start(reporting_settings());
    EXPECT(report_awaits_first(run.report, RULE_COPY_BLIT));
    warn(run.report, RULE_COPY_BLIT, "image \"sky\" is blitted");
    EXPECT(!report_awaits_first(run.report, RULE_COPY_BLIT));
    warn(run.report, RULE_COPY_BLIT, "second");
    report_count(run.report, RULE_COPY_BLIT, 40);
    reporting_end(run);
    EXPECT_EQ(count_occurrences(log_text(), "[copy.blit]"), 1);
    EXPECT_EQ(count_occurrences(report_text(), "\"event\":\"warning\""), 1);
    EXPECT_CONTAINS(logged_summary(), "covers only what the run executed");
    EXPECT_CONTAINS(logged_summary(), "Rewrite:\n  copy.blit (42x): draw a textured triangle");
    EXPECT_CONTAINS(logged_summary(), "first: vkCreateImage: image \"sky\" is blitted\n");
}

TEST(summary, is_sorted_by_work_and_ends_with_what_to_request)
{
    Reporting run = reporting_start(reporting_settings());
    warn(run.report, RULE_MEMORY_NO_SPARSE, "sparse");
    warn(run.report, RULE_COPY_BLIT, "blit");
    warn(run.report, RULE_SHADER_WEBGPU_FEATURE, "half");
    report_needs_feature(run.report, RULE_SHADER_WEBGPU_FEATURE, WEBGPU_FEATURE_SUBGROUPS);
    report_needs_feature(run.report, RULE_SHADER_WEBGPU_FEATURE, WEBGPU_FEATURE_SHADER_F16);
    warn(run.report, RULE_BIND_SET_INDEX_LIMIT, "set 5");
    for (uint64_t needed = 7; needed > 4; needed--)
        report_needs_limit(run.report, RULE_BIND_SET_INDEX_LIMIT, WEBGPU_LIMIT_MAX_BIND_GROUPS,
                           needed);
    reporting_end(run);

    const char *in_order[] = {
        "Raise a limit:\n  bind.set-index-limit (1x): request maxBindGroups=7, or ",
        "Request a feature:\n  shader.webgpu-feature (1x): request shader-f16, subgroups, or ",
        "Rewrite:\n  copy.blit",
        "Not available in WebGPU:\n  memory.no-sparse",
        "requiredFeatures: [\"shader-f16\", \"subgroups\"],\n",
        "requiredLimits: {maxBindGroups: 7},\n",
        "VKSCOPE_FEATURES=shader-f16,subgroups\n  VKSCOPE_LIMITS=maxBindGroups=7\n",
    };
    const char *rest = logged_summary();
    for (size_t i = 0; i < COUNT_OF(in_order); i++) {
        ASSERT_CONTAINS(rest, in_order[i]);
        rest = strstr(rest, in_order[i]);
    }
    EXPECT_CONTAINS(summary_line(), "\"requiredFeatures\":[\"shader-f16\",\"subgroups\"],"
                                    "\"requiredLimits\":{\"maxBindGroups\":7}");
    expect_valid_json_lines();
}

TEST(summary, promises_a_request_only_for_what_it_mends)
{
    Reporting run = reporting_start(reporting_settings());
    warn(run.report, RULE_TEXTURE_STORAGE_FORMAT, "no feature helps");
    report_needs_feature(run.report, RULE_TEXTURE_STORAGE_FORMAT, WEBGPU_FEATURE_COUNT);
    warn(run.report, RULE_SET_BUFFER_OFFSET_WEBGPU, "offset 192");
    report_needs_limit(run.report, RULE_SET_BUFFER_OFFSET_WEBGPU, ALIGNMENT, 192);
    warn(run.report, RULE_SET_BUFFER_OFFSET_WEBGPU, "no adapter allows offset 16");
    report_needs_limit(run.report, RULE_SET_BUFFER_OFFSET_WEBGPU, ALIGNMENT, 16);
    reporting_end(run);
    EXPECT_CONTAINS(logged_summary(), "Raise a limit:\n  set.buffer-offset-webgpu (some of 2x)");
    EXPECT_CONTAINS(logged_summary(), "Rewrite:\n  set.buffer-offset-webgpu (some of 2x)");
    EXPECT_LACKS(logged_summary(), "Request a feature");
    EXPECT_CONTAINS(summary_line(), "\"texture.storage-format\",\"work\":\"rewrite\"");
    EXPECT_CONTAINS(summary_line(), "\"requiredLimits\":{\"minUniformBufferOffsetAlignment\":64}");
}

static void pass_back_setting(const char *name)
{
    char *line = line_containing(logged_summary(), name);
    ASSERT_CONTAINS(line, "=");
    test_set_environment(name, strchr(line, '=') + 1);
}

TEST(summary, gives_settings_that_grant_the_earlier_requests_and_the_new)
{
    Settings settings = reporting_settings();
    webgpu_request_feature(&settings.webgpu, WEBGPU_FEATURE_SHADER_F16);
    webgpu_request_limit(&settings.webgpu, WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_PER_SHADER_STAGE, 10);
    Reporting run = reporting_start(settings);
    warn(run.report, RULE_QUERY_TIMESTAMP_FEATURE, "timestamp");
    report_needs_feature(run.report, RULE_QUERY_TIMESTAMP_FEATURE, WEBGPU_FEATURE_TIMESTAMP_QUERY);
    warn(run.report, RULE_SET_BUFFER_OFFSET_WEBGPU, "offset 64");
    report_needs_limit(run.report, RULE_SET_BUFFER_OFFSET_WEBGPU, ALIGNMENT, 64);
    reporting_end(run);
    EXPECT_LACKS(logged_summary(), "InVertexStage");

    webgpu_request_feature(&settings.webgpu, WEBGPU_FEATURE_TIMESTAMP_QUERY);
    webgpu_request_limit(&settings.webgpu, ALIGNMENT, 64);
    pass_back_setting("VKSCOPE_FEATURES");
    pass_back_setting("VKSCOPE_LIMITS");
    Settings next;
    ASSERT(settings_init(&next, NULL));
    EXPECT_EQ(next.complaint_count, 0);
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++)
        EXPECT_EQ(next.webgpu.features[feature], settings.webgpu.features[feature]);
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++)
        EXPECT_EQ(next.webgpu.limits[limit], settings.webgpu.limits[limit]);
    settings_finish(&next);
}

TEST(summary, of_every_rule_fits_a_screen_and_the_report_holds_all)
{
    Reporting run = reporting_start(reporting_settings());
    const char *cause = test_format("%0900d is not in image \"sky\"", 0);
    for (uint32_t i = 0; i < RULE_PORTABILITY_COUNT; i++)
        warn(run.report, RULE_FIRST_PORTABILITY + i, cause);
    report_needs_limit(run.report, RULE_BIND_SET_INDEX_LIMIT, WEBGPU_LIMIT_MAX_BIND_GROUPS, 5);
    report_count(run.report, RULE_VIEW_TYPE_WEBGPU, 99);
    reporting_end(run);

    const char *summary = logged_summary();
    EXPECT_LE(screen_rows(&(Text){.chars = (char *)summary}), SCREEN_ROWS);
    EXPECT_LE(count_occurrences(summary, "\n"), SCREEN_ROWS);
    EXPECT_CONTAINS(summary, "Raise a limit:\n  bind.set-index-limit");
    EXPECT_CONTAINS(summary, "Rewrite:\n  view.type-webgpu (100x)");
    EXPECT_CONTAINS(summary, "Not available in WebGPU:\n  buffer.no-device-address");
    EXPECT_CONTAINS(summary, "\"sky\"");
    EXPECT_CONTAINS(summary, test_path("report"));
    EXPECT_EQ(count_occurrences(summary_line(), "\"advice\":"), RULE_PORTABILITY_COUNT);
    expect_valid_json_lines();
}

TEST(summary, cuts_and_wraps_between_characters)
{
    char message[1024];
    Text text = TEXT_IN(message);
    for (int i = 0; i < 300; i++)
        text_add(&text, "€");
    char condensed[256];
    char wrapped[512];
    Text line = TEXT_IN(condensed);
    Text screen = TEXT_IN(wrapped);
    screen_add_condensed(&line, message, 200);
    screen_add_wrapped(&screen, 2, 3, condensed);
    EXPECT_CONTAINS(condensed, "€ ... €");
    EXPECT_EQ(screen_rows(&screen), 3);
    for (const char *next = wrapped; *next; next += utf8_character_length(next))
        ASSERT_GT(utf8_character_length(next), 0);
}

TEST(summary, names_a_recorded_command_once_and_cuts_between_words)
{
    const char *message =
        "portability warning [copy.blit] in vkCmdBlitImage on command buffer \"frame\"\n"
        "  in vkCmdBlitImage (command 5): image \"sky\" is blitted";
    char condensed[256];
    Text line = TEXT_IN(condensed);
    screen_add_condensed(&line, message, 200);
    EXPECT_STREQ(
        condensed,
        "vkCmdBlitImage on command buffer \"frame\" (command 5): image \"sky\" is blitted");
    line = TEXT_IN(condensed);
    screen_add_condensed(&line, message, 42);
    EXPECT_STREQ(condensed, "vkCmdBlitImage ... image \"sky\" is blitted");
}
