// The vkscope command: picks the subcommand, and answers --help and --version.
#include "cli/message.h"
#include "cli/subcommand.h"
#include "settings/table.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HELP_WIDTH 80

static const Subcommand *const subcommands[] = {&run_subcommand, &sweep_subcommand,
                                                &rules_subcommand};

// Wraps `words` to the width of the help, continuing a line that has reached `column`.
static void print_wrapped(const char *words, int column, int indent)
{
    while (*words) {
        int length = (int)strcspn(words, " ");
        if (column + 1 + length > HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column < indent ? indent - column : 1, "", length, words);
        words += length;
        words += strspn(words, " ");
    }
    putchar('\n');
}

static void print_usage(FILE *out)
{
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        fprintf(out, "%s vkscope %s %s\n", i ? "      " : "usage:", subcommands[i]->name,
                subcommands[i]->usage);
    fputs("       vkscope --help | --version\n", out);
}

static void print_subcommand(const Subcommand *subcommand)
{
    printf("\nvkscope %s\n", subcommand->name);
    print_wrapped(subcommand->description, 0, 2);
    for (size_t i = 0; i < subcommand->flag_count; i++) {
        printf("  --%s %s\n", subcommand->flags[i].name, subcommand->flags[i].form);
        print_wrapped(subcommand->flags[i].description, 0, 6);
    }
}

static void print_setting(const Setting *setting)
{
    char buffer[128];
    Text form = TEXT_IN(buffer);
    setting_add_form(setting, &form);
    fputs("  --", stdout);
    for (const char *letter = setting->key; *letter; letter++)
        putchar(*letter == '_' ? '-' : *letter);
    printf(" %s  (default: %s)\n", form.chars, setting->default_value);
    print_wrapped(setting->description, 0, 6);
    for (size_t i = 0; i < setting->choices.count; i++) {
        int column = printf("        %s", names_at(setting->choices, i));
        print_wrapped(setting_choice_description(setting, i), column, 17);
    }
    if (setting->example)
        printf("      Example: %s\n", setting->example);
}

bool is_help_flag(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

void exit_with_help(void)
{
    print_usage(stdout);
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        print_subcommand(subcommands[i]);
    puts("\nSettings, also read from VKSCOPE_<KEY> and vk_layer_settings.txt");
    for (size_t i = 0; i < SETTING_COUNT; i++)
        print_setting(&setting_table[i]);
    exit(finish_output(EXIT_SUCCESS));
}

int finish_output(int status)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        give_up("cannot write the output: %s", strerror(errno));
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_TROUBLE;
    }
    if (is_help_flag(argv[1]) || strcmp(argv[1], "help") == 0)
        exit_with_help();
    if (strcmp(argv[1], "--version") == 0) {
        puts("vkscope " VKSCOPE_VERSION);
        return finish_output(EXIT_SUCCESS);
    }
    const char *names[COUNT_OF(subcommands)];
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        names[i] = subcommands[i]->name;
    size_t index = names_find(NAMES_OF(names), argv[1]);
    if (index < COUNT_OF(subcommands))
        return subcommands[index]->main(argv + 2);
    char buffer[512];
    Text problem = TEXT_IN(buffer);
    names_refuse(NAMES_OF(names), argv[1], "command", &problem);
    give_up("%s", problem.chars);
}
