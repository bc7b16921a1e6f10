// The layer utilities' dispatch tables, whichever SDK supplies them.
#pragma once

#include <vulkan/vulkan.h>

#if __has_include(<vulkan/utility/vk_dispatch_table.h>)
#include <vulkan/utility/vk_dispatch_table.h>
typedef VkuInstanceDispatchTable InstanceDispatch;
typedef VkuDeviceDispatchTable DeviceDispatch;
#else
#include <vulkan/vk_layer_dispatch_table.h>
typedef VkLayerInstanceDispatchTable InstanceDispatch;
typedef VkLayerDispatchTable DeviceDispatch;
#endif

#include <vulkan/vk_layer.h>
