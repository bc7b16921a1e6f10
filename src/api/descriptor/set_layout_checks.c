#include "api/descriptor/set_layout_checks.h"

#include "api/descriptor/set_layout.h"
#include "api/image/sampler.h"
#include "core/guard.h"
#include "core/mistakes.h"
#include "util/repeats.h"

// Any other flag, such as VK_NV_per_stage_descriptor_set's, may change what a binding number means.
static const VkDescriptorSetLayoutCreateFlags understood_flags =
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_HOST_ONLY_POOL_BIT_EXT |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT |
    VK_DESCRIPTOR_SET_LAYOUT_CREATE_EMBEDDED_IMMUTABLE_SAMPLERS_BIT_EXT;

// NULL, or what to say about a feature that is off.
#define UNLESS_ENABLED(feature, vuids) \
    (features->feature ? NULL : vuids "its type or flags need the " #feature " feature")

static const char *missing_update_feature(const Features *features, VkDescriptorType type)
{
    switch (type) {
    case VK_DESCRIPTOR_TYPE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
        return UNLESS_ENABLED(descriptorBindingSampledImageUpdateAfterBind, VUID("03006"));
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
        return UNLESS_ENABLED(descriptorBindingStorageImageUpdateAfterBind, VUID("03007"));
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
        return UNLESS_ENABLED(descriptorBindingUniformTexelBufferUpdateAfterBind, VUID("03009"));
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
        return UNLESS_ENABLED(descriptorBindingStorageTexelBufferUpdateAfterBind, VUID("03010"));
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
        return UNLESS_ENABLED(descriptorBindingUniformBufferUpdateAfterBind, VUID("03005"));
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
        return UNLESS_ENABLED(descriptorBindingStorageBufferUpdateAfterBind, VUID("03008"));
    case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK:
        return UNLESS_ENABLED(descriptorBindingInlineUniformBlockUpdateAfterBind, VUID("02211"));
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR:
        return UNLESS_ENABLED(descriptorBindingAccelerationStructureUpdateAfterBind, VUID("03570"));
    default:
        return NULL;
    }
}

static Outcome check_feature(Check *c, bool needed, const char *missing)
{
    REQUIRE(c, DEVICE_FEATURE_ENABLED, !needed || !missing, "%s", missing);
    return FINE;
}

static Outcome check_features(Check *c, VkDescriptorType type, VkDescriptorBindingFlags flags)
{
    const Features *features = &c->device->features;
    TRY(check_feature(c, type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK,
                      UNLESS_ENABLED(inlineUniformBlock, VUID("04604"))));
    TRY(check_feature(c, type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT,
                      UNLESS_ENABLED(mutableDescriptorType, VUID("04595"))));
    TRY(check_feature(c, flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
                      missing_update_feature(features, type)));
    TRY(check_feature(c, flags & VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT,
                      UNLESS_ENABLED(descriptorBindingUpdateUnusedWhilePending, VUID("03012"))));
    TRY(check_feature(c, flags & VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT,
                      UNLESS_ENABLED(descriptorBindingPartiallyBound, VUID("03013"))));
    return check_feature(c, flags & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT,
                         UNLESS_ENABLED(descriptorBindingVariableDescriptorCount, VUID("03014")));
}

GUARDED_BY_HAND(VkDescriptorSetLayoutBinding, descriptorType);
// Each immutable sampler is a valid handle.
GUARDS_COVER(VUID("00282"));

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
               VUID("09465") "stageFlags (%s) names a stage that the device lacks",
               ENUM_NAME(VkShaderStageFlagBits, binding->stageFlags));
    TRY(check_features(c, binding->descriptorType, flags));
    for (uint32_t i = 0; has_immutable_samplers(binding) && i < binding->descriptorCount; i++)
        TRY(check_found(c, guard_record(c, KIND_Sampler, (uint64_t)binding->pImmutableSamplers[i],
                                        ELEMENT("pImmutableSamplers", i))));
    return FINE;
}

// What the bindings that are not empty add up to.
typedef struct {
    uint64_t descriptors;
    uint32_t highest_number;
    VkDescriptorBindingFlags flags;
} Totals;

static Totals add_up(const VkDescriptorSetLayoutCreateInfo *info)
{
    Totals totals = {0};
    for (uint32_t i = 0; i < info->bindingCount; i++) {
        const VkDescriptorSetLayoutBinding *binding = &info->pBindings[i];
        if (!binding->descriptorCount)
            continue;
        totals.descriptors += binding->descriptorCount;
        totals.highest_number = MAX(totals.highest_number, binding->binding);
        totals.flags |= chained_binding_flags(info, i);
    }
    return totals;
}

static uint32_t count_converting(Device *device, const VkDescriptorSetLayoutBinding *binding)
{
    uint32_t count = 0;
    for (uint32_t i = 0; has_immutable_samplers(binding) && i < binding->descriptorCount; i++)
        count += FIND(device, Sampler, binding->pImmutableSamplers[i])->converts_ycbcr;
    return count;
}

static Outcome check_binding_options(Check *c, const VkDescriptorSetLayoutCreateInfo *info,
                                     uint32_t index, const Totals *totals)
{
    const VkDescriptorSetLayoutBinding *binding = &info->pBindings[index];
    VkDescriptorBindingFlags flags = chained_binding_flags(info, index);
    VkDescriptorType type = binding->descriptorType;
    uint32_t count = binding->descriptorCount;
    if (!count)
        return FINE;
    bool pushed = info->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    bool dynamic = descriptor_type_in(type, TYPES_DYNAMIC);
    bool in_bytes = type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    bool input = type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
    bool after_bind = flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
    bool variable = flags & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT;
    uint32_t converting = count_converting(c->device, binding);
    const Mistake mistakes[] = {
        {pushed && dynamic, VUID("00280") "a dynamic buffer cannot be pushed"},
        {pushed && in_bytes, VUID("02208") "an inline uniform block cannot be pushed"},
        {pushed && (after_bind || variable ||
                    flags & VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT),
         VUID("03003") "a pushed binding can neither be updated later nor have a variable count"},
        {after_bind && !(info->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT),
         VUID("03000") "UPDATE_AFTER_BIND needs the layout's flag UPDATE_AFTER_BIND_POOL"},
        {after_bind && (dynamic || input), VUID("03011") "this type cannot have UPDATE_AFTER_BIND"},
        {!after_bind && dynamic && totals->flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
         VUID("03001") "a dynamic buffer cannot share a layout with an UPDATE_AFTER_BIND binding"},
        {variable && binding->binding != totals->highest_number,
         VUID("03004") "only the highest binding can have a variable count"},
        {variable && dynamic, VUID("03015") "a dynamic buffer cannot have a variable count"},
        {in_bytes && !is_aligned(count, 4),
         VUID("02209") "descriptorCount counts bytes, and is not a multiple of 4"},
        {input && binding->stageFlags & ~(VkShaderStageFlags)VK_SHADER_STAGE_FRAGMENT_BIT &&
             !HAS(c->device, HUAWEI_subpass_shading),
         VUID("01510") "stageFlags has other stages than the fragment stage"},
        {converting && type == VK_DESCRIPTOR_TYPE_SAMPLER,
         VUID("12215") "a sampler with a YCbCr conversion must be combined with its image"},
        {converting && converting < count,
         VUID("12200") "only some of its immutable samplers have a YCbCr conversion"},
    };
    WITHIN(c, CHECK_MISTAKES(c, SET_LAYOUT_OPTIONS, mistakes), "%u of %s", count,
           ENUM_NAME(VkDescriptorType, type));
    uint32_t most = c->device->properties.InlineUniformBlock.maxInlineUniformBlockSize;
    REQUIRE(c, SET_LAYOUT_OPTIONS,
            !in_bytes || !most || count <= most ||
                info->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT,
            VUID("08004") "descriptorCount (%u) is above maxInlineUniformBlockSize (%u)", count,
            most);
    return FINE;
}

static bool driver_supports(const Device *device, const VkDescriptorSetLayoutCreateInfo *info)
{
    VkDescriptorSetLayoutSupport answer = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_SUPPORT, NULL,
                                           VK_TRUE};
    if (device->api_version >= VK_API_VERSION_1_1 && device->next.GetDescriptorSetLayoutSupport)
        device->next.GetDescriptorSetLayoutSupport(device->handle, info, &answer);
    return answer.supported;
}

static Outcome check_options(Check *c, const VkDescriptorSetLayoutCreateInfo *info,
                             const Totals *totals)
{
    const Device *device = c->device;
    const VkDescriptorSetLayoutBindingFlagsCreateInfo *flags =
        CHAINED(info, VkDescriptorSetLayoutBindingFlagsCreateInfo);
    if (flags && flags->bindingCount) {
        // A driver reads the flags of each binding.
        RuleId rule = flags->bindingCount < info->bindingCount ? RULE_DEVICE_STRUCT_WELL_FORMED
                                                               : RULE_SET_LAYOUT_OPTIONS;
        REQUIRE_ID(c, rule, flags->bindingCount == info->bindingCount,
                   VUID("03002") "flags are chained for %u bindings, but bindingCount is %u",
                   flags->bindingCount, info->bindingCount);
    }
    for (uint32_t i = 0; i < info->bindingCount; i++)
        WITHIN(c, check_binding_options(c, info, i, totals), "pBindings[%u]", i);
    if (info->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR) {
        uint32_t most = device->properties.PushDescriptorKHR.maxPushDescriptors;
        REQUIRE(c, SET_LAYOUT_OPTIONS, device_can_push_descriptors(device),
                VUID("10354") "PUSH_DESCRIPTOR needs the pushDescriptor feature");
        REQUIRE(c, SET_LAYOUT_OPTIONS, !most || totals->descriptors <= most,
                VUID("00281") "it has %" PRIu64 " descriptors, but maxPushDescriptors is %u",
                totals->descriptors, most);
    }
    uint32_t certain = device->properties.Maintenance3.maxPerSetDescriptors;
    REQUIRE(c, SET_LAYOUT_OPTIONS,
            totals->descriptors <= certain || check_met_mistake(c) || driver_supports(device, info),
            VUID("09582") "it has %" PRIu64 " descriptors, more than maxPerSetDescriptors (%u), "
                          "and vkGetDescriptorSetLayoutSupport rejects it",
            totals->descriptors, certain);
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
           VUID("00279") "binding %u appears twice in pBindings", repeated);
    return FINE;
}

Outcome check_set_layout(Check *c, const VkDescriptorSetLayoutCreateInfo *info)
{
    for (uint32_t i = 0; i < info->bindingCount; i++)
        WITHIN(c, check_binding(c, &info->pBindings[i], chained_binding_flags(info, i)),
               "pBindings[%u]", i);
    if (info->flags & ~understood_flags)
        return cannot_tell(UNCHECKED_NOT_FOLLOWED);
    Totals totals = add_up(info);
    if (totals.descriptors > UINT32_MAX)
        return cannot_tell(UNCHECKED_LIMIT);
    return THEN(check_numbers_unique(c, info), check_options(c, info, &totals));
}
