// Layouts and descriptor sets, for the shaders of shaders/random.
#include "robustness/random/program.h"

enum {
    SPARE_BINDING = BINDING_COUNT,
    SPARE_ELEMENTS = 4,
    SETS_IN_POOL = 64
};

static VkDescriptorType type_of(uint32_t binding)
{
    static const VkDescriptorType types[BINDING_COUNT + 1] = {
        VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,         VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
        VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,   VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
    };
    return program.pushes_descriptors && !binding ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
                                                  : types[binding];
}

// Each one is defined alike, so any of them will do until one is spoiled.
static Thing *need_set_layout(void)
{
    Thing *layout = find_thing(KIND_SET_LAYOUT, 0, 0);
    if (layout && !one_in(3))
        return layout;
    layout = add_thing(KIND_SET_LAYOUT, 0);
    uint32_t count = BINDING_COUNT + program.has_spare_binding;
    VkDescriptorSetLayoutBinding bindings[BINDING_COUNT + 1];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t elements = i == SPARE_BINDING ? SPARE_ELEMENTS : 1;
        // Any further element would stay unwritten.
        elements = on_oldest_lavapipe() ? LENGTH(elements) : MODEST(elements);
        bindings[i] = (VkDescriptorSetLayoutBinding){
            MODEST(i), CHOICE(type_of(i)), elements,
            FLAGS(VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT)};
        layout->quirks |= bindings[i].stageFlags ? 0 : QUIRK_STAGELESS;
    }
    static const VkDescriptorBindingFlags binding_flags[BINDING_COUNT + 1] = {
        [SPARE_BINDING] = VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT |
                          VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT};
    VkDescriptorSetLayoutBindingFlagsCreateInfo flags = {
        STYPE(DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO), NULL, count, binding_flags};
    VkDescriptorSetLayoutCreateInfo info = {
        STYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), program.has_spare_binding ? &flags : NULL,
        FLAGS(program.pushes_descriptors ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR
                                         : 0),
        LENGTH(count), bindings};
    CREATE(layout, vkCreateDescriptorSetLayout, &info);
    return layout;
}

Thing *need_pipeline_layout(void)
{
    Thing *layout = find_thing(KIND_PIPELINE_LAYOUT, 0, 0);
    if (layout && !one_in(4))
        return layout;
    layout = add_thing(KIND_PIPELINE_LAYOUT, 0);
    VkDescriptorSetLayout set_layout = use(layout, need_set_layout());
    layout->quirks |= set_layout ? 0 : QUIRK_NULL_SET;
    VkPushConstantRange range = {FLAGS(VK_SHADER_STAGE_VERTEX_BIT), NUMBER(0), NUMBER(16)};
    VkPipelineLayoutCreateInfo info = {STYPE(PIPELINE_LAYOUT_CREATE_INFO),
                                       .setLayoutCount = LENGTH(1), &set_layout, LENGTH(1), &range};
    CREATE(layout, vkCreatePipelineLayout, &info);
    return layout;
}

static Thing *need_descriptor_pool(void)
{
    Thing *pool = find_thing(KIND_DESCRIPTOR_POOL, 0, 0);
    if (pool)
        return pool;
    VkDescriptorPoolSize sizes[BINDING_COUNT];
    for (uint32_t i = 0; i < BINDING_COUNT; i++)
        sizes[i] = (VkDescriptorPoolSize){type_of(i), MODEST(SETS_IN_POOL * (1 + SPARE_ELEMENTS))};
    VkDescriptorPoolCreateInfo info = {
        STYPE(DESCRIPTOR_POOL_CREATE_INFO),
        .flags = FLAGS(VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT),
        .maxSets = MODEST(SETS_IN_POOL),
        .poolSizeCount = BINDING_COUNT,
        .pPoolSizes = sizes,
    };
    pool = add_thing(KIND_DESCRIPTOR_POOL, 0);
    CREATE(pool, vkCreateDescriptorPool, &info);
    return pool;
}

static void write_with_template(const VkWriteDescriptorSet *write, const void *data)
{
    VkDescriptorUpdateTemplateEntry entry = {write->dstBinding, write->dstArrayElement,
                                             write->descriptorCount, write->descriptorType};
    Thing *update = add_thing(KIND_TEMPLATE, 0);
    VkDescriptorUpdateTemplateCreateInfo info = {
        STYPE(DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO),
        .descriptorUpdateEntryCount = 1,
        .pDescriptorUpdateEntries = &entry,
        .templateType = CHOICE(VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET),
        .descriptorSetLayout = HANDLE(need_set_layout()),
    };
    CREATE(update, vkCreateDescriptorUpdateTemplate, &info);
    CALL(vkUpdateDescriptorSetWithTemplate(program.device, write->dstSet, HANDLE(update), data));
}

typedef struct {
    VkDescriptorBufferInfo buffer;
    VkDescriptorImageInfo image;
    VkBufferView texels;
} Descriptor;

// Vulkan ignores the arrays that the type does not call for, so all three are given. `set` then
// needs what the descriptor names.
static VkWriteDescriptorSet choose_write(Thing *set, uint32_t binding, Descriptor *descriptor)
{
    *descriptor = (Descriptor){0};
    VkDescriptorType type = type_of(binding);
    bool is_sampled = type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    if (type == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER) {
        descriptor->texels = use(set, need_texel_view());
    } else if (is_sampled || type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE) {
        Thing *view = set->views[binding] = need_view(
            IMAGE_COLOR, is_sampled ? VK_IMAGE_USAGE_SAMPLED_BIT : VK_IMAGE_USAGE_STORAGE_BIT);
        descriptor->image.sampler = is_sampled ? use(set, need_sampler()) : JUNK;
        descriptor->image.imageView = use(set, view);
        descriptor->image.imageLayout = CHOICE(view->parent->shader_layout);
    } else {
        descriptor->buffer.buffer =
            use(set, need_buffer(binding ? VK_BUFFER_USAGE_STORAGE_BUFFER_BIT
                                         : VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT));
        descriptor->buffer.offset = NUMBER(ONE_OF(0, 256));
        descriptor->buffer.range = NUMBER(ONE_OF(16, 512));
    }
    return (VkWriteDescriptorSet){
        STYPE(WRITE_DESCRIPTOR_SET),
        .dstBinding = NUMBER(binding),
        .dstArrayElement = NUMBER(binding == SPARE_BINDING ? below(SPARE_ELEMENTS) : 0),
        .descriptorCount = LENGTH(1),
        .descriptorType = CHOICE(type),
        .pImageInfo = &descriptor->image,
        .pBufferInfo = &descriptor->buffer,
        .pTexelBufferView = &descriptor->texels,
    };
}

static void write_binding(Thing *set, uint32_t binding)
{
    Descriptor descriptor;
    VkWriteDescriptorSet write = choose_write(set, binding, &descriptor);
    write.dstSet = HANDLE(set);
    // A template's data is read as whatever its entry says, so there is room for the largest.
    union {
        VkDescriptorImageInfo image;
        VkDescriptorBufferInfo buffer;
        VkBufferView texels;
    } data = {descriptor.image};
    if (descriptor.buffer.buffer)
        data.buffer = descriptor.buffer;
    else if (descriptor.texels)
        data.texels = descriptor.texels;
    if (one_in(10))
        write_with_template(&write, &data);
    else
        CALL(vkUpdateDescriptorSets(program.device, 1, &write, 0, NULL));
}

static void copy_binding(Thing *set, Thing *source, uint32_t binding)
{
    source = spoil_thing(source);
    // The Khronos layer 1.3.239 crashes on a copy of a descriptor whose object is gone.
    if (program.has_khronos && !source->destroyed && !is_whole(source))
        return;
    unite(&set->needs, &source->needs);
    set->views[binding] = source->views[binding];
    VkCopyDescriptorSet copy = {
        STYPE(COPY_DESCRIPTOR_SET),   .srcSet = source->handle, .srcBinding = NUMBER(binding),
        .srcArrayElement = NUMBER(0), .dstSet = HANDLE(set),    .dstBinding = NUMBER(binding),
        .descriptorCount = NUMBER(1),
    };
    CALL(vkUpdateDescriptorSets(program.device, 0, NULL, 1, &copy));
}

static Thing *need_set(void)
{
    Thing *other = find_thing(KIND_SET, 0, 0);
    if (other && !one_in(3))
        return other;
    Thing *set = add_thing(KIND_SET, 0);
    set->parent = need_descriptor_pool();
    VkDescriptorSetLayout layout = use(set, need_set_layout());
    VkDescriptorSetAllocateInfo info = {STYPE(DESCRIPTOR_SET_ALLOCATE_INFO), NULL,
                                        use(set, set->parent), 1, &layout};
    ONCE(vkAllocateDescriptorSets(program.device, &info, (void *)&set->handle));
    for (uint32_t binding = 0; binding < BINDING_COUNT; binding++) {
        if (other && one_in(2))
            copy_binding(set, other, binding);
        else
            write_binding(set, binding);
    }
    return set;
}

static void push_descriptors(Thing *commands, VkPipelineBindPoint point, Thing *layout, Thing *set)
{
    Descriptor descriptors[BINDING_COUNT];
    VkWriteDescriptorSet writes[BINDING_COUNT];
    for (uint32_t i = 0; i < BINDING_COUNT; i++)
        writes[i] = choose_write(set, i, &descriptors[i]);
    add_need(commands, set);
    CALL(vkCmdPushDescriptorSetKHR(commands->handle, CHOICE(point), use(commands, layout),
                                   NUMBER(0), LENGTH(BINDING_COUNT), writes));
}

static void record_set(Thing *commands, VkPipelineBindPoint point, Thing *layout, const Thing *set)
{
    VkDescriptorSet handle = add_need(commands, set);
    uint32_t offset = NUMBER(ONE_OF(0, 256));
    CALL(vkCmdBindDescriptorSets(commands->handle, CHOICE(point), use(commands, layout), NUMBER(0),
                                 LENGTH(1), &handle, LENGTH(1), &offset));
}

uint32_t record_bindings(Thing *commands, VkPipelineBindPoint point, Thing *bound)
{
    Thing *layout = need_pipeline_layout();
    Thing pushed = {0};
    uint32_t mistakes = mistakes_made();
    Thing *set = program.pushes_descriptors ? &pushed : need_set();
    mistakes = mistakes_made() - mistakes;
    set = program.pushes_descriptors ? set : spoil_thing(set);
    if (program.pushes_descriptors)
        push_descriptors(commands, point, layout, set);
    else
        record_set(commands, point, layout, set);
    add_need(bound, set);
    for (uint32_t i = 0; i < BINDING_COUNT; i++) {
        if (set->views[i])
            need_layout(commands, span_of_view(set->views[i]),
                        set->views[i]->parent->shader_layout);
    }
    static const float constants[500];
    if (point == VK_PIPELINE_BIND_POINT_GRAPHICS)
        CALL(vkCmdPushConstants(commands->handle, HANDLE(layout), FLAGS(VK_SHADER_STAGE_VERTEX_BIT),
                                NUMBER(0), MODEST(16), constants));
    return mistakes;
}

// This is valid at any time. The Khronos layer counts the buffer as used by the set's users.
static void write_spare_binding(Thing *set)
{
    Thing named = {0};
    Descriptor descriptor;
    VkWriteDescriptorSet write = choose_write(&named, SPARE_BINDING, &descriptor);
    write.dstSet = HANDLE(set);
    CALL(vkUpdateDescriptorSets(program.device, 1, &write, 0, NULL));
    for (uint32_t i = 0; i < program.thing_count; i++) {
        if (holds(&program.things[i].needs, set))
            add_need(&program.things[i], &named);
    }
    put_in_flight(&named, set->last_use);
    mark_needs(&named, QUIRK_MAYBE_UNUSED);
}

void rewrite_some_set(void)
{
    Thing *set = find_thing(KIND_SET, 0, 0);
    if (set && program.has_spare_binding && one_in(2)) {
        write_spare_binding(set);
        return;
    }
    if (!set || (is_in_flight(set->parent) && !mistake(100)))
        return;
    if (!mistake(100))
        spend_users(set);
    if (!one_in(4)) {
        write_binding(set, below(BINDING_COUNT));
        return;
    }
    CALL(vkResetDescriptorPool(program.device, HANDLE(set->parent), 0));
    spend_users(set->parent);
    for (uint32_t i = 0; i < program.thing_count; i++)
        program.things[i].destroyed |= program.things[i].parent == set->parent;
}
