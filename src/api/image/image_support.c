#include "api/image/image_support.h"

#include "registry/structures.h"

// The question, with room for the structs of the app's chain that belong in it.
typedef struct {
    VkPhysicalDeviceImageFormatInfo2 info;
    VkImageFormatListCreateInfo formats;
    VkImageStencilUsageCreateInfo stencil;
    VkPhysicalDeviceExternalImageFormatInfo external;
    VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier;
    const uint64_t *modifiers;
    uint32_t modifier_count;
    VkExternalMemoryHandleTypeFlags compatible_types; // from the answer
} Query;

static void add_link(Query *query, void *link)
{
    if (chain_find(query->info.pNext, ((VkBaseInStructure *)link)->sType))
        return;
    ((VkBaseInStructure *)link)->pNext = query->info.pNext;
    query->info.pNext = link;
}

// Every handle type must be supported, so the first one is a fair question.
static void add_external(Query *query, VkExternalMemoryHandleTypeFlags types)
{
    query->external.handleType = types & -types;
    if (types)
        add_link(query, &query->external);
}

// Returns false for a struct whose bearing on the answer is not known.
static bool read_link(Query *query, const VkBaseInStructure *link)
{
    switch (link->sType) {
    case VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO: {
        const VkImageFormatListCreateInfo *list = (const void *)link;
        query->formats.viewFormatCount = list->viewFormatCount;
        query->formats.pViewFormats = list->pViewFormats;
        add_link(query, &query->formats);
        return true;
    }
    case VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO:
        query->stencil.stencilUsage = ((const VkImageStencilUsageCreateInfo *)link)->stencilUsage;
        add_link(query, &query->stencil);
        return true;
    case VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO:
        add_external(query, ((const VkExternalMemoryImageCreateInfo *)link)->handleTypes);
        return true;
    case VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT: {
        const VkImageDrmFormatModifierListCreateInfoEXT *list = (const void *)link;
        query->modifiers = list->pDrmFormatModifiers;
        query->modifier_count = list->drmFormatModifierCount;
        return true;
    }
    case VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT:
        query->modifiers =
            &((const VkImageDrmFormatModifierExplicitCreateInfoEXT *)link)->drmFormatModifier;
        query->modifier_count = 1;
        return true;
    default:
        return false;
    }
}

static VkResult ask(const Device *device, Query *query, VkImageFormatProperties *limits)
{
    const VkPhysicalDeviceImageFormatInfo2 *info = &query->info;
    const InstanceDispatch *next = &device->instance->next;
    if (!info->pNext && next->GetPhysicalDeviceImageFormatProperties)
        return next->GetPhysicalDeviceImageFormatProperties(device->physical, info->format,
                                                            info->type, info->tiling, info->usage,
                                                            info->flags, limits);
    if (!device_has_properties2(device) || !next->GetPhysicalDeviceImageFormatProperties2)
        return VK_ERROR_UNKNOWN;
    // Lavapipe writes its answer about a handle type whether or not there is a struct for it.
    VkExternalImageFormatProperties external = {VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 answer = {
        VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
        CHAINED(info, VkPhysicalDeviceExternalImageFormatInfo) ? &external : NULL};
    VkResult result =
        next->GetPhysicalDeviceImageFormatProperties2(device->physical, info, &answer);
    *limits = answer.imageFormatProperties;
    query->compatible_types = external.externalMemoryProperties.compatibleHandleTypes;
    return result;
}

// The driver chooses among the modifiers, so one that is supported will do.
static VkResult ask_each_modifier(const Device *device, Query *query, const VkImageCreateInfo *info,
                                  VkImageFormatProperties *limits)
{
    query->modifier.sharingMode = info->sharingMode;
    if (info->sharingMode == VK_SHARING_MODE_CONCURRENT) {
        query->modifier.queueFamilyIndexCount = info->queueFamilyIndexCount;
        query->modifier.pQueueFamilyIndices = info->pQueueFamilyIndices;
    }
    add_link(query, &query->modifier);
    VkResult result = VK_ERROR_FORMAT_NOT_SUPPORTED;
    for (uint32_t i = 0; i < query->modifier_count && result == VK_ERROR_FORMAT_NOT_SUPPORTED;
         i++) {
        query->modifier.drmFormatModifier = query->modifiers[i];
        result = ask(device, query, limits);
    }
    return result;
}

// Asks about the handle type in `types`, unless that is 0, and leaves those that go with it there.
static ImageSupport support_with(const Device *device, const VkImageCreateInfo *info,
                                 VkImageFormatProperties *limits,
                                 VkExternalMemoryHandleTypeFlags *types)
{
    Query query = {
        .info = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2, NULL, info->format,
                 info->imageType, info->tiling, info->usage, info->flags},
        .formats = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO},
        .stencil = {VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO},
        .external = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO},
        .modifier = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT},
    };
    FOR_EACH_LINK (link, info->pNext) {
        if (!read_link(&query, link))
            return IMAGE_SUPPORT_UNKNOWN;
    }
    if (info->format == VK_FORMAT_UNDEFINED)
        return IMAGE_UNSUPPORTED;
    if (*types)
        query.external.handleType = *types;
    VkResult result = info->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT
                          ? ask_each_modifier(device, &query, info, limits)
                          : ask(device, &query, limits);
    *types = query.compatible_types;
    if (result == VK_SUCCESS)
        return IMAGE_SUPPORTED;
    // Some drivers overlook that with this flag a view's format may provide the usage.
    bool extended = info->flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
    return result == VK_ERROR_FORMAT_NOT_SUPPORTED && !extended ? IMAGE_UNSUPPORTED
                                                                : IMAGE_SUPPORT_UNKNOWN;
}

ImageSupport image_support(const Device *device, const VkImageCreateInfo *info,
                           VkImageFormatProperties *limits)
{
    return support_with(device, info, limits, &(VkExternalMemoryHandleTypeFlags){0});
}

bool image_handle_types_go_together(const Device *device, const VkImageCreateInfo *info)
{
    const VkExternalMemoryImageCreateInfo *external =
        CHAINED(info, VkExternalMemoryImageCreateInfo);
    VkExternalMemoryHandleTypeFlags wanted = external ? external->handleTypes : 0;
    if (!(wanted & (wanted - 1)))
        return true;
    FOR_EACH_BIT (bit, wanted) {
        VkExternalMemoryHandleTypeFlags types = 1U << bit;
        ImageSupport support = support_with(device, info, &(VkImageFormatProperties){0}, &types);
        if (support == IMAGE_SUPPORT_UNKNOWN || (support == IMAGE_SUPPORTED && !(wanted & ~types)))
            return true;
    }
    return false;
}
