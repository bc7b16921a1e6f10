// Settings from environment variables.
#include "platform/environment.h"
#include "settings/reader.h"

#include <stdlib.h>
#include <string.h>

// Variables of the loader and of the vkscope command.
static bool is_reserved(const char *name)
{
    return strcmp(name, "VKSCOPE_ENABLE") == 0 || strcmp(name, "VKSCOPE_DISABLE") == 0 ||
           word_after(name, "VKSCOPE_COMMAND_") || word_after(name, "VKSCOPE_SWEEP_");
}

static void read_variables(Reader *reader, const char *prefix)
{
    for (char *const *entry = environment_entries(); *entry; entry++) {
        const char *equals = word_after(*entry, prefix) ? strchr(*entry, '=') : NULL;
        if (!equals)
            continue;
        char name[SOURCE_CAPACITY];
        Text text = TEXT_IN(name);
        text_addf(&text, "%.*s", (int)(equals - *entry), *entry);
        if (is_reserved(name))
            continue;
        char source[SOURCE_CAPACITY];
        text = TEXT_IN(source);
        text_add(&text, "environment variable ");
        text_add_escaped(&text, name);
        reader_offer(reader, name + strlen(prefix), equals + 1, source);
    }
}

void read_environment(Reader *reader)
{
    read_variables(reader, SETTING_SDK_VARIABLE_PREFIX);
    read_variables(reader, SETTING_VARIABLE_PREFIX);
    reader->settings->run_by_command = environment_get(COMMAND_RUN_VARIABLE);
    const char *report = environment_get(COMMAND_REPORT_VARIABLE);
    if (report) {
        reader->settings->command_report_file = strdup(report);
        reader->out_of_memory |= !reader->settings->command_report_file;
    }
}
