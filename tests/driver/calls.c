// Counting calls, failing them and replacing them.
#include "driver/driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    _Atomic uint64_t count;
    _Atomic uint64_t failing_call;
    _Atomic VkResult failure;
    _Atomic PFN_vkVoidFunction replacement;
} Calls;

atomic_bool watching;
_Atomic uint64_t submitted_command_buffers;
static Calls calls[COMMAND_COUNT];

static struct {
    const char *name;
    PFN_vkVoidFunction function;
} added[8];
static size_t added_count;

void test_driver_reset(void)
{
    reset_config();
    reset_formats();
    memset(calls, 0, sizeof calls);
    added_count = 0;
    submitted_command_buffers = 0;
    watching = true;
}

// Relaxed, so that the driver hides no race from ThreadSanitizer.
VkResult observe_call(CommandId command)
{
    Calls *family = &calls[command_table[command].family];
    uint64_t number = atomic_fetch_add_explicit(&family->count, 1, memory_order_relaxed) + 1;
    VkResult failure = family->failure;
    bool is_due = family->failing_call == TEST_EVERY_CALL || family->failing_call == number;
    return is_due ? failure : VK_SUCCESS;
}

static Calls *calls_named(const char *name)
{
    CommandId command = command_named(name);
    if (command == COMMAND_COUNT) {
        fprintf(stderr, "test driver: there is no command %s\n", name);
        abort();
    }
    return &calls[command_table[command].family];
}

uint64_t test_driver_calls(const char *command)
{
    return calls_named(command)->count;
}

uint64_t test_driver_submitted_command_buffers(void)
{
    return submitted_command_buffers;
}

void test_driver_fail(const char *command, uint64_t nth, VkResult result)
{
    Calls *family = calls_named(command);
    family->failing_call = nth == TEST_EVERY_CALL ? TEST_EVERY_CALL : family->count + nth;
    family->failure = result;
}

PFN_vkVoidFunction test_driver_replace(const char *command, PFN_vkVoidFunction replacement)
{
    CommandId id = command_named(command);
    if (id != COMMAND_COUNT) {
        calls[entry_points[id].canonical].replacement = replacement;
        return entry_points[id].work;
    }
    if (added_count == COUNT_OF(added))
        abort();
    added[added_count].name = command;
    added[added_count++].function = replacement;
    return NULL;
}

PFN_vkVoidFunction replacement_of(CommandId canonical, PFN_vkVoidFunction own)
{
    PFN_vkVoidFunction replacement = calls[canonical].replacement;
    return replacement ? replacement : own;
}

PFN_vkVoidFunction added_command(const char *name)
{
    for (size_t i = 0; i < added_count; i++) {
        if (!strcmp(added[i].name, name))
            return added[i].function;
    }
    return NULL;
}
