#include "errors/cause.h"

#include "errors/vuid.h"
#include "util/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// Longer chains skip to their root, so that a line of derived objects holds bounded memory.
enum {
    MAX_DEPTH = 16
};

static Cause without_memory = {
    .rule = RULE_DRIVER_OUT_OF_MEMORY,
    .type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT,
    .result = VK_ERROR_OUT_OF_HOST_MEMORY,
    .command = (CommandId)COMMAND_COUNT_WITH_OWN,
    .text = "the layer ran out of host memory",
};

const char *command_name(CommandId command)
{
    static const char *const own[] = {
        "vkPushErrorScopeEXT",
        "vkPopErrorScopeEXT",
        "vkSetUncapturedErrorCallbackEXT",
        "vkSetDeviceLostCallbackEXT",
        "vkGetDeviceLostInfoEXT",
        "vkInjectErrorEXT",
        "vkLoseDeviceEXT",
        "vkGetShaderCompilationInfoEXT",
    };
    return command < COMMAND_COUNT ? command_table[command].name : own[command - COMMAND_COUNT];
}

Cause *cause_without_memory(void)
{
    return &without_memory;
}

Cause *cause_create(RuleId rule, CommandId command)
{
    Cause *cause = calloc(1, sizeof *cause);
    if (cause) {
        atomic_init(&cause->references, 1);
        cause->rule = rule;
        cause->type = VK_ERROR_TYPE_VALIDATION_EXT;
        cause->result = VK_ERROR_VALIDATION_FAILED_EXT;
        cause->command = command;
    }
    return cause;
}

static const Cause *root_of(const Cause *cause)
{
    while (cause->deeper)
        cause = cause->deeper;
    return cause;
}

Cause *cause_create_above(Cause *deeper, CommandId command)
{
    Cause *cause = cause_create(deeper->rule, command);
    if (cause) {
        cause->deeper = cause_retain(deeper->depth < MAX_DEPTH ? deeper : (Cause *)root_of(deeper));
        cause->depth = cause->deeper->depth + 1;
    }
    return cause;
}

Cause *cause_retain(Cause *cause)
{
    if (cause != &without_memory)
        atomic_fetch_add_explicit(&cause->references, 1, memory_order_relaxed);
    return cause;
}

void cause_release(Cause *cause)
{
    while (cause && cause != &without_memory &&
           atomic_fetch_sub_explicit(&cause->references, 1, memory_order_acq_rel) == 1) {
        Cause *deeper = cause->deeper;
        free(cause);
        cause = deeper;
    }
}

void cause_take_tag(Cause *cause)
{
    const char *end = cause->text[0] == '{' ? strchr(cause->text, '}') : NULL;
    if (!end)
        return;
    Text tag = TEXT_IN(cause->tag);
    text_addf(&tag, "%.*s", (int)(end - cause->text - 1), cause->text + 1);
    memmove(cause->text, end + 1, strlen(end));
}

// A check without a tag stands for the VUID of its rule's row, if the rule has only one.
static const char *tag_of(const Cause *root)
{
    // What was cut off may have been the right one.
    if (root->tag[0] || root->has_no_vuid)
        return strlen(root->tag) + 1 < sizeof root->tag ? root->tag : "";
    const char *cited = rules[root->rule].vuids;
    const char *ending = strchr(cited, ',') ? NULL : strrchr(cited, '-');
    return ending && isdigit((unsigned char)ending[1]) ? ending + 1 : "";
}

static void add_vuid(Text *text, const Cause *root)
{
    VuidName vuid = vuid_choose(root->command, tag_of(root), root->text);
    if (vuid.text[0])
        text_addf(text, "\n  %s", vuid.text);
}

static void add_line(Text *text, const Cause *cause, bool of_this_call)
{
    if ((of_this_call && !cause->place[0]) || cause == &without_memory)
        text_addf(text, "\n  %s", cause->text);
    else
        text_addf(text, "\n  in %s%s: %s", command_name(cause->command), cause->place, cause->text);
}

static const char *headline(const Cause *cause)
{
    if (cause->standing == STANDING_WARNING) {
        bool portability = rules[cause->rule].rule_class == RULE_CLASS_PORTABILITY;
        return portability ? "portability warning" : "validation warning";
    }
    if (cause->type == VK_ERROR_TYPE_OUT_OF_MEMORY_EXT)
        return "out-of-memory error";
    return cause->type == VK_ERROR_TYPE_INTERNAL_EXT ? "internal error" : "validation error";
}

void cause_describe(const Cause *cause, CommandId command, const char *subject,
                    char message[VK_MAX_ERROR_MESSAGE_SIZE_EXT])
{
    static const char gap[] = "\n  ...";
    const Cause *root = root_of(cause);
    char ending_buffer[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    Text ending = TEXT_IN(ending_buffer);
    add_line(&ending, root, root == cause && root->command == command);
    add_vuid(&ending, root);
    if (cause->standing == STANDING_LET_THROUGH)
        text_add(&ending, "\n  not refused: safety=auto lets this mistake through to the driver");

    Text text = text_in(message, VK_MAX_ERROR_MESSAGE_SIZE_EXT);
    text_addf(&text, "%s [%s] in %s%s%s", headline(cause), rules[cause->rule].id,
              command_name(command), *subject ? " on " : "", subject);
    for (const Cause *link = cause; link != root; link = link->deeper) {
        char line_buffer[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
        Text line = TEXT_IN(line_buffer);
        add_line(&line, link, link == cause && link->command == command);
        if (text.length + line.length + sizeof gap + ending.length > text.capacity) {
            text_add(&text, gap);
            break;
        }
        text_add(&text, line.chars);
    }
    text_add(&text, ending.chars);
}
