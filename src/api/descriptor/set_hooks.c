// Descriptor pools and sets, and the commands that update sets.
#include "api/descriptor/set_checks.h"
#include "generated/hooks.h"

VkResult hook_CreateDescriptorPool(Call *call, VkDevice device,
                                   const VkDescriptorPoolCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkDescriptorPool *handle)
{
    if (!allowed(call, check_descriptor_pool(&call->check, info)))
        return REFUSED;
    CREATED(call, DescriptorPool)->flags = info->flags;
    CREATED(call, DescriptorPool)->base.only_resets =
        !(info->flags & VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT);
    return next_CreateDescriptorPool(call, device, info, allocator, handle);
}

VkResult hook_ResetDescriptorPool(Call *call, VkDevice device, VkDescriptorPool handle,
                                  VkDescriptorPoolResetFlags flags)
{
    DescriptorPool *pool = FIND(call->check.device, DescriptorPool, handle);
    if (!allowed(call, check_pool_reset(&call->check, pool)))
        return REFUSED;
    if (call->injected)
        return call->injected;
    // First, since another thread may get these handles the moment that the driver frees them.
    pool_clear(call->check.device, &pool->base);
    return next_ResetDescriptorPool(call, device, handle, flags);
}

VkResult hook_AllocateDescriptorSets(Call *call, VkDevice device,
                                     const VkDescriptorSetAllocateInfo *info,
                                     VkDescriptorSet *handles)
{
    Device *owner = call->check.device;
    if (!allowed(call, check_allocate_sets(&call->check, info)))
        return REFUSED;
    for (uint32_t i = 0; i < info->descriptorSetCount; i++) {
        if (!descriptor_set_init(CREATED_AT(call, DescriptorSet, i),
                                 FIND(owner, DescriptorSetLayout, info->pSetLayouts[i]),
                                 chained_variable_count(info, i)))
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    return next_AllocateDescriptorSets(call, device, info, handles);
}

GUARDED_BY_HAND(vkFreeDescriptorSets, descriptorPool);

VkResult hook_FreeDescriptorSets(Call *call, VkDevice device, VkDescriptorPool pool, uint32_t count,
                                 const VkDescriptorSet *handles)
{
    if (count && !allowed(call, guard_pointer(&call->check, handles, "pDescriptorSets")))
        return REFUSED;
    if (call->injected)
        return call->injected;
    for (uint32_t i = 0; i < count; i++)
        free_pooled(call, KIND_DescriptorSet, (uint64_t)pool, (uint64_t)handles[i],
                    ELEMENT("pDescriptorSets", i));
    return batch_result(call, VK_SUCCESS);
}

// Acts on the check of one update, and notes on the set if it will not be recorded.
ALWAYS_INLINE Verdict judge_update(Call *call, Outcome outcome, DescriptorSet *set,
                                   uint32_t binding)
{
    Verdict verdict = judge(call, outcome);
    if (UNLIKELY(verdict == VERDICT_REFUSE) && set)
        descriptor_set_note_refusal(set, binding, call->refusal);
    else if (UNLIKELY(verdict == VERDICT_BLIND) && set)
        set->untracked = true;
    return verdict;
}

ALWAYS_INLINE Outcome check_write_at(Check *c, const VkWriteDescriptorSet *writes, uint32_t index,
                                     DescriptorSet **set)
{
    WITHIN(c, check_set_write(c, &writes[index], set), "pDescriptorWrites[%u]", index);
    return FINE;
}

static Outcome check_copy_at(Check *c, const VkCopyDescriptorSet *copies, uint32_t index,
                             DescriptorSet **set)
{
    WITHIN(c, check_set_copy(c, &copies[index], set), "pDescriptorCopies[%u]", index);
    return FINE;
}

// These two return whether the item is to reach the driver.
ALWAYS_INLINE bool take_write(Call *call, const VkWriteDescriptorSet *writes, uint32_t index)
{
    DescriptorSet *set = NULL;
    Outcome outcome = check_write_at(&call->check, writes, index, &set);
    Verdict verdict = judge_update(call, outcome, set, writes[index].dstBinding);
    if (verdict == VERDICT_PASS && writes[index].descriptorCount) {
        DescriptorWrite write = descriptor_write_of(&writes[index]);
        descriptor_set_write(set, call->check.device, &write);
    }
    return verdict != VERDICT_REFUSE;
}

static OUT_OF_LINE bool take_copy(Call *call, const VkCopyDescriptorSet *copies, uint32_t index)
{
    const VkCopyDescriptorSet *copy = &copies[index];
    DescriptorSet *set = NULL;
    Outcome outcome = check_copy_at(&call->check, copies, index, &set);
    Verdict verdict = judge_update(call, outcome, set, copy->dstBinding);
    if (verdict == VERDICT_PASS && copy->descriptorCount)
        descriptor_set_copy(set, call->check.device,
                            FIND(call->check.device, DescriptorSet, copy->srcSet), copy);
    return verdict != VERDICT_REFUSE;
}

GUARDED_BY_HAND(vkUpdateDescriptorSets, pDescriptorWrites);
GUARDED_BY_HAND(vkUpdateDescriptorSets, pDescriptorCopies);

// The runs between refused items go down in order, so nothing needs to be copied.
void hook_UpdateDescriptorSets(Call *call, VkDevice device, uint32_t write_count,
                               const VkWriteDescriptorSet *writes, uint32_t copy_count,
                               const VkCopyDescriptorSet *copies)
{
    Check *c = &call->check;
    if (!allowed(call, THEN(write_count ? guard_pointer(c, writes, "pDescriptorWrites") : FINE,
                            copy_count ? guard_pointer(c, copies, "pDescriptorCopies") : FINE)))
        return;
    uint32_t first_write = 0;
    for (uint32_t i = 0; i < write_count; i++) {
        if (LIKELY(take_write(call, writes, i)))
            continue;
        if (i > first_write)
            next_UpdateDescriptorSets(call, device, i - first_write, writes + first_write, 0, NULL);
        first_write = i + 1;
    }
    write_count -= first_write;
    writes = write_count ? writes + first_write : NULL;

    uint32_t first_copy = 0;
    for (uint32_t i = 0; i < copy_count; i++) {
        if (LIKELY(take_copy(call, copies, i)))
            continue;
        if (write_count || i > first_copy)
            next_UpdateDescriptorSets(call, device, write_count, writes, i - first_copy,
                                      copies + first_copy);
        write_count = 0;
        first_copy = i + 1;
    }
    copy_count -= first_copy;
    if (write_count || copy_count)
        next_UpdateDescriptorSets(call, device, write_count, writes, copy_count,
                                  copy_count ? copies + first_copy : NULL);
}

VkResult hook_CreateDescriptorUpdateTemplate(Call *call, VkDevice device,
                                             const VkDescriptorUpdateTemplateCreateInfo *info,
                                             const VkAllocationCallbacks *allocator,
                                             VkDescriptorUpdateTemplate *handle)
{
    if (!allowed(call, check_update_template(&call->check, info)))
        return REFUSED;
    if (!update_template_init(CREATED(call, DescriptorUpdateTemplate), call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return next_CreateDescriptorUpdateTemplate(call, device, info, allocator, handle);
}

GUARDED_BY_HAND(vkUpdateDescriptorSetWithTemplate, descriptorUpdateTemplate);

void hook_UpdateDescriptorSetWithTemplate(Call *call, VkDevice device, VkDescriptorSet set_handle,
                                          VkDescriptorUpdateTemplate handle, const void *data)
{
    Device *owner = call->check.device;
    DescriptorSet *set = FIND(owner, DescriptorSet, set_handle);
    Outcome outcome = check_template_update(&call->check, set, handle, data);
    Verdict verdict = judge_update(call, outcome, set, EVERY_BINDING);
    if (verdict == VERDICT_REFUSE)
        return;
    const DescriptorUpdateTemplate *update = FIND(owner, DescriptorUpdateTemplate, handle);
    for (uint32_t i = 0; verdict == VERDICT_PASS && i < update->entry_count; i++) {
        DescriptorWrite write = descriptor_write_of_entry(&update->entries[i], data);
        descriptor_set_write(set, owner, &write);
    }
    next_UpdateDescriptorSetWithTemplate(call, device, set_handle, handle, data);
}

// The app may now write the descriptors through the pointer.
void hook_GetDescriptorSetHostMappingVALVE(Call *call, VkDevice device, VkDescriptorSet set,
                                           void **data)
{
    FIND(call->check.device, DescriptorSet, set)->untracked = true;
    check_note_unchecked(&call->check, UNCHECKED_NOT_FOLLOWED);
    next_GetDescriptorSetHostMappingVALVE(call, device, set, data);
}
