#include "settings/table.h"

#include "settings/values.h"

#define CHOICES(table) \
    { \
        table, sizeof(SettingChoice), COUNT_OF(table) \
    }

static const SettingChoice safety_choices[] = {
    [SAFETY_AUTO] = {"auto",
                     "refuse what could crash or hang a driver; report the rest and let it go on, "
                     "unless the app has asked for WebGPU's model"},
    [SAFETY_ENFORCE] = {"enforce", "refuse the call and raise a validation error"},
    [SAFETY_WARN] = {"warn", "log a warning at once, enter no scope and pass the call on"},
};

static const SettingChoice portability_choices[] = {
    [PORTABILITY_WARN] = {"warn", "one warning for each rule, and a summary"},
    [PORTABILITY_OFF] = {"off", "do not check"},
    [PORTABILITY_ENFORCE] = {"enforce", "treat these rules as safety rules"},
};

static const SettingChoice results_choices[] = {
    [RESULTS_VULKAN] = {"vulkan", "an error code and a null handle"},
    [RESULTS_WEBGPU] = {"webgpu", "VK_SUCCESS and an invalid object"},
};

static const SettingChoice on_error_choices[] = {
    [ON_ERROR_LOG] = {"log", "report it and go on"},
    [ON_ERROR_BREAK] = {"break", "stop in the debugger, at the offending call"},
    [ON_ERROR_ABORT] = {"abort", "abort the process"},
};

static void choose_safety(Settings *settings, size_t choice)
{
    settings->safety = (SafetyMode)choice;
}

static void choose_portability(Settings *settings, size_t choice)
{
    settings->portability = (PortabilityMode)choice;
}

static void choose_results(Settings *settings, size_t choice)
{
    settings->results = (ResultsMode)choice;
}

static void choose_on_error(Settings *settings, size_t choice)
{
    settings->on_error = (OnError)choice;
}

const Setting setting_table[] = {
    {"safety", "Safety rules", SETTING_CHOICE,
     "What happens to a call that Vulkan and WebGPU both forbid.", "auto", CHOICES(safety_choices),
     choose_safety},
    {"portability", "Portability rules", SETTING_CHOICE,
     "What happens to valid Vulkan that WebGPU would refuse.", "warn", CHOICES(portability_choices),
     choose_portability},
    {"results", "Results", SETTING_CHOICE, "What a failed creation returns.", "vulkan",
     CHOICES(results_choices), choose_results},
    {"features", "WebGPU features", SETTING_LIST,
     "The WebGPU features that portability rules may assume, named as in requestDevice.", "none",
     .form = "NAME,...", .example = "shader-f16,float32-filterable", .parse = parse_features},
    {"limits", "WebGPU limits", SETTING_LIST,
     "The WebGPU limits that portability rules may assume, named as in requestDevice.", "none",
     .form = "NAME=N,...", .example = "maxBindGroups=8", .parse = parse_limits},
    {"mute", "Muted rules", SETTING_LIST, "Rules to switch off, by id or by pattern.", "none",
     .form = "RULE,...", .example = "sampler.lod-order,copy.*", .parse = parse_mute},
    {"log_file", "Log file", SETTING_FILE, "Where messages go: a file, stderr or stdout.", "stderr",
     .form = "FILE", .example = "vkscope.log", .parse = parse_log_file},
    {"report_file", "Report file", SETTING_FILE,
     "A JSON Lines report. It is appended to, so processes can share one.", "none", .form = "FILE",
     .example = "report.jsonl", .parse = parse_report_file},
    {"message_limit", "Message limit", SETTING_NUMBER,
     "How many times a rule is shown before the rest are only counted. 0 is no limit.", "10",
     .form = "N", .example = "1", .parse = parse_message_limit},
    {"on_error", "On error", SETTING_CHOICE,
     "What follows a safety warning, or an error that no open scope would capture.", "log",
     CHOICES(on_error_choices), choose_on_error},
    {"memory_budget", "Memory budget", SETTING_QUANTITY,
     "Caps each heap of each device. An allocation past the cap is an out-of-memory error.", "none",
     .form = "SIZE", .example = "64MiB", .parse = parse_memory_budget},
    {"fail", "Injected failures", SETTING_LIST,
     "Makes the process's Nth call of a command fail, or with N+ every call from then on. KIND is "
     "out-of-memory, internal or device-lost.",
     "none", .form = "COMMAND:KIND@N,...", .example = "vkAllocateMemory:out-of-memory@3",
     .parse = parse_faults},
    {"hang_timeout", "Hang timeout", SETTING_QUANTITY,
     "Work that could run, and has not finished by then, loses the device.", "none",
     .form = "DURATION", .example = "2s", .parse = parse_hang_timeout},
};

const Setting *setting_named(const char *key)
{
    size_t index = names_find(NAMES_OF(setting_table), key);
    return index < SETTING_COUNT ? &setting_table[index] : NULL;
}

void setting_add_form(const Setting *setting, Text *text)
{
    if (setting->form)
        text_add(text, setting->form);
    for (size_t i = 0; i < setting->choices.count; i++)
        text_addf(text, "%s%s", i ? "|" : "", names_at(setting->choices, i));
}

void setting_add_variable(const Setting *setting, Text *text)
{
    text_add(text, SETTING_VARIABLE_PREFIX);
    for (const char *letter = setting->key; *letter; letter++)
        text_addf(text, "%c", *letter == '_' ? '_' : *letter - 'a' + 'A');
}

const char *setting_choice_description(const Setting *setting, size_t choice)
{
    return ((const SettingChoice *)setting->choices.rows)[choice].description;
}
