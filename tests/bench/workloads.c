#include "workloads.h"

#include "scene.h"

#include <pthread.h>
#include <sched.h>

#define MATERIALS 1024
#define DRAWS_PER_MATERIAL 10
#define ITEMS_PER_ROUND 4096
#define BUFFER_SIZE 256

static Scene scene;
static VkCommandBuffer commands[2];

static void prepare_scene(Gpu *gpu, uint32_t material_count)
{
    scene_create(&scene, gpu, material_count);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        commands[i] = gpu_make_commands(gpu);
}

static void prepare_usual_scene(Gpu *gpu, uint32_t size)
{
    prepare_scene(gpu, MIN(size, MATERIALS));
}

static double time_draws(VkCommandBuffer buffer, uint32_t count)
{
    double start = cpu_time();
    scene_record(&scene, buffer, count);
    return (cpu_time() - start) / count;
}

static double run_draws(Gpu *gpu, uint32_t count)
{
    return time_draws(commands[0], count);
}

static double run_materials(Gpu *gpu, uint32_t material_count)
{
    return time_draws(commands[0], material_count * DRAWS_PER_MATERIAL);
}

static void spoil_draws(Gpu *gpu)
{
    scene_draw(&scene, commands[0], scene.material_count);
    vkCmdBindDescriptorSets(commands[0], VK_PIPELINE_BIND_POINT_GRAPHICS, scene.layout, 0, 1,
                            &scene.materials[0].set, 1, &(uint32_t){UNIFORM_SLOTS * UNIFORM_SIZE});
    vkCmdEndRenderPass(commands[0]);
    vkEndCommandBuffer(commands[0]);
}

// Left to the scheduler, the two threads often take turns on one core, and never meet.
static void keep_to_core(int nth)
{
    static cpu_set_t allowed;
    if (!CPU_COUNT(&allowed) && sched_getaffinity(0, sizeof allowed, &allowed))
        die("cannot list the cores");
    nth %= CPU_COUNT(&allowed);
    int core = 0;
    while (!CPU_ISSET(core, &allowed) || nth-- > 0)
        core++;
    cpu_set_t chosen;
    CPU_ZERO(&chosen);
    CPU_SET(core, &chosen);
    if (sched_setaffinity(0, sizeof chosen, &chosen))
        die("cannot choose a core");
}

typedef struct {
    pthread_barrier_t start;
    uint32_t draw_count;
    double time;
} SecondThread;

static void *draw_on_second_thread(void *argument)
{
    SecondThread *second = argument;
    keep_to_core(1);
    pthread_barrier_wait(&second->start);
    second->time = time_draws(commands[1], second->draw_count);
    return NULL;
}

static double run_threads(Gpu *gpu, uint32_t count)
{
    SecondThread second = {.draw_count = count};
    pthread_t thread;
    keep_to_core(0);
    if (pthread_barrier_init(&second.start, NULL, 2) ||
        pthread_create(&thread, NULL, draw_on_second_thread, &second))
        die("cannot start a thread");
    pthread_barrier_wait(&second.start);
    double time = time_draws(commands[0], count);
    pthread_join(thread, NULL);
    pthread_barrier_destroy(&second.start);
    return (time + second.time) / 2;
}

// Each call changes one descriptor: a uniform buffer and a texture by turns.
static double run_writes(Gpu *gpu, uint32_t set_count)
{
    static uint32_t pass;
    uint32_t count = 0;
    double start = cpu_time();
    for (; count < ITEMS_PER_ROUND; count += set_count, pass++) {
        for (uint32_t i = 0; i < set_count; i++) {
            bool is_texture = i % 2;
            VkDescriptorBufferInfo buffer = {
                scene.uniforms, (VkDeviceSize)(pass % UNIFORM_SLOTS) * UNIFORM_SIZE, UNIFORM_SIZE};
            VkDescriptorImageInfo image = {VK_NULL_HANDLE,
                                           scene.materials[(i + pass) % set_count].texture,
                                           VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
            VkWriteDescriptorSet write = {
                STYPE(WRITE_DESCRIPTOR_SET),
                .dstSet = scene.materials[i].set,
                .dstBinding = is_texture,
                .descriptorCount = 1,
                .descriptorType = is_texture ? VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE
                                             : VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                .pImageInfo = &image,
                .pBufferInfo = &buffer,
            };
            vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
        }
    }
    return (cpu_time() - start) / count;
}

static VkBuffer *buffers;
static VkDeviceMemory buffer_memory;

static void fill_slot(Gpu *gpu, uint32_t slot)
{
    buffers[slot] = gpu_create_buffer(gpu, BUFFER_SIZE, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    MUST(vkBindBufferMemory(gpu->device, buffers[slot], buffer_memory,
                            (VkDeviceSize)slot * BUFFER_SIZE));
}

static void prepare_slots(Gpu *gpu, uint32_t count)
{
    buffers = must_allocate(count, sizeof(VkBuffer));
    buffer_memory = gpu_allocate(gpu, (VkDeviceSize)count * BUFFER_SIZE, UINT32_MAX);
}

static double weigh_buffers(Gpu *gpu, uint32_t count)
{
    double before = heap_size();
    for (uint32_t slot = 0; slot < count; slot++)
        fill_slot(gpu, slot);
    return (heap_size() - before) / count;
}

static void prepare_buffers(Gpu *gpu, uint32_t count)
{
    prepare_slots(gpu, count);
    weigh_buffers(gpu, count);
}

// Replaces the oldest of the buffers, which share one allocation.
static double run_buffers(Gpu *gpu, uint32_t count)
{
    static uint32_t slot;
    double start = cpu_time();
    for (uint32_t i = 0; i < ITEMS_PER_ROUND; i++) {
        slot = (slot + 1) % count;
        vkDestroyBuffer(gpu->device, buffers[slot], NULL);
        fill_slot(gpu, slot);
    }
    return (cpu_time() - start) / ITEMS_PER_ROUND;
}

// As an allocator does, it maps the whole allocation to fill one new buffer.
static double run_maps(Gpu *gpu, uint32_t count)
{
    enum {
        MAPS_PER_ROUND = 256
    };
    static uint32_t slot;
    double start = cpu_time();
    for (uint32_t i = 0; i < MAPS_PER_ROUND; i++) {
        slot = (slot + 1) % count;
        vkDestroyBuffer(gpu->device, buffers[slot], NULL);
        fill_slot(gpu, slot);
        MUST(vkMapMemory(gpu->device, buffer_memory, 0, VK_WHOLE_SIZE, 0, &(void *){NULL}));
        vkUnmapMemory(gpu->device, buffer_memory);
    }
    return (cpu_time() - start) / MAPS_PER_ROUND;
}

static void prepare_submits(Gpu *gpu, uint32_t material_count)
{
    prepare_scene(gpu, material_count);
    scene_record(&scene, commands[0], material_count);
}

static double run_submits(Gpu *gpu, uint32_t size)
{
    return gpu_submit(gpu, commands[0]);
}

static double run_new_submits(Gpu *gpu, uint32_t material_count)
{
    scene_record(&scene, commands[0], material_count);
    return gpu_submit(gpu, commands[0]);
}

static VkDescriptorSet make_array(Gpu *gpu, uint32_t count, VkDescriptorSetLayout *layout)
{
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    VkDescriptorBindingFlags flags = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
    VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info = {
        STYPE(DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO), .bindingCount = 1,
        .pBindingFlags = &flags};
    VkDescriptorSetLayoutCreateInfo layout_info = {
        STYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), .pNext = &flags_info,
        .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT, .bindingCount = 1,
        .pBindings = &(VkDescriptorSetLayoutBinding){0, type, count, VK_SHADER_STAGE_COMPUTE_BIT}};
    MUST(vkCreateDescriptorSetLayout(gpu->device, &layout_info, NULL, layout));
    VkDescriptorPoolCreateInfo pool = {STYPE(DESCRIPTOR_POOL_CREATE_INFO),
                                       .flags = VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT,
                                       .maxSets = 1, .poolSizeCount = 1,
                                       .pPoolSizes = &(VkDescriptorPoolSize){type, count}};
    VkDescriptorSetAllocateInfo info = {STYPE(DESCRIPTOR_SET_ALLOCATE_INFO),
                                        .descriptorSetCount = 1, .pSetLayouts = layout};
    MUST(vkCreateDescriptorPool(gpu->device, &pool, NULL, &info.descriptorPool));
    VkDescriptorSet set;
    MUST(vkAllocateDescriptorSets(gpu->device, &info, &set));

    for (uint32_t i = 0; i < count; i++) {
        VkDescriptorImageInfo image = {VK_NULL_HANDLE,
                                       scene.materials[i % scene.material_count].texture,
                                       VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        VkWriteDescriptorSet write = {STYPE(WRITE_DESCRIPTOR_SET), .dstSet = set,
                                      .dstArrayElement = i,        .descriptorCount = 1,
                                      .descriptorType = type,      .pImageInfo = &image};
        vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    }
    return set;
}

static void prepare_array(Gpu *gpu, uint32_t count)
{
    prepare_usual_scene(gpu, count);
    VkDescriptorSetLayout set_layout;
    VkDescriptorSet set = make_array(gpu, count, &set_layout);
    VkPipelineLayoutCreateInfo layout = {STYPE(PIPELINE_LAYOUT_CREATE_INFO), .setLayoutCount = 1,
                                         .pSetLayouts = &set_layout};
    VkComputePipelineCreateInfo info = {
        STYPE(COMPUTE_PIPELINE_CREATE_INFO),
        .stage = {STYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .module = gpu_create_module(gpu, load_shader("array.comp")), .pName = "main"}};
    MUST(vkCreatePipelineLayout(gpu->device, &layout, NULL, &info.layout));
    VkPipeline pipeline;
    MUST(vkCreateComputePipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));

    gpu_begin(commands[0]);
    vkCmdBindPipeline(commands[0], VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(commands[0], VK_PIPELINE_BIND_POINT_COMPUTE, info.layout, 0, 1, &set, 0,
                            NULL);
    vkCmdDispatch(commands[0], 1, 1, 1);
    MUST(vkEndCommandBuffer(commands[0]));
    gpu_submit(gpu, commands[0]);
}

static double run_repeated_pipeline(Gpu *gpu, uint32_t size)
{
    double start = cpu_time();
    vkDestroyPipeline(gpu->device, scene_create_pipeline(&scene), NULL);
    return cpu_time() - start;
}

// Another generator's number in the header makes the code new to every cache.
static double run_cold_pipeline(Gpu *gpu, uint32_t size)
{
    scene.vertex_code.words[2]++;
    scene.fragment_code.words[2]++;
    return run_repeated_pipeline(gpu, size);
}

static double run_start(Gpu *gpu, uint32_t size)
{
    return gpu->opening_time;
}

static PFN_vkPushErrorScopeEXT push_scope;
static PFN_vkPopErrorScopeEXT pop_scope;

static void prepare_scopes(Gpu *gpu, uint32_t depth)
{
    push_scope = (PFN_vkPushErrorScopeEXT)vkGetDeviceProcAddr(gpu->device, "vkPushErrorScopeEXT");
    pop_scope = (PFN_vkPopErrorScopeEXT)vkGetDeviceProcAddr(gpu->device, "vkPopErrorScopeEXT");
    for (uint32_t i = 0; i < depth; i++)
        MUST(push_scope(gpu->device, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT));
}

static double run_scopes(Gpu *gpu, uint32_t depth)
{
    VkErrorInfoEXT error = {STYPE(ERROR_INFO_EXT)};
    double start = cpu_time();
    for (uint32_t i = 0; i < ITEMS_PER_ROUND; i++) {
        MUST(push_scope(gpu->device, VK_ERROR_TYPE_VALIDATION_EXT));
        MUST(pop_scope(gpu->device, &error));
    }
    return (cpu_time() - start) / ITEMS_PER_ROUND;
}

static double weigh_draws(Gpu *gpu, uint32_t count)
{
    double before = heap_size();
    scene_record(&scene, commands[0], count);
    return (heap_size() - before) / count;
}

// What the heap grows by, once it has had a tenth as many steps to settle.
static double growth(Gpu *gpu, uint32_t count, void (*step)(Gpu *gpu))
{
    for (uint32_t i = 0; i < count / 10; i++)
        step(gpu);
    double before = heap_size();
    for (uint32_t i = 0; i < count; i++)
        step(gpu);
    return heap_size() - before;
}

static void render_frame(Gpu *gpu)
{
    Material *material = &scene.materials[0];
    vkDestroyBuffer(gpu->device, buffers[0], NULL);
    fill_slot(gpu, 0);
    material->vertices = buffers[0];
    scene_record(&scene, commands[0], scene.material_count);
    gpu_submit(gpu, commands[0]);
}

static void prepare_frames(Gpu *gpu, uint32_t count)
{
    prepare_scene(gpu, 16);
    prepare_buffers(gpu, 1);
}

static double weigh_frames(Gpu *gpu, uint32_t count)
{
    return growth(gpu, count, render_frame);
}

static void raise_two_errors(Gpu *gpu)
{
    gpu_make_mistake(gpu);
    VkErrorInfoEXT error = {STYPE(ERROR_INFO_EXT)};
    MUST(push_scope(gpu->device, VK_ERROR_TYPE_VALIDATION_EXT));
    gpu_make_mistake(gpu);
    MUST(pop_scope(gpu->device, &error));
    if (error.type != VK_ERROR_TYPE_VALIDATION_EXT)
        die("a scope caught no error");
}

static double weigh_errors(Gpu *gpu, uint32_t count)
{
    prepare_scopes(gpu, 0);
    gpu->expects_errors = true;
    return growth(gpu, count / 2, raise_two_errors);
}

#define USUAL_DRAWS (MATERIALS * DRAWS_PER_MATERIAL)

const Workload workloads[] = {
    {"draw", "A draw", TIME, prepare_usual_scene, run_draws, spoil_draws, USUAL_DRAWS,
     .scaled = "draws", .share = 40, .safety_share = 100},
    {"threads", "A draw, on two threads", TIME, prepare_usual_scene, run_threads, spoil_draws,
     USUAL_DRAWS, .share = 40},
    {"write", "A descriptor write", TIME, prepare_scene, run_writes, .size = MATERIALS,
     .scaled = "sets", .share = 50},
    {"buffer", "Create, bind and destroy a buffer", TIME, prepare_buffers, run_buffers,
     .size = 20000, .scaled = "live buffers", .share = 25},
    {"submit", "A submit of one draw", TIME, prepare_submits, run_submits, .size = 1},
    {"submit-frame", "A submit of 1,024 materials", TIME, prepare_submits, run_submits,
     .size = MATERIALS},
    {"submit-new", "The same, newly recorded", TIME, prepare_submits, run_new_submits,
     .size = MATERIALS},
    {"cold-pipeline", "A pipeline, new shaders", TIME, prepare_scene, run_cold_pipeline, .size = 1},
    {"repeated-pipeline", "A pipeline, repeated shaders", TIME, prepare_scene,
     run_repeated_pipeline, .size = 1},
    {"start", "Start-up", FIRST_TIME, NULL, run_start, .size = 1},
    {"materials", "A draw", OWN_TIME, prepare_scene, run_materials, spoil_draws, MATERIALS,
     .scaled = "materials"},
    {"map", "Replace a buffer and map its whole allocation", OWN_TIME, prepare_buffers, run_maps,
     .size = 20000, .scaled = "live buffers"},
    {"array", "A submit with an unchanged array", OWN_TIME, prepare_array, run_submits,
     .size = 50000, .scaled = "descriptors", .indexes_descriptors = true},
    {"scope", "A scope's push and pop", OWN_TIME, prepare_scopes, run_scopes, .size = 10000,
     .scaled = "open scopes", .needs_layer = true},
    {"buffer-memory", "For each buffer", MEMORY, prepare_slots, weigh_buffers, .size = 20000,
     .byte_limit = 256},
    {"draw-memory", "For each recorded draw", MEMORY, prepare_usual_scene, weigh_draws,
     .size = USUAL_DRAWS, .byte_limit = 64},
    {"material-memory", "For each recorded draw, if each has a new material", MEMORY, prepare_scene,
     weigh_draws, .size = USUAL_DRAWS, .byte_limit = 64},
    {"frame-memory", "Growth over 100,000 frames", MEMORY, prepare_frames, weigh_frames,
     .size = 100000, .byte_limit = 1024},
    {"error-memory", "Growth over a million errors", MEMORY, NULL, weigh_errors, .size = 1000000,
     .byte_limit = 1024, .needs_layer = true},
};
const size_t workload_count = COUNT_OF(workloads);
