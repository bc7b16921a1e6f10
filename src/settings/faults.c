#include "settings/faults.h"

#include "settings/quantity.h"
#include "settings/values.h"

#include <stdlib.h>
#include <string.h>

const char *const fault_kind_names[FAULT_KIND_COUNT] = {
    [FAULT_OUT_OF_MEMORY] = "out-of-memory",
    [FAULT_INTERNAL] = "internal",
    [FAULT_DEVICE_LOST] = "device-lost",
};

bool command_can_fail(CommandId command, FaultKind kind)
{
    static const uint32_t any_of[FAULT_KIND_COUNT] = {
        [FAULT_OUT_OF_MEMORY] = COMMAND_MAY_LACK_HOST_MEMORY | COMMAND_MAY_LACK_DEVICE_MEMORY,
        [FAULT_INTERNAL] = COMMAND_RETURNS_RESULT,
        [FAULT_DEVICE_LOST] = COMMAND_MAY_LOSE_DEVICE,
    };
    uint32_t traits = command_table[command].traits;
    return (traits & any_of[kind]) && !(traits & COMMAND_BYPASSES_LAYERS);
}

static bool parse_command(const char *name, CommandId *command, Text *why)
{
    *command = (CommandId)names_find(NAMES_OF(command_table), name);
    if (*command == COMMAND_COUNT) {
        text_add_quoted(why, name, QUOTED_WORD_LIMIT);
        text_add(why, " is not a Vulkan command.");
        names_suggest(NAMES_OF(command_table), name, why);
    } else if (command_table[*command].traits & COMMAND_BYPASSES_LAYERS) {
        text_addf(why, "%s is answered by the loader, out of a layer's reach.", name);
    } else if (!(command_table[*command].traits & COMMAND_RETURNS_RESULT)) {
        text_addf(why, "%s returns no result, so it cannot fail.", name);
    } else {
        return true;
    }
    text_add(why, " The choices are the commands that return VkResult, such as vkAllocateMemory.");
    return false;
}

static bool parse_kind(const char *name, CommandId command, FaultKind *kind, Text *why)
{
    size_t index = names_find(NAMES_OF(fault_kind_names), name);
    if (index == FAULT_KIND_COUNT) {
        names_refuse(NAMES_OF(fault_kind_names), name, "kind of failure", why);
        return false;
    }
    *kind = (FaultKind)index;
    if (command_can_fail(command, *kind))
        return true;
    text_addf(why, "%s cannot fail with %s. Its choices are", command_table[command].name,
              fault_kind_names[index]);
    const char *separator = " ";
    for (size_t other = 0; other < FAULT_KIND_COUNT; other++) {
        if (command_can_fail(command, (FaultKind)other)) {
            text_addf(why, "%s%s", separator, fault_kind_names[other]);
            separator = ", ";
        }
    }
    text_add(why, ".");
    return false;
}

static bool parse_call(char *call, FaultRequest *request, Text *why)
{
    size_t length = strlen(call);
    request->onwards = length > 0 && call[length - 1] == '+';
    call[length - request->onwards] = '\0';
    if (!parse_count(call, &request->call, why))
        return false;
    if (request->call == 0)
        text_add(why, "calls are counted from 1, so @0 names none.");
    return request->call != 0;
}

static bool parse_fault(char *item, FaultRequest *request, Text *why)
{
    char *colon = strchr(item, ':');
    char *at = colon ? strchr(colon, '@') : NULL;
    if (!at) {
        text_add_quoted(why, item, QUOTED_WORD_LIMIT);
        text_add(
            why,
            " is not COMMAND:KIND@N, such as vkAllocateMemory:out-of-memory@3. KIND is one of ");
        names_list(NAMES_OF(fault_kind_names), why);
        text_add(why, ".");
        return false;
    }
    *colon = *at = '\0';
    CommandId command = COMMAND_COUNT;
    if (!parse_command(word_trim(item, ""), &command, why))
        return false;
    request->family = command_table[command].family;
    return parse_kind(word_trim(colon + 1, ""), command, &request->kind, why) &&
           parse_call(word_trim(at + 1, ""), request, why);
}

ValueVerdict parse_faults(Settings *settings, char *value, Text *why)
{
    size_t most = 1;
    for (const char *character = value; *character; character++)
        most += *character == '@';
    FaultRequest *faults = calloc(most, sizeof(*faults));
    if (!faults)
        return VALUE_OUT_OF_MEMORY;
    uint32_t count = 0;
    for (char *item; (item = next_list_item(&value, "")); count++) {
        if (!parse_fault(item, &faults[count], why)) {
            free(faults);
            return VALUE_REFUSED;
        }
    }
    settings->faults = faults;
    settings->fault_count = count;
    return VALUE_ACCEPTED;
}
