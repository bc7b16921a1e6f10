#include "registry/extensions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compare_name(const void *name, const void *extension)
{
    return strcmp(name, ((const Extension *)extension)->name);
}

ExtensionId extension_named(const char *name)
{
    const Extension *found =
        bsearch(name, extension_table, EXTENSION_COUNT, sizeof *extension_table, compare_name);
    return found ? (ExtensionId)(found - extension_table) : EXTENSION_COUNT;
}

bool lists_extension(const VkExtensionProperties *list, uint32_t count, const char *name)
{
    while (count && strcmp(list[count - 1].extensionName, name) != 0)
        count--;
    return count > 0;
}

static bool evaluate(const char **cursor, const bool *available);

static bool evaluate_term(const char **cursor, const bool *available)
{
    if (**cursor == '(') {
        ++*cursor;
        bool value = evaluate(cursor, available);
        ++*cursor;
        return value;
    }
    char name[VK_MAX_EXTENSION_NAME_SIZE];
    int length = (int)strcspn(*cursor, "+,)");
    snprintf(name, sizeof name, "%.*s", length, *cursor);
    *cursor += length;
    ExtensionId id = extension_named(name);
    return id == EXTENSION_COUNT || available[id];
}

// The two operators have equal precedence and bind to the left.
static bool evaluate(const char **cursor, const bool *available)
{
    bool value = evaluate_term(cursor, available);
    while (**cursor == '+' || **cursor == ',') {
        bool both = *(*cursor)++ == '+';
        bool term = evaluate_term(cursor, available);
        value = both ? value && term : value || term;
    }
    return value;
}

bool extension_has_prerequisites(ExtensionId id, const bool *available)
{
    const char *cursor = extension_table[id].depends;
    return evaluate(&cursor, available);
}
