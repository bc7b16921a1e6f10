// Two threads in calls that need one object. The driver starts the second call from inside the
// first, so that they overlap in every run.
#include "support/descriptors.h"
#include "support/rule.h"

#include "platform/clock.h"
#include "platform/thread.h"

#include <string.h>

// The fixture's own functions take a lock, and would keep the calls apart.
#define DIRECT(t, name) ((PFN_##name)vkGetDeviceProcAddr((t)->device, #name))
#define THREAD_TEST(variant, says) \
    RULE_VARIANT(device, one_thread, variant, .test_driver = true, .no_khronos = true, \
                 .message = (says))

static struct {
    Test *t;
    void *(*second_call)(void *);
    void *object;
} race;

static void make_second_call(void)
{
    Thread thread;
    ASSERT(thread_start(&thread, race.second_call, race.object));
    thread_join(thread);
}

static void VKAPI_CALL set_width_and_race(VkCommandBuffer commands, float width)
{
    make_second_call();
}

static void *set_constants(void *commands)
{
    DIRECT(race.t, vkCmdSetBlendConstants)(commands, (float[4]){0});
    return NULL;
}

static void *trim_pool(void *pool)
{
    DIRECT(race.t, vkTrimCommandPool)(race.t->device, pool, 0);
    return NULL;
}

static VkCommandBuffer begin_in(Test *t, VkCommandPool pool)
{
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    return commands;
}

static void record_during(Test *t, VkCommandBuffer commands, void *(*second_call)(void *),
                          void *object)
{
    race = (__typeof__(race)){t, second_call, object};
    test_driver_replace("vkCmdSetLineWidth", (PFN_vkVoidFunction)set_width_and_race);
    DIRECT(t, vkCmdSetLineWidth)(commands, 1);
    // Once that call has ended, the second one is fine.
    if (object != commands)
        make_second_call();
}

RULE_TEST(device, one_thread, .test_driver = true, .no_khronos = true,
          .message = "another thread is inside vkCmdSetLineWidth, and both calls need command pool")
{
    VkCommandBuffer commands = begin_commands(t);
    record_during(t, commands, set_constants, wrong ? commands : begin_commands(t));
}

THREAD_TEST(two_of_one_pool, "in vkCmdSetBlendConstants")
{
    VkCommandPool pool = make_command_pool(t, 0, 0);
    record_during(t, begin_in(t, pool), set_constants, begin_in(t, wrong ? pool : NULL));
}

THREAD_TEST(pool_and_its_member, "in vkTrimCommandPool")
{
    VkCommandPool pool = make_command_pool(t, 0, 0);
    record_during(t, begin_in(t, wrong ? pool : NULL), trim_pool, pool);
}

static VkResult VKAPI_CALL free_and_race(VkDevice device, VkDescriptorPool pool, uint32_t count,
                                         const VkDescriptorSet *sets)
{
    make_second_call();
    return VK_SUCCESS;
}

static void *reset_descriptor_pool(void *pool)
{
    DIRECT(race.t, vkResetDescriptorPool)(race.t->device, pool, 0);
    return NULL;
}

THREAD_TEST(descriptor_pool, "inside vkFreeDescriptorSets")
{
    VkDescriptorPoolCreateFlags flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT;
    VkDescriptorPool pool = make_descriptor_pool(t, flags);
    VkDescriptorSet set = allocate_set(t, pool, make_set_layout(t, BINDING(0, UNIFORM_BUFFER)));
    race =
        (__typeof__(race)){t, reset_descriptor_pool, wrong ? pool : make_descriptor_pool(t, flags)};
    test_driver_replace("vkFreeDescriptorSets", (PFN_vkVoidFunction)free_and_race);
    DIRECT(t, vkFreeDescriptorSets)(t->device, pool, 1, &set);
}

static void *wait_until_idle(void *queue)
{
    DIRECT(race.t, vkQueueWaitIdle)(queue);
    return NULL;
}

THREAD_TEST(queue, "another thread is inside vkQueueWaitIdle")
{
    race.t = t;
    test_driver_hold(t->queue);
    vkQueueSubmit(t->queue, 1, &(VkSubmitInfo){STYPE(SUBMIT_INFO)}, VK_NULL_HANDLE);
    Thread waiter;
    ASSERT(thread_start(&waiter, wait_until_idle, t->queue));
    EXPECT(test_driver_await_waiters(1));
    // The layer lets one call at a time into the driver's queue, so this waits for the first.
    Thread second;
    ASSERT(thread_start(&second, wait_until_idle, wrong ? t->queue : t->second_queue));
    for (int tries = 0; wrong && !strstr(read_log(t), "one-thread") && tries < 10000; tries++)
        clock_sleep(MILLISECOND);
    test_driver_release(t->queue);
    thread_join(waiter);
    thread_join(second);
}
