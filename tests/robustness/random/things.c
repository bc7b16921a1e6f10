// The program's objects, and what each needs.
#include "robustness/random/program.h"

_Thread_local Program program;

void start_things(uint32_t thread)
{
    static Thing things[THREAD_COUNT][MAX_THINGS];
    for (uint32_t i = 0; i < program.thing_count; i++) {
        things[thread][i] = program.things[i];
        things[thread][i].borrowed = true;
    }
    program.things = things[thread];
}

bool holds(const ThingSet *set, const Thing *thing)
{
    return set->words[thing->number / 64] >> thing->number % 64 & 1;
}

void unite(ThingSet *set, const ThingSet *other)
{
    for (size_t i = 0; i < COUNT_OF(set->words); i++)
        set->words[i] |= other->words[i];
}

bool is_whole(const Thing *thing)
{
    for (uint32_t i = 0; i < program.thing_count; i++) {
        if (program.things[i].destroyed && holds(&thing->needs, &program.things[i]))
            return false;
    }
    return true;
}

void mark_needs(const Thing *thing, Quirk quirk)
{
    for (uint32_t i = 0; i < program.thing_count; i++) {
        if (holds(&thing->needs, &program.things[i]))
            program.things[i].quirks |= quirk;
    }
}

Thing *add_thing(Kind kind, uint32_t variant)
{
    ASSERT_LT(program.thing_count, MAX_THINGS - 1);
    Thing *thing = &program.things[program.thing_count];
    *thing = (Thing){kind, variant, .number = program.thing_count++};
    thing->needs.words[thing->number / 64] = UINT64_C(1) << thing->number % 64;
    return thing;
}

Thing *any_thing(Kind kind)
{
    Thing *chosen = NULL;
    for (uint32_t i = 0, seen = 0; i < program.thing_count; i++) {
        if (program.things[i].kind == kind && one_in(++seen))
            chosen = &program.things[i];
    }
    return chosen;
}

Thing *find_thing(Kind kind, uint32_t variant, VkFlags usage)
{
    Thing *chosen = NULL;
    for (uint32_t i = 0, seen = 0; i < program.thing_count; i++) {
        Thing *thing = &program.things[i];
        if (thing->kind == kind && thing->variant == variant && !(usage & ~thing->usage) &&
            !thing->spent && one_in(++seen))
            chosen = thing;
    }
    return chosen;
}

Thing *spoil_thing_at(Place place, int line, Thing *thing)
{
    if (!traced_mistake(place, 2, line))
        return thing;
    program.nothing = (Thing){thing->kind, .number = MAX_THINGS - 1, .destroyed = true};
    Thing *other = one_in(6) ? &program.nothing : any_thing(thing->kind);
    trace("  ! handle %p becomes %p%s\n", thing->handle, other->handle,
          other->destroyed ? ", which is dead" : "");
    return other;
}

void *add_need(Thing *user, const Thing *thing)
{
    unite(&user->needs, &thing->needs);
    return thing->handle;
}

void spend_users(const Thing *thing)
{
    for (uint32_t i = 0; i < program.thing_count; i++) {
        Thing *user = &program.things[i];
        user->spent |= user != thing && holds(&user->needs, thing);
    }
}

static void forget_thing(Thing *thing)
{
    thing->destroyed = thing->spent = true;
    spend_users(thing);
    bool has_members = thing->kind == KIND_COMMAND_POOL || thing->kind == KIND_DESCRIPTOR_POOL ||
                       thing->kind == KIND_SWAPCHAIN;
    for (uint32_t i = 0; has_members && i < program.thing_count; i++)
        program.things[i].destroyed |= program.things[i].parent == thing;
    // A dead command buffer's address may go to another thread's, and using it would be a race.
    for (uint32_t i = 0; program.has_company && i < program.thing_count; i++) {
        if (program.things[i].kind == KIND_COMMANDS && program.things[i].destroyed)
            program.things[i].handle = NULL;
    }
}

#define DESTROYED_BY(kind, command) \
    case KIND_##kind: \
        ONCE(command(program.device, thing->handle, NULL)); \
        break

void destroy_thing(Thing *thing)
{
    if (calls_are_halted() || thing->borrowed)
        return; // it stays for the clean-up
    // Lavapipe 22.3 touches a timeline after it has signalled the submit's fence, even with no
    // layer.
    if (thing->kind == KIND_TIMELINE && !program.test->on_test_driver && !program.has_ended)
        return;
    trace("%p: ", thing->handle);
    switch (thing->kind) {
        DESTROYED_BY(COMMAND_POOL, vkDestroyCommandPool);
        DESTROYED_BY(PIPELINE, vkDestroyPipeline);
        DESTROYED_BY(CACHE, vkDestroyPipelineCache);
        DESTROYED_BY(SHADER, vkDestroyShaderModule);
        DESTROYED_BY(PIPELINE_LAYOUT, vkDestroyPipelineLayout);
        DESTROYED_BY(TEMPLATE, vkDestroyDescriptorUpdateTemplate);
        DESTROYED_BY(DESCRIPTOR_POOL, vkDestroyDescriptorPool);
        DESTROYED_BY(SET_LAYOUT, vkDestroyDescriptorSetLayout);
        DESTROYED_BY(FRAMEBUFFER, vkDestroyFramebuffer);
        DESTROYED_BY(RENDER_PASS, vkDestroyRenderPass);
        DESTROYED_BY(SAMPLER, vkDestroySampler);
        DESTROYED_BY(VIEW, vkDestroyImageView);
        DESTROYED_BY(TEXEL_VIEW, vkDestroyBufferView);
        DESTROYED_BY(SWAPCHAIN, vkDestroySwapchainKHR);
        DESTROYED_BY(IMAGE, vkDestroyImage);
        DESTROYED_BY(BUFFER, vkDestroyBuffer);
        DESTROYED_BY(MEMORY, vkFreeMemory);
        DESTROYED_BY(QUERY_POOL, vkDestroyQueryPool);
        DESTROYED_BY(EVENT, vkDestroyEvent);
        DESTROYED_BY(FENCE, vkDestroyFence);
        DESTROYED_BY(SEMAPHORE, vkDestroySemaphore);
        DESTROYED_BY(TIMELINE, vkDestroySemaphore);
    case KIND_SET:
        ONCE(vkFreeDescriptorSets(program.device, HANDLE(thing->parent), 1,
                                  (VkDescriptorSet[]){thing->handle}));
        break;
    default:
        ONCE(vkFreeCommandBuffers(program.device, HANDLE(thing->parent), 1,
                                  (VkCommandBuffer[]){thing->handle}));
    }
    // The driver may have given a dead thing's handle to a newer one, which has then gone too.
    for (Thing *other = program.things; other < program.things + program.thing_count; other++) {
        if (other == thing ||
            (other->kind == thing->kind && other->handle == thing->handle && thing->handle))
            forget_thing(other);
    }
}
