#include "call/lifetime_checks.h"

#include "api/descriptor/descriptor_set.h"

Outcome check_from_pool(Check *c, const Object *member, const Object *pool)
{
    INSIST(c, DEVICE_HANDLE_ALIVE, !member->backing || member->backing == object_ref(pool),
           "%s does not come from %s", NAME(member), NAME(pool));
    REQUIRE_AS(c, POLICY_IF_ASKED, SET_ALLOCATE,
               pool->kind != KIND_DescriptorPool || pool->soundness != OBJECT_SOUND ||
                   ((const DescriptorPool *)pool)->flags &
                       VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
               "%s was created without FREE_DESCRIPTOR_SET, so %s lasts until it is reset",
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

Outcome check_finished_with(Check *c, const Object *object, bool in_use)
{
    REQUIRE_ID(c, rule_for(object->kind), !in_use, "%s is in use by work that has not finished",
               NAME(object));
    return FINE;
}

Outcome check_walk(Check *c, RuleId rule, const Walk *walk, bool whole, const char *context)
{
    REQUIRE_ID(c, rule_as(rule, POLICY_IF_ASKED), !walk->rewritten,
               "%s%s has been updated since it was bound", context, NAME(walk->rewritten));
    REQUIRE_ID(c, walk->rule == RULE_COUNT || rule != RULE_SUBMIT_OBJECTS_ALIVE ? rule : walk->rule,
               whole, "%s%s", context, walk_problem(walk).text);
    return FINE;
}
