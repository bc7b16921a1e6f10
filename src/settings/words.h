// Compares names as people type them: in any letter case, and with - or _.
#pragma once

#include "util/text.h"

#include <stdbool.h>
#include <stddef.h>

bool words_equal(const char *a, const char *b);
// What follows `prefix` in `word`, or NULL if `word` starts otherwise.
const char *word_after(const char *word, const char *prefix);
// In `pattern`, * stands for any run of characters and ? for one.
bool word_matches(const char *word, const char *pattern);
// The number of insertions, deletions, changes and swaps between two words. SIZE_MAX if one is
// long.
size_t word_distance(const char *a, const char *b);

// Removes blanks, and any of `also`, from both ends in place.
char *word_trim(char *word, const char *also);

// The names of the rows of a table. Each row starts with a `const char *`.
typedef struct {
    const void *rows;
    size_t row_size;
    size_t count;
} Names;

#define NAMES_OF(table) ((Names){table, sizeof((table)[0]), COUNT_OF(table)})

const char *names_at(Names names, size_t index);
// Returns names.count if `word` is none of them.
size_t names_find(Names names, const char *word);
// Adds ` Did you mean NAME?` if a name is near enough to `word`.
void names_suggest(Names names, const char *word, Text *text);
// Adds the names, separated by commas.
void names_list(Names names, Text *text);
// Adds a sentence that `word` is no `noun`, a suggestion and the choices.
void names_refuse(Names names, const char *word, const char *noun, Text *text);

// How much of a user's word a message repeats.
#define QUOTED_WORD_LIMIT 80
