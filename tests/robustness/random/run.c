// Runs random programs and judges them. See "Random programs" in docs/testing.md.
#include "robustness/random/program.h"
#include "robustness/random/verdicts.h"
#include "support/runner/runner.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    QUICK_COUNT = 500,
    PROGRAMS_IN_CHILD = 500,
    SECONDS_PER_PROGRAM = 20,
    MAX_FAILURES_SHOWN = 5,
};

typedef struct {
    char name[32];
    uint32_t percent; // of the programs
    bool spoiled;
    Setup setup;
} Mode;

// A child leaves this in a shared file, where it outlasts a crash.
typedef struct {
    Mode mode;
    uint64_t seed;
    uint64_t end;
    uint64_t raised;    // programs in which the layer raised an error
    char finding[4096]; // why the program failed
    char trace[1 << 17];
} Progress;

static Progress *progress;
static bool khronos_has_objected;

static Progress *map_progress(void)
{
    int file = open(test_path("progress"), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    ASSERT(file >= 0 && ftruncate(file, sizeof(Progress)) == 0);
    void *mapping = mmap(NULL, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    ASSERT(mapping != MAP_FAILED);
    return mapping;
}

static bool runs_one_seed(void)
{
    return getenv("RANDOM_SEED") && !getenv("RANDOM_COUNT");
}

static void note_finding(const char *what, const char *id, const char *message)
{
    if (!*progress->finding)
        snprintf(progress->finding, sizeof progress->finding, "%s %s\n%s", what, id, message);
}

// What the Khronos layer objects to is kept from the driver without the layer's knowledge. The two
// then disagree about the state, so the program ends there.
static bool judge_khronos_error(const char *id, const char *message)
{
    if (progress->mode.spoiled && is_about_image_layout(id, message))
        return false;
    if (strstr(message, "0xbad00000000")) // the Khronos layer has a handle 0xbad0000000bad
        note_finding("an invalid object got through:", id, message);
    // Objects left at vkDestroyDevice are no error, and a refused destruction can leave one.
    if (khronos_has_objected || (progress->mode.spoiled && strstr(id, "vkDestroyDevice")))
        return !strstr(id, "vkDestroyDevice");
    khronos_has_objected = true;
    halt_calls(true);
    trace("  -> %s\n", id);
    if (!progress->mode.spoiled || should_have_been_refused(id, message) || runs_one_seed())
        note_finding("the Khronos layer saw", id, message);
    else
        printf("left to the app: %s in %s, seed %" PRIu64 "\n", id, progress->mode.name,
               progress->seed);
    return true;
}

static void note_error(VkDevice device, const VkErrorInfoEXT *error, void *raised)
{
    *(bool *)raised = true;
    trace("  -> %s\n", error->rule);
    if (!progress->mode.spoiled)
        note_finding("a valid program raised", error->rule, error->message);
}

static void run_seed(void *first_device)
{
    const Mode *mode = &progress->mode;
    static const uint32_t rarities[] = {150, 400, 1000};
    uint32_t rarity = mode->spoiled ? rarities[progress->seed % COUNT_OF(rarities)] : 0;
    uint64_t stream = progress->seed;
    for (const char *letter = mode->name; *letter; letter++)
        stream = stream * 31 + (uint64_t)*letter;
    start_chance(stream, rarity, progress->trace, sizeof progress->trace);
    khronos_has_objected = false;
    if (mode->setup.test_driver)
        test_driver_reset();
    program = (Program){
        .test = open_sibling(first_device),
        .runs_shaders = mode->setup.test_driver || !mode->spoiled,
        .has_khronos = !mode->setup.no_khronos,
        .has_extension = !mode->setup.no_extension,
    };
    bool raised = false;
    if (program.has_extension)
        vkSetUncapturedErrorCallbackEXT(program.test->device, note_error, &raised);
    run_random_program();
    close_device(program.test);
    progress->raised += raised;
}

static void run_seeds(const char *settings)
{
    progress = map_progress();
    Setup setup = {
        .test_driver = progress->mode.setup.test_driver,
        .no_khronos = progress->mode.setup.no_khronos,
        .no_extension = progress->mode.setup.no_extension,
        .extensions = progress->mode.setup.test_driver ? "VK_KHR_swapchain" : NULL,
        .settings = settings,
        .untracked = true,
        .on_khronos_error = judge_khronos_error,
    };
    Test *first_device = open_device_with(setup);
    for (; progress->seed < progress->end; progress->seed++) {
        alarm(SECONDS_PER_PROGRAM);
        if (!runner_run_part(run_seed, first_device) || *progress->finding)
            break;
    }
}

static uint64_t number_from(const char *variable, uint64_t otherwise)
{
    const char *text = getenv(variable);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

static void report_failure(Outcome outcome)
{
    const char *ending = outcome.signal ? strsignal(outcome.signal) : "it ended early";
    printf("The calls of seed %" PRIu64 ", with ! before each mistake:\n%s", progress->seed,
           progress->trace);
    if (runs_one_seed())
        printf("The layer's log:\n%s", test_read_file(test_path("log-0.txt"), NULL));
    EXPECT_THAT(false, "RANDOM_SEED=%" PRIu64 " --gtest_filter=random.%s: %s\n%s", progress->seed,
                progress->mode.name, *progress->finding ? progress->finding : ending,
                outcome.errors);
}

static void run_mode(Mode mode)
{
    uint64_t share = MAX(number_from("RANDOM_COUNT", QUICK_COUNT) * mode.percent / 100, 1);
    uint64_t first = number_from("RANDOM_SEED", UINT64_C(1));
    uint64_t end = first + (runs_one_seed() ? 1 : share);
    uint64_t failures_left = number_from("RANDOM_FAILURES", MAX_FAILURES_SHOWN);
    progress = map_progress();
    *progress = (Progress){mode, first};
    while (progress->seed < end && failures_left) {
        alarm(0); // each program has a time limit of its own
        progress->end = MIN(end, progress->seed + PROGRAMS_IN_CHILD);
        *progress->finding = '\0';
        Outcome outcome =
            run_child(run_seeds, mode.setup.settings, PROGRAMS_IN_CHILD * SECONDS_PER_PROGRAM);
        fputs(getenv("RANDOM_COUNT") ? outcome.output : "", stdout);
        if (outcome.status != 0 || progress->seed < progress->end) {
            report_failure(outcome);
            progress->seed++;
            failures_left--;
        }
        fflush(stdout);
    }
    uint64_t ran = progress->seed - first;
    printf("random.%s: %" PRIu64 " programs, %" PRIu64 " with errors\n", mode.name, ran,
           progress->raised);
    bool refuses = mode.spoiled && !mode.setup.no_extension && !strstr(mode.setup.settings, "warn");
    EXPECT_THAT(!refuses || ran < 20 || progress->raised, "no mistake was made");
    munmap(progress, sizeof *progress);
}

#define MODE(name, percent, spoiled, ...) \
    TEST(random, name) \
    { \
        run_mode((Mode){#name, percent, spoiled, {__VA_ARGS__}}); \
    }

MODE(valid, 10, false, .test_driver = true, .settings = "portability=warn")
MODE(valid_on_lavapipe, 1, false, .settings = "results=webgpu")
MODE(spoiled, 20, true, .test_driver = true, .settings = "results=vulkan")
MODE(spoiled_webgpu, 20, true, .test_driver = true, .settings = "results=webgpu")
MODE(spoiled_on_lavapipe, 2, true, .settings = "results=vulkan")
MODE(spoiled_webgpu_on_lavapipe, 2, true, .settings = "results=webgpu")
MODE(failing_queues, 20, true, .test_driver = true, .no_khronos = true,
     .settings = "results=vulkan")
MODE(only_warned, 25, true, .test_driver = true, .no_khronos = true,
     .settings = "safety=warn portability=warn")
MODE(let_through, 20, true, .test_driver = true, .no_khronos = true, .no_extension = true,
     .settings = "safety=auto portability=warn")
MODE(let_through_on_lavapipe, 10, true, .no_khronos = true, .no_extension = true,
     .settings = "safety=auto")
