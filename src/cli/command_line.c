#include "cli/command_line.h"

#include "cli/message.h"
#include "platform/path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define PROBLEM_CAPACITY 2048

static _Noreturn void refuse_flag(const Subcommand *subcommand, const char *name)
{
    size_t count = subcommand->flag_count + SETTING_COUNT;
    const char **names = allocated(calloc(count, sizeof(*names)));
    for (size_t i = 0; i < count; i++)
        names[i] =
            i < SETTING_COUNT ? setting_table[i].key : subcommand->flags[i - SETTING_COUNT].name;
    char buffer[PROBLEM_CAPACITY];
    Text problem = TEXT_IN(buffer);
    names_refuse((Names){names, sizeof(*names), count}, name, "flag", &problem);
    free(names);
    give_up("%s: %s", subcommand->name, problem.chars);
}

// The layer's own parser is the judge, so the two cannot disagree.
static void check_setting(const Setting *setting, const char *value, const char *flag)
{
    Settings settings;
    if (!settings_init_from_value(&settings, setting->key, value, flag))
        give_up("out of memory");
    if (settings.complaint_count > 0)
        give_up("%s", settings.complaints[0]);
    settings_finish(&settings);
}

static bool is_default(const Setting *setting, const char *value)
{
    return !*value || words_equal(value, setting->default_value);
}

static bool is_path(const Setting *setting, const char *value)
{
    return setting->kind == SETTING_FILE && !words_equal(value, "stdout") &&
           !words_equal(value, "stderr");
}

static char *value_for_layer(const Setting *setting, const char *earlier, const char *value)
{
    if (is_default(setting, value))
        return allocated(strdup(setting->default_value));
    if (setting->kind == SETTING_LIST && earlier && !is_default(setting, earlier))
        return format_string("%s,%s", earlier, value);
    if (!is_path(setting, value))
        return allocated(strdup(value));
    char *path = path_absolute(value);
    if (!path)
        give_up("cannot find the working folder for %s: %s", value, strerror(errno));
    return path;
}

static void take_setting(CommandLine *line, const Setting *setting, const char *flag,
                         const char *value)
{
    check_setting(setting, value, flag);
    char **stored = &line->settings[setting - setting_table];
    char *earlier = *stored;
    *stored = value_for_layer(setting, earlier, value);
    free(earlier);
}

static void take_flag(CommandLine *line, const Subcommand *subcommand, void *options,
                      const char *flag, const char *value)
{
    const char *name = flag + strspn(flag, "-");
    const Setting *setting = setting_named(name);
    size_t own = names_find((Names){subcommand->flags, sizeof(Flag), subcommand->flag_count}, name);
    if (!setting && own == subcommand->flag_count)
        refuse_flag(subcommand, name);
    if (!value)
        give_up("%s needs a value. See vkscope --help.", flag);
    char buffer[PROBLEM_CAPACITY];
    Text problem = TEXT_IN(buffer);
    if (setting)
        take_setting(line, setting, flag, value);
    else if (!subcommand->flags[own].parse(options, value, &problem))
        give_up("%s: %s", flag, problem.chars);
}

CommandLine command_line_parse(const Subcommand *subcommand, char **arguments, void *options)
{
    CommandLine line = {0};
    while (*arguments && **arguments == '-') {
        char *flag = *arguments++;
        if (strcmp(flag, "--") == 0)
            break;
        if (is_help_flag(flag))
            exit_with_help();
        char *value = strchr(flag, '=');
        if (value)
            *value++ = '\0';
        else if (*arguments && strncmp(*arguments, "--", 2) != 0)
            value = *arguments++;
        take_flag(&line, subcommand, options, flag, value);
    }
    if (!*arguments)
        give_up("no app to run. Usage: vkscope %s %s", subcommand->name, subcommand->usage);
    line.app = arguments;
    return line;
}

void command_line_finish(CommandLine *line)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        free(line->settings[i]);
}
