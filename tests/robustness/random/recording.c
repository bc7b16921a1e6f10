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
        (!is_in_flight(commands) || mistake(30)))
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
    commands->in_pass = continues_pass;
    forget_layouts(commands);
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
    take_on_layouts(commands, secondary);
    commands->quirks |= secondary->quirks & QUIRK_MAY_NOT_RUN;
    VkCommandBuffer handle = use(commands, secondary);
    CALL(vkCmdExecuteCommands(commands->handle, 1, &handle));
}

static void record_outside_pass(Thing *commands)
{
    // The Khronos layer 1.3.239 deadlocks on queries in a buffer that is pending twice.
    bool is_shared = commands->usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
    // It also overlooks an event that a secondary sets.
    bool may_set_events =
        commands->variant == VK_COMMAND_BUFFER_LEVEL_PRIMARY || !has_oldest_khronos();
    if (one_in(4) && !(is_shared && program.has_khronos))
        record_queries(commands);
    else if (program.runs_shaders && one_in(3))
        record_dispatch(commands);
    else if (one_in(5))
        (one_in(2) && may_set_events ? record_event : record_buffer_barrier)(commands);
    else if (program.runs_shaders && mistake(4))
        record_draws(commands, below(PASS_VARIANTS));
    else
        record_transfer(commands);
}

static void begin_label(const Thing *commands)
{
    VkDebugUtilsLabelEXT label = {STYPE(DEBUG_UTILS_LABEL_EXT), .pLabelName = "part"};
    ONCE(vkCmdBeginDebugUtilsLabelEXT(commands->handle, &label));
}

static void end_label(const Thing *commands)
{
    ONCE(vkCmdEndDebugUtilsLabelEXT(commands->handle));
}

static void record_secondary(Thing *commands)
{
    Thing *secondary = begin_recording(
        &(VkCommandBufferInheritanceInfo){STYPE(COMMAND_BUFFER_INHERITANCE_INFO)}, false);
    if (!secondary)
        return;
    bool has_label = one_in(2);
    if (has_label)
        begin_label(secondary);
    (mistake(8) ? record_pass : record_outside_pass)(secondary);
    if (has_label != certain_mistake(30, "label.secondary-balanced"))
        end_label(secondary);
    execute_secondary(commands, secondary);
}

Thing *record_commands(void)
{
    Thing *commands = begin_recording(NULL, false);
    if (!commands)
        return NULL;
    bool has_label = one_in(4);
    if (has_label)
        begin_label(commands);
    for (uint32_t parts = 1 + below(2); parts > 0; parts--) {
        if (one_in(3))
            record_pass(commands);
        else if (one_in(5))
            record_secondary(commands);
        else
            record_outside_pass(commands);
        // Resources can be lost in the middle of a recording too.
        Thing *victim =
            mistake(10) ? any_thing(KIND_PIPELINE + below(KIND_FENCE - KIND_PIPELINE)) : NULL;
        if (victim)
            destroy_thing(victim);
    }
    if (has_label)
        end_label(commands);
    // Only a submit can tell. Mesa would by then have counted its labels down past 0.
    if (program.test->on_test_driver && certain_mistake(4, "label.queue-underflow"))
        end_label(commands);
    VkResult result = VK_ERROR_UNKNOWN;
    CALL(result = vkEndCommandBuffer(commands->handle));
    // To bind an unwritten descriptor is valid, but crashes that driver.
    if (result == VK_SUCCESS && program.may_bind_unwritten && on_oldest_lavapipe())
        halt_calls(true);
    program.may_bind_unwritten = false;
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
    if (is_in_flight(reset) && !mistake(100))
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
