#include "api/pipeline/option_checks.h"

#include "api/barrier/mask_checks.h"
#include "core/guard.h"

#define UNPROTECTED VK_PIPELINE_CREATE_NO_PROTECTED_ACCESS_BIT_EXT
#define PROTECTED VK_PIPELINE_CREATE_PROTECTED_ACCESS_ONLY_BIT_EXT
#define FLAG_NAMES(flags) ENUM_NAME(VkPipelineCreateFlagBits, flags)

GUARDS_COVER(VUID("09497"));

static Outcome check_flags(Check *c, uint64_t flags, bool is_graphics)
{
    const Features *features = &c->device->features;
#ifdef VK_KHR_maintenance5
    // A registry that has the 64-bit flags no longer implies a guard of the old ones.
    if (!features->maintenance5 && !HAS(c->device, KHR_extended_flags))
        TRY(guard_flags(c, ENUM_VkPipelineCreateFlagBits, flags, FIELD("flags")));
#endif
    uint64_t controls = flags & (VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT |
                                 VK_PIPELINE_CREATE_EARLY_RETURN_ON_FAILURE_BIT);
    uint64_t protection = flags & (UNPROTECTED | PROTECTED);
    REQUIRE(c, PIPELINE_OPTIONS, !controls || features->pipelineCreationCacheControl,
            VUID("02878") "%s needs the pipelineCreationCacheControl feature",
            FLAG_NAMES(controls));
    REQUIRE(c, PIPELINE_OPTIONS, !protection || features->pipelineProtectedAccess,
            VUID("07368") "%s needs the pipelineProtectedAccess feature", FLAG_NAMES(protection));
    REQUIRE(c, PIPELINE_OPTIONS, protection != (UNPROTECTED | PROTECTED),
            VUID("07369") "flags holds both of %s", FLAG_NAMES(protection));
    REQUIRE(c, PIPELINE_OPTIONS, !is_graphics || !(flags & VK_PIPELINE_CREATE_DISPATCH_BASE_BIT),
            VUID("00764") "VK_PIPELINE_CREATE_DISPATCH_BASE_BIT is only for compute pipelines");
    return FINE;
}

Outcome check_library_flags(Check *c, const Pipeline *pipeline, const Pipeline *library)
{
    static const struct {
        uint64_t flag;
        const char *name, *only_library, *only_pipeline;
    } shared[] = {
        {UNPROTECTED, "NO_PROTECTED_ACCESS", VUID("12358"), VUID("12357")},
        {PROTECTED, "PROTECTED_ACCESS_ONLY", VUID("12360"), VUID("12359")},
        {VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT, "DESCRIPTOR_BUFFER", VUID("12356"),
         VUID("12355")},
    };
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        bool has = library->flags & shared[i].flag;
        REQUIRE(c, PIPELINE_OPTIONS, has == !!(pipeline->flags & shared[i].flag),
                "%slibrary %s %s the flag %s, unlike the pipeline",
                has ? shared[i].only_library : shared[i].only_pipeline, LABEL(library),
                has ? "has" : "lacks", shared[i].name);
    }
    return FINE;
}

// The behaviours of buffers and of images have the same values.
enum {
    ROBUST = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_EXT,
    ROBUST_2 = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_ROBUST_BUFFER_ACCESS_2_EXT,
};

// These features need only be supported, so the device's record does not tell.
static Features supported_robustness(const Device *device)
{
    const InstanceDispatch *next = &device->instance->next;
    PFN_vkGetPhysicalDeviceFeatures2 ask = device->api_version >= VK_API_VERSION_1_1
                                               ? next->GetPhysicalDeviceFeatures2
                                               : next->GetPhysicalDeviceFeatures2KHR;
    if (!ask)
        return (Features){
            .robustImageAccess = true, .robustBufferAccess2 = true, .robustImageAccess2 = true};
    VkPhysicalDeviceImageRobustnessFeatures first = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_ROBUSTNESS_FEATURES};
    VkPhysicalDeviceRobustness2FeaturesEXT second = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT, &first};
    ask(device->physical,
        &(VkPhysicalDeviceFeatures2){VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &second});
    return (Features){.robustImageAccess = first.robustImageAccess,
                      .robustBufferAccess2 = second.robustBufferAccess2,
                      .robustImageAccess2 = second.robustImageAccess2};
}

Outcome check_robustness(Check *c, const void *chain)
{
    const VkPipelineRobustnessCreateInfoEXT *info =
        chain_find(chain, VK_STRUCTURE_TYPE_PIPELINE_ROBUSTNESS_CREATE_INFO_EXT);
    if (!info)
        return FINE;
    const Features *on = &c->device->features;
    const Features supported = supported_robustness(c->device);
    const struct {
        const char *member;
        uint32_t behavior;
        bool has_second, updates_after_bind;
        const char *feature_vuid, *second_vuid, *update_vuid;
    } kinds[] = {
        {"storageBuffers", info->storageBuffers, supported.robustBufferAccess2,
         on->descriptorBindingStorageBufferUpdateAfterBind ||
             on->descriptorBindingStorageTexelBufferUpdateAfterBind,
         VUID("06926"), VUID("06931"), VUID("10636")},
        {"uniformBuffers", info->uniformBuffers, supported.robustBufferAccess2,
         on->descriptorBindingUniformBufferUpdateAfterBind ||
             on->descriptorBindingUniformTexelBufferUpdateAfterBind ||
             on->descriptorBindingInlineUniformBlockUpdateAfterBind,
         VUID("06927"), VUID("06932"), VUID("10637")},
        {"vertexInputs", info->vertexInputs, supported.robustBufferAccess2, false, VUID("06928"),
         VUID("06933")},
        {"images", info->images, supported.robustImageAccess2,
         on->descriptorBindingStorageImageUpdateAfterBind ||
             on->descriptorBindingSampledImageUpdateAfterBind,
         VUID("06929"), VUID("06934"), VUID("10638")},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        uint32_t behavior = kinds[i].behavior;
        REQUIRE(c, PIPELINE_ROBUSTNESS, !behavior || on->pipelineRobustness,
                "%s%s is not DEVICE_DEFAULT, which needs the pipelineRobustness feature",
                kinds[i].feature_vuid, kinds[i].member);
        REQUIRE(c, PIPELINE_ROBUSTNESS, behavior != ROBUST_2 || kinds[i].has_second,
                "%s%s asks for the second level of robustness, which the device lacks",
                kinds[i].second_vuid, kinds[i].member);
        REQUIRE(c, PIPELINE_ROBUSTNESS,
                behavior < ROBUST || !kinds[i].updates_after_bind ||
                    c->device->properties.DescriptorIndexing.robustBufferAccessUpdateAfterBind,
                "%s%s asks for robustness beside update-after-bind, but the device lacks "
                "robustBufferAccessUpdateAfterBind",
                kinds[i].update_vuid, kinds[i].member);
    }
    REQUIRE(c, PIPELINE_ROBUSTNESS, (uint32_t)info->images != ROBUST || supported.robustImageAccess,
            VUID("06930") "images asks for robustImageAccess, which the device lacks");
    return FINE;
}

Outcome check_pipeline_options(Check *c, const Pipeline *pipeline, const void *chain,
                               uint32_t stage_count)
{
    bool is_graphics = c->command == COMMAND_CreateGraphicsPipelines;
    const VkPipelineCreationFeedbackCreateInfo *feedback =
        chain_find(chain, VK_STRUCTURE_TYPE_PIPELINE_CREATION_FEEDBACK_CREATE_INFO);
    uint32_t room = feedback ? feedback->pipelineStageCreationFeedbackCount : 0;
    // A driver writes one for each stage.
    REQUIRE_ID(c, room < stage_count ? RULE_PIPELINE_FEEDBACK_ROOM : RULE_PIPELINE_OPTIONS,
               !room || room == stage_count,
               VUID("06566 06594") "pipelineStageCreationFeedbackCount is %u, but the pipeline has "
                                   "%u stages",
               room, stage_count);
    TRY(check_some_family_can(c, RULE_PIPELINE_OPTIONS, VUID("09661 09662"),
                              is_graphics ? VK_QUEUE_GRAPHICS_BIT : VK_QUEUE_COMPUTE_BIT));
    TRY(check_flags(c, pipeline->flags, is_graphics));
    return check_robustness(c, chain);
}
