#include "registry/enums.h"

#include "util/text.h"

#include <inttypes.h>
#include <string.h>

const Enumerant *enumerant_find(EnumId id, int64_t value)
{
    const Enumeration *enumeration = &enumerations[id];
    uint32_t low = 0;
    uint32_t high = enumeration->count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        const Enumerant *candidate = &enumeration->values[middle];
        if (candidate->value == value)
            return candidate;
        // Bit 63 sorts last.
        if (enumeration->bitmask ? (uint64_t)candidate->value < (uint64_t)value
                                 : candidate->value < value)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

bool enumerant_is_available(const Enumerant *enumerant, const bool *available)
{
    const ExtensionId *provider = enumerant->providers;
    if (*provider == EXTENSION_COUNT)
        return true;
    while (*provider != EXTENSION_COUNT && !available[*provider])
        provider++;
    return *provider != EXTENSION_COUNT;
}

static void add_bit_names(Text *text, EnumId id, uint64_t mask)
{
    const size_t room = text->capacity - sizeof(" |  | 0x0123456789abcdef");
    uint64_t nameless = 0;
    for (uint64_t rest = mask; rest; rest &= rest - 1) {
        uint64_t bit = rest & -rest;
        const Enumerant *found = enumerant_find(id, (int64_t)bit);
        if (found && text->length + strlen(found->name) <= room)
            text_addf(text, "%s%s", text->length ? " | " : "", found->name);
        else
            nameless |= bit;
    }
    if (nameless)
        text_addf(text, "%s0x%" PRIx64, text->length ? " | " : "", nameless);
}

EnumName enum_name(EnumId id, int64_t value)
{
    EnumName name;
    Text text = TEXT_IN(name.text);
    const Enumerant *found = enumerant_find(id, value);
    if (found)
        text_add(&text, found->name);
    else if (enumerations[id].bitmask && value)
        add_bit_names(&text, id, (uint64_t)value);
    else
        text_addf(&text, "%" PRId64, value);
    return name;
}
