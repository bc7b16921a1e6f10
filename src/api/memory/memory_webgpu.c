#include "api/memory/memory_checks.h"

#include "api/memory/placement.h"

Outcome check_portable_allocation(Check *c, const VkMemoryAllocateInfo *info)
{
    const VkMemoryAllocateFlagsInfo *flags = CHAINED(info, VkMemoryAllocateFlagsInfo);
    const VkMemoryType *type = &c->device->memory.memoryTypes[info->memoryTypeIndex];
    REQUIRE(c, MEMORY_NO_EXTERNAL, !memory_is_imported(info), "the memory is imported");
    REQUIRE(c, MEMORY_NO_EXTERNAL, !memory_is_exported(info), "the memory is made for export");
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED,
            !(type->propertyFlags & VK_MEMORY_PROPERTY_PROTECTED_BIT),
            "memory type %u is protected", info->memoryTypeIndex);
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED,
            !flags || !(flags->flags & VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT) ||
                flags->deviceMask == 1,
            "deviceMask (0x%x) names other devices of a group", flags->deviceMask);
    return FINE;
}

Outcome check_portable_memory_bind(Check *c, const MemoryBind *bind)
{
    ByteRange range = memory_bind_range(bind);
    Ref other = NO_REF;
    if (range.size && memory_bind_is_first(bind) && check_is_on(c, RULE_MEMORY_NO_ALIASING))
        other = placements_find(bind->memory, (PlacementSearch){range, MARK_ANY});
    REQUIRE(c, MEMORY_NO_ALIASING, !other, "%s at offset %" PRIu64 " shares bytes of %s with %s",
            NAME(bind->resource), bind->offset, NAME(bind->memory),
            ref_name(c->device, other).text);
    return FINE;
}
