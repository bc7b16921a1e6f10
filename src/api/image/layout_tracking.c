#include "api/image/layout_tracking.h"

#include "queue/commit.h"
#include "queue/gates.h"
#include "queue/progress.h"

bool record_image_access(Call *call, ImageAccess access)
{
    if (!access.image)
        return true;
    access.command_id = call->check.command;
    if (access.is_transition && image_is_texture((const Image *)access.image))
        accesses_of(call_commands(call))->changes_textures = true;
    return allowed(call, check_recorded_layout(&call->check, &access)) &&
           recorded(call, track_image(call_commands(call), &access));
}

bool allow_immediate_access(Call *call, ImageAccess access)
{
    Check *c = &call->check;
    return order_is_open(c->device->progress, NULL) ||
           allowed(call, check_submitted_layout(c, &access, NULL));
}

void commit_host_transition(Call *call, ImageAccess access)
{
    Device *device = call->check.device;
    if (!access.image)
        return;
    progress_lock_committed(device->progress);
    // Work that has been submitted and is held back comes after this, though it was committed
    // first.
    bool is_last = !order_is_open(device->progress, NULL);
    image_set_layout(
        (Image *)access.image, device, access.range,
        (KnownLayout){is_last ? access.final_layout : LAYOUT_UNKNOWN, call->check.command});
    image_merge_layouts((Image *)access.image);
    progress_unlock(device->progress);
}
