#include "state/progress.h"

void progress_init(Progress *progress, Device *device)
{
    progress->device = device;
}

void progress_finish(Progress *progress)
{
    progress->device = NULL;
}

void progress_stamp(Progress *progress, Object *object, Stamp stamp)
{
    object->last_use = stamp;
}

bool object_in_use(Device *device, Object *object)
{
    return object->last_use != 0;
}

bool progress_add_queues(Progress *progress, const VkDeviceCreateInfo *info)
{
    return true;
}

bool progress_is_running(Progress *progress)
{
    return false;
}
