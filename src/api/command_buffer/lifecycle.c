#include "api/command_buffer/lifecycle.h"

#include "api/descriptor/descriptor_set.h"
#include "api/draw/draw_state.h"
#include "api/query/query_state.h"
#include "api/render_pass/pass_start.h"
#include "core/walk.h"

#include <string.h>

typedef struct {
    CommandBuffer record;
    struct {
        DrawState draw;
        Bindings bindings;
        PassState pass;
        QueryState queries;
    } parts;
} WholeCommandBuffer;

static void link_parts(Device *device, Object *object)
{
    WholeCommandBuffer *whole = (WholeCommandBuffer *)object;
    whole->record.device = device;
    whole->record.draw = &whole->parts.draw;
    whole->record.bindings = &whole->parts.bindings;
    whole->record.pass = &whole->parts.pass;
    whole->record.queries = &whole->parts.queries;
}

static void forget_state(Object *object, Doubts state)
{
    WholeCommandBuffer *whole = (WholeCommandBuffer *)object;
    for (BindPoint point = 0; state & DOUBT_PIPELINE && point < BIND_POINT_COUNT; point++)
        draw_state_bind_pipeline(&whole->parts.draw, point, NULL);
    if (state & DOUBT_PASS)
        pass_end(&whole->record);
}

static void hand_over_findings(CommandBuffer *commands)
{
    if (!commands->recording.has_findings)
        return;
    for (size_t i = 0; i < RULE_PORTABILITY_COUNT; i++) {
        if (commands->findings[i])
            report_count(commands->device->report, (RuleId)(RULE_FIRST_PORTABILITY + i),
                         commands->findings[i]);
    }
    memset(commands->findings, 0, sizeof commands->findings);
    commands->recording.has_findings = false;
}

void command_buffer_init(CommandBuffer *commands, const CommandPool *pool,
                         VkCommandBufferLevel level)
{
    commands->level = level;
    commands->pool_flags = pool->flags;
    commands->queue_family = pool->queue_family;
    commands->situation = SITUATION_NOT_RECORDING;
    commands->recording_number = 1;
    commands->queue_flags = commands->device->queue_families[pool->queue_family].queueFlags;
    if (commands->queue_flags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT))
        commands->queue_flags |= VK_QUEUE_TRANSFER_BIT;
}

void command_buffer_reset(CommandBuffer *commands)
{
    commands->open_in_driver = false;
    if (commands->lifecycle == LIFECYCLE_INITIAL)
        return;
    hand_over_findings(commands);
    cause_release(commands->error);
    commands->error = NULL;
    use_set_clear(&commands->uses);
    arena_reset(&commands->arena);
    memset(&commands->recording, 0, sizeof commands->recording);
    WholeCommandBuffer *whole = (WholeCommandBuffer *)commands;
    memset(&whole->parts, 0, sizeof whole->parts);
    commands->recording_number++;
    commands->lifecycle = LIFECYCLE_INITIAL;
    commands->situation = SITUATION_NOT_RECORDING;
}

void command_buffer_begin(CommandBuffer *commands, VkCommandBufferUsageFlags usage)
{
    command_buffer_reset(commands);
    commands->lifecycle = LIFECYCLE_RECORDING;
    commands->situation = SITUATION_OUTSIDE_PASS;
    commands->recording.usage = usage;
    commands->recording.last_retired = atomic_load(&commands->device->last_retired);
    commands->recording.retired_seen = commands->recording.last_retired;
    commands->open_in_driver = true;
    report_recording_begun(commands->device->report);
}

void command_buffer_end(CommandBuffer *commands)
{
    hand_over_findings(commands);
    commands->lifecycle = commands->error ? LIFECYCLE_INVALID : LIFECYCLE_EXECUTABLE;
    commands->situation = SITUATION_NOT_RECORDING;
}

bool command_buffer_walk(Walk *walk, const CommandBuffer *commands)
{
    FOR_EACH_USE (use, &commands->uses) {
        if (!walk_to(walk, use->ref, use->detail))
            return false;
    }
    return true;
}

bool command_buffer_walk_again(Walk *walk, const CommandBuffer *commands)
{
    if (commands->recording.last_retired != atomic_load(&commands->device->last_retired))
        return command_buffer_walk(walk, commands);
    // Only a destruction can break a buffer, or what a set holds. A write shows in the set's
    // version.
    FOR_EACH_USE (use, &commands->uses) {
        ObjectKind kind = ref_address(use->ref)->kind;
        uint64_t detail = kind == KIND_DescriptorSet ? use->detail & SET_USE_BOUND : use->detail;
        if (kind != KIND_Buffer && !walk_to(walk, use->ref, detail))
            return false;
    }
    return true;
}

static bool walk_recording(Walk *walk, Object *object, uint64_t recording_number)
{
    const CommandBuffer *commands = (const CommandBuffer *)object;
    if (recording_number == 0)
        return true;
    if (recording_number != commands->recording_number) {
        walk->rule = RULE_SUBMIT_EXECUTABLE;
        return walk_fail(walk, object, "has been reset or recorded again");
    }
    return command_buffer_walk(walk, commands);
}

static void finish_command_buffer(Device *device, Object *object)
{
    CommandBuffer *commands = (CommandBuffer *)object;
    hand_over_findings(commands);
    pool_remove(&commands->base);
    cause_release(commands->error);
    use_set_finish(&commands->uses);
    arena_finish(&commands->arena);
}

static void finish_pool(Device *device, Object *object)
{
    pool_clear(device, (Pool *)object);
}

OBJECT_CLASS_IN(CommandBuffer, WholeCommandBuffer, .begin = link_parts,
                .finish = finish_command_buffer, .forget = forget_state, .walk = walk_recording);
OBJECT_CLASS(CommandPool, .finish = finish_pool);
