// Sets and their resources between a recording and the end of its submission.
#include "support/bound_sets.h"
#include "support/rule.h"

#define AFTER_BIND VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT
#define PARTIAL VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT
// On the test driver, since a real one may read each descriptor of a bound set.
#define UNUSED_IS_STALE \
    .test_driver = true, \
    .tolerate = "UNASSIGNED-CoreValidation-DrawState-InvalidCommandBuffer-VkBuffer," \
                "VUID-vkQueueSubmit-pCommandBuffers-00070", \
    .because = "descriptors that no pipeline uses may be undefined"

static Kernel make_flagged_kernel(Test *t, VkDescriptorBindingFlags flags)
{
    return make_kernel(t, "sets/uniform.comp",
                       make_flagged_set_layout(t, 0, flags, BINDING(0, UNIFORM_BUFFER)));
}

static VkCommandBuffer finish_kernel(Test *t, Kernel kernel)
{
    VkCommandBuffer commands = record_kernel(t, kernel);
    end_commands(t, commands);
    return commands;
}

RULE_VARIANT(submit, objects_alive, used_descriptor, UNUSED_IS_STALE)
{
    Kernel kernel = make_uniform_kernel(t);
    VkBuffer buffers[] = {write_new_uniform(t, kernel.set, 0), write_new_uniform(t, kernel.set, 1)};
    VkCommandBuffer commands = finish_kernel(t, kernel);
    vkDestroyBuffer(t->device, buffers[!wrong], NULL);
    submit_and_wait(t, commands);
}

RULE_VARIANT(submit, objects_alive, used_by_a_second_pipeline, UNUSED_IS_STALE)
{
    Kernel kernel =
        make_kernel(t, "sets/one_element.comp",
                    make_set_layout(t, BINDING(0, UNIFORM_BUFFER, .descriptorCount = 3)));
    VkBuffer buffers[3];
    for (uint32_t i = 0; i < COUNT_OF(buffers); i++) {
        buffers[i] = make_shader_buffer(t);
        write_descriptor(t, kernel.set, 0, OF_BUFFER(UNIFORM_BUFFER, buffers[i]),
                         .dstArrayElement = i);
    }
    VkPipeline of_element_0 = make_compute_pipeline(t, "sets/uniform.comp", kernel.layout);
    VkCommandBuffer commands = record_kernel(t, kernel);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, of_element_0);
    vkCmdDispatch(commands, 1, 1, 1);
    vkEndCommandBuffer(commands);
    vkDestroyBuffer(t->device, buffers[wrong ? 0 : 2], NULL);
    submit_and_wait(t, commands);
}

RULE_VARIANT(submit, objects_alive, memory_of_a_descriptor, .blocked = "vkQueueSubmit")
{
    Kernel kernel = make_uniform_kernel(t);
    VkBuffer buffer = write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = finish_kernel(t, kernel);
    if (wrong)
        vkFreeMemory(t->device, memory_of(t, buffer), NULL);
    submit_and_wait(t, commands);
}

RULE_VARIANT(submit, objects_alive, pushed_descriptor, .extensions = "VK_KHR_push_descriptor")
{
    Kernel kernel = make_push_kernel(t, "sets/uniform.comp", BINDING(0, UNIFORM_BUFFER));
    VkBuffer buffer = make_shader_buffer(t);
    VkCommandBuffer commands = begin_kernel(t, kernel);
    push_descriptor(commands, kernel.layout, 0, OF_BUFFER(UNIFORM_BUFFER, buffer));
    vkCmdDispatch(commands, 1, 1, 1);
    end_commands(t, commands);
    if (wrong)
        vkDestroyBuffer(t->device, buffer, NULL);
    submit_and_wait(t, commands);
}

RULE_VARIANT(submit, objects_alive, partially_bound, .test_driver = true)
{
    Kernel kernel = make_flagged_kernel(t, wrong ? 0 : PARTIAL);
    VkBuffer buffer = write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = finish_kernel(t, kernel);
    vkDestroyBuffer(t->device, buffer, NULL);
    submit_and_wait(t, commands);
}

RULE_VARIANT(submit, objects_alive, rewritten_set, .test_driver = true, .message = "updated")
{
    Kernel kernel = make_flagged_kernel(t, wrong ? 0 : AFTER_BIND);
    VkBuffer first = write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = finish_kernel(t, kernel);
    write_new_uniform(t, kernel.set, 0);
    vkDestroyBuffer(t->device, first, NULL);
    submit_and_wait(t, commands);
}

// A set of its own pool, which a finished command buffer has bound.
typedef struct {
    VkDescriptorPool pool;
    VkDescriptorSet set;
    VkCommandBuffer commands;
} Binder;

static Binder make_binder(Test *t)
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
    Binder binder = {make_descriptor_pool(t, VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT)};
    binder.set = allocate_set(t, binder.pool, layout);
    binder.commands = begin_commands(t);
    bind_set(binder.commands, COMPUTE, layout_of_sets(t, layout), 0, binder.set);
    end_commands(t, binder.commands);
    return binder;
}

RULE_VARIANT(submit, objects_alive, freed_set, .message = "freed")
{
    Binder binder = make_binder(t);
    vkFreeDescriptorSets(t->device, binder.pool, 1, wrong ? &binder.set : &(VkDescriptorSet){0});
    submit_and_wait(t, binder.commands);
}

RULE_VARIANT(submit, objects_alive, reset_pool)
{
    Binder binder = make_binder(t);
    vkResetDescriptorPool(t->device, wrong ? binder.pool : make_descriptor_pool(t, 0), 0);
    submit_and_wait(t, binder.commands);
}

DEVICE_TEST(submit, layouts_may_go_before_their_sets_and_pipelines, .enable = "maintenance4",
            .test_driver = true)
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, UNIFORM_BUFFER));
    Kernel kernel = make_kernel(t, "sets/uniform.comp", layout);
    write_new_uniform(t, kernel.set, 0);
    vkDestroyPipelineLayout(t->device, kernel.layout, NULL);
    vkDestroyDescriptorSetLayout(t->device, layout, NULL);
    kernel.layout = layout_of_sets(t, make_set_layout(t, BINDING(0, UNIFORM_BUFFER)));
    VkCommandBuffer commands = finish_kernel(t, kernel);
    vkDestroyPipelineLayout(t->device, kernel.layout, NULL);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
}

RULE_VARIANT(bind, descriptors_valid, at_submit, .blocked = "vkQueueSubmit",
             .message = "vkQueueSubmit")
{
    Kernel kernel = make_flagged_kernel(t, AFTER_BIND);
    VkCommandBuffer commands = finish_kernel(t, kernel);
    if (!wrong)
        write_new_uniform(t, kernel.set, 0);
    submit_and_wait(t, commands);
}

RULE_TEST(submit, bound_resources_alive, UNUSED_IS_STALE, .message = "binding 1")
{
    Kernel kernel = make_uniform_kernel(t);
    write_new_uniform(t, kernel.set, 0);
    VkBuffer unused = write_new_uniform(t, kernel.set, 1);
    VkCommandBuffer commands = finish_kernel(t, kernel);
    if (wrong)
        vkDestroyBuffer(t->device, unused, NULL);
    submit_and_wait(t, commands);
}

// Submits, and leaves the work in flight until `land` if it is to be `pending`.
static void launch(Test *t, VkCommandBuffer commands, bool pending)
{
    if (pending) {
        test_driver_hold(t->queue);
        submit(t, commands, VK_NULL_HANDLE);
    } else {
        submit_and_wait(t, commands);
    }
}

static void land(Test *t)
{
    test_driver_release(t->queue);
    vkQueueWaitIdle(t->queue);
}

RULE_TEST(submit, set_in_use, .test_driver = true)
{
    Binder binder = make_binder(t);
    launch(t, binder.commands, wrong);
    vkFreeDescriptorSets(t->device, binder.pool, 1, &binder.set);
    land(t);
}

RULE_VARIANT(submit, set_in_use, reset_pool, .blocked = "vkResetDescriptorPool")
{
    Binder binder = make_binder(t);
    launch(t, binder.commands, wrong);
    vkResetDescriptorPool(t->device, binder.pool, 0);
    land(t);
}

RULE_VARIANT(submit, set_in_use, destroyed_pool, .test_driver = true)
{
    Binder binder = make_binder(t);
    launch(t, binder.commands, wrong);
    vkDestroyDescriptorPool(t->device, binder.pool, NULL);
    land(t);
}

RULE_TEST(bind, update_in_use, .blocked = "vkUpdateDescriptorSets")
{
    Binder binder = make_binder(t);
    launch(t, binder.commands, wrong);
    write_new_uniform(t, binder.set, 0);
    land(t);
}

RULE_VARIANT(bind, update_in_use, unused_while_pending, .test_driver = true)
{
    VkDescriptorBindingFlags flags =
        wrong ? 0 : VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
    Kernel kernel = make_kernel(t, "sets/uniform.comp",
                                make_flagged_set_layout(t, 0, flags, BINDING(0, UNIFORM_BUFFER),
                                                        BINDING(1, UNIFORM_BUFFER)));
    write_new_uniform(t, kernel.set, 0);
    launch(t, finish_kernel(t, kernel), true);
    copy_descriptors(t, kernel.set, kernel.set, .dstBinding = 1);
    land(t);
}

enum {
    LONG_ARRAY = 1000
};

// It indexes a long update-after-bind array, each element of which holds `buffer`.
static Kernel make_array_kernel(Test *t, VkBuffer buffer)
{
    Kernel kernel = make_kernel(
        t, "sets/any_element.comp",
        make_flagged_set_layout(t, 0, AFTER_BIND,
                                BINDING(0, UNIFORM_BUFFER, .descriptorCount = LONG_ARRAY)));
    VkDescriptorBufferInfo *infos = test_allocate(LONG_ARRAY * sizeof *infos);
    for (uint32_t i = 0; i < LONG_ARRAY; i++)
        infos[i] = (VkDescriptorBufferInfo){buffer, 0, VK_WHOLE_SIZE};
    write_descriptor(t, kernel.set, 0, .descriptorCount = LONG_ARRAY,
                     .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, .pBufferInfo = infos);
    return kernel;
}

static VkBuffer replace_last_element(Test *t, Kernel kernel)
{
    VkBuffer buffer = make_shader_buffer(t);
    write_descriptor(t, kernel.set, 0, OF_BUFFER(UNIFORM_BUFFER, buffer),
                     .dstArrayElement = LONG_ARRAY - 1);
    return buffer;
}

RULE_VARIANT(bind, descriptors_valid, long_array_loses_memory, .test_driver = true)
{
    Kernel kernel = make_array_kernel(t, make_shader_buffer(t));
    VkBuffer last = replace_last_element(t, kernel);
    VkCommandBuffer commands = finish_kernel(t, kernel);
    submit_and_wait(t, commands);
    if (!wrong)
        replace_last_element(t, kernel);
    vkFreeMemory(t->device, memory_of(t, last), NULL);
    submit_and_wait(t, commands);
}

RULE_VARIANT(bind, descriptors_valid, long_array_gets_a_gap, .test_driver = true,
             .message = "binding 0[700]")
{
    Kernel kernel = make_array_kernel(t, make_shader_buffer(t));
    VkCommandBuffer commands = finish_kernel(t, kernel);
    submit_and_wait(t, commands);
    VkDescriptorSet source = make_flagged_kernel(t, AFTER_BIND).set;
    if (!wrong)
        write_new_uniform(t, source, 0);
    copy_descriptors(t, source, kernel.set, .dstArrayElement = 700);
    submit_and_wait(t, commands);
}

RULE_VARIANT(submit, resource_in_use, long_array, .test_driver = true)
{
    Kernel kernel = make_array_kernel(t, make_shader_buffer(t));
    VkBuffer replaced = replace_last_element(t, kernel);
    VkBuffer last = replace_last_element(t, kernel);
    launch(t, finish_kernel(t, kernel), true);
    vkDestroyBuffer(t->device, wrong ? last : replaced, NULL);
    land(t);
}

RULE_VARIANT(submit, buffers_unmapped, in_a_set, .message = "mapped")
{
    Kernel kernel = make_uniform_kernel(t);
    VkBuffer buffers[] = {write_new_uniform(t, kernel.set, 0), write_new_uniform(t, kernel.set, 1)};
    map_buffer(t, buffers[!wrong]);
    submit_and_wait(t, finish_kernel(t, kernel));
}
