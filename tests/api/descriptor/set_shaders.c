// Views and samplers against the shaders that use them.
#include "support/bound_sets.h"
#include "support/rule.h"

#define LINEAR .magFilter = VK_FILTER_LINEAR
#define DEPTH .format = VK_FORMAT_D16_UNORM
// For valid Vulkan that the Khronos layer judges by static use.
#define NEVER_ACCESSED \
    .tolerate = "VUID-vkCmdDispatch-None-02699,VUID-vkCmdDispatch-viewType-07752", \
    .because = "it does not know whether the access happens"

static Kernel prepare_sampling(Test *t, const char *shader, VkImageView view, VkSampler sampler)
{
    Kernel kernel = make_kernel(t, shader, make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER)));
    write_descriptor(t, kernel.set, 0, OF_IMAGE(COMBINED_IMAGE_SAMPLER, view, .sampler = sampler));
    return kernel;
}

static void sample(Test *t, const char *shader, VkImage image, VkSampler sampler)
{
    record_kernel(t, prepare_sampling(t, shader, make_view(t, image), sampler));
}

RULE_TEST(set, view_type_matches_shader, .message = "VK_IMAGE_VIEW_TYPE_3D")
{
    VkImage image = make_image(t, .imageType = wrong ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D);
    sample(t, "sets/sample.comp", image, make_sampler(t));
}

RULE_VARIANT(set, view_type_matches_shader, behind_a_branch, NEVER_ACCESSED)
{
    sample(t, wrong ? "sets/sample.comp" : "sets/sample_maybe.comp",
           make_image(t, .imageType = VK_IMAGE_TYPE_3D), make_sampler(t));
}

RULE_VARIANT(set, view_type_matches_shader, after_an_empty_dispatch, NEVER_ACCESSED)
{
    VkImageView view = make_view(t, make_image(t, .imageType = VK_IMAGE_TYPE_3D));
    VkCommandBuffer commands =
        begin_kernel(t, prepare_sampling(t, "sets/sample.comp", view, make_sampler(t)));
    vkCmdDispatch(commands, 0, 1, 1);
    vkCmdDispatch(commands, wrong, 1, 1);
}

RULE_TEST(set, view_matches_shader_webgpu, NEVER_ACCESSED)
{
    VkImage image = make_image(t, .imageType = wrong ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D);
    sample(t, "sets/sample_maybe.comp", image, make_sampler(t));
}

RULE_VARIANT(set, view_matches_shader_webgpu, arrayed, NEVER_ACCESSED)
{
    VkImageView view = make_view(
        t, make_image(t), .viewType = wrong ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D);
    record_kernel(t, prepare_sampling(t, "sets/sample.comp", view, make_sampler(t)));
}

RULE_TEST(set, numeric_type_matches_shader)
{
    VkImage image = make_image(t, .format = wrong ? VK_FORMAT_R8_UINT : VK_FORMAT_R8_UNORM);
    sample(t, "sets/sample.comp", image, make_sampler(t));
}

RULE_VARIANT(set, numeric_type_matches_shader, stencil)
{
    VkImageView view = make_view(t, make_image(t, .format = VK_FORMAT_D32_SFLOAT_S8_UINT),
                                 .subresourceRange.aspectMask = wrong ? VK_IMAGE_ASPECT_STENCIL_BIT
                                                                      : VK_IMAGE_ASPECT_DEPTH_BIT);
    record_kernel(t, prepare_sampling(t, "sets/sample.comp", view, make_sampler(t)));
}

RULE_VARIANT(set, numeric_type_matches_shader, texels)
{
    Kernel kernel =
        make_kernel(t, "sets/texels.comp", make_set_layout(t, BINDING(0, UNIFORM_TEXEL_BUFFER)));
    VkBufferView view =
        make_buffer_view(t, make_buffer(t, .usage = VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT),
                         .format = wrong ? VK_FORMAT_R32_SINT : VK_FORMAT_R32_UINT);
    write_descriptor(t, kernel.set, 0, OF_TEXELS(UNIFORM_TEXEL_BUFFER, view));
    record_kernel(t, kernel);
}

RULE_TEST(set, samples_match_shader)
{
    VkImage image = make_image(t, .samples = wrong ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT);
    sample(t, "sets/sample.comp", image, make_sampler(t));
}

static void without_filtering(TestDriverConfig *config)
{
    VkFormatFeatureFlags features = VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT |
                                    VK_FORMAT_FEATURE_TRANSFER_SRC_BIT |
                                    VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    test_driver_set_format(VK_FORMAT_R32_SFLOAT, (VkFormatProperties){features, features});
}

static VkSampler make_filter(Test *t, bool linear)
{
    return make_sampler(t, .magFilter = linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}

RULE_TEST(set, filterable_device, .configure = without_filtering)
{
    sample(t, "sets/sample.comp", make_image(t, .format = VK_FORMAT_R32_SFLOAT),
           make_filter(t, wrong));
}

RULE_VARIANT(set, filterable_device, immutable_sampler, .configure = without_filtering)
{
    VkSampler sampler = make_filter(t, wrong);
    Kernel kernel = make_kernel(
        t, "sets/sample.comp",
        make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER, .pImmutableSamplers = &sampler)));
    VkImageView view = make_view(t, make_image(t, .format = VK_FORMAT_R32_SFLOAT));
    write_descriptor(t, kernel.set, 0, OF_IMAGE(COMBINED_IMAGE_SAMPLER, view));
    record_kernel(t, kernel);
}

RULE_VARIANT(set, filterable_device, only_the_sampler_is_bound_again,
             .configure = without_filtering)
{
    VkDescriptorSetLayout images = make_set_layout(t, BINDING(0, SAMPLED_IMAGE));
    VkDescriptorSetLayout samplers = make_set_layout(t, BINDING(0, SAMPLER));
    VkPipelineLayout layout = layout_of_sets(t, images, samplers);
    Kernel kernel = {layout, make_compute_pipeline(t, "sets/separate.comp", layout),
                     make_set(t, images)};
    VkImageView view = make_view(t, make_image(t, .format = VK_FORMAT_R32_SFLOAT));
    write_descriptor(t, kernel.set, 0, OF_IMAGE(SAMPLED_IMAGE, view));
    VkCommandBuffer commands = begin_kernel(t, kernel);
    for (int pass = 0; pass < 2; pass++) {
        VkDescriptorSet set = make_set(t, samplers);
        write_descriptor(t, set, 0, OF_SAMPLER(make_filter(t, pass && wrong)));
        bind_set(commands, COMPUTE, layout, 1, set);
        vkCmdDispatch(commands, 1, 1, 1);
    }
}

RULE_VARIANT(set, filterable_device, reduction, .test_driver = true, .message = "MINMAX")
{
    VkSamplerReductionModeCreateInfo reduction = {STYPE(SAMPLER_REDUCTION_MODE_CREATE_INFO),
                                                  .reductionMode = VK_SAMPLER_REDUCTION_MODE_MAX};
    VkFormat format = wrong ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM;
    sample(t, "sets/sample.comp", make_image(t, .format = format),
           make_sampler(t, .pNext = &reduction, LINEAR));
}

RULE_TEST(set, filterable_webgpu, .test_driver = true)
{
    sample(t, "sets/sample.comp", make_image(t, DEPTH), make_filter(t, wrong));
}

RULE_VARIANT(set, filterable_webgpu, float32,
             .settings = wrong ? NULL : "features=float32-filterable")
{
    sample(t, "sets/sample.comp", make_image(t, .format = VK_FORMAT_R32_SFLOAT),
           make_filter(t, true));
}

RULE_TEST(set, comparison_format, .test_driver = true)
{
    sample(t, "sets/shadow.comp", wrong ? make_image(t) : make_image(t, DEPTH),
           make_sampler(t, .compareEnable = VK_TRUE, LINEAR));
}

RULE_TEST(set, comparison_webgpu)
{
    sample(t, "sets/shadow.comp", make_image(t, DEPTH), make_sampler(t, .compareEnable = !wrong));
}

static void copy_texel(Test *t, VkImageView target, VkImageView source)
{
    Kernel kernel =
        make_kernel(t, "sets/image_pair.comp",
                    make_set_layout(t, BINDING(0, STORAGE_IMAGE), BINDING(1, STORAGE_IMAGE)));
    write_descriptor(t, kernel.set, 0, OF_IMAGE(STORAGE_IMAGE, target));
    write_descriptor(t, kernel.set, 1, OF_IMAGE(STORAGE_IMAGE, source));
    record_kernel(t, kernel);
}

RULE_TEST(set, storage_format_matches_shader)
{
    VkImage target = make_image(t, .usage = VK_IMAGE_USAGE_STORAGE_BIT,
                                .format = wrong ? VK_FORMAT_R32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM);
    copy_texel(t, make_view(t, target),
               make_view(t, make_image(t, .usage = VK_IMAGE_USAGE_STORAGE_BIT)));
}

RULE_TEST(bind, writable_image_alias)
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_STORAGE_BIT, .mipLevels = 2);
    copy_texel(t, make_view(t, image),
               make_view(t, image, .subresourceRange.baseMipLevel = !wrong));
}

RULE_VARIANT(set, view_type_matches_shader, bound_before_an_empty_dispatch, NEVER_ACCESSED)
{
    VkSampler sampler = make_sampler(t);
    Kernel flat = prepare_sampling(t, "sets/sample.comp", make_view(t, make_image(t)), sampler);
    VkImageView view = make_view(t, make_image(t, .imageType = VK_IMAGE_TYPE_3D));
    Kernel deep = prepare_sampling(t, "sets/sample.comp", view, sampler);
    VkCommandBuffer commands = record_kernel(t, flat);
    bind_set(commands, COMPUTE, deep.layout, 0, deep.set);
    vkCmdDispatch(commands, 0, 1, 1);
    vkCmdDispatch(commands, wrong, 1, 1);
}
