// What a process does around the layer does not hurt it, nor the layer the process.
#include "support/in_flight.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static void expect_working_device(Test *t)
{
    for (int i = 0; i < 3; i++) {
        EXPECT_EQ(make_sampler(t, .minLod = 2), VK_NULL_HANDLE);
        EXPECT_EQ(submit_and_wait(t, record_fill(t, VK_NULL_HANDLE, 0)), VK_SUCCESS);
    }
}

ISOLATED_TEST(surroundings, a_full_disk_costs_only_the_output)
{
    capture_stderr();
    Test *t =
        open_device(.no_callback = true, .settings = "report_file=/dev/full log_file=/dev/full");
    expect_working_device(t);
    close_device(t);
    const char *errors = captured_stderr();
    EXPECT_CONTAINS(errors, "/dev/full");
    EXPECT_CONTAINS(errors, "[sampler.lod-order]");
}

ISOLATED_TEST(surroundings, a_report_that_cannot_be_written_gets_one_notice)
{
    Test *t = open_device(.no_callback = true, .settings = "report_file=/dev/null/report.jsonl");
    expect_working_device(t);
    EXPECT_EQ(count_occurrences(read_log(t), "/dev/null/report.jsonl"), 1);
}

typedef struct {
    Test *test;
    atomic_bool stop;
    Spirv spirv;
} Noise;

static void *keep_erring(void *argument)
{
    Noise *noise = argument;
    while (!noise->stop) {
        make_sampler(noise->test, .minLod = 2);
        submit_batch(noise->test, .fence = VK_NULL_HANDLE);
    }
    return NULL;
}

// The children exit while another thread of the parent was inside the layer, with its locks.
static void fork_beside_a_busy_thread(const char *unused)
{
    Noise noise = {open_device(.test_driver = true, .no_khronos = true, .untracked = true,
                               .no_callback = true, .settings = "hang_timeout=10s")};
    pthread_t thread;
    ASSERT_EQ(pthread_create(&thread, NULL, keep_erring, &noise), 0);
    for (int i = 0; i < 20; i++) {
        pid_t child = fork();
        if (child == 0)
            exit(7);
        int status = 0;
        ASSERT_EQ(waitpid(child, &status, 0), child);
        EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == 7);
    }
    noise.stop = true;
    pthread_join(thread, NULL);
    close_device(noise.test);
    EXPECT_EQ(count_occurrences(read_report(noise.test), "\"event\":\"summary\""), 1);
}

static void *keep_creating_shaders(void *argument)
{
    Noise *noise = argument;
    VkDevice device = noise->test->device;
    // Another generator number makes it a module that the cache has not seen.
    for (uint32_t *code = (uint32_t *)noise->spirv.code; !noise->stop; code[2]++) {
        VkShaderModule module = VK_NULL_HANDLE;
        vkCreateShaderModule(device,
                             &(VkShaderModuleCreateInfo){STYPE(SHADER_MODULE_CREATE_INFO),
                                                         .codeSize = noise->spirv.size, code},
                             NULL, &module);
        vkDestroyShaderModule(device, module, NULL);
    }
    return NULL;
}

static void fork_beside_shader_creation(const char *unused)
{
    Noise noise = {open_device(.no_khronos = true, .untracked = true),
                   .spirv = load_spirv("reflection/flow.frag")};
    pthread_t thread;
    ASSERT_EQ(pthread_create(&thread, NULL, keep_creating_shaders, &noise), 0);
    for (int i = 0; i < 10; i++) {
        pid_t child = fork();
        // The child asks for the very module that the other thread was validating.
        if (child == 0) {
            alarm(20);
            _exit(create_shader_module(open_device(.no_khronos = true), noise.spirv) ? 7 : 1);
        }
        int status = 0;
        ASSERT_EQ(waitpid(child, &status, 0), child);
        ASSERT(WIFEXITED(status) && WEXITSTATUS(status) == 7);
    }
    noise.stop = true;
    pthread_join(thread, NULL);
}

TEST(surroundings, the_child_of_a_fork_can_create_shaders)
{
#ifdef __SANITIZE_ADDRESS__
    SKIP("AddressSanitizer's allocator may stay locked in a forked child");
#endif
    run_child_to_success(fork_beside_shader_creation, "");
}

static void exit_with_work_in_flight(const char *report)
{
    Test *t = open_device(.test_driver = true, .no_khronos = true,
                          .settings = test_format("hang_timeout=10s report_file=%s", report));
    launch(t, record_fill(t, VK_NULL_HANDLE, 0));
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    exit(7);
}

// Both leave a live device behind on purpose.
TEST(surroundings, a_fork_neither_hangs_nor_writes_the_parents_summary)
{
#ifdef __SANITIZE_ADDRESS__
    SKIP("AddressSanitizer's allocator may stay locked in a forked child");
#endif
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(fork_beside_a_busy_thread, "");
}

TEST(surroundings, an_exit_with_a_live_device_keeps_its_status_and_gets_a_summary)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    const char *report = test_path("exit.jsonl");
    EXPECT_EQ(run_child(exit_with_work_in_flight, report, 60).status, 7);
    EXPECT_EQ(count_occurrences(test_read_file(report, NULL), "\"event\":\"summary\""), 1);
}
