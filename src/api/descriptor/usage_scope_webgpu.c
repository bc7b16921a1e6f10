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
    Usage usage;
} ScopeUse;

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
    ScopeUse *writers; // sorted, once they are all there
    size_t count;
    size_t capacity;
    Arena arena;
} Search;

static bool is_sought(const Check *c, RuleId rule)
{
    return check_is_on(c, rule) && (c->device->rule_modes[rule] != RULE_IS_NOTED ||
                                    report_awaits_first(c->device->report, rule));
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_usages(const void *first, const void *second)
{
    const ScopeUse *a = first;
    const ScopeUse *b = second;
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
        const ScopeUse *writer = &search->writers[middle];
        if (writer->resource < resource ||
            (writer->resource == resource && (uintptr_t)writer->view < view))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Outcome add_writer(Search *search, const ScopeUse *usage)
{
    if (search->count == search->capacity) {
        ScopeUse *grown = ARENA_NEW(&search->arena, ScopeUse, 2 * search->capacity);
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

static Outcome check_reader(const Search *search, const ScopeUse *reader)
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
                   ref_name(c->device, reader->resource).text, usage_noun(reader->usage));
        i = first_writer(search, reader->resource, (uintptr_t)written + 1);
    }
    return FINE;
}

static Outcome check_not_attached(Check *c, const ScopeUse *usage)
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

static Outcome see(Search *search, const ScopeUse *usage)
{
    if (search->sought == SEEK_WRITERS)
        return add_writer(search, usage);
    return search->sought == SEEK_READERS ? check_reader(search, usage)
                                          : check_not_attached(search->check, usage);
}

static bool is_sought_usage(Sought sought, const DescriptorAccess *access, Usage usage)
{
    // What the layout alone says of a set counts whether or not a shader uses it. Only a shader
    // says whether storage is writable.
    if (sought == SEEK_IMAGES)
        return !access->use && (usage == USAGE_SAMPLED ||
                                access->binding->type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE);
    if (sought == SEEK_WRITERS)
        return usage == USAGE_STORAGE_WRITE;
    return access->use ? usage == USAGE_STORAGE_READ
                       : usage == USAGE_SAMPLED || usage == USAGE_UNIFORM;
}

static Outcome see_set(Search *search, const DescriptorSet *set, const SetNeeds *needs)
{
    bool pointless = needs
                         ? search->sought == SEEK_IMAGES || set->descriptors.layout != needs->layout
                         : search->sought == SEEK_WRITERS;
    if (pointless || set->untracked)
        return FINE;
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, needs, DESCRIPTORS_SETTLED) {
        Usage usage = access_usage(&access);
        const Object *object = ref_get(access.descriptor->resource);
        // Bindings with flags and long arrays have rules of their own, and may change at any time.
        if (!is_sought_usage(search->sought, &access, usage) || !object ||
            object->soundness != OBJECT_SOUND || access.binding->flags ||
            access.binding->count > LARGE_ARRAY_LENGTH)
            continue;
        TRY(see(search,
                &(ScopeUse){object->kind == KIND_Buffer ? REF(object) : object->backing,
                            object->kind == KIND_ImageView ? (const ImageView *)object : NULL,
                            access.descriptor, usage}));
    }
    return FINE;
}

// Some uses, of which those count that are marked as scoped.
typedef struct {
    const Use *items;
    uint32_t first, end;
} Scope;

static Scope current_scope(const CommandBuffer *commands)
{
    return (Scope){commands->uses.items, commands->uses.scope_start, commands->uses.count};
}

static Outcome see_scope(Search *search, Scope scope)
{
    for (uint32_t i = scope.first; i < scope.end; i++) {
        const Use *use = &scope.items[i];
        const Object *object = use->scoped ? ref_get(use->ref) : NULL;
        if (!object)
            continue;
        if (object->kind == KIND_DescriptorSet)
            TRY(see_set(search, (const DescriptorSet *)object,
                        set_use_needs(search->check->device, use->detail)));
        else if (object->kind == KIND_Buffer && search->sought == SEEK_READERS)
            TRY(see(search, &(ScopeUse){.resource = use->ref, .usage = use->detail}));
        else if (use_secondary(use))
            TRY(see_scope(search, current_scope(use_secondary(use))));
    }
    return FINE;
}

static Outcome search_conflicts(Search *search, Scope scope)
{
    TRY(see_scope(search, scope));
    if (search->count > 1)
        qsort(search->writers, search->count, sizeof(ScopeUse), compare_usages);
    search->sought = SEEK_READERS;
    return search->count ? see_scope(search, scope) : FINE;
}

static Outcome check_conflicts(Check *c, Scope scope, RuleId buffer_rule, RuleId image_rule)
{
    if (!is_sought(c, buffer_rule) && !is_sought(c, image_rule))
        return FINE;
    ScopeUse writers[INLINE_WRITERS];
    Search search = {c, SEEK_WRITERS, buffer_rule, image_rule, writers, 0, INLINE_WRITERS};
    Outcome outcome = search_conflicts(&search, scope);
    arena_finish(&search.arena);
    return outcome;
}

Outcome check_dispatch_scope(Check *c, const Buffer *indirect)
{
    const BindPointState *state = &c->recorder->bindings->points[BIND_POINT_COMPUTE];
    const PipelineNeeds *needs = c->recorder->draw->pipelines[BIND_POINT_COMPUTE].needs;
    bool changed = needs != c->recorder->bindings->scope.needs || state->unvisited || indirect;
    if (!changed || !needs || !needs->writable_sets)
        return FINE;
    // A dispatch is a scope of its own, which is just what is bound.
    Use uses[2 * SET_LIMIT + 1];
    uint32_t count = 0;
    uses[count++] = (Use){REF(indirect), USAGE_INDIRECT, .scoped = true};
    FOR_EACH_BIT (number, state->bound & needs->declared_sets) {
        Ref set = state->sets[number].set;
        uses[count++] = (Use){set, 0, .scoped = true};
        if (needs->sets[number])
            uses[count++] = (Use){set, set_use_detail(needs->sets[number], false), .scoped = true};
    }
    return check_conflicts(c, (Scope){uses, 0, count}, RULE_USAGE_SCOPE_DISPATCH_BUFFER,
                           RULE_USAGE_SCOPE_DISPATCH_IMAGE);
}

Outcome check_subpass_scope(Check *c)
{
    Scope scope = current_scope(c->recorder);
    if (is_sought(c, RULE_USAGE_SCOPE_ATTACHMENT_BOUND))
        TRY(see_scope(&(Search){c, SEEK_IMAGES}, scope));
    return c->recorder->bindings->scope.writes
               ? check_conflicts(c, scope, RULE_USAGE_SCOPE_PASS_BUFFER,
                                 RULE_USAGE_SCOPE_PASS_IMAGE)
               : FINE;
}
