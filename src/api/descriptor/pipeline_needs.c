#include "api/descriptor/pipeline_needs.h"

#include "core/device.h"
#include "util/vector.h"

#include <string.h>

typedef struct {
    PipelineNeeds *head;
    bool checks_portability;
    const SetLayout *layouts[SET_LIMIT];
    VECTOR(DescriptorUse) uses[SET_LIMIT];
    VECTOR(SampledPair) pairs[SET_LIMIT + 1]; // by set, and last those that join two
} Draft;

// Sets that live in descriptor buffers are not followed.
static const SetLayout *followed_set(const LayoutContents *layout, uint32_t set)
{
    const SetLayout *found = layout ? layout_set(layout, set) : NULL;
    bool in_buffer =
        found && found->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT;
    return in_buffer ? NULL : found;
}

static const LayoutBinding *find_binding(const Draft *draft, const ShaderDescriptor *variable)
{
    const SetLayout *layout = variable->set < SET_LIMIT ? draft->layouts[variable->set] : NULL;
    return layout ? set_layout_binding(layout, variable->binding) : NULL;
}

// Structs are copied as bytes, since the interner compares their padding too.
#define ADD_ONCE(vector, item) \
    (contains((vector)->items, (vector)->count, item, sizeof *(item)) || \
     (VECTOR_RESERVE(vector, 1) && \
      memcpy(&(vector)->items[(vector)->count++], item, sizeof *(item))))

static bool contains(const void *items, uint32_t count, const void *item, size_t size)
{
    for (uint32_t i = 0; i < count; i++) {
        if (memcmp((const char *)items + i * size, item, size) == 0)
            return true;
    }
    return false;
}

static bool is_storage(ShaderDescriptorKind kind)
{
    return kind == SHADER_DESCRIPTOR_STORAGE_BUFFER || kind == SHADER_DESCRIPTOR_STORAGE_IMAGE ||
           kind == SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER;
}

static void copy_image(ShaderImage *copy, const ShaderImage *image)
{
    copy->dim = image->dim;
    copy->arrayed = image->arrayed;
    copy->multisampled = image->multisampled;
    copy->format = image->format;
    copy->type = image->type;
    copy->width = image->width;
    copy->sign_overridden = image->sign_overridden;
}

// An index that is not constant uses all the elements that the shader declares.
static uint32_t elements_used(const ShaderDescriptor *variable, const LayoutBinding *binding,
                              uint32_t element)
{
    if (element != SHADER_UNKNOWN)
        return element < binding->count;
    if (variable->count == SHADER_UNKNOWN)
        return 1;
    return variable->count ? MIN(variable->count, binding->count) : binding->count;
}

static bool add_use(Draft *draft, const ShaderReflection *stage, const ShaderDescriptor *variable,
                    const ShaderAccess *access)
{
    DescriptorUse use;
    memset(&use, 0, sizeof use);
    use.binding = find_binding(draft, variable);
    use.count = use.binding ? elements_used(variable, use.binding, access->element) : 0;
    if (!use.count)
        return true;
    use.first = access->element == SHADER_UNKNOWN ? 0 : access->element;
    use.stage = stage->stage;
    use.kind = variable->kind;
    use.access = access->access;
    use.block_size = variable->block_size;
    copy_image(&use.image, &variable->image);
    use.writable = is_storage(variable->kind) && !variable->non_writable;
    use.compares = access->compares;
    use.demands = access->demands & SHADER_TEXEL_WIDTHS;
    use.unconditional = access->unconditional && access->element != SHADER_UNKNOWN;
    return ADD_ONCE(&draft->uses[variable->set], &use);
}

// Element 0 stands for an index that is not constant.
static bool find_place(const Draft *draft, const ShaderDescriptor *variable, uint32_t element,
                       DescriptorPlace *place)
{
    place->binding = find_binding(draft, variable);
    place->set = variable->set;
    place->element = element == SHADER_UNKNOWN ? 0 : element;
    return place->binding && place->element < place->binding->count &&
           !binding_is_partial(place->binding) && !binding_is_updatable(place->binding);
}

static bool keep_pair(Draft *draft, const SampledPair *pair)
{
    uint32_t set = pair->image.set == pair->sampler.set ? pair->image.set : SET_LIMIT;
    return !(pair->unconditional || draft->checks_portability) ||
           ADD_ONCE(&draft->pairs[set], pair);
}

static bool add_pair(Draft *draft, const ShaderReflection *stage, const ShaderAccess *access)
{
    const ShaderDescriptor *image = &stage->descriptors[access->descriptor];
    bool samples =
        access->sampling == SHADER_SAMPLING_SAMPLE || access->sampling == SHADER_SAMPLING_GATHER;
    SampledPair pair;
    memset(&pair, 0, sizeof pair);
    if (!samples || access->sampler == SHADER_UNKNOWN || image->kind == SHADER_DESCRIPTOR_SAMPLER ||
        !find_place(draft, image, access->element, &pair.image) ||
        !find_place(draft, &stage->descriptors[access->sampler], access->sampler_element,
                    &pair.sampler))
        return true;
    pair.stage = stage->stage;
    pair.filters = access->sampling == SHADER_SAMPLING_SAMPLE;
    pair.compares = access->compares;
    pair.demands = access->demands;
    pair.unconditional = access->unconditional && access->element != SHADER_UNKNOWN &&
                         access->sampler_element != SHADER_UNKNOWN;
    return keep_pair(draft, &pair);
}

static void add_push_words(PipelineNeeds *needs, VkShaderStageFlags stages,
                           const ShaderPushWords *words)
{
    needs->push_stages |= needs->layout ? stages & needs->layout->push->stages : 0;
    for (size_t i = 0; i < COUNT_OF(words->bits); i++)
        needs->push_words.bits[i] |= words->bits[i];
}

static bool add_stage(Draft *draft, const ShaderReflection *stage)
{
    if (stage->push_constants.used)
        add_push_words(draft->head, stage->stage, &stage->push_constants.block_words);
    for (uint32_t i = 0; i < stage->access_count; i++) {
        const ShaderAccess *access = &stage->accesses[i];
        if (!add_use(draft, stage, &stage->descriptors[access->descriptor], access) ||
            !add_pair(draft, stage, access))
            return false;
        if (access->sampler == SHADER_UNKNOWN || access->sampler == access->descriptor)
            continue;
        ShaderAccess of_sampler = {.element = access->sampler_element};
        if (!add_use(draft, stage, &stage->descriptors[access->sampler], &of_sampler))
            return false;
    }
    return true;
}

static bool takes_set_of(const Draft *draft, const PipelineNeeds *library, uint64_t set)
{
    return library->sets[set] && library->sets[set]->layout == draft->layouts[set];
}

static bool add_library_pairs(Draft *draft, const PipelineNeeds *library, const SampledPairs *pairs)
{
    for (uint32_t i = 0; i < pairs->count; i++) {
        const SampledPair *pair = &pairs->items[i];
        if (takes_set_of(draft, library, pair->image.set) &&
            takes_set_of(draft, library, pair->sampler.set) && !keep_pair(draft, pair))
            return false;
    }
    return true;
}

static bool add_library(Draft *draft, const PipelineNeeds *library)
{
    add_push_words(draft->head, library->push_stages, &library->push_words);
    FOR_EACH_BIT (set, library->used_sets) {
        const SetNeeds *needs = library->sets[set];
        for (uint32_t i = 0; takes_set_of(draft, library, set) && i < needs->count; i++) {
            if (!ADD_ONCE(&draft->uses[set], &needs->uses[i]))
                return false;
        }
        if (!add_library_pairs(draft, library, needs->pairs))
            return false;
    }
    return add_library_pairs(draft, library, library->pairs);
}

// The first layout that is added and has a set decides what that set is.
static void add_layout(Draft *draft, const LayoutContents *layout)
{
    PipelineNeeds *needs = draft->head;
    if (!layout)
        return;
    if (!needs->layout)
        needs->layout = layout;
    needs->loose |= layout->loose || layout != needs->layout;
    for (uint32_t set = 0; set < layout->set_count; set++) {
        if (!draft->layouts[set])
            draft->layouts[set] = followed_set(layout, set);
    }
    for (uint32_t set = 0; set < needs->layout->set_count; set++) {
        const SetLayout *declared = followed_set(needs->layout, set);
        needs->declared_sets |= (uint32_t)(declared && declared->binding_count) << set;
    }
}

static bool gather(Draft *draft, const NeedsSources *sources)
{
    add_layout(draft, sources->layout);
    for (uint32_t i = 0; i < sources->library_count; i++)
        add_layout(draft, sources->libraries[i] ? sources->libraries[i]->layout : NULL);
    for (uint32_t i = 0; i < sources->library_count; i++) {
        if (sources->libraries[i] && !add_library(draft, sources->libraries[i]))
            return false;
    }
    for (uint32_t i = 0; i < sources->stage_count; i++) {
        if (sources->stages[i] && !add_stage(draft, sources->stages[i]))
            return false;
    }
    return true;
}

// Interns a struct that ends in an array.
static const void *intern_joined(Device *device, const void *head, size_t head_size,
                                 const void *items, size_t items_size)
{
    char *joined = malloc(head_size + items_size);
    if (!joined)
        return NULL;
    memcpy(joined, head, head_size);
    if (items_size)
        memcpy(joined + head_size, items, items_size);
    const void *interned = intern(&device->interner, joined, head_size + items_size);
    free(joined);
    return interned;
}

static const SampledPairs *intern_pairs(Device *device, const Draft *draft, uint32_t set)
{
    SampledPairs head;
    memset(&head, 0, sizeof head);
    head.count = draft->pairs[set].count;
    return intern_joined(device, &head, offsetof(SampledPairs, items), draft->pairs[set].items,
                         head.count * sizeof(SampledPair));
}

static bool repeats_earlier(const DescriptorUse *first, const DescriptorUse *use)
{
    for (const DescriptorUse *earlier = first; earlier < use; earlier++) {
        if (earlier->binding == use->binding && earlier->first == use->first &&
            earlier->count == use->count && earlier->kind == use->kind)
            return true;
    }
    return false;
}

static bool intern_set(Device *device, Draft *draft, uint32_t set)
{
    DescriptorUse *uses = draft->uses[set].items;
    SetNeeds head;
    memset(&head, 0, sizeof head);
    head.layout = draft->layouts[set];
    head.count = draft->uses[set].count;
    if (!head.count)
        return true;
    draft->head->used_sets |= 1U << set;
    for (uint32_t i = 0; i < head.count; i++) {
        draft->head->writable_sets |= (uint32_t)uses[i].writable << set;
        uses[i].repeats = repeats_earlier(uses, &uses[i]);
    }
    head.pairs = intern_pairs(device, draft, set);
    if (head.pairs)
        draft->head->sets[set] = intern_joined(device, &head, offsetof(SetNeeds, uses), uses,
                                               head.count * sizeof(DescriptorUse));
    return draft->head->sets[set] != NULL;
}

const PipelineNeeds *pipeline_needs(Device *device, const NeedsSources *sources)
{
    PipelineNeeds head;
    memset(&head, 0, sizeof head);
    Draft draft = {.head = &head, .checks_portability = device->checks_portability};
    bool complete = gather(&draft, sources);
    for (uint32_t set = 0; set < SET_LIMIT; set++) {
        complete = complete && intern_set(device, &draft, set);
        VECTOR_FINISH(&draft.uses[set]);
        VECTOR_FINISH(&draft.pairs[set]);
    }
    head.pairs = complete ? intern_pairs(device, &draft, SET_LIMIT) : NULL;
    VECTOR_FINISH(&draft.pairs[SET_LIMIT]);
    return head.pairs ? intern(&device->interner, &head, sizeof head) : NULL;
}
