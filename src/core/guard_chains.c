// The guards of pNext chains, and of the structs that a driver fills in.
#include "core/guard.h"

#include "platform/peek.h"

// A driver has no reason to read a pNext that must be NULL, so an app that leaves junk in one may
// well work. The layer must not be what crashes it.
static bool may_be_junk(const Device *device, VkStructureType owner)
{
    return !device->may_meet_unreviewed && !structure_is_extended(owner);
}

// SwiftShader walks every chain, to log what it does not support.
static bool driver_reads_all_chains(const Device *device)
{
    return device->properties.Driver.driverID == VK_DRIVER_ID_GOOGLE_SWIFTSHADER;
}

// MAX_LINKS for a chain that loops, and 0 for one that leaves the process's memory.
static uint32_t count_links(const void *chain, bool warily)
{
    uint32_t count = 0;
    for (VkBaseInStructure link = {.pNext = chain}; link.pNext && count < MAX_LINKS; count++) {
        if (!warily)
            link.pNext = link.pNext->pNext;
        else if (!peek(link.pNext, &link, sizeof link))
            return 0;
    }
    return count;
}

static bool belongs(VkStructureType type, const void *chain, VkStructureType owner)
{
    if (structure_extends(type, owner) || !structure_name(type))
        return true;
    // Such as the features behind a VkPhysicalDeviceFeatures2.
    FOR_EACH_LINK (link, chain) {
        if (structure_extends(type, link->sType))
            return true;
    }
    return false;
}

static Outcome check_links(Check *c, const void *chain, VkStructureType owner, bool is_input)
{
    uint32_t count = count_links(chain, may_be_junk(c->device, owner));
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, count < MAX_LINKS,
           "{pNext-pNext}the pNext chain of %s loops, and never ends", structure_name(owner));
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, count || !driver_reads_all_chains(c->device),
           "{pNext-pNext}the pNext (%p) of %s leads to no struct", chain, structure_name(owner));
    REQUIRE(c, DEVICE_CHAIN_MEMBERS, count,
            "{pNext-pNext}the pNext (%p) of %s must be NULL, and leads to no struct", chain,
            structure_name(owner));
    if (!count)
        return FINE;
    if (is_input)
        guard_chain(c, chain);
    FOR_EACH_LINK (link, chain) {
        // A newer extension may give an old struct a new place.
        REQUIRE(c, DEVICE_CHAIN_MEMBERS,
                belongs(link->sType, chain, owner) || c->device->newer_than_build,
                "{pNext-pNext}the pNext chain holds a %s, which does not extend %s",
                structure_name(link->sType), structure_name(owner));
        REQUIRE(c, DEVICE_CHAIN_MEMBERS,
                !chain_find(link->pNext, link->sType) || !structure_name(link->sType) ||
                    structure_may_repeat(link->sType),
                "{sType-unique}the pNext chain of %s holds more than one %s", structure_name(owner),
                structure_name(link->sType));
    }
    return FINE;
}

Outcome guard_links(Check *c, const void *chain, VkStructureType owner)
{
    return check_links(c, chain, owner, true);
}

static Outcome check_output(Check *c, const VkBaseInStructure *output, VkStructureType type)
{
    REQUIRE(c, DEVICE_OUTPUT_TYPE, output->sType == type,
            "{sType-sType}sType (%d) is not that of %s", (int)output->sType, structure_name(type));
    // Without its sType, the struct has probably not been initialized at all.
    return output->sType == type && output->pNext ? check_links(c, output->pNext, type, false)
                                                  : FINE;
}

Outcome guard_outputs(Check *c, const void *first, size_t count, size_t size, VkStructureType type,
                      const char *name, bool is_array)
{
    for (size_t i = 0; i < count; i++) {
        const VkBaseInStructure *output = (const void *)((const char *)first + i * size);
        WITHIN(c, check_output(c, output, type), is_array ? "%s[%zu]" : "%s", name, i);
        // The count may be larger than the array, and the driver would not have gone this far.
        if (output->sType != type)
            break;
    }
    return FINE;
}
