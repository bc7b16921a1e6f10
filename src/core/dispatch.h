// InstanceDispatch and DeviceDispatch: the next link's functions, a member for each command.
// They come from vk.xml, as the entry points do, so the two cannot be of different SDKs.
#pragma once

#include <vulkan/vk_layer.h>
#include <vulkan/vulkan.h>

// After the headers, whose types it uses.
#include "generated/dispatch_tables.h"
