#include "core/command_buffer.h"

#include "api/descriptor/descriptor_set.h"
#include "core/device.h"
#include "core/walk.h"

#include <string.h>

static void hand_over_findings(CommandBuffer *buffer)
{
    if (!buffer->recording.has_findings)
        return;
    for (size_t i = 0; i < RULE_PORTABILITY_COUNT; i++) {
        if (buffer->findings[i])
            report_count(buffer->device->report, (RuleId)(RULE_FIRST_PORTABILITY + i),
                         buffer->findings[i]);
    }
    memset(buffer->findings, 0, sizeof buffer->findings);
    buffer->recording.has_findings = false;
}

void command_buffer_init(CommandBuffer *buffer, Device *device, const CommandPool *pool,
                         VkCommandBufferLevel level)
{
    buffer->device = device;
    buffer->level = level;
    buffer->pool_flags = pool->flags;
    buffer->queue_family = pool->queue_family;
    buffer->situation = SITUATION_NOT_RECORDING;
    buffer->recording_number = 1;
    buffer->queue_flags = device->queue_families[pool->queue_family].queueFlags;
    if (buffer->queue_flags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT))
        buffer->queue_flags |= VK_QUEUE_TRANSFER_BIT;
}

void command_buffer_reset(CommandBuffer *buffer)
{
    buffer->open_in_driver = false;
    if (buffer->stage == BUFFER_INITIAL)
        return;
    hand_over_findings(buffer);
    cause_release(buffer->error);
    buffer->error = NULL;
    use_set_clear(&buffer->uses);
    arena_reset(&buffer->arena);
    memset(&buffer->recording, 0, sizeof buffer->recording);
    buffer->recording_number++;
    buffer->stage = BUFFER_INITIAL;
    buffer->situation = SITUATION_NOT_RECORDING;
}

void command_buffer_begin(CommandBuffer *buffer, VkCommandBufferUsageFlags usage)
{
    command_buffer_reset(buffer);
    buffer->stage = BUFFER_RECORDING;
    buffer->situation = SITUATION_OUTSIDE_PASS;
    buffer->recording.usage = usage;
    buffer->recording.last_retired = atomic_load(&buffer->device->last_retired);
    buffer->recording.retired_seen = buffer->recording.last_retired;
    buffer->open_in_driver = true;
    report_recording_begun(buffer->device->report);
}

void command_buffer_doubt(CommandBuffer *buffer, Doubts doubts, UncheckedReason reason)
{
    Recording *recording = &buffer->recording;
    if (!recording->unchecked)
        report_unchecked(buffer->device->report, UNIT_RECORDING, reason);
    recording->unchecked = true;
    // Unlike other state, the pipeline is known again as soon as one is bound.
    recording->doubts |= doubts & ~(Doubts)DOUBT_PIPELINE;
    for (BindPoint point = 0; doubts & DOUBT_PIPELINE && point < BIND_POINT_COUNT; point++)
        draw_state_bind_pipeline(&recording->draw, point, NULL);
}

void command_buffer_end(CommandBuffer *buffer)
{
    hand_over_findings(buffer);
    buffer->stage = buffer->error ? BUFFER_INVALID : BUFFER_EXECUTABLE;
    buffer->situation = SITUATION_NOT_RECORDING;
}

void command_buffer_count_submission(CommandBuffer *buffer, int change)
{
    buffer->recording.submissions += (uint32_t)change;
    bool ended = buffer->stage == BUFFER_EXECUTABLE || buffer->stage == BUFFER_SPENT;
    if (ended && buffer->recording.usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT)
        buffer->stage = buffer->recording.submissions ? BUFFER_SPENT : BUFFER_EXECUTABLE;
}

void command_buffer_spoil(CommandBuffer *buffer, Cause *error)
{
    if (buffer->error)
        cause_release(error);
    else
        buffer->error = error;
    buffer->situation |= SITUATION_SPOILED;
}

bool command_buffer_walk(Walk *walk, const CommandBuffer *buffer)
{
    FOR_EACH_USE (use, &buffer->uses) {
        if (!walk_to(walk, use->ref, use->detail))
            return false;
    }
    return true;
}

bool command_buffer_walk_again(Walk *walk, const CommandBuffer *buffer)
{
    if (buffer->recording.last_retired != atomic_load(&buffer->device->last_retired))
        return command_buffer_walk(walk, buffer);
    // Only a destruction can break a buffer, or what a set holds. A write shows in the set's
    // version.
    FOR_EACH_USE (use, &buffer->uses) {
        ObjectKind kind = ref_address(use->ref)->kind;
        uint64_t detail = kind == KIND_DescriptorSet ? use->detail & SET_USE_BOUND : use->detail;
        if (kind != KIND_Buffer && !walk_to(walk, use->ref, detail))
            return false;
    }
    return true;
}

static bool walk_recording(Walk *walk, Object *object, uint64_t recording_number)
{
    const CommandBuffer *buffer = (const CommandBuffer *)object;
    if (recording_number == 0)
        return true;
    if (recording_number != buffer->recording_number) {
        walk->rule = RULE_SUBMIT_EXECUTABLE;
        return walk_fail(walk, object, "has been reset or recorded again");
    }
    return command_buffer_walk(walk, buffer);
}

static void finish_buffer(Device *device, Object *object)
{
    CommandBuffer *buffer = (CommandBuffer *)object;
    hand_over_findings(buffer);
    pool_remove(&buffer->base);
    cause_release(buffer->error);
    use_set_finish(&buffer->uses);
    arena_finish(&buffer->arena);
}

static void finish_pool(Device *device, Object *object)
{
    pool_clear(device, (Pool *)object);
}

OBJECT_CLASS(CommandBuffer, .finish = finish_buffer, .walk = walk_recording);
OBJECT_CLASS(CommandPool, .finish = finish_pool);
