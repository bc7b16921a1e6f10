// What reaches the log and the report.
#include "fixture.h"
#include "platform/thread.h"

#include <malloc.h>
#include <string.h>
#include <unistd.h>

#define RULE RULE_SAMPLER_LOD_ORDER

TEST(report, a_clean_run_prints_nothing_and_reports_a_summary)
{
    Settings settings = reporting_settings();
    settings.log_file = NULL;
    capture_stderr();
    Reporting run = reporting_start(settings);
    report_loss(run.report, VK_DEVICE_LOST_REASON_DESTROYED_EXT, "vkDestroyDevice", "destroyed");
    reporting_end(run);
    EXPECT_STREQ(captured_stderr(), "");
    EXPECT_CONTAINS(report_text(), "\"event\":\"lost\",\"reason\":\"destroyed\"");
    EXPECT_CONTAINS(summary_line(), test_format("{\"version\":1,\"pid\":%d,\"device\":", getpid()));
    EXPECT_CONTAINS(summary_line(), "\"counts\":{},\"safety\":\"enforce\",\"requiredFeatures\":[],"
                                    "\"requiredLimits\":{}");
    expect_valid_json_lines();
}

TEST(report, an_error_has_every_key_in_both_reports)
{
    Settings settings = reporting_settings();
    settings.command_report_file = test_path("copy");
    Reporting run = reporting_start(settings);
    report_finding(run.report, &(Finding){.rule = RULE_DRIVER_OUT_OF_MEMORY,
                                          .type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT,
                                          .command = "vkAllocateMemory",
                                          .message = "no room\n  100%s \"full\""});
    report_loss(run.report, VK_DEVICE_LOST_REASON_UNKNOWN_EXT, "vkQueueSubmit", "device lost");
    reporting_end(run);
    EXPECT_STREQ(log_text(), "no room\n  100%s \"full\"\ndevice lost\n");
    EXPECT_CONTAINS(report_text(),
                    "\"event\":\"error\",\"rule\":\"driver.out-of-memory\",\"class\":\"failure\","
                    "\"type\":\"out-of-memory\",\"command\":\"vkAllocateMemory\",\"message\":"
                    "\"no room\\n  100%s \\\"full\\\"\",\"captured\":false,\"refused\":false}\n");
    EXPECT_CONTAINS(report_text(), "\"reason\":\"unknown\",\"command\":\"vkQueueSubmit\"");
    EXPECT_STREQ(test_read_file(test_path("copy"), NULL), report_text());
}

TEST(report, a_rule_is_shown_up_to_the_limit_and_the_rest_counted)
{
    Reporting run = reporting_start(reporting_settings());
    for (int i = 0; i < 25; i++)
        raise_finding(run.report, RULE, FINDING_UNCAPTURED, "wrong");
    raise_finding(run.report, RULE_VIEW_FORMAT, FINDING_WARNING, "other");
    reporting_end(run);
    EXPECT_EQ(count_occurrences(log_text(), "wrong\n"), 10);
    EXPECT_EQ(count_occurrences(log_text(), "other\n"), 1);
    EXPECT_CONTAINS(log_text(), "sampler.lod-order occurred 25 times; 15 not shown");
    EXPECT_EQ(count_occurrences(report_text(), "\"event\":\"error\""), 10);
    EXPECT_EQ(count_occurrences(report_text(), "\"event\":\"warning\""), 1);
    EXPECT_CONTAINS(summary_line(), "\"sampler.lod-order\":25");
}

TEST(report, handled_errors_do_not_use_up_the_lines_of_others)
{
    Reporting run = reporting_start(reporting_settings());
    for (int i = 0; i < 20; i++)
        raise_finding(run.report, RULE, FINDING_CAPTURED, "captured");
    for (int i = 0; i < 20; i++)
        raise_finding(run.report, RULE, FINDING_CALLED_BACK, "called back");
    raise_finding(run.report, RULE, FINDING_UNCAPTURED, "logged");
    reporting_end(run);
    EXPECT_STREQ(log_text(),
                 "logged\n  refused: to let it through, use --mute sampler.lod-order or "
                 "--safety warn (VKSCOPE_MUTE, VKSCOPE_SAFETY)\n");
    EXPECT_EQ(count_occurrences(report_text(), "\"captured\":true"), 10);
    EXPECT_EQ(count_occurrences(report_text(), "\"captured\":false"), 10);
    EXPECT_CONTAINS(summary_line(), "\"sampler.lod-order\":41");
}

TEST(report, any_message_makes_valid_json)
{
    char *quotes = test_allocate(20000);
    memset(quotes, '"', 19999);
    Reporting run = reporting_start(reporting_settings());
    raise_finding(run.report, RULE, FINDING_CAPTURED, "\\\"}\x01\xff é \u2028\u2029");
    raise_finding(run.report, RULE_COPY_BLIT, FINDING_WARNING, quotes);
    reporting_end(run);
    EXPECT_CONTAINS(report_text(), "\\\\\\\"}\\u0001\\ufffd é \\u2028\\u2029\"");
    expect_valid_json_lines();
}

static void *raise_many(void *report)
{
    for (int i = 0; i < 200; i++)
        raise_finding(report, RULE, FINDING_UNCAPTURED, "from a\n  thread");
    return NULL;
}

TEST(report, threads_and_instances_share_the_files_without_a_limit)
{
    Settings settings = reporting_settings();
    settings.message_limit = 0;
    Reporting runs[] = {reporting_start(settings), reporting_start(settings)};
    Thread threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ASSERT(thread_start(&threads[i], raise_many, runs[i % 2].report));
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        thread_join(threads[i]);
    reporting_end(runs[0]);
    reporting_end(runs[1]);
    EXPECT_EQ(count_occurrences(log_text(), "from a\n  thread\n"), 800);
    EXPECT_EQ(count_occurrences(report_text(), "\"sampler.lod-order\":400"), 2);
    expect_valid_json_lines();
}

TEST(report, a_million_errors_take_no_memory)
{
    Reporting run = reporting_start(reporting_settings());
    raise_finding(run.report, RULE_COPY_BLIT, FINDING_UNCAPTURED, "first");
    size_t before = mallinfo2().uordblks;
    for (int i = 1; i < 1000000; i++)
        raise_finding(run.report, RULE_COPY_BLIT, FINDING_UNCAPTURED, "again");
    EXPECT_LE(mallinfo2().uordblks, before + 4096);
    reporting_end(run);
    EXPECT_CONTAINS(summary_line(), "\"copy.blit\":1000000");
}

ISOLATED_TEST(report, a_notice_is_given_once_in_a_process_as_plain_text)
{
    Settings settings = reporting_settings();
    settings.complaints = (char *[]){"wrong \x1b[2Jkey"};
    settings.complaint_count = 1;
    reporting_end(reporting_start(settings));
    reporting_end(reporting_start(settings));
    EXPECT_STREQ(log_text(), "vkscope: wrong \\x1b[2Jkey\n");
    EXPECT_CONTAINS(report_text(), "\"device\":1,");
    EXPECT_CONTAINS(report_text(), "\"device\":2,");
}
