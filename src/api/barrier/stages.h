// What pipeline stage masks and access masks mean. The bits of the first form have the same values
// as those of the second, so both go in as they are.
#pragma once

#include <vulkan/vulkan_core.h>

#define STAGE(name) VK_PIPELINE_STAGE_2_##name##_BIT
#define STAGE_OF(vendor, name) VK_PIPELINE_STAGE_2_##name##_BIT_##vendor
#define ACCESS(name) VK_ACCESS_2_##name##_BIT
#define ACCESS_OF(vendor, name) VK_ACCESS_2_##name##_BIT_##vendor

// The bits that the tables have. Vulkan leaves a few below 32 unused. Of a newer bit nothing is
// known.
#define KNOWN_STAGES UINT64_C(0x3FF7FFFFFFF)
#define KNOWN_ACCESSES UINT64_C(0x3FFF0FFFFFFF)

#define FRAMEBUFFER_STAGES \
    (STAGE(EARLY_FRAGMENT_TESTS) | STAGE(FRAGMENT_SHADER) | STAGE(LATE_FRAGMENT_TESTS) | \
     STAGE(COLOR_ATTACHMENT_OUTPUT))

// The single stages that a mask names, with the groups replaced by their members. ALL_COMMANDS is
// every stage but HOST. TOP_OF_PIPE and BOTTOM_OF_PIPE do no work, and are dropped.
VkPipelineStageFlags2 stages_expand(VkPipelineStageFlags2 stages);
// The same with all that is logically earlier, which makes a first synchronization scope.
VkPipelineStageFlags2 stages_and_earlier(VkPipelineStageFlags2 stages);
// The same with all that is logically later, which makes a second synchronization scope.
VkPipelineStageFlags2 stages_and_later(VkPipelineStageFlags2 stages);
// The stages and groups that a queue family with these capabilities can name.
VkPipelineStageFlags2 stages_of_queue(VkQueueFlags capabilities);
// Those of the stages and groups that name work which no render pass holds.
VkPipelineStageFlags2 stages_outside_graphics(VkPipelineStageFlags2 stages);

// The single accesses that a mask names, with MEMORY_READ, MEMORY_WRITE, SHADER_READ and
// SHADER_WRITE replaced by their members.
VkAccessFlags2 accesses_expand(VkAccessFlags2 accesses);
// Those of the accesses that none of the stages can make. Either mask may hold groups.
VkAccessFlags2 accesses_unsupported(VkAccessFlags2 accesses, VkPipelineStageFlags2 stages);
// Those of the accesses that write.
VkAccessFlags2 accesses_that_write(VkAccessFlags2 accesses);
