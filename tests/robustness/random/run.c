// The tests of random programs. See "Random programs" in docs/testing.md.
#include "robustness/random/series.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    FULL_COUNT = 5000,
#ifdef __SANITIZE_ADDRESS__
    QUICK_COUNT = FULL_COUNT / 5,
#else
    QUICK_COUNT = FULL_COUNT,
#endif
    PROGRAMS_IN_CHILD = 2000,
    MAX_FAILURES_SHOWN = 5,
};

static uint64_t number_from(const char *variable, uint64_t otherwise)
{
    const char *text = getenv(variable);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

// The seed of the first program on the same device. No program has the seed 0.
static uint64_t first_on_device(uint64_t seed)
{
    return MAX(seed - seed % PROGRAMS_ON_DEVICE, 1);
}

static Mode muting(Mode mode, const char *rules_to_mute)
{
    size_t length = strlen(mode.settings);
    snprintf(mode.settings + length, sizeof mode.settings - length, " mute=%s", rules_to_mute);
    return mode;
}

static double cpu_seconds_of_children(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

static void show_calls(const Progress *progress, uint64_t seed)
{
    printf("The calls of seed %" PRIu64 ", with ! before each mistake:\n%s", seed,
           progress->traces[0]);
    for (uint32_t i = 1; progress->mode.on_threads && i < THREAD_COUNT; i++)
        printf("Those of thread %u:\n%s", i, progress->traces[i]);
    if (progress->is_replay)
        printf("The layer's log:\n%s", test_read_file(test_path("log-0.txt"), NULL));
}

static void report_failure(const Progress *progress, ChildRun outcome)
{
    const char *ending = outcome.signal ? strsignal(outcome.signal) : "it ended early";
    // A child can also die after its last program.
    uint64_t seed = MIN(progress->seed, progress->end - 1);
    show_calls(progress, seed);
    EXPECT_THAT(false, "RANDOM_SEED=%" PRIu64 " --gtest_filter=random.%s: %s\n%s", seed,
                progress->mode.name, *progress->failure ? progress->failure : ending,
                outcome.errors);
}

static const Progress *run_mode(Mode mode)
{
    bool is_replay = getenv("RANDOM_SEED") && !getenv("RANDOM_COUNT");
    uint64_t share = MAX(number_from("RANDOM_COUNT", QUICK_COUNT) * mode.percent / 100, 1);
    uint64_t seed = MAX(number_from("RANDOM_SEED", 1), 1);
    uint64_t first = first_on_device(seed);
    uint64_t end = is_replay ? seed + 1 : first + share;
    uint64_t failures_left = number_from("RANDOM_FAILURES", MAX_FAILURES_SHOWN);
    double seconds = -cpu_seconds_of_children();
    Progress *progress =
        start_series(getenv("RANDOM_MUTE") ? muting(mode, getenv("RANDOM_MUTE")) : mode, first);
    progress->is_replay = is_replay;
    progress->shows_objections = is_replay || getenv("RANDOM_COUNT");
    while (progress->seed < end && failures_left) {
        ChildRun outcome;
        bool passed = run_programs(
            progress, MIN(end, first_on_device(progress->seed + PROGRAMS_IN_CHILD)), &outcome);
        if (!passed) {
            report_failure(progress, outcome);
            progress->seed = MIN(progress->seed + 1, progress->end);
            failures_left--;
        } else if (is_replay) {
            show_calls(progress, seed);
        }
        fflush(stdout);
    }
    seconds += cpu_seconds_of_children();
    uint64_t ran = progress->seed - first;
    printf("random.%s: %" PRIu64 " programs, %.0f per CPU-second; %" PRIu64
           " with findings, %" PRIu64 " with wrong layouts, %" PRIu64 " cut short, %" PRIu64
           " excused\n",
           mode.name, ran, (double)ran / seconds, progress->reported, progress->wrong_layouts,
           progress->cut_short, progress->excused);
    EXPECT_THAT(!mode.spoiled || ran < 20 || progress->reported, "no mistake was made");
    return progress;
}

static bool are_of_one_area(RuleId rule, RuleId other)
{
    return !strncmp(rules[rule].id, rules[other].id, strcspn(rules[rule].id, ".") + 1);
}

// Only a program that breaks a rule of the area can fail for its muting, so only those run again.
static bool muting_is_noticed(const Progress *unmuted, RuleId of_area, const char *pattern)
{
    for (uint32_t i = 0; i < SEEDS_KEPT; i++) {
        for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
            uint64_t seed = unmuted->seeds_breaking[rule][i];
            if (!seed || !are_of_one_area(rule, of_area))
                continue;
            Progress *muted = start_series(muting(unmuted->mode, pattern), first_on_device(seed));
            ChildRun outcome;
            // A crash would fail the run too, but might not happen on another machine.
            if (!run_programs(muted, seed + 1, &outcome) && *muted->failure) {
                printf("Muting %s fails seed %" PRIu64 ": %.*s\n", pattern, muted->seed,
                       (int)strcspn(muted->failure, "\n"), muted->failure);
                return true;
            }
        }
    }
    return false;
}

static void expect_muting_to_be_noticed(const Progress *unmuted)
{
    for (RuleId rule = 0; rules[rule].rule_class == RULE_CLASS_SAFETY; rule++) {
        RuleId first = 0;
        while (!are_of_one_area(first, rule))
            first++;
        const char *pattern =
            test_format("%.*s.*", (int)strcspn(rules[rule].id, "."), rules[rule].id);
        EXPECT_THAT(first != rule || muting_is_noticed(unmuted, rule, pattern),
                    "no program fails with mute=%s: let them make mistakes of that area", pattern);
    }
}

TEST(random, spoiled)
{
    const Progress *progress = run_mode((Mode){"spoiled", 24, "results=vulkan", .spoiled = true});
    bool is_run_of_ci = !getenv("RANDOM_COUNT") && !getenv("RANDOM_SEED") && !getenv("RANDOM_MUTE");
    if (is_run_of_ci && QUICK_COUNT == FULL_COUNT && !test_has_failed())
        expect_muting_to_be_noticed(progress);
}

#define MODE(name, ...) \
    TEST(random, name) \
    { \
        run_mode((Mode){#name, __VA_ARGS__}); \
    }
#define SPOILED_MODE(name, ...) MODE(name, __VA_ARGS__, .spoiled = true)

MODE(valid, 10, "portability=warn")
MODE(valid_on_lavapipe, 1, "results=webgpu", .on_lavapipe = true, .shaderless = 5)
MODE(valid_on_threads, 2, "portability=warn", .on_threads = true)
SPOILED_MODE(spoiled_webgpu, 10, "results=webgpu")
SPOILED_MODE(spoiled_without_extensions, 6, "results=vulkan", .core_only = true)
SPOILED_MODE(spoiled_on_lavapipe, 1, "results=vulkan", .on_lavapipe = true, .shaderless = 10)
SPOILED_MODE(spoiled_webgpu_on_lavapipe, 1, "results=webgpu", .on_lavapipe = true, .shaderless = 10)
SPOILED_MODE(spoiled_on_threads, 3, "portability=warn", .no_khronos = true, .on_threads = true)
SPOILED_MODE(on_bare_lavapipe, 10, "safety=enforce", .no_khronos = true, .on_lavapipe = true,
             .shaderless = 6)
SPOILED_MODE(failing_queues, 10, "results=vulkan", .no_khronos = true)
SPOILED_MODE(only_warned, 10, "safety=warn portability=warn", .no_khronos = true)
SPOILED_MODE(let_through, 8, "safety=auto portability=warn", .no_khronos = true,
             .no_extension = true)
SPOILED_MODE(let_through_on_lavapipe, 4, "safety=auto", .no_khronos = true, .no_extension = true,
             .on_lavapipe = true, .shaderless = 10)
