#include "api/device/sharing_checks.h"

#include "api/barrier/mask_checks.h"

Outcome check_concurrent_families(Check *c, uint32_t count, const uint32_t *families)
{
    uint32_t offered = c->device->queue_family_count;
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, families,
           VUID("00913 00941 01277") "pQueueFamilyIndices is NULL");
    REQUIRE(c, DEVICE_QUEUE_FAMILIES, count > (HAS(c->device, KHR_maintenance11) ? 0 : 1),
            VUID("00914 00942 01278 13353 13354") "the sharing mode is concurrent, but "
                                                  "queueFamilyIndexCount is %u",
            count);
    // A longer list has a mistake among these.
    for (uint32_t i = 0; i < MIN(count, offered + 1); i++) {
        REQUIRE(c, DEVICE_QUEUE_FAMILIES, families[i] < offered,
                VUID("01419 01420 01428") "pQueueFamilyIndices[%u] (%u) does not exist: the device "
                                          "has %u families",
                i, families[i], offered);
        for (uint32_t earlier = 0; earlier < i; earlier++)
            REQUIRE(c, DEVICE_QUEUE_FAMILIES, families[earlier] != families[i],
                    VUID("01419 01420 01428") "pQueueFamilyIndices lists family %u twice",
                    families[i]);
    }
    return FINE;
}

Outcome check_some_family_has(Check *c, VkQueueFlags capabilities)
{
    return check_some_family_can(c, RULE_DEVICE_QUEUE_FAMILIES,
                                 VUID("09664 09665 09666 09667 09668"), capabilities);
}
