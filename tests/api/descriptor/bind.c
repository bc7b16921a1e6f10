// The commands that bind sets and push constants.
#include "support/bound_sets.h"
#include "support/rule.h"

#define COMPUTE_STAGE VK_SHADER_STAGE_COMPUTE_BIT
#define LIBRARIES .extensions = "VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library"

static VkDescriptorSetLayout make_uniform_layout(Test *t)
{
    return make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
}

RULE_TEST(bind, set_index, .blocked = "vkCmdBindDescriptorSets")
{
    VkDescriptorSetLayout layout = make_uniform_layout(t);
    bind_set(begin_commands(t), COMPUTE, layout_of_sets(t, layout, layout), 1 + wrong,
             make_set(t, layout));
}

RULE_VARIANT(bind, set_index, wrapping)
{
    VkDescriptorSetLayout layout = make_uniform_layout(t);
    bind_set(begin_commands(t), COMPUTE, layout_of_sets(t, layout), wrong ? UINT32_MAX : 0,
             make_set(t, layout));
}

RULE_TEST(bind, set_index_limit)
{
    VkDescriptorSetLayout one = make_uniform_layout(t);
    bind_set(begin_commands(t), COMPUTE, layout_of_sets(t, one, one, one, one, one), 3 + wrong,
             make_set(t, one));
}

RULE_TEST(bind, set_matches_layout, .message = "binding 1")
{
    VkDescriptorSetLayout expected = make_set_layout(t, BINDING(0, SAMPLER), BINDING(1, SAMPLER));
    VkDescriptorSetLayout actual =
        make_set_layout(t, BINDING(1, SAMPLER, .descriptorCount = 1 + wrong), BINDING(0, SAMPLER));
    bind_set(begin_commands(t), GRAPHICS, layout_of_sets(t, expected), 0, make_set(t, actual));
}

RULE_VARIANT(bind, set_matches_layout, pushed, .extensions = "VK_KHR_push_descriptor")
{
    Kernel kernel =
        wrong ? make_uniform_kernel(t) : make_push_kernel(t, NULL, BINDING(0, UNIFORM_BUFFER));
    push_descriptor(begin_commands(t), kernel.layout, 0,
                    OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t)));
}

RULE_VARIANT(device, handle_alive, null_set, LIBRARIES,
             .disable = wrong ? "graphicsPipelineLibrary" : NULL)
{
    bind_set(begin_commands(t), GRAPHICS, layout_of_sets(t, make_uniform_layout(t)), 0,
             VK_NULL_HANDLE);
}

// The second of its two dynamic descriptors is bytes 256 on of 1,024. The first is never written.
static void bind_dynamic(Test *t, VkDeviceSize range, uint32_t count, uint32_t offset)
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(2, STORAGE_BUFFER_DYNAMIC), BINDING(1, SAMPLER),
                        BINDING(0, UNIFORM_BUFFER_DYNAMIC));
    VkDescriptorSet set = make_set(t, layout);
    write_descriptor(
        t, set, 2,
        OF_BUFFER(STORAGE_BUFFER_DYNAMIC, make_shader_buffer(t), .offset = 256, .range = range));
    vkCmdBindDescriptorSets(begin_commands(t), VK_PIPELINE_BIND_POINT_COMPUTE,
                            layout_of_sets(t, layout), 0, 1, &set, count,
                            (uint32_t[]){4096, offset});
}

RULE_TEST(bind, dynamic_offset_count)
{
    bind_dynamic(t, 256, wrong ? 1 : 2, 0);
}

RULE_TEST(bind, dynamic_offset_align)
{
    bind_dynamic(t, 256, 2, (uint32_t)t->limits.minStorageBufferOffsetAlignment / (wrong ? 2 : 1));
}

RULE_TEST(bind, dynamic_offset_align_limit)
{
    bind_dynamic(t, 256, 2, wrong ? 128 : 256);
}

RULE_TEST(bind, dynamic_offset_bounds, .message = "binding 2")
{
    bind_dynamic(t, 256 + wrong, 2, 512);
}

RULE_VARIANT(bind, dynamic_offset_bounds, whole_size, .message = "VK_WHOLE_SIZE")
{
    bind_dynamic(t, VK_WHOLE_SIZE, 2, wrong ? 256 : 0);
}

static void push(VkCommandBuffer commands, VkPipelineLayout layout, VkPushConstantRange range)
{
    static const char values[1024];
    vkCmdPushConstants(commands, layout, range.stageFlags, range.offset, range.size, values);
}

static void push_within_limit(Test *t, uint32_t offset, uint32_t size)
{
    push(begin_commands(t), layout_of_ranges(t, {COMPUTE_STAGE, 0, t->limits.maxPushConstantsSize}),
         (VkPushConstantRange){COMPUTE_STAGE, offset, size});
}

RULE_TEST(bind, push_align, .blocked = "vkCmdPushConstants")
{
    push_within_limit(t, 0, wrong ? 6 : 8);
}

RULE_VARIANT(bind, push_align, empty)
{
    push_within_limit(t, 0, wrong ? 0 : 4);
}

RULE_TEST(bind, push_bounds)
{
    push_within_limit(t, t->limits.maxPushConstantsSize - 4, wrong ? 8 : 4);
}

RULE_VARIANT(bind, push_bounds, wrapping)
{
    push_within_limit(t, wrong ? UINT32_MAX - 3 : 0, 8);
}

RULE_TEST(bind, push_bounds_limit)
{
    push_within_limit(t, 60, wrong ? 8 : 4);
}

static void push_to_two_stages(Test *t, VkPushConstantRange range)
{
    push(begin_commands(t),
         layout_of_ranges(t, {VK_SHADER_STAGE_VERTEX_BIT, 0, 16},
                          {VK_SHADER_STAGE_FRAGMENT_BIT, 8, 16}),
         range);
}

RULE_TEST(bind, push_layout_range)
{
    push_to_two_stages(t, (VkPushConstantRange){VK_SHADER_STAGE_FRAGMENT_BIT, 16, wrong ? 12 : 8});
}

RULE_VARIANT(bind, push_layout_range, shared_bytes)
{
    push_to_two_stages(t, (VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, wrong ? 12 : 8});
}

// sets/push.comp reads the first of its two words.
static void dispatch_after_push(Test *t, uint32_t range_size, uint32_t size)
{
    VkPipelineLayout layout = layout_of_ranges(t, {COMPUTE_STAGE, 0, 8});
    VkCommandBuffer commands = begin_commands(t);
    if (size)
        push(commands, layout_of_ranges(t, {COMPUTE_STAGE, 0, range_size}),
             (VkPushConstantRange){COMPUTE_STAGE, 0, size});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      make_compute_pipeline(t, "sets/push.comp", layout));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_TEST(bind, push_set)
{
    dispatch_after_push(t, 8, wrong ? 0 : 4);
}

RULE_VARIANT(bind, push_set, other_ranges)
{
    dispatch_after_push(t, wrong ? 16 : 8, 8);
}

RULE_VARIANT(bind, push_set, maintenance4, .enable = wrong ? NULL : "maintenance4")
{
    dispatch_after_push(t, 8, 0);
}

RULE_TEST(bind, push_all_words, .message = "offset 4")
{
    dispatch_after_push(t, 8, wrong ? 4 : 8);
}
