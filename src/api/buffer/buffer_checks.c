#include "api/buffer/buffer_checks.h"

#include "core/guard.h"

GUARDED_BY_HAND(VkBufferCreateInfo, usage);

static Outcome check_usage(Check *c, const VkBufferCreateInfo *info)
{
    uint64_t usage = buffer_usage(c->device, info);
    REQUIRE(c, BUFFER_USAGE_NONZERO, usage, "usage is 0");
    // A usage that a chained struct gives has a guard of its own.
    REQUIRE(c, BUFFER_USAGE_KNOWN,
            flags_are_defined(c, ENUM_VkBufferUsageFlagBits, usage) ||
                buffer_usage_is_chained(info),
            "usage holds %s, which neither the API version nor an enabled extension defines",
            ENUM_NAME(VkBufferUsageFlagBits,
                      usage & ~c->device->defined_bits[ENUM_VkBufferUsageFlagBits]));
    return FINE;
}

static Outcome check_flags(Check *c, VkBufferCreateFlags flags)
{
    const Features *features = &c->device->features;
    const struct {
        VkBufferCreateFlags flag;
        bool enabled;
        const char *feature;
    } needs[] = {
        {VK_BUFFER_CREATE_SPARSE_BINDING_BIT, features->sparseBinding, "sparseBinding"},
        {VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT, features->sparseResidencyBuffer,
         "sparseResidencyBuffer"},
        {VK_BUFFER_CREATE_SPARSE_ALIASED_BIT, features->sparseResidencyAliased,
         "sparseResidencyAliased"},
        {VK_BUFFER_CREATE_PROTECTED_BIT, features->protectedMemory, "protectedMemory"},
        {VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT,
         features->bufferDeviceAddressCaptureReplay, "bufferDeviceAddressCaptureReplay"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        REQUIRE(c, DEVICE_FEATURE_ENABLED, !(flags & needs[i].flag) || needs[i].enabled,
                "%s needs the %s feature", ENUM_NAME(VkBufferCreateFlagBits, needs[i].flag),
                needs[i].feature);
    }
    return FINE;
}

Outcome check_buffer_description(Check *c, const VkBufferCreateInfo *info)
{
    VkDeviceSize largest = c->device->properties.Maintenance4.maxBufferSize;
    if (info->sharingMode == VK_SHARING_MODE_CONCURRENT)
        TRY(guard_pointer(c, info->pQueueFamilyIndices, "pQueueFamilyIndices"));
    TRY(check_usage(c, info));
    REQUIRE(c, BUFFER_SIZE_NONZERO, info->size, "size is 0");
    REQUIRE(c, BUFFER_SIZE_DEVICE_LIMIT, !largest || info->size <= largest,
            "size (%" PRIu64 ") is above maxBufferSize (%" PRIu64 ")", info->size, largest);
    return info->flags ? check_flags(c, info->flags) : FINE;
}

Outcome check_buffer(Check *c, const VkBufferCreateInfo *info)
{
    TRY(check_buffer_description(c, info));
    TRY_PORTABILITY(c, check_portable_buffer(c, info));
    return FINE;
}

static Outcome check_texel_count(Check *c, const VkBufferViewCreateInfo *info, VkDeviceSize range)
{
    const Format *format = format_info(info->format);
    if (!format->block_size)
        return FINE;
    REQUIRE_AS(c, POLICY_IF_ASKED, BUFFER_TEXEL_VIEW_RANGE,
               info->range == VK_WHOLE_SIZE || range % format->block_size == 0,
               "range (%" PRIu64 ") is not a multiple of the %u bytes of %s", range,
               format->block_size, ENUM_NAME(VkFormat, info->format));
    uint32_t most = c->device->limits.maxTexelBufferElements;
    uint64_t texels = saturating_multiply(range / format->block_size,
                                          (uint64_t)format->block.width * format->block.height);
    REQUIRE_AS(c, POLICY_IF_ASKED, BUFFER_TEXEL_VIEW_RANGE, texels <= most,
               "the view has %" PRIu64 " texels, which is above maxTexelBufferElements (%u)",
               texels, most);
    return FINE;
}

Outcome check_buffer_view(Check *c, Buffer *buffer, const VkBufferViewCreateInfo *info)
{
    TRY(guard_backing(c, &buffer->base, FIELD("buffer")));
    VkDeviceSize range = resolve_range(info->offset, info->range, buffer->size).size;
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, info->offset < buffer->size,
            "offset (%" PRIu64 ") is outside %s, which has %" PRIu64 " bytes", info->offset,
            NAME(buffer), buffer->size);
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, range, "range is 0");
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, range_fits(info->offset, range, buffer->size),
            "%" PRIu64 " bytes at offset %" PRIu64 " do not fit in %s, which has %" PRIu64, range,
            info->offset, NAME(buffer), buffer->size);
    TRY(check_texel_count(c, info, range));
    TRY_PORTABILITY(c, check_portable_buffer_view(c, buffer));
    return FINE;
}
