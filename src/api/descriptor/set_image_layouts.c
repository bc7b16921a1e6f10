#include "api/descriptor/set_image_layouts.h"

#include "api/image/current_layout_checks.h"

// It has no image unless the descriptor has one that is certain to be used.
static ImageAccess certain_access(const DescriptorAccess *access)
{
    const Descriptor *descriptor = access->descriptor;
    const ImageView *view = access->use->unconditional && descriptor->type_bit & TYPES_IMAGE
                                ? DEREF(ImageView, access_resource(access))
                                : NULL;
    // A mutable descriptor's binding has no usage of its own.
    Usage usage = view ? access_usage(access) : USAGE_NONE;
    return usage ? image_access(view_image(view), view->range, usage, descriptor->image_layout,
                                "the descriptor's imageLayout")
                 : (ImageAccess){NULL};
}

static OUT_OF_LINE bool holds_only_ready_textures(const Device *device, const DescriptorSet *set,
                                                  const SetNeeds *needs)
{
    FOR_EACH_DESCRIPTOR (element, &set->descriptors, needs, DESCRIPTORS_SETTLED) {
        ImageAccess access = certain_access(&element);
        if (access.image &&
            !(image_is_texture((const Image *)access.image) && image_is_in_layout(device, &access)))
            return false;
    }
    return true;
}

bool set_layouts_are_settled(const CommandBuffer *commands, const DescriptorSet *set,
                             const SetNeeds *needs)
{
    if (!set || commands->accesses->changes_textures)
        return false;
    uint64_t key =
        set_answer_key(commands->device, set, SET_LAYOUTS_ARE_SETTLED, set_use_detail(needs, true));
    if (set_recalls(set, SET_LAYOUTS_ARE_SETTLED, key, NULL))
        return true;
    if (!holds_only_ready_textures(commands->device, set, needs))
        return false;
    set_remember(set, SET_LAYOUTS_ARE_SETTLED, key, 0);
    return true;
}

Outcome check_descriptor_layouts(Check *c, const Descriptors *descriptors, const SetNeeds *needs)
{
    FOR_EACH_DESCRIPTOR (element, descriptors, needs, DESCRIPTORS_SETTLED) {
        ImageAccess access = certain_access(&element);
        WITHIN(c, check_recorded_layout(c, &access), "%s",
               ELEMENT_NAME(element.binding, element.element));
    }
    return FINE;
}

bool track_descriptor_images(CommandBuffer *commands, CommandId command,
                             const Descriptors *descriptors, const SetNeeds *needs)
{
    FOR_EACH_DESCRIPTOR (element, descriptors, needs, DESCRIPTORS_SETTLED) {
        ImageAccess access = certain_access(&element);
        access.command_id = command;
        if (access.image && !track_image(commands, &access))
            return false;
    }
    return true;
}
