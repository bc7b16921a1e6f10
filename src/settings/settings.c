#include "settings/settings.h"

#include "platform/environment.h"
#include "settings/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_MESSAGE_LIMIT 10
#define MOST_COMPLAINTS 64
// Room for the names of all WebGPU limits.
#define PROBLEM_CAPACITY 2048

void reader_complain(Reader *reader, const char *source, const char *problem)
{
    Settings *settings = reader->settings;
    if (settings->complaint_count > MOST_COMPLAINTS)
        return;
    if (settings->complaint_count == MOST_COMPLAINTS)
        problem = "this and any further mistakes are not shown.";
    if (!settings->complaints)
        settings->complaints = calloc(MOST_COMPLAINTS + 1, sizeof(char *));
    char *complaint = NULL;
    if (settings->complaints && asprintf(&complaint, "%s: %s", source, problem) >= 0)
        settings->complaints[settings->complaint_count++] = complaint;
    else
        reader->out_of_memory = true;
}

void reader_offer(Reader *reader, const char *key, const char *value, const char *source)
{
    const Setting *setting = setting_named(key);
    if (!setting) {
        char buffer[PROBLEM_CAPACITY];
        Text problem = TEXT_IN(buffer);
        names_refuse(NAMES_OF(setting_table), key, "setting", &problem);
        reader_complain(reader, source, problem.chars);
    } else if (*value) {
        Offer *offer = &reader->offers[setting - setting_table];
        free(offer->value);
        free(offer->source);
        *offer = (Offer){strdup(value), strdup(source)};
        reader->out_of_memory |= !offer->value || !offer->source;
    }
}

static ValueVerdict parse_value(Settings *settings, const Setting *setting, char *value, Text *why)
{
    if (setting->kind != SETTING_FILE)
        value = word_trim(value, "");
    if (words_equal(value, setting->default_value))
        return VALUE_ACCEPTED;
    if (setting->parse)
        return setting->parse(settings, value, why);
    size_t choice = names_find(setting->choices, value);
    if (choice == setting->choices.count) {
        names_refuse(setting->choices, value, "choice", why);
        return VALUE_REFUSED;
    }
    setting->choose(settings, choice);
    return VALUE_ACCEPTED;
}

static void apply_offer(Reader *reader, const Setting *setting, Offer offer)
{
    char buffer[PROBLEM_CAPACITY];
    Text problem = TEXT_IN(buffer);
    text_addf(&problem, "wrong value for %s (default: %s): ", setting->key, setting->default_value);
    ValueVerdict verdict = parse_value(reader->settings, setting, offer.value, &problem);
    if (verdict == VALUE_REFUSED)
        reader_complain(reader, offer.source, problem.chars);
    reader->out_of_memory |= verdict == VALUE_OUT_OF_MEMORY;
}

static Reader reader_begin(Settings *settings)
{
    *settings = (Settings){
        .webgpu = webgpu_default_profile(),
        .message_limit = DEFAULT_MESSAGE_LIMIT,
    };
    return (Reader){.settings = settings};
}

static bool reader_end(Reader *reader)
{
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        Offer offer = reader->offers[i];
        if (offer.value && !reader->out_of_memory)
            apply_offer(reader, &setting_table[i], offer);
        free(offer.value);
        free(offer.source);
    }
    if (reader->out_of_memory)
        settings_finish(reader->settings);
    return !reader->out_of_memory;
}

bool settings_init(Settings *settings, const VkInstanceCreateInfo *instance_info)
{
    Reader reader = reader_begin(settings);
    if (instance_info)
        read_instance_chain(&reader, instance_info);
    if (!environment_is_untrusted()) {
        read_settings_file(&reader);
        read_environment(&reader);
    }
    return reader_end(&reader);
}

bool settings_init_from_bytes(Settings *settings, const void *bytes, size_t size, const char *name)
{
    Reader reader = reader_begin(settings);
    read_settings_bytes(&reader, bytes, size, name);
    return reader_end(&reader);
}

bool settings_init_from_value(Settings *settings, const char *key, const char *value,
                              const char *source)
{
    Reader reader = reader_begin(settings);
    reader_offer(&reader, key, value, source);
    return reader_end(&reader);
}

void settings_finish(Settings *settings)
{
    for (uint32_t i = 0; i < settings->complaint_count; i++)
        free(settings->complaints[i]);
    free(settings->complaints);
    free(settings->faults);
    free(settings->log_file);
    free(settings->report_file);
    free(settings->command_report_file);
    *settings = (Settings){0};
}
