// A random program, and what it believes about its objects. Its beliefs are right until its first
// mistake. It ignores results, but for those that tell it that a fence will not be signalled.
#pragma once

#include "robustness/random/chance.h"

enum {
    MAX_THINGS = 384,
    IMAGE_SIZE = 16,
    BUFFER_SIZE = 1024,
    QUERY_COUNT = 4,
};

// In an order in which they can be destroyed.
typedef enum {
    KIND_COMMANDS,
    KIND_COMMAND_POOL,
    KIND_PIPELINE,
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

typedef struct {
    uint64_t words[MAX_THINGS / 64];
} ThingSet;

typedef struct Thing {
    Kind kind;
    uint32_t variant;
    VkFlags usage;
    void *handle;
    ThingSet needs; // itself, and all that must be alive for it to be used
    struct Thing *parent;
    bool destroyed;
    bool spent;      // not to be used again
    bool signals;    // a fence or binary semaphore has a signal behind it or on its way
    bool of_display; // it has been given to an acquire or a present
    bool has_layout; // an image has left the undefined layout
    uint32_t levels;
    uint32_t layers;
} Thing;

typedef struct {
    Test *test;
    VkDevice device;
    bool runs_shaders; // false where a mistake that only the GPU sees could crash the driver
    bool has_extension;
    bool has_khronos;
    Thing things[MAX_THINGS];
    uint32_t thing_count;
    ThingSet in_flight;
    VkQueue queue;
    VkSurfaceKHR surface;
    VkSemaphore gate; // a timeline that holds work in flight
    uint64_t gate_value;
    uint64_t timeline_value;
    bool has_ended; // and the device is idle
    bool has_unfenced_work;
    bool has_gated_work;
    bool has_racing_signals; // a second queue may signal a timeline ahead of the first
    bool has_stageless_binding;
    bool has_odd_vertex_stride; // one that leaves the second element unaligned
    bool has_odd_instance_stride;
    bool has_failing_bind;
    bool has_untested_depth_write;
    bool has_ignored_samples; // a secondary inherits dynamic rendering without colour attachments
    bool has_idle_set;        // a mistake may have left a bound set, or a part of one, unused
} Program;

extern Program program;

// Makes the calls of a whole program, and destroys what it has made.
void run_random_program(void);

// things.c
Thing *add_thing(Kind kind, uint32_t variant);
void unite(ThingSet *set, const ThingSet *other);
bool holds(const ThingSet *set, const Thing *thing);
// Whether nothing that it needs has been destroyed.
bool is_whole(const Thing *thing);
// Any thing of the kind, even a destroyed one, or NULL.
Thing *any_thing(Kind kind);
// One that is fit for use and has all of `usage`, or NULL.
Thing *find_thing(Kind kind, uint32_t variant, VkFlags usage);
// The thing, or now and then another of its kind or one with a null handle.
Thing *spoil_thing(Thing *thing);
#define HANDLE(thing) (spoil_thing(thing)->handle)
// HANDLE, and notes that `user` needs the thing.
void *use(Thing *user, Thing *thing);
void destroy_thing(Thing *thing);
// Marks all else that needs the thing as spent.
void spend_users(const Thing *thing);

// Calls vkCreateX(device, info, NULL, &handle) for the thing.
#define CREATE(thing, command, info) \
    ONCE(command(program.device, info, NULL, (void *)&(thing)->handle))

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

// bindings.c
Thing *need_pipeline_layout(void);
void record_bindings(Thing *commands, VkPipelineBindPoint point);
void rewrite_some_set(void);

// pipelines.c
Thing *need_pipeline(uint32_t variant);

// passes.c
Thing *need_render_pass(uint32_t variant);
void record_pass(Thing *commands);

// draws.c
void record_draws(Thing *commands, uint32_t pass);
void record_dispatch(Thing *commands);

// transfers.c
void record_transfer(Thing *commands);
void record_first_layout(Thing *commands, Thing *image);
void record_queries(Thing *commands);
void read_some_queries(void);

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
// HANDLE, and notes that the GPU uses the thing.
void *put_in_flight(Thing *thing);
// Notes a fence, or NULL, that a call with this result was given.
void expect_signal(Thing *fence, VkResult result);
// Any of the three may be NULL.
void submit_between(Thing *wait, Thing *commands, Thing *signal);
void submit_some_work(void);
void open_gate(void);
void finish_all_work(void);
void reset_some_fence(void);
