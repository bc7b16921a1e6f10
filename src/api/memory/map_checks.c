#include "api/memory/map_checks.h"

#include "api/memory/group_checks.h"

// Allocations that share a handle share a record, which cannot tell which of them is mapped.
static bool mapping_is_known(const DeviceMemory *memory)
{
    return !memory->base.duplicates;
}

Outcome check_map(Check *c, DeviceMemory *memory, VkDeviceSize offset, VkDeviceSize size)
{
    ByteRange range = resolve_range(offset, size, memory->size);
    REQUIRE(c, MAP_HOST_VISIBLE, memory->properties & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
            VUID("00682 07962") "%s has memory type %u, which is not HOST_VISIBLE", NAME(memory),
            memory->type);
    REQUIRE(c, MAP_NOT_MAPPED, !memory_mapping(memory).size || !mapping_is_known(memory),
            VUID("00678 07958") "%s is already mapped", NAME(memory));
    REQUIRE(c, MAP_RANGE, offset < memory->size,
            VUID("00679 07959") "offset (%" PRIu64 ") is outside %s, which has %" PRIu64 " bytes",
            offset, NAME(memory), memory->size);
    REQUIRE_AS(c, POLICY_IF_ASKED, MAP_RANGE, range.size, VUID("00680 07960") "size is 0");
    REQUIRE(c, MAP_RANGE, range_fits(offset, range.size, memory->size),
            VUID("00681 07961") "%" PRIu64 " bytes at offset %" PRIu64
                                " do not fit in %s, which has %" PRIu64,
            size, offset, NAME(memory), memory->size);
    TRY(check_single_instance(c, memory));
    TRY_PORTABILITY(c, check_portable_map(c, memory, range));
    return FINE;
}

Outcome check_unmap(Check *c, const DeviceMemory *memory)
{
    REQUIRE(c, MAP_UNMAP_MAPPED, memory_mapping(memory).size || !mapping_is_known(memory),
            VUID("00689 07964") "%s is not mapped", NAME(memory));
    return FINE;
}

static Outcome check_atoms(Check *c, const DeviceMemory *memory, ByteRange range)
{
    VkDeviceSize atom = MAX(c->device->limits.nonCoherentAtomSize, 1);
    VkDeviceSize end = saturating_add(range.offset, range.size);
    REQUIRE(c, MAP_FLUSH_ALIGNMENT, range.offset % atom == 0,
            VUID("00687") "offset (%" PRIu64 ") is not a multiple of nonCoherentAtomSize (%" PRIu64
                          ")",
            range.offset, atom);
    REQUIRE(c, MAP_FLUSH_ALIGNMENT,
            end % atom == 0 || end == memory->size || memory->size == MEMORY_SIZE_UNKNOWN,
            VUID("01390 01389") "the range ends at %" PRIu64
                                ", which is neither a multiple of nonCoherentAtomSize "
                                "(%" PRIu64 ") nor the end of %s",
            end, atom, NAME(memory));
    return FINE;
}

static Outcome check_mapped_range(Check *c, const VkMappedMemoryRange *asked)
{
    const DeviceMemory *memory = FIND(c->device, DeviceMemory, asked->memory);
    if (!mapping_is_known(memory))
        return FINE;
    ByteRange mapping = memory_mapping(memory);
    VkDeviceSize mapping_end = saturating_add(mapping.offset, mapping.size);
    ByteRange range = resolve_range(asked->offset, asked->size, mapping_end);
    // For coherent memory a driver has nothing to do, so it never looks at the range.
    Policy policy = refuse_if(!(memory->properties & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT));
    REQUIRE_AS(c, policy, MAP_FLUSH_RANGE, mapping.size, VUID("00684") "%s is not mapped",
               NAME(memory));
    REQUIRE_AS(c, policy, MAP_FLUSH_RANGE,
               range.offset >= mapping.offset && range_fits(range.offset, range.size, mapping_end),
               VUID("00685 00686") "%" PRIu64 " bytes at offset %" PRIu64
                                   " are not within bytes %" PRIu64 "..%" PRIu64
                                   " of %s, which are mapped",
               range.size, range.offset, mapping.offset, mapping_end - 1, NAME(memory));
    return check_atoms(c, memory, range);
}

Outcome check_mapped_ranges(Check *c, uint32_t count, const VkMappedMemoryRange *ranges)
{
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_mapped_range(c, &ranges[i]), "pMemoryRanges[%u]", i);
    return FINE;
}
