// Terse ways to make objects and submit work. A refused creation gives a null handle, and a
// builder that is given a null handle does nothing with it.
//
// create_X takes the whole struct and only fills in its sType. make_X starts from defaults, which
// its arguments override: make_buffer(t, .size = 64).
#pragma once

#include "support/device.h"

#define STYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define HOST_MEMORY (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)

uint32_t find_memory_type(Test *t, uint32_t type_bits, VkMemoryPropertyFlags properties);
VkDeviceMemory allocate_memory(Test *t, VkMemoryAllocateInfo info);
// 64 KiB, host-visible and coherent.
#define make_memory(t, ...) \
    allocate_memory(t, (VkMemoryAllocateInfo){ \
                           .allocationSize = 65536, .memoryTypeIndex = FROM_DEFAULT, __VA_ARGS__})
// The memory that make_buffer, make_image or bind_new_* gave to a resource.
VkDeviceMemory memory_of(Test *t, const void *resource);

VkBuffer create_buffer(Test *t, VkBufferCreateInfo info);
// Binds host-visible, coherent memory of its own, and returns the buffer.
VkBuffer bind_new_buffer_memory(Test *t, VkBuffer buffer);
// 256 bytes, for transfers both ways.
#define make_unbound_buffer(t, ...) \
    create_buffer(t, (VkBufferCreateInfo){.size = 256, \
                                          .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | \
                                                   VK_BUFFER_USAGE_TRANSFER_DST_BIT, \
                                          __VA_ARGS__})
#define make_buffer(t, ...) bind_new_buffer_memory(t, make_unbound_buffer(t, __VA_ARGS__))
void *map_buffer(Test *t, VkBuffer buffer);

VkBufferView create_buffer_view(Test *t, VkBufferViewCreateInfo info);
#define make_buffer_view(t, viewed, ...) \
    create_buffer_view(t, (VkBufferViewCreateInfo){.buffer = (viewed), \
                                                   .format = VK_FORMAT_R32_UINT, \
                                                   .range = VK_WHOLE_SIZE, \
                                                   __VA_ARGS__})

VkImage create_image(Test *t, VkImageCreateInfo info);
VkImage bind_new_image_memory(Test *t, VkImage image);
// 16x16 RGBA8 with one level, layer and sample, for sampling and for transfers both ways.
#define make_unbound_image(t, ...) \
    create_image(t, (VkImageCreateInfo){.imageType = VK_IMAGE_TYPE_2D, \
                                        .format = VK_FORMAT_R8G8B8A8_UNORM, \
                                        .extent.width = 16, \
                                        .extent.height = 16, \
                                        .extent.depth = 1, \
                                        .mipLevels = 1, \
                                        .arrayLayers = 1, \
                                        .samples = VK_SAMPLE_COUNT_1_BIT, \
                                        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | \
                                                 VK_IMAGE_USAGE_TRANSFER_SRC_BIT | \
                                                 VK_IMAGE_USAGE_TRANSFER_DST_BIT, \
                                        __VA_ARGS__})
#define make_image(t, ...) bind_new_image_memory(t, make_unbound_image(t, __VA_ARGS__))
// What an image was created with, without its pointers.
VkImageCreateInfo image_info(Test *t, VkImage image);
VkImageAspectFlags aspects_of(VkFormat format);

VkImageView create_image_view(Test *t, VkImageViewCreateInfo info);
// The first level and layer, with the image's type, format and aspects.
#define make_view(t, viewed, ...) \
    create_image_view(t, (VkImageViewCreateInfo){.image = (viewed), \
                                                 .viewType = FROM_DEFAULT, \
                                                 .format = FROM_DEFAULT, \
                                                 .subresourceRange.aspectMask = FROM_DEFAULT, \
                                                 .subresourceRange.levelCount = 1, \
                                                 .subresourceRange.layerCount = 1, \
                                                 __VA_ARGS__})

VkSampler create_sampler(Test *t, VkSamplerCreateInfo info);
#define make_sampler(t, ...) create_sampler(t, (VkSamplerCreateInfo){.pNext = NULL, __VA_ARGS__})

VkShaderModule create_shader_module(Test *t, Spirv spirv);
// shaders/draw/plain.vert is make_shader(t, "draw/plain.vert").
VkShaderModule make_shader(Test *t, const char *name);

VkQueryPool make_query_pool(Test *t, VkQueryType type, uint32_t count);
VkFence make_fence(Test *t, bool signaled);
VkSemaphore make_semaphore(Test *t);
VkSemaphore make_timeline(Test *t, uint64_t value);
void signal_timeline(Test *t, VkSemaphore timeline, uint64_t value);
VkEvent make_event(Test *t);
// Needs the test driver and the extension VK_KHR_swapchain.
VkSurfaceKHR make_surface(Test *t);

VkCommandPool make_command_pool(Test *t, uint32_t family, VkCommandPoolCreateFlags flags);
// A null pool means a new one, of family 0, whose buffers can be reset.
VkCommandBuffer make_command_buffer(Test *t, VkCommandPool pool, VkCommandBufferLevel level);
VkResult begin_command_buffer(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags);
// A new primary command buffer, recording.
VkCommandBuffer begin_commands(Test *t);
// Ends the buffer if it is recording, and before that its open render pass.
VkResult end_commands(Test *t, VkCommandBuffer buffer);
// end_commands, then a submit to t->queue. Both give the submit's result.
VkResult submit(Test *t, VkCommandBuffer buffer, VkFence fence);
VkResult submit_and_wait(Test *t, VkCommandBuffer buffer);
// Waits for at most a minute.
VkResult wait_for_fence(Test *t, VkFence fence);
// Records a full barrier that takes the whole image from an undefined layout to `layout`.
void set_layout(Test *t, VkCommandBuffer buffer, VkImage image, VkImageLayout layout);

// Gives the test driver a command that the build lacks, and asks for it as an app would.
void fetch_newer_command(Test *t, const char *name);

#define set_label(t, type, handle, text) name_object(t, VK_OBJECT_TYPE_##type, handle, text)
void name_object(Test *t, VkObjectType type, const void *handle, const char *text);
void begin_group(VkCommandBuffer buffer, const char *text);
void end_group(VkCommandBuffer buffer);

// Stands for a member whose default depends on the others.
#define FROM_DEFAULT 0x7ffffdef

// For a pointer or a handle that Vulkan says is ignored. Reading through it crashes.
#define JUNK ((void *)(uintptr_t)0x10)
