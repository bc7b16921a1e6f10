#include "webgpu/formats.h"

#include "util/macros.h"

#define NO WEBGPU_NEVER
#define YES WEBGPU_ALWAYS
#define TIER1 WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1)
#define TIER2 WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_FORMATS_TIER2)
#define BGRA WEBGPU_WITH(WEBGPU_FEATURE_BGRA8UNORM_STORAGE)
#define BLEND WEBGPU_WITH(WEBGPU_FEATURE_FLOAT32_BLENDABLE)
#define FILTER WEBGPU_WITH(WEBGPU_FEATURE_FLOAT32_FILTERABLE)
#define RG11 WEBGPU_WITH(WEBGPU_FEATURE_RG11B10UFLOAT_RENDERABLE)
#define D32S8 WEBGPU_WITH(WEBGPU_FEATURE_DEPTH32FLOAT_STENCIL8)

#define COLOR VK_IMAGE_ASPECT_COLOR_BIT
#define DEPTH VK_IMAGE_ASPECT_DEPTH_BIT
#define STENCIL VK_IMAGE_ASPECT_STENCIL_BIT

// clang-format off
#define PARTNER(format, partner, name, exists, render, blend, multisample, resolve, write, read, \
            read_write, filter, cost, alignment) \
    [VK_FORMAT_##format] = {name, exists, render, blend, multisample, resolve, write, read, \
                            read_write, filter, YES, cost, alignment, COLOR, COLOR, \
                            VK_FORMAT_##partner}
#define PLAIN(format, ...) PARTNER(format, UNDEFINED, __VA_ARGS__)

#define DEPTH_STENCIL(format, webgpu_name, support, source, destination) \
    [VK_FORMAT_##format] = {.name = (webgpu_name), .exists = (support), .renderable = YES, \
                            .multisample = YES, .copy_source = (source), \
                            .copy_destination = (destination)}

#define BC .exists = WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC), \
           .dimension_3d = WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC_SLICED_3D)
#define ETC2 .exists = WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_COMPRESSION_ETC2)
#define ASTC .exists = WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC), \
             .dimension_3d = WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_COMPRESSION_ASTC_SLICED_3D)
#define PACKED(format, webgpu_name, ...) \
    [VK_FORMAT_##format] = {.name = (webgpu_name), .filterable = YES, .copy_source = COLOR, \
                            .copy_destination = COLOR, __VA_ARGS__}
#define WITH_SRGB(stem, name, family) \
    PACKED(stem##_UNORM_BLOCK, name, family, .srgb_partner = VK_FORMAT_##stem##_SRGB_BLOCK), \
    PACKED(stem##_SRGB_BLOCK, name "-srgb", family, .srgb_partner = VK_FORMAT_##stem##_UNORM_BLOCK)
#define ASTC_BLOCK(size) WITH_SRGB(ASTC_##size, "astc-" #size "-unorm", ASTC)

// Columns: exists; renderable, blendable, multisample, resolve; storage write, read, read-write;
// filterable; render target byte cost and alignment.
static const WebGpuFormat texture_formats[] = {
    PLAIN(R8_UNORM,       "r8unorm",    YES, YES,   YES,   YES,   YES,   TIER1, TIER1, TIER2, YES, 1, 1),
    PLAIN(R8_SNORM,       "r8snorm",    YES, TIER1, TIER1, TIER1, TIER1, TIER1, TIER1, NO,    YES, 1, 1),
    PLAIN(R8_UINT,        "r8uint",     YES, YES,   NO,    YES,   NO,    TIER1, TIER1, TIER2, NO,  1, 1),
    PLAIN(R8_SINT,        "r8sint",     YES, YES,   NO,    YES,   NO,    TIER1, TIER1, TIER2, NO,  1, 1),
    PLAIN(R8G8_UNORM,     "rg8unorm",   YES, YES,   YES,   YES,   YES,   TIER1, TIER1, NO,    YES, 2, 1),
    PLAIN(R8G8_SNORM,     "rg8snorm",   YES, TIER1, TIER1, TIER1, TIER1, TIER1, TIER1, NO,    YES, 2, 1),
    PLAIN(R8G8_UINT,      "rg8uint",    YES, YES,   NO,    YES,   NO,    TIER1, TIER1, NO,    NO,  2, 1),
    PLAIN(R8G8_SINT,      "rg8sint",    YES, YES,   NO,    YES,   NO,    TIER1, TIER1, NO,    NO,  2, 1),
    PLAIN(R8G8B8A8_SNORM, "rgba8snorm", YES, TIER1, TIER1, TIER1, TIER1, YES,   YES,   NO,    YES, 8, 1),
    PLAIN(R8G8B8A8_UINT,  "rgba8uint",  YES, YES,   NO,    YES,   NO,    YES,   YES,   TIER2, NO,  4, 1),
    PLAIN(R8G8B8A8_SINT,  "rgba8sint",  YES, YES,   NO,    YES,   NO,    YES,   YES,   TIER2, NO,  4, 1),

    PARTNER(R8G8B8A8_UNORM, R8G8B8A8_SRGB, "rgba8unorm",      YES, YES, YES, YES, YES, YES,  YES, TIER2, YES, 8, 1),
    PARTNER(R8G8B8A8_SRGB, R8G8B8A8_UNORM, "rgba8unorm-srgb", YES, YES, YES, YES, YES, NO,   NO,  NO,    YES, 8, 1),
    PARTNER(B8G8R8A8_UNORM, B8G8R8A8_SRGB, "bgra8unorm",      YES, YES, YES, YES, YES, BGRA, NO,  NO,    YES, 8, 1),
    PARTNER(B8G8R8A8_SRGB, B8G8R8A8_UNORM, "bgra8unorm-srgb", YES, YES, YES, YES, YES, NO,   NO,  NO,    YES, 8, 1),

    PLAIN(R16_UNORM,           "r16unorm",    TIER1, YES, YES, YES, NO,  YES,   YES,   NO,    NO,  2, 2),
    PLAIN(R16_SNORM,           "r16snorm",    TIER1, YES, YES, YES, NO,  YES,   YES,   NO,    NO,  2, 2),
    PLAIN(R16_UINT,            "r16uint",     YES,   YES, NO,  YES, NO,  TIER1, TIER1, TIER2, NO,  2, 2),
    PLAIN(R16_SINT,            "r16sint",     YES,   YES, NO,  YES, NO,  TIER1, TIER1, TIER2, NO,  2, 2),
    PLAIN(R16_SFLOAT,          "r16float",    YES,   YES, YES, YES, YES, TIER1, TIER1, TIER2, YES, 2, 2),
    PLAIN(R16G16_UNORM,        "rg16unorm",   TIER1, YES, YES, YES, NO,  YES,   YES,   NO,    NO,  4, 2),
    PLAIN(R16G16_SNORM,        "rg16snorm",   TIER1, YES, YES, YES, NO,  YES,   YES,   NO,    NO,  4, 2),
    PLAIN(R16G16_UINT,         "rg16uint",    YES,   YES, NO,  YES, NO,  TIER1, TIER1, NO,    NO,  4, 2),
    PLAIN(R16G16_SINT,         "rg16sint",    YES,   YES, NO,  YES, NO,  TIER1, TIER1, NO,    NO,  4, 2),
    PLAIN(R16G16_SFLOAT,       "rg16float",   YES,   YES, YES, YES, YES, TIER1, TIER1, NO,    YES, 4, 2),
    PLAIN(R16G16B16A16_UNORM,  "rgba16unorm", TIER1, YES, YES, YES, NO,  YES,   YES,   NO,    NO,  8, 2),
    PLAIN(R16G16B16A16_SNORM,  "rgba16snorm", TIER1, YES, YES, YES, NO,  YES,   YES,   NO,    NO,  8, 2),
    PLAIN(R16G16B16A16_UINT,   "rgba16uint",  YES,   YES, NO,  YES, NO,  YES,   YES,   TIER2, NO,  8, 2),
    PLAIN(R16G16B16A16_SINT,   "rgba16sint",  YES,   YES, NO,  YES, NO,  YES,   YES,   TIER2, NO,  8, 2),
    PLAIN(R16G16B16A16_SFLOAT, "rgba16float", YES,   YES, YES, YES, YES, YES,   YES,   TIER2, YES, 8, 2),

    PLAIN(R32_UINT,            "r32uint",     YES, YES, NO,    NO,  NO, YES, YES, YES,   NO,     4,  4),
    PLAIN(R32_SINT,            "r32sint",     YES, YES, NO,    NO,  NO, YES, YES, YES,   NO,     4,  4),
    PLAIN(R32_SFLOAT,          "r32float",    YES, YES, BLEND, YES, NO, YES, YES, YES,   FILTER, 4,  4),
    PLAIN(R32G32_UINT,         "rg32uint",    YES, YES, NO,    NO,  NO, YES, YES, NO,    NO,     8,  4),
    PLAIN(R32G32_SINT,         "rg32sint",    YES, YES, NO,    NO,  NO, YES, YES, NO,    NO,     8,  4),
    PLAIN(R32G32_SFLOAT,       "rg32float",   YES, YES, BLEND, NO,  NO, YES, YES, NO,    FILTER, 8,  4),
    PLAIN(R32G32B32A32_UINT,   "rgba32uint",  YES, YES, NO,    NO,  NO, YES, YES, TIER2, NO,     16, 4),
    PLAIN(R32G32B32A32_SINT,   "rgba32sint",  YES, YES, NO,    NO,  NO, YES, YES, TIER2, NO,     16, 4),
    PLAIN(R32G32B32A32_SFLOAT, "rgba32float", YES, YES, BLEND, NO,  NO, YES, YES, TIER2, FILTER, 16, 4),

    PLAIN(A2B10G10R10_UINT_PACK32,  "rgb10a2uint",   YES, YES,  NO,   YES,  NO,   TIER1, TIER1, NO, NO,  8, 4),
    PLAIN(A2B10G10R10_UNORM_PACK32, "rgb10a2unorm",  YES, YES,  YES,  YES,  YES,  TIER1, TIER1, NO, YES, 8, 4),
    PLAIN(B10G11R11_UFLOAT_PACK32,  "rg11b10ufloat", YES, RG11, RG11, RG11, RG11, TIER1, TIER1, NO, YES, 8, 4),

    DEPTH_STENCIL(S8_UINT,             "stencil8",              YES,   STENCIL,         STENCIL),
    DEPTH_STENCIL(D16_UNORM,           "depth16unorm",          YES,   DEPTH,           DEPTH),
    DEPTH_STENCIL(X8_D24_UNORM_PACK32, "depth24plus",           YES,   0,               0),
    DEPTH_STENCIL(D24_UNORM_S8_UINT,   "depth24plus-stencil8",  YES,   STENCIL,         STENCIL),
    DEPTH_STENCIL(D32_SFLOAT,          "depth32float",          YES,   DEPTH,           0),
    DEPTH_STENCIL(D32_SFLOAT_S8_UINT,  "depth32float-stencil8", D32S8, DEPTH | STENCIL, STENCIL),

    PACKED(E5B9G9R9_UFLOAT_PACK32, "rgb9e5ufloat", .exists = YES, .dimension_3d = YES),

    WITH_SRGB(BC1_RGBA,       "bc1-rgba-unorm",  BC),
    WITH_SRGB(BC2,            "bc2-rgba-unorm",  BC),
    WITH_SRGB(BC3,            "bc3-rgba-unorm",  BC),
    PACKED(BC4_UNORM_BLOCK,   "bc4-r-unorm",     BC),
    PACKED(BC4_SNORM_BLOCK,   "bc4-r-snorm",     BC),
    PACKED(BC5_UNORM_BLOCK,   "bc5-rg-unorm",    BC),
    PACKED(BC5_SNORM_BLOCK,   "bc5-rg-snorm",    BC),
    PACKED(BC6H_UFLOAT_BLOCK, "bc6h-rgb-ufloat", BC),
    PACKED(BC6H_SFLOAT_BLOCK, "bc6h-rgb-float",  BC),
    WITH_SRGB(BC7,            "bc7-rgba-unorm",  BC),

    WITH_SRGB(ETC2_R8G8B8,         "etc2-rgb8unorm",   ETC2),
    WITH_SRGB(ETC2_R8G8B8A1,       "etc2-rgb8a1unorm", ETC2),
    WITH_SRGB(ETC2_R8G8B8A8,       "etc2-rgba8unorm",  ETC2),
    PACKED(EAC_R11_UNORM_BLOCK,    "eac-r11unorm",     ETC2),
    PACKED(EAC_R11_SNORM_BLOCK,    "eac-r11snorm",     ETC2),
    PACKED(EAC_R11G11_UNORM_BLOCK, "eac-rg11unorm",    ETC2),
    PACKED(EAC_R11G11_SNORM_BLOCK, "eac-rg11snorm",    ETC2),

    ASTC_BLOCK(4x4),   ASTC_BLOCK(5x4),  ASTC_BLOCK(5x5),  ASTC_BLOCK(6x5),   ASTC_BLOCK(6x6),
    ASTC_BLOCK(8x5),   ASTC_BLOCK(8x6),  ASTC_BLOCK(8x8),  ASTC_BLOCK(10x5),  ASTC_BLOCK(10x6),
    ASTC_BLOCK(10x8),  ASTC_BLOCK(10x10), ASTC_BLOCK(12x10), ASTC_BLOCK(12x12),
};
// clang-format on

// NOLINTBEGIN(bugprone-macro-parentheses): string literals are joined
#define VERTEX_WIDTHS(bits, numeric, name) \
    [VK_FORMAT_R##bits##_##numeric] = name #bits, \
    [VK_FORMAT_R##bits##G##bits##_##numeric] = name #bits "x2", \
    [VK_FORMAT_R##bits##G##bits##B##bits##A##bits##_##numeric] = name #bits "x4"
// NOLINTEND(bugprone-macro-parentheses)

static const char *const vertex_formats[] = {
    VERTEX_WIDTHS(8, UINT, "uint"),
    VERTEX_WIDTHS(8, SINT, "sint"),
    VERTEX_WIDTHS(8, UNORM, "unorm"),
    VERTEX_WIDTHS(8, SNORM, "snorm"),
    VERTEX_WIDTHS(16, UINT, "uint"),
    VERTEX_WIDTHS(16, SINT, "sint"),
    VERTEX_WIDTHS(16, UNORM, "unorm"),
    VERTEX_WIDTHS(16, SNORM, "snorm"),
    VERTEX_WIDTHS(16, SFLOAT, "float"),
    VERTEX_WIDTHS(32, UINT, "uint"),
    VERTEX_WIDTHS(32, SINT, "sint"),
    VERTEX_WIDTHS(32, SFLOAT, "float"),
    [VK_FORMAT_R32G32B32_UINT] = "uint32x3",
    [VK_FORMAT_R32G32B32_SINT] = "sint32x3",
    [VK_FORMAT_R32G32B32_SFLOAT] = "float32x3",
    [VK_FORMAT_A2B10G10R10_UNORM_PACK32] = "unorm10-10-10-2",
    [VK_FORMAT_A2B10G10R10_SNORM_PACK32] = "snorm10-10-10-2",
    [VK_FORMAT_B8G8R8A8_UNORM] = "unorm8x4-bgra",
};

// A8B8G8R8 in a little-endian word has the bytes of R8G8B8A8, and the variants of both are in the
// same order.
static uint32_t table_index(VkFormat format)
{
    if (format >= VK_FORMAT_A8B8G8R8_UNORM_PACK32 && format <= VK_FORMAT_A8B8G8R8_SRGB_PACK32)
        return (uint32_t)format - VK_FORMAT_A8B8G8R8_UNORM_PACK32 + VK_FORMAT_R8G8B8A8_UNORM;
    return (uint32_t)format;
}

const WebGpuFormat *webgpu_format(VkFormat format)
{
    uint32_t index = table_index(format);
    return &texture_formats[index < COUNT_OF(texture_formats) ? index : VK_FORMAT_UNDEFINED];
}

bool webgpu_formats_compatible(VkFormat a, VkFormat b)
{
    VkFormat partner = webgpu_format(a)->srgb_partner;
    return table_index(a) == table_index(b) ||
           (partner != VK_FORMAT_UNDEFINED && (uint32_t)partner == table_index(b));
}

uint64_t webgpu_bytes_per_sample(const VkFormat *formats, uint32_t count)
{
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        const WebGpuFormat *format = webgpu_format(formats[i]);
        uint64_t alignment = MAX(format->render_alignment, 1U);
        total = (total + alignment - 1) / alignment * alignment + format->render_byte_cost;
    }
    return total;
}

const char *webgpu_vertex_format(VkFormat format)
{
    uint32_t index = table_index(format);
    return index < COUNT_OF(vertex_formats) ? vertex_formats[index] : NULL;
}
