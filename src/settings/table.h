// The one list of settings. The parser, the manifests, --help and the docs all come from it.
#pragma once

#include "settings/settings.h"
#include "settings/words.h"

#define LAYER_NAME "VK_LAYER_VKSCOPE_webgpu"
// A key follows one of these in a settings file and in the environment.
#define SETTING_FILE_PREFIX "vkscope_webgpu."
#define SETTING_VARIABLE_PREFIX "VKSCOPE_"
#define SETTING_SDK_VARIABLE_PREFIX "VK_VKSCOPE_WEBGPU_"
// Sets run_by_command.
#define COMMAND_RUN_VARIABLE "VKSCOPE_COMMAND_RUN"
// Sets command_report_file.
#define COMMAND_REPORT_VARIABLE "VKSCOPE_COMMAND_REPORT"

#define SETTING_COUNT 13

typedef enum {
    SETTING_CHOICE,
    SETTING_LIST,
    SETTING_FILE,
    SETTING_NUMBER,
    SETTING_QUANTITY, // a number and its unit
} SettingKind;

typedef enum {
    VALUE_ACCEPTED,
    VALUE_REFUSED,
    VALUE_OUT_OF_MEMORY,
} ValueVerdict;

typedef struct {
    const char *name;
    const char *description;
} SettingChoice;

// May cut `value` up. A refusal changes no setting, and adds its cause and the choices to `why`.
typedef ValueVerdict ValueParser(Settings *settings, char *value, Text *why);

typedef struct {
    const char *key;
    const char *label;
    SettingKind kind;
    const char *description;
    const char *default_value; // accepted as a value too
    // A SETTING_CHOICE has rows of SettingChoice, in the order of its enum.
    Names choices;
    void (*choose)(Settings *settings, size_t choice);
    // The other kinds.
    const char *form;
    const char *example;
    ValueParser *parse;
} Setting;

extern const Setting setting_table[SETTING_COUNT];

// NULL if there is none.
const Setting *setting_named(const char *key);
// Adds "a|b|c", or a form such as "FILE".
void setting_add_form(const Setting *setting, Text *text);
// Adds the setting's environment variable, such as VKSCOPE_LOG_FILE.
void setting_add_variable(const Setting *setting, Text *text);
const char *setting_choice_description(const Setting *setting, size_t choice);
