#include "track/checkpoints.h"

bool track_status_change(CommandBuffer *commands, StatusChange change)
{
    Accesses *accesses = accesses_of(commands);
    change.next = NULL;
    change.checkpoint = accesses->checkpoint_count;
    StatusChange *kept = arena_copy(&commands->arena, &change, 1, sizeof change);
    if (!kept)
        return false;
    *(accesses->last_change ? &accesses->last_change->next : &accesses->first_change) = kept;
    accesses->last_change = kept;
    if (change.kind == STATUS_EVENT_SET || change.kind == STATUS_QUERIES_WRITTEN) {
        // Uses past the last number that fits count as earlier than they are, which can only hide
        // a mistake.
        accesses->checkpoint_count++;
        commands->recording.checkpoint = (uint16_t)MIN(accesses->checkpoint_count, UINT16_MAX);
        commands->recording.idle_points = UINT8_MAX;
    }
    return true;
}

bool track_secondary_checkpoints(CommandBuffer *commands, const CommandBuffer *secondary)
{
    FOR_EACH_STATUS_CHANGE (change, secondary) {
        if (!track_status_change(commands, *change))
            return false;
    }
    return true;
}
