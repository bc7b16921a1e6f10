#include "support/test.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void print_and_exit(const char *argument)
{
    fprintf(stderr, "%s", argument);
    exit(3);
}

static void abort_at_once(const char *unused)
{
    abort();
}

static void hang(const char *unused)
{
    pause();
}

// Shows the verdicts that its parent would get, and withdraws them.
static void fail_on_purpose(const char *unused)
{
    EXPECT_EQ(UINT64_MAX, UINT64_MAX - 1);
    EXPECT_LT(2, 2);
    EXPECT_GE(-1, 0U);
    EXPECT_NE(NULL, 0);
    EXPECT_STREQ("left", "right");
    EXPECT_CONTAINS("haystack", "needle");
    EXPECT_LACKS("haystack", "hay");
    EXPECT_LE(2, 2.5);
    printf("%s", test_read_file(test_path(".failures"), NULL));
    remove(test_path(".failures"));
}

TEST(runner, tells_how_a_child_ended)
{
    ChildRun outcome = run_child(print_and_exit, "last words", 60);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_STREQ(outcome.errors, "last words");
    EXPECT_EQ(run_child(abort_at_once, NULL, 60).signal, SIGABRT);
    EXPECT(run_child(hang, NULL, 0.05).timed_out);
}

TEST(runner, broken_expectations_fail_with_their_values)
{
    const char *failures = run_child(fail_on_purpose, NULL, 60).output;
    ASSERT(count_occurrences(failures, __FILE__) == 7);
    EXPECT_CONTAINS(failures, "right: 18446744073709551614");
}

TEST(runner, captures_stderr)
{
    capture_stderr();
    fputs("one\ntwo words\nthree\n", stderr);
    EXPECT_STREQ(line_containing(captured_stderr(), "words"), "two words");
}
