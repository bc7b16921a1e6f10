// A series of random programs, which run in child processes. See "Random programs" in
// docs/testing.md.
#pragma once

#include "robustness/random/chance.h"
#include "rules/rules.h"

enum {
    // Making a device costs more than a program does. Seeds with the same quotient share one,
    // unless a program loses it or sets the Khronos layer against it.
    PROGRAMS_ON_DEVICE = 50,
    SEEDS_KEPT = 6,
};

// It holds no pointer, since a child reads it.
typedef struct {
    char name[40];
    uint32_t percent; // of the programs
    char settings[160];
    bool spoiled;
    bool on_lavapipe;
    bool on_threads;
    bool no_khronos;
    bool no_extension; // VK_EXT_error_scope
    bool core_only;
    uint32_t shaderless; // so many programs in ten neither draw nor dispatch
} Mode;

// A child leaves this in a shared file, where it outlasts a crash.
typedef struct {
    Mode mode;
    uint64_t seed;
    uint64_t end;
    bool is_replay;        // of the seed before `end`
    bool shows_objections; // of the Khronos layer, which fail no program
    // The numbers of programs:
    uint64_t reported;                               // in which the layer found a mistake
    uint64_t cut_short;                              // that ended at an error of the Khronos layer
    uint64_t excused;                                // where a rule stands for that error
    uint64_t wrong_layouts;                          // in which the Khronos layer saw one
    uint64_t seeds_breaking[RULE_COUNT][SEEDS_KEPT]; // the first few, then zeros
    bool needs_new_child;
    char failure[4096];
    char traces[THREAD_COUNT][TRACE_SIZE];
} Progress;

// series.c
Progress *start_series(Mode mode, uint64_t first_seed);
// Runs the programs from progress->seed up to `end`, and stops at one that fails. The output of a
// failure is in `outcome`.
bool run_programs(Progress *progress, uint64_t end, ChildRun *outcome);

// findings.c
void listen_to_layers(Test *t, Progress *progress);
void start_judging(void);
// Returns whether the Khronos layer can go on with the device.
bool finish_judging(void);
