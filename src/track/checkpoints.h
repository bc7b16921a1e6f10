// The places in a recording that the host can see the GPU pass.
//
// A command that sets an event or writes a query is a checkpoint: once the app has seen the result,
// it knows that the commands before it have ended. Each use notes how many checkpoints came before
// it, and a submit gives each checkpoint a serial number of its own on the queue. So "up to this
// event" and "up to this fence" are the same kind of number, and one comparison serves both.
#pragma once

#include "track/accesses.h"

typedef enum {
    STATUS_EVENT_SET,       // a checkpoint
    STATUS_QUERIES_WRITTEN, // a checkpoint
    STATUS_EVENT_RESET,
    STATUS_QUERIES_USED, // reset or copied
} StatusKind;

// What one command does to an event or to some queries.
struct StatusChange {
    StatusChange *next;
    Ref object;
    uint32_t first_query;
    uint32_t query_count;
    StatusKind kind;
    uint32_t checkpoint; // how many came before it
};

// These two return false when memory runs out.
bool track_status_change(CommandBuffer *commands, StatusChange change);
// The checkpoints of an executed secondary count on from those of its primary.
bool track_secondary_checkpoints(CommandBuffer *commands, const CommandBuffer *secondary);

#define FOR_EACH_STATUS_CHANGE(change, commands) \
    for (const StatusChange *change = (commands)->accesses->first_change; change; \
         change = change->next)
