// Settings from vk_layer_settings.txt.
#include "platform/environment.h"
#include "platform/path.h"
#include "platform/read_file.h"
#include "settings/decode.h"
#include "settings/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FILE_NAME "vk_layer_settings.txt"
#define CONFIGURATOR_FILE "vulkan/settings.d/" FILE_NAME
#define LARGEST_FILE ((size_t)4 << 20)

// A path may hold a #, so there a comment starts only after a blank or after the closing quote.
static char *strip_value(char *value, bool is_path)
{
    value = word_trim(value, "");
    char *closing = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
    if (closing) {
        char following = closing[1 + strspn(closing + 1, " \t")];
        if (following == '\0' || following == '#') {
            *closing = '\0';
            return value + 1;
        }
    }
    for (char *hash = value; (hash = strchr(hash, '#')); hash++) {
        if (!is_path || hash == value || hash[-1] == ' ' || hash[-1] == '\t') {
            *hash = '\0';
            break;
        }
    }
    return word_trim(value, "");
}

// Other layers' keys are not ours to judge, but a near miss of our prefix is a mistake.
static void check_foreign_name(Reader *reader, char *name, const char *source)
{
    char *dot = strchr(name, '.');
    const Setting *setting = setting_named(dot ? dot + 1 : name);
    char buffer[256];
    Text problem = TEXT_IN(buffer);
    text_add_quoted(&problem, name, QUOTED_WORD_LIMIT);
    text_addf(&problem, " is not a setting. Did you mean " SETTING_FILE_PREFIX "%s?",
              setting ? setting->key : "KEY");
    if (dot)
        dot[1] = '\0';
    if (word_after(name, "vkscope") || word_after(name, LAYER_NAME) || (setting && !dot) ||
        word_distance(name, SETTING_FILE_PREFIX) <= 2)
        reader_complain(reader, source, problem.chars);
}

static void read_line(Reader *reader, char *line, const char *source)
{
    char *equals = line + strcspn(line, "=#");
    bool has_value = *equals == '=';
    *equals = '\0';
    char *name = word_trim(line, "");
    const char *key = word_after(name, SETTING_FILE_PREFIX);
    if (!key) {
        if (has_value)
            check_foreign_name(reader, name, source);
    } else if (has_value) {
        const Setting *setting = setting_named(key);
        bool is_path = setting && setting->kind == SETTING_FILE;
        reader_offer(reader, key, strip_value(equals + 1, is_path), source);
    } else {
        char buffer[256];
        Text problem = TEXT_IN(buffer);
        text_add_quoted(&problem, name, QUOTED_WORD_LIMIT);
        text_add(&problem, " has no \"=\". A line is " SETTING_FILE_PREFIX "KEY = VALUE.");
        reader_complain(reader, source, problem.chars);
    }
}

void read_settings_bytes(Reader *reader, const void *bytes, size_t size, const char *name)
{
    char *text = decode_text(bytes, size);
    reader->out_of_memory |= !text;
    char shown_name[SOURCE_CAPACITY - 32];
    Text shown = TEXT_IN(shown_name);
    text_add_escaped(&shown, name);
    size_t number = 1;
    for (char *rest = text; rest; number++) {
        char *line = strsep(&rest, "\n");
        if (!*line)
            continue;
        char buffer[SOURCE_CAPACITY];
        Text source = TEXT_IN(buffer);
        text_addf(&source, "%s:%zu", shown_name, number);
        read_line(reader, line, source.chars);
    }
    free(text);
}

static void read_path(Reader *reader, const char *path)
{
    char *bytes = NULL;
    size_t size = 0;
    int error = read_file(path, LARGEST_FILE, &bytes, &size);
    if (error == ENOMEM) {
        reader->out_of_memory = true;
    } else if (error) {
        char source_buffer[SOURCE_CAPACITY];
        Text source = TEXT_IN(source_buffer);
        text_add_escaped(&source, path);
        char problem_buffer[256];
        Text problem = TEXT_IN(problem_buffer);
        text_addf(&problem, "cannot read the settings file: %s.",
                  error == EFBIG ? "it is larger than 4 MiB" : strerror(error));
        reader_complain(reader, source.chars, problem.chars);
    } else {
        read_settings_bytes(reader, bytes, size, path);
        free(bytes);
    }
}

static bool read_if_present(Reader *reader, const char *folder, const char *name)
{
    if (!folder)
        return false;
    char *path = path_join(folder, name);
    reader->out_of_memory |= !path;
    bool present = path && path_exists(path);
    if (present)
        read_path(reader, path);
    free(path);
    return present;
}

static bool read_configurator_file(Reader *reader)
{
    const char *data_home = environment_get("XDG_DATA_HOME");
    if (data_home)
        return read_if_present(reader, data_home, CONFIGURATOR_FILE);
    return read_if_present(reader, environment_get("HOME"), ".local/share/" CONFIGURATOR_FILE);
}

void read_settings_file(Reader *reader)
{
    const char *chosen = environment_get("VK_LAYER_SETTINGS_PATH");
    if (chosen && !path_is_folder(chosen))
        read_path(reader, chosen);
    else if (!read_if_present(reader, chosen, FILE_NAME) && !read_configurator_file(reader))
        read_if_present(reader, ".", FILE_NAME);
}
