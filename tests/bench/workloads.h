// The things that are measured. A process runs one workload, under one configuration.
#pragma once

#include "gpu.h"

typedef enum {
    TIME,       // nanoseconds, against the Khronos layer
    OWN_TIME,   // the same, on the test driver and without the Khronos layer
    FIRST_TIME, // the same as TIME, with a new process for each sample
    MEMORY,     // bytes, on the test driver
} Measure;

typedef struct {
    const char *name;
    const char *title;
    Measure measure;
    void (*prepare)(Gpu *gpu, uint32_t size); // or NULL
    double (*run)(Gpu *gpu, uint32_t size);   // one round; gives the cost of one item
    // A mistake that a layer finds only if it is checking this work. NULL means gpu_make_mistake.
    void (*spoil)(Gpu *gpu);
    uint32_t size;
    const char *scaled;    // what `size` counts, if the cost is to stay level at ten times as many
    uint32_t share;        // the layer may add 1/share of what the Khronos layer adds
    uint32_t safety_share; // the same with portability=off
    double byte_limit;     // for MEMORY
    bool needs_layer;      // it cannot run on the bare driver
    bool indexes_descriptors;
} Workload;

extern const Workload workloads[];
extern const size_t workload_count;
