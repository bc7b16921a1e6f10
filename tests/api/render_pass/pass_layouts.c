// Every core layout, in every place where a render pass or a barrier names one.
#include "support/passes.h"

#include <string.h>

#define LAYOUT(name) VK_IMAGE_LAYOUT_##name##_OPTIMAL

// A row of verdicts has an x for each of these that is wrong, in groups as here.
static const VkImageLayout layouts[] = {
    VK_IMAGE_LAYOUT_UNDEFINED,
    VK_IMAGE_LAYOUT_GENERAL,

    LAYOUT(COLOR_ATTACHMENT),
    LAYOUT(DEPTH_STENCIL_ATTACHMENT),
    LAYOUT(DEPTH_STENCIL_READ_ONLY),

    LAYOUT(SHADER_READ_ONLY),
    LAYOUT(TRANSFER_SRC),
    LAYOUT(TRANSFER_DST),
    VK_IMAGE_LAYOUT_PREINITIALIZED,

    LAYOUT(DEPTH_READ_ONLY_STENCIL_ATTACHMENT),
    LAYOUT(DEPTH_ATTACHMENT_STENCIL_READ_ONLY),

    LAYOUT(DEPTH_ATTACHMENT),
    LAYOUT(DEPTH_READ_ONLY),
    LAYOUT(STENCIL_ATTACHMENT),
    LAYOUT(STENCIL_READ_ONLY),

    LAYOUT(ATTACHMENT),
    LAYOUT(READ_ONLY),
};

typedef enum {
    INITIAL,
    FINAL,
    STENCIL_INITIAL,
    STENCIL_FINAL,
    INPUT,
    DRAWN,
    RESOLVED,
    STENCIL_REFERENCE,
    RENDERED,
    RENDERING_RESOLVE,
    BARRIER,
} Place;

typedef struct {
    Place place;
    VkFormat format;
    const char *verdicts;
    VkImageUsageFlags usage; // for a barrier
} Row;

#define COLOR COLOR_FORMAT
#define DEPTH DEPTH_FORMAT
#define STENCIL VK_FORMAT_S8_UINT
#define BOTH DEPTH_STENCIL_FORMAT
#define USAGE(name) VK_IMAGE_USAGE_##name##_BIT

// clang-format off
static const Row with_all_features[] = {
    {INITIAL,           COLOR,   ".. .xx .... xx xxxx .."},
    {INITIAL,           DEPTH,   ".. x.. .... .. ..xx .."},
    {INITIAL,           STENCIL, ".. x.. .... .. xx.. .."},
    {INITIAL,           BOTH,    ".. x.. .... .. xxxx .."},
    {FINAL,             COLOR,   "x. .xx ...x xx xxxx .."},
    {FINAL,             DEPTH,   "x. x.. ...x .. ..xx .."},
    {FINAL,             STENCIL, "x. x.. ...x .. xx.. .."},
    {FINAL,             BOTH,    "x. x.. ...x .. xxxx .."},
    {STENCIL_INITIAL,   BOTH,    ".. xxx .... xx xx.. .."},
    {STENCIL_FINAL,     BOTH,    "x. xxx ...x xx xx.. .."},
    {STENCIL_REFERENCE, BOTH,    "x. xxx ...x xx xx.. .."},
    {INPUT,             DEPTH,   "x. xx. ...x .. x.x. x."},
    {DRAWN,             COLOR,   "x. .x. x..x xx xxxx .x"},
    {DRAWN,             DEPTH,   "x. x.. x..x .. ..xx .."},
    {DRAWN,             STENCIL, "x. x.. x..x .. xx.. .."},
    {DRAWN,             BOTH,    "x. x.. x..x .. xxxx .."},
    {RESOLVED,          COLOR,   "x. .x. x..x xx xxxx .x"},
    {RENDERED,          COLOR,   "x. .xx xxxx xx xxxx .."},
    {RENDERED,          DEPTH,   "x. x.. xxxx .. ..xx .."},
    {RENDERED,          STENCIL, "x. x.. xxxx .. xx.. .."},
    {RENDERING_RESOLVE, COLOR,   "x. .xx xxxx xx xxxx .x"},
    {RENDERING_RESOLVE, DEPTH,   "x. x.x xxxx x. .xxx .x"},
    {RENDERING_RESOLVE, STENCIL, "x. x.x xxxx .x xx.x .x"},
    {BARRIER,           COLOR,   ".. .xx xx.x xx xxxx .x",
     USAGE(COLOR_ATTACHMENT) | USAGE(TRANSFER_DST)},
    {BARRIER,           DEPTH,   ".. xxx .xxx xx x.xx x.", USAGE(SAMPLED)},
    {BARRIER,           STENCIL, ".. x.. x.xx .. xx.. ..",
     USAGE(DEPTH_STENCIL_ATTACHMENT) | USAGE(TRANSFER_SRC)},
};

static const Row without_features[] = {
    {INITIAL,           DEPTH,   ".. x.. .... .. xxxx xx"},
    {FINAL,             STENCIL, "x. x.. ...x .. xxxx xx"},
    {DRAWN,             DEPTH,   "x. x.. x..x .. xxxx xx"},
};
// clang-format on

static void describe_pass(Test *t, const Row *row, VkImageLayout layout)
{
#define AT(where) (row->place == (where) ? layout : VK_IMAGE_LAYOUT_GENERAL)
    VkAttachmentDescriptionStencilLayout stencil = {STYPE(ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT),
                                                    NULL, AT(STENCIL_INITIAL), AT(STENCIL_FINAL)};
    VkAttachmentReferenceStencilLayout stencil_use = {STYPE(ATTACHMENT_REFERENCE_STENCIL_LAYOUT),
                                                      NULL, layout};
    VkAttachmentDescription2 attachments[2] = {
        {STYPE(ATTACHMENT_DESCRIPTION_2),
         row->place == STENCIL_INITIAL || row->place == STENCIL_FINAL ? &stencil : NULL, 0,
         row->format, VK_SAMPLE_COUNT_1_BIT, VK_ATTACHMENT_LOAD_OP_DONT_CARE, 0,
         VK_ATTACHMENT_LOAD_OP_DONT_CARE, 0, AT(INITIAL), AT(FINAL)}};
    attachments[1] = attachments[0];
    attachments[1].samples = VK_SAMPLE_COUNT_4_BIT;
    bool resolves = row->place == RESOLVED;
    VkAttachmentReference2 drawn = {STYPE(ATTACHMENT_REFERENCE_2),
                                    row->place == STENCIL_REFERENCE ? &stencil_use : NULL, resolves,
                                    AT(DRAWN)};
    VkAttachmentReference2 other = {STYPE(ATTACHMENT_REFERENCE_2), NULL, 0, layout,
                                    aspects_of(row->format)};
    VkSubpassDescription2 subpass = {STYPE(SUBPASS_DESCRIPTION_2),
                                     .inputAttachmentCount = row->place == INPUT,
                                     &other,
                                     row->format == COLOR,
                                     &drawn,
                                     resolves ? &other : NULL,
                                     row->format != COLOR && row->place != INPUT ? &drawn : NULL};
    create_render_pass2(
        t, (VkRenderPassCreateInfo2){.attachmentCount = 1 + resolves, attachments, 1, &subpass});
}

static void render(Test *t, const Row *row, VkImageLayout layout)
{
    bool resolves = row->place == RENDERING_RESOLVE;
    VkRenderingAttachmentInfo attachment = {
        STYPE(RENDERING_ATTACHMENT_INFO), NULL,
        make_target(t, .format = row->format, .samples = resolves ? 4 : 1), AT(RENDERED)};
    if (resolves) {
        attachment.resolveMode =
            row->format == COLOR ? VK_RESOLVE_MODE_AVERAGE_BIT : VK_RESOLVE_MODE_SAMPLE_ZERO_BIT;
        attachment.resolveImageView = make_target(t, .format = row->format);
        attachment.resolveImageLayout = layout;
    }
    vkCmdBeginRendering(begin_commands(t),
                        &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {1, 1},
                                           .layerCount = 1,
                                           .colorAttachmentCount = row->format == COLOR,
                                           &attachment, row->format == DEPTH ? &attachment : NULL,
                                           row->format == STENCIL ? &attachment : NULL});
}

static size_t khronos_errors;

static bool count_error(const char *id, const char *message)
{
    khronos_errors++;
    return false;
}

static void try_rows(Test *t, const Row *rows, size_t count)
{
    for (const Row *row = rows; row < rows + count; row++) {
        test_set_context(test_format("row %td", row - rows));
        char *verdicts = test_format("%s", row->verdicts);
        const VkImageLayout *layout = layouts;
        for (char *verdict = verdicts; *verdict; verdict++) {
            if (*verdict == ' ')
                continue;
            size_t before = strlen(read_warnings(t));
            khronos_errors = 0;
            if (row->place == BARRIER)
                set_layout(t, begin_commands(t),
                           make_image(t, .format = row->format, .usage = row->usage), *layout);
            else
                (row->place >= RENDERED ? render : describe_pass)(t, row, *layout);
            *verdict = strstr(read_warnings(t) + before, ".layout]") ? 'x' : '.';
            EXPECT_THAT(*verdict == 'x' || !khronos_errors, "the Khronos layer objects to %d",
                        *layout);
            layout++;
        }
        EXPECT_STREQ(verdicts, row->verdicts);
    }
}

#define SWEEP .test_driver = true, .on_khronos_error = count_error, .settings = "message_limit=0"

DEVICE_TEST(pass, layouts_in_each_place, SWEEP)
{
    try_rows(t, with_all_features, COUNT_OF(with_all_features));
}

DEVICE_TEST(pass, layouts_that_need_features, SWEEP,
            .disable = "separateDepthStencilLayouts,synchronization2")
{
    try_rows(t, without_features, COUNT_OF(without_features));
}
