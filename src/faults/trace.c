#include "faults/trace.h"

#include "platform/append_file.h"
#include "platform/call_stack.h"
#include "platform/environment.h"
#include "platform/lifetime.h"
#include "util/text.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <string.h>

// A site that finds no room is written again, and the command drops the repeats.
#define SITES_REMEMBERED 8192
#define LONGEST_PROBE 64
#define LINE_CAPACITY 4096

static AppendFile file;
static atomic_bool tracing;
static bool lists_calls;

static bool is_named(const char *module, const char *const *prefixes)
{
    const char *slash = strrchr(module, '/');
    const char *name = slash ? slash + 1 : module;
    while (*prefixes && strncmp(name, *prefixes, strlen(*prefixes)) != 0)
        prefixes++;
    return *prefixes != NULL;
}

static void write_event(TraceEvent event, const char *command, uint64_t number, const void *address)
{
    CodePlace place = address ? code_place(address) : (CodePlace){""};
    char line[LINE_CAPACITY];
    Text text = TEXT_IN(line);
    text_addf(&text, "%c\t%" PRId64 "\t%s\t%" PRIu64 "\t%" PRIu64 "\t%.200s\t%s", event,
              process_id(), command, number, place.offset,
              address ? code_exported_name(address) : "", place.module);
    for (char *newline = strchr(line, '\n'); newline; newline = strchr(newline, '\n'))
        *newline = '?';
    append_file_write_line(&file, line);
}

// The blame for an abort, or for a bad pointer in memcpy, goes to the caller.
static void note_crash(int signal, const CallStack *stack)
{
    static const char *const runtimes[] = {"libc.so",  "libc-",    "libpthread", "libstdc++",
                                           "libc++",   "libgcc_s", "libasan",    "libubsan",
                                           "ld-linux", NULL};
    const void *culprit = NULL;
    for (size_t i = 0; stack && i < stack->count && !culprit; i++) {
        if (!is_named(code_place(stack->addresses[i]).module, runtimes))
            culprit = stack->addresses[i];
    }
    bool in_layer = culprit && code_place(culprit).is_own;
    write_event(in_layer ? TRACE_CRASH_IN_LAYER : TRACE_CRASH, "", (uint64_t)signal, culprit);
}

bool trace_start(void)
{
    const char *path = environment_is_untrusted() ? NULL : environment_get(TRACE_FILE_VARIABLE);
    if (!path)
        return false;
    process_lock();
    bool first = !tracing && append_file_open(&file, path) == 0;
    if (first) {
        lists_calls = environment_get(TRACE_CALLS_VARIABLE) != NULL;
        tracing = true;
    }
    process_unlock();
    if (first)
        crash_handler_set(note_crash);
    return tracing;
}

// The first frame outside the loader and the layers.
static const void *find_call_site(void)
{
    static const char *const go_betweens[] = {"libvulkan.so", "libVkLayer", "librenderdoc",
                                              "libMangoHud", NULL};
    CallStack stack;
    call_stack_capture(&stack);
    bool reached_layer = false; // a sanitizer's frames come before it
    for (size_t i = 0; i < stack.count; i++) {
        CodePlace place = code_place(stack.addresses[i]);
        reached_layer |= place.is_own;
        if (reached_layer && !place.is_own && !is_named(place.module, go_betweens))
            return stack.addresses[i];
    }
    return NULL;
}

static bool is_new_site(CommandId command, const void *address)
{
    static _Atomic uint64_t seen[SITES_REMEMBERED];
    uint64_t key = (uint64_t)(uintptr_t)address * COMMAND_COUNT + command + 1;
    uint64_t start = key * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    for (uint64_t slot = start; slot < start + LONGEST_PROBE; slot++) {
        uint64_t found = 0;
        if (atomic_compare_exchange_strong(&seen[slot % SITES_REMEMBERED], &found, key))
            return true;
        if (found == key)
            return false;
    }
    return true;
}

void trace_call(CommandId command, uint64_t number, bool injected)
{
    if (!tracing || !(injected || lists_calls))
        return;
    const void *site = find_call_site();
    if (injected || is_new_site(command, site))
        write_event(injected ? TRACE_INJECTED : TRACE_CALL, command_table[command].name, number,
                    site);
}
