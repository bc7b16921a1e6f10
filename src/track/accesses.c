#include "track/accesses.h"

#include <string.h>

const char *usage_noun(Usage usage)
{
    static const char *const nouns[USAGE_COUNT] = {
        [USAGE_NONE] = "nothing",
        [USAGE_VERTEX] = "a vertex buffer",
        [USAGE_INDEX] = "an index buffer",
        [USAGE_INDIRECT] = "an indirect buffer",
        [USAGE_UNIFORM] = "a uniform buffer",
        [USAGE_SAMPLED] = "a sampled image",
        [USAGE_STORAGE_READ] = "read-only storage",
        [USAGE_STORAGE_WRITE] = "writable storage",
        [USAGE_TRANSFER_READ] = "the source of a transfer",
        [USAGE_TRANSFER_WRITE] = "the destination of a transfer",
        [USAGE_ATTACHMENT_READ] = "a read-only attachment",
        [USAGE_ATTACHMENT_WRITE] = "an attachment",
        [USAGE_BARRIER] = "the subject of a barrier",
    };
    return nouns[usage];
}

void track_buffer(CommandBuffer *commands, const Object *buffer, Usage usage)
{
    Use *use = use_set_first(&commands->uses, KIND_Buffer, object_handle(buffer));
    if (use)
        track_buffer_use(use, usage);
}

static bool make_room_for_image(Accesses *accesses, Arena *arena)
{
    if (accesses->image_count < accesses->image_capacity)
        return true;
    uint32_t capacity = MAX(2 * accesses->image_capacity, 16);
    ImageRecord **images = ARENA_NEW(arena, ImageRecord *, capacity);
    if (!images)
        return false;
    if (accesses->images)
        memcpy(images, accesses->images, accesses->image_count * sizeof(ImageRecord *));
    accesses->images = images;
    accesses->image_capacity = capacity;
    return true;
}

static ImageRecord *record_of(CommandBuffer *commands, const Object *image, Subresources whole)
{
    Accesses *accesses = accesses_of(commands);
    Use *use = use_set_first(&commands->uses, KIND_Image, object_handle(image));
    if (!use)
        use = command_buffer_use(commands, image, 0);
    if (use && use->detail)
        return accesses->images[use->detail - 1];
    ImageRecord *record = ARENA_NEW(&commands->arena, ImageRecord, 1);
    if (!use || !record || !make_room_for_image(accesses, &commands->arena))
        return NULL;
    record->image = object_ref(image);
    record->map.whole = whole;
    accesses->images[accesses->image_count++] = record;
    use->detail = accesses->image_count;
    return record;
}

const SubresourceMap *recorded_subresources(const CommandBuffer *commands, const Object *image)
{
    const Use *use = use_set_first(&commands->uses, KIND_Image, object_handle(image));
    return use && use->detail ? &commands->accesses->images[use->detail - 1]->map : NULL;
}

static bool add_to_record(CommandBuffer *commands, ImageRecord *record, Subresources range,
                          SubresourceValue later)
{
    if (!record || !subresource_map_split(&record->map, &commands->arena, range))
        return false;
    later.first.command = later.last.command = later.transition.command =
        commands->recording.command_count;
    record->has_transitions |= later.transition.usage != USAGE_NONE;
    FOR_EACH_PART (part, &record->map, range) {
        if (!part.value->first.usage)
            part.value->first = later.first;
        part.value->last = later.last;
        if (later.transition.usage)
            part.value->transition = later.transition;
    }
    return true;
}

bool track_image(CommandBuffer *commands, const ImageAccess *access)
{
    SubresourceValue value = {
        {0, access->layout, (uint16_t)access->command_id, (uint8_t)access->usage}};
    value.last = value.first;
    value.last.layout = access->final_layout;
    if (access->is_transition)
        value.transition = value.last;
    return add_to_record(commands, record_of(commands, access->image, access->whole), access->range,
                         value);
}

bool track_secondary_images(CommandBuffer *commands, const CommandBuffer *secondary)
{
    accesses_of(commands)->changes_textures |= secondary->accesses->changes_textures;
    if (layouts_are_lost(secondary))
        commands->recording.doubts |= DOUBT_LAYOUTS;
    FOR_EACH_IMAGE_RECORD(theirs, secondary)
    {
        const Object *image = ref_get(theirs->image);
        if (!image)
            continue;
        ImageRecord *ours = record_of(commands, image, theirs->map.whole);
        FOR_EACH_PART (part, &theirs->map, theirs->map.whole) {
            SubresourceValue value = *part.value;
            value.first.command_id = value.last.command_id = value.transition.command_id =
                COMMAND_CmdExecuteCommands;
            if (value.first.usage && !add_to_record(commands, ours, part.range, value))
                return false;
        }
    }
    return true;
}
