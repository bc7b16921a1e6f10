#include "api/submit/layout_plan.h"

#include "api/image/current_layout_checks.h"
#include "queue/gates.h"

// Adds a recording's transitions to the plan's own map of the image.
static bool plan_transitions(Submission *plan, const ImageRecord *record)
{
    void **place = ref_map_place(&plan->planned, &plan->arena, record->image);
    if (place && !*place)
        *place = arena_copy(&plan->arena, &(SubresourceMap){record->map.whole}, 1,
                            sizeof(SubresourceMap));
    SubresourceMap *planned = place ? *place : NULL;
    FOR_EACH_PART (part, &record->map, record->map.whole) {
        if (!part.value->transition.usage)
            continue;
        if (!planned || !subresource_map_split(planned, &plan->arena, part.range))
            return false;
        FOR_EACH_PART (target, planned, part.range)
            target.value->transition = part.value->transition;
    }
    return true;
}

// One finding for an image is enough, though each of its parts may have the same.
static Outcome check_expectations(Check *c, const Submission *plan, const Image *image,
                                  const ImageRecord *record)
{
    const SubresourceMap *earlier = ref_map_get(&plan->planned, record->image);
    const Cause *seen = c->warnings;
    FOR_EACH_PART (part, &record->map, record->map.whole) {
        ImageAccess access = first_access(image, &part);
        TRY(check_submitted_layout(c, &access, earlier));
        if (c->warnings != seen)
            break;
    }
    return FINE;
}

static Outcome plan_recording(Check *c, Submission *plan, const CommandBuffer *commands,
                              bool is_last)
{
    FOR_EACH_IMAGE_RECORD(record, commands)
    {
        const Image *image = DEREF(Image, record->image);
        if (!image_layout_is_followed(image))
            continue;
        TRY(check_expectations(c, plan, image, record));
        if (record->has_transitions && !is_last && !plan_transitions(plan, record))
            return check_out_of_memory(c);
    }
    return FINE;
}

Outcome plan_layouts(Check *c, Submission *plan)
{
    if (!check_is_on(c, RULE_TEXTURE_CURRENT_LAYOUT) || order_is_open(c->device->progress, plan))
        return FINE;
    FOR_EACH_BATCH (batch, plan->first) {
        for (uint32_t i = 0; i < batch->entry_count; i++) {
            const CommandBuffer *commands = batch->records[i];
            if (layouts_are_lost(commands))
                return FINE;
            bool is_last = !batch->next && i + 1 == batch->entry_count;
            WITHIN(c, plan_recording(c, plan, commands, is_last), "%s", NAME(commands));
        }
    }
    return FINE;
}

void commit_layouts(Device *device, const Submission *submission, const CommandBuffer *commands)
{
    if (submission->refusal)
        return;
    if (!commands || layouts_are_lost(commands)) {
        forget_all_layouts(device);
        return;
    }
    bool is_ordered = !order_is_open(device->progress, submission);
    FOR_EACH_IMAGE_RECORD(record, commands)
    {
        Image *image = record->has_transitions ? DEREF(Image, record->image) : NULL;
        if (!image)
            continue;
        FOR_EACH_PART (part, &record->map, record->map.whole) {
            const SubresourceAccess *last = &part.value->transition;
            if (last->usage)
                image_set_layout(image, device, part.range,
                                 (KnownLayout){is_ordered ? last->layout : LAYOUT_UNKNOWN,
                                               (CommandId)last->command_id});
        }
        image_merge_layouts(image);
    }
}
