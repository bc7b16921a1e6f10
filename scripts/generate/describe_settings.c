// Writes the settings table out for the manifests, the man page and docs/settings.md.
#include "settings/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLACEHOLDER "%SETTINGS%"

static const char *form_of(const Setting *setting, Text text)
{
    setting_add_form(setting, &text);
    return text.chars;
}

static void write_json_default(FILE *out, const Setting *setting)
{
    bool none = strcmp(setting->default_value, "none") == 0;
    if (setting->kind == SETTING_LIST)
        fputs("[]", out);
    else if (setting->kind == SETTING_NUMBER)
        fprintf(out, "%s, \"range\": {\"min\": 0}", setting->default_value);
    else
        fprintf(out, "\"%s\"", none ? "" : setting->default_value);
}

static void write_json(FILE *out, const Setting *setting)
{
    static const char *const types[] = {
        [SETTING_CHOICE] = "ENUM", [SETTING_LIST] = "LIST",       [SETTING_FILE] = "SAVE_FILE",
        [SETTING_NUMBER] = "INT",  [SETTING_QUANTITY] = "STRING",
    };
    char buffer[64];
    Text variable = TEXT_IN(buffer);
    setting_add_variable(setting, &variable);
    fprintf(out,
            "        {\"key\": \"%s\", \"env\": \"%s\", \"label\": \"%s\", \"type\": \"%s\",\n",
            setting->key, variable.chars, setting->label, types[setting->kind]);
    fprintf(out, "         \"description\": \"%s", setting->description);
    if (setting->example)
        fprintf(out, " Example: %s", setting->example);
    fputs("\",\n", out);
    for (size_t i = 0; i < setting->choices.count; i++) {
        const char *name = names_at(setting->choices, i);
        fprintf(out,
                "%s           {\"key\": \"%s\", \"label\": \"%s\", \"description\": \"%s\"}%s,\n",
                i == 0 ? "         \"flags\": [\n" : "", name, name,
                setting_choice_description(setting, i), i + 1 == setting->choices.count ? "]" : "");
    }
    fputs("         \"default\": ", out);
    write_json_default(out, setting);
    fputs(setting + 1 < setting_table + SETTING_COUNT ? "},\n" : "}\n", out);
}

static void write_markdown(FILE *out, const Setting *setting)
{
    if (setting == setting_table)
        fputs("| Key | Default | Meaning |\n|---|---|---|\n", out);
    fprintf(out, "| `%s` | `%s` | %s", setting->key, setting->default_value, setting->description);
    for (size_t i = 0; i < setting->choices.count; i++)
        fprintf(out, "<br>`%s`: %s", names_at(setting->choices, i),
                setting_choice_description(setting, i));
    if (setting->example)
        fprintf(out, "<br>`%s`, such as `%s`", setting->form, setting->example);
    fputs(" |\n", out);
}

// A plain - would be typeset as a hyphen, which a shell does not take.
static void write_roff(FILE *out, const char *text, bool is_flag)
{
    for (; *text; text++) {
        if (*text == '-' || (is_flag && *text == '_'))
            fputs("\\-", out);
        else
            fputc(*text, out);
    }
}

static void write_man(FILE *out, const Setting *setting)
{
    char form[64];
    fputs(".TP\n.BI \\-\\-", out);
    write_roff(out, setting->key, true);
    fprintf(out, " \" %s\"\n", form_of(setting, TEXT_IN(form)));
    write_roff(out, setting->description, false);
    fprintf(out, "\nThe default is \\fB%s\\fR.\n", setting->default_value);
    for (size_t i = 0; i < setting->choices.count; i++)
        fprintf(out, ".br\n\\fB%s\\fR: %s.\n", names_at(setting->choices, i),
                setting_choice_description(setting, i));
    if (setting->example) {
        fputs("Example: ", out);
        write_roff(out, setting->example, false);
        fputc('\n', out);
    }
}

typedef struct {
    const char *name;
    void (*write)(FILE *out, const Setting *setting);
} Format;

static const Format formats[] = {
    {"json", write_json}, {"markdown", write_markdown}, {"man", write_man}};

static void write_table(FILE *out, const Format *format)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        format->write(out, &setting_table[i]);
}

static FILE *open_or_exit(const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);
    if (!file) {
        perror(path);
        exit(1);
    }
    return file;
}

static bool fill_template(const Format *format, const char *template_path, const char *output_path)
{
    FILE *in = open_or_exit(template_path, "r");
    FILE *out = open_or_exit(output_path, "w");
    char line[1024];
    while (fgets(line, sizeof(line), in)) {
        if (strstr(line, PLACEHOLDER))
            write_table(out, format);
        else
            fputs(line, out);
    }
    bool failed = ferror(in) || ferror(out);
    fclose(in);
    return fclose(out) == 0 && !failed;
}

int main(int argc, char **argv)
{
    size_t format = names_find(NAMES_OF(formats), argc > 1 ? argv[1] : "");
    if (format == COUNT_OF(formats) || (argc != 2 && argc != 4)) {
        fputs("usage: describe_settings json|markdown|man [TEMPLATE OUTPUT]\n", stderr);
        return 2;
    }
    if (argc == 4)
        return fill_template(&formats[format], argv[2], argv[3]) ? 0 : 1;
    write_table(stdout, &formats[format]);
    return 0;
}
