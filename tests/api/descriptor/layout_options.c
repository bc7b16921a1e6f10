// That the parts of a layout's or a pool's description agree.
#include "support/bound_sets.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define PUSHING DRIVER, .extensions = "VK_KHR_push_descriptor"
#define PUSHED VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR
#define LATE_POOL VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT
#define LATE VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT
#define VARIABLE VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT
#define BLOCK(number, bytes, ...) \
    BINDING(number, INLINE_UNIFORM_BLOCK, .descriptorCount = (bytes), __VA_ARGS__)
#define MAYBE_DYNAMIC(number) \
    (wrong ? BINDING(number, STORAGE_BUFFER_DYNAMIC) : BINDING(number, STORAGE_BUFFER))

// Two bindings, with flags for the first `flagged` of them.
static void make_pair(Test *t, VkDescriptorSetLayoutCreateFlags flags, uint32_t flagged,
                      VkDescriptorBindingFlags first_flags, VkDescriptorSetLayoutBinding first,
                      VkDescriptorSetLayoutBinding second)
{
    VkDescriptorSetLayoutBindingFlagsCreateInfo chained = {
        STYPE(DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO), .bindingCount = flagged,
        .pBindingFlags = (VkDescriptorBindingFlags[3]){first_flags}};
    create_set_layout(t, (VkDescriptorSetLayoutCreateInfo){
                             .pNext = &chained,
                             .flags = flags,
                             .bindingCount = COUNTED(VkDescriptorSetLayoutBinding, first, second)});
}

static VKAPI_ATTR void VKAPI_CALL reject_layout(VkDevice device,
                                                const VkDescriptorSetLayoutCreateInfo *info,
                                                VkDescriptorSetLayoutSupport *support)
{
    support->supported = VK_FALSE;
}

static void allow_eight_per_set(TestDriverConfig *config)
{
    config->properties11.maxPerSetDescriptors = 8;
    test_driver_replace("vkGetDescriptorSetLayoutSupport", (PFN_vkVoidFunction)reject_layout);
}

// Up to five blocks, of which the vertex stage sees `seen` and the fragment stage the rest.
static void make_blocks(Test *t, VkDescriptorSetLayoutCreateFlags flags, uint32_t count,
                        uint32_t seen, uint32_t bytes)
{
    VkDescriptorSetLayoutBinding blocks[5];
    for (uint32_t i = 0; i < count; i++)
        blocks[i] = BLOCK(i, bytes,
                          .stageFlags =
                              i < seen ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT);
    layout_of_sets(t, set_layout_of(t, flags, 0, count, blocks));
}

static void allow_many_blocks(TestDriverConfig *config)
{
    config->properties13.maxDescriptorSetInlineUniformBlocks = 8;
    config->properties13.maxDescriptorSetUpdateAfterBindInlineUniformBlocks = 8;
    config->properties13.maxInlineUniformTotalSize = 512;
}

static void make_pool(Test *t, uint32_t sets, VkDescriptorType type, uint32_t count,
                      uint32_t blocks)
{
    VkDescriptorPoolInlineUniformBlockCreateInfo chained = {
        STYPE(DESCRIPTOR_POOL_INLINE_UNIFORM_BLOCK_CREATE_INFO),
        .maxInlineUniformBlockBindings = blocks};
    VkDescriptorPoolCreateInfo info = {
        STYPE(DESCRIPTOR_POOL_CREATE_INFO), .pNext = &chained, .maxSets = sets,
        .poolSizeCount = COUNTED(VkDescriptorPoolSize, {type, count})};
    VkDescriptorPool pool = VK_NULL_HANDLE;
    vkCreateDescriptorPool(t->device, &info, NULL, &pool);
}

#define LAYOUT_ROW(...) RULE_ROW(set_layout, options, __VA_ARGS__)
#define LIMIT_ROW(...) RULE_ROW(pipeline_layout, options, __VA_ARGS__)
#define POOL_ROW(name, says, ...) RULE_ROW(set, pool, name, says, (), make_pool(t, __VA_ARGS__))
#define OF_BLOCKS VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK

// clang-format off
LAYOUT_ROW(pushed_dynamic, "a dynamic buffer cannot be pushed", (PUSHING),
           make_flagged_set_layout(t, PUSHED, 0, MAYBE_DYNAMIC(0)))
LAYOUT_ROW(pushed_block, "block cannot be pushed", (PUSHING),
           make_flagged_set_layout(t, wrong ? PUSHED : 0, 0, BLOCK(0, 16)))
LAYOUT_ROW(pushed_variable, "nor have a variable count", (PUSHING),
           make_flagged_set_layout(t, PUSHED, wrong ? VARIABLE : 0, BINDING(0, SAMPLER)))
LAYOUT_ROW(too_many_pushed, "maxPushDescriptors is 32", (PUSHING),
           make_flagged_set_layout(t, PUSHED, 0,
                                   BINDING(0, SAMPLER, .descriptorCount = 32 + wrong)))
LAYOUT_ROW(late_without_pool, "UPDATE_AFTER_BIND_POOL", (DRIVER),
           make_pair(t, wrong ? 0 : LATE_POOL, 2, LATE, BINDING(0, SAMPLER), BINDING(1, SAMPLER)))
LAYOUT_ROW(late_dynamic, "this type cannot have", (DRIVER),
           make_pair(t, LATE_POOL, 2, LATE, MAYBE_DYNAMIC(0), BINDING(1, SAMPLER)))
LAYOUT_ROW(dynamic_beside_late, "cannot share a layout", (DRIVER),
           make_pair(t, LATE_POOL, 2, LATE, BINDING(0, SAMPLER), MAYBE_DYNAMIC(1)))
LAYOUT_ROW(variable_first, "only the highest binding", (DRIVER),
           make_pair(t, 0, 2, VARIABLE, BINDING(wrong ? 0 : 2, SAMPLER), BINDING(1, SAMPLER)))
LAYOUT_ROW(variable_dynamic, "cannot have a variable count", (DRIVER),
           make_flagged_set_layout(t, 0, VARIABLE, MAYBE_DYNAMIC(0)))
LAYOUT_ROW(spare_flags, "chained for 3 bindings", (),
           make_pair(t, 0, wrong ? 3 : 0, 0, BINDING(0, SAMPLER), BINDING(1, SAMPLER)))
LAYOUT_ROW(odd_block, "not a multiple of 4", (), make_set_layout(t, BLOCK(0, wrong ? 6 : 8)))
LAYOUT_ROW(large_block, "maxInlineUniformBlockSize (256)", (DRIVER),
           make_set_layout(t, BLOCK(0, wrong ? 260 : 256)))
LAYOUT_ROW(input_stages, "other stages than the fragment", (),
           make_set_layout(t, BINDING(0, INPUT_ATTACHMENT, .stageFlags =
               wrong ? VK_SHADER_STAGE_ALL : VK_SHADER_STAGE_FRAGMENT_BIT)))
LAYOUT_ROW(unsupported, "rejects it", (.configure = allow_eight_per_set),
           make_set_layout(t, BINDING(0, SAMPLER, .descriptorCount = 8 + wrong)))
RULE_ROW(device, struct_well_formed, binding_flags, "chained for 1 bindings", (),
         make_pair(t, 0, wrong ? 1 : 2, 0, BINDING(0, SAMPLER), BINDING(1, SAMPLER)))

LIMIT_ROW(two_pushed_sets, "2 of pSetLayouts", (PUSHING),
          layout_of_sets(t, make_flagged_set_layout(t, PUSHED, 0, BINDING(0, SAMPLER)),
                         make_flagged_set_layout(t, wrong ? PUSHED : 0, 0, BINDING(0, SAMPLER))))
LIMIT_ROW(blocks_of_a_stage, "maxPerStageDescriptorInline", (.configure = allow_many_blocks),
          make_blocks(t, 0, 5, 4 + wrong, 4))
LIMIT_ROW(late_blocks_of_a_stage, "maxPerStageDescriptorUpdateAfterBindInline",
          (.configure = allow_many_blocks), make_blocks(t, LATE_POOL, 5, 4 + wrong, 4))
LIMIT_ROW(blocks, "maxDescriptorSetInline", (DRIVER), make_blocks(t, 0, 4 + wrong, 2, 4))
LIMIT_ROW(late_blocks, "maxDescriptorSetUpdateAfterBindInline", (DRIVER),
          make_blocks(t, LATE_POOL, 4 + wrong, 2, 4))
LIMIT_ROW(bytes, "have 768 bytes", (.configure = allow_many_blocks),
          make_blocks(t, 0, 2 + wrong, 2, 256))

POOL_ROW(no_sets, "maxSets is 0", !wrong, VK_DESCRIPTOR_TYPE_SAMPLER, 1, 0)
POOL_ROW(no_descriptors, "descriptorCount is 0", 1, VK_DESCRIPTOR_TYPE_SAMPLER, !wrong, 0)
POOL_ROW(odd_bytes, "not a multiple of 4", 1, OF_BLOCKS, wrong ? 6 : 8, 1)
POOL_ROW(no_blocks, "maxInlineUniformBlockBindings", 1, OF_BLOCKS, 8, !wrong)
// clang-format on
