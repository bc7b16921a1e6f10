// The table of objects. An object is destroyed with its owner.
#include "driver/driver.h"

#include <stdlib.h>
#include <string.h>

// A handle is shaped like a heap address: a generation, an index and four zero bits.
#define INDEX_SHIFT 4
#define GENERATION_SHIFT 32

typedef struct {
    Object object;
    VkObjectType type;
    uint32_t generation;
    uint32_t references; // 0 in a free slot
    uint32_t owner;
    uint32_t first_child;
    uint32_t previous;
    uint32_t next; // sibling, or free slot
} Slot;

Mutex driver_mutex = MUTEX_INITIALIZER(LOCK_UNRANKED);
static Slot *slots; // slot 0 stands for none
static uint32_t slot_count;
static uint32_t first_free;

static uint32_t index_of(const void *handle)
{
    return (uint32_t)(uintptr_t)handle >> INDEX_SHIFT;
}

static void *handle_of(uint32_t index)
{
    return (void *)((uintptr_t)slots[index].generation << GENERATION_SHIFT | (uintptr_t)index
                                                                                 << INDEX_SHIFT);
}

static bool is_live(const void *handle)
{
    uint32_t index = index_of(handle);
    return index < slot_count && slots[index].references && handle_of(index) == handle;
}

Object *find_object(VkObjectType type, const void *handle)
{
    uint32_t index = index_of(handle);
    return is_live(handle) && slots[index].type == type ? &slots[index].object : NULL;
}

Object read_object(VkObjectType type, const void *handle)
{
    mutex_lock(&driver_mutex);
    const Object *object = find_object(type, handle);
    Object copy = object ? *object : (Object){0};
    mutex_unlock(&driver_mutex);
    return copy;
}

static bool grow(void)
{
    uint32_t count = MAX(slot_count * 2, 1024);
    Slot *grown = realloc(slots, count * sizeof *slots);
    if (!grown)
        return false;
    slots = grown;
    memset(slots + slot_count, 0, (count - slot_count) * sizeof *slots);
    for (uint32_t i = count - 1; i >= MAX(slot_count, 1); i--) {
        slots[i].next = first_free;
        slots[i].generation = 0x5500;
        first_free = i;
    }
    slot_count = count;
    return true;
}

static uint32_t find_duplicate(uint32_t owner, VkObjectType type)
{
    uint32_t index = type == config.duplicated_type ? slots[owner].first_child : 0;
    while (index && slots[index].type != type)
        index = slots[index].next;
    return index;
}

static uint32_t take_slot(const void *owner_handle, VkObjectType type, Object object)
{
    if (!first_free && !grow())
        return 0;
    uint32_t owner = is_live(owner_handle) ? index_of(owner_handle) : 0;
    uint32_t index = find_duplicate(owner, type);
    if (index) {
        slots[index].references++;
        return index;
    }
    index = first_free;
    first_free = slots[index].next;
    slots[index] = (Slot){
        .object = object,
        .type = type,
        .generation = slots[index].generation + !config.recycles_handles,
        .references = 1,
        .owner = owner,
        .next = slots[owner].first_child,
    };
    slots[slots[index].next].previous = index;
    slots[owner].first_child = index;
    return index;
}

VkResult create_object(void *owner, VkObjectType type, Object object, void *handle_out)
{
    mutex_lock(&driver_mutex);
    uint32_t index = take_slot(owner, type, object);
    void *handle = index ? handle_of(index) : NULL;
    mutex_unlock(&driver_mutex);
    memcpy(handle_out, &handle, sizeof handle);
    return index ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VkResult create_batch(void *owner, VkObjectType type, uint32_t count, void **handles)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        bool fails = type == VK_OBJECT_TYPE_PIPELINE && i < 64 && config.failing_pipelines >> i & 1;
        handles[i] = NULL;
        VkResult own =
            fails ? config.pipeline_failure : create_object(owner, type, (Object){0}, &handles[i]);
        result = result ? result : own;
    }
    return result;
}

static void free_slot(uint32_t index)
{
    Slot *slot = &slots[index];
    while (slot->first_child)
        free_slot(slot->first_child);
    if (slot->type == VK_OBJECT_TYPE_DEVICE_MEMORY)
        finish_memory(&slot->object);
    else if (slot->type == VK_OBJECT_TYPE_COMMAND_BUFFER)
        finish_command_buffer(&slot->object);
    else if (slot->type == VK_OBJECT_TYPE_SWAPCHAIN_KHR)
        finish_swapchain(&slot->object);

    slots[slot->next].previous = slot->previous;
    if (slot->previous)
        slots[slot->previous].next = slot->next;
    else
        slots[slot->owner].first_child = slot->next;
    slot->references = 0;
    slot->next = first_free;
    first_free = index;
}

void retain_object(VkObjectType type, const void *handle)
{
    if (find_object(type, handle))
        slots[index_of(handle)].references++;
}

void release_object(VkObjectType type, const void *handle)
{
    if (find_object(type, handle) && --slots[index_of(handle)].references == 0)
        free_slot(index_of(handle));
}

void destroy_object(VkObjectType type, const void *handle)
{
    mutex_lock(&driver_mutex);
    release_object(type, handle);
    mutex_unlock(&driver_mutex);
}

void destroy_children(VkObjectType type, const void *handle)
{
    mutex_lock(&driver_mutex);
    while (find_object(type, handle) && slots[index_of(handle)].first_child)
        free_slot(slots[index_of(handle)].first_child);
    mutex_unlock(&driver_mutex);
}

uint64_t test_driver_live_objects(VkObjectType type)
{
    uint64_t count = 0;
    mutex_lock(&driver_mutex);
    for (uint32_t i = 1; i < slot_count; i++)
        count += slots[i].type == type ? slots[i].references : 0;
    mutex_unlock(&driver_mutex);
    return count;
}
