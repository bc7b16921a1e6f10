// That the parts of a buffer's description agree, what its views may be, and its addresses.
#include "support/rule.h"

OVERRIDES_POINTERS

#define FLAG(name) VK_BUFFER_CREATE_##name##_BIT
#define USAGE(name) VK_BUFFER_USAGE_##name##_BIT
#define REPLAYED FLAG(DEVICE_ADDRESS_CAPTURE_REPLAY)
#define OPAQUE_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT
#define EXTERNAL(types) \
    .pNext = &(VkExternalMemoryBufferCreateInfo) \
    { \
        STYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO), .handleTypes = (types) \
    }
#define AT_ADDRESS \
    .pNext = &(VkBufferOpaqueCaptureAddressCreateInfo) \
    { \
        STYPE(BUFFER_OPAQUE_CAPTURE_ADDRESS_CREATE_INFO), .opaqueCaptureAddress = 4096 \
    }
#define BUFFER_ROW(name, says, valid, mistake) \
    RULE_ROW(buffer, options_agree, name, says, (.test_driver = true), \
             SPOILED(make_unbound_buffer, valid, mistake))

// clang-format off
BUFFER_ROW(residency_alone, "need VK_BUFFER_CREATE_SPARSE_BINDING_BIT",
           (.flags = FLAG(SPARSE_BINDING) | FLAG(SPARSE_RESIDENCY)), (.flags = FLAG(SPARSE_RESIDENCY)))
BUFFER_ROW(sparse_protected, "cannot be protected",
           (.flags = FLAG(PROTECTED)), (.flags = FLAG(PROTECTED) | FLAG(SPARSE_BINDING)))
BUFFER_ROW(protected_indices, "cannot have index", (.flags = FLAG(PROTECTED)), (.usage = USAGE(INDEX_BUFFER)))
BUFFER_ROW(capture_address, "an opaqueCaptureAddress", (AT_ADDRESS, .flags = REPLAYED), (.flags = 0))
BUFFER_ROW(handle_types, "cannot share one buffer",
           (EXTERNAL(OPAQUE_FD)), (EXTERNAL(OPAQUE_FD | VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_WIN32_BIT)))
// clang-format on

#define UNIFORM USAGE(UNIFORM_TEXEL_BUFFER)
#define STORAGE USAGE(STORAGE_TEXEL_BUFFER)
#define view_texels(t, bits, ...) make_buffer_view(t, make_buffer(t, .usage = (bits)), __VA_ARGS__)
#define SRGB VK_FORMAT_R8G8B8A8_SRGB

static void align_to_texels(TestDriverConfig *config)
{
    config->properties13.uniformTexelBufferOffsetSingleTexelAlignment = VK_TRUE;
}

// clang-format off
RULE_ROW(buffer, texel_view_usage, none, "has no texel buffer usage", (),
         view_texels(t, wrong ? USAGE(STORAGE_BUFFER) : STORAGE))
RULE_ROW(buffer, texel_view_usage, uniform_format, "UNIFORM_TEXEL_BUFFER_BIT", (.test_driver = true),
         view_texels(t, UNIFORM, .format = wrong ? SRGB : VK_FORMAT_R32_UINT))
RULE_ROW(buffer, texel_view_usage, storage_format, "STORAGE_TEXEL_BUFFER_BIT", (.test_driver = true),
         view_texels(t, STORAGE, .format = wrong ? SRGB : VK_FORMAT_R32_UINT))
RULE_ROW(buffer, texel_view_usage, offset, "is not a multiple of 16", (.test_driver = true),
         view_texels(t, STORAGE, .offset = wrong ? 4 : 16))
RULE_ROW(buffer, texel_view_usage, offset_by_component, "is not a multiple of 4",
         (.configure = align_to_texels, .extensions = "VK_EXT_texel_buffer_alignment"),
         view_texels(t, UNIFORM, .format = VK_FORMAT_R32G32B32_UINT, .offset = wrong ? 2 : 4))
RULE_ROW(buffer, texel_view_range, no_format, "cannot hold texels", (),
         view_texels(t, UNIFORM, .format = wrong ? VK_FORMAT_UNDEFINED : VK_FORMAT_R32_UINT))
// clang-format on

#ifdef VK_KHR_maintenance5
RULE_VARIANT(buffer, texel_view_usage, widened, .extensions = "VK_KHR_maintenance5",
             .message = "is more than")
{
    VkBufferUsageFlags2CreateInfoKHR own = {STYPE(BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR),
                                            .usage = wrong ? STORAGE : UNIFORM};
    view_texels(t, UNIFORM, .pNext = &own);
}
#endif

// Sparse, so that it needs no memory.
#define make_addressed(t, ...) \
    make_unbound_buffer(t, .flags = FLAG(SPARSE_BINDING), .usage = USAGE(SHADER_DEVICE_ADDRESS), \
                        __VA_ARGS__)
#define ASK(command, asked) \
    command(t->device, \
            &(VkBufferDeviceAddressInfo){STYPE(BUFFER_DEVICE_ADDRESS_INFO), .buffer = (asked)})

// clang-format off
RULE_ROW(buffer, address, usage, "lacks VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT", (.test_driver = true),
         ASK(vkGetBufferDeviceAddress, wrong ? make_buffer(t) : make_addressed(t)))
RULE_ROW(buffer, address, feature, "bufferDeviceAddress feature",
         (.test_driver = true, .disable = wrong ? "bufferDeviceAddress" : NULL),
         ASK(vkGetBufferDeviceAddress, make_addressed(t)))
RULE_ROW(buffer, address, capture_flag, "CAPTURE_REPLAY_BIT", (.test_driver = true),
         ASK(vkGetBufferOpaqueCaptureAddress, make_addressed(t, .flags = wrong ? 0 : REPLAYED)))
RULE_ROW(buffer, address, capture_feature, "bufferDeviceAddressCaptureReplay feature",
         (.test_driver = true, .disable = wrong ? "bufferDeviceAddressCaptureReplay" : NULL),
         ASK(vkGetBufferOpaqueCaptureAddress, make_addressed(t, .flags = wrong ? 0 : REPLAYED)))
RULE_ROW(memory, bound_before_use, address, "is not bound", (.blocked = "vkGetBufferDeviceAddress"),
         ASK(vkGetBufferDeviceAddress, wrong ? make_addressed(t, .flags = 0) : make_addressed(t)))
// clang-format on
