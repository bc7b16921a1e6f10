#include "api/descriptor/set_layout_checks.h"

#include "api/descriptor/set_layout.h"
#include "core/guard.h"
#include "util/repeats.h"

// Any other flag, such as VK_NV_per_stage_descriptor_set's, may change what a binding number means.
static const VkDescriptorSetLayoutCreateFlags understood_flags =
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_HOST_ONLY_POOL_BIT_EXT |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_EMBEDDED_IMMUTABLE_SAMPLERS_BIT_EXT;

#define UNLESS_ENABLED(feature) (features->feature ? NULL : #feature)

static const char *missing_update_feature(const Features *features, VkDescriptorType type)
{
    switch (type) {
    case VK_DESCRIPTOR_TYPE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
        return UNLESS_ENABLED(descriptorBindingSampledImageUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
        return UNLESS_ENABLED(descriptorBindingStorageImageUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
        return UNLESS_ENABLED(descriptorBindingUniformTexelBufferUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
        return UNLESS_ENABLED(descriptorBindingStorageTexelBufferUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
        return UNLESS_ENABLED(descriptorBindingUniformBufferUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
        return UNLESS_ENABLED(descriptorBindingStorageBufferUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK:
        return UNLESS_ENABLED(descriptorBindingInlineUniformBlockUpdateAfterBind);
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR:
        return UNLESS_ENABLED(descriptorBindingAccelerationStructureUpdateAfterBind);
    default:
        return NULL;
    }
}

static Outcome check_feature(Check *c, bool needed, const char *missing)
{
    REQUIRE(c, DEVICE_FEATURE_ENABLED, !needed || !missing, "its type or flags need the %s feature",
            missing);
    return FINE;
}

static Outcome check_features(Check *c, VkDescriptorType type, VkDescriptorBindingFlags flags)
{
    const Features *features = &c->device->features;
    TRY(check_feature(c, type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK,
                      UNLESS_ENABLED(inlineUniformBlock)));
    TRY(check_feature(c, type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT,
                      UNLESS_ENABLED(mutableDescriptorType)));
    TRY(check_feature(c, flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
                      missing_update_feature(features, type)));
    TRY(check_feature(c, flags & VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT,
                      UNLESS_ENABLED(descriptorBindingUpdateUnusedWhilePending)));
    TRY(check_feature(c, flags & VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT,
                      UNLESS_ENABLED(descriptorBindingPartiallyBound)));
    return check_feature(c, flags & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT,
                         UNLESS_ENABLED(descriptorBindingVariableDescriptorCount));
}

GUARDED_BY_HAND(VkDescriptorSetLayoutBinding, descriptorType);

static Outcome check_binding(Check *c, const VkDescriptorSetLayoutBinding *binding,
                             VkDescriptorBindingFlags flags)
{
    REQUIRE(c, SET_LAYOUT_TYPE_AND_STAGES,
            enum_is_defined(c, ENUM_VkDescriptorType, binding->descriptorType),
            "descriptorType (%s) is defined neither by the API version nor by an enabled extension",
            ENUM_NAME(VkDescriptorType, binding->descriptorType));
    REQUIRE_AS(c, POLICY_IF_ASKED, SET_LAYOUT_TYPE_AND_STAGES,
               !binding->descriptorCount ||
                   flags_are_defined(c, ENUM_VkShaderStageFlagBits, binding->stageFlags),
               "stageFlags (%s) names a stage that the device lacks",
               ENUM_NAME(VkShaderStageFlagBits, binding->stageFlags));
    TRY(check_features(c, binding->descriptorType, flags));
    for (uint32_t i = 0; has_immutable_samplers(binding) && i < binding->descriptorCount; i++)
        TRY(check_found(c, guard_record(c, KIND_Sampler, (uint64_t)binding->pImmutableSamplers[i],
                                        ELEMENT("pImmutableSamplers", i))));
    return FINE;
}

static Outcome check_numbers_unique(Check *c, const VkDescriptorSetLayoutCreateInfo *info)
{
    if (!info->bindingCount)
        return FINE;
    uint32_t repeated = 0;
    Repeat repeat = find_repeat(&info->pBindings->binding, info->bindingCount,
                                sizeof *info->pBindings, &repeated);
    TRY(repeat != REPEAT_OUT_OF_MEMORY ? FINE : check_out_of_memory(c));
    INSIST(c, SET_LAYOUT_BINDING_UNIQUE, repeat == REPEAT_NONE,
           "binding %u appears twice in pBindings", repeated);
    return FINE;
}

Outcome check_set_layout(Check *c, const VkDescriptorSetLayoutCreateInfo *info)
{
    uint64_t total = 0;
    for (uint32_t i = 0; i < info->bindingCount; i++) {
        WITHIN(c, check_binding(c, &info->pBindings[i], chained_binding_flags(info, i)),
               "pBindings[%u]", i);
        total += info->pBindings[i].descriptorCount;
    }
    if (info->flags & ~understood_flags)
        return cannot_tell(UNCHECKED_NOT_FOLLOWED);
    if (total > UINT32_MAX)
        return cannot_tell(UNCHECKED_LIMIT);
    return check_numbers_unique(c, info);
}
