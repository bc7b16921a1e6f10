#include "api/memory/group_checks.h"

Outcome check_single_instance(Check *c, const DeviceMemory *memory)
{
    REQUIRE(c, MEMORY_DEVICE_GROUP, !memory->instances || is_single_bit(memory->instances),
            VUID("00683 07963") "%s has instances on several devices (0x%x), and cannot be mapped",
            NAME(memory), memory->instances);
    return FINE;
}

Outcome check_has_instance(Check *c, const DeviceMemory *memory, uint32_t device_index)
{
    if (!memory || !memory->instances || device_index >= MIN(c->device->physical_device_count, 32))
        return FINE;
    REQUIRE(c, MEMORY_DEVICE_GROUP, memory->instances >> device_index & 1,
            VUID("01605 01626 01119") "%s has no instance on device %u; its device mask is 0x%x",
            NAME(memory), device_index, memory->instances);
    return FINE;
}

static uint64_t area_of(VkRect2D region)
{
    return (uint64_t)region.extent.width * region.extent.height;
}

static bool regions_meet(VkRect2D a, VkRect2D b)
{
    return area_of(a) && area_of(b) &&
           ranges_overlap((uint32_t)a.offset.x, a.extent.width, (uint32_t)b.offset.x,
                          b.extent.width) &&
           ranges_overlap((uint32_t)a.offset.y, a.extent.height, (uint32_t)b.offset.y,
                          b.extent.height);
}

static Outcome check_instance_regions(Check *c, const Image *image, const VkRect2D *regions)
{
    VkRect2D whole = {.extent = {image->extent.width, image->extent.height}};
    uint64_t covered = 0;
    for (uint32_t i = 0; i < c->device->physical_device_count; i++) {
        VkRect2D region = regions[i];
        REQUIRE(
            c, MEMORY_DEVICE_GROUP,
            range_fits((uint32_t)region.offset.x, region.extent.width, whole.extent.width) &&
                range_fits((uint32_t)region.offset.y, region.extent.height, whole.extent.height),
            VUID("01628") "region %u (%ux%u at %d,%d) is outside the image's %ux%u texels", i,
            region.extent.width, region.extent.height, region.offset.x, region.offset.y,
            whole.extent.width, whole.extent.height);
        for (uint32_t earlier = 0; earlier < i; earlier++)
            REQUIRE(c, MEMORY_DEVICE_GROUP, !regions_meet(regions[earlier], region),
                    VUID("01637") "regions %u and %u overlap", earlier, i);
        covered = saturating_add(covered, area_of(region));
    }
    REQUIRE(c, MEMORY_DEVICE_GROUP, covered >= area_of(whole),
            VUID("01629") "the regions cover %" PRIu64 " of the image's %" PRIu64 " texels",
            covered, area_of(whole));
    return FINE;
}

Outcome check_split_regions(Check *c, const Image *image, const VkRect2D *regions)
{
    size_t count = c->device->physical_device_count;
    for (size_t i = 0; i < count; i++)
        WITHIN(c, check_instance_regions(c, image, regions + i * count), "%s, on device %zu",
               NAME(image), i);
    return FINE;
}

Outcome check_group_addresses(Check *c)
{
    REQUIRE(c, MEMORY_DEVICE_GROUP,
            c->device->physical_device_count == 1 ||
                c->device->features.bufferDeviceAddressMultiDevice,
            VUID("03325 03327 03335") "an address in a group of %u devices needs the "
                                      "bufferDeviceAddressMultiDevice feature",
            c->device->physical_device_count);
    return FINE;
}
