// Memory, buffers, images, views and samplers.
#include "robustness/random/program.h"

#define ADDRESSED VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT

// Returns the offset at which the resource is to be bound.
static VkDeviceSize allocate_for(Thing *resource, VkMemoryRequirements needed)
{
    bool is_buffer = resource->kind == KIND_BUFFER;
    bool is_dedicated = one_in(6);
    VkDeviceSize offset = is_dedicated ? 0 : needed.alignment * below(3);
    Thing *memory = resource->parent = add_thing(KIND_MEMORY, resource->kind);
    VkMemoryDedicatedAllocateInfo owner = {STYPE(MEMORY_DEDICATED_ALLOCATE_INFO), NULL,
                                           is_buffer ? NULL : resource->handle,
                                           is_buffer ? resource->handle : NULL};
    VkMemoryAllocateFlagsInfo flags = {STYPE(MEMORY_ALLOCATE_FLAGS_INFO),
                                       is_dedicated ? &owner : NULL,
                                       VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    VkMemoryAllocateInfo info = {
        STYPE(MEMORY_ALLOCATE_INFO),
        .pNext = is_buffer && resource->usage & ADDRESSED ? OPTIONAL(&flags) : flags.pNext,
        .allocationSize = NUMBER(offset + needed.size),
        .memoryTypeIndex = CHOICE(find_memory_type(program.test, UINT32_MAX, HOST_MEMORY)),
    };
    CREATE(memory, vkAllocateMemory, &info);
    return NUMBER(offset);
}

static void note_bind(Thing *resource, VkResult result)
{
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY)
        resource->quirks |= QUIRK_FAILED_BIND;
}

Thing *need_buffer(VkBufferUsageFlags usage)
{
    Thing *buffer = find_thing(KIND_BUFFER, 0, usage);
    if (buffer && !one_in(8))
        return buffer;
    buffer = add_thing(KIND_BUFFER, 0);
    buffer->usage = usage | below(CORE_BUFFER_USAGES + 1) | (one_in(6) ? ADDRESSED : 0);
    VkBufferCreateInfo info = {STYPE(BUFFER_CREATE_INFO), .flags = FLAGS(0),
                               .size = NUMBER(BUFFER_SIZE), .usage = FLAGS(buffer->usage),
                               .sharingMode = CHOICE(VK_SHARING_MODE_EXCLUSIVE)};
    CREATE(buffer, vkCreateBuffer, &info);
    VkMemoryRequirements needed = {BUFFER_SIZE, 256};
    CALL(vkGetBufferMemoryRequirements(program.device, HANDLE(buffer), &needed));
    VkDeviceSize offset = allocate_for(buffer, needed);
    Thing *bound = spoil_thing(buffer);
    VkBindBufferMemoryInfo bind = {STYPE(BIND_BUFFER_MEMORY_INFO), NULL, bound->handle,
                                   use(buffer, buffer->parent), offset};
    if (one_in(2))
        CALL(
            note_bind(bound, vkBindBufferMemory(program.device, bind.buffer, bind.memory, offset)));
    else
        CALL(note_bind(bound, vkBindBufferMemory2(program.device, 1, &bind)));
    if (buffer->usage & ADDRESSED) {
        VkBufferDeviceAddressInfo address = {STYPE(BUFFER_DEVICE_ADDRESS_INFO), NULL,
                                             HANDLE(buffer)};
        CALL(vkGetBufferDeviceAddress(program.device, &address));
    }
    return buffer;
}

Thing *need_texel_view(void)
{
    Thing *view = find_thing(KIND_TEXEL_VIEW, 0, 0);
    if (view)
        return view;
    view = add_thing(KIND_TEXEL_VIEW, 0);
    VkBufferViewCreateInfo info = {
        STYPE(BUFFER_VIEW_CREATE_INFO),
        .buffer = use(view, need_buffer(VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT)),
        .format = FORMAT(VK_FORMAT_R8G8B8A8_UNORM),
        .offset = NUMBER(ONE_OF(0, 256)),
        .range = NUMBER(ONE_OF(64, 768, VK_WHOLE_SIZE)),
    };
    CREATE(view, vkCreateBufferView, &info);
    return view;
}

VkFormat format_of_variant(uint32_t variant)
{
    if (variant & IMAGE_COMPRESSED)
        return VK_FORMAT_BC1_RGB_UNORM_BLOCK;
    return variant & IMAGE_DEPTH ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM;
}

VkImageAspectFlags aspect_of_variant(uint32_t variant)
{
    return variant & IMAGE_DEPTH ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
}

VkSampleCountFlagBits samples_of_variant(uint32_t variant)
{
    return variant & IMAGE_MULTISAMPLED ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT;
}

static void bind_image(Thing *image)
{
    VkMemoryRequirements needed = {4096, 256};
    CALL(vkGetImageMemoryRequirements(program.device, HANDLE(image), &needed));
    VkDeviceSize offset = allocate_for(image, needed);
    Thing *bound = spoil_thing(image);
    VkBindImageMemoryInfo bind = {STYPE(BIND_IMAGE_MEMORY_INFO), NULL, bound->handle,
                                  use(image, image->parent), offset};
    if (one_in(2))
        CALL(note_bind(bound, vkBindImageMemory(program.device, bind.image, bind.memory, offset)));
    else
        CALL(note_bind(bound, vkBindImageMemory2(program.device, 1, &bind)));
}

Thing *new_image(uint32_t variant, VkImageUsageFlags usage)
{
    bool is_volume = variant & IMAGE_VOLUME;
    Thing *image = add_thing(KIND_IMAGE, variant);
    image->usage = usage | below(8); // transfers and sampling
    image->levels = variant & IMAGE_MULTISAMPLED ? 1 : 1 + below(MOST_LEVELS);
    image->layers = is_volume ? 1 : 1 + below(MOST_LAYERS);
    VkImageCreateInfo info = {
        STYPE(IMAGE_CREATE_INFO),
        .flags = FLAGS(one_in(4) ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0),
        .imageType = CHOICE(is_volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D),
        .format = FORMAT(format_of_variant(variant)),
        .extent = {NUMBER(IMAGE_SIZE), NUMBER(IMAGE_SIZE), NUMBER(is_volume ? 4 : 1)},
        .mipLevels = NUMBER(image->levels),
        .arrayLayers = NUMBER(image->layers),
        .samples = FLAGS(samples_of_variant(variant)),
        .tiling = CHOICE(VK_IMAGE_TILING_OPTIMAL),
        .usage = FLAGS(image->usage),
        .initialLayout = CHOICE(VK_IMAGE_LAYOUT_UNDEFINED),
    };
    CREATE(image, vkCreateImage, &info);
    bind_image(image);
    return image;
}

Thing *need_image(uint32_t variant, VkImageUsageFlags usage)
{
    Thing *image = find_thing(KIND_IMAGE, variant, usage);
    return image ? image : new_image(variant, usage);
}

static VkImageLayout some_sampled_layout(void)
{
    // The Khronos layer 1.3.239 tells the two read-only layouts apart between command buffers.
    if (one_in(3) && !has_oldest_khronos())
        return VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
    return one_in(3) ? VK_IMAGE_LAYOUT_GENERAL : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
}

// A view is found only for the usage that it was made for, so no pass samples its own target.
Thing *need_view(uint32_t variant, VkImageUsageFlags usage)
{
    Thing *view = find_thing(KIND_VIEW, variant, usage);
    if (view && !one_in(8))
        return view;
    Thing *image = new_image(variant, usage);
    bool is_sampled = usage == VK_IMAGE_USAGE_SAMPLED_BIT;
    view = add_thing(KIND_VIEW, variant);
    view->usage = usage;
    view->parent = image;
    view->levels = is_sampled ? image->levels : 1;
    view->first_layer = below(image->layers);
    if (is_sampled)
        image->shader_layout = some_sampled_layout();
    else if (usage == VK_IMAGE_USAGE_STORAGE_BIT)
        image->shader_layout = VK_IMAGE_LAYOUT_GENERAL;
    VkImageViewCreateInfo info = {
        STYPE(IMAGE_VIEW_CREATE_INFO),
        .image = use(view, image),
        .viewType = CHOICE(VK_IMAGE_VIEW_TYPE_2D),
        .format = FORMAT(format_of_variant(variant)),
        .components.g = CHOICE(is_sampled ? below(7) : VK_COMPONENT_SWIZZLE_IDENTITY),
        .subresourceRange = {FLAGS(aspect_of_variant(variant)), NUMBER(0),
                             NUMBER(is_sampled ? VK_REMAINING_MIP_LEVELS : 1),
                             NUMBER(view->first_layer), NUMBER(1)},
    };
    CREATE(view, vkCreateImageView, &info);
    return view;
}

Thing *need_sampler(void)
{
    Thing *sampler = find_thing(KIND_SAMPLER, 0, 0);
    if (sampler)
        return sampler;
    sampler = add_thing(KIND_SAMPLER, 0);
    VkSamplerAddressMode address_mode = CHOICE(below(4));
    bool has_border = address_mode == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
    bool has_own_border = program.has_common_extensions && one_in(3);
    VkBorderColor color = has_own_border ? VK_BORDER_COLOR_FLOAT_CUSTOM_EXT : 0;
    VkSamplerCustomBorderColorCreateInfoEXT border = {
        STYPE(SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT),
        .format = format_of_variant(IMAGE_COLOR)};
    VkSamplerCreateInfo info = {
        STYPE(SAMPLER_CREATE_INFO),
        .pNext = has_own_border ? OPTIONAL(&border) : NULL,
        .magFilter = CHOICE(below(2)),
        .addressModeU = address_mode,
        .mipLodBias = REAL(0),
        .anisotropyEnable = one_in(2),
        .maxAnisotropy = REAL(1),
        .minLod = REAL(0),
        .maxLod = REAL(1),
        // Without a border it may be junk, on which lavapipe crashes.
        .borderColor = has_border || program.test->on_test_driver ? CHOICE(color) : color,
    };
    CREATE(sampler, vkCreateSampler, &info);
    return sampler;
}

void map_some_memory(void)
{
    Thing *buffer = need_buffer(VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    if (buffer->borrowed)
        return;
    Thing *memory = buffer->parent;
    void *mapping = NULL;
    CALL(vkMapMemory(program.device, HANDLE(memory), NUMBER(ONE_OF(0, 256)),
                     NUMBER(ONE_OF(512, VK_WHOLE_SIZE)), 0, &mapping));
    VkMappedMemoryRange range = {STYPE(MAPPED_MEMORY_RANGE), NULL, HANDLE(memory), NUMBER(256),
                                 NUMBER(256)};
    if (one_in(2))
        CALL(vkFlushMappedMemoryRanges(program.device, 1, &range));
    else
        CALL(vkInvalidateMappedMemoryRanges(program.device, 1, &range));
    CALL(vkUnmapMemory(program.device, HANDLE(memory)));
}

void name_some_resource(void)
{
    bool is_buffer = one_in(2);
    Thing *resource = any_thing(is_buffer ? KIND_BUFFER : KIND_IMAGE);
    if (!resource || resource->borrowed || (resource->destroyed && !mistake(100)))
        return;
    VkDebugUtilsObjectNameInfoEXT info = {STYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT), NULL,
                                          is_buffer ? VK_OBJECT_TYPE_BUFFER : VK_OBJECT_TYPE_IMAGE,
                                          (uint64_t)resource->handle, one_in(4) ? "" : "named"};
    CALL(vkSetDebugUtilsObjectNameEXT(program.device, &info));
}
