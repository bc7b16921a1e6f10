#include "call/answers.h"

#include "registry/structures.h"

#include <string.h>

void answer_blank_chain(void *first)
{
    FOR_EACH_LINK (link, first) {
        size_t size = structure_size(link->sType);
        if (size)
            memset((void *)(link + 1), 0, size - sizeof *link);
    }
}

void answer_memory_requirements(const Device *device, VkMemoryRequirements *requirements)
{
    *requirements = (VkMemoryRequirements){
        .size = 256,
        .alignment = 256,
        .memoryTypeBits = (uint32_t)((UINT64_C(1) << device->memory.memoryTypeCount) - 1),
    };
}

void answer_present(const VkPresentInfoKHR *info, VkResult result)
{
    for (uint32_t i = 0; info && info->pResults && i < info->swapchainCount; i++)
        info->pResults[i] = result;
}
