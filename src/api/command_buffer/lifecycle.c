#include "api/command_buffer/lifecycle.h"

#include "api/draw/draw_state.h"
#include "api/query/query_state.h"
#include "api/render_pass/pass_start.h"
#include "track/accesses.h"

#include <string.h>

typedef struct {
    CommandBuffer record;
    struct {
        Accesses accesses;
        DrawState draw;
        Bindings bindings;
        PassState pass;
        QueryState queries;
    } parts;
    RepeatedFindings findings;
} WholeCommandBuffer;

static void link_parts(Device *device, Object *object)
{
    WholeCommandBuffer *whole = (WholeCommandBuffer *)object;
    whole->record.device = device;
    whole->record.findings = &whole->findings;
    whole->record.accesses = &whole->parts.accesses;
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
    if (!commands->findings->any)
        return;
    for (size_t i = 0; i < RULE_PORTABILITY_COUNT; i++) {
        if (commands->findings->counts[i])
            report_count(commands->device->report, (RuleId)(RULE_FIRST_PORTABILITY + i),
                         commands->findings->counts[i]);
    }
    *commands->findings = (RepeatedFindings){false};
}

void command_buffer_init(CommandBuffer *commands, const CommandPool *pool,
                         VkCommandBufferLevel level)
{
    commands->level = level;
    commands->pool_flags = pool->flags;
    commands->pool = (CommandPool *)pool;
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
    commands->recording_number = commands->recording_number % USE_DETAIL_MASK + 1;
    commands->lifecycle = LIFECYCLE_INITIAL;
    commands->situation = SITUATION_NOT_RECORDING;
}

void command_buffer_begin(CommandBuffer *commands, VkCommandBufferUsageFlags usage)
{
    command_buffer_reset(commands);
    commands->lifecycle = LIFECYCLE_RECORDING;
    commands->situation = SITUATION_OUTSIDE_PASS;
    commands->recording.usage = usage;
    commands->recording.whole_at = recording_changes(commands->device);
    commands->recording.destructions_seen = device_destructions(commands->device, REACH_RECORDING);
    commands->open_in_driver = true;
    report_recording_begun(commands->device->report);
}

void command_buffer_end(CommandBuffer *commands)
{
    hand_over_findings(commands);
    commands->lifecycle = commands->error ? LIFECYCLE_INVALID : LIFECYCLE_EXECUTABLE;
    commands->situation = SITUATION_NOT_RECORDING;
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
                .finish = finish_command_buffer, .forget = forget_state);
OBJECT_CLASS(CommandPool, .finish = finish_pool);
