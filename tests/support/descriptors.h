// Terse ways to make layouts and descriptor sets, in the manner of builders.h.
#pragma once

#include "support/builders.h"

// An array, as the two arguments or members that are its length and its address.
#define COUNTED(type, ...) \
    (uint32_t)(sizeof((type[]){__VA_ARGS__}) / sizeof(type)), ((type[]){__VA_ARGS__})

// One descriptor that all stages see: BINDING(0, UNIFORM_BUFFER, .descriptorCount = 2).
#define BINDING(number, type, ...) \
    ((VkDescriptorSetLayoutBinding){.binding = (number), \
                                    .descriptorType = VK_DESCRIPTOR_TYPE_##type, \
                                    .descriptorCount = 1, \
                                    .stageFlags = VK_SHADER_STAGE_ALL, \
                                    __VA_ARGS__})

VkDescriptorSetLayout create_set_layout(Test *t, VkDescriptorSetLayoutCreateInfo info);
// These take BINDINGs. `each` goes to every binding, and brings the layout flag that it needs.
#define make_set_layout(t, ...) make_flagged_set_layout(t, 0, 0, __VA_ARGS__)
#define make_flagged_set_layout(t, flags, each, ...) \
    set_layout_of(t, flags, each, COUNTED(VkDescriptorSetLayoutBinding, __VA_ARGS__))
VkDescriptorSetLayout set_layout_of(Test *t, VkDescriptorSetLayoutCreateFlags flags,
                                    VkDescriptorBindingFlags each, uint32_t count,
                                    const VkDescriptorSetLayoutBinding *bindings);

VkPipelineLayout create_pipeline_layout(Test *t, VkPipelineLayoutCreateInfo info);
// Takes set layouts.
#define layout_of_sets(t, ...) \
    create_pipeline_layout(t, (VkPipelineLayoutCreateInfo){ \
                                  .setLayoutCount = COUNTED(VkDescriptorSetLayout, __VA_ARGS__)})
// Takes {stages, offset, size} ranges.
#define layout_of_ranges(t, ...) \
    create_pipeline_layout(t, (VkPipelineLayoutCreateInfo){.pushConstantRangeCount = COUNTED( \
                                                               VkPushConstantRange, __VA_ARGS__)})

// Room for 16 sets, and 1,024 descriptors of each core type.
VkDescriptorPool make_descriptor_pool(Test *t, VkDescriptorPoolCreateFlags flags);
VkDescriptorSet allocate_set(Test *t, VkDescriptorPool pool, VkDescriptorSetLayout layout);
// From a new pool, which on the test driver takes update-after-bind layouts too.
VkDescriptorSet make_set(Test *t, VkDescriptorSetLayout layout);

// Members of VkWriteDescriptorSet. Each takes further members of the struct that it makes.
#define OF_BUFFER(type, handle, ...) \
    .descriptorType = VK_DESCRIPTOR_TYPE_##type, .pBufferInfo = &(VkDescriptorBufferInfo) \
    { \
        .buffer = (handle), .range = VK_WHOLE_SIZE, __VA_ARGS__ \
    }
#define OF_IMAGE(type, view, ...) \
    .descriptorType = VK_DESCRIPTOR_TYPE_##type, .pImageInfo = &(VkDescriptorImageInfo) \
    { \
        .imageView = (view), .imageLayout = VK_IMAGE_LAYOUT_GENERAL, __VA_ARGS__ \
    }
#define OF_SAMPLER(handle) OF_IMAGE(SAMPLER, VK_NULL_HANDLE, .sampler = (handle))
#define OF_TEXELS(type, view) \
    .descriptorType = VK_DESCRIPTOR_TYPE_##type, .pTexelBufferView = ((VkBufferView[]){view})

#define WRITE_TO(set, binding, ...) \
    ((VkWriteDescriptorSet){STYPE(WRITE_DESCRIPTOR_SET), .dstSet = (set), .dstBinding = (binding), \
                            .descriptorCount = 1, __VA_ARGS__})
// write_descriptor(t, set, 0, OF_BUFFER(UNIFORM_BUFFER, buffer, .range = 16)).
#define write_descriptor(t, set, binding, ...) \
    vkUpdateDescriptorSets((t)->device, 1, &WRITE_TO(set, binding, __VA_ARGS__), 0, NULL)

// bind_set(commands, COMPUTE, layout, 0, set).
#define bind_set(commands, point, layout, number, set) \
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_##point, layout, number, 1, \
                            (VkDescriptorSet[]){set}, 0, NULL)
