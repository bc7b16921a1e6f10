// The lives of command buffers. The loader itself reads a command buffer that a call is made on,
// so a freed or null one is only ever passed in a list.
#include "robustness/random/program.h"

static Thing *need_command_pool(void)
{
    Thing *pool = find_thing(KIND_COMMAND_POOL, 0, 0);
    if (pool && !one_in(6))
        return pool;
    VkCommandPoolCreateInfo info = {STYPE(COMMAND_POOL_CREATE_INFO), NULL,
                                    FLAGS(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT),
                                    CHOICE(TEST_FAMILY_GRAPHICS)};
    pool = add_thing(KIND_COMMAND_POOL, 0);
    CREATE(pool, vkCreateCommandPool, &info);
    return pool;
}

static bool can_be_called(const Thing *commands)
{
    return commands && commands->handle && !commands->destroyed;
}

static Thing *need_command_buffer(VkCommandBufferLevel level)
{
    // A primary that is begun again may still be recording, and so is never taken for a secondary.
    Thing *commands = level == VK_COMMAND_BUFFER_LEVEL_PRIMARY ? any_thing(KIND_COMMANDS) : NULL;
    if (can_be_called(commands) && commands->variant == level && one_in(2) &&
        (!holds(&program.in_flight, commands) || mistake(30)))
        return commands;
    commands = add_thing(KIND_COMMANDS, level);
    commands->parent = need_command_pool();
    unite(&commands->needs, &commands->parent->needs);
    VkCommandBufferAllocateInfo info = {STYPE(COMMAND_BUFFER_ALLOCATE_INFO), NULL,
                                        commands->parent->handle, CHOICE(level), 1};
    ONCE(vkAllocateCommandBuffers(program.device, &info, (void *)&commands->handle));
    return commands;
}

Thing *begin_recording(const VkCommandBufferInheritanceInfo *inheritance, bool continues_pass)
{
    Thing *commands = need_command_buffer(inheritance ? VK_COMMAND_BUFFER_LEVEL_SECONDARY
                                                      : VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    if (!can_be_called(commands))
        return NULL;
    commands->spent = false;
    commands->usage = inheritance ? VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT
                                  : ONE_OF(0, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
                                           VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    commands->usage |= continues_pass ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0;
    commands->usage = FLAGS(commands->usage);
    // The Khronos layer reads what Vulkan ignores in a secondary that does not continue a pass.
    static const VkCommandBufferInheritanceInfo plain = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO)};
    if (program.has_khronos &&
        !(commands->usage & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT))
        inheritance = &plain;
    VkCommandBufferBeginInfo info = {STYPE(COMMAND_BUFFER_BEGIN_INFO), NULL, commands->usage,
                                     OPTIONAL(inheritance)};
    CALL(vkBeginCommandBuffer(commands->handle, &info));
    return commands;
}

void execute_secondary(Thing *commands, Thing *secondary)
{
    CALL(vkEndCommandBuffer(secondary->handle));
    VkCommandBuffer handle = use(commands, secondary);
    CALL(vkCmdExecuteCommands(commands->handle, 1, &handle));
}

static void record_outside_pass(Thing *commands)
{
    // The Khronos layer 1.3.239 deadlocks on queries in a buffer that is pending twice.
    bool is_shared = commands->usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
    if (one_in(3) && !(is_shared && program.has_khronos))
        record_queries(commands);
    else if (program.runs_shaders && one_in(4))
        record_dispatch(commands);
    else if (program.runs_shaders && mistake(4))
        record_draws(commands, below(PASS_VARIANTS));
    else
        record_transfer(commands);
}

static void record_secondary(Thing *commands)
{
    Thing *secondary = begin_recording(
        &(VkCommandBufferInheritanceInfo){STYPE(COMMAND_BUFFER_INHERITANCE_INFO)}, false);
    if (!secondary)
        return;
    (mistake(8) ? record_pass : record_outside_pass)(secondary);
    execute_secondary(commands, secondary);
}

Thing *record_commands(void)
{
    Thing *commands = begin_recording(NULL, false);
    if (!commands)
        return NULL;
    for (uint32_t parts = 1 + below(2); parts > 0; parts--) {
        if (one_in(3))
            record_pass(commands);
        else if (one_in(6))
            record_secondary(commands);
        else
            record_outside_pass(commands);
        // Resources can be lost in the middle of a recording too.
        Thing *victim =
            mistake(10) ? any_thing(KIND_PIPELINE + below(KIND_FENCE - KIND_PIPELINE)) : NULL;
        if (victim)
            destroy_thing(victim);
    }
    CALL(vkEndCommandBuffer(commands->handle));
    if (mistake(4))
        record_transfer(commands);
    return commands;
}

void reset_some_commands(void)
{
    Thing *commands = any_thing(KIND_COMMANDS);
    if (!can_be_called(commands))
        return;
    Thing *reset = one_in(2) ? commands : commands->parent;
    if (holds(&program.in_flight, reset) && !mistake(100))
        return;
    if (reset == commands)
        CALL(vkResetCommandBuffer(commands->handle, FLAGS(0)));
    else
        CALL(vkResetCommandPool(program.device, HANDLE(reset), FLAGS(0)));
    if (!mistake(100)) {
        commands->spent = true;
        spend_users(reset);
    }
}
