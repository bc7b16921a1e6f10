// Runs a workload under several configurations, each in processes of its own, by turns.
#pragma once

#include "workloads.h"

typedef struct {
    const Workload *workload;
    Driver driver;
    uint32_t size;
    uint32_t layerings; // a bit for each Layering
    uint32_t turns;
    uint32_t turns_per_process; // where its objects lie in memory makes a process quick or slow
    double turn_time; // a turn gives the best of the rounds that start within these nanoseconds
} Trial;

typedef struct {
    double of[LAYERING_COUNT]; // the lower quartile of the turns, or 0 if it did not run
} Costs;

Costs sample(const Trial *trial);
