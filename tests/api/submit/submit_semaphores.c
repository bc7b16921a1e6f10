// Waits and signals, on queues and from the host.
#include "support/in_flight.h"
#include "support/rule.h"

#define WOULD_HANG "the driver would wait for ever"

RULE_TEST(submit, semaphore_wait, .no_warn_run = WOULD_HANG)
{
    VkSemaphore semaphore = make_semaphore(t);
    run_batch(t, .signal = semaphore);
    run_batch(t, .wait = semaphore, .second_form = true);
    if (wrong)
        run_batch(t, .wait = semaphore);
}

RULE_VARIANT(submit, semaphore_wait, without_a_value, .message = "has no value")
{
    run_batch(t, .wait = make_timeline(t, 1), .wait_value = wrong ? 0 : 1);
}

RULE_VARIANT(submit, semaphore_wait, behind_a_gate, .no_warn_run = WOULD_HANG,
             .message = "after a wait for value 1 of semaphore \"upload\"")
{
    VkSemaphore gate = make_timeline(t, 0);
    set_label(t, SEMAPHORE, gate, "upload");
    VkSemaphore semaphore = make_semaphore(t);
    submit_batch(t, .wait = gate, .wait_value = 1);
    submit_batch(t, .signal = semaphore);
    if (!wrong)
        signal_timeline(t, gate, 1);
    submit_batch(t, .wait = semaphore);
    if (wrong)
        signal_timeline(t, gate, 1);
}

RULE_VARIANT(submit, semaphore_wait, before_a_gate, .test_driver = true)
{
    VkSemaphore gate = make_timeline(t, 0);
    VkSemaphore semaphore = make_semaphore(t);
    submit_batch(t, .signal = wrong ? VK_NULL_HANDLE : semaphore);
    submit_batch(t, .wait = gate, .wait_value = 1, .signal = wrong ? semaphore : VK_NULL_HANDLE);
    submit_batch(t, .queue = t->second_queue, .wait = semaphore);
    signal_timeline(t, gate, 1);
}

RULE_VARIANT(submit, semaphore_wait, behind_a_gate_that_others_may_open, .test_driver = true,
             .no_khronos = true)
{
    VkExportSemaphoreCreateInfo exported = {
        STYPE(EXPORT_SEMAPHORE_CREATE_INFO),
        .handleTypes = wrong ? 0 : VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT};
    VkSemaphoreTypeCreateInfo type = {STYPE(SEMAPHORE_TYPE_CREATE_INFO), &exported,
                                      VK_SEMAPHORE_TYPE_TIMELINE};
    VkSemaphore gate = VK_NULL_HANDLE;
    vkCreateSemaphore(t->device, &(VkSemaphoreCreateInfo){STYPE(SEMAPHORE_CREATE_INFO), &type},
                      NULL, &gate);
    VkSemaphore semaphore = make_semaphore(t);
    submit_batch(t, .wait = gate, .wait_value = 1, .signal = semaphore);
    submit_batch(t, .wait = semaphore);
    signal_timeline(t, gate, 1);
}

RULE_VARIANT(submit, semaphore_wait, behind_a_gate_of_the_same_call, .test_driver = true)
{
    VkSemaphoreSubmitInfo binary = {STYPE(SEMAPHORE_SUBMIT_INFO), .semaphore = make_semaphore(t),
                                    .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSemaphoreSubmitInfo gate = binary;
    gate.semaphore = make_timeline(t, 0);
    gate.value = 1;
    VkSubmitInfo2 infos[] = {
        {STYPE(SUBMIT_INFO_2)}, {STYPE(SUBMIT_INFO_2)}, {STYPE(SUBMIT_INFO_2)}};
    infos[wrong].signalSemaphoreInfoCount = infos[!wrong].waitSemaphoreInfoCount = 1;
    infos[wrong].pSignalSemaphoreInfos = &binary;
    infos[!wrong].pWaitSemaphoreInfos = &gate;
    infos[2].waitSemaphoreInfoCount = 1;
    infos[2].pWaitSemaphoreInfos = &binary;
    vkQueueSubmit2(t->queue, COUNT_OF(infos), infos, VK_NULL_HANDLE);
    signal_timeline(t, gate.semaphore, 1);
}

// The Khronos layer refuses the second signal, which runs only after the first wait.
RULE_VARIANT(submit, semaphore_wait, two_signals_around_a_gate, .test_driver = true,
             .no_khronos = true, .no_warn_run = WOULD_HANG)
{
    VkSemaphore gate = make_timeline(t, 0);
    VkSemaphore semaphore = make_semaphore(t);
    submit_batch(t, .signal = semaphore);
    submit_batch(t, .wait = gate, .wait_value = 1, .signal = semaphore);
    if (wrong)
        signal_timeline(t, gate, 1);
    run_batch(t, .queue = t->second_queue, .wait = semaphore);
    if (!wrong)
        signal_timeline(t, gate, 1);
    run_batch(t, .wait = semaphore);
}

RULE_VARIANT(submit, semaphore_wait, on_the_host, .no_warn_run = WOULD_HANG)
{
    wait_for_timeline(t, wrong ? make_semaphore(t) : make_timeline(t, 1), 1);
}

RULE_TEST(submit, semaphore_signal, .message = "is already signalled")
{
    VkSemaphore semaphore = make_semaphore(t);
    run_batch(t, .signal = semaphore);
    run_batch(t, .wait = wrong ? VK_NULL_HANDLE : semaphore, .signal = semaphore);
}

RULE_VARIANT(submit, semaphore_signal, after_a_gate_has_opened, .test_driver = true)
{
    VkSemaphore gate = make_timeline(t, 0);
    VkSemaphore semaphore = make_semaphore(t);
    test_driver_hold(NULL);
    submit_batch(t, .wait = gate, .wait_value = 1, .signal = semaphore);
    signal_timeline(t, gate, 1);
    submit_batch(t, .wait = wrong ? VK_NULL_HANDLE : semaphore, .signal = semaphore);
    test_driver_release(NULL);
}

RULE_VARIANT(submit, semaphore_signal, timeline, .message = "will already be at 5")
{
    VkSemaphore timeline = make_timeline(t, 0);
    submit_batch(t, .signal = timeline, .signal_value = 5);
    run_batch(t, .signal = timeline, .signal_value = wrong ? 5 : 6);
}

RULE_VARIANT(submit, semaphore_signal, passed_by_another_queue, .test_driver = true,
             .message = "will already be at 5")
{
    VkSemaphore timeline = make_timeline(t, 0);
    submit_batch(t, .queue = t->second_queue, .signal = timeline, .signal_value = 5);
    run_batch(t, .wait = timeline, .wait_value = 5, .signal = timeline,
              .signal_value = wrong ? 4 : 6);
}

RULE_VARIANT(submit, semaphore_signal, from_the_host)
{
    signal_timeline(t, make_timeline(t, 3), wrong ? 3 : 4);
}

DEVICE_TEST(submit, timeline_values_may_be_submitted_out_of_order, .test_driver = true)
{
    VkSemaphore timeline = make_timeline(t, 0);
    submit_batch(t, .wait = timeline, .wait_value = 1, .signal = timeline, .signal_value = 2);
    EXPECT_EQ(submit_batch(t, .queue = t->second_queue, .signal = timeline, .signal_value = 1),
              VK_SUCCESS);
    EXPECT_EQ(wait_for_timeline(t, timeline, 2), VK_SUCCESS);
}
