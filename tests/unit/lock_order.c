#include "platform/lock_order.h"

#include "support/test.h"

#include <signal.h>

static void take_two(const char *order)
{
    lock_order_take(*order == '<' ? LOCK_PROGRESS : LOCK_LABELS);
    lock_order_take(*order == '<' ? LOCK_LABELS : LOCK_PROGRESS);
}

TEST(lock_order, ends_the_process_at_a_lock_that_is_taken_too_late)
{
    EXPECT_EQ(run_child(take_two, "<", 10).signal, 0);
    ChildRun backwards = run_child(take_two, ">", 10);
    EXPECT_EQ(backwards.signal, SIGABRT);
    EXPECT_CONTAINS(backwards.errors, "is taken under");
}
