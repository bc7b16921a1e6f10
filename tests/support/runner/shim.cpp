// Hands the C tests to GoogleTest.
#include "support/runner/runner.h"

#include <gtest/gtest.h>

namespace
{

class CTest : public testing::Test
{
  public:
    explicit CTest(void (*body)()) : body_(body)
    {
    }

    void TestBody() override
    {
        const testing::TestInfo *test = testing::UnitTest::GetInstance()->current_test_info();
        runner_name_test(test->test_suite_name(), test->name());
        runner_run(body_);
    }

  private:
    void (*body_)();
};

} // namespace

extern "C" void test_register(const char *suite, const char *name, const char *file, int line,
                              void (*body)())
{
    testing::RegisterTest(suite, name, nullptr, nullptr, file, line,
                          [body]() -> testing::Test * { return new CTest(body); });
}

void shim_fail(const char *file, int line, const char *message)
{
    ADD_FAILURE_AT(file, line) << message;
}

void shim_skip(const char *message)
{
    GTEST_SKIP() << message;
}

int main(int count, char **arguments)
{
    if (runner_is_child(count, arguments))
        return runner_run_child(arguments);
    runner_clean_environment();
    testing::InitGoogleTest(&count, arguments);
    return RUN_ALL_TESTS();
}
