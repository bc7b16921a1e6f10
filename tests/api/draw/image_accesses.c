// What a shader's image instructions ask of a view's format and of a sampler.
#include "support/bound_sets.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define EITHER(valid, mistake) (wrong ? VK_FORMAT_##mistake : VK_FORMAT_##valid)

static void use_image(Test *t, const char *shader, VkFormat format)
{
    Kernel kernel = make_kernel(t, shader, make_set_layout(t, BINDING(0, STORAGE_IMAGE)));
    VkImage image = make_image(t, .format = format, .usage = VK_IMAGE_USAGE_STORAGE_BIT);
    write_descriptor(t, kernel.set, 0, OF_IMAGE(STORAGE_IMAGE, make_view(t, image)));
    record_kernel(t, kernel);
}

static void use_texels(Test *t, const char *shader, VkFormat format)
{
    Kernel kernel = make_kernel(t, shader, make_set_layout(t, BINDING(0, STORAGE_TEXEL_BUFFER)));
    VkBuffer buffer = make_buffer(t, .usage = VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT);
    write_descriptor(
        t, kernel.set, 0,
        OF_TEXELS(STORAGE_TEXEL_BUFFER, make_buffer_view(t, buffer, .format = format)));
    record_kernel(t, kernel);
}

static PFN_vkGetPhysicalDeviceFormatProperties2 describe_format;

// A format of 8-bit red has to be declared.
static VKAPI_ATTR void VKAPI_CALL describe_strictly(VkPhysicalDevice device, VkFormat format,
                                                    VkFormatProperties2 *properties)
{
    const VkFormatFeatureFlags2 formatless = VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT |
                                             VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
    describe_format(device, format, properties);
    for (VkFormatProperties3 *wide = properties->pNext; wide; wide = wide->pNext) {
        if (wide->sType == VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3 &&
            (format == VK_FORMAT_R8_UNORM || format == VK_FORMAT_R8_UINT)) {
            wide->optimalTilingFeatures &= ~formatless;
            wide->bufferFeatures &= ~formatless;
        }
    }
}

static void want_formats(TestDriverConfig *config)
{
    describe_format = (PFN_vkGetPhysicalDeviceFormatProperties2)test_driver_replace(
        "vkGetPhysicalDeviceFormatProperties2", (PFN_vkVoidFunction)describe_strictly);
}

#define FEATURE_ROW(name, says, ...) \
    RULE_ROW(set, storage_features, name, says, (.configure = want_formats), __VA_ARGS__)

FEATURE_ROW(atomic, "STORAGE_IMAGE_ATOMIC",
            use_image(t, "stage/image_atomic.comp", EITHER(R32_UINT, R16G16_UINT)))
FEATURE_ROW(texel_atomic, "TEXEL_BUFFER_ATOMIC",
            use_texels(t, "draw/texel_atomic.comp", EITHER(R32_UINT, R16G16_UINT)))
FEATURE_ROW(read, "READ_WITHOUT_FORMAT",
            use_image(t, "stage/read_unknown.comp", EITHER(R32_SFLOAT, R8_UNORM)))
FEATURE_ROW(write, "WRITE_WITHOUT_FORMAT",
            use_image(t, "stage/write_unknown.comp", EITHER(R32_SFLOAT, R8_UNORM)))
FEATURE_ROW(texel_write, "WRITE_WITHOUT_FORMAT",
            use_texels(t, "draw/texel_write.comp", EITHER(R32_UINT, R8_UINT)))

RULE_ROW(set, texel_shape, components, "takes 2", (DRIVER),
         use_image(t, "draw/write_scalar.spvasm", EITHER(R32_SFLOAT, R32G32_SFLOAT)))
RULE_ROW(set, texel_width, of_a_texel_buffer, "32 bits", (DRIVER),
         use_texels(t, "draw/texel_write.comp", EITHER(R32G32_UINT, R64_UINT)))

static void sample(Test *t, const char *shader, bool unnormalized, VkImageViewType type,
                   uint32_t levels)
{
    Kernel kernel = make_kernel(t, shader, make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER)));
    VkImageView view = make_view(t, make_image(t, .mipLevels = 2), .viewType = type,
                                 .subresourceRange.levelCount = levels);
    VkSampler sampler = make_sampler(t, .unnormalizedCoordinates = unnormalized,
                                     .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                     .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE);
    write_descriptor(t, kernel.set, 0, OF_IMAGE(COMBINED_IMAGE_SAMPLER, view, .sampler = sampler));
    record_kernel(t, kernel);
}

#define SAMPLER_ROW(name, says, shader, unnormalized, type, levels) \
    RULE_ROW(set, unnormalized_sampling, name, says, (), \
             sample(t, shader, unnormalized, VK_IMAGE_VIEW_TYPE_##type, levels))

SAMPLER_ROW(levels, "2 levels", "sets/sample.comp", true, 2D, 1 + wrong)
SAMPLER_ROW(array, "2D_ARRAY", "draw/sample_layers.comp", wrong, 2D_ARRAY, 1)
SAMPLER_ROW(projection, "a projection", "draw/sample_projected.comp", wrong, 2D, 1)
SAMPLER_ROW(offset, "an offset", "draw/sample_offset.comp", wrong, 2D, 1)
