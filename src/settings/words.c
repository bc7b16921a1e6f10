#include "settings/words.h"

#include <stdint.h>
#include <string.h>

#define LONGEST_COMPARED_WORD 96

// Not tolower(), which follows the app's locale.
static int fold(char character)
{
    if (character >= 'A' && character <= 'Z')
        return character - 'A' + 'a';
    return character == '-' ? '_' : character;
}

const char *word_after(const char *word, const char *prefix)
{
    for (; *prefix; word++, prefix++) {
        if (fold(*word) != fold(*prefix))
            return NULL;
    }
    return word;
}

bool words_equal(const char *a, const char *b)
{
    const char *rest = word_after(a, b);
    return rest && !*rest;
}

bool word_matches(const char *word, const char *pattern)
{
    const char *after_star = NULL;
    const char *retry = NULL;
    while (*word) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = word;
        } else if (*pattern == '?' || fold(*pattern) == fold(*word)) {
            pattern++;
            word++;
        } else if (after_star) {
            pattern = after_star;
            word = ++retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

size_t word_distance(const char *a, const char *b)
{
    size_t a_length = strnlen(a, LONGEST_COMPARED_WORD);
    size_t b_length = strnlen(b, LONGEST_COMPARED_WORD);
    if (a_length == LONGEST_COMPARED_WORD || b_length == LONGEST_COMPARED_WORD)
        return SIZE_MAX;
    size_t rows[3][LONGEST_COMPARED_WORD] = {0};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            size_t changed = above[j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            size_t resized = MIN(above[j], row[j - 1]) + 1;
            row[j] = MIN(changed, resized);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                row[j] = MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

static bool is_trimmed(char character, const char *also)
{
    return character && (strchr(" \t\r\n\f\v", character) || strchr(also, character));
}

char *word_trim(char *word, const char *also)
{
    while (is_trimmed(*word, also))
        word++;
    size_t length = strlen(word);
    while (length > 0 && is_trimmed(word[length - 1], also))
        length--;
    word[length] = '\0';
    return word;
}

const char *names_at(Names names, size_t index)
{
    return *(const char *const *)((const char *)names.rows + index * names.row_size);
}

size_t names_find(Names names, const char *word)
{
    size_t index = 0;
    while (index < names.count && !words_equal(word, names_at(names, index)))
        index++;
    return index;
}

void names_suggest(Names names, const char *word, Text *text)
{
    const char *nearest = NULL;
    size_t too_far = strlen(word) / 3 + 2;
    for (size_t i = 0; i < names.count; i++) {
        size_t distance = word_distance(word, names_at(names, i));
        if (distance < too_far) {
            too_far = distance;
            nearest = names_at(names, i);
        }
    }
    if (nearest)
        text_addf(text, " Did you mean %s?", nearest);
}

void names_list(Names names, Text *text)
{
    for (size_t i = 0; i < names.count; i++)
        text_addf(text, "%s%s", i ? ", " : "", names_at(names, i));
}

void names_refuse(Names names, const char *word, const char *noun, Text *text)
{
    text_add_quoted(text, word, QUOTED_WORD_LIMIT);
    text_addf(text, " is not a %s.", noun);
    names_suggest(names, word, text);
    text_add(text, " The choices are ");
    names_list(names, text);
    text_add(text, ".");
}
