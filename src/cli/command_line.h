// Reads "[--KEY VALUE]... -- APP ARGS..." for the subcommands that run an app.
#pragma once

#include "cli/subcommand.h"
#include "settings/table.h"

typedef struct {
    char *settings[SETTING_COUNT]; // by row of the table; NULL where no flag was given
    char **app;                    // the program and its arguments, ending with NULL
} CommandLine;

// The subcommand's own flags go to `options`. Files are made absolute, and a repeated list grows.
// Gives up on a mistake.
CommandLine command_line_parse(const Subcommand *subcommand, char **arguments, void *options);
void command_line_finish(CommandLine *line);
