#include "call/lifetime_checks.h"

Outcome check_from_pool(Check *c, const Object *member, const Object *pool)
{
    INSIST(c, DEVICE_HANDLE_ALIVE, !member->backing || member->backing == object_ref(pool),
           "%s does not come from %s", NAME(member), NAME(pool));
    REQUIRE_AS(
        c, POLICY_IF_ASKED, SET_ALLOCATE,
        !((const Pool *)pool)->only_resets || pool->soundness != OBJECT_SOUND,
        VUID("00312") "%s was created without FREE_DESCRIPTOR_SET, so %s lasts until it is reset",
        NAME(pool), NAME(member));
    return FINE;
}

static RuleId rule_for(ObjectKind kind)
{
    switch (kind) {
    case KIND_Buffer:
    case KIND_BufferView:
    case KIND_DeviceMemory:
    case KIND_Image:
    case KIND_ImageView:
    case KIND_Sampler:
        return RULE_SUBMIT_RESOURCE_IN_USE;
    case KIND_DescriptorPool:
    case KIND_DescriptorSet:
        return RULE_SUBMIT_SET_IN_USE;
    case KIND_Fence:
    case KIND_Semaphore:
        return RULE_SUBMIT_SYNC_IN_USE;
    case KIND_CommandBuffer:
    case KIND_CommandPool:
        return RULE_ENCODER_NOT_PENDING;
    case KIND_SwapchainKHR:
        return RULE_SWAPCHAIN_IN_USE;
    default:
        return RULE_SUBMIT_OBJECT_IN_USE;
    }
}

Outcome check_finished_with(Check *c, const Object *object, Pending pending)
{
    REQUIRE_AWAITED(
        c, rule_for(object->kind), object, pending,
        VUID("00041 00047 00303 00309 00677 00765 00793 00873 00892 00922 00936 01000 01026 "
             "01082 01120 01123 01145 05149") "%s is in use by work that has not finished",
        NAME(object));
    return FINE;
}

Outcome check_same_allocator(Check *c, const Object *object, const VkAllocationCallbacks *allocator)
{
    static const char *const left_out =
        VUID("00042 00284 00299 00304 00356 00766 00771 00794 00874 00893 00923 00937 01001 01027 "
             "01083 01092 01121 01138 01146 04062 01283");
    static const char *const added =
        VUID("00043 00285 00300 00305 00357 00767 00772 00795 00875 00894 00924 00938 01002 01028 "
             "01084 01093 01122 01139 01147 04063 01284");
    // Objects that share a handle share a record, which knows the allocator of only one.
    if (object->duplicates || object->soundness == OBJECT_INVALID)
        return FINE;
    REQUIRE(c, DEVICE_SAME_ALLOCATOR, allocator || !object->allocator,
            "%spAllocator is NULL, but %s was created with an allocator", left_out, NAME(object));
    REQUIRE(c, DEVICE_SAME_ALLOCATOR, !allocator || object->allocator,
            "%spAllocator is given, but %s was created without an allocator", added, NAME(object));
    return FINE;
}
