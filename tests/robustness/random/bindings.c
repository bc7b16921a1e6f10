// Layouts and descriptor sets, for the shaders of shaders/random.
#include "robustness/random/program.h"

enum {
    BINDING_COUNT = 5,
    SETS_IN_POOL = 64
};

static const VkDescriptorType types[BINDING_COUNT] = {
    VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
    VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,         VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,
};

// Each one is defined alike, so any of them will do until one is spoiled.
static Thing *need_set_layout(void)
{
    Thing *layout = find_thing(KIND_SET_LAYOUT, 0, 0);
    if (layout && !one_in(3))
        return layout;
    VkDescriptorSetLayoutBinding bindings[BINDING_COUNT];
    for (uint32_t i = 0; i < BINDING_COUNT; i++) {
        bindings[i] = (VkDescriptorSetLayoutBinding){
            MODEST(i), CHOICE(types[i]), MODEST(1),
            FLAGS(VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT)};
        program.has_stageless_binding |= !bindings[i].stageFlags;
    }
    VkDescriptorSetLayoutCreateInfo info = {STYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), NULL,
                                            FLAGS(0), LENGTH(BINDING_COUNT), bindings};
    layout = add_thing(KIND_SET_LAYOUT, 0);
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
        sizes[i] = (VkDescriptorPoolSize){types[i], MODEST(SETS_IN_POOL)};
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

// Vulkan ignores the arrays that the type does not call for, so all three are given.
static void write_binding(Thing *set, uint32_t binding)
{
    VkDescriptorBufferInfo buffer = {0};
    VkDescriptorImageInfo image = {0};
    VkBufferView texels = VK_NULL_HANDLE;
    if (types[binding] == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER) {
        texels = use(set, need_texel_view());
    } else if (binding % 2) {
        bool is_sampled = types[binding] == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        VkFlags usage = is_sampled ? VK_IMAGE_USAGE_SAMPLED_BIT : VK_IMAGE_USAGE_STORAGE_BIT;
        image.sampler = is_sampled ? use(set, need_sampler()) : JUNK;
        image.imageView = use(set, need_view(IMAGE_COLOR, usage));
        image.imageLayout = CHOICE(VK_IMAGE_LAYOUT_GENERAL);
    } else {
        buffer.buffer = use(set, need_buffer(binding ? VK_BUFFER_USAGE_STORAGE_BUFFER_BIT
                                                     : VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT));
        buffer.offset = NUMBER(ONE_OF(0, 256));
        buffer.range = NUMBER(ONE_OF(16, 512));
    }
    VkWriteDescriptorSet write = {
        STYPE(WRITE_DESCRIPTOR_SET),   .dstSet = HANDLE(set),
        .dstBinding = NUMBER(binding), .dstArrayElement = NUMBER(0),
        .descriptorCount = LENGTH(1),  .descriptorType = CHOICE(types[binding]),
        .pImageInfo = &image,          .pBufferInfo = &buffer,
        .pTexelBufferView = &texels,
    };
    // A template's data is read as whatever its entry says, so there is room for the largest.
    union {
        VkDescriptorImageInfo image;
        VkDescriptorBufferInfo buffer;
        VkBufferView texels;
    } data = {image};
    if (buffer.buffer)
        data.buffer = buffer;
    else if (texels)
        data.texels = texels;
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

void record_bindings(Thing *commands, VkPipelineBindPoint point)
{
    Thing *layout = need_pipeline_layout();
    VkDescriptorSet set = use(commands, need_set());
    uint32_t offset = NUMBER(ONE_OF(0, 256));
    CALL(vkCmdBindDescriptorSets(commands->handle, CHOICE(point), use(commands, layout), NUMBER(0),
                                 LENGTH(1), &set, LENGTH(1), &offset));
    if (point != VK_PIPELINE_BIND_POINT_GRAPHICS)
        return;
    static const float constants[500];
    CALL(vkCmdPushConstants(commands->handle, HANDLE(layout), FLAGS(VK_SHADER_STAGE_VERTEX_BIT),
                            NUMBER(0), MODEST(16), constants));
}

void rewrite_some_set(void)
{
    Thing *set = find_thing(KIND_SET, 0, 0);
    if (!set || (holds(&program.in_flight, set->parent) && !mistake(100)))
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
