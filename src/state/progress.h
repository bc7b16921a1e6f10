// What the queues of a device have been given, and what they have finished.
#pragma once

#include "state/object.h"

typedef struct {
    Device *device;
} Progress;

void progress_init(Progress *progress, Device *device);
void progress_finish(Progress *progress);
void progress_stamp(Progress *progress, Object *object, Stamp stamp);

// Whether unfinished work uses the object, or something that it backs. One comparison if none
// can; otherwise it takes a lock and asks the driver.
bool object_in_use(Device *device, Object *object);

bool progress_add_queues(Progress *progress, const VkDeviceCreateInfo *info);
bool progress_is_running(Progress *progress);
