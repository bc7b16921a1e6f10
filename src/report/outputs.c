#include "report/outputs.h"

#include "util/text.h"

#include <stdlib.h>
#include <string.h>

#define NOTICE_CAPACITY 2048
#define NOTICES_REMEMBERED 1024

static uint64_t hash_line(const char *line)
{
    uint64_t hash = 0xCBF29CE484222325U; // FNV-1a
    for (; *line; line++)
        hash = (hash ^ (unsigned char)*line) * 0x100000001B3U;
    return hash | 1;
}

static bool is_new_notice(const char *line)
{
    static _Atomic uint64_t seen[NOTICES_REMEMBERED];
    uint64_t hash = hash_line(line);
    for (size_t i = 0; i < NOTICES_REMEMBERED; i++) {
        uint64_t found = 0;
        if (atomic_compare_exchange_strong(&seen[i], &found, hash))
            return true;
        if (found == hash)
            return false;
    }
    return true;
}

void outputs_notice(Outputs *outputs, const char *line)
{
    if (!is_new_notice(line))
        return;
    char buffer[NOTICE_CAPACITY];
    Text text = TEXT_IN(buffer);
    text_add(&text, "vkscope: ");
    text_add_escaped(&text, line);
    outputs_log(outputs, buffer);
}

static void give_up_on(Outputs *outputs, OutputFile *output, const char *action, int error)
{
    if (atomic_exchange(&output->failed, true))
        return;
    char buffer[NOTICE_CAPACITY];
    Text text = TEXT_IN(buffer);
    text_addf(&text, "cannot %s %s %s: %s; %s", action, output->setting, output->quoted_path,
              strerror(error),
              output == &outputs->log ? "logging to stderr" : "going on without it");
    outputs_notice(outputs, buffer);
}

static void open_output(Outputs *outputs, OutputFile *output, const char *setting, const char *path)
{
    if (!path)
        return;
    output->setting = setting;
    Text quoted = TEXT_IN(output->quoted_path);
    text_add_quoted(&quoted, path, sizeof(output->quoted_path) - 16);
    int error = append_file_open(&output->file, path);
    output->opened = error == 0;
    if (error)
        give_up_on(outputs, output, "open", error);
}

static void close_output(const OutputFile *output)
{
    if (output->opened)
        append_file_close(&output->file);
}

bool output_file_works(const OutputFile *output)
{
    return output->opened && !atomic_load(&output->failed);
}

static bool write_output(Outputs *outputs, OutputFile *output, const char *text)
{
    if (!output_file_works(output))
        return false;
    int error = append_file_write_line(&output->file, text);
    if (error)
        give_up_on(outputs, output, "write", error);
    return error == 0;
}

void outputs_log(Outputs *outputs, const char *text)
{
    if (!write_output(outputs, &outputs->log, text))
        standard_error_write_line(text);
}

bool outputs_have_report(const Outputs *outputs)
{
    return output_file_works(&outputs->report) || output_file_works(&outputs->command_report);
}

void outputs_append_report(Outputs *outputs, const char *line)
{
    write_output(outputs, &outputs->report, line);
    write_output(outputs, &outputs->command_report, line);
}

Outputs *outputs_create(const Settings *settings)
{
    Outputs *outputs = calloc(1, sizeof(*outputs));
    if (!outputs)
        return NULL;
    atomic_init(&outputs->references, 1);
    outputs->message_limit = settings->message_limit ? settings->message_limit : UINT64_MAX;
    outputs->requested = settings->webgpu;
    open_output(outputs, &outputs->log, "log_file", settings->log_file);
    open_output(outputs, &outputs->report, "report_file", settings->report_file);
    open_output(outputs, &outputs->command_report, "the command's report",
                settings->command_report_file);
    for (uint32_t i = 0; i < settings->complaint_count; i++)
        outputs_notice(outputs, settings->complaints[i]);
    return outputs;
}

void outputs_retain(Outputs *outputs)
{
    atomic_fetch_add(&outputs->references, 1);
}

void outputs_release(Outputs *outputs)
{
    if (atomic_fetch_sub(&outputs->references, 1) > 1)
        return;
    close_output(&outputs->log);
    close_output(&outputs->report);
    close_output(&outputs->command_report);
    free(outputs);
}

void outputs_destroy(Outputs *outputs)
{
    if (!outputs)
        return;
    outputs_remove_all_messengers(outputs);
    outputs_release(outputs);
}
