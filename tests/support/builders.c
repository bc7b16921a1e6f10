#include "support/builders.h"

#include "platform/clock.h"
#include "support/fixture/fixture.h"

// Defines a function that fills in the sType, unless the test has chosen one, and creates.
#define DEFINE_CREATE(function, Type, Info, type_name, command) \
    Type function(Test *t, Info info) \
    { \
        Type handle = VK_NULL_HANDLE; \
        info.sType = info.sType ? info.sType : VK_STRUCTURE_TYPE_##type_name; \
        return command(t->device, &info, NULL, &handle) == VK_SUCCESS ? handle : VK_NULL_HANDLE; \
    }

DEFINE_CREATE(create_buffer, VkBuffer, VkBufferCreateInfo, BUFFER_CREATE_INFO, vkCreateBuffer)
DEFINE_CREATE(create_buffer_view, VkBufferView, VkBufferViewCreateInfo, BUFFER_VIEW_CREATE_INFO,
              vkCreateBufferView)
DEFINE_CREATE(create_image, VkImage, VkImageCreateInfo, IMAGE_CREATE_INFO, vkCreateImage)
DEFINE_CREATE(create_sampler, VkSampler, VkSamplerCreateInfo, SAMPLER_CREATE_INFO, vkCreateSampler)

uint32_t find_memory_type(Test *t, uint32_t type_bits, VkMemoryPropertyFlags properties)
{
    for (uint32_t i = 0; i < t->memory.memoryTypeCount; i++) {
        if (type_bits >> i & 1 &&
            (t->memory.memoryTypes[i].propertyFlags & properties) == properties)
            return i;
    }
    return type_bits ? __builtin_ctz(type_bits) : 0;
}

VkDeviceMemory allocate_memory(Test *t, VkMemoryAllocateInfo info)
{
    VkDeviceMemory memory = VK_NULL_HANDLE;
    info.sType = info.sType ? info.sType : VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO;
    if (info.memoryTypeIndex == FROM_DEFAULT)
        info.memoryTypeIndex = find_memory_type(t, UINT32_MAX, HOST_MEMORY);
    return vkAllocateMemory(t->device, &info, NULL, &memory) == VK_SUCCESS ? memory
                                                                           : VK_NULL_HANDLE;
}

static VkDeviceMemory allocate_for(Test *t, const void *resource, VkMemoryRequirements needs)
{
    VkDeviceMemory memory =
        make_memory(t, .allocationSize = MAX(needs.size, 1),
                    .memoryTypeIndex = find_memory_type(t, needs.memoryTypeBits, HOST_MEMORY));
    note_memory(t, resource, memory);
    return memory;
}

VkDeviceMemory memory_of(Test *t, const void *resource)
{
    return read_tracked(t, resource).memory;
}

VkBuffer bind_new_buffer_memory(Test *t, VkBuffer buffer)
{
    if (!buffer)
        return buffer;
    VkMemoryRequirements needs = {0};
    vkGetBufferMemoryRequirements(t->device, buffer, &needs);
    VkDeviceMemory memory = allocate_for(t, buffer, needs);
    if (memory)
        vkBindBufferMemory(t->device, buffer, memory, 0);
    return buffer;
}

void *map_buffer(Test *t, VkBuffer buffer)
{
    void *pointer = NULL;
    if (memory_of(t, buffer))
        vkMapMemory(t->device, memory_of(t, buffer), 0, VK_WHOLE_SIZE, 0, &pointer);
    return pointer;
}

VkImage bind_new_image_memory(Test *t, VkImage image)
{
    if (!image)
        return image;
    VkMemoryRequirements needs = {0};
    vkGetImageMemoryRequirements(t->device, image, &needs);
    VkDeviceMemory memory = allocate_for(t, image, needs);
    if (memory)
        vkBindImageMemory(t->device, image, memory, 0);
    return image;
}

VkImageCreateInfo image_info(Test *t, VkImage image)
{
    return read_tracked(t, image).image;
}

VkImageAspectFlags aspects_of(VkFormat format)
{
    if (format < VK_FORMAT_D16_UNORM || format > VK_FORMAT_D32_SFLOAT_S8_UINT)
        return VK_IMAGE_ASPECT_COLOR_BIT;
    return (format != VK_FORMAT_S8_UINT ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
           (format >= VK_FORMAT_S8_UINT ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
}

VkImageView create_image_view(Test *t, VkImageViewCreateInfo info)
{
    VkImageCreateInfo image = image_info(t, info.image);
    if (!image.format)
        image =
            (VkImageCreateInfo){.imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8G8B8A8_UNORM};
    info.sType = info.sType ? info.sType : VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO;
    if (info.viewType == FROM_DEFAULT)
        info.viewType = (VkImageViewType)image.imageType;
    if (info.format == FROM_DEFAULT)
        info.format = image.format;
    if (info.subresourceRange.aspectMask == FROM_DEFAULT)
        info.subresourceRange.aspectMask = aspects_of(image.format);
    VkImageView view = VK_NULL_HANDLE;
    if (info.image)
        vkCreateImageView(t->device, &info, NULL, &view);
    return view;
}

VkShaderModule create_shader_module(Test *t, Spirv spirv)
{
    VkShaderModuleCreateInfo info = {STYPE(SHADER_MODULE_CREATE_INFO), .codeSize = spirv.size,
                                     .pCode = spirv.code};
    VkShaderModule module = VK_NULL_HANDLE;
    vkCreateShaderModule(t->device, &info, NULL, &module);
    return module;
}

VkShaderModule make_shader(Test *t, const char *name)
{
    return create_shader_module(t, load_spirv(name));
}

VkQueryPool make_query_pool(Test *t, VkQueryType type, uint32_t count)
{
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO), .queryType = type,
                                  .queryCount = count};
    if (type == VK_QUERY_TYPE_PIPELINE_STATISTICS)
        info.pipelineStatistics = VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT;
    VkQueryPool pool = VK_NULL_HANDLE;
    vkCreateQueryPool(t->device, &info, NULL, &pool);
    return pool;
}

VkFence make_fence(Test *t, bool signaled)
{
    VkFenceCreateInfo info = {STYPE(FENCE_CREATE_INFO),
                              .flags = signaled ? VK_FENCE_CREATE_SIGNALED_BIT : 0};
    VkFence fence = VK_NULL_HANDLE;
    vkCreateFence(t->device, &info, NULL, &fence);
    return fence;
}

static VkSemaphore create_semaphore(Test *t, const void *chain)
{
    VkSemaphoreCreateInfo info = {STYPE(SEMAPHORE_CREATE_INFO), .pNext = chain};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    vkCreateSemaphore(t->device, &info, NULL, &semaphore);
    return semaphore;
}

VkSemaphore make_semaphore(Test *t)
{
    return create_semaphore(t, NULL);
}

VkSemaphore make_timeline(Test *t, uint64_t value)
{
    VkSemaphoreTypeCreateInfo type = {STYPE(SEMAPHORE_TYPE_CREATE_INFO),
                                      .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE,
                                      .initialValue = value};
    return create_semaphore(t, &type);
}

void signal_timeline(Test *t, VkSemaphore timeline, uint64_t value)
{
    VkSemaphoreSignalInfo info = {STYPE(SEMAPHORE_SIGNAL_INFO), .semaphore = timeline,
                                  .value = value};
    vkSignalSemaphore(t->device, &info);
}

VkEvent make_event(Test *t)
{
    VkEvent event = VK_NULL_HANDLE;
    vkCreateEvent(t->device, &(VkEventCreateInfo){STYPE(EVENT_CREATE_INFO)}, NULL, &event);
    return event;
}

VkSurfaceKHR make_surface(Test *t)
{
    VkHeadlessSurfaceCreateInfoEXT info = {STYPE(HEADLESS_SURFACE_CREATE_INFO_EXT)};
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateHeadlessSurfaceEXT(t->instance, &info, NULL, &surface), VK_SUCCESS);
    return surface;
}

VkCommandPool make_command_pool(Test *t, uint32_t family, VkCommandPoolCreateFlags flags)
{
    VkCommandPoolCreateInfo info = {STYPE(COMMAND_POOL_CREATE_INFO), .flags = flags,
                                    .queueFamilyIndex = family};
    VkCommandPool pool = VK_NULL_HANDLE;
    vkCreateCommandPool(t->device, &info, NULL, &pool);
    return pool;
}

VkCommandBuffer make_command_buffer(Test *t, VkCommandPool pool, VkCommandBufferLevel level)
{
    VkCommandBufferAllocateInfo info = {
        STYPE(COMMAND_BUFFER_ALLOCATE_INFO),
        .commandPool =
            pool ? pool : make_command_pool(t, 0, VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT),
        .level = level,
        .commandBufferCount = 1,
    };
    VkCommandBuffer buffer = VK_NULL_HANDLE;
    vkAllocateCommandBuffers(t->device, &info, &buffer);
    return buffer;
}

VkResult begin_command_buffer(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags)
{
    VkCommandBufferInheritanceInfo nothing = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO)};
    VkCommandBufferBeginInfo info = {STYPE(COMMAND_BUFFER_BEGIN_INFO), .flags = flags,
                                     .pInheritanceInfo = &nothing};
    return vkBeginCommandBuffer(buffer, &info);
}

VkCommandBuffer begin_commands(Test *t)
{
    VkCommandBuffer buffer =
        make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    ASSERT_EQ(begin_command_buffer(buffer, 0), VK_SUCCESS);
    return buffer;
}

VkResult end_commands(Test *t, VkCommandBuffer buffer)
{
    Recording recording =
        fixture(t)->setup.untracked ? RECORDING_OPEN : read_tracked(t, buffer).recording;
    if (recording == RECORDING_RENDER_PASS)
        vkCmdEndRenderPass(buffer);
    else if (recording == RECORDING_RENDERING && fixture(t)->setup.api_version < VK_API_VERSION_1_3)
        vkCmdEndRenderingKHR(buffer);
    else if (recording == RECORDING_RENDERING)
        vkCmdEndRendering(buffer);
    return recording == RECORDING_NONE ? VK_SUCCESS : vkEndCommandBuffer(buffer);
}

VkResult submit(Test *t, VkCommandBuffer buffer, VkFence fence)
{
    if (buffer)
        end_commands(t, buffer);
    note_submitted(t, buffer);
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), .commandBufferCount = buffer != VK_NULL_HANDLE,
                         .pCommandBuffers = &buffer};
    return vkQueueSubmit(t->queue, 1, &info, fence);
}

VkResult submit_and_wait(Test *t, VkCommandBuffer buffer)
{
    VkFence fence = make_fence(t, false);
    VkResult result = submit(t, buffer, fence);
    // A refused submit still signals. The Khronos layer's refusal does not, and has failed the
    // test.
    if (result == VK_SUCCESS || (result == VK_ERROR_VALIDATION_FAILED_EXT && !test_has_failed()))
        EXPECT_NE(wait_for_fence(t, fence), VK_TIMEOUT);
    return result;
}

VkResult wait_for_fence(Test *t, VkFence fence)
{
    return vkWaitForFences(t->device, 1, &fence, VK_TRUE, 60 * SECOND);
}

void set_layout(Test *t, VkCommandBuffer buffer, VkImage image, VkImageLayout layout)
{
    VkImageMemoryBarrier barrier = {
        STYPE(IMAGE_MEMORY_BARRIER),
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .newLayout = layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = {aspects_of(image_info(t, image).format), 0, VK_REMAINING_MIP_LEVELS, 0,
                             VK_REMAINING_ARRAY_LAYERS},
    };
    if (image)
        vkCmdPipelineBarrier(buffer, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}

void name_object(Test *t, VkObjectType type, const void *handle, const char *text)
{
    VkDebugUtilsObjectNameInfoEXT info = {STYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT),
                                          .objectType = type, .objectHandle = (uintptr_t)handle,
                                          .pObjectName = text};
    if (handle)
        vkSetDebugUtilsObjectNameEXT(t->device, &info);
}

void begin_group(VkCommandBuffer buffer, const char *text)
{
    VkDebugUtilsLabelEXT label = {STYPE(DEBUG_UTILS_LABEL_EXT), .pLabelName = text};
    vkCmdBeginDebugUtilsLabelEXT(buffer, &label);
}

void end_group(VkCommandBuffer buffer)
{
    vkCmdEndDebugUtilsLabelEXT(buffer);
}

static void do_nothing(void)
{
}

void fetch_newer_command(Test *t, const char *name)
{
    test_driver_replace(name, do_nothing);
    ASSERT(vkGetDeviceProcAddr(t->device, name));
}
