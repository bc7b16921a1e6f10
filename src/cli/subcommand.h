// The words that may follow "vkscope".
#pragma once

#include "util/text.h"

// A flag of one subcommand, beside the settings.
typedef struct {
    const char *name; // without the dashes
    const char *form;
    const char *description;
    // Stores `value` in the subcommand's own options, or adds to `why` and returns false.
    bool (*parse)(void *options, const char *value, Text *why);
} Flag;

typedef struct {
    const char *name;
    const char *usage; // what follows the name
    const char *description;
    const Flag *flags;
    size_t flag_count;
    // Takes the words after the name, ending with NULL. Returns the exit status.
    int (*main)(char **arguments);
} Subcommand;

extern const Subcommand run_subcommand;
extern const Subcommand sweep_subcommand;
extern const Subcommand rules_subcommand;

bool is_help_flag(const char *word);
_Noreturn void exit_with_help(void);
// Returns `status`, or gives up if stdout could not be written.
int finish_output(int status);
