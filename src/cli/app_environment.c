#include "cli/app_environment.h"

#include "cli/message.h"
#include "platform/environment.h"
#include "platform/path.h"
#include "platform/temporary_folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// Under the folder that holds bin/, in an installed tree and a build tree alike.
#define SEARCH_FOLDER "share/vkscope"
#define MANIFEST_FOLDER SEARCH_FOLDER "/vulkan/implicit_layer.d"
#define MANIFEST MANIFEST_FOLDER "/VkLayer_vkscope_webgpu.json"
#define LIBRARY "lib/libVkLayer_vkscope_webgpu.so"

static void append(AppEnvironment *environment, char *entry)
{
    environment->entries =
        allocated(realloc(environment->entries, (environment->count + 2) * sizeof(char *)));
    environment->entries[environment->count++] = entry;
    environment->entries[environment->count] = NULL;
}

static bool has_name(const char *entry, const char *name)
{
    size_t length = strlen(name);
    return strncmp(entry, name, length) == 0 && entry[length] == '=';
}

void app_environment_set(AppEnvironment *environment, const char *name, const char *value)
{
    char *entry = format_string("%s=%s", name, value);
    for (size_t i = 0; i < environment->count; i++) {
        if (has_name(environment->entries[i], name)) {
            free(environment->entries[i]);
            environment->entries[i] = entry;
            return;
        }
    }
    append(environment, entry);
}

static void require_file(const char *prefix, const char *name)
{
    char *path = allocated(path_join(prefix, name));
    if (!path_exists(path))
        give_up("cannot find %s. Keep bin, lib and share together, and link to the command instead "
                "of copying it.",
                path);
    free(path);
}

static char *find_prefix(void)
{
    char *prefix = path_of_program_folder();
    if (!prefix)
        give_up("cannot tell where the command is installed: %s", strerror(errno));
    char *last_slash = strrchr(prefix, '/');
    if (last_slash)
        *last_slash = '\0';
    if (strchr(prefix, ':'))
        give_up(
            "the Vulkan loader cannot search %s, because the name holds a colon. Move the folder.",
            prefix);
    require_file(prefix, MANIFEST);
    require_file(prefix, LIBRARY);
    return prefix;
}

static void search_first(AppEnvironment *environment, const char *name, const char *prefix,
                         const char *folder, const char *rest)
{
    char *list = format_string("%s/%s:%s", prefix, folder, rest);
    app_environment_set(environment, name, list);
    free(list);
}

// The loader stacks implicit layers in the order in which it finds them.
static void put_layer_on_top(AppEnvironment *environment)
{
    char *prefix = find_prefix();
    const char *folders = environment_get("XDG_CONFIG_DIRS");
    search_first(environment, "XDG_CONFIG_DIRS", prefix, SEARCH_FOLDER,
                 folders ? folders : "/etc/xdg");
    // In newer loaders the first of these replaces the search, and the second goes before it.
    static const char *const lists[] = {"VK_IMPLICIT_LAYER_PATH", "VK_ADD_IMPLICIT_LAYER_PATH"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        folders = environment_get(lists[i]);
        if (folders)
            search_first(environment, lists[i], prefix, MANIFEST_FOLDER, folders);
    }
    free(prefix);
}

static void keep_other_explicit_layers(AppEnvironment *environment, const char *layers)
{
    char *names = allocated(strdup(layers));
    size_t capacity = strlen(layers) + 1;
    Text others = text_in(allocated(malloc(capacity)), capacity);
    for (char *rest = names; rest;) {
        const char *name = strsep(&rest, ":");
        if (strcmp(name, LAYER_NAME) != 0)
            text_addf(&others, "%s%s", others.length ? ":" : "", name);
    }
    if (others.length)
        app_environment_set(environment, "VK_INSTANCE_LAYERS", others.chars);
    free(others.chars);
    free(names);
}

// Of two enabled manifests with one name, loader 1.3.239 takes the one it finds last. So the
// command's manifest has a switch of its own, and those of any installed copy are taken away.
static AppEnvironment inherit_without_switches(void)
{
    AppEnvironment environment = {0};
    for (char *const *entry = environment_entries(); *entry; entry++) {
        if (!has_name(*entry, "VKSCOPE_ENABLE") && !has_name(*entry, "VK_INSTANCE_LAYERS"))
            append(&environment, allocated(strdup(*entry)));
    }
    const char *layers = environment_get("VK_INSTANCE_LAYERS");
    if (layers)
        keep_other_explicit_layers(&environment, layers);
    return environment;
}

AppEnvironment app_environment_create(const CommandLine *line)
{
    AppEnvironment environment = inherit_without_switches();
    put_layer_on_top(&environment);
    app_environment_set(&environment, "VKSCOPE_COMMAND_ENABLE", "1");
    if (getenv("VKSCOPE_DISABLE"))
        say("VKSCOPE_DISABLE is set, so the app runs without the layer.");
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        char buffer[64];
        Text name = TEXT_IN(buffer);
        setting_add_variable(&setting_table[i], &name);
        if (line->settings[i])
            app_environment_set(&environment, name.chars, line->settings[i]);
    }
    return environment;
}

void app_environment_finish(AppEnvironment *environment)
{
    for (size_t i = 0; i < environment->count; i++)
        free(environment->entries[i]);
    free(environment->entries);
}

void say_cannot_run(const char *program, int error)
{
    bool is_here = error == ENOENT && !strchr(program, '/') && path_exists(program);
    say("cannot run %s: %s.%s", program, strerror(error),
        is_here ? " For a program in this folder, put ./ before its name." : "");
}

char *make_private_folder(void)
{
    char *folder = temporary_folder_create();
    if (!folder)
        give_up("cannot make a temporary folder: %s. Set TMPDIR to a folder that can be written.",
                strerror(errno));
    return folder;
}
