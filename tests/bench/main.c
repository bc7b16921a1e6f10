// The benchmark's options and tables. See docs/performance.md.
#include "sampling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ALL_LAYERINGS ((1u << LAYERING_COUNT) - 1)
#define OWN_LAYERINGS (1u << BARE | 1u << VKSCOPE | 1u << VKSCOPE_SAFETY)

static const char usage[] =
    "usage: bench [--quick] [DRIVER...] [LAYERING...] [TABLE...] [WORKLOAD...]\n"
    "Each kind of word narrows the run. --quick only shows that the workloads run, and that the\n"
    "layer's memory is within its limits.\n";
static const char *const driver_names[DRIVER_COUNT] = {"test-driver", "lavapipe"};
static const char *const layering_names[LAYERING_COUNT] = {"bare", "khronos", "khronos-lean",
                                                           "vkscope", "vkscope-safety"};
enum {
    TABLE_TIME,
    TABLE_SCALE,
    TABLE_MEMORY,
    TABLE_COUNT
};
static const char *const table_names[TABLE_COUNT] = {"time", "scale", "memory"};

// Each mask has a bit for each choice.
typedef struct {
    bool quick;
    uint32_t drivers;
    uint32_t layerings;
    uint32_t tables;
    uint32_t workloads;
} Options;

static bool choose(const char *word, const char *const *names, size_t count, uint32_t *mask)
{
    for (size_t i = 0; i < count; i++) {
        if (!strcmp(word, names[i])) {
            *mask |= 1u << i;
            return true;
        }
    }
    return false;
}

static void list_names(FILE *to, const char *kind, const char *const *names, size_t count)
{
    fprintf(to, "%-9s", kind);
    for (size_t i = 0; i < count; i++)
        fprintf(to, " %s", names[i]);
    fputc('\n', to);
}

static void print_usage(FILE *to, const char *const *workload_names)
{
    fputs(usage, to);
    list_names(to, "DRIVER", driver_names, DRIVER_COUNT);
    list_names(to, "LAYERING", layering_names, LAYERING_COUNT);
    list_names(to, "TABLE", table_names, TABLE_COUNT);
    list_names(to, "WORKLOAD", workload_names, workload_count);
}

static Options parse_options(char **words)
{
    const char *workload_names[32];
    for (size_t i = 0; i < workload_count; i++)
        workload_names[i] = workloads[i].name;
    Options options = {0};
    for (; *words; words++) {
        if (!strcmp(*words, "--quick")) {
            options.quick = true;
        } else if (!strcmp(*words, "--help")) {
            print_usage(stdout, workload_names);
            exit(0);
        } else if (!choose(*words, driver_names, DRIVER_COUNT, &options.drivers) &&
                   !choose(*words, layering_names, LAYERING_COUNT, &options.layerings) &&
                   !choose(*words, table_names, TABLE_COUNT, &options.tables) &&
                   !choose(*words, workload_names, workload_count, &options.workloads)) {
            fprintf(stderr, "bench: there is no '%s'\n", *words);
            print_usage(stderr, workload_names);
            exit(2);
        }
    }
    return options;
}

static bool is_chosen(uint32_t mask, size_t choice)
{
    return !mask || mask >> choice & 1;
}

static Costs run(const Options *options, const Workload *workload, Driver driver, uint32_t size,
                 uint32_t layerings)
{
    Trial trial = {workload, driver, size, layerings, .turns = 1, .turns_per_process = 1};
    if (options->layerings)
        trial.layerings &= options->layerings;
    if (workload->needs_layer)
        trial.layerings &= ~(1u << BARE);
    if (options->quick && (workload->measure != MEMORY || size >= 100000))
        trial.size = size / 50 + 1;
    if (!options->quick && workload->measure != MEMORY) {
        trial.turns = workload->share ? 33 : 9;
        trial.turns_per_process = workload->measure == FIRST_TIME ? 1 : 3;
        trial.turn_time = workload->measure == FIRST_TIME ? 0 : 15e6;
    }
    return sample(&trial);
}

static double added(const Costs *costs, Layering layering)
{
    return costs->of[layering] ? costs->of[layering] - costs->of[BARE] : 0;
}

static void print_time(double nanoseconds)
{
    if (nanoseconds == 0)
        printf(" - |");
    else if (fabs(nanoseconds) >= 1e6)
        printf(" %.1f ms |", nanoseconds / 1e6);
    else if (fabs(nanoseconds) >= 1e3)
        printf(" %.1f µs |", nanoseconds / 1e3);
    else
        printf(" %.0f ns |", nanoseconds);
}

static void print_share(const Costs *costs, Layering layering, uint32_t target)
{
    print_time(added(costs, layering));
    if (added(costs, layering) <= 0 || added(costs, KHRONOS) <= 0) {
        printf(" - |");
        return;
    }
    double ratio = added(costs, KHRONOS) / added(costs, layering);
    printf(" 1/%.*f", ratio < 10, ratio);
    if (target)
        printf(" (%s 1/%u)", ratio >= target ? "meets" : "misses", target);
    printf(" |");
}

static void print_time_table(const Options *options, Driver driver)
{
    printf(
        "\nTime added on %s\n\n"
        "| Work | Bare | Khronos | Khronos, lean | vkscope | Share | `portability=off` | Share |\n"
        "|---|--:|--:|--:|--:|---|--:|---|\n",
        driver_names[driver]);
    for (size_t i = 0; i < workload_count; i++) {
        const Workload *workload = &workloads[i];
        if (!is_chosen(options->workloads, i) ||
            (workload->measure != TIME && workload->measure != FIRST_TIME))
            continue;
        Costs costs = run(options, workload, driver, workload->size, ALL_LAYERINGS);
        printf("| %s |", workload->title);
        print_time(costs.of[BARE]);
        print_time(added(&costs, KHRONOS));
        print_time(added(&costs, KHRONOS_LEAN));
        print_share(&costs, VKSCOPE, workload->share);
        print_share(&costs, VKSCOPE_SAFETY, workload->safety_share);
        printf("\n");
    }
}

static void print_scale_table(const Options *options)
{
    printf("\nTime that vkscope adds on test-driver, by scale\n\n"
           "| Work | With | Time | With ten times as many |\n|---|---|--:|--:|\n");
    for (size_t i = 0; i < workload_count; i++) {
        const Workload *workload = &workloads[i];
        if (!is_chosen(options->workloads, i) || !workload->scaled)
            continue;
        printf("| %s | %u %s |", workload->title, workload->size, workload->scaled);
        for (uint32_t factor = 1; factor <= 10; factor *= 10) {
            Costs costs = run(options, workload, TEST_DRIVER, workload->size * factor,
                              1u << BARE | 1u << VKSCOPE);
            print_time(added(&costs, VKSCOPE));
        }
        printf("\n");
    }
}

static bool print_memory_table(const Options *options)
{
    printf("\nBytes that vkscope adds on test-driver\n\n"
           "| Memory | vkscope | `portability=off` | Limit |\n|---|--:|--:|--:|\n");
    bool all_within = true;
    for (size_t i = 0; i < workload_count; i++) {
        const Workload *workload = &workloads[i];
        if (!is_chosen(options->workloads, i) || workload->measure != MEMORY)
            continue;
        Costs costs = run(options, workload, TEST_DRIVER, workload->size, OWN_LAYERINGS);
        double usual = added(&costs, VKSCOPE);
        double safety = added(&costs, VKSCOPE_SAFETY);
        bool within = MAX(usual, safety) <= workload->byte_limit;
        printf("| %s | %.0f | %.0f | %.0f%s |\n", workload->title, usual, safety,
               workload->byte_limit, within ? "" : ", exceeded");
        all_within &= within;
    }
    return all_within;
}

int main(int count, char **words)
{
    Options options = parse_options(words + 1);
    for (Driver driver = 0; driver < DRIVER_COUNT; driver++) {
        if (is_chosen(options.tables, TABLE_TIME) && is_chosen(options.drivers, driver))
            print_time_table(&options, driver);
    }
    if (is_chosen(options.tables, TABLE_SCALE))
        print_scale_table(&options);
    return is_chosen(options.tables, TABLE_MEMORY) && !print_memory_table(&options);
}
