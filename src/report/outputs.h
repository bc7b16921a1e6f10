// The inside of Outputs, for the files of this folder.
#pragma once

#include "platform/append_file.h"
#include "report/report.h"

#include <stdatomic.h>

// A file that a setting names.
typedef struct {
    const char *setting;
    char quoted_path[512];
    AppendFile file;
    bool opened;
    atomic_bool failed;
} OutputFile;

typedef struct Messenger Messenger;

struct Outputs {
    atomic_uint references;
    uint64_t message_limit;
    _Atomic uint64_t findings_without_device;
    WebGpuProfile requested;
    OutputFile log;
    OutputFile report;
    OutputFile command_report;
    // Under process_lock().
    Messenger *messengers;
    uint64_t messengers_added;
};

// Each adds the final newline.
void outputs_log(Outputs *outputs, const char *text);
void outputs_append_report(Outputs *outputs, const char *line);

bool output_file_works(const OutputFile *output);
bool outputs_have_report(const Outputs *outputs);

void outputs_call_messengers(Outputs *outputs, const Finding *finding);
void outputs_remove_all_messengers(Outputs *outputs);
