#include "api/descriptor/usage_scope_webgpu.h"

#include "api/descriptor/descriptor_set.h"
#include "api/draw/draw_state.h"
#include "api/image/image_view.h"
#include "api/render_pass/pass_state.h"

#include <stdlib.h>

// One way in which a scope uses a buffer or an image.
typedef struct {
    Ref resource;
    const ImageView *view;        // NULL for a buffer
    const Descriptor *descriptor; // NULL for an input
    const char *role;
} Usage;

// Each search passes over a scope's entries, and sees one of these kinds of usage.
typedef enum {
    SEEK_WRITERS,
    SEEK_READERS,
    SEEK_IMAGES,
} Sought;

enum {
    INLINE_WRITERS = 16
};

typedef struct {
    Check *check;
    Sought sought;
    RuleId buffer_rule;
    RuleId image_rule;
    Usage *writers; // sorted, once they are all there
    size_t count;
    size_t capacity;
} Search;

static bool is_sought(const Check *c, RuleId rule)
{
    return check_is_on(c, rule) && (c->device->rule_modes[rule] != RULE_IS_NOTED ||
                                    report_awaits_first(c->device->report, rule));
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_usages(const void *first, const void *second)
{
    const Usage *a = first;
    const Usage *b = second;
    if (a->resource != b->resource)
        return ORDER(a->resource, b->resource);
    return a->view != b->view ? ORDER((uintptr_t)a->view, (uintptr_t)b->view)
                              : ORDER((uintptr_t)a->descriptor, (uintptr_t)b->descriptor);
}

// The first writer of a later resource than `resource`, or of that one through `view` or a later.
static size_t first_writer(const Search *search, Ref resource, uintptr_t view)
{
    size_t low = 0;
    for (size_t high = search->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const Usage *writer = &search->writers[middle];
        if (writer->resource < resource ||
            (writer->resource == resource && (uintptr_t)writer->view < view))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Outcome add_writer(Search *search, const Usage *usage)
{
    if (search->count == search->capacity) {
        Usage *grown = ARENA_NEW(&search->check->recorder->arena, Usage, 2 * search->capacity);
        if (!grown)
            return check_out_of_memory(search->check);
        search->writers = memcpy(grown, search->writers, search->count * sizeof *grown);
        search->capacity *= 2;
    }
    search->writers[search->count++] = *usage;
    return FINE;
}

// The slices of a 3D image are not subresources.
static bool views_overlap(const ImageView *a, const ImageView *b)
{
    return a->range.aspectMask & b->range.aspectMask &&
           ranges_overlap(a->range.baseMipLevel, a->range.levelCount, b->range.baseMipLevel,
                          b->range.levelCount) &&
           (a->image_type == VK_IMAGE_TYPE_3D ||
            ranges_overlap(a->range.baseArrayLayer, a->range.layerCount, b->range.baseArrayLayer,
                           b->range.layerCount));
}

static Outcome check_reader(const Search *search, const Usage *reader)
{
    Check *c = search->check;
    size_t i = first_writer(search, reader->resource, 0);
    // A binding that some shader writes is a writable one for all shaders.
    if (i == search->count || search->writers[i].resource != reader->resource ||
        bsearch(reader, search->writers, search->count, sizeof *reader, compare_usages))
        return FINE;
    while (i < search->count && search->writers[i].resource == reader->resource) {
        const ImageView *written = search->writers[i].view;
        REQUIRE_ID(c, written ? search->image_rule : search->buffer_rule,
                   written && !views_overlap(written, reader->view),
                   "%s is used both as writable storage and as %s",
                   ref_name(c->device, reader->resource).text, reader->role);
        i = first_writer(search, reader->resource, (uintptr_t)written + 1);
    }
    return FINE;
}

static Outcome check_not_attached(Check *c, const Usage *usage)
{
    FOR_EACH_ATTACHMENT (attachment, &c->recorder->pass->subpass) {
        const ImageView *view = DEREF(ImageView, attachment->view);
        REQUIRE(c, USAGE_SCOPE_ATTACHMENT_BOUND,
                !view || view->base.backing != usage->resource || attachment->read_only ||
                    !(role_aspect(attachment->role) & usage->view->range.aspectMask) ||
                    !views_overlap(view, usage->view),
                "%s is %s of the pass, and is also bound in a descriptor set",
                ref_name(c->device, usage->resource).text, ATTACHMENT_NAME(attachment));
    }
    return FINE;
}

static Outcome see(Search *search, const Usage *usage)
{
    if (search->sought == SEEK_WRITERS)
        return add_writer(search, usage);
    return search->sought == SEEK_READERS ? check_reader(search, usage)
                                          : check_not_attached(search->check, usage);
}

// Bindings with flags and long arrays have rules of their own, and may change at any time.
static Outcome see_elements(Search *search, const Descriptors *descriptors,
                            const LayoutBinding *binding, uint32_t first, uint32_t end,
                            const char *role)
{
    if (binding->flags || binding->count > LARGE_ARRAY_LENGTH ||
        binding->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT)
        return FINE;
    for (uint32_t i = first; i < end; i++) {
        const Descriptor *descriptor = &descriptors->items[binding->first + i];
        const Object *object = ref_get(descriptor->resource);
        if (!object || object->soundness != OBJECT_SOUND)
            continue;
        TRY(see(search, &(Usage){object->kind == KIND_Buffer ? REF(object) : object->backing,
                                 object->kind == KIND_ImageView ? (const ImageView *)object : NULL,
                                 descriptor, role}));
    }
    return FINE;
}

// What the layout alone says of a set, whether or not a shader uses it.
static Outcome see_bound(Search *search, const Descriptors *descriptors)
{
    const uint32_t uniform = TYPES_UNIFORM_BUFFER | TYPE_BIT(UNIFORM_TEXEL_BUFFER);
    if (search->sought == SEEK_WRITERS)
        return FINE;
    uint32_t types =
        TYPES_SAMPLED_IMAGE | (search->sought == SEEK_IMAGES ? TYPE_BIT(STORAGE_IMAGE) : uniform);
    FOR_EACH_BINDING (binding, descriptors->layout) {
        if (descriptor_type_in(binding->type, types))
            TRY(see_elements(search, descriptors, binding, 0, descriptors_in(descriptors, binding),
                             descriptor_type_in(binding->type, uniform) ? "a uniform buffer"
                                                                        : "a sampled image"));
    }
    return FINE;
}

// Only a shader says whether storage is writable.
static Outcome see_storage(Search *search, const Descriptors *descriptors, const SetNeeds *needs)
{
    const uint32_t storage =
        TYPES_STORAGE_BUFFER | TYPE_BIT(STORAGE_IMAGE) | TYPE_BIT(STORAGE_TEXEL_BUFFER);
    if (search->sought == SEEK_IMAGES || descriptors->layout != needs->layout)
        return FINE;
    FOR_EACH_NEEDED (use, needs) {
        if (descriptor_type_in(use->binding->type, storage) &&
            use->writable == (search->sought == SEEK_WRITERS))
            TRY(see_elements(search, descriptors, use->binding, use->first,
                             use_end(descriptors, use), "read-only storage"));
    }
    return FINE;
}

static Outcome see_entry(Search *search, const Object *object, uint64_t detail)
{
    static const char *const roles[] = {[INPUT_VERTEX] = "a vertex buffer",
                                        [INPUT_INDEX] = "an index buffer",
                                        [INPUT_INDIRECT] = "an indirect buffer"};
    if (object->kind == KIND_Buffer)
        return search->sought != SEEK_READERS
                   ? FINE
                   : see(search, &(Usage){.resource = REF(object), .role = roles[detail]});
    const DescriptorSet *set = (const DescriptorSet *)object;
    if (atomic_load_explicit(&set->untracked, memory_order_relaxed))
        return FINE;
    return detail ? see_storage(search, &set->descriptors, (const SetNeeds *)(uintptr_t)detail)
                  : see_bound(search, &set->descriptors);
}

static Outcome see_scope(Search *search, const UsageScope *scope)
{
    FOR_EACH_ENTRY (entry, scope) {
        const Object *object = ref_get(entry->ref);
        const CommandBuffer *secondary = (const CommandBuffer *)object;
        if (object && object->kind != KIND_CommandBuffer)
            TRY(see_entry(search, object, entry->detail));
        else if (object && secondary->recording_number == entry->detail)
            TRY(see_scope(search, &secondary->recording.usage_scope));
    }
    return FINE;
}

static Outcome check_conflicts(Check *c, const UsageScope *scope, RuleId buffer_rule,
                               RuleId image_rule)
{
    if (!is_sought(c, buffer_rule) && !is_sought(c, image_rule))
        return FINE;
    Usage writers[INLINE_WRITERS];
    Search search = {c, SEEK_WRITERS, buffer_rule, image_rule, writers, 0, INLINE_WRITERS};
    TRY(see_scope(&search, scope));
    if (search.count > 1)
        qsort(search.writers, search.count, sizeof(Usage), compare_usages);
    search.sought = SEEK_READERS;
    return search.count ? see_scope(&search, scope) : FINE;
}

Outcome check_dispatch_scope(Check *c, const Buffer *indirect)
{
    Recording *recording = &c->recorder->recording;
    const BindPointState *state = &c->recorder->bindings->points[BIND_POINT_COMPUTE];
    const PipelineNeeds *needs = c->recorder->draw->pipelines[BIND_POINT_COMPUTE].needs;
    UsageScope *scope = &recording->usage_scope;
    bool changed = needs != scope->needs || state->unvisited || indirect;
    // No pass is open, so its list is free.
    usage_scope_clear(scope);
    scope->needs = needs;
    if (!changed || !needs || !needs->writable_sets)
        return FINE;
    Arena *arena = &c->recorder->arena;
    bool added = !indirect || usage_scope_add(scope, arena, REF(indirect), INPUT_INDIRECT);
    FOR_EACH_BIT (number, state->bound & needs->declared_sets) {
        Ref set = state->sets[number].set;
        added = added && usage_scope_add(scope, arena, set, 0) &&
                (!needs->sets[number] ||
                 usage_scope_add(scope, arena, set, (uintptr_t)needs->sets[number]));
    }
    return added ? check_conflicts(c, scope, RULE_USAGE_SCOPE_DISPATCH_BUFFER,
                                   RULE_USAGE_SCOPE_DISPATCH_IMAGE)
                 : check_out_of_memory(c);
}

Outcome check_subpass_scope(Check *c)
{
    const UsageScope *scope = &c->recorder->recording.usage_scope;
    if (is_sought(c, RULE_USAGE_SCOPE_ATTACHMENT_BOUND))
        TRY(see_scope(&(Search){c, SEEK_IMAGES}, scope));
    return scope->writes ? check_conflicts(c, scope, RULE_USAGE_SCOPE_PASS_BUFFER,
                                           RULE_USAGE_SCOPE_PASS_IMAGE)
                         : FINE;
}
