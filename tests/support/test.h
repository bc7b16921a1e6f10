// Tests in C, run by GoogleTest. See docs/testing.md.
#pragma once

#include "util/macros.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TEST(suite, name) \
    static void test_##suite##_##name(void); \
    __attribute__((constructor)) static void register_##suite##_##name(void) \
    { \
        test_register(#suite, #name, __FILE__, __LINE__, test_##suite##_##name); \
    } \
    static void test_##suite##_##name(void)

// EXPECT* records a failure, goes on, and gives whether it held. ASSERT*, FAIL and SKIP end the
// test, from any depth of helpers.
#define EXPECT(condition) test_expect(HERE, (condition), "expected %s", #condition)
#define EXPECT_THAT(condition, ...) test_expect(HERE, (condition), __VA_ARGS__)
// For integers, floating-point numbers, pointers and handles.
#define EXPECT_EQ(actual, expected) TEST_COMPARE(actual, ==, expected, #actual, #expected)
#define EXPECT_NE(actual, other) TEST_COMPARE(actual, !=, other, #actual, #other)
#define EXPECT_LT(actual, bound) TEST_COMPARE(actual, <, bound, #actual, #bound)
#define EXPECT_LE(actual, bound) TEST_COMPARE(actual, <=, bound, #actual, #bound)
#define EXPECT_GT(actual, bound) TEST_COMPARE(actual, >, bound, #actual, #bound)
#define EXPECT_GE(actual, bound) TEST_COMPARE(actual, >=, bound, #actual, #bound)
#define EXPECT_STREQ(actual, expected) test_same_text(HERE, #actual, actual, expected)
#define EXPECT_CONTAINS(text, part) test_contains(HERE, #text, text, part, true)
#define EXPECT_LACKS(text, part) test_contains(HERE, #text, text, part, false)

#define ASSERT(condition) ((condition) ? (void)0 : FAIL("expected %s", #condition))
#define ASSERT_THAT(condition, ...) ((condition) ? (void)0 : FAIL(__VA_ARGS__))
#define ASSERT_EQ(actual, expected) OR_STOP(EXPECT_EQ(actual, expected))
#define ASSERT_NE(actual, other) OR_STOP(EXPECT_NE(actual, other))
#define ASSERT_LT(actual, bound) OR_STOP(EXPECT_LT(actual, bound))
#define ASSERT_LE(actual, bound) OR_STOP(EXPECT_LE(actual, bound))
#define ASSERT_GT(actual, bound) OR_STOP(EXPECT_GT(actual, bound))
#define ASSERT_GE(actual, bound) OR_STOP(EXPECT_GE(actual, bound))
#define ASSERT_STREQ(actual, expected) OR_STOP(EXPECT_STREQ(actual, expected))
#define ASSERT_CONTAINS(text, part) OR_STOP(EXPECT_CONTAINS(text, part))

#define FAIL(...) (test_expect(HERE, false, __VA_ARGS__), test_stop())
#define SKIP(...) test_skip(HERE, __VA_ARGS__)

// Runs `finish(argument)` when the test ends, however it ends, latest first.
void test_defer(void (*finish)(void *), void *argument);
// Puts `context`, or nothing if it is NULL, before each later failure of this test.
void test_set_context(const char *context);
bool test_has_failed(void);

// What these return lives until the test ends.
void *test_allocate(size_t size); // zeroed
char *test_format(const char *format, ...) PRINTF_LIKE(1);
// An empty folder of this test's own, which its children share, and a path in it.
const char *test_folder(void);
char *test_path(const char *name);
// A file's bytes with a terminator after them, or "" if there is no file. `size` may be NULL.
char *test_read_file(const char *path, size_t *size);
// Makes the folders above `path` too.
void test_write_file(const char *path, const void *bytes, size_t size);
void test_write_text(const char *path, const char *text);
size_t count_occurrences(const char *text, const char *part);
// The first line of `text` that holds `part`, or "".
char *line_containing(const char *text, const char *part);

// Sets a variable, or removes it if `value` is NULL, until the test ends.
void test_set_environment(const char *name, const char *value);

// Collects what this process writes to stderr between the two calls.
void capture_stderr(void);
char *captured_stderr(void);

typedef struct {
    const uint32_t *code;
    size_t size; // in bytes
} Spirv;

// shaders/draw/plain.vert is load_spirv("draw/plain.vert"). The copy is the test's own.
Spirv load_spirv(const char *name);

typedef struct {
    int status; // the exit status, or -1
    int signal; // what ended the process, or 0
    bool timed_out;
    char *output; // stdout
    char *errors; // stderr
} ChildRun;

// Runs a program from a NULL-terminated list, found on PATH, and kills it after `seconds`.
ChildRun run_program(const char *const *arguments, double seconds);
#define RUN_PROGRAM(...) run_program((const char *const[]){__VA_ARGS__, NULL}, 60)

// Runs `body(argument)` in a fresh process, which then exits with status 0. Its failures count as
// the test's; how it ends is for the caller to judge.
ChildRun run_child(void (*body)(const char *argument), const char *argument, double seconds);
// The same, but its failures and skips are dropped.
ChildRun try_child(void (*body)(const char *argument), const char *argument, double seconds);
// Runs `body` in a fresh process, which must exit with status 0.
void run_child_to_success(void (*body)(const char *argument), const char *argument);

// A test with a process of its own, for state that lasts as long as the process.
#define ISOLATED_TEST(suite, name) \
    static void isolated_##suite##_##name(const char *unused); \
    TEST(suite, name) \
    { \
        run_child_to_success(isolated_##suite##_##name, ""); \
    } \
    static void isolated_##suite##_##name(const char *unused)

// The rest serves the macros above.

typedef struct {
    const char *file;
    int line;
} SourceLine;
#define HERE ((SourceLine){__FILE__, __LINE__})

typedef struct {
    long double number; // holds every 64-bit integer
    bool is_address;
} TestValue;

TestValue test_signed(long long number);
TestValue test_unsigned(unsigned long long number);
TestValue test_real(double number);
TestValue test_address(const volatile void *address);

// clang-format off
#define TEST_VALUE(value) \
    _Generic((value), bool: test_signed, char: test_signed, signed char: test_signed, \
             unsigned char: test_signed, short: test_signed, unsigned short: test_signed, \
             int: test_signed, unsigned: test_signed, long: test_signed, long long: test_signed, \
             unsigned long: test_unsigned, unsigned long long: test_unsigned, \
             float: test_real, double: test_real, default: test_address)(value)
// clang-format on
#define TEST_COMPARE(left, relation, right, left_text, right_text) \
    test_compare(HERE, left_text, TEST_VALUE(left), #relation, right_text, TEST_VALUE(right))
#define OR_STOP(held) ((held) ? (void)0 : test_stop())

void test_register(const char *suite, const char *name, const char *file, int line,
                   void (*body)(void));
bool test_expect(SourceLine where, bool held, const char *format, ...) PRINTF_LIKE(3);
bool test_compare(SourceLine where, const char *left_text, TestValue left, const char *relation,
                  const char *right_text, TestValue right);
bool test_same_text(SourceLine where, const char *name, const char *actual, const char *expected);
bool test_contains(SourceLine where, const char *name, const char *text, const char *part,
                   bool wanted);
_Noreturn void test_stop(void);
_Noreturn void test_skip(SourceLine where, const char *format, ...) PRINTF_LIKE(2);
