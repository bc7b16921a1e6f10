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

static bool make_room_for_map(Accesses *accesses, Arena *arena)
{
    if (accesses->image_count < accesses->image_capacity)
        return true;
    uint32_t capacity = MAX(2 * accesses->image_capacity, 16);
    SubresourceMap **images = ARENA_NEW(arena, SubresourceMap *, capacity);
    if (!images)
        return false;
    if (accesses->images)
        memcpy(images, accesses->images, accesses->image_count * sizeof(SubresourceMap *));
    accesses->images = images;
    accesses->image_capacity = capacity;
    return true;
}

static SubresourceMap *map_of(CommandBuffer *commands, const Object *image, Subresources whole)
{
    Accesses *accesses = accesses_of(commands);
    Use *use = use_set_first(&commands->uses, KIND_Image, object_handle(image));
    if (!use)
        use = command_buffer_use(commands, image, 0);
    if (use && use->detail)
        return accesses->images[use->detail - 1];
    SubresourceMap *map = ARENA_NEW(&commands->arena, SubresourceMap, 1);
    if (!use || !map || !make_room_for_map(accesses, &commands->arena))
        return NULL;
    map->whole = whole;
    accesses->images[accesses->image_count++] = map;
    use->detail = accesses->image_count;
    return map;
}

static bool add_to_map(CommandBuffer *commands, SubresourceMap *map, Subresources range,
                       SubresourceValue later)
{
    if (!map || !subresource_map_split(map, &commands->arena, range))
        return false;
    later.first.command = later.last.command = commands->recording.command_count;
    FOR_EACH_PART (part, map, range) {
        if (!part.value->first.usage)
            part.value->first = later.first;
        part.value->last = later.last;
    }
    return true;
}

bool track_image(CommandBuffer *commands, const ImageAccess *access)
{
    SubresourceAccess first = {0, access->layout, (uint16_t)access->command_id,
                               (uint8_t)access->usage};
    SubresourceAccess last = first;
    last.layout = access->final_layout;
    return add_to_map(commands, map_of(commands, access->image, access->whole), access->range,
                      (SubresourceValue){first, last});
}

bool track_secondary_images(CommandBuffer *commands, const CommandBuffer *secondary)
{
    if (!secondary->accesses->image_count)
        return true;
    FOR_EACH_USE (use, &secondary->uses) {
        const SubresourceMap *theirs = use_subresources(secondary, use);
        const Object *image = ref_get(use->ref);
        if (!theirs || !image)
            continue;
        SubresourceMap *ours = map_of(commands, image, theirs->whole);
        FOR_EACH_PART (part, theirs, theirs->whole) {
            SubresourceValue value = *part.value;
            value.first.command_id = value.last.command_id = COMMAND_CmdExecuteCommands;
            if (value.first.usage && !add_to_map(commands, ours, part.range, value))
                return false;
        }
    }
    return true;
}
