// The inside of Report, for the files of this folder: what a device has found so far.
#pragma once

#include "report/outputs.h"

// Each output has its own count, so that one kind of finding cannot use up another's lines.
typedef struct {
    _Atomic uint64_t occurrences;
    _Atomic uint64_t for_log;
    _Atomic uint64_t captured;
    _Atomic uint64_t uncaptured;
} RuleCounts;

typedef struct {
    _Atomic uint64_t features; // a bit for each WebGpuFeature that mends some occurrences
    _Atomic uint64_t limits;   // the same for each WebGpuLimit
    atomic_bool needs_rewrite;
    atomic_bool seen;
    _Atomic(char *) first_message;
} PortabilityNotes;

_Static_assert(WEBGPU_FEATURE_COUNT <= 64 && WEBGPU_LIMIT_COUNT <= 64, "each needs a bit");

struct Report {
    Report *next; // under process_lock()
    Outputs *outputs;
    int64_t process; // that created the device
    uint32_t device;
    bool safety_enforced;
    atomic_bool summarized;
    atomic_bool advised; // the log has said how to get a refused call through
    _Atomic uint64_t recordings;
    _Atomic uint64_t unchecked[UNIT_COUNT][UNCHECKED_REASON_COUNT];
    _Atomic uint64_t needed_limits[WEBGPU_LIMIT_COUNT];
    PortabilityNotes portability[RULE_PORTABILITY_COUNT];
    RuleCounts counts[RULE_COUNT];
};
