// What the regions of a transfer command address. Everything here takes any values.
#pragma once

#include "api/buffer/buffer.h"
#include "api/image/image.h"
#include "registry/formats.h"

// The regions of a command or of its `2` form, whose structs are the same after sType and pNext.
typedef struct {
    const char *items;
    uint32_t count;
    uint32_t stride;
    uint32_t header;
} Regions;

#define REGIONS(count, items) ((Regions){(const char *)(items), count, sizeof *(items), 0})
#define REGIONS_2(info) \
    ((Regions){(const char *)(info)->pRegions, (info)->regionCount, sizeof *(info)->pRegions, \
               sizeof(VkBaseInStructure)})

typedef struct {
    const Buffer *source;
    const Buffer *destination;
    Regions regions;
} BufferCopy;

// Between a buffer and an image. In a host copy, a region's pointer stands as its bufferOffset.
typedef struct {
    const Buffer *buffer; // NULL for a host copy
    const Image *image;
    Regions regions;
    bool to_image;
    VkImageLayout layout;
} TexelCopy;

typedef enum {
    TRANSFER_COPY,
    TRANSFER_BLIT,
    TRANSFER_RESOLVE,
} TransferKind;

// Between two images.
typedef struct {
    const Image *source;
    const Image *destination;
    Regions regions;
    TransferKind kind;
    VkFilter filter; // for a blit
    VkImageLayout source_layout;
    VkImageLayout destination_layout;
} ImageTransfer;

// One side of a region. The arrays hold x, y and z, in texels.
typedef struct {
    const Image *image;
    bool is_source;
    VkImageSubresourceLayers subresource;
    uint32_t layer_count; // with VK_REMAINING_ARRAY_LAYERS resolved
    VkFormat format;      // the plane's, if it names one
    uint32_t block_size;  // of its aspect, in bytes; 0 if the format is unknown
    int64_t block[3];
    int64_t level[3];
    int64_t offset[3];
    int64_t extent[3];
} ImageBox;

typedef struct {
    ImageBox source;
    ImageBox destination;
} ImageRegion;

// Rows of bytes, in slices. Sizes saturate.
typedef struct {
    uint64_t offset;
    uint64_t row_size;
    uint64_t row_pitch;
    uint64_t row_count;
    uint64_t slice_pitch;
    uint64_t slice_count;
} Footprint;

typedef struct {
    VkBufferImageCopy given;
    ImageBox box;
    Footprint footprint; // in the buffer
} TexelRegion;

VkBufferCopy buffer_region(const BufferCopy *copy, uint32_t index);
TexelRegion texel_region(const TexelCopy *copy, uint32_t index);
// A blit's boxes are given the right way round.
ImageRegion image_region(const ImageTransfer *transfer, uint32_t index);
VkImageBlit blit_region(const ImageTransfer *blit, uint32_t index);

// Whether a chained struct may change what the region addresses.
bool region_is_transformed(const Device *device, Regions regions, uint32_t index);

// The aspects that a region may name: a multi-planar image has only its planes. 0 if unknown.
VkImageAspectFlags image_copy_aspects(const Image *image);

// From the first byte to the last.
uint64_t footprint_size(const Footprint *footprint);

static inline int64_t box_blocks(const ImageBox *box, int axis)
{
    return (box->extent[axis] + box->block[axis] - 1) / box->block[axis];
}

static inline bool box_is_empty(const ImageBox *box)
{
    return !box->extent[0] || !box->extent[1] || !box->extent[2] || !box->layer_count;
}

// Layers, or the depth slices of a 3D image in blocks.
static inline int64_t box_slices(const ImageBox *box)
{
    return box->image->type == VK_IMAGE_TYPE_3D ? box_blocks(box, 2) : box->layer_count;
}

static inline const char *box_role(const ImageBox *box)
{
    return box->is_source ? "srcImage" : "dstImage";
}

#define DEPTH_AND_STENCIL (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT)
