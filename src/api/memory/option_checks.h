// What the chained structs of an allocation or a bind ask for, and the queries about memory.
#pragma once

#include "api/memory/memory_bind.h"
#include "core/check.h"

// The memory type must exist.
Outcome check_allocation_options(Check *c, const VkMemoryAllocateInfo *info);

// That a buffer or an image and its memory agree on protection, sharing and addresses.
Outcome check_memory_suits(Check *c, const Object *resource, const DeviceMemory *memory);
Outcome check_buffer_bind_options(Check *c, const VkBindBufferMemoryInfo *info);
Outcome check_image_bind_options(Check *c, const Image *image, const VkBindImageMemoryInfo *info);
// Once all binds of a call have been applied to the disjoint image.
Outcome check_all_planes_bound(Check *c, const Object *image);
// `vuid` leads the sentence.
Outcome check_device_index(Check *c, RuleId rule, const char *vuid, const char *name,
                           uint32_t index);

Outcome check_commitment(Check *c, const DeviceMemory *memory);
Outcome check_memory_capture_address(Check *c, const DeviceMemory *memory);
Outcome check_peer_memory(Check *c, uint32_t heap, uint32_t local, uint32_t remote);
