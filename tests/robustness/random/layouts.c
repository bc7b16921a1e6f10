// Keeps each subresource in the layout that its next use names. A command buffer notes the layout
// that it expects first and the one that it leaves, and a submit puts the transitions before it.
#include "robustness/random/program.h"

#define UNDEFINED VK_IMAGE_LAYOUT_UNDEFINED

typedef struct {
    Thing *image;
    VkImageLayout first[MOST_SUBRESOURCES]; // undefined if any will do
    VkImageLayout last[MOST_SUBRESOURCES];  // undefined if the commands have not touched it
} ImageUse;

struct ImageUses {
    uint32_t count;
    ImageUse all[48];
};

#define FOR_EACH_SUBRESOURCE(index, span) \
    for (uint32_t index = 0; index < MOST_SUBRESOURCES; index++) \
        if (index / MOST_LAYERS - (span).first_level < (span).levels && \
            index % MOST_LAYERS - (span).first_layer < (span).layers)

Span span_of_image(Thing *image)
{
    return (Span){image, 0, image->levels, 0, image->layers};
}

Span span_of_view(const Thing *view)
{
    return (Span){view->parent, 0, view->levels, view->first_layer, 1};
}

static Span span_of_subresource(Thing *image, uint32_t index)
{
    return (Span){image, index / MOST_LAYERS, 1, index % MOST_LAYERS, 1};
}

void forget_layouts(Thing *commands)
{
    if (!commands->image_uses)
        commands->image_uses = test_allocate(sizeof(ImageUses));
    commands->image_uses->count = 0;
}

static ImageUse *use_of(Thing *commands, Thing *image)
{
    ImageUses *uses = commands->image_uses;
    for (uint32_t i = 0; i < uses->count; i++) {
        if (uses->all[i].image == image)
            return &uses->all[i];
    }
    ASSERT_LT(uses->count, COUNT_OF(uses->all));
    uses->all[uses->count] = (ImageUse){image};
    return &uses->all[uses->count++];
}

// One transition stands for them all where they are alike and make up the span.
static void record_changes(Thing *commands, Span span, uint32_t count, Transition *changes)
{
    bool are_alike = count == span.levels * span.layers;
    for (uint32_t i = 1; i < count; i++)
        are_alike &= changes[i].from == changes[0].from && changes[i].to == changes[0].to;
    if (are_alike)
        changes[0].span = span;
    if (count)
        record_transitions(commands, are_alike ? 1 : count, changes);
}

VkImageLayout need_layout(Thing *commands, Span span, VkImageLayout layout)
{
    enum {
        LEAVE_TO_SUBMIT,
        KEEP_CONTENTS,
        DISCARD_CONTENTS
    } at_first = commands->in_pass ? LEAVE_TO_SUBMIT : below(3);
    ImageUse *use = use_of(commands, span.image);
    Transition changes[MOST_SUBRESOURCES];
    uint32_t count = 0;
    FOR_EACH_SUBRESOURCE (i, span) {
        if (use->last[i] == UNDEFINED && at_first != DISCARD_CONTENTS)
            use->first[i] = use->last[i] =
                at_first == KEEP_CONTENTS ? span.image->layouts[i] : layout;
        if (use->last[i] != layout)
            changes[count++] =
                (Transition){span_of_subresource(span.image, i), use->last[i], layout};
        use->last[i] = layout;
    }
    if (!commands->in_pass)
        record_changes(commands, span, count, changes);
    return layout;
}

void note_layout(Thing *commands, Span span, VkImageLayout layout)
{
    ImageUse *use = use_of(commands, span.image);
    FOR_EACH_SUBRESOURCE (i, span)
        use->last[i] = layout;
}

void prepare_layouts_for_pass(Thing *commands)
{
    for (uint32_t i = 0; i < commands->image_uses->count; i++) {
        Thing *image = commands->image_uses->all[i].image;
        if (image->shader_layout)
            need_layout(commands, span_of_image(image), image->shader_layout);
    }
}

void take_on_layouts(Thing *commands, const Thing *secondary)
{
    const ImageUses *uses = secondary->image_uses;
    for (const ImageUse *use = uses->all; use < uses->all + uses->count; use++) {
        for (uint32_t i = 0; i < MOST_SUBRESOURCES; i++) {
            if (use->first[i] != UNDEFINED)
                need_layout(commands, span_of_subresource(use->image, i), use->first[i]);
            if (use->last[i] != UNDEFINED)
                note_layout(commands, span_of_subresource(use->image, i), use->last[i]);
        }
    }
}

Thing *record_layouts_for_submit(const Thing *commands)
{
    Thing *before = NULL;
    for (uint32_t used = 0; commands->image_uses && used < commands->image_uses->count; used++) {
        ImageUse use = commands->image_uses->all[used];
        VkImageLayout *layouts = use.image->layouts;
        Transition changes[MOST_SUBRESOURCES];
        uint32_t count = 0;
        for (uint32_t i = 0; i < MOST_SUBRESOURCES; i++) {
            if (use.first[i] != UNDEFINED && use.first[i] != layouts[i])
                changes[count++] =
                    (Transition){span_of_subresource(use.image, i), layouts[i], use.first[i]};
            layouts[i] = use.last[i] != UNDEFINED ? use.last[i] : layouts[i];
        }
        // A barrier on a dead image would hide the mistake of submitting its user.
        if (!count || !is_whole(use.image))
            continue;
        before = before ? before : begin_recording(NULL, false);
        if (before)
            record_changes(before, span_of_image(use.image), count, changes);
    }
    if (before) {
        CALL(vkEndCommandBuffer(before->handle));
        before->spent = !mistake(20);
    }
    return before;
}
