#include "support/draws.h"
#include "support/rule.h"

typedef struct {
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkDescriptorSet set;
} Storage;

static Storage storage_of(Test *t, VkDescriptorSetLayout set_layout)
{
    return (Storage){set_layout, layout_of_sets(t, set_layout), make_set(t, set_layout)};
}

static VkBuffer make_versatile_buffer(Test *t)
{
    return make_buffer(t, .size = 512, .usage = USAGE(STORAGE) | USAGE(VERTEX) | USAGE(INDIRECT));
}

// For shaders/draw/storage_buffers.*, in ranges that would not overlap.
static Storage make_buffer_storage(Test *t, VkBuffer written, VkBuffer read)
{
    Storage storage =
        storage_of(t, make_set_layout(t, BINDING(0, STORAGE_BUFFER), BINDING(1, STORAGE_BUFFER)));
    write_descriptor(t, storage.set, 0, OF_BUFFER(STORAGE_BUFFER, written, .offset = 256));
    write_descriptor(t, storage.set, 1, OF_BUFFER(STORAGE_BUFFER, read, .range = 16));
    return storage;
}

// For shaders/draw/storage_image.*: level 0 is written, and one level is bound but not used.
static Storage make_image_storage(Test *t, uint32_t sampled_level)
{
    VkImage image = make_image(t, .mipLevels = 2,
                               .usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
    VkImageView sampled = make_view(t, image, .subresourceRange.baseMipLevel = sampled_level);
    Storage storage =
        storage_of(t, make_set_layout(t, BINDING(0, STORAGE_IMAGE), BINDING(1, SAMPLED_IMAGE)));
    write_descriptor(t, storage.set, 0, OF_IMAGE(STORAGE_IMAGE, make_view(t, image)));
    write_descriptor(t, storage.set, 1, OF_IMAGE(SAMPLED_IMAGE, sampled));
    return storage;
}

static VkCommandBuffer begin_with_storage(Test *t, const char *shader, Storage storage)
{
    VkCommandBuffer commands = begin_computing(t, shader, storage.layout);
    bind_set(commands, COMPUTE, storage.layout, 0, storage.set);
    return commands;
}

static void draw_with_storage(Test *t, VkCommandBuffer commands, const char *shader,
                              Storage storage)
{
    bind_graphics(commands, make_pipeline(t, .fragment = shader, .layout = storage.layout));
    bind_set(commands, GRAPHICS, storage.layout, 0, storage.set);
    draw_triangle(commands);
}

RULE_TEST(usage_scope, dispatch_buffer, .message = "read-only storage")
{
    VkBuffer first = make_versatile_buffer(t);
    VkBuffer second = make_versatile_buffer(t);
    VkCommandBuffer commands =
        begin_with_storage(t, "draw/storage_buffers.comp", make_buffer_storage(t, first, second));
    vkCmdDispatch(commands, 1, 1, 1);
    Storage next = make_buffer_storage(t, second, wrong ? second : first);
    bind_set(commands, COMPUTE, next.layout, 0, next.set);
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(usage_scope, dispatch_buffer, indirect, .message = "an indirect buffer")
{
    VkBuffer written = make_versatile_buffer(t);
    VkBuffer read = make_versatile_buffer(t);
    VkCommandBuffer commands =
        begin_with_storage(t, "draw/storage_buffers.comp", make_buffer_storage(t, written, read));
    vkCmdDispatch(commands, 1, 1, 1);
    vkCmdDispatchIndirect(commands, wrong ? written : read, 0);
}

RULE_TEST(usage_scope, dispatch_image)
{
    vkCmdDispatch(begin_with_storage(t, "draw/storage_image.comp", make_image_storage(t, !wrong)),
                  1, 1, 1);
}

// More writers and entries than the first arrays hold.
RULE_TEST(usage_scope, pass_buffer, .message = "a vertex buffer")
{
    VkBuffer read = make_versatile_buffer(t);
    VkBuffer written = make_versatile_buffer(t);
    Storage storage = make_buffer_storage(t, written, read);
    VkCommandBuffer commands = begin_drawing(t);
    vkCmdBindVertexBuffers(commands, 0, 1, &written, &(VkDeviceSize){0});
    bind_vertices(t, commands, 0, 16, 0);
    if (!wrong) {
        vkCmdEndRendering(commands);
        begin_rendering(t, commands);
    }
    draw_with_storage(t, commands, "draw/storage_buffers.frag", storage);
    for (int i = 0; i < 40; i++) {
        storage = make_buffer_storage(t, make_versatile_buffer(t), read);
        bind_set(commands, GRAPHICS, storage.layout, 0, storage.set);
        draw_triangle(commands);
    }
}

RULE_VARIANT(usage_scope, pass_buffer, secondaries)
{
    VkBuffer written = make_versatile_buffer(t);
    VkBuffer read = make_versatile_buffer(t);
    VkCommandBuffer writer = begin_secondary_in_rendering(t);
    draw_with_storage(t, writer, "draw/storage_buffers.frag",
                      make_buffer_storage(t, written, read));
    VkCommandBuffer reader = begin_secondary_in_rendering(t);
    bind_graphics(reader, make_pipeline(t));
    vkCmdDrawIndirect(reader, wrong ? written : read, 0, 1, 0);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    execute(t, commands, writer);
    execute(t, commands, reader);
}

RULE_TEST(usage_scope, pass_image)
{
    draw_with_storage(t, begin_drawing(t), "draw/storage_image.frag",
                      make_image_storage(t, !wrong));
}

RULE_VARIANT(encoder, state_per_pass, set)
{
    Storage storage = make_image_storage(t, 1);
    VkCommandBuffer commands = begin_commands(t);
    bind_set(commands, GRAPHICS, storage.layout, 0, storage.set);
    begin_rendering(t, commands);
    bind_graphics(commands, make_pipeline(t, .fragment = "draw/storage_image.frag",
                                          .layout = storage.layout));
    if (!wrong)
        bind_set(commands, GRAPHICS, storage.layout, 0, storage.set);
    draw_triangle(commands);
}

static void bind_sampled(Test *t, VkCommandBuffer commands, VkImageView view)
{
    Storage storage = storage_of(t, make_set_layout(t, BINDING(0, SAMPLED_IMAGE)));
    write_descriptor(t, storage.set, 0, OF_IMAGE(SAMPLED_IMAGE, view));
    bind_set(commands, GRAPHICS, storage.layout, 0, storage.set);
}

RULE_TEST(usage_scope, attachment_bound, .message = "color attachment 0")
{
    VkImageView target = make_target(t);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .color_views[0] = target);
    bind_sampled(t, commands, wrong ? target : make_target(t));
    bind_sampled(t, commands, make_target(t));
}

RULE_VARIANT(usage_scope, attachment_bound, read_only_depth)
{
    VkImageView depth = make_target(t, .format = DEPTH_FORMAT);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .depth = DEPTH_FORMAT, .depth_view = depth, .read_only = !wrong);
    bind_sampled(t, commands, depth);
}
