// Allocating sets, and where writes and copies land.
#include "support/bound_sets.h"
#include "support/rule.h"

#include <string.h>

#define PUSHING .extensions = "VK_KHR_push_descriptor"
#define MUTABLE .test_driver = true, .extensions = "VK_EXT_mutable_descriptor_type"

RULE_TEST(set, allocate, PUSHING)
{
    VkDescriptorSetLayoutCreateFlags flags =
        wrong ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR : 0;
    make_set(t, make_flagged_set_layout(t, flags, 0, BINDING(0, SAMPLER)));
}

RULE_VARIANT(set, allocate, freed_singly)
{
    VkDescriptorPool pool =
        make_descriptor_pool(t, wrong ? 0 : VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT);
    VkDescriptorSet set = allocate_set(t, pool, make_set_layout(t, BINDING(0, SAMPLER)));
    vkFreeDescriptorSets(t->device, pool, 1, &set);
}

RULE_VARIANT(set, allocate, update_after_bind, .test_driver = true)
{
    allocate_set(
        t, make_descriptor_pool(t, wrong ? 0 : VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT),
        make_flagged_set_layout(t, 0, VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
                                BINDING(0, SAMPLER)));
}

// Its one binding has at most eight uniform buffers.
static VkDescriptorSet make_variable_set(Test *t, uint32_t count)
{
    VkDescriptorSetLayout layout =
        make_flagged_set_layout(t, 0, VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT,
                                BINDING(0, UNIFORM_BUFFER, .descriptorCount = 8));
    VkDescriptorSetVariableDescriptorCountAllocateInfo counts = {
        STYPE(DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO), .descriptorSetCount = 1,
        .pDescriptorCounts = &count};
    VkDescriptorSetAllocateInfo info = {STYPE(DESCRIPTOR_SET_ALLOCATE_INFO), .pNext = &counts,
                                        .descriptorPool = make_descriptor_pool(t, 0),
                                        .descriptorSetCount = 1, .pSetLayouts = &layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    vkAllocateDescriptorSets(t->device, &info, &set);
    return set;
}

RULE_VARIANT(set, allocate, variable_count, .test_driver = true)
{
    make_variable_set(t, 8 + wrong);
}

DEVICE_TEST(set, an_exhausted_pool_is_no_error, .test_driver = true, .settings = "results=webgpu")
{
    test_driver_fail("vkAllocateDescriptorSets", 1, VK_ERROR_OUT_OF_POOL_MEMORY);
    EXPECT(!make_set(t, make_set_layout(t, BINDING(0, SAMPLER))));
}

RULE_VARIANT(device, handle_alive, set_of_a_reset_pool)
{
    VkDescriptorPool pool = make_descriptor_pool(t, 0);
    VkDescriptorSet set = allocate_set(t, pool, make_set_layout(t, BINDING(0, UNIFORM_BUFFER)));
    if (wrong)
        vkResetDescriptorPool(t->device, pool, 0);
    write_new_uniform(t, set, 0);
}

static void write_three(Test *t, VkDescriptorSet set, uint32_t element)
{
    VkDescriptorBufferInfo whole = {make_shader_buffer(t), 0, VK_WHOLE_SIZE};
    write_descriptor(t, set, 0, .dstArrayElement = element, .descriptorCount = 3,
                     .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                     .pBufferInfo = (VkDescriptorBufferInfo[]){whole, whole, whole});
}

RULE_TEST(set, binding_exists, .blocked = "vkUpdateDescriptorSets")
{
    VkDescriptorSetLayout layout = make_set_layout(
        t, BINDING(0, UNIFORM_BUFFER, .descriptorCount = 0), BINDING(5, UNIFORM_BUFFER));
    write_new_uniform(t, make_set(t, layout), wrong ? 0 : 5);
}

RULE_VARIANT(set, binding_exists, rolls_over_past_empty_bindings)
{
    VkDescriptorSetLayout layout = make_set_layout(
        t, BINDING(2, UNIFORM_BUFFER), BINDING(0, UNIFORM_BUFFER, .descriptorCount = 2),
        BINDING(1, UNIFORM_BUFFER, .descriptorCount = 0));
    write_three(t, make_set(t, layout), wrong);
}

RULE_VARIANT(set, binding_exists, rolls_over_into_another_type, .message = "binding 1")
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(0, UNIFORM_BUFFER, .descriptorCount = 2),
                        wrong ? BINDING(1, STORAGE_BUFFER) : BINDING(1, UNIFORM_BUFFER));
    write_three(t, make_set(t, layout), 0);
}

RULE_VARIANT(set, binding_exists, wrapping)
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(0, UNIFORM_BUFFER, .descriptorCount = 3));
    write_three(t, make_set(t, layout), wrong ? UINT32_MAX - 1 : 0);
}

RULE_VARIANT(set, binding_exists, variable_count, .test_driver = true)
{
    write_three(t, make_variable_set(t, wrong ? 2 : 3), 0);
}

static void write_inline(Test *t, uint32_t offset, uint32_t chained_size)
{
    VkDescriptorSet set =
        make_set(t, make_set_layout(t, BINDING(0, INLINE_UNIFORM_BLOCK, .descriptorCount = 16)));
    VkWriteDescriptorSetInlineUniformBlock block = {
        STYPE(WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK), .dataSize = chained_size,
        .pData = "12345678"};
    write_descriptor(t, set, 0, .pNext = &block, .dstArrayElement = offset, .descriptorCount = 8,
                     .descriptorType = VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK,
                     .pBufferInfo = JUNK);
}

RULE_VARIANT(set, binding_exists, inline_bytes, .test_driver = true)
{
    write_inline(t, wrong ? 12 : 8, 8);
}

RULE_VARIANT(set, resource_present, inline_bytes, .test_driver = true)
{
    write_inline(t, 0, wrong ? 4 : 8);
}

RULE_VARIANT(set, binding_exists, template_entry)
{
    make_template(t, make_set_layout(t, BINDING(0, UNIFORM_BUFFER)),
                  {0, 0, wrong ? 2 : 1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 0, 24});
}

RULE_VARIANT(set, binding_exists, empty_template_entry, .test_driver = true)
{
    make_template(t, make_set_layout(t, BINDING(0, UNIFORM_BUFFER)),
                  {0, 1 + wrong, 0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 0, 24});
}

// The Khronos layer refuses every count of zero, for which there is no rule here.
RULE_VARIANT(set, binding_exists, empty_write, .test_driver = true, .no_khronos = true,
             .settings = "mute=device.count-nonzero")
{
    write_descriptor(t, make_set(t, make_set_layout(t, BINDING(0, SAMPLER))), 0,
                     .dstArrayElement = 1 + wrong, .descriptorCount = 0);
}

RULE_VARIANT(set, binding_exists, pushed, PUSHING)
{
    Kernel kernel = make_push_kernel(t, NULL, BINDING(0, UNIFORM_BUFFER));
    push_descriptor(begin_commands(t), kernel.layout, wrong,
                    OF_BUFFER(UNIFORM_BUFFER, make_shader_buffer(t)));
}

RULE_TEST(set, type_matches)
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, wrong ? BINDING(0, UNIFORM_BUFFER_DYNAMIC) : BINDING(0, UNIFORM_BUFFER));
    write_new_uniform(t, make_set(t, layout), 0);
}

// Binding 0 takes samplers and `other`.
static VkDescriptorSetLayout make_mutable_layout(Test *t, VkDescriptorType other)
{
    VkMutableDescriptorTypeListEXT list = {
        COUNTED(VkDescriptorType, VK_DESCRIPTOR_TYPE_SAMPLER, other)};
    VkMutableDescriptorTypeCreateInfoEXT lists = {STYPE(MUTABLE_DESCRIPTOR_TYPE_CREATE_INFO_EXT),
                                                  .mutableDescriptorTypeListCount = 1,
                                                  .pMutableDescriptorTypeLists = &list};
    return create_set_layout(
        t, (VkDescriptorSetLayoutCreateInfo){
               .pNext = &lists, .bindingCount = 1, .pBindings = &BINDING(0, MUTABLE_EXT)});
}

RULE_VARIANT(set, type_matches, mutable, MUTABLE)
{
    VkDescriptorType listed =
        wrong ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER : VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    write_new_uniform(t, make_set(t, make_mutable_layout(t, listed)), 0);
}

RULE_VARIANT(bind, descriptors_valid, mutable, MUTABLE, .message = "another type")
{
    Kernel kernel = make_kernel(t, "sets/uniform.comp",
                                make_mutable_layout(t, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER));
    write_new_uniform(t, kernel.set, 0);
    if (wrong)
        write_descriptor(t, kernel.set, 0, OF_SAMPLER(make_sampler(t)));
    record_kernel(t, kernel);
}

RULE_TEST(set, copy, .blocked = "vkUpdateDescriptorSets")
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, SAMPLER, .descriptorCount = 2));
    copy_descriptors(t, make_set(t, layout), make_set(t, layout), .srcArrayElement = 1 + wrong);
}

RULE_VARIANT(set, copy, destination)
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, SAMPLER));
    copy_descriptors(t, make_set(t, layout), make_set(t, layout), .dstBinding = wrong);
}

#define EMPTY_COPY \
    .test_driver = true, .tolerate = "VUID-VkCopyDescriptorSet-srcSet-00349", \
    .because = "that is about overlap within one set, and an empty range may start at the end"

RULE_VARIANT(set, copy, empty_source, EMPTY_COPY, .message = "srcArrayElement (3)")
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, SAMPLER), BINDING(1, SAMPLER));
    copy_descriptors(t, make_set(t, layout), make_set(t, layout), .srcArrayElement = 2 + wrong,
                     .descriptorCount = 0);
}

RULE_VARIANT(set, copy, empty_destination, EMPTY_COPY, .message = "dstArrayElement (1)")
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(0, SAMPLER), BINDING(1, SAMPLER, .descriptorCount = 0));
    copy_descriptors(t, make_set(t, layout), make_set(t, layout), .srcBinding = 1, .dstBinding = 1,
                     .dstArrayElement = wrong, .descriptorCount = 0);
}

RULE_VARIANT(set, copy, types)
{
    VkDescriptorSetLayout layout =
        make_set_layout(t, BINDING(0, SAMPLER), BINDING(1, SAMPLED_IMAGE));
    copy_descriptors(t, make_set(t, layout), make_set(t, layout), .dstBinding = wrong);
}

RULE_VARIANT(set, copy, overlap, .message = "overlap")
{
    VkDescriptorSet set = make_set(t, make_set_layout(t, BINDING(0, SAMPLER, .descriptorCount = 2),
                                                      BINDING(1, SAMPLER, .descriptorCount = 3)));
    copy_descriptors(t, set, set, .srcArrayElement = 1, .dstBinding = 1,
                     .dstArrayElement = wrong ? 0 : 1, .descriptorCount = 2);
}

RULE_VARIANT(set, copy, from_mutable, MUTABLE)
{
    VkDescriptorSet from = make_set(t, make_mutable_layout(t, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER));
    write_new_uniform(t, from, 0);
    VkDescriptorSetLayout layout =
        make_set_layout(t, wrong ? BINDING(0, SAMPLER) : BINDING(0, UNIFORM_BUFFER));
    copy_descriptors(t, from, make_set(t, layout));
}

// Each item's array element tells which it is.
static char arrived[16];

static void note_arrival(uint32_t element)
{
    arrived[strlen(arrived)] = (char)('0' + element);
}

static VKAPI_ATTR void VKAPI_CALL note_updates(VkDevice device, uint32_t write_count,
                                               const VkWriteDescriptorSet *writes,
                                               uint32_t copy_count,
                                               const VkCopyDescriptorSet *copies)
{
    for (uint32_t i = 0; i < write_count; i++)
        note_arrival(writes[i].dstArrayElement);
    for (uint32_t i = 0; i < copy_count; i++)
        note_arrival(copies[i].dstArrayElement);
}

DEVICE_TEST(set, good_updates_go_through_in_order, .test_driver = true)
{
    VkDescriptorSet set =
        make_set(t, make_set_layout(t, BINDING(0, SAMPLER, .descriptorCount = 8)));
    VkSampler sampler = make_sampler(t);
    VkWriteDescriptorSet writes[] = {
        WRITE_TO(set, 0, OF_SAMPLER(sampler), .dstArrayElement = 0),
        WRITE_TO(set, 0, OF_SAMPLER(VK_NULL_HANDLE), .dstArrayElement = 1),
        WRITE_TO(set, 0, OF_SAMPLER(sampler), .dstArrayElement = 2),
    };
    VkCopyDescriptorSet copies[] = {
        COPY_OF(set, set, .dstArrayElement = 3, .srcBinding = 9),
        COPY_OF(set, set, .dstArrayElement = 4),
        COPY_OF(set, set, .dstArrayElement = 5, .srcBinding = 9),
        COPY_OF(set, set, .dstArrayElement = 6),
    };
    memset(arrived, 0, sizeof arrived);
    test_driver_replace("vkUpdateDescriptorSets", (PFN_vkVoidFunction)note_updates);
    vkUpdateDescriptorSets(t->device, COUNT_OF(writes), writes, COUNT_OF(copies), copies);
    EXPECT_STREQ(arrived, "0246");
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "set.resource-present"), "pDescriptorWrites[1]");
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "set.copy"), "pDescriptorCopies[0]");
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "set.copy"), "pDescriptorCopies[2]");
}

RULE_TEST(set, immutable)
{
    Kernel kernel = make_uniform_kernel(t);
    write_new_uniform(t, kernel.set, 0);
    if (wrong)
        end_commands(t, begin_kernel(t, kernel));
    write_new_uniform(t, kernel.set, 0);
}

RULE_TEST(set, complete, .message = "binding 1")
{
    Kernel kernel = make_uniform_kernel(t);
    write_new_uniform(t, kernel.set, 0);
    if (!wrong)
        write_new_uniform(t, kernel.set, 1);
    record_kernel(t, kernel);
}
