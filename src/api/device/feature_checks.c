#include "api/device/feature_checks.h"

#include "core/mistakes.h"

#define FEATURES_TYPE(name) STRUCTURE_TYPE_VkPhysicalDevice##name##Features
#define ABSORBED(minor, name) \
    { \
        FEATURES_TYPE(Vulkan1##minor), FEATURES_TYPE(name), minor, #name \
    }

// The structs whose features a version's own struct also holds.
static const struct {
    VkStructureType whole;
    VkStructureType part;
    int minor;
    const char *name;
} absorbed[] = {
    ABSORBED(1, 16BitStorage),
    ABSORBED(1, Multiview),
    ABSORBED(1, VariablePointers),
    ABSORBED(1, ProtectedMemory),
    ABSORBED(1, SamplerYcbcrConversion),
    ABSORBED(1, ShaderDrawParameters),
    ABSORBED(2, 8BitStorage),
    ABSORBED(2, ShaderAtomicInt64),
    ABSORBED(2, ShaderFloat16Int8),
    ABSORBED(2, DescriptorIndexing),
    ABSORBED(2, ScalarBlockLayout),
    ABSORBED(2, ImagelessFramebuffer),
    ABSORBED(2, UniformBufferStandardLayout),
    ABSORBED(2, ShaderSubgroupExtendedTypes),
    ABSORBED(2, SeparateDepthStencilLayouts),
    ABSORBED(2, HostQueryReset),
    ABSORBED(2, TimelineSemaphore),
    ABSORBED(2, BufferDeviceAddress),
    ABSORBED(2, VulkanMemoryModel),
    ABSORBED(3, DynamicRendering),
    ABSORBED(3, ImageRobustness),
    ABSORBED(3, InlineUniformBlock),
    ABSORBED(3, Maintenance4),
    ABSORBED(3, PipelineCreationCacheControl),
    ABSORBED(3, PrivateData),
    ABSORBED(3, ShaderDemoteToHelperInvocation),
    ABSORBED(3, ShaderIntegerDotProduct),
    ABSORBED(3, ShaderTerminateInvocation),
    ABSORBED(3, SubgroupSizeControl),
    ABSORBED(3, Synchronization2),
    ABSORBED(3, TextureCompressionASTCHDR),
    ABSORBED(3, ZeroInitializeWorkgroupMemory),
#ifdef VK_VERSION_1_4
    ABSORBED(4, GlobalPriorityQuery),
    ABSORBED(4, ShaderSubgroupRotate),
    ABSORBED(4, ShaderFloatControls2),
    ABSORBED(4, ShaderExpectAssume),
    ABSORBED(4, LineRasterization),
    ABSORBED(4, VertexAttributeDivisor),
    ABSORBED(4, IndexTypeUint8),
    ABSORBED(4, DynamicRenderingLocalRead),
    ABSORBED(4, Maintenance5),
    ABSORBED(4, Maintenance6),
    ABSORBED(4, PipelineProtectedAccess),
    ABSORBED(4, PipelineRobustness),
    ABSORBED(4, HostImageCopy),
#endif
};

static Outcome check_given_once(Check *c, const VkDeviceCreateInfo *info)
{
    static const char *const vuids[] = {VUID("02829"), VUID("02830"), VUID("06532"), VUID("10360")};
    REQUIRE(c, DEVICE_CREATION_AGREES,
            !info->pEnabledFeatures || !CHAINED(info, VkPhysicalDeviceFeatures2),
            VUID("00373") "both pEnabledFeatures and a VkPhysicalDeviceFeatures2 are given");
    for (size_t i = 0; i < COUNT_OF(absorbed); i++)
        REQUIRE(c, DEVICE_CREATION_AGREES,
                !chain_find(info->pNext, absorbed[i].whole) ||
                    !chain_find(info->pNext, absorbed[i].part),
                "%sthe chain has both VkPhysicalDeviceVulkan1%dFeatures and "
                "VkPhysicalDevice%sFeatures, whose features the first holds too",
                vuids[absorbed[i].minor - 1], absorbed[i].minor, absorbed[i].name);
    return FINE;
}

#define ENABLED(extension) (c->device->enabled[EXTENSION_##extension])
// An extension that a version made a feature of, while that version's struct turns the feature off.
#define TURNED_OFF(vuid, extension, features, feature) \
    { \
        ENABLED(extension) && (features) && !(features)->feature, \
            vuid "VK_" #extension " is enabled, but " #feature " is VK_FALSE" \
    }

static Outcome check_extensions(Check *c, const VkDeviceCreateInfo *info)
{
    const VkPhysicalDeviceVulkan11Features *v11 = CHAINED(info, VkPhysicalDeviceVulkan11Features);
    const VkPhysicalDeviceVulkan12Features *v12 = CHAINED(info, VkPhysicalDeviceVulkan12Features);
    const Mistake mistakes[] = {
        {ENABLED(AMD_negative_viewport_height) && HAS(c->device, KHR_maintenance1),
         VUID("01840 00374") "VK_AMD_negative_viewport_height is enabled with Vulkan 1.1 or "
                             "VK_KHR_maintenance1"},
        {ENABLED(EXT_buffer_device_address) && ENABLED(KHR_buffer_device_address),
         VUID("03328") "both VK_EXT_buffer_device_address and VK_KHR_buffer_device_address are "
                       "enabled"},
        {ENABLED(EXT_buffer_device_address) && v12 && v12->bufferDeviceAddress,
         VUID("04748") "VK_EXT_buffer_device_address is enabled with the bufferDeviceAddress of "
                       "Vulkan 1.2"},
        TURNED_OFF(VUID("04476"), KHR_shader_draw_parameters, v11, shaderDrawParameters),
        TURNED_OFF(VUID("02831"), KHR_draw_indirect_count, v12, drawIndirectCount),
        TURNED_OFF(VUID("02832"), KHR_sampler_mirror_clamp_to_edge, v12, samplerMirrorClampToEdge),
        TURNED_OFF(VUID("02833"), EXT_descriptor_indexing, v12, descriptorIndexing),
        TURNED_OFF(VUID("02834"), EXT_sampler_filter_minmax, v12, samplerFilterMinmax),
        TURNED_OFF(VUID("02835"), EXT_shader_viewport_index_layer, v12, shaderOutputViewportIndex),
        TURNED_OFF(VUID("02835"), EXT_shader_viewport_index_layer, v12, shaderOutputLayer),
#ifdef VK_VERSION_1_4
        TURNED_OFF(VUID("10858"), KHR_push_descriptor,
                   CHAINED(info, VkPhysicalDeviceVulkan14Features), pushDescriptor),
#endif
    };
    return CHECK_MISTAKES(c, DEVICE_CREATION_AGREES, mistakes);
}

#define BUILDS_ON(vuid, feature, base) \
    { \
        on->feature && !on->base, vuid #feature " is enabled without " #base \
    }

static Outcome check_prerequisites(Check *c)
{
    const Features *on = &c->device->features;
    bool updates_buffers = on->descriptorBindingUniformBufferUpdateAfterBind ||
                           on->descriptorBindingStorageBufferUpdateAfterBind ||
                           on->descriptorBindingUniformTexelBufferUpdateAfterBind ||
                           on->descriptorBindingStorageTexelBufferUpdateAfterBind;
    const Mistake mistakes[] = {
        BUILDS_ON(VUID("01431"), variablePointers, variablePointersStorageBuffer),
        BUILDS_ON(VUID("00580"), multiviewGeometryShader, multiview),
        BUILDS_ON(VUID("00581"), multiviewTessellationShader, multiview),
        {on->robustBufferAccess && updates_buffers && HAS(c->device, EXT_descriptor_indexing) &&
             !c->device->properties.DescriptorIndexing.robustBufferAccessUpdateAfterBind,
         VUID("10247") "robustBufferAccess is enabled with update-after-bind for buffers, and the "
                       "device lacks robustBufferAccessUpdateAfterBind"},
    };
    return CHECK_MISTAKES(c, DEVICE_CREATION_AGREES, mistakes);
}

Outcome check_enabled_features(Check *c, const VkDeviceCreateInfo *info)
{
    TRY(check_given_once(c, info));
    TRY(check_extensions(c, info));
    return check_prerequisites(c);
}
