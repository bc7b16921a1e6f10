#include "api/copy/overlap_checks.h"

#include "util/boxes.h"

#include <stdlib.h>

enum {
    BOXES_ON_STACK = 16,
    // A copy between a buffer and an image that share memory is compared row by row, up to here.
    MAX_COMPARED_ROWS = 1 << 20,
};

// What a command reads and writes. Each box is tagged with its region.
typedef struct {
    Boxes read;
    Boxes written;
    Box *allocated;
    Box on_stack[BOXES_ON_STACK];
} CopiedBoxes;

// The room comes from the heap, since the arena would hold it until the command buffer is reset.
static bool accesses_init(CopiedBoxes *accesses, size_t read_count, size_t written_count)
{
    bool fits = read_count + written_count <= BOXES_ON_STACK;
    accesses->allocated = fits ? NULL : calloc(read_count + written_count, sizeof(Box));
    Box *room = fits ? accesses->on_stack : accesses->allocated;
    if (!room)
        return false;
    accesses->read = (Boxes){room, 0};
    accesses->written = (Boxes){room + read_count, 0};
    return true;
}

// Also frees the accesses.
static Outcome check_apart(Check *c, CopiedBoxes *accesses, RuleId rule, const Object *source,
                           const Object *destination)
{
    bool in_texels = rule == RULE_COPY_IMAGE_OVERLAP;
    uint32_t reader = 0;
    uint32_t writer = 0;
    bool overlap =
        boxes_meet(accesses->read, accesses->written, in_texels ? 3 : 1, &reader, &writer);
    free(accesses->allocated);
    REQUIRE_ID(c, rule, !overlap,
               VUID("00117 00173 00184 00124 00217 00255 12476") "pRegions[%u] reads %s of %s that "
                                                                 "pRegions[%u] writes in %s",
               reader, in_texels ? "texels" : "bytes", NAME(source), writer, NAME(destination));
    return FINE;
}

static void add_bytes(Boxes *boxes, uint64_t offset, uint64_t size, uint32_t region)
{
    uint64_t end = saturating_add(offset, size);
    if (offset < end)
        boxes->items[boxes->count++] = (Box){.low = {offset}, .high = {end}, .tag = region};
}

// Sparse resources and disjoint images have no backing.
static bool share_memory(const Object *a, const Object *b)
{
    return a->backing && a->backing == b->backing &&
           ref_address(a->backing)->kind == KIND_DeviceMemory;
}

Outcome check_buffer_copy_overlap(Check *c, const BufferCopy *copy)
{
    const Buffer *source = copy->source;
    const Buffer *destination = copy->destination;
    bool aliased = share_memory(&source->base, &destination->base) &&
                   ranges_overlap(source->memory_offset, source->size, destination->memory_offset,
                                  destination->size);
    if ((source != destination && !aliased) || !check_is_on(c, RULE_COPY_BUFFER_OVERLAP))
        return FINE;
    CopiedBoxes accesses;
    if (!accesses_init(&accesses, copy->regions.count, copy->regions.count))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        VkBufferCopy region = buffer_region(copy, i);
        add_bytes(&accesses.read, saturating_add(source->memory_offset, region.srcOffset),
                  region.size, i);
        add_bytes(&accesses.written, saturating_add(destination->memory_offset, region.dstOffset),
                  region.size, i);
    }
    return check_apart(c, &accesses, RULE_COPY_BUFFER_OVERLAP, &source->base, &destination->base);
}

// Whether equal coordinates in the two images are the same memory.
static bool share_texels(const Image *a, const Image *b)
{
    return a == b || (share_memory(&a->base, &b->base) && a->memory_offset == b->memory_offset &&
                      a->type == b->type && a->format == b->format &&
                      a->extent.width == b->extent.width && a->extent.height == b->extent.height &&
                      a->extent.depth == b->extent.depth && a->levels == b->levels &&
                      a->layers == b->layers && a->samples == b->samples && a->tiling == b->tiling);
}

// The third axis runs through the slices of each aspect of each level. Adds at most two boxes.
static void add_texels(Boxes *boxes, const ImageBox *box, uint32_t region)
{
    VkImageAspectFlags aspects = box->subresource.aspectMask;
    bool is_3d = box->image->type == VK_IMAGE_TYPE_3D;
    int64_t first_slice = is_3d ? box->offset[2] : box->subresource.baseArrayLayer;
    int64_t slice_count = is_3d ? box->extent[2] : box->layer_count;
    if (box->offset[0] < 0 || box->offset[1] < 0 || first_slice < 0 || box->extent[0] <= 0 ||
        box->extent[1] <= 0 || slice_count <= 0 ||
        box->subresource.mipLevel >= MIN(box->image->levels, 32) ||
        (aspects != DEPTH_AND_STENCIL && !is_single_bit(aspects)))
        return;
    FOR_EACH_BIT (aspect, aspects) {
        uint64_t x = (uint64_t)box->offset[0];
        uint64_t y = (uint64_t)box->offset[1];
        uint64_t z = ((aspect * 32 + box->subresource.mipLevel) << 40) + (uint64_t)first_slice;
        boxes->items[boxes->count++] = (Box){
            .low = {x, y, z},
            .high = {x + (uint64_t)box->extent[0], y + (uint64_t)box->extent[1],
                     z + (uint64_t)slice_count},
            .tag = region,
        };
    }
}

Outcome check_image_transfer_overlap(Check *c, const ImageTransfer *transfer)
{
    if (!share_texels(transfer->source, transfer->destination) ||
        !check_is_on(c, RULE_COPY_IMAGE_OVERLAP))
        return FINE;
    CopiedBoxes accesses;
    size_t most = 2 * (size_t)transfer->regions.count;
    if (!accesses_init(&accesses, most, most))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < transfer->regions.count; i++) {
        ImageRegion region = image_region(transfer, i);
        if (box_is_empty(&region.source) || box_is_empty(&region.destination))
            continue;
        add_texels(&accesses.read, &region.source, i);
        add_texels(&accesses.written, &region.destination, i);
    }
    return check_apart(c, &accesses, RULE_COPY_IMAGE_OVERLAP, &transfer->source->base,
                       &transfer->destination->base);
}

static Footprint linear_footprint(Device *device, const TexelRegion *region)
{
    const ImageBox *box = &region->box;
    VkImageSubresource first = {box->subresource.aspectMask, box->subresource.mipLevel,
                                box->subresource.baseArrayLayer};
    VkSubresourceLayout layout = {0};
    device->next.GetImageSubresourceLayout(
        device->handle, (VkImage)object_handle(&box->image->base), &first, &layout);
    Footprint rows = region->footprint;
    rows.row_pitch = layout.rowPitch;
    rows.slice_pitch = box->image->type == VK_IMAGE_TYPE_3D ? layout.depthPitch : layout.arrayPitch;
    rows.offset = layout.offset + (uint64_t)(box->offset[0] / box->block[0]) * box->block_size +
                  (uint64_t)(box->offset[1] / box->block[1]) * rows.row_pitch +
                  (uint64_t)(box->offset[2] / box->block[2]) * rows.slice_pitch;
    return rows;
}

// The bytes of its memory that the region is sure to touch in the image. Vulkan takes any use of
// an optimally tiled subresource to touch all of it, but tells where it is only if it is alone.
static Footprint image_footprint(Device *device, const TexelRegion *region, uint64_t image_size)
{
    const Image *image = region->box.image;
    VkImageSubresourceLayers named = region->box.subresource;
    VkImageAspectFlags present = image_copy_aspects(image);
    Footprint rows = {0};
    if (!is_single_bit(named.aspectMask) || !(named.aspectMask & present) ||
        named.mipLevel >= image->levels || named.baseArrayLayer >= image->layers)
        return rows;
    if (image->tiling == VK_IMAGE_TILING_LINEAR && !(present & DEPTH_AND_STENCIL)) {
        rows = linear_footprint(device, region);
    } else if (image->tiling == VK_IMAGE_TILING_OPTIMAL && image->levels == 1 &&
               image->layers == 1 && present == named.aspectMask) {
        uint64_t size = region->box.block_size;
        for (int axis = 0; axis < 3; axis++)
            size = saturating_multiply(
                size, (uint64_t)(region->box.level[axis] / region->box.block[axis]));
        rows = (Footprint){.row_size = MIN(size, image_size), .row_count = 1, .slice_count = 1};
    }
    rows.offset = saturating_add(rows.offset, image->memory_offset);
    return rows;
}

// Joins rows and slices that follow each other without a gap.
static Footprint joined(Footprint rows)
{
    if (!footprint_size(&rows))
        return (Footprint){0};
    if (rows.row_count == 1 || rows.row_pitch == rows.row_size)
        rows = (Footprint){rows.offset,
                           saturating_multiply(rows.row_size, rows.row_count),
                           rows.slice_pitch,
                           rows.slice_count,
                           0,
                           1};
    if (rows.slice_count == 1 && rows.row_pitch == rows.row_size)
        rows = (Footprint){
            rows.offset, saturating_multiply(rows.row_size, rows.row_count), 0, 1, 0, 1};
    return rows;
}

typedef struct {
    Footprint read;
    Footprint written;
} RegionRows;

static RegionRows region_rows(Device *device, const TexelCopy *copy, uint32_t index,
                              uint64_t image_size)
{
    if (region_is_transformed(device, copy->regions, index))
        return (RegionRows){0};
    TexelRegion region = texel_region(copy, index);
    Footprint in_image = joined(image_footprint(device, &region, image_size));
    Footprint in_buffer = joined(region.footprint);
    in_buffer.offset = saturating_add(in_buffer.offset, copy->buffer->memory_offset);
    return copy->to_image ? (RegionRows){in_buffer, in_image} : (RegionRows){in_image, in_buffer};
}

static uint64_t count_rows(const Footprint *rows)
{
    return saturating_multiply(rows->row_count, rows->slice_count);
}

static void add_rows(Boxes *boxes, const Footprint *rows, uint32_t region)
{
    for (uint64_t slice = 0; slice < rows->slice_count; slice++) {
        for (uint64_t row = 0; row < rows->row_count; row++)
            add_bytes(boxes, rows->offset + slice * rows->slice_pitch + row * rows->row_pitch,
                      rows->row_size, region);
    }
}

// The size of the image's memory if the buffer lies over any of it, else 0.
static uint64_t aliased_image_size(Device *device, const Buffer *buffer, const Image *image)
{
    if (!share_memory(&buffer->base, &image->base) ||
        saturating_add(buffer->memory_offset, buffer->size) <= image->memory_offset)
        return 0;
    VkMemoryRequirements needs = {0};
    device->next.GetImageMemoryRequirements(device->handle, (VkImage)object_handle(&image->base),
                                            &needs);
    return buffer->memory_offset < saturating_add(image->memory_offset, needs.size) ? needs.size
                                                                                    : 0;
}

Outcome check_texel_copy_overlap(Check *c, const TexelCopy *copy)
{
    uint64_t image_size = aliased_image_size(c->device, copy->buffer, copy->image);
    if (!image_size || !check_is_on(c, RULE_COPY_BUFFER_OVERLAP))
        return FINE;
    uint64_t read_count = 0;
    uint64_t written_count = 0;
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        RegionRows rows = region_rows(c->device, copy, i, image_size);
        read_count = saturating_add(read_count, count_rows(&rows.read));
        written_count = saturating_add(written_count, count_rows(&rows.written));
    }
    if (saturating_add(read_count, written_count) > MAX_COMPARED_ROWS)
        return FINE;
    CopiedBoxes accesses;
    if (!accesses_init(&accesses, read_count, written_count))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        RegionRows rows = region_rows(c->device, copy, i, image_size);
        add_rows(&accesses.read, &rows.read, i);
        add_rows(&accesses.written, &rows.written, i);
    }
    const Object *buffer = &copy->buffer->base;
    const Object *image = &copy->image->base;
    return check_apart(c, &accesses, RULE_COPY_BUFFER_OVERLAP, copy->to_image ? buffer : image,
                       copy->to_image ? image : buffer);
}

// Whether the boxes follow each other along the last axis, as the regions of most commands do.
static bool are_in_order(Boxes boxes, int axis)
{
    for (size_t i = 1; i < boxes.count; i++) {
        if (boxes.items[i].low[axis] < boxes.items[i - 1].high[axis])
            return false;
    }
    return true;
}

// Compares each run of boxes with the next, for runs of twice the length each time.
static bool any_two_meet(Boxes boxes, int axes, uint32_t regions[2])
{
    if (are_in_order(boxes, axes - 1))
        return false;
    for (size_t run = 1; run < boxes.count; run *= 2) {
        for (size_t start = 0; start + run < boxes.count; start += 2 * run) {
            Boxes first = {boxes.items + start, run};
            Boxes second = {first.items + run, MIN(run, boxes.count - start - run)};
            if (boxes_meet(first, second, axes, &regions[0], &regions[1]))
                return true;
        }
    }
    return false;
}

// Also frees the accesses.
static Outcome check_written_once(Check *c, CopiedBoxes *accesses, bool in_texels)
{
    uint32_t regions[2] = {0};
    bool overlap = any_two_meet(accesses->written, in_texels ? 3 : 1, regions);
    free(accesses->allocated);
    // The rows of one region meet only if its pitch is wrong, which has a rule of its own.
    REQUIRE(c, COPY_WRITES_APART, !overlap || regions[0] == regions[1],
            VUID("12482 12483 12484 12485 12474 12475 12477") "pRegions[%u] and pRegions[%u] write "
                                                              "the same %s",
            regions[0], regions[1], in_texels ? "texels" : "bytes");
    return FINE;
}

static bool may_write_twice(const Check *c, Regions regions)
{
    return regions.count > 1 && check_is_on(c, RULE_COPY_WRITES_APART);
}

Outcome check_buffer_writes_apart(Check *c, const BufferCopy *copy)
{
    if (!may_write_twice(c, copy->regions))
        return FINE;
    CopiedBoxes accesses;
    if (!accesses_init(&accesses, 0, copy->regions.count))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        VkBufferCopy region = buffer_region(copy, i);
        add_bytes(&accesses.written, region.dstOffset, region.size, i);
    }
    return check_written_once(c, &accesses, false);
}

Outcome check_image_writes_apart(Check *c, const ImageTransfer *copy)
{
    if (!may_write_twice(c, copy->regions))
        return FINE;
    CopiedBoxes accesses;
    if (!accesses_init(&accesses, 0, 2 * (size_t)copy->regions.count))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        ImageRegion region = image_region(copy, i);
        add_texels(&accesses.written, &region.destination, i);
    }
    return check_written_once(c, &accesses, true);
}

// The rows that a region writes in a buffer or in host memory.
static Footprint written_rows(const Device *device, const TexelCopy *copy, uint32_t index)
{
    return region_is_transformed(device, copy->regions, index)
               ? (Footprint){0}
               : joined(texel_region(copy, index).footprint);
}

// Regions may interleave, so their rows are compared unless each starts after the one before it.
static Outcome check_rows_written_once(Check *c, const TexelCopy *copy)
{
    uint64_t count = 0;
    uint64_t end = 0;
    bool in_order = true;
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        Footprint rows = written_rows(c->device, copy, i);
        count = saturating_add(count, count_rows(&rows));
        in_order &= rows.offset >= end;
        end = saturating_add(rows.offset, footprint_size(&rows));
    }
    if (in_order || count > MAX_COMPARED_ROWS)
        return FINE;
    CopiedBoxes accesses;
    if (!accesses_init(&accesses, 0, count))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        Footprint rows = written_rows(c->device, copy, i);
        add_rows(&accesses.written, &rows, i);
    }
    return check_written_once(c, &accesses, false);
}

Outcome check_texel_writes_apart(Check *c, const TexelCopy *copy)
{
    if (!may_write_twice(c, copy->regions))
        return FINE;
    if (!copy->to_image)
        return check_rows_written_once(c, copy);
    CopiedBoxes accesses;
    if (!accesses_init(&accesses, 0, 2 * (size_t)copy->regions.count))
        return check_out_of_memory(c);
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        TexelRegion region = texel_region(copy, i);
        if (!region_is_transformed(c->device, copy->regions, i))
            add_texels(&accesses.written, &region.box, i);
    }
    return check_written_once(c, &accesses, true);
}
