#include "faults/injection.h"

#include "faults/trace.h"

#include <stdatomic.h>

static atomic_uint_fast64_t calls_by_family[COMMAND_COUNT];

bool injection_is_wanted(const Settings *settings)
{
    return trace_start() || settings->fault_count > 0;
}

static VkResult result_of(FaultKind kind, CommandId command)
{
    if (kind == FAULT_DEVICE_LOST)
        return VK_ERROR_DEVICE_LOST;
    if (kind == FAULT_INTERNAL)
        return VK_ERROR_UNKNOWN;
    return command_table[command].traits & COMMAND_MAY_LACK_DEVICE_MEMORY
               ? VK_ERROR_OUT_OF_DEVICE_MEMORY
               : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static const FaultRequest *find_fault(const Settings *settings, CommandId family, uint64_t call)
{
    for (uint32_t i = 0; i < settings->fault_count; i++) {
        const FaultRequest *fault = &settings->faults[i];
        if (fault->family == family && (fault->onwards ? call >= fault->call : call == fault->call))
            return fault;
    }
    return NULL;
}

VkResult injection_next(const Settings *settings, CommandId command)
{
    if (!(command_table[command].traits & COMMAND_RETURNS_RESULT))
        return VK_SUCCESS;
    CommandId family = command_table[command].family;
    uint64_t call = atomic_fetch_add(&calls_by_family[family], 1) + 1;
    const FaultRequest *fault = find_fault(settings, family, call);
    trace_call(command, call, fault != NULL);
    return fault ? result_of(fault->kind, command) : VK_SUCCESS;
}
