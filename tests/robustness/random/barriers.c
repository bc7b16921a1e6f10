// Barriers and events, in both their forms.
#include "robustness/random/program.h"

typedef struct {
    VkPipelineStageFlags stages;
    VkAccessFlags access;
} Scope;

static Scope some_scope(void)
{
    static const Scope scopes[] = {
        {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT},
        {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT},
        {VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_READ_BIT},
        {VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
        {VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, 0},
    };
    Scope scope = scopes[below(COUNT_OF(scopes))];
    return (Scope){FLAGS(scope.stages), FLAGS(scope.access)};
}

// Two equal families transfer nothing, whichever they are.
static uint32_t family_of_no_transfer(bool is_named)
{
    return NUMBER(is_named ? TEST_FAMILY_GRAPHICS : VK_QUEUE_FAMILY_IGNORED);
}

static VkImageSubresourceRange range_of(Span span)
{
    bool reaches_end = span.first_level + span.levels == span.image->levels && one_in(2);
    return (VkImageSubresourceRange){FLAGS(aspect_of_variant(span.image->variant)),
                                     NUMBER(span.first_level),
                                     NUMBER(reaches_end ? VK_REMAINING_MIP_LEVELS : span.levels),
                                     NUMBER(span.first_layer), NUMBER(span.layers)};
}

void record_transitions(Thing *commands, uint32_t count, const Transition *transitions)
{
    Scope before = some_scope();
    Scope after = some_scope();
    bool names_family = one_in(4);
    VkImageMemoryBarrier barriers[MOST_SUBRESOURCES];
    VkImageMemoryBarrier2 barriers2[MOST_SUBRESOURCES];
    for (uint32_t i = 0; i < count; i++) {
        VkImageMemoryBarrier barrier = {STYPE(IMAGE_MEMORY_BARRIER),
                                        NULL,
                                        before.access,
                                        after.access,
                                        CHOICE(transitions[i].from),
                                        CHOICE(transitions[i].to),
                                        family_of_no_transfer(names_family),
                                        family_of_no_transfer(names_family),
                                        use(commands, transitions[i].span.image),
                                        range_of(transitions[i].span)};
        barriers[i] = barrier;
        barriers2[i] = (VkImageMemoryBarrier2){STYPE(IMAGE_MEMORY_BARRIER_2),
                                               NULL,
                                               before.stages,
                                               before.access,
                                               after.stages,
                                               after.access,
                                               barrier.oldLayout,
                                               barrier.newLayout,
                                               barrier.srcQueueFamilyIndex,
                                               barrier.dstQueueFamilyIndex,
                                               barrier.image,
                                               barrier.subresourceRange};
    }
    VkDependencyInfo info = {STYPE(DEPENDENCY_INFO), .dependencyFlags = FLAGS(0),
                             .imageMemoryBarrierCount = LENGTH(count), barriers2};
    if (one_in(2))
        CALL(vkCmdPipelineBarrier2(commands->handle, &info));
    else
        CALL(vkCmdPipelineBarrier(commands->handle, before.stages, after.stages,
                                  info.dependencyFlags, 0, NULL, 0, NULL,
                                  info.imageMemoryBarrierCount, barriers));
}

void record_buffer_barrier(Thing *commands)
{
    Scope before = some_scope();
    Scope after = some_scope();
    VkBufferMemoryBarrier barrier = {STYPE(BUFFER_MEMORY_BARRIER),
                                     NULL,
                                     before.access,
                                     after.access,
                                     family_of_no_transfer(false),
                                     family_of_no_transfer(false),
                                     use(commands, need_buffer(VK_BUFFER_USAGE_TRANSFER_DST_BIT)),
                                     NUMBER(ONE_OF(0, 512)),
                                     NUMBER(ONE_OF(512, VK_WHOLE_SIZE))};
    CALL(vkCmdPipelineBarrier(commands->handle, before.stages, after.stages, FLAGS(0), 0, NULL, 1,
                              &barrier, 0, NULL));
}

static Thing *new_event(void)
{
    VkEventCreateInfo info = {STYPE(EVENT_CREATE_INFO), .flags = FLAGS(0)};
    Thing *event = add_thing(KIND_EVENT, 0);
    CREATE(event, vkCreateEvent, &info);
    return event;
}

// Each wait follows a set of its event, since a driver would be right to wait for ever otherwise.
void record_event(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    VkEvent event = use(commands, new_event());
    Scope before = some_scope();
    Scope after = some_scope();
    VkMemoryBarrier barrier = {STYPE(MEMORY_BARRIER), NULL, before.access, after.access};
    VkMemoryBarrier2 barrier2 = {STYPE(MEMORY_BARRIER_2), NULL,         before.stages,
                                 before.access,           after.stages, after.access};
    VkDependencyInfo info = {STYPE(DEPENDENCY_INFO), .memoryBarrierCount = 1, &barrier2};
    if (one_in(2)) {
        ONCE(vkCmdSetEvent2(handle, event, &info));
        CALL(vkCmdWaitEvents2(handle, LENGTH(1), &event, &info));
    } else {
        ONCE(vkCmdSetEvent(handle, event, before.stages));
        CALL(vkCmdWaitEvents(handle, LENGTH(1), &event, FLAGS(before.stages), after.stages, 1,
                             &barrier, 0, NULL, 0, NULL));
    }
    CALL(vkCmdResetEvent(handle, event, FLAGS(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)));
}
