// What every record of a Vulkan object starts with.
#pragma once

#include "errors/cause.h"
#include "generated/object_kinds.h"
#include "util/macros.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef struct Device Device;
typedef struct Object Object;
typedef struct Walk Walk;

// A weak reference: a record's address and its generation. A record's memory is only ever reused
// for its own kind, and outlasts the device's objects, so any Ref can be tested at any time.
typedef uint64_t Ref;
#define NO_REF ((Ref)0)
#define REF_ALIGNMENT_BITS 4
#define REF_ADDRESS_BITS 44

// A submission: its queue's index, and its serial number on that queue. 0 is none.
typedef uint64_t Stamp;

typedef enum {
    OBJECT_SOUND,
    OBJECT_DOUBTED, // its record is filled in, but something unreviewed went into its making
    OBJECT_INVALID, // its creation failed, and the layer minted its handle
    OBJECT_OPAQUE,  // it exists, but was created unchecked: the rest of its record is zero
} Soundness;

struct Object {
    _Atomic uint64_t handle;
    _Atomic(Object *) next; // in its bucket, or on the free list
    _Atomic Ref self;
    uint8_t kind;      // ObjectKind
    uint8_t soundness; // Soundness
    bool unbound;      // a buffer or image that still needs memory
    atomic_bool in_large_array;
    uint32_t duplicates; // other live objects that the driver gave this same handle
    // What it cannot be used without: a view's image, an image's memory, a set's pool.
    Ref backing;
    _Atomic Stamp last_use;
    Stamp *last_use_by_queue; // only once several queues have used it
    _Atomic(char *) label;
    Cause *cause; // why it is invalid, or why it has no memory
};

// How the records of one kind behave. A kind without a class has a bare Object.
typedef struct {
    size_t size;
    // Prepares a zeroed record, whether or not a hook then fills it in.
    void (*begin)(Device *device, Object *object);
    // Takes the record off what else lists it, while it is still alive and even if only a duplicate
    // ends. A class that needs no more than this saves a turn of its table's lock.
    void (*unlist)(Object *object);
    // Frees what the record owns. Also meets records that are zeroed or half filled in.
    void (*finish)(Device *device, Object *object);
    // Passes each further object that the GPU reaches through this one to walk_to (core/walk.h).
    // `detail` is what command_buffer_use was given.
    bool (*walk)(Walk *walk, Object *object, uint64_t detail);
    // Has the driver destroy the object, if that takes more than its vkDestroy* command.
    void (*destroy)(Device *device, uint64_t handle, const VkAllocationCallbacks *allocator);
    // For a command buffer: see command_buffer_forget.
    void (*forget)(Object *object, Doubts state);
} ObjectClass;

// Gives a kind its class, once, in any C file. The record's type is named after its handle's:
// OBJECT_CLASS(ImageView, .finish = image_view_finish). The other form names a larger type.
#define OBJECT_CLASS(type, ...) OBJECT_CLASS_IN(type, type, __VA_ARGS__)
#define OBJECT_CLASS_IN(type, block, ...) \
    const ObjectClass object_class_##type = {.size = sizeof(block), __VA_ARGS__}

typedef struct {
    const char *noun; // such as "image view"
    VkObjectType type;
    const ObjectClass *object_class; // or NULL
} KindInfo;

extern const KindInfo object_kinds[KIND_COUNT];

static inline uint64_t object_handle(const Object *object)
{
    return atomic_load_explicit(&object->handle, memory_order_relaxed);
}

static inline bool object_is_described(const Object *object)
{
    return object->soundness <= OBJECT_DOUBTED;
}

// Whether a lookup of the handle would give this record, and find it sound.
static inline bool object_is_sound_with(const Object *object, uint64_t handle)
{
    return handle && atomic_load_explicit(&object->handle, memory_order_acquire) == handle &&
           object->soundness == OBJECT_SOUND;
}

static inline Ref object_ref(const Object *object)
{
    return object ? atomic_load_explicit(&object->self, memory_order_relaxed) : NO_REF;
}

// The record's memory, whether or not the object still lives.
static inline Object *ref_address(Ref ref)
{
    return (Object *)(uintptr_t)((ref & ((UINT64_C(1) << REF_ADDRESS_BITS) - 1))
                                 << REF_ALIGNMENT_BITS);
}

// NULL for NO_REF, and once the object has been destroyed.
static inline Object *ref_get(Ref ref)
{
    Object *object = ref_address(ref);
    return object_ref(object) == ref ? object : NULL;
}

// The end of the chain of backings that starts with the object, or NULL if a link is gone.
ALWAYS_INLINE const Object *last_backing(const Object *object)
{
    while (object && object->backing)
        object = ref_get(object->backing);
    return object;
}

ALWAYS_INLINE bool object_is_backed(const Object *object)
{
    return !object->unbound && last_backing(object);
}

// For any record, or NULL.
#define REF(record) object_ref((const Object *)(record))
#define DEREF(type, ref) ((type *)ref_get(ref))
