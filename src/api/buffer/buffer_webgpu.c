#include "api/buffer/buffer_checks.h"

#define WEBGPU_BUFFER_USAGE \
    (VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT | \
     VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | \
     VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | \
     VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT)

static Outcome check_usage(Check *c, uint64_t usage)
{
    uint64_t foreign =
        usage & ~(uint64_t)(WEBGPU_BUFFER_USAGE | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT);
    REQUIRE(c, BUFFER_NO_DEVICE_ADDRESS, !(usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT),
            "usage holds VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT");
    REQUIRE(c, BUFFER_USAGE_WEBGPU, !foreign, "usage holds %s, which WebGPU lacks",
            ENUM_NAME(VkBufferUsageFlagBits, foreign));
    return FINE;
}

Outcome check_portable_buffer(Check *c, const VkBufferCreateInfo *info)
{
    const VkExternalMemoryBufferCreateInfo *external =
        CHAINED(info, VkExternalMemoryBufferCreateInfo);
    uint64_t usage = buffer_usage(c->device, info);
    if (usage != BUFFER_USAGE_UNKNOWN)
        TRY(check_usage(c, usage));
    REQUIRE_LIMIT(c, BUFFER_SIZE_WEBGPU_LIMIT, WEBGPU_LIMIT_MAX_BUFFER_SIZE, info->size, "size");
    REQUIRE(c, MEMORY_NO_SPARSE, !(info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT),
            "the buffer is sparse");
    REQUIRE(c, MEMORY_NO_EXTERNAL, !external || !external->handleTypes,
            "the buffer is made for external memory");
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED, !(info->flags & VK_BUFFER_CREATE_PROTECTED_BIT),
            "the buffer is protected");
    return FINE;
}

Outcome check_portable_buffer_view(Check *c, const Buffer *buffer)
{
    REQUIRE(c, BUFFER_NO_TEXEL_BUFFERS, false, "%s gets a texel view, which WebGPU lacks",
            NAME(buffer));
    return FINE;
}

Outcome check_portable_buffer_address(Check *c, const VkBufferDeviceAddressInfo *info)
{
    REQUIRE(c, BUFFER_NO_DEVICE_ADDRESS, false, "the address of %s is taken",
            NAME(FIND(c->device, Buffer, info->buffer)));
    return FINE;
}
