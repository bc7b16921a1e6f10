#include "api/submit/option_checks.h"

#include "api/barrier/barrier_checks.h"
#include "api/barrier/mask_checks.h"
#include "queue/sync.h"

static Outcome check_stages(Check *c, const Queue *queue, const char *vuids, const char *member,
                            VkPipelineStageFlags2 stages)
{
    VkQueueFlags capabilities = c->device->queue_families[queue->family].queueFlags;
    VkPipelineStageFlags2 missing = stages & ~stages_of_queue(capabilities);
    REQUIRE(c, SUBMIT_OPTIONS, !missing, "%s%s holds %s, but queue family %u has only %s", vuids,
            member, STAGE_NAMES(missing), queue->family, ENUM_NAME(VkQueueFlagBits, capabilities));
    return check_stage_features(c, member, stages);
}

static Outcome check_device_index(Check *c, uint32_t index)
{
    REQUIRE(c, SUBMIT_OPTIONS, index < c->device->physical_device_count,
            VUID("00085 03888 03889") "the device index is %u, but the group has %u devices", index,
            c->device->physical_device_count);
    return FINE;
}

static Outcome check_device_mask(Check *c, uint32_t mask)
{
    REQUIRE(c, SUBMIT_OPTIONS, !((uint64_t)mask >> c->device->physical_device_count),
            VUID("00086 03891") "the device mask is 0x%x, but the group has %u devices", mask,
            c->device->physical_device_count);
    return FINE;
}

static Outcome check_queue_protection(Check *c, const Queue *queue, bool is_protected)
{
    REQUIRE(c, SUBMIT_OPTIONS, !is_protected || queue->flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT,
            VUID("06447 06448") "the submit is protected, but %s is not", NAME(queue));
    return FINE;
}

static Outcome check_work_protection(Check *c, VkCommandBuffer handle, bool is_protected)
{
    const CommandBuffer *commands = FIND(c->device, CommandBuffer, (uintptr_t)handle);
    if (!commands || !object_is_described(&commands->base.object))
        return FINE;
    REQUIRE(c, SUBMIT_OPTIONS,
            is_protected == !!(commands->pool_flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT),
            "%sthe submit is %sprotected, unlike %s",
            is_protected ? VUID("03886 04148") : VUID("03887 04120"), is_protected ? "" : "un",
            NAME(commands));
    return FINE;
}

static Outcome check_group_count(Check *c, const char *vuids, const char *member, uint32_t chained,
                                 uint32_t own)
{
    // Mesa reads an element for each of the submit's own.
    REQUIRE_ID(c, chained < own ? RULE_DEVICE_STRUCT_WELL_FORMED : RULE_SUBMIT_OPTIONS,
               chained == own, "%s%s is %u, but %u in VkDeviceGroupSubmitInfo", vuids, member, own,
               chained);
    return FINE;
}

static Outcome check_group(Check *c, const VkSubmitInfo *info, const VkDeviceGroupSubmitInfo *group)
{
    TRY(check_group_count(c, VUID("00082"), "waitSemaphoreCount", group->waitSemaphoreCount,
                          info->waitSemaphoreCount));
    TRY(check_group_count(c, VUID("00083"), "commandBufferCount", group->commandBufferCount,
                          info->commandBufferCount));
    TRY(check_group_count(c, VUID("00084"), "signalSemaphoreCount", group->signalSemaphoreCount,
                          info->signalSemaphoreCount));
    for (uint32_t i = 0; i < group->waitSemaphoreCount; i++)
        WITHIN(c, check_device_index(c, group->pWaitSemaphoreDeviceIndices[i]),
               "pWaitSemaphoreDeviceIndices[%u]", i);
    for (uint32_t i = 0; i < group->commandBufferCount; i++)
        WITHIN(c, check_device_mask(c, group->pCommandBufferDeviceMasks[i]),
               "pCommandBufferDeviceMasks[%u]", i);
    for (uint32_t i = 0; i < group->signalSemaphoreCount; i++)
        WITHIN(c, check_device_index(c, group->pSignalSemaphoreDeviceIndices[i]),
               "pSignalSemaphoreDeviceIndices[%u]", i);
    return FINE;
}

static bool is_timeline(Device *device, VkSemaphore handle)
{
    const Semaphore *semaphore = FIND(device, Semaphore, handle);
    return semaphore && semaphore->timeline;
}

// A timeline that gets no value at all is found when its wait or signal is planned.
static Outcome check_value_count(Check *c, bool of_waits, uint32_t values, uint32_t count,
                                 const VkSemaphore *semaphores)
{
    bool has_timeline = false;
    for (uint32_t i = 0; values != count && semaphores && i < MIN(values, count); i++)
        has_timeline |= is_timeline(c->device, semaphores[i]);
    REQUIRE(c, SUBMIT_OPTIONS, !has_timeline, "%s%u values are chained for %u %s",
            of_waits ? VUID("03240") : VUID("03241"), values, count,
            of_waits ? "waits" : "signals");
    return FINE;
}

static Outcome check_batch(Check *c, const Queue *queue, const VkSubmitInfo *info)
{
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++) {
        VkPipelineStageFlags stages = info->pWaitDstStageMask[i];
        REQUIRE(c, SUBMIT_OPTIONS, !(stages & VK_PIPELINE_STAGE_HOST_BIT),
                VUID("00078") "pWaitDstStageMask[%u] holds the host stage", i);
        TRY(check_stages(c, queue, VUID("00066"), "pWaitDstStageMask", stages));
    }
    const VkProtectedSubmitInfo *protection = CHAINED(info, VkProtectedSubmitInfo);
    bool is_protected = protection && protection->protectedSubmit;
    TRY(check_queue_protection(c, queue, is_protected));
    for (uint32_t i = 0;
         (is_protected || c->device->features.protectedMemory) && i < info->commandBufferCount; i++)
        TRY(check_work_protection(c, info->pCommandBuffers[i], is_protected));
    const VkTimelineSemaphoreSubmitInfo *values = CHAINED(info, VkTimelineSemaphoreSubmitInfo);
    if (values) {
        TRY(check_value_count(c, true, values->waitSemaphoreValueCount, info->waitSemaphoreCount,
                              info->pWaitSemaphores));
        TRY(check_value_count(c, false, values->signalSemaphoreValueCount,
                              info->signalSemaphoreCount, info->pSignalSemaphores));
    }
    const VkDeviceGroupSubmitInfo *group = CHAINED(info, VkDeviceGroupSubmitInfo);
    return group ? check_group(c, info, group) : FINE;
}

Outcome check_submit_options(Check *c, const Queue *queue, uint32_t count,
                             const VkSubmitInfo *infos)
{
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_batch(c, queue, &infos[i]), "pSubmits[%u]", i);
    return FINE;
}

static Outcome check_operation(Check *c, const Queue *queue, const char *vuids,
                               const VkSemaphoreSubmitInfo *info)
{
    return THEN(check_stages(c, queue, vuids, "stageMask", info->stageMask),
                check_device_index(c, info->deviceIndex));
}

enum {
    WAITS_COMPARED = 64 // with each signal, which keeps a huge batch from costing its square
};

static Outcome check_above_waits(Check *c, const VkSubmitInfo2 *info,
                                 const VkSemaphoreSubmitInfo *signal)
{
    for (uint32_t i = 0; i < MIN(info->waitSemaphoreInfoCount, WAITS_COMPARED); i++) {
        const VkSemaphoreSubmitInfo *wait = &info->pWaitSemaphoreInfos[i];
        REQUIRE(c, SUBMIT_OPTIONS,
                wait->semaphore != signal->semaphore || signal->value > wait->value ||
                    !is_timeline(c->device, wait->semaphore),
                VUID("03881") "value (%" PRIu64 ") is not above the %" PRIu64
                              " that the batch waits for on the same semaphore",
                signal->value, wait->value);
    }
    return FINE;
}

static Outcome check_batch2(Check *c, const Queue *queue, const VkSubmitInfo2 *info)
{
    for (uint32_t i = 0; i < info->waitSemaphoreInfoCount; i++)
        WITHIN(c, check_operation(c, queue, VUID("03870"), &info->pWaitSemaphoreInfos[i]),
               "pWaitSemaphoreInfos[%u]", i);
    for (uint32_t i = 0; i < info->signalSemaphoreInfoCount; i++) {
        const VkSemaphoreSubmitInfo *signal = &info->pSignalSemaphoreInfos[i];
        WITHIN(c,
               THEN(check_operation(c, queue, VUID("03869"), signal),
                    check_above_waits(c, info, signal)),
               "pSignalSemaphoreInfos[%u]", i);
    }
    bool is_protected = info->flags & VK_SUBMIT_PROTECTED_BIT;
    TRY(check_queue_protection(c, queue, is_protected));
    for (uint32_t i = 0; i < info->commandBufferInfoCount; i++) {
        const VkCommandBufferSubmitInfo *work = &info->pCommandBufferInfos[i];
        WITHIN(c, check_device_mask(c, work->deviceMask), "pCommandBufferInfos[%u]", i);
        if (is_protected || c->device->features.protectedMemory)
            TRY(check_work_protection(c, work->commandBuffer, is_protected));
    }
    return FINE;
}

Outcome check_submit2_options(Check *c, const Queue *queue, uint32_t count,
                              const VkSubmitInfo2 *infos)
{
    TRY(check_synchronization2(c));
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_batch2(c, queue, &infos[i]), "pSubmits[%u]", i);
    return FINE;
}

// `compatible` is what the driver says goes with the type of this one bit.
static Outcome check_export(Check *c, const char *vuids, VkFlags types, uint32_t bit,
                            bool exportable, VkFlags compatible)
{
    REQUIRE(c, SUBMIT_SYNC_OPTIONS, exportable,
            "%shandleTypes has 0x%x, which the driver cannot export", vuids, 1U << bit);
    REQUIRE(c, SUBMIT_SYNC_OPTIONS, !exportable || !(types & ~(compatible | 1U << bit)),
            "%shandleTypes is 0x%x, but 0x%x goes only with 0x%x", vuids, types, 1U << bit,
            compatible);
    return FINE;
}

Outcome check_fence_options(Check *c, const VkFenceCreateInfo *info)
{
    const VkExportFenceCreateInfo *exported = CHAINED(info, VkExportFenceCreateInfo);
    PFN_vkGetPhysicalDeviceExternalFenceProperties ask =
        c->device->instance->next.GetPhysicalDeviceExternalFenceProperties;
    if (!exported || !ask || c->device->api_version < VK_API_VERSION_1_1)
        return FINE;
    FOR_EACH_BIT (bit, exported->handleTypes) {
        VkPhysicalDeviceExternalFenceInfo question = {
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_FENCE_INFO, NULL, 1U << bit};
        VkExternalFenceProperties answer = {VK_STRUCTURE_TYPE_EXTERNAL_FENCE_PROPERTIES};
        ask(c->device->physical, &question, &answer);
        TRY(check_export(c, VUID("01446"), exported->handleTypes, bit,
                         answer.externalFenceFeatures & VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT,
                         answer.compatibleHandleTypes));
    }
    return FINE;
}

Outcome check_semaphore_options(Check *c, const VkSemaphoreCreateInfo *info)
{
    const VkSemaphoreTypeCreateInfo *type = CHAINED(info, VkSemaphoreTypeCreateInfo);
    bool timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    REQUIRE(c, SUBMIT_SYNC_OPTIONS, !timeline || c->device->features.timelineSemaphore,
            VUID("03252") "a timeline needs the timelineSemaphore feature");
    REQUIRE(c, SUBMIT_SYNC_OPTIONS, !type || timeline || !type->initialValue,
            VUID("03279") "initialValue is %" PRIu64 ", but the semaphore is binary",
            type->initialValue);
    const VkExportSemaphoreCreateInfo *exported = CHAINED(info, VkExportSemaphoreCreateInfo);
    PFN_vkGetPhysicalDeviceExternalSemaphoreProperties ask =
        c->device->instance->next.GetPhysicalDeviceExternalSemaphoreProperties;
    if (!exported || !ask || c->device->api_version < VK_API_VERSION_1_1)
        return FINE;
    VkSemaphoreTypeCreateInfo of_timeline = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, NULL,
                                             VK_SEMAPHORE_TYPE_TIMELINE};
    FOR_EACH_BIT (bit, exported->handleTypes) {
        VkPhysicalDeviceExternalSemaphoreInfo question = {
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
            timeline ? &of_timeline : NULL, 1U << bit};
        VkExternalSemaphoreProperties answer = {VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES};
        ask(c->device->physical, &question, &answer);
        TRY(check_export(c, VUID("01124"), exported->handleTypes, bit,
                         answer.externalSemaphoreFeatures &
                             VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT,
                         answer.compatibleHandleTypes));
    }
    return FINE;
}
