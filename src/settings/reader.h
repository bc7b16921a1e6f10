// Gathers values from the sources, weakest first, and then parses the last offer for each key.
#pragma once

#include "settings/table.h"

// Room for a long path and a line number.
#define SOURCE_CAPACITY 1024

typedef struct {
    char *value;
    char *source;
} Offer;

typedef struct {
    Settings *settings;
    Offer offers[SETTING_COUNT];
    bool out_of_memory;
} Reader;

// `source` is text that is safe to show. An empty value is no offer.
void reader_offer(Reader *reader, const char *key, const char *value, const char *source);
void reader_complain(Reader *reader, const char *source, const char *problem);

// The sources.
void read_instance_chain(Reader *reader, const VkInstanceCreateInfo *instance_info);
void read_settings_file(Reader *reader);
void read_settings_bytes(Reader *reader, const void *bytes, size_t size, const char *name);
void read_environment(Reader *reader);
