#include "api/image/current_layout_checks.h"

#include "api/barrier/layouts.h"
#include "registry/enums.h"

ImageAccess image_access(const Image *image, VkImageSubresourceRange range, Usage usage,
                         VkImageLayout layout, const char *member)
{
    if (!image_layout_is_followed(image))
        return (ImageAccess){NULL};
    return (ImageAccess){.image = &image->base,
                         .whole = image_subresources(image),
                         .range = image_range(image, range),
                         .usage = usage,
                         .layout = layout,
                         .final_layout = layout,
                         .member = member};
}

ImageAccess image_transition(const Image *image, VkImageSubresourceRange range, Usage usage,
                             VkImageLayout from, VkImageLayout to, const char *member)
{
    ImageAccess access = image_access(image, range, usage, from, member);
    if (from == VK_IMAGE_LAYOUT_UNDEFINED)
        access.layout = LAYOUT_UNKNOWN;
    access.final_layout = to;
    access.is_transition = true;
    return access;
}

ImageAccess first_access(const Image *image, const SubresourcePart *part)
{
    const SubresourceAccess *first = &part->value->first;
    return (ImageAccess){.image = &image->base,
                         .range = part->range,
                         .layout = first->usage ? first->layout : LAYOUT_UNKNOWN,
                         .command_id = (CommandId)first->command_id,
                         .command = first->command};
}

// The first of the aspects, which have a bit each as in Subresources, for which the two differ.
static VkImageAspectFlags differing_aspect(const ImageAccess *access, uint32_t aspects,
                                           VkImageLayout found)
{
    if (LIKELY(access->layout == found) || access->layout == LAYOUT_UNKNOWN ||
        found == LAYOUT_UNKNOWN)
        return 0;
    VkImageAspectFlags all = format_info(((const Image *)access->image)->format)->aspects;
    bool has_two = all & (all - 1);
    FOR_EACH_BIT (index, aspects) {
        VkImageAspectFlags aspect = has_two ? (uint32_t)VK_IMAGE_ASPECT_DEPTH_BIT << index : all;
        if (!layouts_match(aspect, access->layout, found))
            return aspect;
    }
    return 0;
}

// The layout that an image is in, and how that came about.
typedef struct {
    VkImageLayout layout;
    CommandId command_id;
    uint32_t command; // its number in this recording, or 0
    const char *verb;
} FoundLayout;

static COLD Outcome explain(Check *c, const ImageAccess *access, Subresources at,
                            VkImageAspectFlags aspect, FoundLayout found)
{
    const Image *image = (const Image *)access->image;
    char buffers[3][128];
    Text claim = TEXT_IN(buffers[0]);
    Text place = TEXT_IN(buffers[1]);
    Text source = TEXT_IN(buffers[2]);
    if (access->member)
        text_addf(&claim, "%s is", access->member);
    else
        text_addf(&claim, "command %u, %s, needs", access->command,
                  command_name(access->command_id));
    if (aspect != format_info(image->format)->aspects)
        text_addf(&place, "the %s of ", aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? "depth" : "stencil");
    if (image->plane_count)
        text_addf(&place, "plane %d of ", __builtin_ctz(at.aspects));
    if (image->levels > 1 || image->layers > 1)
        text_addf(&place, "level %u, layer %u of ", at.first_level, at.first_layer);
    if (found.command)
        text_addf(&source, "command %u, %s,", found.command, command_name(found.command_id));
    else
        text_addf(&source, "%s", command_name(found.command_id));
    REQUIRE(c, TEXTURE_CURRENT_LAYOUT, false,
            VUID("00004 00011 00128 00133 00180 00189 00221 00226 00260 00262 00344 00900 01197 "
                 "01430 03100 09059 09064 09070 09071 09229 09588 09589 09590 09591 09592 09593 "
                 "09600") "%s %s, but %s%s is in %s, as %s %s",
            buffers[0], ENUM_NAME(VkImageLayout, access->layout), buffers[1], NAME(image),
            ENUM_NAME(VkImageLayout, found.layout), buffers[2], found.verb);
    return FINE;
}

// These two end the check at its first finding, and then return true.

static bool differs_from_recording(Check *c, const ImageAccess *access, Outcome *outcome)
{
    const SubresourceMap *map =
        access->image ? recorded_subresources(c->recorder, access->image) : NULL;
    if (!map)
        return false;
    FOR_EACH_PART (part, map, access->range) {
        const SubresourceValue *value = part.value;
        const SubresourceAccess *known =
            value->transition.usage ? &value->transition : &value->first;
        // Nothing orders the transitions of one command among themselves.
        if (!known->usage ||
            (access->member && known->command == c->recorder->recording.command_count))
            continue;
        VkImageAspectFlags aspect = differing_aspect(access, part.range.aspects, known->layout);
        if (UNLIKELY(aspect)) {
            *outcome =
                explain(c, access, part.range, aspect,
                        (FoundLayout){known->layout, (CommandId)known->command_id, known->command,
                                      value->transition.usage ? "left it" : "said before"});
            return true;
        }
    }
    return false;
}

static bool differs_from_submitted(Check *c, const ImageAccess *access, Subresources range,
                                   Outcome *outcome)
{
    FOR_EACH_LAYOUT(part, (const Image *)access->image, c->device, range)
    {
        VkImageAspectFlags aspect = differing_aspect(access, part.range.aspects, part.known.layout);
        if (UNLIKELY(aspect)) {
            *outcome = explain(c, access, part.range, aspect,
                               (FoundLayout){part.known.layout, part.known.set_by, 0, "left it"});
            return true;
        }
    }
    return false;
}

Outcome check_recorded_layout(Check *c, const ImageAccess *access)
{
    Outcome outcome = FINE;
    if (access->layout != LAYOUT_UNKNOWN && !layouts_are_lost(c->recorder))
        differs_from_recording(c, access, &outcome);
    return outcome;
}

Outcome check_secondary_layouts(Check *c, const CommandBuffer *secondary)
{
    if (layouts_are_lost(c->recorder) || layouts_are_lost(secondary))
        return FINE;
    FOR_EACH_IMAGE_RECORD(record, secondary)
    {
        const Image *image = DEREF(Image, record->image);
        Outcome outcome = FINE;
        FOR_EACH_PART (part, &record->map, record->map.whole) {
            if (!image_layout_is_followed(image))
                break;
            ImageAccess access = first_access(image, &part);
            if (differs_from_recording(c, &access, &outcome))
                break;
        }
        WITHIN(c, outcome, "%s", NAME(secondary));
    }
    return FINE;
}

Outcome check_submitted_layout(Check *c, const ImageAccess *access, const SubresourceMap *earlier)
{
    Outcome outcome = FINE;
    if (!access->image || access->layout == LAYOUT_UNKNOWN)
        return FINE;
    if (!earlier) {
        differs_from_submitted(c, access, access->range, &outcome);
        return outcome;
    }
    FOR_EACH_PART (part, earlier, access->range) {
        const SubresourceAccess *known = &part.value->transition;
        VkImageAspectFlags aspect =
            known->usage ? differing_aspect(access, part.range.aspects, known->layout) : 0;
        if (UNLIKELY(aspect))
            return explain(
                c, access, part.range, aspect,
                (FoundLayout){known->layout, (CommandId)known->command_id, 0, "left it"});
        if (!known->usage && differs_from_submitted(c, access, part.range, &outcome))
            break;
    }
    return outcome;
}

bool image_is_in_layout(const Device *device, const ImageAccess *access)
{
    FOR_EACH_LAYOUT(part, (const Image *)access->image, device, access->range)
    {
        if (part.known.layout == LAYOUT_UNKNOWN ||
            differing_aspect(access, part.range.aspects, part.known.layout))
            return false;
    }
    return true;
}
