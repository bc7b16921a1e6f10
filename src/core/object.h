// What every record of a Vulkan object starts with.
#pragma once

#include "errors/cause.h"
#include "generated/object_kinds.h"
#include "util/macros.h"
#include "util/text.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef struct Device Device;
typedef struct Object Object;

// A weak reference to a record, which can be tested at any time and needs no reference count.
//
// Records lie in slabs, and a slab lasts as long as its table. The low half of a Ref says where the
// record is, by its slab's number and its place in the slab, so nothing is assumed about the bits
// of an address. The high half counts how often that memory has been used. The record holds its own
// Ref, and gets the next one when its object is destroyed. From then on no earlier Ref equals it.
typedef uint64_t Ref;
#define NO_REF ((Ref)0)
#define REF_GENERATION (UINT64_C(1) << 32)
enum {
    RECORD_ALIGNMENT = 16,
    SLAB_PLACE_BITS = 10,
    SLAB_BYTES = RECORD_ALIGNMENT << SLAB_PLACE_BITS,
    SLAB_LIMIT = 1 << 20,
};

// The slabs of all tables, by number. The first holds one record that no Ref equals.
extern __attribute__((visibility("hidden"))) _Atomic(char *) record_slabs[SLAB_LIMIT];

// Gives a slab a number, or returns 0 if none is left.
uint32_t record_slab_add(char *slab);
void record_slab_remove(uint32_t number);

// A point in a queue's work: the queue's number, and a serial number on it. 0 is none.
typedef uint64_t Stamp;

typedef enum {
    OBJECT_SOUND,
    OBJECT_DOUBTED, // its record is filled in, but something unreviewed went into its making
    OBJECT_INVALID, // its creation failed, and the layer minted its handle
    OBJECT_OPAQUE,  // it exists, but was created unchecked: the rest of its record is zero
} Soundness;

// The ways by which the GPU may ever have come to an object. An object that it cannot reach in some
// way is destroyed without a look at what goes that way.
typedef uint8_t Reach;
enum {
    REACH_RECORDING = 1 << 0,   // a command names it, or names something that relies on it
    REACH_SET = 1 << 1,         // the same for a descriptor
    REACH_LARGE_ARRAY = 1 << 2, // the same for a descriptor in a large array
    REACH_ALL = (1 << 3) - 1,
    REACH_COUNT = 3,
};

struct Object {
    _Atomic uint64_t handle;
    _Atomic(Object *) next; // in its bucket, or on the free list
    _Atomic Ref self;
    uint8_t kind;      // ObjectKind
    uint8_t soundness; // Soundness
    bool unbound;      // a buffer or image that still needs memory
    _Atomic Reach reach;
    uint32_t duplicates; // other live objects that the driver gave this same handle
    // What it cannot be used without: a view's image, an image's memory, a set's pool.
    Ref backing;
    _Atomic Stamp last_use;   // it is filled in late: see queue/stamps.h
    Stamp *last_use_by_queue; // only once several queues have used it
    _Atomic(char *) label;
    Cause *cause;                     // why it is invalid, or why it has no memory
    VkAllocationCallbacks *allocator; // a copy of the one that it was created with, or NULL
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
    // Gives what the object relies on besides its backing, one by one, until it returns false.
    bool (*part)(const Object *object, uint32_t index, Ref *part);
    // For a descriptor set: visits what a use with this detail reaches in the given ways.
    void (*visit_contents)(const Device *device, const Object *object, uint32_t detail, Reach reach,
                           void (*visit)(void *context, Ref ref), void *context);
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

static inline Reach object_reach(const Object *object)
{
    return atomic_load_explicit(&object->reach, memory_order_relaxed);
}

// The record's memory, whether or not the object still lives. That of NO_REF is of no kind.
ALWAYS_INLINE Object *ref_address(Ref ref)
{
    char *slab =
        atomic_load_explicit(&record_slabs[(uint32_t)ref >> SLAB_PLACE_BITS], memory_order_relaxed);
    return (Object *)(slab + (ref & ((1U << SLAB_PLACE_BITS) - 1)) * RECORD_ALIGNMENT);
}

// NULL for NO_REF, and once the object has been destroyed.
ALWAYS_INLINE Object *ref_get(Ref ref)
{
    Object *object = ref_address(ref);
    return atomic_load_explicit(&object->self, memory_order_relaxed) == ref ? object : NULL;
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

// NULL or an empty label removes it, and a longer one than `limit` is cut. Returns false when
// memory runs out.
bool object_set_label(Object *object, const char *label, size_t limit);
// The caller frees the result, which may be NULL.
char *object_take_label(Object *object);
void object_add_label(const Object *object, Text *text);

// For any record, or NULL.
#define REF(record) object_ref((const Object *)(record))
#define DEREF(type, ref) ((type *)ref_get(ref))
