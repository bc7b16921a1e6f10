// Whether an image is in the layout that a command names for it.
//
// A command is judged when it is recorded if its command buffer has used the subresource before.
// What a command buffer expects of the work before it is judged when it is submitted. A layout that
// is unknown on either side is never an error.
#pragma once

#include "api/image/image_view.h"
#include "api/image/layout_state.h"
#include "core/check.h"

// An access that needs the range to be in the layout, and leaves it so. Its range is empty if the
// image's layout is not followed. `member` is how the command's arguments call the layout.
ImageAccess image_access(const Image *image, VkImageSubresourceRange range, Usage usage,
                         VkImageLayout layout, const char *member);
// One that changes the layout. From VK_IMAGE_LAYOUT_UNDEFINED, it needs none.
ImageAccess image_transition(const Image *image, VkImageSubresourceRange range, Usage usage,
                             VkImageLayout from, VkImageLayout to, const char *member);

static inline const Image *view_image(const ImageView *view)
{
    return view && object_is_described(&view->base) ? DEREF(Image, view->base.backing) : NULL;
}

// Against the recording so far.
Outcome check_recorded_layout(Check *c, const ImageAccess *access);
Outcome check_secondary_layouts(Check *c, const CommandBuffer *secondary);

// Against all the work that has been submitted, whose order must not be open. `earlier` has the
// transitions of the same submit that come before the access, and may be NULL.
Outcome check_submitted_layout(Check *c, const ImageAccess *access, const SubresourceMap *earlier);
// The same without a finding. An unknown layout does not count.
bool image_is_in_layout(const Device *device, const ImageAccess *access);

// What a recording's first accesses to a part of an image expect.
ImageAccess first_access(const Image *image, const SubresourcePart *part);
