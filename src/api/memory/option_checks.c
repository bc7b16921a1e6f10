#include "api/memory/option_checks.h"

#include "api/memory/group_checks.h"
#include "core/mistakes.h"

static Outcome check_dedicated_resource(Check *c, const VkMemoryAllocateInfo *info,
                                        Object *resource)
{
    bool is_image = resource->kind == KIND_Image;
    bool is_sparse = is_image ? image_is_sparse((const Image *)resource)
                              : buffer_is_sparse((const Buffer *)resource);
    bool is_disjoint = is_image && ((const Image *)resource)->flags & VK_IMAGE_CREATE_DISJOINT_BIT;
    REQUIRE(c, MEMORY_ALLOCATION_OPTIONS, !is_sparse,
            "%s%s is sparse, and cannot have dedicated memory",
            is_image ? VUID("01434") : VUID("01436"), NAME(resource));
    REQUIRE(c, MEMORY_ALLOCATION_OPTIONS, !is_disjoint,
            VUID("01797") "%s is disjoint, and cannot have dedicated memory", NAME(resource));
    // Shared memory may have a size that the platform chose.
    if (is_disjoint || memory_is_imported(info) || !info->allocationSize)
        return FINE;
    MemoryBind bind = {resource};
    memory_bind_ask_needs(&bind, c->device);
    REQUIRE(c, MEMORY_ALLOCATION_OPTIONS, info->allocationSize >= bind.needs.size,
            "%sallocationSize (%" PRIu64 ") is below the %" PRIu64
            " bytes of %s, to which it is dedicated",
            is_image ? VUID("02964") : VUID("02965"), info->allocationSize, bind.needs.size,
            NAME(resource));
    return FINE;
}

static Outcome check_dedication(Check *c, const VkMemoryAllocateInfo *info)
{
    const VkMemoryDedicatedAllocateInfo *dedicated = CHAINED(info, VkMemoryDedicatedAllocateInfo);
    if (!dedicated)
        return FINE;
    REQUIRE(c, MEMORY_ALLOCATION_OPTIONS, !dedicated->image || !dedicated->buffer,
            VUID("01432") "the memory is dedicated to both an image and a buffer");
    Dedication dedication = memory_dedication(info);
    Object *resource = device_lookup(c->device, dedication.kind, dedication.handle);
    return resource && resource->soundness == OBJECT_SOUND
               ? check_dedicated_resource(c, info, resource)
               : FINE;
}

static Outcome check_device_mask(Check *c, uint32_t mask)
{
    uint32_t count = c->device->physical_device_count;
    REQUIRE(c, MEMORY_ALLOCATION_OPTIONS, mask, VUID("00676") "deviceMask is 0");
    REQUIRE(c, MEMORY_ALLOCATION_OPTIONS, count >= 32 || !(mask >> count),
            VUID("00675") "deviceMask (0x%x) names more than the %u physical devices", mask, count);
    return FINE;
}

// An Android hardware buffer takes its size from its image.
static bool exports_nothing(const VkMemoryAllocateInfo *info)
{
    const VkExportMemoryAllocateInfo *exported = CHAINED(info, VkExportMemoryAllocateInfo);
    return !info->allocationSize && exported && exported->handleTypes &&
           !memory_is_imported(info) &&
           !(exported->handleTypes &
             VK_EXTERNAL_MEMORY_HANDLE_TYPE_ANDROID_HARDWARE_BUFFER_BIT_ANDROID);
}

Outcome check_allocation_options(Check *c, const VkMemoryAllocateInfo *info)
{
    const Features *features = &c->device->features;
    const VkMemoryAllocateFlagsInfo *given = CHAINED(info, VkMemoryAllocateFlagsInfo);
    const VkMemoryOpaqueCaptureAddressAllocateInfo *capture =
        CHAINED(info, VkMemoryOpaqueCaptureAddressAllocateInfo);
    VkMemoryAllocateFlags flags = given ? given->flags : 0;
    bool replays = flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT;
    bool has_address = capture && capture->opaqueCaptureAddress;
    const Mistake mistakes[] = {
        {c->device->memory.memoryTypes[info->memoryTypeIndex].propertyFlags &
                 VK_MEMORY_PROPERTY_PROTECTED_BIT &&
             !features->protectedMemory,
         VUID("01872") "a protected memory type needs the protectedMemory feature"},
        {flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT && !features->bufferDeviceAddress,
         VUID("03331") "VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT needs the bufferDeviceAddress "
                       "feature"},
        {replays && !features->bufferDeviceAddressCaptureReplay,
         VUID("03330") "VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT needs the "
                       "bufferDeviceAddressCaptureReplay feature"},
        {has_address && !replays,
         VUID("03329") "an opaqueCaptureAddress needs "
                       "VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT"},
        {has_address && memory_is_imported(info),
         VUID("03333 03332") "imported memory cannot have an opaqueCaptureAddress"},
        {exports_nothing(info), VUID("07899") "the allocationSize of an export is 0"},
    };
    TRY(CHECK_MISTAKES(c, MEMORY_ALLOCATION_OPTIONS, mistakes));
    if (given && flags & VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT)
        TRY(check_device_mask(c, given->deviceMask));
    return check_dedication(c, info);
}

static Outcome check_addresses(Check *c, const Buffer *buffer, const DeviceMemory *memory)
{
    // The older extension has features of the same names, and no flags for memory.
    if (HAS(c->device, EXT_buffer_device_address) || !c->device->features.bufferDeviceAddress)
        return FINE;
    REQUIRE(c, MEMORY_BIND_OPTIONS,
            !(buffer->usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT) ||
                memory->flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT,
            VUID("03339") "%s has VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT, but %s lacks "
                          "VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT",
            NAME(buffer), NAME(memory));
    REQUIRE(c, MEMORY_BIND_OPTIONS,
            !(buffer->flags & VK_BUFFER_CREATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT) ||
                memory->flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT,
            VUID("09200") "%s is for capture and replay, but %s lacks "
                          "VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT",
            NAME(buffer), NAME(memory));
    return FINE;
}

Outcome check_memory_suits(Check *c, const Object *resource, const DeviceMemory *memory)
{
    const Buffer *buffer = resource->kind == KIND_Buffer ? (const Buffer *)resource : NULL;
    const Image *image = (const Image *)resource;
    VkExternalMemoryHandleTypeFlags types = buffer ? buffer->external_types : image->external_types;
    bool is_protected = buffer ? buffer->flags & VK_BUFFER_CREATE_PROTECTED_BIT
                               : image->flags & VK_IMAGE_CREATE_PROTECTED_BIT;
    REQUIRE(c, MEMORY_BIND_OPTIONS,
            is_protected == !!(memory->properties & VK_MEMORY_PROPERTY_PROTECTED_BIT),
            "%s%s is protected, but %s is not",
            is_protected ? VUID("01898 01901") : VUID("01899 01902"),
            NAME(is_protected ? resource : &memory->base),
            NAME(is_protected ? &memory->base : resource));
    REQUIRE(
        c, MEMORY_BIND_OPTIONS, !memory->exported_as || memory->exported_as & types,
        VUID("02726 02728 02730 02732") "%s is exported as %s, but the handleTypes of %s are %s",
        NAME(memory), ENUM_NAME(VkExternalMemoryHandleTypeFlagBits, memory->exported_as),
        NAME(resource), ENUM_NAME(VkExternalMemoryHandleTypeFlagBits, types));
    REQUIRE(
        c, MEMORY_BIND_OPTIONS, !memory->imported_as || memory->imported_as & types,
        VUID("02985 02989 02731 02733") "%s was imported as %s, but the handleTypes of %s are %s",
        NAME(memory), ENUM_NAME(VkExternalMemoryHandleTypeFlagBits, memory->imported_as),
        NAME(resource), ENUM_NAME(VkExternalMemoryHandleTypeFlagBits, types));
    return buffer && !buffer_is_sparse(buffer) ? check_addresses(c, buffer, memory) : FINE;
}

Outcome check_device_index(Check *c, RuleId rule, const char *vuid, const char *name,
                           uint32_t index)
{
    REQUIRE_ID(c, rule, index < c->device->physical_device_count,
               "%s%s (%u) is not below the number of physical devices, %u", vuid, name, index,
               c->device->physical_device_count);
    return FINE;
}

static Outcome check_device_indices(Check *c, VkDeviceMemory memory, uint32_t count,
                                    const uint32_t *indices)
{
    REQUIRE(c, MEMORY_BIND_OPTIONS, !count || count == c->device->physical_device_count,
            VUID("01606 01634") "deviceIndexCount (%u) is neither 0 nor the number of physical "
                                "devices, %u",
            count, c->device->physical_device_count);
    for (uint32_t i = 0; i < count; i++) {
        TRY(check_device_index(c, RULE_MEMORY_BIND_OPTIONS, VUID("01607 01635"),
                               "an element of pDeviceIndices", indices[i]));
        TRY(check_has_instance(c, FIND(c->device, DeviceMemory, memory), indices[i]));
    }
    return FINE;
}

Outcome check_buffer_bind_options(Check *c, const VkBindBufferMemoryInfo *info)
{
    const VkBindBufferMemoryDeviceGroupInfo *group =
        CHAINED(info, VkBindBufferMemoryDeviceGroupInfo);
    return group ? check_device_indices(c, info->memory, group->deviceIndexCount,
                                        group->pDeviceIndices)
                 : FINE;
}

Outcome check_image_bind_options(Check *c, const Image *image, const VkBindImageMemoryInfo *info)
{
    const VkBindImageMemoryDeviceGroupInfo *group = CHAINED(info, VkBindImageMemoryDeviceGroupInfo);
    uint32_t devices = c->device->physical_device_count;
    uint32_t regions = group ? group->splitInstanceBindRegionCount : 0;
    const Mistake mistakes[] = {
        {CHAINED(info, VkBindImagePlaneMemoryInfo) &&
             !(image->flags & VK_IMAGE_CREATE_DISJOINT_BIT),
         VUID("01618") "a VkBindImagePlaneMemoryInfo needs VK_IMAGE_CREATE_DISJOINT_BIT"},
        {CHAINED(info, VkBindImageMemorySwapchainInfoKHR) && info->memory,
         VUID("01631") "both memory and a swapchain are given"},
        {regions && group->deviceIndexCount,
         VUID("01633") "both device indices and split regions are given"},
        {regions && regions != devices * devices,
         VUID("01636") "splitInstanceBindRegionCount is not the square of the number of physical "
                       "devices"},
        {regions && !(image->flags & VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT),
         VUID("01627") "split regions need VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT"},
    };
    WITHIN(c, CHECK_MISTAKES(c, MEMORY_BIND_OPTIONS, mistakes), "%s", NAME(image));
    if (regions == devices * devices)
        TRY(check_split_regions(c, image, group->pSplitInstanceBindRegions));
    return group ? check_device_indices(c, info->memory, group->deviceIndexCount,
                                        group->pDeviceIndices)
                 : FINE;
}

Outcome check_all_planes_bound(Check *c, const Object *image)
{
    REQUIRE(c, MEMORY_BIND_OPTIONS, !image->unbound,
            VUID("02858") "a plane of %s is bound without its other planes", NAME(image));
    return FINE;
}

Outcome check_commitment(Check *c, const DeviceMemory *memory)
{
    REQUIRE(c, MEMORY_QUERY, memory->properties & VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT,
            VUID("00690") "%s has memory type %u, which is not LAZILY_ALLOCATED", NAME(memory),
            memory->type);
    return FINE;
}

Outcome check_memory_capture_address(Check *c, const DeviceMemory *memory)
{
    const Features *features = &c->device->features;
    const Mistake mistakes[] = {
        {!features->bufferDeviceAddress || !features->bufferDeviceAddressCaptureReplay,
         VUID("03334") "a capture address needs the bufferDeviceAddress and "
                       "bufferDeviceAddressCaptureReplay features"},
        {!(memory->flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT),
         VUID("03336") "it lacks VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT"},
        {!(memory->flags & VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT),
         VUID("10727") "it lacks VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_CAPTURE_REPLAY_BIT"},
    };
    WITHIN(c, CHECK_MISTAKES(c, MEMORY_QUERY, mistakes), "%s", NAME(memory));
    return check_group_addresses(c);
}

Outcome check_peer_memory(Check *c, uint32_t heap, uint32_t local, uint32_t remote)
{
    uint32_t heaps = c->device->memory.memoryHeapCount;
    REQUIRE(c, MEMORY_QUERY, heap < heaps,
            VUID("00691") "heapIndex (%u) is not below memoryHeapCount (%u)", heap, heaps);
    TRY(check_device_index(c, RULE_MEMORY_QUERY, VUID("00692"), "localDeviceIndex", local));
    TRY(check_device_index(c, RULE_MEMORY_QUERY, VUID("00693"), "remoteDeviceIndex", remote));
    REQUIRE(c, MEMORY_QUERY, local != remote,
            VUID("00694") "localDeviceIndex and remoteDeviceIndex are both %u", local);
    return FINE;
}
