#include "api/memory/memory.h"

#include "core/device.h"
#include "registry/structures.h"

static Dedication dedication_of(VkImage image, VkBuffer buffer)
{
    return image ? (Dedication){KIND_Image, (uint64_t)image}
                 : (Dedication){KIND_Buffer, (uint64_t)buffer};
}

Dedication memory_dedication(const VkMemoryAllocateInfo *info)
{
    const VkMemoryDedicatedAllocateInfo *core = CHAINED(info, VkMemoryDedicatedAllocateInfo);
    const VkDedicatedAllocationMemoryAllocateInfoNV *vendor =
        CHAINED(info, VkDedicatedAllocationMemoryAllocateInfoNV);
    if (core && (core->image || core->buffer))
        return dedication_of(core->image, core->buffer);
    return vendor ? dedication_of(vendor->image, vendor->buffer) : (Dedication){0};
}

// Structure types that older headers lack.
enum {
    IMPORT_NATIVE_BUFFER_OHOS = 1000452003,
    IMPORT_SCREEN_BUFFER_QNX = 1000529002,
    IMPORT_METAL_HANDLE = 1000602000,
};

bool memory_is_imported(const VkMemoryAllocateInfo *info)
{
    FOR_EACH_LINK (link, info->pNext) {
        switch ((int)link->sType) {
        case VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR:
            if (((const VkImportMemoryFdInfoKHR *)link)->handleType)
                return true;
            break;
        case VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT:
            if (((const VkImportMemoryHostPointerInfoEXT *)link)->handleType)
                return true;
            break;
        case VK_STRUCTURE_TYPE_IMPORT_ANDROID_HARDWARE_BUFFER_INFO_ANDROID:
        case VK_STRUCTURE_TYPE_IMPORT_MEMORY_BUFFER_COLLECTION_FUCHSIA:
        case VK_STRUCTURE_TYPE_IMPORT_MEMORY_WIN32_HANDLE_INFO_KHR:
        case VK_STRUCTURE_TYPE_IMPORT_MEMORY_WIN32_HANDLE_INFO_NV:
        case VK_STRUCTURE_TYPE_IMPORT_MEMORY_ZIRCON_HANDLE_INFO_FUCHSIA:
        case VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT:
        case IMPORT_NATIVE_BUFFER_OHOS:
        case IMPORT_SCREEN_BUFFER_QNX:
        case IMPORT_METAL_HANDLE:
            return true;
        default:
            break;
        }
    }
    return false;
}

bool memory_is_exported(const VkMemoryAllocateInfo *info)
{
    const VkExportMemoryAllocateInfo *core = CHAINED(info, VkExportMemoryAllocateInfo);
    const VkExportMemoryAllocateInfoNV *vendor = CHAINED(info, VkExportMemoryAllocateInfoNV);
    return (core && core->handleTypes) || (vendor && vendor->handleTypes);
}

static VkExternalMemoryHandleTypeFlags imported_type(const VkMemoryAllocateInfo *info)
{
    const VkImportMemoryFdInfoKHR *file = CHAINED(info, VkImportMemoryFdInfoKHR);
    const VkImportMemoryHostPointerInfoEXT *host = CHAINED(info, VkImportMemoryHostPointerInfoEXT);
    return (file ? file->handleType : 0) | (host ? host->handleType : 0);
}

static uint32_t instances_of(const Device *device, uint32_t heap,
                             const VkMemoryAllocateFlagsInfo *flags)
{
    uint32_t count = MIN(device->physical_device_count, 32);
    if (count == 1 || !(device->memory.memoryHeaps[heap].flags & VK_MEMORY_HEAP_MULTI_INSTANCE_BIT))
        return 0;
    return flags && flags->flags & VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT ? flags->deviceMask
                                                                      : UINT32_MAX >> (32 - count);
}

void memory_init(DeviceMemory *memory, Device *device, const VkMemoryAllocateInfo *info)
{
    const VkMemoryType *type = &device->memory.memoryTypes[info->memoryTypeIndex];
    Dedication dedication = memory_dedication(info);
    const VkMemoryAllocateFlagsInfo *flags = CHAINED(info, VkMemoryAllocateFlagsInfo);
    const VkExportMemoryAllocateInfo *exported = CHAINED(info, VkExportMemoryAllocateInfo);
    memory->flags = flags ? flags->flags : 0;
    memory->exported_as = exported ? exported->handleTypes : 0;
    memory->instances = instances_of(device, type->heapIndex, flags);
    memory->imported_as = imported_type(info);
    memory->size = info->allocationSize ? info->allocationSize : MEMORY_SIZE_UNKNOWN;
    memory->type = info->memoryTypeIndex;
    memory->heap = type->heapIndex;
    memory->properties = type->propertyFlags;
    memory->dedicated_to = object_ref(device_lookup(device, dedication.kind, dedication.handle));
}

void memory_refund(DeviceMemory *memory, Device *device)
{
    if (memory->charged)
        atomic_fetch_sub(&device->charged[memory->heap], memory->charged);
    memory->charged = 0;
}
