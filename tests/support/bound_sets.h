// A dispatch that uses one descriptor set, for the shaders of shaders/sets.
#pragma once

#include "support/pipelines.h"

typedef struct {
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkDescriptorSet set; // null if the set layout is one for push descriptors
} Kernel;

// The set is allocated but not written.
Kernel make_kernel(Test *t, const char *shader, VkDescriptorSetLayout set_layout);
Kernel make_push_kernel(Test *t, const char *shader, VkDescriptorSetLayoutBinding binding);
// sets/uniform.comp, which reads binding 0, with a second binding that it does not read.
Kernel make_uniform_kernel(Test *t);
// A new command buffer that has bound the pipeline, and the set if there is one.
VkCommandBuffer begin_kernel(Test *t, Kernel kernel);
// The same, and it has dispatched once.
VkCommandBuffer record_kernel(Test *t, Kernel kernel);

// 1 KiB, for uniform and storage use.
VkBuffer make_shader_buffer(Test *t);
// Writes all of a new one as a uniform buffer, and returns it.
VkBuffer write_new_uniform(Test *t, VkDescriptorSet set, uint32_t binding);

// Takes {binding, element, count, type, offset, stride} entries.
#define make_template(t, layout, ...) \
    create_template(t, (VkDescriptorUpdateTemplateCreateInfo){ \
                           .descriptorSetLayout = (layout), \
                           .descriptorUpdateEntryCount = \
                               COUNTED(VkDescriptorUpdateTemplateEntry, __VA_ARGS__)})
VkDescriptorUpdateTemplate create_template(Test *t, VkDescriptorUpdateTemplateCreateInfo info);

// Takes members of VkCopyDescriptorSet.
#define COPY_OF(from, to, ...) \
    ((VkCopyDescriptorSet){STYPE(COPY_DESCRIPTOR_SET), .srcSet = (from), .dstSet = (to), \
                           .descriptorCount = 1, __VA_ARGS__})
#define copy_descriptors(t, ...) \
    vkUpdateDescriptorSets((t)->device, 0, NULL, 1, &COPY_OF(__VA_ARGS__))
#define push_descriptor(commands, layout, binding, ...) \
    vkCmdPushDescriptorSetKHR(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, \
                              &WRITE_TO(VK_NULL_HANDLE, binding, __VA_ARGS__))
