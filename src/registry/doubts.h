// What the layer may have lost track of, because the app used Vulkan that it has not reviewed, or
// because a call went to the driver unrecorded.
//
// Doubt is local. Each rule names the doubts that lift it (`lifted_by` in src/api), and is simply
// not applied under those. A rule that no extension can lift names none, and so always holds.
#pragma once

#include <stdint.h>

typedef uint32_t Doubts;
enum {
    DOUBT_CALL = 1 << 0, // what the call's own arguments mean

    // What objects are, and what they may be used for.
    DOUBT_BUFFERS = 1 << 1,
    DOUBT_IMAGES = 1 << 2, // also views, samplers, render passes and framebuffers
    DOUBT_MEMORY = 1 << 3, // allocations, and what is bound to them

    // The state of the device.
    DOUBT_FEATURES = 1 << 4,
    DOUBT_HANDLES = 1 << 5, // which objects exist
    DOUBT_MAPPING = 1 << 6,
    DOUBT_SYNC = 1 << 7, // fences, semaphores and acquired images

    // The state of a recording.
    DOUBT_PASS = 1 << 8,
    DOUBT_PIPELINE = 1 << 9,
    DOUBT_SETS = 1 << 10, // also push constants
    DOUBT_VERTEX = 1 << 11,
    DOUBT_INDEX = 1 << 12,
    DOUBT_DYNAMIC = 1 << 13,
    DOUBT_QUERIES = 1 << 14,
    DOUBT_LABELS = 1 << 15,
    DOUBT_LAYOUTS = 1 << 16, // of images
    DOUBT_RECORDING = DOUBT_PASS | DOUBT_PIPELINE | DOUBT_SETS | DOUBT_VERTEX | DOUBT_INDEX |
                      DOUBT_DYNAMIC | DOUBT_QUERIES | DOUBT_LABELS | DOUBT_LAYOUTS,
};

// A row of command_effects.tsv.
typedef struct {
    const char *pattern;
    Doubts changes;
} CommandEffect;

// Its last pattern matches every name.
extern const CommandEffect command_effects[];

// What a command of this name may change, of the state that the layer follows.
Doubts command_changes(const char *name);
