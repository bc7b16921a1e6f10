// The environment in which an app runs under the layer.
#pragma once

#include "cli/command_line.h"

typedef struct {
    char **entries; // "NAME=value", ending with NULL
    size_t count;
} AppEnvironment;

// This process's environment, with the layer switched on and the settings of `line`. Gives up if
// the layer is not beside the command.
AppEnvironment app_environment_create(const CommandLine *line);
void app_environment_set(AppEnvironment *environment, const char *name, const char *value);
void app_environment_finish(AppEnvironment *environment);

// `error` is an errno value.
void say_cannot_run(const char *program, int error);
// For what the layer tells the command. Give it to temporary_folder_remove. Gives up on a failure.
char *make_private_folder(void);
