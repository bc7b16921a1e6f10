#include "robustness/random/series.h"

#include "robustness/random/program.h"
#include "support/runner/runner.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    SECONDS_PER_PROGRAM = 20
};

// Lavapipe 22.3 has all of these.
#define COMMON_EXTENSIONS \
    "VK_KHR_push_descriptor,VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library," \
    "VK_EXT_vertex_input_dynamic_state,VK_EXT_extended_dynamic_state3,VK_EXT_multi_draw," \
    "VK_EXT_index_type_uint8,VK_EXT_conditional_rendering,VK_EXT_custom_border_color"

static void unmap_progress(void *progress)
{
    munmap(progress, sizeof(Progress));
}

static Progress *map_progress(void)
{
    int file = open(test_path("progress"), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    ASSERT(file >= 0 && ftruncate(file, sizeof(Progress)) == 0);
    void *mapping = mmap(NULL, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    ASSERT(mapping != MAP_FAILED);
    test_defer(unmap_progress, mapping);
    return mapping;
}

Progress *start_series(Mode mode, uint64_t first_seed)
{
    unlink(test_path("progress"));
    Progress *progress = map_progress();
    progress->mode = mode;
    progress->seed = first_seed;
    return progress;
}

static Odds odds_of(Progress *progress)
{
    static const Odds spoiled[] = {{.rarity = 200},  {.rarity = 2, .focus = 40},
                                   {.rarity = 600},  {.rarity = 2, .focus = 80},
                                   {.rarity = 1500}, {.rarity = 3, .focus = 25}};
    Odds odds = progress->mode.spoiled ? spoiled[progress->seed % COUNT_OF(spoiled)] : (Odds){0};
    odds.seed = progress->seed;
    for (const char *letter = progress->mode.name; *letter; letter++)
        odds.seed = odds.seed * 31 + (uint64_t)*letter;
    odds.traces = progress->traces;
    return odds;
}

// Returns whether the device can serve another program.
static bool run_one(Test *t, Progress *progress)
{
    const Mode *mode = &progress->mode;
    alarm(SECONDS_PER_PROGRAM);
    Odds odds = odds_of(progress);
    start_chance(odds, 0);
    start_judging();
    program = (Program){
        .test = t,
        .is_spoiled = mode->spoiled,
        .is_only_warned = strstr(mode->settings, "safety=warn"),
        .runs_shaders = below(10) >= mode->shaderless,
        .has_extension = !mode->no_extension,
        .has_common_extensions = !mode->core_only,
        .has_khronos = !mode->no_khronos,
    };
    if (mode->on_threads)
        run_random_program_on_threads(odds);
    else
        run_random_program();
    if (t->on_test_driver && mistakes_made() + mode->on_threads)
        test_driver_reset(); // withdraws the failures that are still to come
    return finish_judging() && !program.has_lost_device;
}

typedef struct {
    Test *first_device;
    Progress *progress;
} Child;

static void ignore_error(VkDevice device, const VkErrorInfoEXT *error, void *unused)
{
}

// A failure at the device's end counts against its last program.
static void run_on_new_device(void *argument)
{
    Progress *progress = ((Child *)argument)->progress;
    Test *t = open_sibling(((Child *)argument)->first_device);
    if (!progress->mode.no_extension)
        vkSetUncapturedErrorCallbackEXT(t->device, ignore_error, NULL);
    while (run_one(t, progress) && !*progress->failure && progress->seed + 1 < progress->end &&
           (progress->seed + 1) % PROGRAMS_ON_DEVICE)
        progress->seed++;
    close_device(t);
}

static bool leave_to_messenger(const char *id, const char *message)
{
    return false;
}

static void run_in_child(const char *unused)
{
    Progress *progress = map_progress();
    const Mode *mode = &progress->mode;
    test_set_environment("GALLIVM_PERF", "nopt"); // lavapipe compiles shaders faster
    Child child = {
        open_device(.test_driver = !mode->on_lavapipe, .no_khronos = mode->no_khronos,
                    .no_extension = mode->no_extension,
                    .extensions = test_format("%s,%s", mode->on_lavapipe ? "" : "VK_KHR_swapchain",
                                              mode->core_only ? "" : COMMON_EXTENSIONS),
                    .settings = test_format("message_limit=0 %s", mode->settings),
                    .untracked = true, .on_khronos_error = leave_to_messenger),
        progress};
    listen_to_layers(child.first_device, progress);
    for (; progress->seed < progress->end; progress->seed++) {
        // The fixture reads the whole log for each device.
        (void)!truncate(test_path("log-0.txt"), 0);
        (void)!truncate(test_path("report-0.jsonl"), 0);
        if (!runner_run_part(run_on_new_device, &child) || test_has_failed() || *progress->failure)
            break;
        // The next device could get a leaked one's dispatch key, and the Khronos layer its state.
        if (mode->spoiled && strstr(read_log(child.first_device), "so it is leaked")) {
            progress->seed++;
            progress->needs_new_child = true;
            fflush(stdout);
            _exit(0);
        }
    }
}

bool run_programs(Progress *progress, uint64_t end, ChildRun *outcome)
{
    alarm(0); // each program has a time limit of its own
    progress->end = end;
    *progress->failure = '\0';
    do {
        progress->needs_new_child = false;
        double seconds = (double)(end - progress->seed + 1) * SECONDS_PER_PROGRAM;
        *outcome = run_child(run_in_child, NULL, seconds);
        fputs(progress->shows_objections ? outcome->output : "", stdout);
    } while (progress->needs_new_child);
    return outcome->status == 0 && progress->seed == end;
}
