// A random program, and what it believes about its objects. Its beliefs are right until its first
// mistake. It ignores results, but for those that tell it that a fence will not be signalled.
#pragma once

#include "robustness/random/chance.h"

enum {
    MAX_THINGS = 512,
    IMAGE_SIZE = 16,
    BUFFER_SIZE = 1024,
    CORE_BUFFER_USAGES = 511,
    QUERY_COUNT = 4,
    MOST_LEVELS = 3,
    MOST_LAYERS = 2,
    MOST_SUBRESOURCES = MOST_LEVELS * MOST_LAYERS,
    MOST_ATTACHMENTS = 3,
    BINDING_COUNT = 5,
};

// In an order in which they can be destroyed.
typedef enum {
    KIND_COMMANDS,
    KIND_COMMAND_POOL,
    KIND_PIPELINE,
    KIND_CACHE,
    KIND_SHADER,
    KIND_PIPELINE_LAYOUT,
    KIND_TEMPLATE,
    KIND_SET,
    KIND_DESCRIPTOR_POOL,
    KIND_SET_LAYOUT,
    KIND_FRAMEBUFFER,
    KIND_RENDER_PASS,
    KIND_SAMPLER,
    KIND_VIEW,
    KIND_TEXEL_VIEW,
    KIND_SWAPCHAIN,
    KIND_IMAGE,
    KIND_BUFFER,
    KIND_MEMORY,
    KIND_QUERY_POOL,
    KIND_EVENT,
    KIND_FENCE,
    KIND_SEMAPHORE,
    KIND_TIMELINE,
    KIND_COUNT
} Kind;

// The variant of a pass, and of what is made for one.
enum {
    PASS_DEPTH = 1,
    PASS_MULTISAMPLED = 2, // and resolved
    PASS_DYNAMIC = 4,
    PASS_VARIANTS = 8,
    PIPELINE_COMPUTES = PASS_VARIANTS,
    PIPELINE_LIBRARY,
};

// The usage of a graphics pipeline: the state of extensions that it leaves to commands.
enum {
    SETS_VERTEX_INPUT = 1,
    SETS_STATE_3 = 2,
};

// The variant of an image or a view.
enum {
    IMAGE_COLOR,
    IMAGE_DEPTH = PASS_DEPTH,
    IMAGE_MULTISAMPLED = PASS_MULTISAMPLED,
    IMAGE_VOLUME = 4,
    IMAGE_COMPRESSED = 8,
    IMAGE_PRESENTABLE = 16,
};

// The variant of a semaphore that only one frame uses.
enum {
    SEMAPHORE_OF_FRAME = 1
};

// A place in the order of a queue's work. Each submit has one for its commands, which a timeline
// vouches for, and the next for its semaphores and its fence.
typedef uint32_t Point;

typedef struct {
    uint64_t words[MAX_THINGS / 64];
} ThingSet;

// What has happened to a thing, after which an error of the Khronos layer about it may be wrong or
// beyond what the CPU can know. verdicts.c says which.
typedef enum {
    QUIRK_OF_DISPLAY = 1 << 0,    // it has been given to an acquire or a present
    QUIRK_GATED = 1 << 1,         // it was submitted behind the closed gate
    QUIRK_RACED = 1 << 2,         // it was in flight when two queues signalled one timeline
    QUIRK_MAYBE_UNUSED = 1 << 3,  // a mistake may have left it bound, and unused by any shader
    QUIRK_SPOILED = 1 << 4,       // a pipeline was made with a mistake
    QUIRK_STAGELESS = 1 << 5,     // a set layout has a binding without stages
    QUIRK_VERTEX_STRIDE = 1 << 6, // a stride leaves the second element unaligned
    QUIRK_INSTANCE_STRIDE = 1 << 7,
    QUIRK_FAILED_BIND = 1 << 8,
    QUIRK_UNTESTED_DEPTH = 1 << 9,   // a pipeline writes depth without testing it
    QUIRK_IGNORED_SAMPLES = 1 << 10, // a secondary inherits no colour attachment
    QUIRK_CONDITIONAL = 1 << 11,     // a command buffer is in conditional rendering
    QUIRK_NULL_SET = 1 << 12,        // a pipeline layout has a null set layout
    QUIRK_MAY_NOT_RUN = 1 << 13, // a command buffer has a draw or dispatch that may run no shader
} Quirk;

typedef struct ImageUses ImageUses;

typedef struct Thing {
    Kind kind;
    uint32_t variant;
    VkFlags usage;
    uint32_t number;
    void *handle;
    ThingSet needs;       // itself, and all that must be alive for it to be used
    struct Thing *parent; // its pool, memory, swapchain or image
    uint32_t quirks;
    bool destroyed;
    bool spent;     // not to be used again
    bool borrowed;  // other threads use it too, so this one must not change it
    Point last_use; // it is in flight until this has been awaited

    // Fences and semaphores.
    bool signals; // a fence or binary semaphore has a signal behind it or on its way
    Point signal; // what a wait for a fence, or for a timeline's `value`, vouches for
    uint64_t value;

    // Images and views.
    uint32_t levels;
    uint32_t layers;
    uint32_t first_layer;
    VkImageLayout layouts[MOST_SUBRESOURCES]; // once all submitted work has run
    VkImageLayout shader_layout;              // the one that descriptors name, if any do

    // Render passes, framebuffers and sets.
    VkImageLayout initial_layouts[MOST_ATTACHMENTS];
    VkImageLayout final_layouts[MOST_ATTACHMENTS];
    struct Thing *views[BINDING_COUNT];

    // Command buffers.
    bool in_pass;
    ImageUses *image_uses;
} Thing;

// One thread's part of a program.
typedef struct {
    Test *test;
    VkDevice device;
    bool is_spoiled;
    bool is_only_warned; // the layer refuses nothing
    bool runs_shaders;
    bool has_extension; // VK_EXT_error_scope
    bool has_common_extensions;
    bool has_khronos;
    bool has_company; // other threads are using the device
    bool pushes_descriptors;
    bool has_spare_binding; // one that is partially bound, and that no shader uses

    Thing *things;
    uint32_t thing_count;
    Thing nothing;
    Thing *subject; // what the current call is about, where an error may not name it

    VkQueue queue;
    VkQueue other_queue; // of the same family, or null
    VkQueue wrong_queue; // of another family, or null
    VkSurfaceKHR surface;
    VkSemaphore gate; // a timeline that holds work in flight
    uint64_t gate_value;
    uint64_t timeline_value;
    Point submitted;
    Point awaited;
    bool has_presents; // since the queue was last idle
    bool is_gated;     // the queue is held up by the gate
    bool has_been_gated;
    bool is_opening_gate;
    bool has_ended; // and its queues are idle
    bool has_lost_device;
    bool may_bind_unwritten; // the commands being recorded may, without any shader using it
    const char *owed_rule;   // what the layer must report for the program's only mistake
} Program;

extern _Thread_local Program program;

// Lavapipe 22.3 crashes on some valid programs, which are kept from it.
static inline bool on_oldest_lavapipe(void)
{
    return !program.test->on_test_driver &&
           program.test->properties.apiVersion < VK_MAKE_API_VERSION(0, 1, 3, 240);
}

static inline bool has_oldest_khronos(void)
{
    return program.has_khronos && VK_HEADER_VERSION <= 239;
}

// program.c. Each makes the calls of a whole program, and destroys what it has made.
void run_random_program(void);
void run_random_program_on_threads(Odds odds);
// Like mistake(), for one that the Khronos layer may not see. If it is the program's first, it is
// also made its last, and the program fails unless the layer reports the rule.
#define certain_mistake(weight, rule) (mistake(weight) && owe_finding(rule))
bool owe_finding(const char *rule);

// things.c
// Gives the thread its own things, which start as borrowed copies of the program's.
void start_things(uint32_t thread);
Thing *add_thing(Kind kind, uint32_t variant);
void unite(ThingSet *set, const ThingSet *other);
bool holds(const ThingSet *set, const Thing *thing);
// Whether nothing that it needs has been destroyed.
bool is_whole(const Thing *thing);
// Gives the quirk to the thing and to all that it needs.
void mark_needs(const Thing *thing, Quirk quirk);
// Any thing of the kind, even a destroyed one, or NULL.
Thing *any_thing(Kind kind);
// One that is fit for use and has all of `usage`, or NULL.
Thing *find_thing(Kind kind, uint32_t variant, VkFlags usage);
// The thing, or now and then another of its kind or one with a null handle.
#define spoil_thing(thing) spoil_thing_at(PLACE(#thing), __LINE__, thing)
Thing *spoil_thing_at(Place place, int line, Thing *thing);
#define HANDLE(thing) (spoil_thing(thing)->handle)
// HANDLE, and notes that `user` needs the thing.
#define use(user, thing) add_need(user, spoil_thing(thing))
void *add_need(Thing *user, const Thing *thing);
void destroy_thing(Thing *thing);
// Marks all else that needs the thing as spent.
void spend_users(const Thing *thing);

// Calls vkCreateX(device, info, NULL, &handle) for the thing.
#define CREATE(thing, command, info) \
    do { \
        Thing *outer = program.subject; \
        program.subject = thing; \
        ONCE(command(program.device, info, NULL, (void *)&(thing)->handle)); \
        program.subject = outer; \
    } while (0)

// Each need_* finds a fit object or makes one.

// resources.c
Thing *need_buffer(VkBufferUsageFlags usage);
Thing *need_texel_view(void);
Thing *need_image(uint32_t variant, VkImageUsageFlags usage);
Thing *new_image(uint32_t variant, VkImageUsageFlags usage);
Thing *need_view(uint32_t variant, VkImageUsageFlags usage);
Thing *need_sampler(void);
VkFormat format_of_variant(uint32_t variant);
VkImageAspectFlags aspect_of_variant(uint32_t variant);
VkSampleCountFlagBits samples_of_variant(uint32_t variant);
void map_some_memory(void);
void name_some_resource(void);

// bindings.c
Thing *need_pipeline_layout(void);
// Adds what it binds to the needs of `bound`. Returns how many mistakes it made in filling a set.
uint32_t record_bindings(Thing *commands, VkPipelineBindPoint point, Thing *bound);
void rewrite_some_set(void);

// pipelines.c
Thing *need_pipeline(uint32_t variant);
void merge_some_caches(void);
// Gives the owner the quirk of an odd stride.
void choose_vertex_input(Thing *owner, VkVertexInputBindingDescription *binding,
                         VkVertexInputAttributeDescription *attribute);

// passes.c
Thing *need_render_pass(uint32_t variant);
void record_pass(Thing *commands);

// draws.c
void record_draws(Thing *commands, uint32_t pass);
void record_dispatch(Thing *commands);

// transfers.c
void record_transfer(Thing *commands);

// queries.c
void record_queries(Thing *commands);
void read_some_queries(void);

// barriers.c
typedef struct {
    Thing *image;
    uint32_t first_level;
    uint32_t levels;
    uint32_t first_layer;
    uint32_t layers;
} Span;

typedef struct {
    Span span;
    VkImageLayout from;
    VkImageLayout to;
} Transition;

void record_transitions(Thing *commands, uint32_t count, const Transition *transitions);
void record_buffer_barrier(Thing *commands);
void record_event(Thing *commands);

// layouts.c
Span span_of_image(Thing *image);
Span span_of_view(const Thing *view);
void forget_layouts(Thing *commands);
// Brings the span into the layout, which it returns.
VkImageLayout need_layout(Thing *commands, Span span, VkImageLayout layout);
// For a change that a command makes by itself.
void note_layout(Thing *commands, Span span, VkImageLayout layout);
// No barrier can follow until the pass has ended, so this makes images fit for descriptors.
void prepare_layouts_for_pass(Thing *commands);
void take_on_layouts(Thing *commands, const Thing *secondary);
// Notes that the commands are submitted. Returns those that must go before them, or NULL.
Thing *record_layouts_for_submit(const Thing *commands);

// recording.c. A secondary has inheritance info.
Thing *begin_recording(const VkCommandBufferInheritanceInfo *inheritance, bool continues_pass);
void execute_secondary(Thing *commands, Thing *secondary);
Thing *record_commands(void);
void reset_some_commands(void);

// frames.c
void present_some_frame(void);

// submits.c
Thing *new_semaphore(Kind kind, uint32_t variant);
Thing *need_fence(void);
// Notes a fence, or NULL, that a call with this result was given.
void expect_signal(Thing *fence, VkResult result, Point vouches_for);
// Any of the three may be NULL.
void submit_between(Thing *wait, Thing *commands, Thing *signal);
void submit_some_work(void);
void reset_some_fence(void);

// waits.c
#define UNTIL_IDLE UINT32_MAX
// Notes that the GPU uses the thing, and all that it needs, up to the point.
void put_in_flight(const Thing *thing, Point point);
bool is_in_flight(const Thing *thing);
void open_gate(void);
void await_some_work(void);
void finish_all_work(void);
