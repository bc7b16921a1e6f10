#include "api/buffer/buffer_checks.h"

#include "api/device/sharing_checks.h"
#include "api/memory/group_checks.h"
#include "core/guard.h"
#include "core/mistakes.h"

GUARDED_BY_HAND(VkBufferCreateInfo, usage);

static Outcome check_usage(Check *c, const VkBufferCreateInfo *info)
{
    uint64_t usage = buffer_usage(c->device, info);
    REQUIRE(c, BUFFER_USAGE_NONZERO, usage, VUID("09500") "usage is 0");
    // A usage that a chained struct gives has a guard of its own.
    REQUIRE(c, BUFFER_USAGE_KNOWN,
            flags_are_defined(c, ENUM_VkBufferUsageFlagBits, usage) ||
                buffer_usage_is_chained(info),
            VUID("09499") "usage holds %s, which neither the API version nor an enabled extension "
                          "defines",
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
        const char *vuid;
    } needs[] = {
        {VK_BUFFER_CREATE_SPARSE_BINDING_BIT, features->sparseBinding, "sparseBinding",
         VUID("00915")},
        {VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT, features->sparseResidencyBuffer,
         "sparseResidencyBuffer", VUID("00916")},
        {VK_BUFFER_CREATE_SPARSE_ALIASED_BIT, features->sparseResidencyAliased,
         "sparseResidencyAliased", VUID("00917")},
        {VK_BUFFER_CREATE_PROTECTED_BIT, features->protectedMemory, "protectedMemory",
         VUID("01887")},
        {VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT,
         features->bufferDeviceAddressCaptureReplay, "bufferDeviceAddressCaptureReplay",
         VUID("03338")},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        REQUIRE(c, DEVICE_FEATURE_ENABLED, !(flags & needs[i].flag) || needs[i].enabled,
                "%s%s needs the %s feature", needs[i].vuid,
                ENUM_NAME(VkBufferCreateFlagBits, needs[i].flag), needs[i].feature);
    }
    return FINE;
}

// True as well if the driver cannot be asked.
static bool handle_types_go_together(const Device *device, const VkBufferCreateInfo *info)
{
    const VkExternalMemoryBufferCreateInfo *external =
        CHAINED(info, VkExternalMemoryBufferCreateInfo);
    PFN_vkGetPhysicalDeviceExternalBufferProperties ask =
        device->instance->next.GetPhysicalDeviceExternalBufferProperties;
    VkExternalMemoryHandleTypeFlags types = external ? external->handleTypes : 0;
    if (!types || is_single_bit(types) || !ask || !info->usage || buffer_usage_is_chained(info))
        return true;
    FOR_EACH_BIT (bit, types) {
        VkPhysicalDeviceExternalBufferInfo question = {
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, NULL, info->flags, info->usage,
            1U << bit};
        VkExternalBufferProperties answer = {VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
        ask(device->physical, &question, &answer);
        if (!(types & ~answer.externalMemoryProperties.compatibleHandleTypes))
            return true;
    }
    return false;
}

static Outcome check_options(Check *c, const VkBufferCreateInfo *info)
{
    const VkBufferCreateFlags beyond_binding =
        VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT | VK_BUFFER_CREATE_SPARSE_ALIASED_BIT;
    const VkBufferUsageFlags never_protected = VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                               VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                               VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;
    const VkBufferOpaqueCaptureAddressCreateInfo *capture =
        CHAINED(info, VkBufferOpaqueCaptureAddressCreateInfo);
    bool is_sparse = info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
    bool is_protected = info->flags & VK_BUFFER_CREATE_PROTECTED_BIT;
    const Mistake mistakes[] = {
        {info->flags & beyond_binding && !is_sparse,
         VUID("00918") "sparse residency and aliasing need VK_BUFFER_CREATE_SPARSE_BINDING_BIT"},
        {is_sparse && is_protected, VUID("01888") "a sparse buffer cannot be protected"},
        {is_protected && buffer_usage(c->device, info) & never_protected,
         VUID("09641") "a protected buffer cannot have index, vertex or indirect usage"},
        {capture && capture->opaqueCaptureAddress &&
             !(info->flags & VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT),
         VUID("03337") "an opaqueCaptureAddress needs "
                       "VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT"},
        {!handle_types_go_together(c->device, info),
         VUID("00920") "the device cannot share one buffer by all of its handleTypes"},
    };
    return CHECK_MISTAKES(c, BUFFER_OPTIONS_AGREE, mistakes);
}

Outcome check_buffer_description(Check *c, const VkBufferCreateInfo *info)
{
    VkDeviceSize largest = c->device->properties.Maintenance4.maxBufferSize;
    TRY(check_sharing(c, info->sharingMode, info->queueFamilyIndexCount,
                      info->pQueueFamilyIndices));
    TRY(check_usage(c, info));
    REQUIRE(c, BUFFER_SIZE_NONZERO, info->size, VUID("00912") "size is 0");
    REQUIRE(c, BUFFER_SIZE_DEVICE_LIMIT, !largest || info->size <= largest,
            VUID("06409") "size (%" PRIu64 ") is above maxBufferSize (%" PRIu64 ")", info->size,
            largest);
    if (LIKELY(!info->flags && !info->pNext))
        return FINE;
    TRY(check_flags(c, info->flags));
    WITHIN(c, check_options(c, info), "with the flags %s",
           ENUM_NAME(VkBufferCreateFlagBits, info->flags));
    return FINE;
}

Outcome check_buffer(Check *c, const VkBufferCreateInfo *info)
{
    TRY(check_buffer_description(c, info));
    TRY(check_some_family_has(c, QUEUES_WITH_RESOURCES));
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
               VUID("00929") "range (%" PRIu64 ") is not a multiple of the %u bytes of %s", range,
               format->block_size, ENUM_NAME(VkFormat, info->format));
    uint32_t most = c->device->limits.maxTexelBufferElements;
    uint64_t texels = saturating_multiply(range / format->block_size,
                                          (uint64_t)format->block.width * format->block.height);
    REQUIRE_AS(c, POLICY_IF_ASKED, BUFFER_TEXEL_VIEW_RANGE, texels <= most,
               VUID("00930 04059") "the view has %" PRIu64
                                   " texels, which is above maxTexelBufferElements (%u)",
               texels, most);
    return FINE;
}

// The device may allow less than minTexelBufferOffsetAlignment, down to a texel or a component.
static VkDeviceSize texel_alignment(const Device *device, const Format *format, bool is_storage)
{
    const VkPhysicalDeviceTexelBufferAlignmentProperties *finer =
        &device->properties.TexelBufferAlignment;
    VkDeviceSize bytes = is_storage ? finer->storageTexelBufferOffsetAlignmentBytes
                                    : finer->uniformTexelBufferOffsetAlignmentBytes;
    bool by_texel = is_storage ? finer->storageTexelBufferOffsetSingleTexelAlignment
                               : finer->uniformTexelBufferOffsetSingleTexelAlignment;
    VkDeviceSize alignment = device->limits.minTexelBufferOffsetAlignment;
    VkDeviceSize texel = format->block_size % 3 ? format->block_size : format->block_size / 3;
    if (bytes)
        alignment = MIN(alignment, bytes);
    return by_texel ? MIN(alignment, texel) : alignment;
}

static Outcome check_texel_usage(Check *c, const VkBufferViewCreateInfo *info, bool is_storage)
{
    VkFormatFeatureFlags needed = is_storage ? VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT
                                             : VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT;
    VkDeviceSize alignment = texel_alignment(c->device, format_info(info->format), is_storage);
    REQUIRE(
        c, BUFFER_TEXEL_VIEW_USAGE, device_format_features(c->device, info->format).buffer & needed,
        "%s%s lacks %s, which the view's usage needs", is_storage ? VUID("08779") : VUID("08778"),
        ENUM_NAME(VkFormat, info->format), ENUM_NAME(VkFormatFeatureFlagBits, needed));
    REQUIRE(c, BUFFER_TEXEL_VIEW_USAGE, is_aligned(info->offset, alignment),
            "%soffset (%" PRIu64 ") is not a multiple of %" PRIu64
            ", the device's alignment for such texels",
            is_storage ? VUID("02750") : VUID("02751"), info->offset, alignment);
    return FINE;
}

static Outcome check_view_usage(Check *c, const Buffer *buffer, const VkBufferViewCreateInfo *info)
{
    const uint64_t for_texels =
        VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
    uint64_t usage = buffer_view_usage(buffer, info);
    REQUIRE(c, BUFFER_TEXEL_VIEW_USAGE, buffer->usage & for_texels,
            VUID("00932") "%s has no texel buffer usage; it has %s", NAME(buffer),
            ENUM_NAME(VkBufferUsageFlagBits, buffer->usage));
    REQUIRE(c, BUFFER_TEXEL_VIEW_USAGE,
            !buffer_view_usage_is_chained(info) || !(usage & ~(buffer->usage & for_texels)),
            "%sthe view's usage (%s) is more than the texel buffer usage of %s (%s)",
            usage & ~for_texels ? VUID("08780") : VUID("08781"),
            ENUM_NAME(VkBufferUsageFlagBits, usage), NAME(buffer),
            ENUM_NAME(VkBufferUsageFlagBits, buffer->usage & for_texels));
    if (usage & VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT)
        TRY(check_texel_usage(c, info, false));
    return usage & VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT ? check_texel_usage(c, info, true)
                                                            : FINE;
}

// A driver divides the range by the size of a texel, and looks the format up among those of
// buffers.
static Outcome check_has_texels(Check *c, VkFormat name)
{
    const Format *format = format_info(name);
    bool is_unfit = name == VK_FORMAT_UNDEFINED || format->compressed || format->plane_count;
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, !is_unfit || device_format_features(c->device, name).buffer,
            VUID("08778 08779") "a buffer cannot hold texels of %s", ENUM_NAME(VkFormat, name));
    return FINE;
}

Outcome check_buffer_view(Check *c, Buffer *buffer, const VkBufferViewCreateInfo *info)
{
    TRY(guard_backing(c, &buffer->base, FIELD("buffer")));
    VkDeviceSize range = resolve_range(info->offset, info->range, buffer->size).size;
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, info->offset < buffer->size,
            VUID("00925") "offset (%" PRIu64 ") is outside %s, which has %" PRIu64 " bytes",
            info->offset, NAME(buffer), buffer->size);
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, range, VUID("00928") "range is 0");
    REQUIRE(c, BUFFER_TEXEL_VIEW_RANGE, range_fits(info->offset, range, buffer->size),
            VUID("00931") "%" PRIu64 " bytes at offset %" PRIu64
                          " do not fit in %s, which has %" PRIu64,
            range, info->offset, NAME(buffer), buffer->size);
    TRY(check_has_texels(c, info->format));
    TRY(check_texel_count(c, info, range));
    TRY(check_view_usage(c, buffer, info));
    TRY(check_some_family_has(c, QUEUES_WITH_SHADERS));
    TRY_PORTABILITY(c, check_portable_buffer_view(c, buffer));
    return FINE;
}

static Outcome check_addressable(Check *c, const Buffer *buffer)
{
    REQUIRE(c, BUFFER_ADDRESS, c->device->features.bufferDeviceAddress,
            VUID("03324 03326") "an address needs the bufferDeviceAddress feature");
    REQUIRE(c, BUFFER_ADDRESS, buffer->usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
            VUID("02601") "%s lacks VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT; it has %s",
            NAME(buffer), ENUM_NAME(VkBufferUsageFlagBits, buffer->usage));
    return check_group_addresses(c);
}

Outcome check_buffer_address(Check *c, const VkBufferDeviceAddressInfo *info)
{
    const Buffer *buffer = FIND(c->device, Buffer, info->buffer);
    bool replayed = buffer->flags & VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT &&
                    HAS(c->device, EXT_buffer_device_address);
    REQUIRE(c, MEMORY_BOUND_BEFORE_USE, !buffer->base.unbound || replayed,
            VUID("03324") "%s is not bound to memory", NAME(buffer));
    TRY(check_addressable(c, buffer));
    TRY_PORTABILITY(c, check_portable_buffer_address(c, info));
    return FINE;
}

Outcome check_buffer_capture_address(Check *c, const VkBufferDeviceAddressInfo *info)
{
    const Buffer *buffer = FIND(c->device, Buffer, info->buffer);
    TRY(check_addressable(c, buffer));
    REQUIRE(c, BUFFER_ADDRESS, c->device->features.bufferDeviceAddressCaptureReplay,
            VUID("03326") "a capture address needs the bufferDeviceAddressCaptureReplay feature");
    REQUIRE(c, BUFFER_ADDRESS, buffer->flags & VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT,
            VUID("10725") "%s lacks VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT",
            NAME(buffer));
    return FINE;
}
