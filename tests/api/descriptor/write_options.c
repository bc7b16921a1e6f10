// The rarer parts of writes, copies and pushes: inline blocks, immutable samplers and conversions.
#include "support/bound_sets.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define PUSHING .extensions = "VK_KHR_push_descriptor"
#define PUSHED VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR
#define LATE_LAYOUT VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT
#define LATE_POOL VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT
#define OF_BLOCKS VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK
#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM

static VkDescriptorSetLayout make_block_layout(Test *t, VkDescriptorBindingFlags flags)
{
    return make_flagged_set_layout(t, 0, flags,
                                   BINDING(0, INLINE_UNIFORM_BLOCK, .descriptorCount = 32));
}

// A block of 32 bytes, or of a variable count if that is not 0.
static VkDescriptorSet make_block(Test *t, uint32_t variable)
{
    VkDescriptorPoolInlineUniformBlockCreateInfo blocks = {
        STYPE(DESCRIPTOR_POOL_INLINE_UNIFORM_BLOCK_CREATE_INFO),
        .maxInlineUniformBlockBindings = 1};
    VkDescriptorPoolCreateInfo pool = {
        STYPE(DESCRIPTOR_POOL_CREATE_INFO), .pNext = &blocks, .maxSets = 1,
        .poolSizeCount = COUNTED(VkDescriptorPoolSize, {OF_BLOCKS, 32})};
    VkDescriptorSetLayout layout =
        make_block_layout(t, variable ? VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT : 0);
    VkDescriptorSetVariableDescriptorCountAllocateInfo counts = {
        STYPE(DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO), .descriptorSetCount = 1,
        .pDescriptorCounts = &variable};
    VkDescriptorSetAllocateInfo info = {STYPE(DESCRIPTOR_SET_ALLOCATE_INFO),
                                        .pNext = variable ? &counts : NULL, .descriptorSetCount = 1,
                                        .pSetLayouts = &layout};
    vkCreateDescriptorPool(t->device, &pool, NULL, &info.descriptorPool);
    VkDescriptorSet set = VK_NULL_HANDLE;
    vkAllocateDescriptorSets(t->device, &info, &set);
    return set;
}

static void write_bytes(Test *t, VkDescriptorSet set, uint32_t offset, uint32_t size)
{
    VkWriteDescriptorSetInlineUniformBlock block = {
        STYPE(WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK), .dataSize = size, .pData = (char[32]){0}};
    write_descriptor(t, set, 0, .pNext = &block, .descriptorType = OF_BLOCKS,
                     .dstArrayElement = offset, .descriptorCount = size);
}

static VkDescriptorUpdateTemplate make_block_template(Test *t, uint32_t size)
{
    return make_template(t, make_block_layout(t, 0), {0, 0, size, OF_BLOCKS});
}

static void copy_some(Test *t, VkDescriptorSet from, VkDescriptorSet to, uint32_t count)
{
    copy_descriptors(t, from, to, .descriptorCount = count);
}

static VkDescriptorSet make_sampler_set(Test *t, bool immutable, VkFlags layout_flags,
                                        VkFlags pool_flags)
{
    VkSampler sampler = make_sampler(t);
    VkDescriptorSet set =
        allocate_set(t, make_descriptor_pool(t, pool_flags),
                     make_flagged_set_layout(
                         t, layout_flags, 0,
                         BINDING(0, SAMPLER, .pImmutableSamplers = immutable ? &sampler : NULL)));
    if (!immutable)
        write_descriptor(t, set, 0, OF_SAMPLER(sampler));
    return set;
}

static VkDescriptorSet make_orphan(Test *t, bool orphaned)
{
    VkDescriptorSetLayout layout = make_set_layout(t, BINDING(0, SAMPLER));
    VkDescriptorSet set = make_set(t, layout);
    if (orphaned)
        vkDestroyDescriptorSetLayout(t->device, layout, NULL);
    return set;
}

typedef struct {
    VkSampler sampler;
    VkImageView view;
} Converting;

static Converting make_converting(Test *t)
{
    VkSamplerYcbcrConversionCreateInfo info = {STYPE(SAMPLER_YCBCR_CONVERSION_CREATE_INFO),
                                               .format = NV12};
    VkSamplerYcbcrConversionInfo link = {STYPE(SAMPLER_YCBCR_CONVERSION_INFO)};
    vkCreateSamplerYcbcrConversion(t->device, &info, NULL, &link.conversion);
    VkSamplerAddressMode edge = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    return (Converting){make_sampler(t, .pNext = &link, .addressModeU = edge, .addressModeV = edge,
                                     .addressModeW = edge),
                        make_view(t, make_image(t, .format = NV12), .pNext = &link)};
}

static void write_combined(Test *t, VkSampler immutable, VkImageView view)
{
    VkDescriptorSet set = make_set(
        t,
        make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER, .pImmutableSamplers = &immutable)));
    write_descriptor(t, set, 0, OF_IMAGE(COMBINED_IMAGE_SAMPLER, view));
}

// Makes a template for one layout, and pushes set 0 or 1 of another with it.
typedef struct {
    bool for_sets;
    bool other_set;
    bool other_constants;
} TemplateMistake;

static void push_with_template(Test *t, TemplateMistake mistake)
{
    VkDescriptorSetLayout plain = make_set_layout(t, BINDING(0, SAMPLER));
    VkDescriptorSetLayout pushed = make_flagged_set_layout(t, PUSHED, 0, BINDING(0, SAMPLER));
    VkDescriptorUpdateTemplate update = create_template(
        t, (VkDescriptorUpdateTemplateCreateInfo){
               .templateType = mistake.for_sets
                                   ? VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET
                                   : VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR,
               .descriptorSetLayout = plain,
               .pipelineLayout = layout_of_sets(t, pushed),
               .descriptorUpdateEntryCount = COUNTED(VkDescriptorUpdateTemplateEntry,
                                                     {0, 0, 1, VK_DESCRIPTOR_TYPE_SAMPLER})});
    VkPipelineLayout layout =
        mistake.other_set
            ? layout_of_sets(t, plain, pushed)
            : create_pipeline_layout(
                  t, (VkPipelineLayoutCreateInfo){.setLayoutCount = 1,
                                                  .pSetLayouts = &pushed,
                                                  .pushConstantRangeCount = mistake.other_constants,
                                                  .pPushConstantRanges = &(VkPushConstantRange){
                                                      VK_SHADER_STAGE_VERTEX_BIT, 0, 4}});
    VkDescriptorImageInfo value = {make_sampler(t)};
    vkCmdPushDescriptorSetWithTemplateKHR(begin_commands(t), update, layout, mistake.other_set,
                                          &value);
}

#define WRITE_ROW(...) RULE_ROW(set, write_options, __VA_ARGS__)
#define SIDES_ROW(name, says, from, to) \
    WRITE_ROW(name, says, (DRIVER), \
              copy_some(t, make_sampler_set(t, false, UNBRACKETED from), \
                        make_sampler_set(t, false, UNBRACKETED to), 1))
#define YCBCR_ROW(area, rule, name, says, ...) \
    RULE_ROW(area, rule, name, says, \
             (DRIVER, .extensions = "VK_EXT_robustness2", .enable = "nullDescriptor"), \
             Converting ycbcr = make_converting(t); \
             __VA_ARGS__)
#define PLAIN_VIEW make_view(t, make_image(t))

// clang-format off
WRITE_ROW(odd_offset, "dstArrayElement (2)", (), write_bytes(t, make_block(t, 0), wrong ? 2 : 4, 8))
WRITE_ROW(odd_size, "descriptorCount (6)", (), write_bytes(t, make_block(t, 0), 0, wrong ? 6 : 8))
WRITE_ROW(odd_entry, "descriptorCount (6)", (), make_block_template(t, wrong ? 6 : 8))
WRITE_ROW(odd_copy, "not all multiples of 4", (DRIVER),
          if (!t->on_test_driver)
              SKIP("lavapipe 22 overruns its heap in any copy of a block");
          copy_some(t, make_block(t, 0), make_block(t, 0), wrong ? 6 : 8))
WRITE_ROW(immutable_written, "binding 0 has immutable samplers", (),
          write_descriptor(t, make_sampler_set(t, wrong, 0, 0), 0, OF_SAMPLER(make_sampler(t))))
WRITE_ROW(immutable_copied, "dstBinding (0) has immutable samplers", (),
          copy_some(t, make_sampler_set(t, false, 0, 0), make_sampler_set(t, wrong, 0, 0), 1))
WRITE_ROW(null_range, "and range (16) VK_WHOLE_SIZE",
          (DRIVER, .extensions = "VK_EXT_robustness2", .enable = "nullDescriptor"),
          write_descriptor(t, make_set(t, make_set_layout(t, BINDING(0, UNIFORM_BUFFER))), 0,
              OF_BUFFER(UNIFORM_BUFFER, VK_NULL_HANDLE, .range = wrong ? 16 : VK_WHOLE_SIZE)))
WRITE_ROW(depth_layout, "has the color aspect", (),
          write_descriptor(t, make_set(t, make_set_layout(t, BINDING(0, SAMPLED_IMAGE))), 0,
              OF_IMAGE(SAMPLED_IMAGE, PLAIN_VIEW, .imageLayout =
                  wrong ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL
                        : VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL)))
SIDES_ROW(from_late_layout, "the layout of srcSet is", (LATE_LAYOUT, LATE_POOL),
          (wrong ? 0 : LATE_LAYOUT, LATE_POOL))
SIDES_ROW(to_late_layout, "the layout of dstSet is", (0, LATE_POOL),
          (wrong ? LATE_LAYOUT : 0, LATE_POOL))
SIDES_ROW(from_late_pool, "the pool of srcSet is", (0, wrong ? LATE_POOL : 0), (0, 0))
SIDES_ROW(to_late_pool, "the pool of dstSet is", (0, 0), (0, wrong ? LATE_POOL : 0))

RULE_ROW(set, binding_exists, variable_block, "above the 16", (DRIVER),
         write_bytes(t, make_block(t, 16), wrong ? 12 : 8, 8))
RULE_ROW(device, struct_well_formed, block_without_data, "pData",
         (.no_warn_run = "a driver reads through the pointer"),
         vkUpdateDescriptorSetWithTemplate(t->device, make_block(t, 0), make_block_template(t, 8),
                                           wrong ? NULL : (char[8]){0}))

RULE_ROW(set, layout_alive, written, "has been destroyed", (),
         write_descriptor(t, make_orphan(t, wrong), 0, OF_SAMPLER(make_sampler(t))))
RULE_ROW(set, layout_alive, copied_to, "has been destroyed", (),
         copy_some(t, make_orphan(t, false),
                   make_orphan(t, wrong), 1))

YCBCR_ROW(set, ycbcr, plain_view, "has none",
          write_combined(t, ycbcr.sampler, wrong ? PLAIN_VIEW : ycbcr.view))
YCBCR_ROW(set, ycbcr, null_view, "imageView is VK_NULL_HANDLE",
          write_combined(t, ycbcr.sampler, wrong ? VK_NULL_HANDLE : ycbcr.view))
YCBCR_ROW(set_layout, options, lone_converting_sampler, "must be combined",
          VkSampler sampler = wrong ? ycbcr.sampler : make_sampler(t);
          make_set_layout(t, BINDING(0, SAMPLER, .pImmutableSamplers = &sampler)))
YCBCR_ROW(set_layout, options, mixed_samplers, "only some",
          VkSampler samplers[] = {ycbcr.sampler, wrong ? make_sampler(t) : ycbcr.sampler};
          make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER, .descriptorCount = 2,
                                     .pImmutableSamplers = samplers)))
RULE_ROW(set, ycbcr, plain_sampler, "must be combined", (DRIVER),
         Converting ycbcr = make_converting(t);
         write_combined(t, wrong ? make_sampler(t) : ycbcr.sampler, ycbcr.view))
RULE_ROW(set, ycbcr, sampled_image, "must be combined", (DRIVER),
         write_descriptor(t, make_set(t, make_set_layout(t, BINDING(0, SAMPLED_IMAGE))), 0,
                          OF_IMAGE(SAMPLED_IMAGE, wrong ? make_converting(t).view : PLAIN_VIEW)))

RULE_ROW(bind, push_options, other_set, "was made for set 0", (PUSHING),
         push_with_template(t, (TemplateMistake){.other_set = wrong}))
RULE_ROW(bind, push_options, other_layout, "is not compatible", (PUSHING),
         push_with_template(t, (TemplateMistake){.other_constants = wrong}))
RULE_ROW(bind, set_matches_layout, template_for_sets, "not for push descriptors", (PUSHING),
         push_with_template(t, (TemplateMistake){.for_sets = wrong}))
#ifdef VK_VERSION_1_4
// The test driver gives no Vulkan 1.4 properties, so the Khronos layer would allow no push.
RULE_ROW(bind, push_options, feature, "the pushDescriptor feature",
         (DRIVER, .api_version = VK_API_VERSION_1_4, .disable = wrong ? "pushDescriptor" : NULL,
          .no_khronos = true),
         vkCmdPushDescriptorSet(begin_commands(t), VK_PIPELINE_BIND_POINT_COMPUTE,
             layout_of_sets(t, make_flagged_set_layout(t, PUSHED, 0, BINDING(0, SAMPLER))), 0, 1,
             &WRITE_TO(VK_NULL_HANDLE, 0, OF_SAMPLER(make_sampler(t)))))
#endif
// clang-format on
