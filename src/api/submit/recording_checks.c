#include "api/submit/recording_checks.h"

#include "api/command_buffer/use_checks.h"
#include "api/device/label_checks.h"
#include "api/image/image.h"
#include "api/query/progress_checks.h"
#include "api/render_pass/suspension_checks.h"
#include "api/submit/layout_plan.h"
#include "api/submit/submit_webgpu.h"
#include "api/swapchain/swapchain.h"
#include "queue/in_use.h"

static Outcome check_submittable(Check *c, const Queue *queue, const CommandBuffer *commands)
{
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE, commands->device == c->device,
           "%s belongs to another device", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY,
            VUID("00075 03890") "%s is a secondary command buffer", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_INITIAL,
            VUID("00070 03874") "%s has not been recorded", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_RECORDING,
            VUID("00070 03874") "%s has not been ended", LABEL(commands));
    REQUIRE(c, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_INVALID,
            VUID("00070 03874") "%s is invalid, since vkEndCommandBuffer failed", LABEL(commands));
    REQUIRE(c, SUBMIT_QUEUE_FAMILY, commands->queue_family == queue->family,
            VUID("00074 03878") "%s is for queue family %u, and the queue is of family %u",
            LABEL(commands), commands->queue_family, queue->family);
    return FINE;
}

static Outcome check_runnable(Check *c, Submission *plan, const CommandBuffer *commands)
{
    REQUIRE_AS(
        c, POLICY_IF_ASKED, SUBMIT_EXECUTABLE, commands->lifecycle != LIFECYCLE_SPENT,
        VUID("00070 03874") "%s was begun with ONE_TIME_SUBMIT and has been submitted before",
        NAME(commands));
    if (commands->recording.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)
        return FINE;
    void **listed = ref_map_place(&plan->planned, &plan->arena, REF(commands));
    if (!listed)
        return check_out_of_memory(c);
    REQUIRE(c, SUBMIT_NOT_PENDING, !*listed,
            VUID("00071 00073 03875 03877") "%s is submitted twice, and lacks SIMULTANEOUS_USE",
            NAME(commands));
    *listed = plan;
    REQUIRE_UNUSED(
        c, SUBMIT_NOT_PENDING, commands,
        VUID("00071 00073 03875 03877") "%s is still executing, and lacks SIMULTANEOUS_USE",
        NAME(commands));
    return FINE;
}

// A descriptor set is not looked at, since it may hold all images of a swapchain, for a shader that
// picks the acquired one.
static Outcome check_acquired(Check *c, const Object *object)
{
    if (object->kind != KIND_Image) {
        FOR_EACH_RELIANCE (ref, object)
            TRY(ref_get(ref) ? check_acquired(c, ref_address(ref)) : FINE);
        return FINE;
    }
    const Image *image = (const Image *)object;
    const SwapchainKHR *swapchain = DEREF(SwapchainKHR, image_swapchain(image));
    if (!swapchain || object->duplicates || image->swapchain_index >= swapchain->image_count)
        return FINE;
    REQUIRE_AS(c, POLICY_IF_ASKED, SWAPCHAIN_IMAGE_ACQUIRED,
               swapchain->images[image->swapchain_index].acquired,
               "it uses %s, image %u of %s, which is not acquired", NAME(image),
               image->swapchain_index, NAME(swapchain));
    return FINE;
}

static Outcome check_updatable(Check *c, BatchEntry *entry, const CommandBuffer *commands,
                               const Use *use)
{
    const DescriptorSet *set = (const DescriptorSet *)ref_address(use->ref);
    const SetNeeds *needs = set_use_needs(c->device, use->detail);
    TRY(check_set_whole(c, (Blame){RULE_BIND_DESCRIPTORS_VALID, "", &commands->base.object}, set,
                        needs, true));
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, needs,
                         set->untracked ? 0 : DESCRIPTORS_UPDATABLE) {
        entry->stamp_at_once = true;
        TRY_PORTABILITY(c, check_portable_resource(c, access_resource(&access)));
    }
    return FINE;
}

static Outcome check_recording(Check *c, Submission *plan, BatchEntry *entry,
                               const CommandBuffer *commands);

static Outcome check_watched(Check *c, Submission *plan, BatchEntry *entry,
                             const CommandBuffer *commands, const Use *use)
{
    const Object *object = ref_get(use->ref);
    switch (object ? object->kind : KIND_COUNT) {
    case KIND_COUNT:
        return FINE;
    case KIND_CommandBuffer:
        TRY(check_secondary_unchanged(
            c, (Blame){RULE_SUBMIT_EXECUTABLE, "", &commands->base.object}, use));
        TRY(check_still_executor(c, commands, use));
        return use_secondary(use) ? check_recording(c, plan, entry, use_secondary(use)) : FINE;
    case KIND_DescriptorSet:
        return check_updatable(c, entry, commands, use);
    case KIND_Event:
        return check_portable_event(c, object);
    default:
        return check_acquired(c, object);
    }
}

static Outcome check_unwatched(Check *c, const CommandBuffer *commands, MappedBuffers *mapped)
{
    TRY(check_uses_whole(c, (Blame){RULE_SUBMIT_OBJECTS_ALIVE, "", &commands->base.object},
                         commands));
    return PORTABILITY(c, check_portable_uses(c, commands, mapped));
}

// A recording remembers that a submit found all its uses in order, under the sum of the counts that
// could change that. So the cost of submitting it again does not grow with what it uses. Beside the
// sum it keeps how many mapped buffers it has, which is all that a further submit needs to count.
enum {
    VERDICT_NUMBER_LIMIT = 1 << 20
};

static Outcome check_recording(Check *c, Submission *plan, BatchEntry *entry,
                               const CommandBuffer *commands)
{
    TRY(check_runnable(c, plan, commands));
    _Atomic uint64_t *verdict = (_Atomic uint64_t *)&commands->recording.verdict;
    uint64_t key =
        (recording_changes(c->device) + c->device->changes.mappings + 1) * VERDICT_NUMBER_LIMIT;
    uint64_t difference = key ^ *verdict;
    MappedBuffers mapped = {difference < VERDICT_NUMBER_LIMIT ? (uint32_t)difference : 0};
    if (difference >= VERDICT_NUMBER_LIMIT) {
        bool faultless = false;
        TRY_FAULTLESS(c, faultless, check_unwatched(c, commands, &mapped));
        entry->stamp_at_once |= mapped.met_unused;
        if (faultless && !mapped.met_unused && mapped.repeats < VERDICT_NUMBER_LIMIT)
            *verdict = key | mapped.repeats;
    }
    if (mapped.repeats)
        report_count(c->device->report, RULE_SUBMIT_BUFFERS_UNMAPPED, mapped.repeats);
    FOR_EACH_WATCHED (watched, commands)
        TRY(check_watched(c, plan, entry, commands, &commands->uses.items[watched->index]));
    return FINE;
}

static Outcome check_entry(Check *c, Submission *plan, BatchEntry *entry,
                           const CommandBuffer *commands)
{
    TRY(check_submittable(c, plan->queue, commands));
    TRY(check_recording(c, plan, entry, commands));
    REQUIRE(c, SUBMIT_ONCE, !commands->recording.submitted,
            "this recording of %s has been submitted before", NAME(commands));
    return FINE;
}

static Outcome check_batch(Check *c, Submission *plan, const Batch *batch, uint64_t *open_labels)
{
    Doubts doubts = 0;
    for (uint32_t i = 0; i < batch->entry_count; i++) {
        const CommandBuffer *commands = batch->records[i];
        if (commands->lifecycle == LIFECYCLE_INVALID && commands->error)
            return check_inherit(c, commands->error, "pCommandBuffers[%u] %s is invalid", i,
                                 LABEL(commands));
        WITHIN(c, check_entry(c, plan, &batch->entries[i], commands), "pCommandBuffers[%u]", i);
        TRY(check_labels_at_submit(c, commands, open_labels));
        doubts |= command_buffer_doubts(commands);
    }
    return doubts & DOUBT_PASS ? FINE : check_suspension(c, batch->records, batch->entry_count);
}

Outcome plan_command_buffers(Check *c, Submission *plan)
{
    uint64_t open_labels = plan->queue->open_labels;
    uint32_t index = 0;
    FOR_EACH_BATCH (batch, plan->first) {
        if (plan->first->next)
            WITHIN(c, check_batch(c, plan, batch, &open_labels), "pSubmits[%u]", index);
        else
            TRY(check_batch(c, plan, batch, &open_labels));
        index++;
    }
    TRY(check_queries_at_submit(c, plan));
    TRY(plan_layouts(c, plan));
    const Queue *first_used = c->device->progress->first_used;
    REQUIRE(c, SUBMIT_SINGLE_QUEUE, !first_used || first_used == plan->queue,
            "work has already gone to another queue, %s", LABEL(first_used));
    return FINE;
}
