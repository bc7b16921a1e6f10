// The layouts in which a draw or dispatch needs the images that its shaders are certain to use.
//
// These accesses join the recording's when it first uses a set with given needs. Most sets hold
// only textures, which were uploaded long ago and are in their layouts already. Such a set
// remembers that until any texture changes its layout, and adds nothing to a recording.
#pragma once

#include "api/descriptor/descriptor_set.h"
#include "core/check.h"

// `set` is NULL for pushed descriptors.
bool set_layouts_are_settled(const CommandBuffer *commands, const DescriptorSet *set,
                             const SetNeeds *needs);

Outcome check_descriptor_layouts(Check *c, const Descriptors *descriptors, const SetNeeds *needs);
// Returns false when memory runs out.
bool track_descriptor_images(CommandBuffer *commands, CommandId command,
                             const Descriptors *descriptors, const SetNeeds *needs);
