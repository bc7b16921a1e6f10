// What hooks do with an access to an image. The first two say whether the call is to go on.
#pragma once

#include "api/image/current_layout_checks.h"
#include "call/call.h"

// Judges a command's access, and adds it to the recording.
bool record_image_access(Call *call, ImageAccess access);
// Judges an access by the host or by a present.
bool allow_immediate_access(Call *call, ImageAccess access);
// For a transition that the host has made.
void commit_host_transition(Call *call, ImageAccess access);

// The subresources that a copy's region names.
static inline VkImageSubresourceRange range_of_layers(VkImageSubresourceLayers layers)
{
    return (VkImageSubresourceRange){layers.aspectMask, layers.mipLevel, 1, layers.baseArrayLayer,
                                     layers.layerCount};
}
