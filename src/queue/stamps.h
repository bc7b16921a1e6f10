// Marks objects with the latest work that uses them. All of this needs the progress lock.
//
// Most objects outlive the work that uses them by far, and nobody ever asks about them in between.
// So a submit stamps only its command buffers, semaphores and fence. What the command buffers use
// is stamped when the app destroys or rewrites something while that work is still unawaited, and
// only as deep as that object can lie (its Reach). Work that is awaited first is never looked at,
// and no work is looked at twice for one depth.
//
// A command buffer or a descriptor set must not change before its contents have been stamped. Each
// call that changes one first asks whether it is in use, and that question stamps everything.
#pragma once

#include "queue/queues.h"

// Also stamps all that the object relies on. NO_REF, or the Ref of what is gone, is fine.
void stamp_object(Progress *progress, Ref ref, Stamp stamp);
// Stamps the command buffer and its secondaries, and what they use in these ways.
void stamp_recording(Progress *progress, const Queue *queue, CommandBuffer *commands,
                     uint64_t first_serial, Reach reach);
// Does the same for all work that the app is not free to disregard.
void stamps_catch_up(Progress *progress, Reach reach);

// The latest work of this queue to use the object, or 0.
Stamp object_last_use(const Object *object, const Queue *queue);
