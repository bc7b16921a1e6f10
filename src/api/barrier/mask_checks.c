#include "api/barrier/mask_checks.h"

// Every stage that any core device has, so that the usual mask needs no look at the features.
#define PLAIN_STAGES \
    ((0x1FFFF | UINT64_C(0x7F) << 32) & \
     ~(STAGE(GEOMETRY_SHADER) | STAGE(TESSELLATION_CONTROL_SHADER) | \
       STAGE(TESSELLATION_EVALUATION_SHADER)))

#define NEEDS(stages, feature, numbers) \
    { \
        stages, offsetof(Features, feature), #feature, numbers \
    }

static const struct {
    VkPipelineStageFlags2 stages;
    size_t offset;
    const char *feature;
    const char *vuids;
} optional[] = {
    NEEDS(STAGE(GEOMETRY_SHADER), geometryShader, VUID("04090 03929 04075")),
    NEEDS(STAGE(TESSELLATION_CONTROL_SHADER) | STAGE(TESSELLATION_EVALUATION_SHADER),
          tessellationShader, VUID("04091 03930 04076")),
    NEEDS(STAGE_OF(EXT, CONDITIONAL_RENDERING), conditionalRendering, VUID("04092 03931")),
    NEEDS(STAGE_OF(EXT, FRAGMENT_DENSITY_PROCESS), fragmentDensityMap, VUID("04093 03932")),
    NEEDS(STAGE_OF(EXT, TRANSFORM_FEEDBACK), transformFeedback, VUID("04094 03933")),
    NEEDS(STAGE_OF(EXT, MESH_SHADER), meshShader, VUID("04095 03934")),
    NEEDS(STAGE_OF(EXT, TASK_SHADER), taskShader, VUID("04096 03935")),
    NEEDS(STAGE_OF(KHR, FRAGMENT_SHADING_RATE_ATTACHMENT), attachmentFragmentShadingRate,
          VUID("07318 07316")),
    NEEDS(STAGE_OF(KHR, RAY_TRACING_SHADER), rayTracingPipeline, VUID("07949 07946")),
    NEEDS(STAGE_OF(KHR, ACCELERATION_STRUCTURE_BUILD), accelerationStructure, VUID("10754 10751")),
};

VkPipelineStageFlags2 stages_switched_off(const Device *device)
{
    VkPipelineStageFlags2 off = 0;
    for (size_t i = 0; i < COUNT_OF(optional); i++)
        off |= *((const bool *)((const char *)&device->features + optional[i].offset))
                   ? 0
                   : optional[i].stages;
    // NVIDIA's older extensions bring the same stages.
    if (HAS(device, NV_ray_tracing))
        off &= ~(STAGE_OF(KHR, RAY_TRACING_SHADER) | STAGE_OF(KHR, ACCELERATION_STRUCTURE_BUILD));
    if (device->features.shadingRateImage)
        off &= ~STAGE_OF(KHR, FRAGMENT_SHADING_RATE_ATTACHMENT);
    return off;
}

Outcome check_stage_features(Check *c, const char *member, VkPipelineStageFlags2 stages)
{
    VkPipelineStageFlags2 off =
        stages & ~PLAIN_STAGES ? stages & stages_switched_off(c->device) : 0;
    for (size_t i = 0; off && i < COUNT_OF(optional); i++)
        REQUIRE(c, BARRIER_STAGES, !(off & optional[i].stages),
                "%s%s holds %s, which needs the %s feature", optional[i].vuids, member,
                STAGE_NAMES(off & optional[i].stages), optional[i].feature);
    return FINE;
}

Outcome check_old_stage_features(Check *c, const char *member, VkPipelineStageFlags2 stages)
{
    REQUIRE(c, BARRIER_STAGES, stages || c->device->features.synchronization2,
            VUID("03937 06489") "%s is 0, which needs the synchronization2 feature", member);
    return check_stage_features(c, member, stages);
}

Outcome check_stages_on_queue(Check *c, const char *vuids, const char *member,
                              VkPipelineStageFlags2 stages)
{
    VkPipelineStageFlags2 missing = stages & ~stages_of_queue(c->recorder->queue_flags);
    REQUIRE(c, BARRIER_STAGES, !missing, "%s%s holds %s, but queue family %u has only %s", vuids,
            member, STAGE_NAMES(missing), c->recorder->queue_family,
            ENUM_NAME(VkQueueFlagBits, c->recorder->queue_flags));
    return FINE;
}

static const char *vuid_of_access(VkAccessFlags2 accesses)
{
    static const char *const by_bit[64] = {
        VUID("03900"),        VUID("03901"), VUID("03902"), VUID("03904"), VUID("03903"),
        VUID("07454"),        VUID("03909"), VUID("03910"), VUID("03911"), VUID("03912"),
        VUID("03913"),        VUID("03914"), VUID("03915"), VUID("03916"), VUID("03917"),
        [32] = VUID("03905"), VUID("03906"), VUID("03907"),
    };
    const char *vuid = by_bit[__builtin_ctzll(accesses)];
    return vuid ? vuid : "";
}

Outcome check_accesses(Check *c, const char *vuids, const char *side, VkAccessFlags2 accesses,
                       VkPipelineStageFlags2 stages)
{
    // Vulkan 1.0 defined ALL_COMMANDS as every stage that the queue supports, and so with HOST.
    // Only the second form, which has no `vuids`, was never meant that way.
    VkPipelineStageFlags2 implied = vuids && stages & STAGE(ALL_COMMANDS) ? STAGE(HOST) : 0;
    VkAccessFlags2 stray = accesses ? accesses_unsupported(accesses, stages | implied) : 0;
    REQUIRE(c, BARRIER_ACCESS, !stray,
            "%s%sAccessMask holds %s, which no stage of %sStageMask (%s) performs",
            vuids ? vuids : vuid_of_access(stray), side, ACCESS_NAMES(stray), side,
            STAGE_NAMES(stages));
    return FINE;
}

Outcome check_some_family_can(Check *c, RuleId rule, const char *vuids, VkQueueFlags capabilities)
{
    VkQueueFlags present = 0;
    for (uint32_t i = 0; i < c->device->queue_family_count; i++)
        present |= c->device->queue_families[i].queueFlags;
    REQUIRE_ID(c, rule, present & capabilities,
               "%sit needs a queue family with one of %s, but the device has only %s", vuids,
               ENUM_NAME(VkQueueFlagBits, capabilities), ENUM_NAME(VkQueueFlagBits, present));
    return FINE;
}
